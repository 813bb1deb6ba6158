package figure

import (
	"context"
	"image"
	"image/color"
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
	"ictus/viewer3d"
)

// Brain is the 3D brain with its electrodes and a result.
type Brain struct {
	BrainContent
	View casefile.BrainView
	// SecondImplantation is the second implantation, drawn beside the first if it has an Implant.
	SecondImplantation BrainContent
}

// ShowBrain returns the brain from the side of its finding, or as the user has turned it.
func ShowBrain(st *review.State) Shown {
	content, shown := showBrainContent(st, st.View.Brain.Layer, false)
	if content.Implant.Get() != nil {
		f := Brain{BrainContent: content, View: st.View.Brain}.facingFinding()
		if f.View.ShowSecondImplantation {
			var own Shown
			f.SecondImplantation, own = content.beside(st)
			shown.include(own)
		}
		shown.Figure = f
		if shown.Err == nil && !content.anatomy().HasCortex() {
			shown.Err = imaging.NeedCortex
		}
	}
	return shown
}

// Preview returns the electrodes alone on a glass brain, to check their places.
func Preview(implant *imaging.Implant, montaged *signals.Montaged, camera viewer3d.Camera) Brain {
	view := casefile.DefaultView().Brain
	view.ChooseCamera(camera)
	return Brain{BrainContent: BrainContent{Implant: RefTo(implant), Montaged: RefTo(montaged), Layer: casefile.Electrodes}, View: view}
}

// Draw implements Figure.
func (f Brain) Draw(_ context.Context, c paint.Canvas) error {
	f.Render(c, new(viewer3d.Renderer), viewer3d.Fine)
	return nil
}

// Caption implements Figure.
func (f Brain) Caption() string {
	if f.SecondImplantation.Implant.Get() == nil {
		return sentences(f.BrainContent.Caption(), f.farCaption())
	}
	text := "Second picture: the second implantation."
	if f.SecondImplantation.Scores != nil {
		text = "Second picture: the second implantation, with the index that it had when it was imported."
	}
	return sentences(f.BrainContent.Caption(), f.farCaption(), text)
}

var renderers = sync.Pool{New: func() any { return new(viewer3d.Renderer) }}

// Marker is a trace's ball in a picture of the brain.
type Marker struct {
	Trace string
	// Finding is set for a dipole.
	Finding  *sources.Finding
	Position r3.Vec
	At       paint.Point
	Radius   float64 // units
	depth    float64
	// standsOut is set where the result is above its threshold.
	standsOut bool
	// far is set in the far hemisphere, where a hollow mark of this ink stands for the ball.
	far bool
	ink color.NRGBA
}

// BrainPicture says what a drawn brain has where.
type BrainPicture struct {
	// Markers are those in the picture. Asking the renderer which are hidden is slow,
	// so that is left to whoever needs one.
	Markers    []Marker
	UnitsPerMM float64
	// Center is where the camera looks.
	Center paint.Point
	// FarNotice is the box that names the far side. It is empty where there is none.
	FarNotice paint.Rect
}

// MarkerAt returns the nearest marker under a point, or just beside it, that hidden
// does not rule out. A dipole is drawn over everything.
func (p BrainPicture) MarkerAt(at paint.Point, hidden func(r3.Vec) bool) (Marker, bool) {
	var best Marker
	bestGap := 5.0
	for _, m := range p.Markers {
		gap := max(0, math.Hypot(m.At.X-at.X, m.At.Y-at.Y)-m.Radius)
		if (gap < bestGap || (gap == bestGap && m.depth < best.depth)) && (m.Finding != nil || !hidden(m.Position)) {
			best, bestGap = m, gap
		}
	}
	return best, best.Trace != ""
}

// Render draws the figure with a renderer that the caller keeps between frames.
func (f Brain) Render(c paint.Canvas, renderer *viewer3d.Renderer, quality viewer3d.Quality) BrainPicture {
	if f.SecondImplantation.Implant.Get() != nil {
		half := c.Bounds.W / 2
		spare := renderers.Get().(*viewer3d.Renderer)
		Brain{BrainContent: f.SecondImplantation, View: f.View}.Render(c.Sub(c.Bounds.Inset(half, 0, 0, 0)), spare, quality)
		renderers.Put(spare)
		c = c.Sub(c.Bounds.Inset(0, 0, half, 0))
	}
	legend := f.legend()
	area := c.Bounds.Inset(14, 18, 14, 14)
	if legend.scale.Ramp != nil {
		area = area.Inset(0, 0, 34, 0)
	}
	picture, lens := f.renderIn(c, area, renderer, quality)
	if picture.UnitsPerMM == 0 {
		return picture
	}
	taken, notice := f.drawSides(c, area)
	picture.FarNotice = notice
	f.drawLabels(c, lens, &picture, taken)
	legend.draw(c, c.Bounds)
	f.drawTemplateNotice(c, c.Bounds.H-9)
	return picture
}

// renderIn draws the scene alone, in an area.
func (f Brain) renderIn(c paint.Canvas, area paint.Rect, renderer *viewer3d.Renderer, quality viewer3d.Quality) (BrainPicture, lens) {
	img := c.Image(area)
	if img.Rect.Empty() {
		return BrainPicture{}, lens{}
	}
	scene, markers := f.scene(c.Theme)
	renderer.Render(img, scene, f.View.Camera, quality)
	l := lens{c, renderer, viewer3d.NewProjection(scene.Bounds, f.View.Camera, img.Rect), img.Rect}
	picture := BrainPicture{UnitsPerMM: l.projection.PixelsPerMM() / c.Scale, Center: area.Center()}
	for _, marker := range markers {
		var framed bool
		if marker.At, marker.depth, framed = l.project(marker.Position); framed {
			marker.Radius *= picture.UnitsPerMM
			picture.Markers = append(picture.Markers, marker)
		}
	}
	f.drawFarSide(c.Clip(area), l, picture)
	return picture, l
}

// lens finds where points fell in the last frame.
type lens struct {
	canvas     paint.Canvas
	renderer   *viewer3d.Renderer
	projection viewer3d.Projection
	pixels     image.Rectangle
}

func (l lens) project(p r3.Vec) (at paint.Point, depth float64, framed bool) {
	x, y, depth := l.projection.Project(p)
	return l.canvas.Units(x, y), depth, image.Pt(int(x), int(y)).In(l.pixels)
}

func (l lens) see(p r3.Vec) (at paint.Point, seen bool) {
	at, _, framed := l.project(p)
	return at, framed && !l.renderer.Hidden(p)
}
