package figure

import (
	"cmp"
	"context"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/parallel"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
)

// sliceReach is how far off a slice, in mm, a contact is still drawn on it.
const sliceReach = 3.0

// Slices is three planes through the MRI that cross at the selected place.
type Slices struct {
	BrainContent
	View casefile.SliceView
	Scan Ref[imaging.Scan] // nil with none
	// Projected shows all the CT's metal on every plane, to be clicked on.
	Projected bool
	// Pins are places that the user has pointed out, such as an electrode's ends.
	Pins []Pin
}

// Pin is a named place.
type Pin struct {
	Name     string
	Position r3.Vec
}

// ShowSlices returns the slices through the selected place.
func ShowSlices(st *review.State) Shown {
	content, shown := showBrainContent(st, st.View.Slices.Layer, true)
	if content.Implant.Get() == nil {
		return shown
	}
	if content.anatomy().MRI == nil {
		return Shown{Err: imaging.NeedMRI}
	}
	f := Slices{BrainContent: content, View: st.View.Slices}
	if f.View.Blend != casefile.OnlyT1 {
		scan := st.Scan()
		f.Scan, shown.Stale, shown.Err = RefTo(scan.Value), shown.Stale || scan.Pending, cmp.Or(scan.Err, shown.Err)
		if scan.Value != nil && !st.Content.Scan.Checked {
			shown.Err = imaging.NeedCheck
		}
	}
	shown.Figure = f
	return shown
}

func (f Slices) convention() string {
	if f.View.Radiological {
		return "Radiological: left is on the right"
	}
	return "Neurological: left is on the left"
}

// Caption implements Figure.
func (f Slices) Caption() string {
	if f.Scan.Get() != nil && f.View.Blend == casefile.Fused {
		return sentences(f.convention()+". Green tint: the post-implantation scan.", f.BrainContent.Caption())
	}
	return sentences(f.convention()+".", f.BrainContent.Caption())
}

// Draw implements Figure.
func (f Slices) Draw(_ context.Context, c paint.Canvas) error {
	l := f.Layout(c.Bounds)
	if side := l.Planes[1].Box; !c.Screen && l.Legend.Y == 0 && side.H > 1.2*side.W { // paper is not filled with black
		spare := (side.H - 1.2*side.W) / 2
		c = c.Sub(c.Bounds.Inset(0, spare, 0, spare))
		l = f.Layout(c.Bounds)
	}
	ink := f.inks()
	var wg parallel.Group
	for _, p := range l.Planes {
		wg.Go(func() {
			c.Shade(p.Box, func(v float64) func(float64) color.NRGBA {
				left, across := p.World(paint.Point{X: p.Box.X, Y: p.Box.Y + v*p.Box.H}), r3.Scale(p.Box.W/p.UnitsPerMM, p.Right)
				return func(u float64) color.NRGBA { return ink(r3.Add(left, r3.Scale(u, across))) }
			})
		})
	}
	wg.Wait()
	for _, p := range l.Planes {
		onBlack := c.Clip(p.Box)
		onBlack.Theme = paint.Dark()
		f.drawMetal(onBlack, p)
		f.drawContacts(onBlack, p)
		f.drawCrosshair(onBlack, p)
		f.drawDipoles(onBlack, nil, p.UnitsPerMM, func(point r3.Vec) (paint.Point, bool) {
			at, off := p.Project(point)
			return at, off < 2*sliceReach
		}, func(point r3.Vec) string { return f.acrossSuffix(p, point) })
		p.drawSides(onBlack, f.hemisphere())
		if !c.Screen {
			p.drawScale(onBlack)
		}
	}
	f.drawLegend(c.Sub(l.Legend))
	return nil
}

// hemisphere returns the one that the sagittal slice cuts at the crosshair. It is empty at the midline.
func (f Slices) hemisphere() anatomy.Side {
	if f.anatomy().Midplane.Near(f.Position) {
		return ""
	}
	return f.sideOf(f.Position)
}

// acrossSuffix names the side of a point that lies across the midline from a sagittal
// slice. It is otherwise empty.
func (f Slices) acrossSuffix(p Plane, point r3.Vec) string {
	if side := f.sideOf(point); p.Normal.X != 0 && side == opposite(f.hemisphere()) {
		return sideSuffix(side)
	}
	return ""
}

// projects reports whether a point is shown on a plane however far off it lies. The
// sagittal plane keeps to its own hemisphere, where the other's electrodes would
// pass for its own.
func (f Slices) projects(p Plane, point r3.Vec) bool {
	return f.Projected && (p.Normal.X == 0 || f.sideOf(point) == f.sideOf(f.Position))
}

func (f Slices) drawMetal(c paint.Canvas, p Plane) {
	if scan := f.Scan.Get(); scan != nil && f.Projected {
		side := max(1.5, p.UnitsPerMM)
		for _, point := range scan.Metal {
			if at, _ := p.Project(point); f.projects(p, point) {
				c.Fill(paint.Rect{X: at.X - side/2, Y: at.Y - side/2, W: side, H: side}, paint.Alpha(paint.RGB(0xffe14a), 0.7))
			}
		}
	}
}

// Pick returns the place for a click on a plane. On projected metal it takes that
// metal's depth, so that one click finds a contact in all three planes.
func (f Slices) Pick(p Plane, at paint.Point) r3.Vec {
	clicked := p.World(at)
	scan := f.Scan.Get()
	if scan == nil || !f.Projected {
		return clicked
	}
	picked, best := clicked, math.Inf(1)
	for _, point := range scan.Metal {
		to, off := p.Project(point)
		if gap := math.Hypot(to.X-at.X, to.Y-at.Y) / p.UnitsPerMM; gap < 1.5 && 20*gap+off < best && f.projects(p, point) {
			best, picked = 20*gap+off, r3.Add(clicked, r3.Scale(r3.Dot(r3.Sub(point, clicked), p.Normal), p.Normal))
		}
	}
	return picked
}

// cuts reports whether a contact is drawn on a plane, and where. A sagittal slice beside
// the midline leaves out the other hemisphere's.
func (f Slices) cuts(p Plane, contact r3.Vec) (paint.Point, bool) {
	at, off := p.Project(contact)
	return at, off < sliceReach && f.acrossSuffix(p, contact) == ""
}

func (f Slices) drawContacts(c paint.Canvas, p Plane) {
	black := paint.RGB(0)
	balls := f.balls(c.Theme)
	var labels []paint.Rect
	for _, e := range f.Implant.Get().Electrodes {
		ink := f.electrodeInk(c.Theme, e.Name)
		if f.coloured(balls) {
			ink = paint.RGB(0xdde2ea)
		}
		var label *paint.Point
		for _, contact := range e.Contacts {
			if at, cut := f.cuts(p, contact.Position); (cut || f.projects(p, contact.Position)) && e.Type != eeg.Scalp {
				radius := max(1.6, 0.9*p.UnitsPerMM)
				if f.Scan.Get() != nil { // hollow, so that the metal shows
					c.Ring(at, radius+1, 1, ink)
				} else {
					c.Disc(at, radius+0.8, black)
					c.Disc(at, radius, ink)
				}
				label = &at
			}
		}
		if label != nil && p.UnitsPerMM > 1.2 {
			style, y := paint.Style{Size: 10.5, Bold: true, Align: paint.Middle, Ink: ink}, label.Y-8-p.UnitsPerMM
			if box := style.Box(label.X, y, e.Name); !slices.ContainsFunc(labels, box.Overlaps) { // half a name may be another's
				labels = append(labels, box)
				c.Tag(label.X, y, e.Name, style, paint.Alpha(black, 0.6))
			}
		}
	}
	for _, b := range balls {
		if at, cut := f.cuts(p, b.position); cut && b.size > 0 {
			radius := max(2, (plainRadius+(fullRadius-plainRadius)*b.size)*p.UnitsPerMM)
			c.Disc(at, radius+0.8, black)
			c.Disc(at, radius, b.ink)
		}
	}
	for _, pin := range f.Pins {
		at, _ := p.Project(pin.Position)
		c.Ring(at, 5, 1.5, c.Warning)
		c.Tag(at.X, at.Y+14, pin.Name+f.acrossSuffix(p, pin.Position), paint.Style{Size: 10.5, Align: paint.Middle, Ink: c.Warning}, paint.Alpha(black, 0.6))
	}
}

// drawCrosshair leaves a gap, so that it does not hide what it points at.
func (f Slices) drawCrosshair(c paint.Canvas, p Plane) {
	const gap = 7
	at, _ := p.Project(f.Position)
	ink := paint.Alpha(c.Accent, 0.75)
	c.HLine(p.Box.X, at.X-gap, at.Y, 1, ink)
	c.HLine(at.X+gap, p.Box.Right(), at.Y, 1, ink)
	c.VLine(at.X, p.Box.Y, at.Y-gap, 1, ink)
	c.VLine(at.X, at.Y+gap, p.Box.Bottom(), 1, ink)
}

func (f Slices) drawLegend(c paint.Canvas) {
	l := f.legend()
	if f.Resection.Get() != nil {
		l.keys = append(l.keys, key{resectedInk(paint.Dark()), "resection"})
	}
	note := ""
	if small.Width(l.note) > c.Bounds.W-10 { // it is wrapped below, not cut short
		note, l.note = l.note, ""
	}
	l.draw(c, c.Bounds)
	width, y := c.Bounds.W-52, 28.0
	if l.title == "" {
		width, y = c.Bounds.W-10, 11
	}
	write := func(text string, style paint.Style) {
		for _, line := range style.Wrap(text, width) {
			c.Text(6, y, line, style)
			y += style.Size + 2.5
		}
	}
	lines := f.Describe(f.Position)
	// Under the title, the bare place would pass for the source's.
	if named := "Crosshair: " + lines[0]; (paint.Style{Size: 11.5}).Width(named) <= width {
		lines[0] = named
	} else {
		lines = slices.Insert(lines, 0, "Crosshair:")
	}
	for _, line := range lines {
		write(line, paint.Style{Size: 11.5})
	}
	y += 3
	write(f.convention(), muted(c, small))
	if f.anatomy().Template {
		write("Template, not the patient's", muted(c, small))
	}
	write(note, muted(c, small))
}
