package epileptogenicity

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Real power drifts over seconds, so that where nothing happens t is wider than Student's, and has a
// heavier tail. These figures were fitted to sham onsets in normal intracranial EEG, in the states
// that vary most; docs/methods/calibration.md has the false-alarm rates that they give.
const (
	// t is wider by driftScale * m^driftExponent, where m is the number of independent windows that the contrast
	// is worth. More windows average away the chance variation, and leave the drift.
	driftScale    = 1.06
	driftExponent = 0.2
	// driftDoF sets the weight of the tail. It is the same for a group, since a channel
	// that drifts much does so in every seizure.
	driftDoF = 12
)

// null is the distribution of t on real background: Student's, widened by scale.
type null struct{ scale, dof float64 }

// p is the one-sided p of one test.
func (n null) p(t float64) float64 { return student(n.dof).Survival(t / n.scale) }

// threshold is the inverse of p.
func (n null) threshold(p float64) float64 { return -n.scale * student(n.dof).Quantile(p) }

// width is how much more t varies than on stationary noise: by the scale, and by what drift adds to the tail.
func (n null) width() float64 { return n.scale * math.Sqrt(driftDoF/(driftDoF-2.0)) }

// drift gathers the null of a contrast over its seizures, whose drifts are taken as independent.
type drift struct {
	// stated and actual are the variance of the effect, per unit of noise, as t has it and as real background has it.
	stated, actual float64
	// spread is the sum for Satterthwaite's degrees of freedom.
	spread float64
}

// add takes in one seizure's numbers of windows.
func (d *drift) add(n0, n1 float64, noise Noise) {
	noise = noise.orDefault()
	statedWeight, statedNu, _ := publishedOverlap.sizes(n0, n1)
	weight, nu, redundancy := noise.overlap.sizes(n0, n1)
	stated := statedWeight * nu / statedNu
	widening := max(1, noise.drift*driftScale*math.Pow(weight, -driftExponent))
	d.stated += stated
	d.actual += weight * widening * widening
	d.spread += stated * stated * redundancy / nu
}

func (d *drift) null() null {
	return null{
		scale: math.Sqrt(d.actual / d.stated),
		dof:   1 / (d.spread/(d.stated*d.stated) + 1.0/driftDoF),
	}
}

// usualNull is that of one seizure with a baseline of 20 s and the default band and length.
func usualNull() null {
	var d drift
	d.add(96, 11, Noise{})
	return d.null()
}

func student(dof float64) distuv.StudentsT { return distuv.StudentsT{Sigma: 1, Nu: dof} }
