package quality_test

import (
	"slices"
	"testing"

	"ictus/analysis/quality"
	"ictus/formats"
	"ictus/internal/fixture"
)

func TestRealSeizuresAreNoFault(t *testing.T) {
	for _, name := range []string{"pt01/seizure.edf", "kramer/seizure3.edf", "kramer/seizure4.edf", "kramer/seizure5.edf"} {
		r, err := formats.Open(fixture.Shared(t, name))
		fixture.Check(t, err)
		h := r.Header()
		rate := h.Channels[0].Rate
		// Each seizure fills the recording from 10 s on.
		for _, first := range []int64{0, int64(10 * rate)} {
			rows, channels := make([][]float32, len(h.Channels)), make([]int, len(h.Channels))
			for c := range rows {
				rows[c], channels[c] = make([]float32, h.Samples(0, c)-first), c
			}
			fixture.Check(t, r.Read(rows, channels, 0, first))
			if got := quality.Judge(rows, rate, 60); slices.Max(got) != quality.Good {
				t.Errorf("%s from sample %d: %q", name, first, got)
			}
		}
		fixture.Check(t, r.Close())
	}
}
