package viewer3d_test

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/viewer3d"
)

// On a transparent ground, alpha adds up to the area of the outline.
func TestOutlinesHaveTheirArea(t *testing.T) {
	sin, cos := math.Sincos(math.Pi / 6)
	rod := []viewer3d.Cylinder{{From: r3.Vec{Y: -30}, To: r3.Vec{Y: 30}, Radius: 10}}
	for name, c := range map[string]struct {
		scene  viewer3d.Scene
		camera viewer3d.Camera
		mm2    float64
	}{
		"mesh":         {viewer3d.Scene{Surfaces: []viewer3d.Surface{surface(globe(40, r3.Vec{}, 40), grey, 1)}}, viewer3d.Camera{Azimuth: 17}, math.Pi * 1600},
		"sphere":       {viewer3d.Scene{Spheres: []viewer3d.Sphere{{Radius: 20}}}, viewer3d.Camera{}, math.Pi * 400},
		"rod end on":   {viewer3d.Scene{Cylinders: rod}, viewer3d.Camera{}, math.Pi * 100},
		"rod side on":  {viewer3d.Scene{Cylinders: rod}, viewer3d.Camera{Azimuth: 30, Elevation: 90}, 1200},
		"rod oblique":  {viewer3d.Scene{Cylinders: rod}, viewer3d.Camera{Azimuth: 30, Elevation: 30}, 1200*math.Sqrt(1-cos*cos*cos*cos) + math.Pi*100*cos*cos},
		"sheet":        {viewer3d.Scene{Sheets: []viewer3d.Sheet{square(0, 30, red)}}, viewer3d.Camera{Azimuth: 30, Elevation: 60}, 3600 * cos * sin},
		"sheet's back": {viewer3d.Scene{Sheets: []viewer3d.Sheet{square(0, 30, red)}}, viewer3d.Camera{Azimuth: 210, Elevation: 60}, 3600 * cos * sin},
	} {
		c.scene.Bounds = stage().Bounds
		s := shoot(&c.scene, c.camera, viewer3d.Fine)
		area, partial := 0.0, 0
		for i := 3; i < len(s.Pix); i += 4 {
			area += float64(s.Pix[i]) / 255 / (s.PixelsPerMM() * s.PixelsPerMM())
			if s.Pix[i]%255 != 0 {
				partial++
			}
		}
		if math.Abs(area/c.mm2-1) > 0.005 || partial < 50 {
			t.Errorf("%s: %.1f mm² with %d antialiased pixels, want %.1f", name, area, partial, c.mm2)
		}
	}
}

func TestMeshesHaveNoHoles(t *testing.T) {
	scene := stage()
	scene.Background = color.NRGBA{}
	scene.Surfaces = []viewer3d.Surface{surface(hemisphere(100, 0), grey, 1)}
	for name, quality := range qualities {
		for _, zoom := range []float64{3, 20, 1000} {
			for azimuth := 0.0; azimuth < 360; azimuth += 45 {
				s := shoot(scene, viewer3d.Camera{Azimuth: azimuth, Elevation: azimuth / 9, Zoom: zoom}, quality)
				for i := 3; i < len(s.Pix); i += 4 {
					if s.Pix[i] != 255 {
						t.Fatalf("%s, zoom %g, azimuth %g: pixel %d has alpha %d", name, zoom, azimuth, i/4, s.Pix[i])
					}
				}
			}
		}
	}
}

// Pick casts a ray at every triangle, and so checks the rasterizer's depth test and
// its skipping of hidden triangles.
func TestNearestSurfaceShows(t *testing.T) {
	scene, colors := stage(), []color.NRGBA{red, green, blue}
	for i, c := range colors {
		scene.Surfaces = append(scene.Surfaces, surface(hemisphere(30, 0.3*float64(i-1)), c, 1))
	}
	for _, camera := range []viewer3d.Camera{{Azimuth: 20, Elevation: 10}, {Azimuth: 200, Elevation: 70}} {
		s := shoot(scene, camera, viewer3d.Draft)
		for i := 0; i < 200*200; i += 7 {
			want := black
			if hit, ok := s.Pick(i%200, i/200); ok {
				want = colors[hit.Index]
			}
			if got := s.RGBAAt(i%200, i/200); hue(got) != want {
				t.Errorf("%+v: pixel (%d, %d) is %v, want a shade of %v", camera, i%200, i/200, got, want)
			}
		}
	}
}

func TestGlass(t *testing.T) {
	scene := stage()
	scene.Surfaces = []viewer3d.Surface{surface(globe(20, r3.Vec{}, 45), grey, 0), surface(globe(8, r3.Vec{X: 20}, 8), green, 0)}
	scene.Surfaces[1].Inner = true
	scene.Spheres = []viewer3d.Sphere{{Radius: 5, Color: red}}
	for _, scene.Background = range []color.NRGBA{white, black} {
		contrast := -1
		for _, opacity := range []float64{0, 0.15, 0.35, 1} {
			scene.Surfaces[0].Opacity = opacity
			s := shoot(scene, viewer3d.Camera{}, viewer3d.Fine)
			contact, inner := s.colorAt(r3.Vec{}), s.colorAt(r3.Vec{X: 20})
			if want := opacity < 1; (hue(contact) == red) != want || (hue(inner) == green) != want {
				t.Errorf("opacity %g on %v: contact %v, inner surface %v", opacity, scene.Background, contact, inner)
			}
			step := int(s.colorAt(r3.Vec{X: -25}).G) - int(scene.Background.G)
			if step = max(step, -step); step <= contrast || (step == 0) != (opacity == 0) {
				t.Errorf("opacity %g on %v: contrast %d after %d", opacity, scene.Background, step, contrast)
			}
			contrast = step
		}
	}
}

func TestTranslucentSheetLiesInDepthOrder(t *testing.T) {
	scene := stage()
	scene.Surfaces = []viewer3d.Surface{surface(globe(12, r3.Vec{}, 20), red, 1)}
	for y, tinted := range map[float64]bool{30: true, -30: false} {
		scene.Sheets = []viewer3d.Sheet{square(y, 40, color.NRGBA{0, 0, 255, 128})}
		if c := shoot(scene, viewer3d.Camera{}, viewer3d.Fine).colorAt(r3.Vec{}); (c.B > 90) != tinted || c.R < 90 {
			t.Errorf("sheet at y %g: the surface is %v", y, c)
		}
	}
}

func TestOverlayLandsOnItsVertices(t *testing.T) {
	// This mesh is dense enough to be coarsened twice.
	mesh, spot := globe(210, r3.Vec{}, 45), r3.Vec{X: -20, Y: 35, Z: 20}
	scene := stage()
	scene.Surfaces = []viewer3d.Surface{surface(mesh, grey, 0)}
	scene.Surfaces[0].Overlay = make([]color.NRGBA, len(mesh.Vertices))
	for i, p := range mesh.Vertices {
		// The colour of a transparent vertex must not bleed.
		scene.Surfaces[0].Overlay[i] = color.NRGBA{G: 255}
		if r3.Norm(r3.Sub(p, spot)) < 10 {
			scene.Surfaces[0].Overlay[i] = red
		}
	}
	for name, quality := range qualities {
		for _, scene.Surfaces[0].Opacity = range []float64{0, 0.15, 1} {
			s := shoot(scene, viewer3d.Camera{}, quality)
			for i := range 200 * 200 {
				// p is the point of the globe at the pixel's centre.
				p := r3.Scale(1/s.PixelsPerMM(), r3.Vec{X: 99.5 - float64(i%200), Z: 99.5 - float64(i/200)})
				p.Y = math.Sqrt(max(45*45-r3.Norm2(p), 0))
				c, distance := s.RGBAAt(i%200, i/200), r3.Norm(r3.Sub(p, spot))
				if distance < 7 && hue(c) != red || distance > 13 && c.R != c.G || c.G != c.B {
					t.Fatalf("%s, opacity %g: %v at %.1f mm from the spot", name, scene.Surfaces[0].Opacity, c, distance)
				}
			}
		}
	}
}

func TestSulciAreDarker(t *testing.T) {
	scene := stage()
	scene.Surfaces = []viewer3d.Surface{surface(blob(100, func(d r3.Vec) r3.Vec {
		return r3.Scale(45-12*math.Exp(-d.X*d.X*150), d)
	}), grey, 1)}
	// The floor of the groove faces the viewer in the first, and a crown in the second.
	floor := shoot(scene, viewer3d.Front.Camera(), viewer3d.Fine).colorAt(r3.Vec{})
	crown := shoot(scene, viewer3d.Left.Camera(), viewer3d.Fine).colorAt(r3.Vec{})
	if float64(floor.G) > 0.7*float64(crown.G) {
		t.Errorf("sulcus %v, gyrus %v", floor, crown)
	}
}

func TestReusedRendererMatchesANewOne(t *testing.T) {
	scene, camera, quality := implanted(24), viewer3d.Camera{Azimuth: 60}, viewer3d.Fine
	reused := shoot(scene, camera, quality)
	for i, change := range []func(){
		func() { clear(scene.Surfaces[0].Overlay) },
		func() { scene.Surfaces[0].Color = green },
		func() { scene.Spheres[0].Radius = 9 },
		func() { scene.Background = black },
		func() { scene.Surfaces[1].Opacity = 1 },
		func() { scene.Surfaces[0].Opacity = 1 },
		func() { scene.Surfaces[0].Model = viewer3d.NewModel(hemisphere(24, -0.8)) },
		func() { slices.Reverse(scene.Surfaces); scene.Surfaces[1].Color = red },
		func() { scene.Surfaces[1].Opacity = 0.2 },
		func() { scene.Surfaces[1].Inner = true },
		func() { scene.Surfaces = scene.Surfaces[1:] },
		func() { scene.Bounds.Max.Y = 120 },
		func() { camera.PanX = 7 },
		func() { quality = viewer3d.Draft },
	} {
		before := slices.Clone(reused.Pix)
		change()
		reused.Render(reused.RGBA, scene, camera, quality)
		if bytes.Equal(reused.Pix, before) || !bytes.Equal(reused.Pix, shoot(scene, camera, quality).Pix) {
			t.Errorf("change %d had no effect, or not that on a new renderer", i)
		}
	}
}

func TestSubImage(t *testing.T) {
	scene, camera := implanted(16), viewer3d.Left.Camera()
	want := shoot(scene, camera, viewer3d.Fine)
	page, rect := image.NewRGBA(image.Rect(-10, -10, 300, 300)), image.Rect(33, 71, 233, 271)
	var r viewer3d.Renderer
	r.Render(page.SubImage(rect).(*image.RGBA), scene, camera, viewer3d.Fine)
	for y := -10; y < 300; y++ {
		for x := -10; x < 300; x++ {
			if got, want := page.RGBAAt(x, y), want.RGBAAt(x-33, y-71); got != want {
				t.Fatalf("(%d, %d) is %v, want %v", x, y, got, want)
			}
		}
	}
	x, y, _ := viewer3d.NewProjection(scene.Bounds, camera, rect).Project(scene.Spheres[10].Center)
	if hit, ok := r.Pick(int(x), int(y)); !ok || hit.Kind != viewer3d.OnSphere || hit.Index != 10 {
		t.Errorf("picked %+v, %v, want sphere 10", hit, ok)
	}
}

func TestExportNeedsLittleMemory(t *testing.T) {
	scene, dst := implanted(16), image.NewRGBA(image.Rect(0, 0, 3600, 2400))
	var r viewer3d.Renderer
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	r.Render(dst, scene, viewer3d.Left.Camera(), viewer3d.Draft)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > uint64(len(dst.Pix)) {
		t.Errorf("allocated %d bytes for an image of %d", used, len(dst.Pix))
	}
	first := slices.Clone(dst.Pix)
	r.Render(dst, scene, viewer3d.Left.Camera(), viewer3d.Draft)
	if !bytes.Equal(dst.Pix, first) {
		t.Error("the second frame differs from the first")
	}
}

func TestFaultyInputIsLeftOut(t *testing.T) {
	scene := stage()
	scene.Surfaces = []viewer3d.Surface{surface(globe(12, r3.Vec{}, 30), grey, 1)}
	want := shoot(scene, viewer3d.Camera{}, viewer3d.Fine)

	nan, inf := r3.Vec{X: math.NaN()}, r3.Vec{Z: math.Inf(1)}
	mesh := globe(12, r3.Vec{}, 30)
	for i, c := range mesh.Triangles {
		mesh.Triangles[i] = [3]int32{c[0], c[2], c[1]}
	}
	n := int32(len(mesh.Vertices))
	mesh.Vertices = append(mesh.Vertices, nan, inf)
	mesh.Triangles = append(mesh.Triangles, [3]int32{0, 1, n}, [3]int32{0, 1, n + 1}, [3]int32{0, 1, n + 2}, [3]int32{-1, 0, 1})
	point := &anatomy.Mesh{Vertices: make([]r3.Vec, 3), Triangles: [][3]int32{{0, 1, 2}, {0, 0, 0}}}
	scene.Surfaces = []viewer3d.Surface{{}, surface(nil, red, 1), surface(&anatomy.Mesh{}, red, 1), surface(point, red, 1), surface(mesh, grey, 1)}
	scene.Surfaces[4].Overlay = []color.NRGBA{red}
	scene.Spheres = []viewer3d.Sphere{{Center: nan, Radius: 5}, {Center: inf, Radius: 5}, {Radius: -40}, {Radius: inf.Z}, {Radius: nan.X}}
	scene.Cylinders = []viewer3d.Cylinder{{Radius: 40}, {To: nan, Radius: 40}, {To: inf, Radius: 40}}
	scene.Sheets = []viewer3d.Sheet{{Color: red}, {Corners: [4]r3.Vec{nan, {X: 40}, {Z: 40}}, Color: red}}
	got := shoot(scene, viewer3d.Camera{Azimuth: nan.X, Zoom: inf.Z, PanX: nan.X}, viewer3d.Fine)
	if !bytes.Equal(got.Pix, want.Pix) {
		t.Error("the picture differs from that of the sound parts alone")
	}

	for _, scene.Bounds = range []r3.Box{{}, {Max: nan}, {Max: inf}, {Max: r3.Vec{Z: 100}}} {
		if c := shoot(scene, viewer3d.Top.Camera(), viewer3d.Fine).colorAt(r3.Vec{}); c == color.RGBA(white) {
			t.Errorf("bounds %v: nothing is drawn", scene.Bounds)
		}
	}
	got.Render(&image.RGBA{}, scene, viewer3d.Camera{}, viewer3d.Fine)
	if _, ok := got.Pick(0, 0); ok || got.Hidden(r3.Vec{}) {
		t.Error("an empty frame holds something")
	}
}
