package inverse_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/forward"
	"ictus/analysis/inverse"
)

func TestAccuracyCountsCubes(t *testing.T) {
	p := &inverse.Problem{Space: forward.Space{Positions: []r3.Vec{{X: -5}, {}, {X: 5}, {X: 10}, {X: 15}}}}
	m := inverse.Map{Values: []float32{0.2, 0.5, 0.7, 1, 0.6}, Peak: 3, Position: r3.Vec{X: 10}}
	source := []r3.Vec{{X: -4}, {X: -2, Y: -1}, {X: 2}, {X: 4}} // in the first three cubes
	for threshold, want := range map[float64]inverse.Accuracy{
		0:   {TPR: 1, FPR: 0.4, VolumeRatio: 0.6, BarycentreMM: 5, PeakMM: 10},
		0.5: {TPR: 2.0 / 3, FPR: 0.5, VolumeRatio: 0.75, BarycentreMM: 7.5, PeakMM: 10},
		1:   {TPR: 0, FPR: 1, VolumeRatio: 3, BarycentreMM: 10, PeakMM: 10},
	} {
		if diff := cmp.Diff(want, p.Accuracy(m, threshold, source, r3.Vec{}), cmpopts.EquateApprox(0, 1e-12)); diff != "" {
			t.Errorf("at %g: %s", threshold, diff)
		}
	}
}
