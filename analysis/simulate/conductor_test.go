package simulate

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

func TestCentralDipoleHasTheTextbookField(t *testing.T) {
	q := dipole{moment: r3.Vec{Z: 10}}
	for _, mm := range []float64{30, 60, headRadiusMM} {
		// In SI units, V = p cos θ (1/r² + 2r/R³) / 4πσ.
		r, radius := mm/1000, headRadiusMM/1000
		want := 1e6 * 10e-9 * 0.8 * (1/(r*r) + 2*r/(radius*radius*radius)) / (4 * math.Pi * 0.33)
		if got := q.potential(r3.Vec{X: 0.6 * mm, Z: 0.8 * mm}); math.Abs(got/want-1) > 0.005 {
			t.Errorf("at %g mm: %g µV, want %g", mm, got, want)
		}
	}
}

func TestNoCurrentLeavesTheHead(t *testing.T) {
	q := dipole{mni(-40, 10, 25), mni(3, -5, 8)}
	for _, direction := range []r3.Vec{{X: -1}, {Y: 1}, r3.Unit(mni(-2, 1, 3))} {
		slope := func(mm float64) float64 {
			return q.potential(r3.Scale(mm+0.01, direction)) - q.potential(r3.Scale(mm-0.01, direction))
		}
		if ratio := slope(headRadiusMM) / slope(0.8*headRadiusMM); math.Abs(ratio) > 0.01 {
			t.Errorf("towards %.1f the radial current is %.3f of that inside", direction, ratio)
		}
	}
}

func TestSphereHoldsTheBrain(t *testing.T) {
	for _, s := range template().Surfaces {
		for _, p := range s.Mesh.Vertices {
			if r3.Norm(r3.Sub(p, headCentre)) > headRadiusMM {
				t.Fatalf("the %s %s reaches %.0f", s.Side, s.Structure, p)
			}
		}
	}
}

func TestRadialDipolePeaksUnderItsScalpElectrode(t *testing.T) {
	implant := newImplantation()
	for i, p := range implant.scalp {
		outwards := r3.Unit(r3.Sub(p, headCentre))
		field := implant.field([]dipole{{r3.Add(headCentre, r3.Scale(70, outwards)), outwards}})
		if peak := floats.MaxIdx(field[len(implant.contacts):]); peak != i {
			t.Errorf("a dipole under electrode %d peaks at %d", i, peak)
		}
	}
}

func TestMergingTrianglesKeepsTheField(t *testing.T) {
	implant, cortex := newImplantation(), must(leftSurface(template(), anatomy.Cortex))
	piece := *cortex
	piece.Triangles = nil
	for _, i := range cortex.Patch(network[0].seed, 2000) {
		piece.Triangles = append(piece.Triangles, cortex.Triangles[i])
	}
	exact := grow(cortex, network[0].seed, 20, implant).field
	merged := newPatch(slices.Concat(parcellate(&piece, nil, implant)...), implant).field
	if err := floats.Distance(exact, merged, 2) / floats.Norm(exact, 2); err > 0.05 {
		t.Errorf("relative error %.3f", err)
	}
}
