package formats_test

import (
	"math"
	"path/filepath"
	"testing"

	"ictus/analysis/eeg"
	"ictus/formats/internal/contract"
	"ictus/internal/fixture"
)

func TestMissingSamplesAreBridgedOrHeld(t *testing.T) {
	const rate = 200
	ramp := func(t float64) float64 {
		for _, hole := range []eeg.Span{{From: 1, To: 1.05}, {From: 2, To: 2.5}, {From: 4, To: 10}, {From: 11.99, To: 12}} {
			if hole.Contains(t) {
				return math.NaN()
			}
		}
		return 5000 + rate*t
	}
	r := open(t, fixture.Recording{Signals: []fixture.Signal{{Label: "A1", Rate: rate, At: ramp}}, Segments: []eeg.Span{{To: 12}}}.WriteFloats(t, filepath.Join(t.TempDir(), "a")))
	whole := contract.Whole(t, r, 0, 0)
	for sample, want := range map[int]float32{205: 5205, 499: 5399, 500: 5500, 1599: 5799, 1600: 0, 2000: 7000, 2399: 7397} {
		if whole[sample] != want {
			t.Errorf("sample %d is %g, want %g", sample, whole[sample], want)
		}
	}
	one := [][]float32{{0}}
	for i, want := range whole {
		if fixture.Check(t, r.Read(one, []int{0}, 0, int64(i))); one[0][0] != want {
			t.Fatalf("read alone, sample %d is %g and not %g", i, one[0][0], want)
		}
	}
}
