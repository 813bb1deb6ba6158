package signals_test

import (
	"math"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
)

func TestSpikeSurvivesEveryPageLength(t *testing.T) {
	const rate, at, height = 1024, 300 + 77.0/1024, 1000
	spike := func(sign float64) func(float64) float64 {
		return func(t float64) float64 {
			if t == at {
				return sign * height
			}
			return 0
		}
	}
	r := open(t, []eeg.Span{{To: 620}}, signal("A1", rate, spike(1)), signal("A2", rate, spike(-1)))
	for _, seconds := range []float64{0.5, 1, 1.5, 2, 5, 10, 15, 30, 60, 127, 300, 600} {
		for _, columns := range []int{333, 1600} {
			start := at - 0.4821*seconds
			page, err := r.Page(t.Context(), eeg.Span{From: start, To: start + seconds}, columns)
			fixture.Check(t, err)
			width := seconds / float64(columns)
			for trace, want := range []float64{height, -height} {
				for c := range columns {
					got, ok := page[trace].Peak(c)
					from := start + float64(c)*width
					switch holds, near := from <= at && at < from+width, from-1.0/rate < at && at < from+width+1.0/rate; {
					case !ok, holds && math.Abs(float64(got)-want) > 0.1, !near && math.Abs(float64(got)) > 0.1:
						t.Fatalf("%g s in %d columns: column %d shows %g, %v", seconds, columns, c, got, ok)
					}
				}
			}
		}
	}
}

func TestColumnsBoundTheLineAndGapsAreBlank(t *testing.T) {
	r := open(t, gapped, signal("A1", 256, func(at float64) float64 { return 1000 + 10*at }))
	for _, span := range []eeg.Span{{To: 30}, {From: 9.7, To: 10.2}, {From: 14.8, To: 15.3}, {From: 8, To: 12}} {
		const columns = 600
		page, err := r.Page(t.Context(), span, columns)
		fixture.Check(t, err)
		e, width := page[0], span.Duration()/columns
		for c := range columns {
			column := eeg.Span{From: span.From + float64(c)*width, To: span.From + float64(c+1)*width}
			blank := true
			for _, s := range gapped {
				blank = blank && !s.Overlaps(eeg.Span{From: column.From - 1e-9, To: column.To + 1e-9})
				inside := column.From >= s.From && column.To < s.To-1.0/256
				if inside && math.Hypot(float64(e.Low[c])-1000-10*column.From, float64(e.High[c])-1000-10*column.To) > 0.01 {
					t.Fatalf("%v spans %g to %g", column, e.Low[c], e.High[c])
				}
			}
			if _, drawn := e.Peak(c); drawn && blank {
				t.Fatalf("%v is drawn in a gap", column)
			}
		}
		if e.Center < 1000 || e.Center > 1250 {
			t.Errorf("an offset trace is centred on %g", e.Center)
		}
	}
}
