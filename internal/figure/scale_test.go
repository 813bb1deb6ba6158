package figure_test

import (
	"context"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/study/components"
	"ictus/internal/study/interictal"
)

// drawViews draws some views as the window would.
func drawViews(b *testing.B, s *review.Session, img *image.RGBA, views ...func(*review.State) figure.Shown) {
	b.Helper()
	for _, show := range views {
		f, err := figure.Await(s, show)
		fixture.Check(b, err)
		fixture.Check(b, f.Draw(b.Context(), paint.New(img, 1, paint.Light())))
	}
}

// BenchmarkScaleLength starts a case on 128 channels at 512 Hz, and draws its first page.
func BenchmarkScaleLength(b *testing.B) {
	img := image.NewRGBA(image.Rect(0, 0, 1000, 600))
	for _, format := range []string{"EDF", "EDF+"} {
		for _, hours := range []int{1, 24} {
			b.Run(fmt.Sprintf("%s/%dh", format, hours), func(b *testing.B) {
				path := fixture.Sparse(b, 3600*hours, format == "EDF+")
				for b.Loop() {
					s := opened(b, path)
					drawViews(b, s, img, figure.ShowTraces)
					fixture.Check(b, s.Close())
					fixture.Check(b, os.Remove(s.Path))
				}
			})
		}
	}
}

// BenchmarkScaleMarks times what is done in an hour's case with many marks, a tenth of
// them bad stretches.
func BenchmarkScaleMarks(b *testing.B) {
	img := image.NewRGBA(image.Rect(0, 0, 1000, 600))
	path := fixture.Seizures(3600, 1800).Write(b, filepath.Join(b.TempDir(), "a.edf"))
	for _, marks := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(marks), func(b *testing.B) {
			s := opened(b, path)
			c := s.State().Case
			fixture.Check(b, s.Close())
			c.Marks = nil
			for i := range marks {
				at := 3600 * float64(i) / float64(marks)
				m := casefile.Mark{ID: c.NewID(), Recording: c.Recordings[0].ID, Kind: casefile.Spike, Span: eeg.Span{From: at, To: at}, Trace: "B1-B2"}
				if i%10 == 0 {
					m.Kind, m.To = casefile.Bad, at+0.01
				}
				c.Marks = append(c.Marks, m)
			}
			fixture.Check(b, casefile.Save(s.Path, c))
			b.Run("Open", func(b *testing.B) {
				for b.Loop() {
					fixture.Check(b, opened(b, path).Close())
				}
			})
			timeUse(b, opened(b, path), img, func(s *review.Session, i int) error {
				return s.MoveMark(c.LastID, eeg.Span{From: float64(i % 3600), To: float64(i % 3600)})
			})
		})
	}
}

// BenchmarkScaleSpikes does so with a detected spike every 2 s, half of them judged, and
// a bad stretch every minute.
func BenchmarkScaleSpikes(b *testing.B) {
	img := image.NewRGBA(image.Rect(0, 0, 1000, 600))
	for _, events := range []int{1000, 10_000} {
		b.Run(fmt.Sprint(events), func(b *testing.B) {
			whole := eeg.Span{To: 2 * float64(events)}
			s := opened(b, fixture.Spiking(whole.To).Write(b, filepath.Join(b.TempDir(), "a.edf")))
			for at := 1.2; at < whole.To; at += 60 {
				fixture.Check(b, s.PlaceMark(casefile.Mark{Kind: casefile.Bad, Span: eeg.Span{From: at, To: at + 0.2}}))
			}
			b.Run("Detect", func(b *testing.B) {
				for b.Loop() {
					fixture.Check(b, s.DetectSpikes(b.Context(), s.State(), casefile.SpikeRecipe{Span: whole, Montage: eeg.Bipolar, Detector: casefile.Envelope}))
				}
			})
			found, err := s.State().Spikes()
			fixture.Check(b, err)
			fixture.Check(b, s.Judge(interictal.Accepted, found.Events[:events/2]...))
			timeUse(b, s, img, func(s *review.Session, i int) error {
				return s.Judge([]interictal.Status{interictal.Rejected, interictal.Accepted}[i%2], found.Events[0])
			})
		})
	}
}

// timeUse times a turn of the page, an edit with the page that follows it, and a save.
func timeUse(b *testing.B, s *review.Session, img *image.RGBA, edit func(s *review.Session, i int) error) {
	for _, use := range []struct {
		name string
		do   func(i int) error
	}{
		{"Page", func(i int) error { s.GoTo(float64(10 * (i % 100))); return nil }},
		{"Edit", func(i int) error { return edit(s, i) }},
		{"Save", func(i int) error { s.GoTo(float64(i % 2)); return s.Flush() }},
	} {
		b.Run(use.name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				if fixture.Check(b, use.do(i)); use.name != "Save" {
					drawViews(b, s, img, figure.ShowTraces, figure.ShowOverview)
				}
			}
		})
	}
}

// BenchmarkScalePagingDuringICA turns a page of 128 channels at 512 Hz ten times a second,
// while Infomax runs on 2 min of them. It reports the median and the longest wait.
func BenchmarkScalePagingDuringICA(b *testing.B) {
	whole, img := eeg.Span{To: 120}, image.NewRGBA(image.Rect(0, 0, 1600, 1000))
	s := opened(b, fixture.Recording{Signals: fixture.Contacts(8, 16, 512), Segments: []eeg.Span{whole}}.Write(b, filepath.Join(b.TempDir(), "a.edf")))
	ctx, cancel := context.WithCancel(b.Context())
	var work sync.WaitGroup
	defer work.Wait()
	defer cancel()
	work.Go(func() {
		for ctx.Err() == nil {
			if err := s.Decompose(ctx, s.State(), components.DefaultRecipe(whole, casefile.Depth), 0); err != nil && ctx.Err() == nil {
				b.Error(err)
				return
			}
		}
	})
	var waits []time.Duration
	for i := 0; b.Loop(); i++ {
		const pause = 100 * time.Millisecond
		due := time.Now().Add(pause) // so that a late waking counts too
		time.Sleep(pause)
		s.UpdateView(func(v *casefile.View) { v.Traces.Start, v.Traces.Rows = float64(10*(i%12)), 128 })
		drawViews(b, s, img, figure.ShowTraces)
		waits = append(waits, time.Since(due))
	}
	slices.Sort(waits)
	b.ReportMetric(waits[len(waits)/2].Seconds()*1e3, "median-ms")
	b.ReportMetric(slices.Max(waits).Seconds()*1e3, "longest-ms")
}

// opened opens a case that lasts until the benchmark ends.
func opened(b *testing.B, path string) *review.Session {
	b.Helper()
	s, err := review.Open(b.Context(), path)
	fixture.Check(b, err)
	b.Cleanup(func() { fixture.Check(b, s.Close()) })
	return s
}
