// Package cei computes the connectivity epileptogenicity index (Balatskaya et al. 2020), which adds to
// each channel's EI how many others it drives, and so also scores onsets with no fast discharge.
//
// [Thin] prepares one trace, and may be called for many at once. [OutDegrees] counts what each
// drives, and [Index] joins that with EI. docs/methods/recruitment.md has the method.
//
// Times are in seconds and frequencies in Hz. NaN is "no value".
package cei

import (
	"fmt"
	"math"
)

// Index returns each trace's cEI: the sum of its EI and its out-degree, each scaled to a maximum of 1,
// and then scaled so itself. A term that is 0 for all traces adds nothing. It is NaN where either term is.
func Index(ei, outDegrees []float64) ([]float64, error) {
	if len(ei) != len(outDegrees) {
		return nil, fmt.Errorf("there are %d indices for %d out-degrees: compute both on the same traces", len(ei), len(outDegrees))
	}
	sums := scaled(ei)
	for i, degree := range scaled(outDegrees) {
		sums[i] += degree
	}
	return scaled(sums), nil
}

func scaled(values []float64) []float64 {
	var highest float64
	for _, v := range values {
		if !math.IsNaN(v) {
			highest = max(highest, v)
		}
	}
	if highest == 0 {
		highest = 1
	}
	shares := make([]float64, len(values))
	for i, v := range values {
		shares[i] = v / highest
	}
	return shares
}
