package figure

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/spikes"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/interictal"
)

func scalpOf(a interictal.AveragedType) error {
	if a.Scalp == nil {
		return cmp.Or(a.ScalpErr, error(interictal.NeedScalp))
	}
	return nil
}

func amplitudeScale(s *spikes.Scalp) paint.Scale {
	top := max(slices.Max(s.Amplitudes), -slices.Min(s.Amplitudes), 0.1)
	step := paint.Step(top) / 10
	top = math.Ceil(top/step) * step
	return paint.Scale{Ramp: paint.Weights, Low: -top, High: top, Unit: "µV"}
}

// scalpAverage shows a type's average on the scalp, with its tests and the verdict.
type scalpAverage struct{ Typed }

// ShowScalp returns the scalp correlate of the selected type.
func ShowScalp(st *review.State) Shown {
	return showTyped(st, func(t Typed) (Figure, error) {
		if err := scalpOf(t.Featured()); err != nil {
			return nil, err
		}
		return scalpAverage{t}, nil
	})
}

func scalpCaption(a interictal.AveragedType) string {
	return fmt.Sprintf("Scalp EEG averaged on %d spikes of %s (%d epochs over 150 µV left out), average reference, 1.5–30 Hz.", a.Scalp.Used, a.Title(), a.Scalp.Rejected)
}

// Caption implements Figure.
func (f scalpAverage) Caption() string {
	return sentences(scalpCaption(f.Featured()), "Electrodes that pass Walsh's test at 5 % are coloured, and marked + or − on the head. "+
		"The bar under the curves shows where the topography is consistent (false discovery rate 5 %).", f.Spikes.Get().Caption())
}

// Draw implements Figure.
func (f scalpAverage) Draw(_ context.Context, c paint.Canvas) error {
	a := f.Featured()
	s, scale := a.Scalp, amplitudeScale(a.Scalp)
	title := paint.Style{Bold: true, Ink: typeInk(c.Theme, a.ID)}
	verdict := map[spikes.Verdict]string{spikes.Neither: "not seen, even after averaging"}[s.Verdict]
	c.Text(6, 10, title.Fit(a.Title()+" on the scalp: "+cmp.Or(verdict, string(s.Verdict)), c.Bounds.W-12), title)
	text := fmt.Sprintf("SNR at %s: %s dB single, %s dB over %d spikes; p %s", a.ScalpNames[s.Best], phrase.Fixed(s.SNRBefore, 1), phrase.Fixed(s.SNRAfter, 1), s.Used, phrase.PText(s.P))
	c.Text(6, 24, small.Fit(text, c.Bounds.W-12), small)

	area := c.Bounds.Inset(6, 34, 4, 2)
	side := min(area.H-26, 0.4*area.W)
	w := wave{box: area.Inset(0, 0, side+24, 26), reach: spikes.EpochSeconds, rate: float64(len(s.Power)-1) / (2 * spikes.EpochSeconds)}
	w.fit(scale.High, 0.45*w.box.H, f.PositiveUp)
	var quiet, signed []paint.Trace
	for i, row := range s.Average {
		if s.Signs[i] == 0 {
			quiet = append(quiet, w.line(c, row, w.box.Center().Y, 0.7, c.Pick(0xb4bac4, 0x5a6270)))
		} else {
			signed = append(signed, w.line(c, row, w.box.Center().Y, 1.1, scale.Color(0.9*scale.High*float64(s.Signs[i]))))
		}
	}
	w.draw(c, append(quiet, signed...))
	bar := paint.Rect{X: w.box.X, Y: w.box.Bottom() + 16, W: w.box.W, H: 8}
	c.Fill(bar, c.Panel)
	for i, consistent := range s.Consistent {
		if consistent {
			c.Fill(paint.Rect{X: w.x(float64(i)/w.rate - spikes.EpochSeconds), Y: bar.Y, W: w.box.W / float64(len(s.Power)), H: bar.H}, c.Accent)
		}
	}
	if style := muted(c, paint.Style{Size: 9.5}); slices.Contains(s.Consistent, true) {
		c.Text(bar.Right()+3, bar.Center().Y, "consistent", style)
	} else {
		c.Text(bar.X+3, bar.Center().Y, style.Fit("Never significantly consistent", bar.W-4), style)
	}

	head := paint.Rect{X: area.Right() - side - 20, Y: area.Y, W: side + 20, H: side}
	weights := make([]float64, len(s.Amplitudes))
	for i, microvolts := range s.Amplitudes {
		weights[i] = microvolts / scale.High
	}
	for i, at := range drawHead(c, head, a.ScalpNames, weights, false) {
		if s.Signs[i] != 0 {
			c.Text(at.X, at.Y, map[int]string{-1: "−", 1: "+"}[s.Signs[i]], paint.Style{Size: max(11, side/14), Bold: true, Align: paint.Middle, Ink: inkOn(scale.Color(s.Amplitudes[i]))})
		}
	}
	c.FlatBar(paint.Rect{X: head.Center().X - 10, Y: head.Bottom() + 5, W: 36, H: 6}, scale)
	return nil
}
