package figure_test

import (
	"fmt"
	"image/color"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/inverse"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	onsetstudy "ictus/internal/study/onset"
	"ictus/internal/study/sources"
	"ictus/viewer3d"
)

var (
	brainBox = paint.Rect{W: 440, H: 320}
	// withoutBar leaves out the colour bar.
	withoutBar = brainBox.Inset(0, 0, 50, 0)
)

func isBlue(c color.RGBA) bool { return int(c.B) > int(c.R)+50 }

func isOrange(c color.RGBA) bool { return int(c.R) > int(c.B)+60 }

func isYellow(c color.RGBA) bool { return c.G > 130 && int(c.G) > int(c.B)+70 }

// seenFrom works out the side that a camera looks from, from the meaning of its angles.
func seenFrom(camera viewer3d.Camera) anatomy.Side {
	switch leftward := math.Sin(camera.Azimuth*math.Pi/180) * math.Cos(camera.Elevation*math.Pi/180); {
	case leftward > 0.15:
		return anatomy.Left
	case leftward < -0.15:
		return anatomy.Right
	}
	return ""
}

func TestEveryContactIsOnItsOwnSideInEveryPicture(t *testing.T) {
	s, random := offCentreSeizure(t), rand.New(rand.NewPCG(13, 1))
	for _, frame := range []anatomy.Frame{anatomy.ScannerRAS, anatomy.ScannerLPS, anatomy.SurfaceRAS, anatomy.MNI152, anatomy.MNI305} {
		for _, onset := range []anatomy.Side{anatomy.Left, anatomy.Right} {
			t.Run(fmt.Sprint(frame, "/onset on the ", onset), func(t *testing.T) {
				implantAtRandom(t, s, random, frame, onset)
				s.UpdateView(func(v *casefile.View) { v.Brain, v.HasPosition = casefile.DefaultView().Brain, false })
				checkTheCameraFaces(t, s, onset)
				cameras := []viewer3d.Camera{{Azimuth: 360 * random.Float64(), Elevation: 180*random.Float64() - 90}}
				for view := viewer3d.Left; view <= viewer3d.Bottom; view++ {
					cameras = append(cameras, view.Camera())
				}
				for _, camera := range cameras {
					s.UpdateView(func(v *casefile.View) { v.Brain.ChooseCamera(camera) })
					checkElectrodes(t, s, camera, onset)
					checkOnset(t, s, camera, onset)
					checkStrip(t, s, camera, onset)
				}
				checkSlices(t, s, onset)
			})
		}
	}
}

func brainWith(t *testing.T, s *review.Session, layer casefile.Layer) figure.Brain {
	t.Helper()
	s.UpdateView(func(v *casefile.View) { v.Brain.Layer = layer })
	return await[figure.Brain](t, s, figure.ShowBrain)
}

func checkTheCameraFaces(t *testing.T, s *review.Session, onset anatomy.Side) {
	t.Helper()
	defer s.ShowLatency(0)
	for _, latency := range []float64{0, 5} { // by 5 s the other side takes part
		s.ShowLatency(latency)
		for _, layer := range []casefile.Layer{onsetstudy.T.Layer(), onsetstudy.EI.Layer(), casefile.MapT} {
			f := brainWith(t, s, layer)
			if seenFrom(f.View.Camera) != onset || !wordsOf(t, f, brainBox).says("from the "+string(onset)) {
				t.Errorf("at %g s, layer %s is seen from %+v", latency, layer, f.View.Camera)
			}
		}
	}
	if camera := await[figure.Strip](t, s, figure.ShowStrip).Brain.View.Camera; seenFrom(camera) != onset {
		t.Errorf("the propagation is seen from %+v", camera)
	}
}

// checkElectrodes finds A, which is blue, and B, which is orange.
func checkElectrodes(t *testing.T, s *review.Session, camera viewer3d.Camera, sideOfA anatomy.Side) {
	t.Helper()
	f, from := brainWith(t, s, casefile.Electrodes), seenFrom(camera)
	if f.View.Camera != camera {
		t.Fatalf("the user's camera %+v became %+v", camera, f.View.Camera)
	}
	written := wordsOf(t, f, brainBox)
	f.View.HideLabels = true
	p := draw(t, f, brainBox, 1)
	for _, e := range []struct {
		name  string
		side  anatomy.Side
		pixel func(color.RGBA) bool
	}{{"A", sideOfA, isBlue}, {"B", otherSide[sideOfA], isOrange}} {
		solid, namedFar := p.extent(brainBox, e.pixel), written.says(fmt.Sprintf("%s (%s)", e.name, e.side))
		switch {
		case from == "":
			if got := written.sideAt(solid, brainBox); got != e.side || namedFar {
				t.Errorf("%+v: %s of the %s is at %v, by the letter of side %q", camera, e.name, e.side, solid, got)
			}
		case from == e.side:
			if solid.W == 0 || namedFar {
				t.Errorf("%+v: %s faces the camera, but is not drawn solid, or is named as far", camera, e.name)
			}
		case solid.W > 0 || !namedFar || !written.says(e.side.Title()+" side, behind"):
			t.Errorf("%+v: %s lies behind, but is solid at %v or is not named as far: %v", camera, e.name, solid, written)
		}
	}
	if camera == viewer3d.Left.Camera() || camera == viewer3d.Right.Camera() {
		_, own := written.find(from.Title()[:1], brainBox)
		_, other := written.find(otherSide[from].Title()[:1], brainBox)
		back, _ := written.find("P", brainBox)
		if !own || other || (back.X > brainBox.W/2) != (from == anatomy.Left) {
			t.Errorf("the view from the %s is labelled %v", from, written)
		}
	}
}

// checkOnset finds the hottest colour, which is a solid ball unless it lies behind.
func checkOnset(t *testing.T, s *review.Session, camera viewer3d.Camera, onset anatomy.Side) {
	t.Helper()
	f, from := brainWith(t, s, onsetstudy.T.Layer()), seenFrom(camera)
	written := wordsOf(t, f, brainBox)
	f.View.HideLabels = true
	p := draw(t, f, brainBox, 2)
	mark := p.extent(withoutBar, isYellow)
	if mark.W == 0 || mark.W > 20 {
		t.Fatalf("%+v: the hottest colour covers %v, want one mark", camera, mark)
	}
	if got := written.sideAt(mark, brainBox); from == "" && got != onset {
		t.Errorf("%+v: the onset is by the letter of side %q", camera, got)
	}
	behind := from == otherSide[onset]
	if named := written.says(fmt.Sprintf("A1-A2 (%s)", onset)); named != behind {
		t.Errorf("%+v: the onset is named %v", camera, written)
	}
	if warned := strings.Contains(f.Caption(), onset.Title()+" side, behind: A1-A2"); warned != behind || written.says("behind:") != behind {
		t.Errorf("%+v: the caption is %q, and the picture says %v", camera, f.Caption(), written)
	}
	// A ball covers three quarters of its box, less what its shaft and its shadow hide.
	filled := 0.0
	p.extent(mark, func(c color.RGBA) bool {
		if isYellow(c) {
			filled += 1 / (mark.W * mark.H * p.scale * p.scale)
		}
		return false
	})
	if hollow := filled < 0.42; hollow != behind {
		t.Errorf("%+v: the onset fills %.2f of its box", camera, filled)
	}
}

// checkStrip finds the map's colour at the onset, or the count of what lies behind.
func checkStrip(t *testing.T, s *review.Session, camera viewer3d.Camera, onset anatomy.Side) {
	t.Helper()
	f, from := await[figure.Strip](t, s, figure.ShowStrip), seenFrom(camera)
	written, cell := wordsOf(t, f, brainBox), f.Layout(brainBox)[0]
	if _, counted := written.find("Not shown: 1 on the "+string(onset), cell); counted != (from == otherSide[onset]) {
		t.Errorf("%+v: the strip says %v", camera, written)
	}
	if from != "" {
		return
	}
	// Its brains and letters lie as the 3D brain's do, in which the contacts were found.
	whole := wordsOf(t, f.Brain, brainBox)
	leftHalf := func(w words, box paint.Rect) anatomy.Side {
		return w.sideAt(paint.Rect{X: box.Center().X - 30, Y: box.Center().Y, W: 1}, box)
	}
	if got, want := leftHalf(written, cell), leftHalf(whole, brainBox); got != want || got == "" {
		t.Errorf("%+v: the left of a cell is side %q, and that of the 3D brain %q", camera, got, want)
	}
}

func checkSlices(t *testing.T, s *review.Session, sideOfA anatomy.Side) {
	t.Helper()
	box := paint.Rect{W: 760, H: 220}
	implant, _ := review.Await(s, (*review.State).Implant)
	for e, side := range []anatomy.Side{sideOfA, otherSide[sideOfA]} {
		for i, contact := range implant.Electrodes[e].Contacts {
			if i%3 != 0 { // the slices through the two ends show all four
				continue
			}
			s.UpdateView(func(v *casefile.View) {
				v.Slices.Layer, v.Slices.Radiological = casefile.Electrodes, i > 0
				v.Position, v.HasPosition = casefile.Triple(contact.Position), true
			})
			f := await[figure.Slices](t, s, figure.ShowSlices)
			written, p, planes := wordsOf(t, f, box), draw(t, f, box, 1), f.Layout(box).Planes
			if _, ok := written.find("Sagittal, "+side.Title()+" hemisphere", planes[1].Box); !ok {
				t.Errorf("the slices through %s say %v", contact.Name, written)
			}
			for _, plane := range []figure.Plane{planes[0], planes[2]} {
				ink := like(paint.Dark().Series(e), 2) // the crosshair has nearly the first electrode's colour
				if got := written.sideAt(p.extent(plane.Box, ink), plane.Box); got != side {
					t.Errorf("%s, %s: %s is by the letter of side %q", plane.Name, f.Caption(), contact.Name, got)
				}
				// The MRI's left is the brighter.
				left, _ := written.find("L", plane.Box)
				right, _ := written.find("R", plane.Box)
				if brightness(p, plane.Box, left) <= brightness(p, plane.Box, right) || (left.X > right.X) != f.View.Radiological {
					t.Errorf("%s, %s: L is at %v, and R at %v", plane.Name, f.Caption(), left, right)
				}
			}
		}
	}
}

// brightness sums the half of a box that a letter lies in.
func brightness(p picture, box paint.Rect, letter paint.Point) (sum int) {
	half := box.Inset(0, 0, box.W/2, 0)
	if !half.Contains(letter) {
		half.X += half.W
	}
	p.extent(half, func(c color.RGBA) bool {
		sum += int(c.G)
		return false
	})
	return sum
}

func TestWhichSideTheCameraTakes(t *testing.T) {
	s := offCentreSeizure(t)
	implantAtRandom(t, s, rand.New(rand.NewPCG(13, 2)), anatomy.ScannerRAS, anatomy.Right)
	for _, c := range []struct {
		name, selected string
		layer          casefile.Layer
		only, want     anatomy.Side
	}{
		{"a quiet channel is selected", "B3-B4", onsetstudy.T.Layer(), "", anatomy.Right},
		{"a channel of the spread is selected", "B1-B2", onsetstudy.T.Layer(), "", anatomy.Left},
		{"there is a selection and no result", "A3-A4", casefile.Electrodes, "", anatomy.Right},
		{"one hemisphere is shown", "", onsetstudy.T.Layer(), anatomy.Left, anatomy.Left},
	} {
		s.UpdateView(func(v *casefile.View) { v.Trace, v.Brain.Only = c.selected, c.only })
		if got := seenFrom(brainWith(t, s, c.layer).View.Camera); got != c.want {
			t.Errorf("%s: the brain is seen from the %s", c.name, got)
		}
	}
	s.UpdateView(func(v *casefile.View) { v.Brain.ChooseCamera(viewer3d.Right.Camera()) })
	written := wordsOf(t, brainWith(t, s, onsetstudy.T.Layer()), brainBox)
	if _, left := written.find("L", brainBox); !left || !written.says("from the midline") || !written.says("Right side, not shown:") {
		t.Errorf("the inner face of the left hemisphere is labelled %v", written)
	}
}

func TestAFarDipoleIsNamedAndNotSolid(t *testing.T) {
	s := offCentreSeizure(t)
	implantAtRandom(t, s, rand.New(rand.NewPCG(13, 3)), anatomy.ScannerRAS, anatomy.Left)
	place := r3.Add(headCentre, r3.Vec{X: 30, Z: 30})
	dipole := &sources.Finding{Name: "IC1", Dipole: inverse.Dipole{Position: place, Moment: r3.Vec{Y: 1}}, Map: inverse.Map{Position: place}}
	for _, from := range []anatomy.Side{anatomy.Left, anatomy.Right} {
		s.UpdateView(func(v *casefile.View) { v.Brain.ChooseCamera(casefile.SideCamera(from)) })
		f := brainWith(t, s, casefile.Electrodes)
		f.Dipoles, f.Featured = figure.RefTo(&sources.Sources{Findings: []*sources.Finding{dipole}}), figure.RefTo(dipole)
		written, behind := wordsOf(t, f, brainBox), from == anatomy.Left
		if written.says("IC1 (right)") != behind || written.says("Right side, behind:") != behind {
			t.Errorf("from the %s, the picture says %v", from, written)
		}
		drawing := string(svgOf(t, f, brainBox))
		if solid := strings.Contains(drawing, `stroke-width="2.6" stroke="#0846b8"`); solid == behind {
			t.Errorf("from the %s, the arrow is solid: %v", from, solid)
		}
	}
}
