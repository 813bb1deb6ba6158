package figure

import (
	"context"
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/viewer3d"
)

// Brain is the 3D brain with its electrodes, coloured by a result.
type Brain struct {
	Anatomy Same[review.Anatomy]
	Implant Same[review.Implant] // nil with no contacts
	Source  Same[review.Source]
	Results Results
	View    casefile.BrainView
	// Selected names the selected trace.
	Selected string
}

// ShowBrain returns the brain as the camera sees it.
func ShowBrain(st *review.State) Shown {
	source, err := st.Source()
	if err != nil {
		return Shown{Err: err}
	}
	brain := st.Anatomy()
	if !brain.Ready() {
		return Shown{Stale: brain.Pending, Err: brain.Err}
	}
	implant, err := st.Implant()
	f := Brain{Anatomy: same(brain.Value), Implant: same(implant), Source: same(source), View: st.View.Brain, Selected: st.View.Trace}
	if err != nil {
		return Shown{Figure: f, Err: err}
	}
	ranking, _ := st.Ranking() // electrodes are shown without it
	f.Results = results(ranking)
	return Shown{Figure: f, Stale: ranking.Stale}
}

func (f Brain) measure() measure { return measureOf(f.Results.Ranking(), f.View.Measure) }

func (f Brain) anatomyCaption() string {
	if a := f.Anatomy.Get(); !a.Template {
		return "Brain: the patient's own."
	}
	return "Brain: " + f.Anatomy.Get().Name + ", not the patient's own anatomy."
}

// Caption implements Figure.
func (f Brain) Caption() string {
	if m := f.measure(); m.known {
		return sentences(m.title+".", rankingCaption(f.Results.Ranking()), f.anatomyCaption())
	}
	return f.anatomyCaption()
}

// Draw implements Figure.
func (f Brain) Draw(_ context.Context, c paint.Canvas) error {
	f.Render(c, new(viewer3d.Renderer), viewer3d.Fine)
	return nil
}

// Marker is a trace's ball in a picture of the brain.
type Marker struct {
	Trace    string
	Position r3.Vec
	At       paint.Point
	Radius   float64 // units
	depth    float64
}

// BrainPicture says what a drawn brain has where.
type BrainPicture struct {
	// Markers are those that can be seen.
	Markers    []Marker
	UnitsPerMM float64
	// Center is where the camera looks.
	Center paint.Point
}

// MarkerAt returns the nearest marker under a point, or just beside it.
func (p BrainPicture) MarkerAt(at paint.Point) (Marker, bool) {
	var best Marker
	bestGap := 5.0
	for _, m := range p.Markers {
		gap := max(0, math.Hypot(m.At.X-at.X, m.At.Y-at.Y)-m.Radius)
		if gap < bestGap || (gap == bestGap && m.depth < best.depth) {
			best, bestGap = m, gap
		}
	}
	return best, best.Trace != ""
}

// Render draws the figure with a renderer that the caller keeps between frames.
func (f Brain) Render(c paint.Canvas, renderer *viewer3d.Renderer, quality viewer3d.Quality) BrainPicture {
	m := f.measure()
	scene, markers := f.scene(c.Theme, m)
	area := c.Bounds.Inset(14, 18, 14, 12)
	if m.known {
		area = area.Inset(0, 0, 34, 0)
	}
	img := c.Image(area)
	if img.Rect.Empty() {
		return BrainPicture{}
	}
	renderer.Render(img, scene, f.View.Camera, quality)
	lens := lens{c, renderer, viewer3d.NewProjection(scene.Bounds, f.View.Camera, img.Rect), img.Rect}
	picture := BrainPicture{UnitsPerMM: lens.projection.PixelsPerMM() / c.Scale, Center: area.Center()}
	for _, marker := range markers {
		var seen bool
		if marker.At, marker.depth, seen = lens.see(marker.Position); seen {
			marker.Radius *= picture.UnitsPerMM
			picture.Markers = append(picture.Markers, marker)
		}
	}
	f.drawLabels(c, lens, picture, m)
	drawSides(c, area, f.View.Camera)
	f.drawLegend(c, m)
	return picture
}

// lens finds where points fell in the last frame.
type lens struct {
	canvas     paint.Canvas
	renderer   *viewer3d.Renderer
	projection viewer3d.Projection
	pixels     image.Rectangle
}

func (l lens) see(p r3.Vec) (at paint.Point, depth float64, seen bool) {
	x, y, depth := l.projection.Project(p)
	return l.canvas.Units(x, y), depth, image.Pt(int(x), int(y)).In(l.pixels) && !l.renderer.Hidden(p)
}
