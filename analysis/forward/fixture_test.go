package forward_test

import (
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/forward"
	"ictus/assets"
	"ictus/formats/freesurfer"
	"ictus/internal/fixture"
)

var usual = forward.DefaultConductivity()

func template(tb testing.TB) *anatomy.Brain {
	brain, err := assets.Template()
	fixture.Check(tb, err)
	return brain
}

func sharedHead(tb testing.TB) *forward.Head {
	read := func(name string) *anatomy.Mesh {
		s, err := freesurfer.ReadSurface(fixture.Shared(tb, "head/"+name+".surf"))
		fixture.Check(tb, err)
		return s.Mesh
	}
	return &forward.Head{InnerSkull: read("inner_skull"), OuterSkull: read("outer_skull"), Scalp: read("outer_skin")}
}

// sharedPoints reads the last three columns of a table.
func sharedPoints(tb testing.TB, name string) (points []r3.Vec) {
	text, err := os.ReadFile(fixture.Shared(tb, name))
	fixture.Check(tb, err)
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		var xyz [3]float64
		cells := strings.Fields(line)
		for k := range xyz {
			xyz[k], err = strconv.ParseFloat(cells[len(cells)-3+k], 64)
			fixture.Check(tb, err)
		}
		points = append(points, r3.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]})
	}
	return points
}

func intracranial(tb testing.TB, skull *anatomy.Mesh, contacts []r3.Vec) *forward.Model {
	tb.Helper()
	model, err := forward.Intracranial(tb.Context(), &forward.Head{InnerSkull: skull}, contacts, forward.Options{})
	fixture.Check(tb, err)
	return model
}

func leadField(tb testing.TB, model *forward.Model, sources []r3.Vec) *mat.Dense {
	tb.Helper()
	lead, err := model.LeadField(tb.Context(), sources)
	fixture.Check(tb, err)
	return lead
}

func tabulate(contacts, sources []r3.Vec, field func(contact, source r3.Vec) r3.Vec) *mat.Dense {
	lead := mat.NewDense(len(contacts), 3*len(sources), nil)
	for i, c := range contacts {
		for j, s := range sources {
			v := field(c, s)
			copy(lead.RawRowView(i)[3*j:], []float64{v.X, v.Y, v.Z})
		}
	}
	return lead
}

// agree holds the median and greatest relative error of the columns, in the average
// reference, to limits in percent.
func agree(t *testing.T, got, want mat.Matrix, median, most float64) {
	t.Helper()
	_, columns := want.Dims()
	percent := make([]float64, columns)
	for j := range percent {
		a, b := mat.Col(nil, j, got), mat.Col(nil, j, want)
		floats.AddConst(-floats.Sum(a)/float64(len(a)), a)
		floats.AddConst(-floats.Sum(b)/float64(len(b)), b)
		percent[j] = 100 * floats.Distance(a, b, 2) / floats.Norm(b, 2)
	}
	slices.Sort(percent)
	t.Logf("%d columns: median %.3f %%, greatest %.2f %%", columns, percent[columns/2], percent[columns-1])
	if math.IsNaN(percent[0]) || percent[columns/2] > median || percent[columns-1] > most {
		t.Errorf("want a median of at most %g %% and none over %g %%", median, most)
	}
}

func moved(m *anatomy.Mesh, move func(r3.Vec) r3.Vec) *anatomy.Mesh {
	out := &anatomy.Mesh{Triangles: slices.Clone(m.Triangles)}
	for _, p := range m.Vertices {
		out.Vertices = append(out.Vertices, move(p))
	}
	return out
}
