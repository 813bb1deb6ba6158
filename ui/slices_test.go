package ui

import (
	"image"
	"math"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
)

const (
	coronal = iota
	sagittal
	axial
)

func (u *user) slices() (figure.Slices, figure.SliceLayout) {
	u.t.Helper()
	p, f := shown[figure.Slices](u, "slices")
	return f, f.Layout(p.Bounds())
}

// onSlice is where a place in the head falls on one of the planes.
func (u *user) onSlice(plane int, place r3.Vec) spot {
	u.t.Helper()
	_, l := u.slices()
	at, _ := l.Planes[plane].Project(place)
	return spot{u.plot("slices"), at}
}

func (u *user) wantCrosshair(what string, want r3.Vec) {
	u.t.Helper()
	if f, _ := u.slices(); r3.Norm(r3.Sub(f.Position, want)) > 0.01 {
		u.t.Errorf("%s, the crosshair is at %v, want %v", what, f.Position, want)
	}
}

func TestSlicesFollowClicksWheelAndSelection(t *testing.T) {
	u := implanted(t)
	u.tap(u.at(28, "B2-B3"))
	u.wantCrosshair("with B2-B3 selected", r3.Vec{X: 35, Y: -40, Z: 20})
	u.tap(u.onSlice(coronal, r3.Vec{X: -45, Z: 50}))
	u.wantCrosshair("after a click on the coronal plane", r3.Vec{X: -45, Y: -40, Z: 50})
	says(t, u.hover(u.onSlice(axial, r3.Vec{X: -45, Y: -40})), "−45, −40, 50 mm", "Left")
	u.wheel(u.onSlice(axial, r3.Vec{}), 3)
	u.wheel(u.onSlice(sagittal, r3.Vec{}), -2)
	u.wantCrosshair("after the wheel", r3.Vec{X: -43, Y: -40, Z: 47})

	before := u.onSlice(axial, r3.Vec{X: -43, Y: -40})
	_, whole := u.slices()
	u.holding(fyne.KeyModifierShortcutDefault, func() { u.wheel(before, -2) })
	_, zoomed := u.slices()
	near(t, "the magnification", zoomed.Planes[axial].UnitsPerMM/whole.Planes[axial].UnitsPerMM, 1.44, 1e-6)
	near(t, "the crosshair's x after zooming", u.onSlice(axial, r3.Vec{X: -43, Y: -40}).X, before.X, 0.01)

	u.rightClick(before, "Reset zoom")
	u.tap(u.at(28, "A1-A2"))
	u.tap(u.onSlice(coronal, r3.Vec{X: -45, Z: 20}))
	equal(t, "the trace selected by a click on its place", u.view().Trace, "A3-A4")
}

// readSide reads the letter on a side of a plane, by the nearer of two that it
// draws itself.
func readSide(img *image.RGBA, x, y float64) string {
	best, least := "", math.MaxInt
	for _, letter := range []string{"L", "R"} {
		model := image.NewRGBA(img.Rect)
		paint.New(model, 1, paint.Dark()).Text(x, y, letter, paint.Style{Size: 14, Bold: true, Align: paint.Middle, Ink: paint.RGB(0xffffff)})
		wrong := 0
		for j := int(y) - 6; j <= int(y)+6; j++ {
			for i := int(x) - 5; i <= int(x)+5; i++ {
				if (img.RGBAAt(i, j).R > 160) != (model.RGBAAt(i, j).R > 160) {
					wrong++
				}
			}
		}
		if wrong < least {
			best, least = letter, wrong
		}
	}
	return best
}

func TestLeftIsOnTheSideLabelledL(t *testing.T) {
	u := implanted(t) // the seizure starts on the left
	u.Show("slices", true)
	u.settle()
	for convention, want := range map[string][2]string{"Neurological": {"L", "R"}, "Radiological": {"R", "L"}} {
		u.rightClick(u.onSlice(axial, r3.Vec{}), convention)
		img := u.picture("slices")
		_, l := u.slices()
		for _, plane := range []figure.Plane{l.Planes[coronal], l.Planes[axial]} {
			box, middle := plane.Box, plane.Box.Center()
			letters := [2]string{readSide(img, box.X+9, middle.Y), readSide(img, box.Right()-9, middle.Y)}
			equal(t, convention+" letters on "+plane.Name, letters, want)
			var hot [2]int // in each half
			for y := int(box.Y); y < int(box.Bottom()); y++ {
				for x := int(box.X); x < int(box.Right()); x++ {
					if c := img.RGBAAt(x, y); int(c.R) > int(c.B)+120 {
						hot[int(2*(float64(x)+0.5-box.X)/(box.W+1))]++
					}
				}
			}
			if left := slices.Index(want[:], "L"); hot[left] < 100 || hot[1-left] > 0 {
				t.Errorf("%s, %s: the halves labelled %v have %v pixels of the onset", convention, plane.Name, letters, hot)
			}
		}
	}
}
