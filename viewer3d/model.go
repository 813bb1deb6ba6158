package viewer3d

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/parallel"
)

// Model is a mesh made ready for drawing. It never changes, so any number of
// scenes and renderers may share it.
type Model struct{ fine, coarse level }

// level is a mesh at one resolution.
type level struct {
	vertices  []vec
	looks     []look
	triangles [][3]int32
	// sources gives each triangle's corners as vertices of the fine mesh.
	sources [][3]int32
}

// look is what lighting needs to know of a vertex.
type look struct {
	normal vec
	// exposure runs from 0 deep in a sulcus to 1 on the crown of a gyrus.
	exposure float32
}

// NewModel prepares a copy of mesh, of which only the outside is drawn. A mesh
// that is wound inside out is righted, and a triangle with a corner that is missing
// or not finite is left out.
func NewModel(mesh *anatomy.Mesh) *Model {
	if mesh == nil {
		return &Model{}
	}
	sound := soundCopy(mesh)
	fine := level{
		vertices:  make([]vec, len(sound.Vertices)),
		looks:     make([]look, len(sound.Vertices)),
		triangles: sound.Triangles,
		sources:   sound.Triangles,
	}
	var links graph
	parallel.Spread(workers(), 2, func(_, job int) {
		if job == 0 {
			links = newGraph(len(sound.Vertices), sound.Triangles)
			return
		}
		for i, n := range sound.Normals() {
			fine.vertices[i], fine.looks[i].normal = narrow(sound.Vertices[i]), narrow(n)
		}
	})
	fine.shadeSulci(links, anatomy.Bounds(sound.Vertices))
	fine.looks = links.smooth(fine.looks)
	return &Model{fine: fine, coarse: fine.forDragging(links)}
}

func (m *Model) at(quality Quality) *level {
	if quality == Draft {
		return &m.coarse
	}
	return &m.fine
}

// soundCopy returns mesh with only drawable triangles, wound outwards. Vertices
// keep their numbers.
func soundCopy(mesh *anatomy.Mesh) *anatomy.Mesh {
	const farMM = 1e6
	sound := &anatomy.Mesh{Vertices: slices.Clone(mesh.Vertices), Triangles: make([][3]int32, 0, len(mesh.Triangles))}
	good := make([]bool, len(sound.Vertices))
	var center r3.Vec
	for i, v := range sound.Vertices {
		if good[i] = r3.Norm2(v) < farMM*farMM; !good[i] {
			sound.Vertices[i] = r3.Vec{}
		}
		center = r3.Add(center, r3.Scale(1/float64(len(good)), sound.Vertices[i]))
	}
	usable := func(v int32) bool { return v >= 0 && int(v) < len(good) && good[v] }
	volume := 0.0
	for _, t := range mesh.Triangles {
		if usable(t[0]) && usable(t[1]) && usable(t[2]) {
			sound.Triangles = append(sound.Triangles, t)
			a, b, c := r3.Sub(sound.Vertices[t[0]], center), r3.Sub(sound.Vertices[t[1]], center), r3.Sub(sound.Vertices[t[2]], center)
			volume += r3.Dot(a, r3.Cross(b, c)) / 6
		}
	}
	// The inside of the far wall would pass for a mirror image of the near one.
	if volume < -1e-3 {
		for i, t := range sound.Triangles {
			sound.Triangles[i] = [3]int32{t[0], t[2], t[1]}
		}
	}
	return sound
}

// meanEdge returns the mean length of an edge, in mm.
func (l *level) meanEdge() float32 {
	sum := 0.0
	for i, t := range l.triangles {
		sum += float64(l.vertices[t[i%3]].sub(l.vertices[t[(i+1)%3]]).length())
	}
	return float32(sum / float64(max(len(l.triangles), 1)))
}
