package viewer3d_test

import (
	"encoding/json"
	"image"
	"image/color"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/viewer3d"
)

// The head has a red left hemisphere, a grey right one, a green nose and a blue
// crown. Where each colour falls is read from the pixels alone.
func TestNoViewIsMirrored(t *testing.T) {
	scene := stage()
	scene.Surfaces = []viewer3d.Surface{surface(globe(12, r3.Vec{X: -20}, 18), red, 1), surface(globe(12, r3.Vec{X: 20}, 20), grey, 1)}
	scene.Spheres = []viewer3d.Sphere{{Center: r3.Vec{Y: 40}, Radius: 5, Color: green}, {Center: r3.Vec{Z: 40}, Radius: 5, Color: blue}}
	for view, want := range map[viewer3d.View][3]string{
		viewer3d.Left:   {"centre", "left", "up"},
		viewer3d.Right:  {"hidden", "right", "up"},
		viewer3d.Front:  {"right", "centre", "up"},
		viewer3d.Back:   {"left", "centre", "up"},
		viewer3d.Top:    {"left", "up", "centre"},
		viewer3d.Bottom: {"right", "up", "centre"},
	} {
		for name, quality := range qualities {
			s := shoot(scene, view.Camera(), quality)
			if got := [3]string{whereIs(s, red), whereIs(s, green), whereIs(s, blue)}; got != want {
				t.Errorf("%v, %s: left hemisphere, nose and crown are %v, want %v", view, name, got, want)
			}
		}
	}
}

func whereIs(s shot, primary color.NRGBA) string {
	var sum image.Point
	n := 0
	for i := range 200 * 200 {
		if hue(s.RGBAAt(i%200, i/200)) == primary {
			sum, n = sum.Add(image.Pt(i%200-100, i/200-100)), n+1
		}
	}
	switch {
	case n == 0:
		return "hidden"
	case sum.X < -20*n:
		return "left"
	case sum.X > 20*n:
		return "right"
	case sum.Y < -20*n:
		return "up"
	case sum.Y > 20*n:
		return "down"
	}
	return "centre"
}

func TestBrainFollowsThePointer(t *testing.T) {
	bounds, rect := stage().Bounds, image.Rect(0, 0, 200, 200)
	for azimuth := 0.0; azimuth < 360; azimuth += 45 {
		for elevation := -80.0; elevation <= 80; elevation += 40 {
			camera := viewer3d.Camera{Azimuth: azimuth, Elevation: elevation}
			right, up, toward := camera.Axes()
			if r3.Norm(r3.Sub(r3.Cross(right, up), toward)) > 1e-12 || up.Z <= 0 {
				t.Errorf("%+v: axes are not right-handed and upright", camera)
			}
			near := r3.Scale(40, toward)
			if x, _, depth := viewer3d.NewProjection(bounds, camera.Orbit(5, 0), rect).Project(near); x <= 100 || depth >= 0 {
				t.Errorf("%+v: a drag to the right takes the near side to x %g, depth %g", camera, x, depth)
			}
			if _, y, _ := viewer3d.NewProjection(bounds, camera.Orbit(0, 5), rect).Project(near); y <= 100 {
				t.Errorf("%+v: a drag down takes the near side to y %g", camera, y)
			}
		}
	}
	if got, want := viewer3d.Front.Camera().Orbit(370, 200), (viewer3d.Camera{Azimuth: 350, Elevation: 90}); got != want {
		t.Errorf("a long drag gives %+v, want %+v", got, want)
	}
}

func TestBoundsFitEveryView(t *testing.T) {
	bounds := r3.NewBox(-70, -105, -45, 70, 70, 80)
	for _, rect := range []image.Rectangle{image.Rect(0, 0, 800, 800), image.Rect(50, 70, 1050, 470), image.Rect(0, 0, 300, 900)} {
		for view := viewer3d.Left; view <= viewer3d.Bottom; view++ {
			projection, reach := viewer3d.NewProjection(bounds, view.Camera(), rect), 0.0
			for _, corner := range bounds.Vertices() {
				x, y, _ := projection.Project(corner)
				reach = max(reach, math.Abs(2*(x-float64(rect.Min.X))/float64(rect.Dx())-1), math.Abs(2*(y-float64(rect.Min.Y))/float64(rect.Dy())-1))
			}
			if reach < 0.7 || reach > 1 {
				t.Errorf("%v in %v: the bounds fill %.2f of the image", view, rect, reach)
			}
		}
	}
}

func TestZoomAndPan(t *testing.T) {
	bounds, rect := stage().Bounds, image.Rect(0, 0, 200, 200)
	scale := 2 * viewer3d.NewProjection(bounds, viewer3d.Camera{}, rect).PixelsPerMM()
	x, y, _ := viewer3d.NewProjection(bounds, viewer3d.Camera{Zoom: 2, PanX: 3, PanY: 4}, rect).Project(r3.Vec{})
	if math.Hypot(x-(100+3*scale), y-(100-4*scale)) > 1e-9 {
		t.Errorf("the centre falls at (%g, %g) at %g pixels a mm", x, y, scale)
	}
}

func TestCameraJSON(t *testing.T) {
	got, err := json.Marshal(viewer3d.Camera{Azimuth: 1, Elevation: 2, Zoom: 3, PanX: 4, PanY: 5})
	if want := `{"azimuth":1,"elevation":2,"zoom":3,"panX":4,"panY":5}`; err != nil || string(got) != want {
		t.Errorf("got %s, %v, want %s", got, err, want)
	}
}
