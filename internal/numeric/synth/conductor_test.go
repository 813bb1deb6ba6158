package synth

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

func TestCentralDipoleHasTheTextbookField(t *testing.T) {
	q := Dipole{Moment: r3.Vec{Z: 10}}
	for _, mm := range []float64{30, 60, HeadRadiusMM} {
		// In SI units, V = p cos θ (1/r² + 2r/R³) / 4πσ.
		r, radius := mm/1000, HeadRadiusMM/1000
		want := 1e6 * 10e-9 * 0.8 * (1/(r*r) + 2*r/(radius*radius*radius)) / (4 * math.Pi * 0.33)
		if got := q.potential(r3.Vec{X: 0.6 * mm, Z: 0.8 * mm}); math.Abs(got/want-1) > 0.005 {
			t.Errorf("at %g mm: %g µV, want %g", mm, got, want)
		}
	}
}

func TestNoCurrentLeavesTheHead(t *testing.T) {
	q := Dipole{r3.Vec{X: -40, Y: 10, Z: 25}, r3.Vec{X: 3, Y: -5, Z: 8}}
	for _, direction := range []r3.Vec{{X: -1}, {Y: 1}, r3.Unit(r3.Vec{X: -2, Y: 1, Z: 3})} {
		slope := func(mm float64) float64 {
			return q.potential(r3.Scale(mm+0.01, direction)) - q.potential(r3.Scale(mm-0.01, direction))
		}
		if ratio := slope(HeadRadiusMM) / slope(0.8*HeadRadiusMM); math.Abs(ratio) > 0.01 {
			t.Errorf("towards %.1f the radial current is %.3f of that inside", direction, ratio)
		}
	}
}
