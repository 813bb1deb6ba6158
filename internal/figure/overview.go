package figure

import (
	"context"
	"math"

	"ictus/analysis/eeg"
	"ictus/internal/figure/paint"
	"ictus/internal/measure"
	"ictus/internal/phrase"
	"ictus/internal/review"
)

// Overview is the whole recording in a strip, with its marks and the page.
type Overview struct {
	Timeline
	Whole    eeg.Span
	Gaps     []eeg.Span
	Events   []review.Event
	Activity Ref[[]float64]
}

// ShowOverview returns the strip of the recording on screen.
func ShowOverview(st *review.State) Shown {
	montaged, err := st.Montaged()
	if err != nil {
		return Shown{Err: err}
	}
	f := Overview{Timeline: NewTimeline(st, montaged), Whole: eeg.Span{To: montaged.Header().Duration()}, Gaps: montaged.Header().Gaps(), Events: st.Events()}
	activity := st.Activity()
	if activity.Ready() {
		f.Activity = RefTo(activity.Value)
	}
	return Shown{Figure: f, Stale: activity.Pending}
}

// Caption implements Figure.
func (Overview) Caption() string {
	return "The whole recording with its marks. The curve is the line length of samples of up to 32 channels."
}

// Layout lays the strip out in the bounds.
func (f Overview) Layout(bounds paint.Rect) Axis {
	return Axis{f.Whole, f.Axis(bounds, 3, 17).Plot}
}

// Draw implements Figure.
func (f Overview) Draw(_ context.Context, c paint.Canvas) error {
	a := f.Layout(c.Bounds)
	c.Fill(a.Plot, c.Panel)
	if activity := f.Activity.Get(); activity != nil {
		top, width := measure.Highest(*activity), a.Plot.W/float64(len(*activity))
		outline := []paint.Point{{X: a.Plot.Right(), Y: a.Plot.Bottom()}, {X: a.Plot.X, Y: a.Plot.Bottom()}}
		for i, value := range *activity {
			if math.IsNaN(value) {
				value = 0
			}
			outline = append(outline, paint.Point{X: a.Plot.X + (float64(i)+0.5)*width, Y: a.Plot.Bottom() - (a.Plot.H-2)*value/top})
		}
		c.Polygon(outline, paint.Alpha(c.Muted, 0.5))
	}
	drawGaps(c, a, f.Gaps)
	drawStretches(c, a, f.Events)
	drawEdges(c, a, f.Events, 0)
	page := a.Over(f.Page)
	if page.W < 4 {
		page.X, page.W = page.Center().X-2, 4
	}
	c.Fill(page, paint.Alpha(c.Accent, 0.14))
	c.Frame(page, 1.5, c.Accent)
	c.Text(6, a.Plot.Y+7, "Whole recording", small)
	c.Text(6, a.Plot.Y+20, phrase.Duration(f.Whole.To), muted(c, small))
	f.drawClock(c, a)
	return nil
}
