package components

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"ictus/analysis/eeg"
	"ictus/analysis/ica"
	"ictus/internal/casefile"
	"ictus/internal/signals"
)

// surfaceThinning returns of how many samples one is decomposed. ICA ignores their order,
// so thinning them needs no filter.
func surfaceThinning(traces []eeg.Derivation, parts []eeg.Span, recipe casefile.Recipe) int {
	const enough, perWeight = 60_000, 25 // samples
	rate, n := signals.TopRate(traces), float64(len(traces))
	return int(max(1, rate/(2*cmp.Or(recipe.LowPass, rate)), rate*signals.TotalDuration(parts)/max(enough, perWeight*n*n)))
}

// separateSurface returns an unmixing that applies to the channels as they were
// recorded, the average reference being part of it.
func separateSurface(ctx context.Context, data [][]float32, traces []eeg.Derivation, recipe casefile.Recipe) (*ICA, error) {
	reference, rank := AverageReference(traces, data)
	if err := ica.Apply(data, reference, data); err != nil {
		return nil, err
	}
	d, err := separate(ctx, data, traces, recipe)
	if err != nil {
		return nil, err
	}
	var unmixing mat.Dense
	unmixing.Mul(d.Unmixing, reference)
	d.Unmixing = &unmixing
	if d.Rank >= rank { // the reference alone lowered it
		d.Warnings = slices.DeleteFunc(d.Warnings, func(w string) bool { return strings.Contains(w, "(rank ") })
	}
	return d, nil
}

// AverageReference returns the matrix that takes traces against their average, and its
// rank. It rids the surface of the reference that it shares with the depth contacts,
// which would pass for a source seen in both. A trace that is flat or has missing
// samples becomes zero. One that was recorded bipolar, or is alone, stays as it is.
func AverageReference(traces []eeg.Derivation, data [][]float32) (m *mat.Dense, rank int) {
	m = mat.NewDense(len(traces), len(traces), nil)
	var averaged []int
	for i, row := range data {
		if len(row) == 0 || slices.ContainsFunc(row, signals.NotFinite) || slices.Max(row) == slices.Min(row) {
			continue
		}
		m.Set(i, i, 1)
		if len(traces[i].Contacts) < 2 {
			averaged = append(averaged, i)
		}
	}
	if len(averaged) < 2 {
		return m, len(traces)
	}
	for _, i := range averaged {
		for _, j := range averaged {
			m.Set(i, j, m.At(i, j)-1/float64(len(averaged)))
		}
	}
	return m, len(traces) - 1
}
