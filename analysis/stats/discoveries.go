package stats

import "slices"

// Discoveries tells which p values are significant at a false discovery rate,
// by the step-up rule of Benjamini and Hochberg (1995). The rate holds for
// independent or positively dependent tests. NaN stands for a test not made.
func Discoveries(p []float64, rate float64) []bool {
	sorted := slices.DeleteFunc(slices.Clone(p), func(v float64) bool { return !(v >= 0) })
	slices.Sort(sorted)
	limit := -1.0
	for i, v := range sorted {
		if v <= rate*float64(i+1)/float64(len(sorted)) {
			limit = v
		}
	}
	found := make([]bool, len(p))
	for i, v := range p {
		found[i] = v >= 0 && v <= limit
	}
	return found
}
