package figure

import (
	"context"

	"ictus/internal/figure/paint"
	"ictus/internal/review"
)

// mainViews sets the window's main views on one sheet. All but Traces may be nil.
type mainViews struct {
	Traces, TimeFreq, Brain, Ranking Figure
}

// ShowReview returns the views that have something to show.
func ShowReview(st *review.State) Shown {
	single := *st
	single.View.Brain.ShowSecondImplantation = false // there is no room for two brains
	traces, tf, brain, ranking := ShowTraces(st), ShowTimeFreq(st), ShowBrain(&single), ShowRanking(st)
	if traces.Figure == nil {
		return traces
	}
	f := mainViews{Traces: traces.Figure, TimeFreq: tf.Figure, Ranking: ranking.Figure}
	if b, ok := brain.Figure.(Brain); ok && len(b.Implant.Get().Electrodes) > 0 {
		f.Brain = b
	}
	return Shown{Figure: f, Stale: traces.Stale || tf.Stale || brain.Stale || ranking.Stale}
}

// Caption implements Figure.
func (f mainViews) Caption() string {
	parts := []string{f.Traces.Caption()}
	for _, part := range []Figure{f.TimeFreq, f.Ranking} {
		if part != nil {
			parts = append(parts, part.Caption())
		}
	}
	if brain, ok := f.Brain.(Brain); ok {
		parts = append(parts, brain.layerCaption(), brain.farCaption(), brain.anatomyCaption())
	}
	return sentences(parts...)
}

// Draw implements Figure.
func (f mainViews) Draw(ctx context.Context, c paint.Canvas) error {
	left := c.Bounds
	if f.Brain != nil || f.Ranking != nil {
		left.W = 0.64 * c.Bounds.W
	}
	if err := drawStack(ctx, c.Sub(left), 0.74, f.Traces, f.TimeFreq); err != nil {
		return err
	}
	return drawStack(ctx, c.Sub(c.Bounds.Inset(left.W+10, 0, 0, 0)), 0.6, f.Brain, f.Ranking)
}

// drawStack gives the upper figure a share of the height, or all of it to the
// only one that is not nil.
func drawStack(ctx context.Context, c paint.Canvas, share float64, upper, lower Figure) error {
	switch {
	case upper == nil && lower == nil:
		return nil
	case upper == nil:
		return lower.Draw(ctx, c)
	case lower == nil:
		return upper.Draw(ctx, c)
	}
	split := share * c.Bounds.H
	if err := upper.Draw(ctx, c.Sub(paint.Rect{W: c.Bounds.W, H: split})); err != nil {
		return err
	}
	return lower.Draw(ctx, c.Sub(c.Bounds.Inset(0, split+6, 0, 0)))
}
