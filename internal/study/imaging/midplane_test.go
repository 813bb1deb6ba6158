package imaging

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/fixture"
)

// movedSurfaces returns the surfaces of some sides after a movement of the head.
func movedSurfaces(brain *anatomy.Brain, move func(r3.Vec) r3.Vec, sides ...anatomy.Side) (surfaces []anatomy.Surface) {
	for _, s := range brain.Surfaces {
		if !slices.Contains(sides, s.Side) {
			continue
		}
		mesh := &anatomy.Mesh{Triangles: s.Mesh.Triangles}
		for _, v := range s.Mesh.Vertices {
			mesh.Vertices = append(mesh.Vertices, move(v))
		}
		s.Mesh = mesh
		surfaces = append(surfaces, s)
	}
	return surfaces
}

func TestTheMidplaneFollowsTheHead(t *testing.T) {
	standard, err := Template()
	fixture.Check(t, err)
	shift := func(p r3.Vec) r3.Vec { return r3.Add(p, r3.Vec{X: 30, Y: -12, Z: 40}) }
	tilt := func(p r3.Vec) r3.Vec { return shift(r3.Rotate(p, 12*math.Pi/180, r3.Vec{Y: 0.6, Z: 0.8})) }
	fromMNI := anatomy.Identity()
	fromMNI[0][3] = 30

	// The head fills one end of a field of view that is twice too wide.
	wide := anatomy.VolumeAround(r3.Box{Min: r3.Vec{X: -70, Y: -130, Z: -40}, Max: r3.Vec{X: 330, Y: 90, Z: 150}}, 0, 3)
	toIndex := standard.MRI.ToWorld.Inverse()
	for at, p := range wide.Voxels() {
		if math.Abs(p.X-30) < 90 {
			wide.Data[at] = standard.MRI.Sample(toIndex.Apply(r3.Sub(p, shift(r3.Vec{}))))
		}
	}
	for name, c := range map[string]struct {
		brain       anatomy.Brain
		move        func(r3.Vec) r3.Vec
		toleranceMM float64
	}{
		"a tilted head":            {anatomy.Brain{Surfaces: movedSurfaces(standard.Brain, tilt, anatomy.Left, anatomy.Right)}, tilt, 2},
		"the left hemisphere":      {anatomy.Brain{Surfaces: movedSurfaces(standard.Brain, shift, anatomy.Left)}, shift, 6},
		"the right hemisphere":     {anatomy.Brain{Surfaces: movedSurfaces(standard.Brain, shift, anatomy.Right)}, shift, 6},
		"one hemisphere, with MNI": {anatomy.Brain{Surfaces: movedSurfaces(standard.Brain, shift, anatomy.Left), FromMNI: &fromMNI}, shift, 0.01},
		"an MRI off centre":        {anatomy.Brain{MRI: wide}, shift, 3},
	} {
		plane := NewAnatomy(standard.Key, &c.brain, nil).Midplane
		for _, mni := range []r3.Vec{{X: -8, Y: 60}, {X: 8, Y: 60}, {X: -8, Y: -90}, {X: 8, Y: -90}, {X: -8, Z: 70}, {X: 60}} {
			p := c.move(mni)
			if got := plane.RightMM(p); math.Abs(got-mni.X) > c.toleranceMM || (plane.Side(p) == anatomy.Right) != (mni.X > 0) {
				t.Errorf("%s: MNI %v lies %.1f mm to the right, on the %s", name, mni, got, plane.Side(p))
			}
		}
	}
}
