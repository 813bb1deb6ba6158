package viewer3d_test

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/viewer3d"
)

var (
	white = color.NRGBA{255, 255, 255, 255}
	black = color.NRGBA{0, 0, 0, 255}
	grey  = color.NRGBA{200, 200, 200, 255}
	red   = color.NRGBA{255, 0, 0, 255}
	green = color.NRGBA{0, 255, 0, 255}
	blue  = color.NRGBA{0, 0, 255, 255}

	qualities = map[string]viewer3d.Quality{"draft": viewer3d.Draft, "fine": viewer3d.Fine}
)

// blob returns a closed mesh of 8 n² triangles: a divided octahedron, with each
// vertex's direction mapped by place.
func blob(n int, place func(direction r3.Vec) r3.Vec) *anatomy.Mesh {
	mesh, numbers := &anatomy.Mesh{}, map[[3]int]int32{}
	for octant := range 8 {
		sx, sy, sz := 1-octant&1*2, 1-octant&2, 1-octant&4/2
		vertex := func(i, j int) int32 {
			key := [3]int{sx * i, sy * j, sz * (n - i - j)}
			if _, ok := numbers[key]; !ok {
				numbers[key] = int32(len(mesh.Vertices))
				mesh.Vertices = append(mesh.Vertices, place(r3.Unit(r3.Vec{X: float64(key[0]), Y: float64(key[1]), Z: float64(key[2])})))
			}
			return numbers[key]
		}
		add := func(a, b, c int32) {
			if sx*sy*sz < 0 {
				b, c = c, b
			}
			mesh.Triangles = append(mesh.Triangles, [3]int32{a, b, c})
		}
		for i := range n {
			for j := range n - i {
				add(vertex(i, j), vertex(i+1, j), vertex(i, j+1))
				if i+j < n-1 {
					add(vertex(i+1, j), vertex(i+1, j+1), vertex(i, j+1))
				}
			}
		}
	}
	return mesh
}

func globe(n int, center r3.Vec, radius float64) *anatomy.Mesh {
	return blob(n, func(d r3.Vec) r3.Vec { return r3.Add(center, r3.Scale(radius, d)) })
}

// hemisphere returns a folded mesh with about the size and area of a pial surface,
// on the side of x's sign.
func hemisphere(n int, x float64) *anatomy.Mesh {
	random := rand.New(rand.NewPCG(1, math.Float64bits(x)))
	var waves [12]r3.Vec
	for i := range waves {
		waves[i] = r3.Scale(0.24, r3.Unit(r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}))
	}
	return blob(n, func(d r3.Vec) r3.Vec {
		p, field := r3.Vec{X: 35 * d.X, Y: 85 * d.Y, Z: 60 * d.Z}, 0.0
		for i, wave := range waves {
			field += math.Sin(r3.Dot(wave, p) + float64(i))
		}
		return r3.Add(r3.Vec{X: 35 * x}, r3.Scale(1-0.2*math.Exp(-field*field), p))
	})
}

// implanted returns two hemispheres of 8 n² triangles each, wholly overlaid, with
// 12 depth electrodes and an 8 x 8 grid.
func implanted(n int) *viewer3d.Scene {
	scene := &viewer3d.Scene{Background: white, Bounds: r3.NewBox(-70, -85, -60, 70, 85, 60)}
	for _, x := range []float64{-1, 1} {
		mesh := hemisphere(n, x)
		overlay := make([]color.NRGBA, len(mesh.Vertices))
		for i, p := range mesh.Vertices {
			overlay[i] = color.NRGBA{255, uint8(p.Y + 128), 0, uint8(p.Z + 128)}
		}
		scene.Surfaces = append(scene.Surfaces, viewer3d.Surface{Model: viewer3d.NewModel(mesh), Color: grey, Opacity: 0.35, Overlay: overlay})
	}
	for e := range 12 {
		tip, step := r3.Vec{X: -15, Y: float64(e*9 - 50), Z: float64(e%4*15 - 25)}, r3.Vec{X: -3.5, Y: 0.5, Z: 1}
		scene.Cylinders = append(scene.Cylinders, viewer3d.Cylinder{From: tip, To: r3.Add(tip, r3.Scale(17, step)), Radius: 0.5, Color: grey})
		for c := range 11 {
			scene.Spheres = append(scene.Spheres, viewer3d.Sphere{Center: r3.Add(tip, r3.Scale(float64(c), step)), Radius: 1.6, Color: blue})
		}
	}
	for i := range 64 {
		at := func(x, y, z float64) r3.Vec {
			return r3.Vec{X: 71 + x, Y: float64(i/8*10-35) + y, Z: float64(i%8*10-35) + z}
		}
		scene.Cylinders = append(scene.Cylinders, viewer3d.Cylinder{From: at(-0.5, 0, 0), To: at(0.5, 0, 0), Radius: 2, Color: green})
		scene.Sheets = append(scene.Sheets, viewer3d.Sheet{Corners: [4]r3.Vec{at(0, -5, -5), at(0, 5, -5), at(0, 5, 5), at(0, -5, 5)}, Color: color.NRGBA{200, 220, 240, 120}})
	}
	return scene
}

// stage returns an empty scene 100 mm across.
func stage() *viewer3d.Scene {
	return &viewer3d.Scene{Background: white, Bounds: r3.NewBox(-50, -50, -50, 50, 50, 50)}
}

func surface(mesh *anatomy.Mesh, c color.NRGBA, opacity float64) viewer3d.Surface {
	return viewer3d.Surface{Model: viewer3d.NewModel(mesh), Color: c, Opacity: opacity}
}

// square returns a sheet that faces the front.
func square(y, half float64, c color.NRGBA) viewer3d.Sheet {
	return viewer3d.Sheet{Color: c, Corners: [4]r3.Vec{{X: -half, Y: y, Z: -half}, {X: half, Y: y, Z: -half}, {X: half, Y: y, Z: half}, {X: -half, Y: y, Z: half}}}
}

// shot is a frame 200 pixels square, and what made it.
type shot struct {
	*image.RGBA
	*viewer3d.Renderer
	viewer3d.Projection
}

func shoot(scene *viewer3d.Scene, camera viewer3d.Camera, quality viewer3d.Quality) shot {
	rect := image.Rect(0, 0, 200, 200)
	s := shot{image.NewRGBA(rect), new(viewer3d.Renderer), viewer3d.NewProjection(scene.Bounds, camera, rect)}
	s.Render(s.RGBA, scene, camera, quality)
	return s
}

func (s shot) pixelOf(p r3.Vec) (x, y int) {
	px, py, _ := s.Project(p)
	return int(px), int(py)
}

func (s shot) colorAt(p r3.Vec) color.RGBA { return s.RGBAAt(s.pixelOf(p)) }

// hue returns the primary that c is clearly a shade of, or black.
func hue(c color.RGBA) color.NRGBA {
	switch r, g, b := int(c.R), int(c.G), int(c.B); {
	case r > 2*max(g, b):
		return red
	case g > 2*max(r, b):
		return green
	case b > 2*max(r, g):
		return blue
	}
	return black
}
