package anatomy

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

const radius = 12.0

var centred = Affine{{1, 0, 0, -15.2}, {0, 1, 0, -15.4}, {0, 0, 1, -15.1}}

func ball(toWorld Affine) *Volume {
	return filled([3]int{32, 32, 32}, toWorld, func(p r3.Vec) float64 { return radius - r3.Norm(p) })
}

func checkSphere(t *testing.T, m *Mesh, toleranceMM float64) {
	t.Helper()
	if euler := len(m.Vertices) - len(m.Triangles)/2; !m.Closed() || euler != 2 {
		t.Errorf("closed %v, Euler characteristic %d", m.Closed(), euler)
	}
	for i, normal := range m.Normals() {
		if p := m.Vertices[i]; math.Abs(r3.Norm(p)-radius) > toleranceMM || r3.Dot(normal, r3.Unit(p)) < 0.9 {
			t.Fatalf("vertex at radius %.2f with normal %.2f", r3.Norm(p), normal)
		}
	}
	area, volume := m.Area()/(4*math.Pi*radius*radius), m.Enclosed()/(4*math.Pi*radius*radius*radius/3)
	if math.Abs(area-1) > 0.02 || math.Abs(volume-1) > 0.02 {
		t.Errorf("area and volume are %.3f and %.3f of the sphere's", area, volume)
	}
}

func TestIsosurfaceFacesOutwardsInEitherHandedness(t *testing.T) {
	checkSphere(t, Isosurface(ball(centred), 0), 0.02)
	checkSphere(t, Isosurface(ball(centred.Then(Affine{{0, 1.2, 0, 0}, {1, 0, 0, 0}, {0, 0, 1, 0}})), 0), 0.02)
}

func TestNoiseGivesAClosedSurfaceThatStaysClosed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	v := filled([3]int{24, 21, 18}, oblique, func(r3.Vec) float64 { return float64(random.IntN(4)) })
	v.Data[100], v.Data[200] = float32(math.NaN()), float32(math.Inf(1))
	m := Isosurface(v, 1)
	if !m.Closed() || !(m.Enclosed() > 0) {
		t.Fatalf("closed %v, volume %g", m.Closed(), m.Enclosed())
	}
	small := m.Simplified(0)
	if !small.Closed() || len(small.Triangles) > len(m.Triangles)*2/3 || 2*len(small.Vertices)-len(small.Triangles) != 2*len(m.Vertices)-len(m.Triangles) {
		t.Errorf("from %d to %d triangles, closed %v, or the topology changed", len(m.Triangles), len(small.Triangles), small.Closed())
	}
}

func TestIsosurfaceClosesAtTheBorder(t *testing.T) {
	m := Isosurface(NewVolume([3]int{2, 3, 4}, Identity()), -1)
	want := r3.Box{Min: r3.Vec{X: -0.5, Y: -0.5, Z: -0.5}, Max: r3.Vec{X: 1.5, Y: 2.5, Z: 3.5}}
	if got := Bounds(m.Vertices); got != want || !m.Closed() {
		t.Errorf("bounds %v, closed %v", got, m.Closed())
	}
}

func TestEmptySurface(t *testing.T) {
	m := Isosurface(ball(centred), 99).LargestComponent().Smoothed(1).Simplified(0)
	if len(m.Triangles) != 0 || Bounds(m.Vertices) != (r3.Box{}) || m.Patch(r3.Vec{}, 10) != nil {
		t.Errorf("got %v", m)
	}
}

func TestLargestComponentDropsIslandsAndCavities(t *testing.T) {
	v := ball(centred)
	v.Data[0], v.Data[v.Index(15, 15, 15)] = 1, -1
	checkSphere(t, Isosurface(v, 0).LargestComponent(), 0.02)
}

func TestSmoothingRemovesStepsWithoutShrinking(t *testing.T) {
	steps := Isosurface(ball(centred).Mask(func(depth float32) bool { return depth > 0 }), 0.5)
	smooth := steps.Smoothed(30)
	checkSphere(t, smooth, 0.5) // a mask places the surface to half a voxel
	if ratio := smooth.Enclosed() / steps.Enclosed(); ratio < 0.999 {
		t.Errorf("the volume shrank to %.4f", ratio)
	}
}

func TestSimplified(t *testing.T) {
	full := Isosurface(ball(centred), 0)
	m := full.Simplified(800)
	checkSphere(t, m, 0.15)
	if len(m.Triangles) != 800 {
		t.Errorf("%d triangles", len(m.Triangles))
	}
	hole := full.Triangle(0)
	open := (&Mesh{Vertices: full.Vertices, Triangles: full.Triangles[1:]}).Simplified(800)
	for _, p := range hole {
		if open.Closed() || !slices.Contains(open.Vertices, p) {
			t.Errorf("the rim moved from %v", p)
		}
	}
}

func TestPatchIsASphericalCap(t *testing.T) {
	const area = 150.0
	m := Isosurface(ball(centred), 0)
	patch := &Mesh{Vertices: m.Vertices}
	for _, i := range m.Patch(r3.Vec{X: -20}, area) {
		patch.Triangles = append(patch.Triangles, m.Triangles[i])
		if depth := radius + m.Triangle(i).Centroid().X; depth > 1.3*area/(2*math.Pi*radius) {
			t.Fatalf("a triangle lies %.1f mm under the pole", depth)
		}
	}
	if got := patch.Area(); got < area || got > area+1 {
		t.Errorf("area %g", got)
	}
}

func TestParcelsMeetHalfway(t *testing.T) {
	v := ball(centred)
	v.Data[0] = 1
	m := Isosurface(v, 0)
	for i, got := range m.Parcels([]int{m.Patch(r3.Vec{X: -20}, 1)[0], m.Patch(r3.Vec{X: 20}, 1)[0]}) {
		p := m.Triangle(i).Centroid()
		island := r3.Norm(p) > radius+1
		if island != (got == -1) || !island && math.Abs(p.X) > 3 && (p.X > 0) != (got == 1) {
			t.Fatalf("the triangle at %.1f is in parcel %d", p, got)
		}
	}
}

func BenchmarkIsosurface(b *testing.B) {
	v := filled([3]int{128, 128, 128}, Identity(), func(p r3.Vec) float64 { return math.Sin(p.X/4) + math.Sin(p.Y/5) + math.Sin(p.Z/6) })
	for b.Loop() {
		Isosurface(v, 0)
	}
}
