package patient

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/fixture"
	"ictus/internal/numeric/synth"
)

func TestSphereHoldsTheBrain(t *testing.T) {
	for _, s := range template().Surfaces {
		for _, p := range s.Mesh.Vertices {
			if r3.Norm(r3.Sub(p, synth.HeadCentre)) > synth.HeadRadiusMM {
				t.Fatalf("the %s %s reaches %.0f", s.Side, s.Structure, p)
			}
		}
	}
}

func TestRadialDipolePeaksUnderItsScalpElectrode(t *testing.T) {
	implant := newImplantation(electrodes, scalpNames)
	for i, name := range strings.Fields(scalpNames) {
		p, _ := anatomy.ScalpPosition(name)
		outwards := r3.Unit(r3.Sub(p, synth.HeadCentre))
		field := implant.Field([]synth.Dipole{{Position: r3.Add(synth.HeadCentre, r3.Scale(70, outwards)), Moment: outwards}})
		if peak := floats.MaxIdx(field[len(implant.Contacts):]); peak != i {
			t.Errorf("a dipole under electrode %d peaks at %d", i, peak)
		}
	}
}

func TestMergingTrianglesKeepsTheField(t *testing.T) {
	implant, cortex := newImplantation(electrodes, scalpNames), fixture.Must(templateSurface(template(), anatomy.Left, anatomy.Cortex))
	piece := *cortex
	piece.Triangles = nil
	for _, i := range cortex.Patch(network[0].seed, 2000) {
		piece.Triangles = append(piece.Triangles, cortex.Triangles[i])
	}
	exact := grow(cortex, network[0].seed, 20, implant).Field
	merged := make([]float64, len(exact))
	for _, p := range fixture.Must(synth.Tile(t.Context(), &anatomy.Brain{Surfaces: []anatomy.Surface{{Mesh: &piece}}}, implant)) {
		floats.Add(merged, p.Field)
	}
	if err := floats.Distance(exact, merged, 2) / floats.Norm(exact, 2); err > 0.05 {
		t.Errorf("relative error %.3f", err)
	}
}
