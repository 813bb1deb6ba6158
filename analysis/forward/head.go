package forward

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// Head holds the closed, nested boundaries of the head's compartments.
// Intracranial contacts need only InnerSkull.
type Head struct{ InnerSkull, OuterSkull, Scalp *anatomy.Mesh }

// Conductivity is in S/m.
type Conductivity struct{ Brain, Skull, Scalp float64 }

// DefaultConductivity has a skull that conducts 40 times less than the brain.
func DefaultConductivity() Conductivity { return Conductivity{0.33, 0.33 / 40, 0.33} }

// ClassicConductivity has a skull that conducts 80 times less than the brain.
func ClassicConductivity() Conductivity { return Conductivity{0.33, 0.33 / 80, 0.33} }

const (
	// A boundary with more than maxVertices is simplified to usualTriangles.
	minVertices, maxVertices, usualTriangles = 160, 3000, 5120
	maxContacts                              = 1024
	maxSizeMM                                = 1000
)

func finite(p r3.Vec) bool { return r3.Norm2(p) < math.Inf(1) }

func plausible(siemens float64) bool { return siemens >= 1e-5 && siemens <= 100 }

func checkContacts(contacts []r3.Vec) error {
	if len(contacts) == 0 || len(contacts) > maxContacts {
		return fmt.Errorf("a head model takes 1 to %d contacts with positions, not %d", maxContacts, len(contacts))
	}
	if i := slices.IndexFunc(contacts, func(p r3.Vec) bool { return !finite(p) }); i >= 0 {
		return fmt.Errorf("contact %d has no valid position: correct it or leave it out", i+1)
	}
	return nil
}

// wellFormed reports whether a mesh has triangles and can be walked safely.
func wellFormed(m *anatomy.Mesh) bool {
	if m == nil || len(m.Triangles) == 0 {
		return false
	}
	for _, t := range m.Triangles {
		if min(t[0], t[1], t[2]) < 0 || int(max(t[0], t[1], t[2])) >= len(m.Vertices) {
			return false
		}
	}
	return !slices.ContainsFunc(m.Vertices, func(p r3.Vec) bool { return !finite(p) })
}

const remake = "make the head's surfaces again, or use envelopes of the anatomy"

// prepare checks a boundary, and returns a copy that is the right way out and
// small enough to solve on.
func prepare(m *anatomy.Mesh, name string) (*surface, error) {
	switch {
	case m == nil:
		return nil, fmt.Errorf("the head has no %s surface: add it, or use envelopes of the anatomy", name)
	case !wellFormed(m):
		return nil, fmt.Errorf("the %s surface is empty or damaged: %s", name, remake)
	case !m.Closed():
		return nil, fmt.Errorf("the %s surface is not closed, as it has holes or folded triangles: %s", name, remake)
	}
	largest := m.LargestComponent()
	size := r3.Norm(anatomy.Bounds(largest.Vertices).Size())
	switch {
	case len(largest.Triangles) < len(m.Triangles):
		return nil, fmt.Errorf("the %s surface is in several pieces: %s", name, remake)
	case size < 20 || size > maxSizeMM:
		return nil, fmt.Errorf("the %s surface is %.3g mm across, which is not the size of a head: give it in mm", name, size)
	case len(largest.Vertices) < minVertices:
		return nil, fmt.Errorf("the %s surface is too coarse, with %d vertices: about 2,500 are usual", name, len(largest.Vertices))
	case len(largest.Vertices) > maxVertices:
		largest = largest.Simplified(usualTriangles)
	}
	if len(largest.Vertices) > maxVertices {
		return nil, fmt.Errorf("the %s surface is too intricate for a head model: %s", name, remake)
	}
	own := &anatomy.Mesh{Vertices: slices.Clone(largest.Vertices), Triangles: slices.Clone(largest.Triangles)}
	if own.Enclosed() < 0 {
		for i, t := range own.Triangles {
			own.Triangles[i] = [3]int32{t[0], t[2], t[1]}
		}
	}
	s := newSurface(own)
	s.name = name
	return s, nil
}

// boundaries prepares the innermost n surfaces and checks that they are nested.
func (h *Head) boundaries(n int) ([]*surface, error) {
	if h == nil {
		return nil, errors.New("there is no head to model: load the patient's anatomy or use the template")
	}
	names := []string{"inner skull", "outer skull", "scalp"}
	surfaces := make([]*surface, n)
	for i, mesh := range []*anatomy.Mesh{h.InnerSkull, h.OuterSkull, h.Scalp}[:n] {
		var err error
		if surfaces[i], err = prepare(mesh, names[i]); err != nil {
			return nil, err
		}
		if i > 0 && !surfaces[i].encloses(surfaces[i-1]) {
			return nil, fmt.Errorf("the %s surface touches, crosses or lies outside the %s surface: %s", names[i-1], names[i], remake)
		}
	}
	return surfaces, nil
}
