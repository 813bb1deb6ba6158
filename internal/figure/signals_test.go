package figure_test

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/signals"
)

var page = paint.Rect{W: 900, H: 300}

// single opens one unfiltered channel at 100 µV/cm, all on one page.
func single(t *testing.T, seconds float64, at func(t float64) float64) *review.Session {
	t.Helper()
	s := record(t, fixture.Recording{Signals: []fixture.Signal{{Label: "A1", Rate: 512, At: at}}, Segments: []eeg.Span{{To: seconds}}})
	fixture.Check(t, s.SetMontage(eeg.Recorded))
	s.UpdateView(func(v *casefile.View) {
		v.Traces = casefile.TraceView{Seconds: seconds, TraceGains: map[string]float64{"A1": 100}}
	})
	return s
}

func traceInk(f figure.Traces) func(color.RGBA) bool {
	d := f.Traces[0]
	return like(figure.GroupColor(paint.Light(), f.Montaged.Get(), signals.GroupOf(d.Type, d.Electrode)), 120)
}

func TestAStepIsACentimetreTall(t *testing.T) {
	s := single(t, 10, func(t float64) float64 {
		if t >= 6.3 {
			return 100
		}
		return 0
	})
	for _, scale := range []float64{1, 2} {
		for positiveUp, down := range map[bool]float64{false: 96 / 2.54, true: -96 / 2.54} {
			t.Run(fmt.Sprint("scale ", scale, " positive up ", positiveUp), func(t *testing.T) {
				s.UpdateView(func(v *casefile.View) { v.Traces.PositiveUp = positiveUp })
				f := await[figure.Traces](t, s, figure.ShowTraces)
				l, p, ink := f.Layout(page), draw(t, f, page, scale), traceInk(f)
				before, after := p.extent(between(l.Axis, 1, 6), ink).Center(), p.extent(between(l.Axis, 6.6, 9), ink).Center()
				near(t, "the step downwards", after.Y-before.Y, down, 1/scale)
				halfway := paint.Rect{X: l.Plot.X, Y: (before.Y+after.Y)/2 - 3, W: l.Plot.W, H: 6}
				near(t, "the step's x", p.extent(halfway, ink).Center().X, l.Plot.X+0.63*l.Plot.W, 1)
			})
		}
	}
}

func TestOneSampleShowsOnTenMinutes(t *testing.T) {
	spikes := map[float64]float64{123 + 77.0/512: 200, 431 + 300.0/512: -150}
	s := single(t, 600, func(t float64) float64 { return spikes[t] })
	f := await[figure.Traces](t, s, figure.ShowTraces)
	l, p, ink := f.Layout(page), draw(t, f, page, 1), traceInk(f)
	level := p.extent(between(l.Axis, 200, 400), ink).Center().Y
	for at, microvolts := range spikes {
		area := between(l.Axis, at-50, at+50)
		near(t, "the spike's height", p.extent(area, ink).H, math.Abs(microvolts)/100*paint.CM, 1.5)
		area.Y, area.H = level+math.Copysign(30, microvolts), 4
		near(t, "the spike's x", p.extent(area, ink).Center().X, l.Plot.X+at/600*l.Plot.W, 1)
	}
}

func TestMarksAreDrawnAtTheirTime(t *testing.T) {
	s := single(t, 10, fixture.Sine(1, 10))
	fixture.Check(t, s.PlaceMark(casefile.Mark{Kind: casefile.Onset, Span: eeg.Span{From: 7.25, To: 7.25}}))
	s.UpdateView(func(v *casefile.View) { v.Traces.Start, v.Traces.Seconds = 5, 5 })
	f := await[figure.Traces](t, s, figure.ShowTraces)
	l := f.Layout(page)
	line := draw(t, f, page, 2).extent(l.Plot, like(figure.MarkColor(paint.Light(), f.Events[0]), 10))
	near(t, "the onset's x", line.Center().X, l.Plot.X+0.45*l.Plot.W, 0.5)
	if got := f.Clock(8.5, 3) + " " + f.Relative(8.5); got != "10:00:08.500 +1.250 s from onset" {
		t.Errorf("8.5 s is written %q", got)
	}
}

func TestABurstLandsAtItsTimeAndFrequency(t *testing.T) {
	for _, burst := range []struct{ at, hz float64 }{{3.4, 20}, {7.1, 90}} {
		noise, wave := fixture.Background(1), fixture.Sine(burst.hz, 400)
		s := single(t, 10, func(t float64) float64 { return noise(t) + wave(t)*math.Exp(-(t-burst.at)*(t-burst.at)/0.09) })
		s.SelectTrace("A1")
		f := await[figure.TimeFreq](t, s, figure.ShowTimeFreq)
		f.Top = f.Value(0, burst.at, burst.hz) + 3
		l := f.Layout(page)
		hottest := paint.Power[int(255*f.Scale().Fraction(f.Top-6)):]
		blob := draw(t, f, page, 1).extent(l.Plot, func(c color.RGBA) bool { return slices.Contains(hottest, color.NRGBA(c)) })
		near(t, "the burst's time", 10*(blob.Center().X-l.Plot.X)/l.Plot.W, burst.at, 0.05)
		hz := l.Low * math.Pow(l.High/l.Low, (l.Plot.Bottom()-blob.Center().Y)/l.Plot.H)
		near(t, "the burst's frequency", hz, burst.hz, 0.08*burst.hz)
		near(t, "the frequency under the pointer", l.Frequency(0, blob.Center().Y), hz, 1e-6)
	}
}
