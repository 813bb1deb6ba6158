package figure

import (
	"context"
	"math"

	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/viewer3d"
)

// Strip is the surface map at every latency, on one colour scale.
type Strip struct {
	Brain Brain
	// Current is the index of the cursor's latency.
	Current int
}

// ShowStrip returns the strip as the 3D brain's camera sees it.
func ShowStrip(st *review.State) Shown {
	still := *st
	still.View.HasCursor, still.View.HasPosition, still.View.Trace = false, true, ""
	stage, shown := showStage(&still, casefile.MapT, false)
	if field, ok := stage.Field.(mapField); ok {
		field.whole = true
		stage.Field = field
		shown.Figure = Strip{Brain{Stage: stage, View: st.View.Brain}, st.Latency()}
	}
	return shown
}

// Latencies returns those of the pictures, in s from the onset.
func (f Strip) Latencies() []float64 {
	return f.Brain.Field.(mapField).image.Get().Map.Inputs.Latencies
}

// Caption implements Figure.
func (f Strip) Caption() string {
	return sentences("t in the 3 s after each latency.", f.Brain.Caption())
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

// Draw implements Figure.
func (f Strip) Draw(ctx context.Context, c paint.Canvas) error {
	renderer, brain := new(viewer3d.Renderer), f.Brain
	field := brain.Field.(mapField)
	right, _, toward := brain.View.Camera.Axes()
	for k, cell := range f.Layout(c.Bounds) {
		if err := ctx.Err(); err != nil {
			return err
		}
		field.latency = k
		brain.Field = field
		brain.renderIn(c, cell.Inset(1, 12, 1, 1), renderer, viewer3d.Fine)
		c.Text(cell.Center().X, cell.Y+7, paint.Signed(number(f.Latencies()[k]))+" s", paint.Style{Size: 11, Bold: true, Align: paint.Middle})
		sides := []string{"L", ""}
		switch {
		case right.X > 0.5:
			sides[1] = "R"
		case right.X < -0.5:
			sides = []string{"R", "L"}
		case toward.X > 0:
			sides[0] = "R"
		}
		reach := min(cell.W/2-3, max(36, 0.6*cell.H)) // beside its own brain
		c.Text(cell.Center().X-reach, cell.Y+7, sides[0], muted(c, small))
		c.Text(cell.Center().X+reach, cell.Y+7, sides[1], muted(c, smallRight))
		if k == f.Current && c.Screen {
			c.Frame(cell, 1, c.Accent)
		}
	}
	l := field.legend()
	if l.title = "Propagation"; math.Abs(right.X) <= 0.5 {
		l.title += map[bool]string{false: ", from the left", true: ", from the right"}[toward.X > 0]
	}
	l.draw(c, c.Bounds)
	brain.drawTemplateNotice(c, c.Bounds.H-9)
	return nil
}
