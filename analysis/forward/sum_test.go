package forward_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/forward"
	"ictus/analysis/internal/sphere"
	"ictus/internal/fixture"
)

// A closed double layer of density q steps the potential by q/σ across it, and puts out
// no field, whatever the conductor.
func TestSumOverAClosedLayer(t *testing.T) {
	const density, step = 1e-9, 1e-3 / 0.33 // A·m/mm², V
	contacts := []r3.Vec{{X: 3, Y: 4}, {X: 50}, {Z: -70}, {Y: 20}, {Z: 95}}
	model, err := forward.Intracranial(t.Context(), &forward.Head{InnerSkull: sphere.Mesh(3, 80)}, contacts, forward.Options{})
	fixture.Check(t, err)
	layer := sphere.Mesh(4, 20)
	sources, moments := []r3.Vec{{X: 200}}, []r3.Vec{{X: 1}} // outside, so it adds nothing
	for i := range layer.Triangles {
		sources, moments = append(sources, layer.Triangle(i).Centroid()), append(moments, r3.Scale(density/2, layer.Triangle(i).Normal()))
	}
	got := model.Sum(sources, moments)
	for i, want := range []float64{-step, 0, 0} {
		if math.Abs(got[i]-want) > 0.003*step {
			t.Errorf("at %v: %g V, want %g", contacts[i], got[i], want)
		}
	}
	if !(math.Abs(got[3]+step/2) < 0.05*step) || !math.IsNaN(got[4]) {
		t.Errorf("%g V on the layer and %g V outside the skull", got[3], got[4])
	}

	lead := make([]float64, 3*len(contacts))
	model.At(lead, r3.Vec{X: 60, Z: 30})
	for i, v := range model.Sum([]r3.Vec{{X: 60, Z: 30}}, []r3.Vec{{X: 1, Y: 2, Z: -3}})[:4] {
		if want := lead[3*i] + 2*lead[3*i+1] - 3*lead[3*i+2]; math.Abs(v/want-1) > 1e-9 {
			t.Errorf("one dipole gives %g V, and its lead field %g", v, want)
		}
	}
}
