package epileptogenicity

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// MinWindows is the fewest windows that a baseline or an ictal sample may have.
const MinWindows = 5

// overlapCorrelation is the correlation of the features of windows one and two
// steps apart, on stationary noise. It follows from MapWindow, MapStep and the taper.
var overlapCorrelation = [...]float64{0.59, 0.11}

// contrast is the rise of the features from baseline to seizure at one place,
// be it a channel, a vertex or a voxel. The zero value holds no seizure; adding
// several makes a fixed-effects group.
type contrast struct {
	effect, variance float64
	// Sums for Satterthwaite's degrees of freedom. A seizure's weight is its
	// variance per unit of noise, so they depend on the sample sizes alone.
	weight, spread float64
}

// add takes in one seizure. Too few windows, or a NaN, leave the place untested.
func (c *contrast) add(baseline, ictal []float64) {
	if min(len(baseline), len(ictal)) < MinWindows {
		c.effect = math.NaN()
		return
	}
	mean0, variance0 := stat.MeanVariance(baseline, nil)
	mean1, variance1 := stat.MeanVariance(ictal, nil)
	n0, n1 := float64(len(baseline)), float64(len(ictal))
	c.effect += mean1 - mean0
	c.variance += c.addSizes(n0, n1) * ((n0-1)*variance0 + (n1-1)*variance1)
}

// addSizes takes in one seizure's numbers of windows. It returns the factor that
// turns the seizure's pooled sum of squares into the variance of its effect.
func (c *contrast) addSizes(n0, n1 float64) float64 {
	v0, v1 := inflation(n0), inflation(n1)
	nu := n0 + n1 - v0 - v1
	weight := v0/n0 + v1/n1
	redundancy := 1.0
	for _, rho := range overlapCorrelation {
		redundancy += 2 * rho * rho
	}
	c.weight += weight
	c.spread += weight * weight * redundancy / nu
	return weight / nu
}

// inflation is the factor by which overlap raises the variance of a mean of n windows.
func inflation(n float64) float64 {
	v := 1.0
	for k, rho := range overlapCorrelation {
		v += 2 * (1 - float64(k+1)/n) * rho
	}
	return v
}

// t is the test statistic, and NaN for an untested place.
func (c *contrast) t() float64 { return finiteOrNaN(c.effect / math.Sqrt(c.variance)) }

func (c *contrast) dof() float64 { return c.weight * c.weight / c.spread }

func student(dof float64) distuv.StudentsT { return distuv.StudentsT{Sigma: 1, Nu: dof} }
