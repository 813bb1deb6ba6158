package figure_test

import (
	"image"
	"os"
	"testing"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
)

// BenchmarkHour draws filtered pages of all the channels of an hour of 256 at
// 1024 Hz, at 1600 x 1000.
func BenchmarkHour(b *testing.B) {
	b.Setenv("XDG_DATA_HOME", b.TempDir())
	path := fixture.Hour(b)
	img := image.NewRGBA(image.Rect(0, 0, 1600, 1000))
	open := func(b *testing.B) *review.Session {
		s, err := review.Open(b.Context(), path)
		fixture.Check(b, err)
		return s
	}
	draw := func(b *testing.B, s *review.Session, start, seconds float64) {
		s.Look(func(v *casefile.View) { v.Traces.Start, v.Traces.Seconds, v.Traces.Rows = start, seconds, 1024 })
		f, err := figure.ShowTraces(s.State()).Ready()
		fixture.Check(b, err)
		fixture.Check(b, f.Draw(b.Context(), paint.New(img, 1, paint.Light())))
	}
	b.Run("FirstPage", func(b *testing.B) {
		for b.Loop() {
			s := open(b)
			draw(b, s, 0, 10)
			b.StopTimer()
			fixture.Check(b, s.Close())
			fixture.Check(b, os.Remove(s.Path)) // so that each opening starts a case
			b.StartTimer()
		}
		fixture.ReportPeakMemory(b)
	})
	pages := func(seconds int) func(*testing.B) {
		return func(b *testing.B) {
			s := open(b)
			defer s.Close()
			fixture.Check(b, s.SetMains(50)) // so that the notch is at work
			for start := 0; b.Loop(); start += seconds {
				draw(b, s, float64(start%3600), float64(seconds))
			}
			fixture.ReportPeakMemory(b)
		}
	}
	b.Run("Page10s", pages(10))
	b.Run("Page10min", pages(600))
}
