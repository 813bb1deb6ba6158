package figure_test

import (
	"fmt"
	"image"
	"math"
	"path/filepath"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/review"
)

// BenchmarkPageWithSpikes turns pages of 10 s at 1600 x 1000, in a case with no
// detection and in one with 50,000 events, two a second.
func BenchmarkPageWithSpikes(b *testing.B) {
	const events, seconds = 50_000, 25_001
	b.Setenv("XDG_DATA_HOME", b.TempDir())
	r := fixture.Recording{Signals: fixture.Contacts(1, 4, 128), Segments: []eeg.Span{{To: seconds}}}
	background := r.Signals[1].At
	r.Signals[1].At = func(t float64) float64 {
		return background(t)/4 - 2500*math.Exp(-math.Pow(math.Remainder(t-0.25, 0.5)/0.01, 2))
	}
	s, err := review.Open(b.Context(), r.Write(b, filepath.Join(b.TempDir(), "a.edf")))
	fixture.Check(b, err)
	defer s.Close()
	img := image.NewRGBA(image.Rect(0, 0, 1600, 1000))
	pages := func(b *testing.B) {
		for start := 0; b.Loop(); start += 10 {
			s.UpdateView(func(v *casefile.View) { v.Traces.Start, v.Traces.Seconds = float64(start%(seconds-1)), 10 })
			f, err := figure.ShowTraces(s.State()).Ready()
			fixture.Check(b, err)
			fixture.Check(b, f.Draw(b.Context(), paint.New(img, 1, paint.Light())))
		}
	}
	b.Run("None", pages)
	fixture.Check(b, s.DetectSpikes(b.Context(), s.State(), casefile.SpikeRecipe{Span: r.Segments[0], Montage: eeg.Bipolar, Detector: casefile.Envelope}))
	found, err := s.State().Spikes()
	if fixture.Check(b, err); len(found.Events) < events {
		b.Fatalf("only %d events were detected", len(found.Events))
	}
	b.Run(fmt.Sprint(events), pages)
}
