package components

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"ictus/internal/casefile"
)

// Counterparts finds the components of an old file among those of a new one, by their
// topographies. It gives 0 for one that has none.
func Counterparts(stored *casefile.Results, oldFile, file string, d *ICA) func(was int) int {
	const alike = 0.9 // correlation
	if oldFile == file {
		return func(was int) int { return was }
	}
	before, err := loadICA(stored, oldFile)
	if err != nil {
		return func(int) int { return 0 }
	}
	common := func(of *ICA, component int) []float64 {
		var weights []float64
		for _, name := range d.Channels {
			if slices.Contains(before.Channels, name) {
				weights = append(weights, of.Mixing.At(slices.Index(of.Channels, name), component-1))
			}
		}
		return weights
	}
	return func(was int) (match int) {
		best := alike
		for is := 1; is <= d.Count() && was >= 1 && was <= before.Count(); is++ {
			if r := math.Abs(stat.Correlation(common(before, was), common(d, is), nil)); r > best {
				best, match = r, is
			}
		}
		return match
	}
}
