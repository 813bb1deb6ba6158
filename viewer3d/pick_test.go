package viewer3d_test

import (
	"image/color"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/viewer3d"
)

func TestPickAndHidden(t *testing.T) {
	scene := stage()
	scene.Surfaces = []viewer3d.Surface{surface(globe(40, r3.Vec{}, 45), grey, 0.3), surface(globe(20, r3.Vec{Z: -25}, 8), green, 1)}
	scene.Surfaces[1].Inner = true
	scene.Spheres = []viewer3d.Sphere{{Center: r3.Vec{X: 25}, Radius: 5}, {Radius: 5}}
	scene.Cylinders = []viewer3d.Cylinder{{From: r3.Vec{X: -25, Z: -5}, To: r3.Vec{X: -25, Z: 5}, Radius: 4}}
	scene.Sheets = []viewer3d.Sheet{square(20, 12, color.NRGBA{A: 100})}
	glass := shoot(scene, viewer3d.Front.Camera(), viewer3d.Fine)
	scene.Surfaces[0].Opacity = 1
	opaque := shoot(scene, viewer3d.Front.Camera(), viewer3d.Fine)

	for _, want := range []viewer3d.Hit{
		{Kind: viewer3d.OnSphere, Index: 0, Position: r3.Vec{X: 25, Y: 5}},
		{Kind: viewer3d.OnSphere, Index: 1, Position: r3.Vec{Y: 5}},
		{Kind: viewer3d.OnCylinder, Position: r3.Vec{X: -25, Y: 4}},
		{Kind: viewer3d.OnSheet, Position: r3.Vec{X: 9, Y: 20, Z: 9}},
		{Kind: viewer3d.OnSurface, Index: 1, Position: r3.Vec{Y: 8, Z: -25}},
		{Kind: viewer3d.OnSurface, Index: 0, Position: r3.Vec{Y: 36, Z: 27}},
	} {
		x, y := glass.pixelOf(want.Position)
		if got, ok := glass.Pick(x, y); !ok || got.Kind != want.Kind || got.Index != want.Index || r3.Norm(r3.Sub(got.Position, want.Position)) > 0.5 {
			t.Errorf("through glass: got %+v, %v, want %+v", got, ok, want)
		}
		if got, ok := opaque.Pick(x, y); !ok || got.Kind != viewer3d.OnSurface || got.Index != 0 || math.Abs(r3.Norm(got.Position)-45) > 0.1 {
			t.Errorf("opaque, over %v: got %+v, %v, want the cortex", want.Position, got, ok)
		}
	}
	for _, x := range []int{-1, 2, 200} {
		if hit, ok := glass.Pick(x, 2); ok {
			t.Errorf("picked %+v beside the brain", hit)
		}
	}
	for p, want := range map[r3.Vec][2]bool{
		{}:               {false, true},
		{Y: 45}:          {false, false},
		{Y: -45}:         {false, true},
		{Y: -20, Z: -25}: {true, true},
		{X: 48, Y: -40}:  {false, false},
		{X: 500}:         {false, false},
	} {
		if got := [2]bool{glass.Hidden(p), opaque.Hidden(p)}; got != want {
			t.Errorf("%v hidden by glass and by cortex: %v, want %v", p, got, want)
		}
	}
}

func TestPickNamesAFineVertex(t *testing.T) {
	mesh, scene := globe(100, r3.Vec{}, 45), stage()
	scene.Surfaces = []viewer3d.Surface{surface(mesh, grey, 1)}
	for name, quality := range qualities {
		s := shoot(scene, viewer3d.Camera{Azimuth: 90, Zoom: 10}, quality)
		for want, p := range mesh.Vertices {
			if p.X < 0 && math.Hypot(p.Y, p.Z) < 4 {
				if hit, ok := s.Pick(s.pixelOf(p)); !ok || hit.Vertex != want {
					t.Errorf("%s: picked %+v, %v, want vertex %d", name, hit, ok, want)
				}
			}
		}
	}
}
