package epileptogenicity

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// MinWindows is the fewest windows that a baseline or an ictal sample may have.
const MinWindows = 5

// contrast is the rise of the features from baseline to seizure at one place,
// be it a channel, a vertex or a voxel. The zero value holds no seizure; adding
// several makes a fixed-effects group.
type contrast struct {
	effect, variance float64
	// Sums for Satterthwaite's degrees of freedom. A seizure's weight is its
	// variance per unit of noise, so they depend on the sample sizes alone.
	weight, spread float64
	drift          drift
}

// add takes in one seizure. Too few windows, or a NaN, leave the place untested.
func (c *contrast) add(baseline, ictal []float64, noise Noise) {
	if min(len(baseline), len(ictal)) < MinWindows {
		c.effect = math.NaN()
		return
	}
	mean0, variance0 := stat.MeanVariance(baseline, nil)
	mean1, variance1 := stat.MeanVariance(ictal, nil)
	n0, n1 := float64(len(baseline)), float64(len(ictal))
	c.effect += mean1 - mean0
	c.variance += c.addSizes(n0, n1, noise) * ((n0-1)*variance0 + (n1-1)*variance1)
}

// addSizes takes in one seizure's numbers of windows. It returns the factor that
// turns the seizure's pooled sum of squares into the variance of its effect.
func (c *contrast) addSizes(n0, n1 float64, noise Noise) float64 {
	weight, nu, redundancy := publishedOverlap.sizes(n0, n1)
	c.drift.add(n0, n1, noise)
	c.weight += weight
	c.spread += weight * weight * redundancy / nu
	return weight / nu
}

// t is the test statistic, and NaN for an untested place.
func (c *contrast) t() float64 { return finiteOrNaN(c.effect / math.Sqrt(c.variance)) }

func (c *contrast) dof() float64 { return c.weight * c.weight / c.spread }
