package viewer3d

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Camera is an orthographic view. The zero value faces the patient.
type Camera struct {
	// Azimuth is in degrees: 0 looks from the front, 90 from the patient's left,
	// 180 from behind and 270 from the right.
	Azimuth float64 `json:"azimuth"`
	// Elevation is in degrees: 90 looks from above and -90 from below.
	Elevation float64 `json:"elevation"`
	// Zoom magnifies; 0 means 1.
	Zoom float64 `json:"zoom"`
	// PanX and PanY move the scene right and up in the image, in mm.
	PanX float64 `json:"panX"`
	PanY float64 `json:"panY"`
}

// Orbit returns the camera after a drag to the right and down: the near side of
// the brain follows the pointer. Elevation stops at the poles.
func (c Camera) Orbit(dxDegrees, dyDegrees float64) Camera {
	c = c.usable()
	c.Azimuth = math.Mod(math.Mod(c.Azimuth-dxDegrees, 360)+360, 360)
	c.Elevation = min(max(c.Elevation+dyDegrees, -90), 90)
	return c
}

// Axes returns the RAS unit vectors that point right and up in the image, and out
// of it. They are right-handed.
func (c Camera) Axes() (right, up, towardViewer r3.Vec) {
	c = c.usable()
	sinAz, cosAz := math.Sincos(c.Azimuth * math.Pi / 180)
	sinEl, cosEl := math.Sincos(c.Elevation * math.Pi / 180)
	right = r3.Vec{X: -cosAz, Y: -sinAz}
	towardViewer = r3.Vec{X: -sinAz * cosEl, Y: cosAz * cosEl, Z: sinEl}
	return right, r3.Cross(towardViewer, right), towardViewer
}

// usable replaces whatever is not a finite number with its default.
func (c Camera) usable() Camera {
	for _, v := range []*float64{&c.Azimuth, &c.Elevation, &c.Zoom, &c.PanX, &c.PanY} {
		if !finite(*v) {
			*v = 0
		}
	}
	return c
}

// View is a standard view, named after the side of the head that it shows.
type View int

// The standard views. Top and Bottom have the nose up, so the patient's left is on
// the image's left in Top and Back, and on its right in Bottom and Front.
const (
	Left View = iota
	Right
	Front
	Back
	Top
	Bottom
)

var views = [...]struct {
	name   string
	camera Camera
}{
	Left:   {"Left", Camera{Azimuth: 90}},
	Right:  {"Right", Camera{Azimuth: 270}},
	Front:  {"Front", Camera{}},
	Back:   {"Back", Camera{Azimuth: 180}},
	Top:    {"Top", Camera{Azimuth: 180, Elevation: 90}},
	Bottom: {"Bottom", Camera{Elevation: -90}},
}

// Camera returns the camera that gives the view.
func (v View) Camera() Camera {
	if v < Left || v > Bottom {
		return Camera{}
	}
	return views[v].camera
}

// String returns the view's name, as in a menu: "Left".
func (v View) String() string {
	if v < Left || v > Bottom {
		return fmt.Sprintf("View(%d)", int(v))
	}
	return views[v].name
}
