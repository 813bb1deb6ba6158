package forward_test

import (
	"encoding/binary"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/forward"
	"ictus/analysis/internal/sphere"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
)

const radius = 85

func closedForm(contact, source r3.Vec) r3.Vec {
	return headtest.Insulated(radius, usual.Brain, contact, source)
}

func draw(n int, point func(i int) r3.Vec) (points []r3.Vec) {
	for i := range n {
		points = append(points, point(i))
	}
	return points
}

func TestInsulatedSphere(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	under := func(mm float64) func(int) r3.Vec {
		return func(int) r3.Vec { return r3.Scale(radius-mm, headtest.Direction(random)) }
	}
	within := func(mm float64) func(int) r3.Vec {
		return func(int) r3.Vec { return headtest.Inside(random, mm) }
	}
	mesh := sphere.Mesh(4, radius)
	groups := [][]r3.Vec{draw(64, within(60)), draw(64, under(1)), draw(64, under(5)), draw(64, under(0))}
	groups[1][0] = r3.Scale(1-1.0/radius, mesh.Vertices[100])
	groups[3][0] = mesh.Vertices[200]
	all := slices.Concat(groups...)
	model := intracranial(t, mesh, all)
	if outside := model.Outside(); outside != nil {
		t.Fatalf("contacts %v are outside", outside)
	}
	for g, name := range []string{"deep", "1 mm under", "5 mm under", "on the boundary"} {
		contacts := groups[g]
		beside := draw(600, func(i int) r3.Vec { return r3.Add(contacts[i%64], r3.Scale(4.01, headtest.Direction(random))) })
		for _, c := range []struct {
			name    string
			sources []r3.Vec
		}{{"anywhere", draw(300, within(radius-1))}, {"4 mm from a contact", beside}, {"3 mm under", draw(200, under(3))}} {
			t.Run(name+"/sources "+c.name, func(t *testing.T) {
				sources := forward.Space{Positions: c.sources}.Away(contacts, 4).Where(func(p r3.Vec) bool { return r3.Norm(p) < radius-0.99 }).Positions
				lead := leadField(t, model, sources).Slice(64*g, 64*(g+1), 0, 3*len(sources))
				agree(t, lead, tabulate(contacts, sources, closedForm), 1, 5)
			})
		}
	}
}

func TestReferenceIsTheMeanOverTheSkull(t *testing.T) {
	contact, source := r3.Vec{X: 30, Z: -20}, r3.Vec{X: -10, Y: 40, Z: 25}
	got := make([]float64, 3)
	intracranial(t, sphere.Mesh(3, radius), []r3.Vec{contact}).At(got, source)
	want := closedForm(contact, source)
	if r3.Norm(r3.Sub(r3.Vec{X: got[0], Y: got[1], Z: got[2]}, want)) > 0.01*r3.Norm(want) {
		t.Errorf("got %v V per A·m, want %v", got, want)
	}
}

func TestFineMeshIsSimplified(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	contacts := draw(60, func(int) r3.Vec { return r3.Scale(radius-1, headtest.Direction(random)) })
	sources := forward.Space{Positions: draw(300, func(int) r3.Vec { return headtest.Inside(random, radius-3) })}.Away(contacts, 4).Positions
	agree(t, leadField(t, intracranial(t, sphere.Mesh(5, radius), contacts), sources), tabulate(contacts, sources, closedForm), 1, 5)
}

func TestThreeShells(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	radii := [3]float64{60, 80, 100} // thick, for the sake of coarse meshes
	head := &forward.Head{InnerSkull: sphere.Mesh(3, radii[0]), OuterSkull: sphere.Mesh(3, radii[1]), Scalp: sphere.Mesh(3, radii[2])}
	electrodes := draw(32, func(i int) r3.Vec { return r3.Scale(1.05, head.Scalp.Vertices[19*i]) })
	sources := draw(12, func(int) r3.Vec { return headtest.Inside(random, 45) })
	for _, c := range []forward.Conductivity{usual, forward.ClassicConductivity(), {Brain: 0.25, Skull: 0.02, Scalp: 0.43}} {
		var fractions []float64
		model, err := forward.Scalp(t.Context(), head, electrodes, forward.Options{Conductivity: c, Progress: func(f float64) { fractions = append(fractions, f) }})
		fixture.Check(t, err)
		if !slices.IsSorted(fractions) || fractions[len(fractions)-1] != 1 {
			t.Errorf("progress went %v", fractions)
		}
		agree(t, leadField(t, model, sources), tabulate(electrodes, sources, func(r, s r3.Vec) r3.Vec {
			return headtest.Shells(radii, [3]float64{c.Brain, c.Skull, c.Scalp}, r, s)
		}), 3, 5)
	}
}

func TestScalpAgreesWithMNE(t *testing.T) {
	electrodes, sources := sharedPoints(t, "head/scalp.tsv"), sharedPoints(t, "head/sources.tsv")
	file, err := os.ReadFile(fixture.Shared(t, "head/leadfield-mne.npy"))
	fixture.Check(t, err)
	values := make([]float32, len(electrodes)*3*len(sources))
	_, err = binary.Decode(file[len(file)-4*len(values):], binary.LittleEndian, values)
	fixture.Check(t, err)
	want := mat.NewDense(len(electrodes), 3*len(sources), nil)
	want.Apply(func(i, j int, _ float64) float64 { return float64(values[j*len(electrodes)+i]) }, want) // stored by column

	model, err := forward.Scalp(t.Context(), sharedHead(t), electrodes, forward.Options{})
	fixture.Check(t, err)
	agree(t, leadField(t, model, sources), want, 2, 10)
}
