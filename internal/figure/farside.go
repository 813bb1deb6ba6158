package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/figure/paint"
	"ictus/internal/study/imaging"
)

// Seen from the side, what lies in the far hemisphere falls on the near one's cortex
// and would pass for part of it. It is therefore kept out of the 3D scene, and drawn
// flat, hollow and dashed instead.

func opposite(side anatomy.Side) anatomy.Side {
	switch side {
	case anatomy.Left:
		return anatomy.Right
	case anatomy.Right:
		return anatomy.Left
	}
	return ""
}

// FarSide returns the hemisphere that is seen through the other. It is empty where the
// two lie side by side. Where one is shown alone, it is the one that is left out.
func (f Brain) FarSide() anatomy.Side {
	from := f.View.CameraSide()
	if _, onSkin := f.Field.(skinField); onSkin || from == "" { // nothing is seen through the head
		return ""
	}
	if f.View.Only != "" {
		return opposite(f.View.Only)
	}
	return opposite(from)
}

// isFar reports whether a point lies in the far hemisphere.
func (f Brain) isFar(p r3.Vec) bool { return f.sideOf(p) == f.FarSide() }

// isFarContact is isFar, except that the scalp's midline electrodes belong to both sides.
func (f Brain) isFarContact(t eeg.Type, p r3.Vec) bool {
	const midlineMM = 12
	return f.isFar(p) && (t != eeg.Scalp || math.Abs(f.anatomy().Midplane.RightMM(p)) > midlineMM)
}

// sideSuffix names a hemisphere after a label.
func sideSuffix(side anatomy.Side) string { return " (" + string(side) + ")" }

// farSuffix names the side of a point in the far hemisphere, and is otherwise empty.
func (f Brain) farSuffix(p r3.Vec) string {
	if f.isFar(p) {
		return sideSuffix(f.FarSide())
	}
	return ""
}

// striped clears bands of a map on the far cortex, of which a rim shows past the near one.
func (f Brain) striped(overlay []color.NRGBA, mesh *anatomy.Mesh) []color.NRGBA {
	const bandMM = 2.2
	right, up, _ := f.View.Camera.Axes()
	across := r3.Scale(1/bandMM, r3.Unit(r3.Add(right, up)))
	for v := range overlay {
		if overlay[v].A > 0 && int(math.Floor(r3.Dot(mesh.Vertices[v], across)))&1 == 0 {
			overlay[v] = color.NRGBA{}
		}
	}
	return overlay
}

// drawFarSide draws the far hemisphere's electrodes, and the results on them.
func (f Brain) drawFarSide(c paint.Canvas, l lens, picture BrainPicture) {
	if f.FarSide() == "" {
		return
	}
	// The near hemisphere's results stay in front.
	near := slices.DeleteFunc(slices.Clone(picture.Markers), func(m Marker) bool { return m.far || !m.standsOut })
	visible := func(p r3.Vec) (paint.Point, bool) {
		at, _, framed := l.project(p)
		covered := slices.ContainsFunc(near, func(m Marker) bool { return math.Hypot(m.At.X-at.X, m.At.Y-at.Y) < m.Radius })
		return at, framed && !covered && !f.behindCortex(l, p)
	}
	ink, width := paint.Alpha(c.Pick(0x3f4856, 0xb4bdca), 0.75), min(1, picture.UnitsPerMM/2)
	for _, e := range f.electrodes() {
		for i, contact := range e.Contacts {
			at, seen := visible(contact.Position)
			if !seen || !f.isFarContact(e.Type, contact.Position) {
				continue
			}
			if e.Type == eeg.SEEG { // a dash for each contact makes a dashed shaft
				half := r3.Scale(contactLength/2, direction(e.Contacts, i))
				from, _, _ := l.project(r3.Sub(contact.Position, half))
				to, _, _ := l.project(r3.Add(contact.Position, half))
				if math.Hypot(to.X-from.X, to.Y-from.Y) > 0.8*picture.UnitsPerMM {
					c.Line(from, to, 1.3*width, ink)
					continue
				}
			}
			drawDiamond(c, at, 1.2*picture.UnitsPerMM, width, ink)
		}
	}
	far := slices.DeleteFunc(slices.Clone(picture.Markers), func(m Marker) bool { return !m.far || !m.standsOut })
	slices.SortStableFunc(far, func(a, b Marker) int { return cmp.Compare(a.Radius, b.Radius) })
	for _, m := range far {
		if !f.behindCortex(l, m.Position) {
			drawFarMark(c, m.At, max(3, m.Radius), m.ink)
		}
	}
}

// behindCortex reports whether an opaque cortex hides a point.
func (f Brain) behindCortex(l lens, p r3.Vec) bool {
	return f.View.Opacity >= 1 && l.renderer.Hidden(p)
}

// drawDiamond outlines a square that stands on a corner.
func drawDiamond(c paint.Canvas, at paint.Point, radius, width float64, ink color.NRGBA) {
	corners := func(r, turn float64) []paint.Point {
		top := paint.Point{X: at.X, Y: at.Y - r}
		return []paint.Point{top, {X: at.X + turn*r, Y: at.Y}, {X: at.X, Y: at.Y + r}, {X: at.X - turn*r, Y: at.Y}, top}
	}
	reach := width / math.Sqrt2
	c.Polygon(append(corners(radius+reach, 1), corners(max(0, radius-reach), -1)...), ink)
}

// drawFarMark draws a result in the far hemisphere: a hollow diamond with a dark edge.
func drawFarMark(c paint.Canvas, at paint.Point, radius float64, ink color.NRGBA) {
	width := min(1.6, radius/3.5)
	drawDiamond(c, at, radius, width+0.9, paint.Alpha(paint.RGB(0x101010), 0.7))
	drawDiamond(c, at, radius, width, ink)
}

// drawDashes draws a dashed line at any angle.
func drawDashes(c paint.Canvas, from, to paint.Point, width float64, ink color.NRGBA) {
	const period, dash, mostDashes = 7.0, 4.0, 2000
	length := math.Hypot(to.X-from.X, to.Y-from.Y)
	along := func(units float64) paint.Point {
		return paint.Point{X: from.X + (to.X-from.X)*units/length, Y: from.Y + (to.Y-from.Y)*units/length}
	}
	for start := 0.0; start < min(length, period*mostDashes); start += period {
		c.Line(along(start), along(min(start+dash, length)), width, ink)
	}
}

// findingsOn names the results that lie in a hemisphere, the leading one first.
func (f Brain) findingsOn(side anatomy.Side) (names []string) {
	add := func(name string, p r3.Vec) {
		if f.sideOf(p) == side && name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if field, ok := f.Field.(simulationField); ok {
		add("the simulated source", field.simulation.Get().Truth.Source.Position)
	}
	if featured := f.Featured.Get(); featured != nil {
		add(featured.Name, featured.Dipole.Position)
		if _, mapped := f.Field.(sourceField); mapped && !slices.Contains(names, featured.Name) {
			add("the map's peak", featured.Map.Position)
		}
	}
	for _, dipole := range f.dipoles() {
		add(dipole.Name, dipole.Dipole.Position)
	}
	if f.Link.placed {
		add(f.Link.contact, f.Link.to)
		add(f.Link.channel, f.Link.from)
	}
	shown := f
	shown.View.Only = ""
	withScalp := slices.ContainsFunc(shown.electrodes(), func(e imaging.Electrode) bool { return e.Type == eeg.Scalp })
	for _, b := range f.colouredBalls() {
		if b.Type != eeg.Scalp || (withScalp && f.isFarContact(b.Type, b.position)) {
			add(b.Name, b.position)
		}
	}
	if field, ok := f.Field.(mapField); ok {
		for _, d := range field.significant() {
			if p, placed := f.Implant.Get().Position(d); placed && d.Type.Intracranial() {
				add(d.Name, p)
			}
		}
	}
	return names
}
