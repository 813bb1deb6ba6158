package signals_test

import (
	"math"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
	"ictus/internal/signals"
)

func bell(x float64) float64 { return math.Exp(-x * x) }

func TestPowerOfASinusoid(t *testing.T) {
	const hz, amplitude, cycles = 40, 100, 7
	wave := func(at float64) float64 { return 2000 + fixture.Sine(hz, amplitude)(at) }
	// The second segment is long enough to be read in parts.
	segments := []eeg.Span{{To: 10}, {From: 15, To: 300}}
	r := open(t, segments, signal("A1", 1024, wave), signal("A2", 250, wave))
	g := signals.Grid{Frequencies: []float64{34, 40, 45}, Cycles: cycles, Start: 0.013, Step: 0.03, Count: 10100}
	power, err := r.Power(t.Context(), g)
	fixture.Check(t, err)
	for trace, d := range r.Traces {
		for row, f := range g.Frequencies {
			sigma := cycles / (2 * math.Pi * f)
			want := amplitude * amplitude * math.Sqrt(math.Pi) * sigma * d.Rate * bell(cycles*(hz-f)/f)
			for k, got := range power[trace][row*g.Count:][:g.Count] {
				at, recorded, inner := g.Start+float64(k)*g.Step, false, false
				for _, s := range segments {
					recorded, inner = recorded || s.Contains(at), inner || (at > s.From+0.2 && at < s.To-0.2)
				}
				// At an end the offset must not show as a burst.
				if ratio := float64(got) / want; math.IsNaN(ratio) == recorded || ratio > 1.5 || (inner && math.Abs(ratio-1) > 1e-3) {
					t.Fatalf("%s at %g Hz and %g s has the power %g, want %g", d.Name, f, at, got, want)
				}
			}
		}
	}
}

func TestPowerPeaksAtTheBurstsTime(t *testing.T) {
	const at = 18.37
	r := open(t, gapped, signal("A1", 512, func(t float64) float64 {
		return fixture.Sine(80, 100)(t) * bell((t-at)/0.1)
	}))
	g := signals.Grid{Frequencies: []float64{80}, Cycles: 7, Start: 5, Step: 0.01, Count: 1500}
	power, err := r.Power(t.Context(), g)
	fixture.Check(t, err)
	const peak = (at - 5) * 100
	if before, after := power[0][peak-5], power[0][peak+5]; math.Abs(float64(before/after)-1) > 1e-3 || !(power[0][peak] > before) {
		t.Errorf("the power about the burst is %g, %g, %g", before, power[0][peak], after)
	}
}
