package figure

import (
	"context"
	"fmt"
	"math"

	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/viewer3d"
)

// Strip is the surface map at every latency, on one colour scale.
type Strip struct {
	Brain Brain
	// Current is the index of the latency that is shown.
	Current int
}

// ShowStrip returns the strip from the side of the onset, or as the user has turned the brain.
func ShowStrip(st *review.State) Shown {
	still := *st
	still.View.Playing, still.View.HasPosition, still.View.Trace, still.View.Results.Latency = false, true, "", 0
	content, shown := showBrainContent(&still, casefile.MapT, false)
	if field, ok := content.Field.(mapField); ok {
		field.whole = true
		content.Field, content.Pointed = field, false
		shown.Figure = Strip{Brain{BrainContent: content, View: st.View.Brain}.facingFinding(), st.Latency()}
	}
	return shown
}

// Latencies returns those of the pictures, in s from the onset.
func (f Strip) Latencies() []float64 {
	return f.Brain.Field.(mapField).image.Get().Map.Inputs.Latencies
}

// Caption implements Figure.
func (f Strip) Caption() string {
	return sentences(windowCaption(f.Brain.Field.(mapField).image.Get().Map)+".", f.Brain.BrainContent.Caption(), f.farCaption())
}

// farCaption explains the count under a picture.
func (f Strip) farCaption() string {
	side := f.Brain.unseenSide()
	if side == "" {
		return ""
	}
	return "The " + string(side) + " side is out of sight: where it has significant channels, they are counted under the picture."
}

// Layout returns each latency's cell, in the grid that makes the brains largest.
func (f Strip) Layout(bounds paint.Rect) []paint.Rect {
	area, n := bounds.Inset(4, 22, 44, 30), len(f.Latencies())
	var cell paint.Rect
	columns, best := 1, 0.0
	for across := 1; across <= n; across++ {
		w, h := area.W/float64(across), area.H/math.Ceil(float64(n)/float64(across))
		if size := min(w/1.25, h-12); size > best || across == 1 {
			columns, best, cell = across, size, paint.Rect{W: w, H: min(h, w+12)}
		}
	}
	cells := make([]paint.Rect, n)
	top := area.Y + (area.H-cell.H*math.Ceil(float64(n)/float64(columns)))/2
	for i := range cells {
		cells[i] = paint.Rect{X: area.X + float64(i%columns)*cell.W, Y: top + float64(i/columns)*cell.H, W: cell.W, H: cell.H}
	}
	return cells
}

// foot is the room under each brain, which is larger where any of them has a count there.
func (f Strip) foot() float64 {
	brain, field := f.Brain, f.Brain.Field.(mapField)
	for k := range f.Latencies() {
		field.latency = k
		brain.Field = field
		if len(brain.findingsOn(brain.unseenSide())) > 0 {
			return 15
		}
	}
	return 1
}

// Draw implements Figure.
func (f Strip) Draw(ctx context.Context, c paint.Canvas) error {
	renderer, brain := new(viewer3d.Renderer), f.Brain
	field, foot := brain.Field.(mapField), f.foot()
	for k, cell := range f.Layout(c.Bounds) {
		if err := ctx.Err(); err != nil {
			return err
		}
		field.latency = k
		brain.Field = field
		brain.renderIn(c, cell.Inset(1, 12, 1, foot), renderer, viewer3d.Fine)
		c.Text(cell.Center().X, cell.Y+7, phrase.Signed(phrase.Plain(f.Latencies()[k]))+" s", paint.Style{Size: 11, Bold: true, Align: paint.Middle})
		brain.drawCellSides(c, cell)
		if k == f.Current && c.Screen {
			c.Frame(cell, 1, c.Accent)
		}
	}
	l := field.legend()
	l.title = "Propagation"
	if brain.sideways() {
		_, from := brain.pointOfView()
		l.title += ", " + from
	}
	l.draw(c, c.Bounds)
	brain.drawTemplateNotice(c, c.Bounds.H-9)
	return nil
}

// drawCellSides labels left and right in one cell, and counts the significant channels
// that its picture cannot show.
func (f Brain) drawCellSides(c paint.Canvas, cell paint.Rect) {
	reach := min(cell.W/2-3, max(36, 0.6*cell.H)) // beside its own brain
	left, right := cell.Center().X-reach, cell.Center().X+reach
	style := paint.Style{Size: 10.5, Bold: true}
	letters := func(first, second string, x, y float64) {
		c.Text(left, cell.Y+7, first, style)
		c.Text(x, y, second, style)
	}
	switch across, up, _ := f.View.Camera.Axes(); {
	case f.sideways():
		seen, _ := f.pointOfView()
		c.Text(left, cell.Y+7, sideLetter(seen), style)
	case math.Abs(across.X) >= math.Abs(up.X) && across.X > 0:
		letters("L", "R", right-8, cell.Y+7)
	case math.Abs(across.X) >= math.Abs(up.X):
		letters("R", "L", right-8, cell.Y+7)
	case up.X > 0:
		letters("R", "L", left, cell.Bottom()-7)
	default:
		letters("L", "R", left, cell.Bottom()-7)
	}
	side := f.unseenSide()
	if n := len(f.findingsOn(side)); n > 0 {
		style.Align, style.Ink = paint.Right, c.Warning
		// The side's name does not come first, where it would pass for the picture's title.
		text := fmt.Sprintf("Not shown: %d on the %s", n, side)
		if style.Width(text) > right-left {
			text = fmt.Sprintf("+%d %s", n, side)
		}
		c.Tag(right, cell.Bottom()-8, text, style, paint.Alpha(c.Background, 0.8))
	}
}
