package ica

import (
	"math"
	"sync"
)

// progress is told the fraction of a job that is done.
type progress func(fraction float64)

func silent(float64) {}

// newProgress passes on only rising fractions, one call at a time.
func newProgress(report func(float64)) progress {
	if report == nil {
		return silent
	}
	var lock sync.Mutex
	var last float64
	return func(fraction float64) {
		lock.Lock()
		defer lock.Unlock()
		if fraction > last+0.001 || (fraction == 1 && last < 1) {
			last = fraction
			report(fraction)
		}
	}
}

// part is the progress of a step that fills the range from..to.
func (p progress) part(from, to float64) progress {
	return func(fraction float64) { p(from + (to-from)*min(max(fraction, 0), 1)) }
}

// searching estimates how far a search has come, from the iterations it has
// used and from its error, which falls about geometrically towards the tolerance.
func (p progress) searching(iteration, limit int, first, now, tolerance float64) {
	used, fallen := float64(iteration)/float64(limit), 0.0
	if first > tolerance {
		fallen = min(max(math.Log(first/now)/math.Log(first/tolerance), 0), 1)
	}
	p(1 - (1-used)*(1-fallen*fallen*fallen))
}
