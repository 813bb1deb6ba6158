package figure_test

import (
	"image"
	"os"
	"path/filepath"
	"testing"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/formats/contacts"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
	"ictus/viewer3d"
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
		s.UpdateView(func(v *casefile.View) { v.Traces.Start, v.Traces.Seconds, v.Traces.Rows = start, seconds, 1024 })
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

// mappedCortex opens a real cortex of 445,000 triangles and its 394 contacts, and
// shows the map of a discharge that spreads along the grid.
func mappedCortex(b *testing.B) *review.Session {
	b.Helper()
	b.Setenv("XDG_DATA_HOME", b.TempDir())
	dir := fixture.Shared(b, "ecog-anatomy")
	table, err := contacts.Read(filepath.Join(dir, "contacts.tsv"))
	fixture.Check(b, err)
	r := fixture.Recording{Segments: []eeg.Span{{To: 50}}}
	for i, c := range table.Contacts {
		background, discharge := fixture.Background(uint64(i)), fixture.Sine(70+float64(i%20), 60)
		r.Signals = append(r.Signals, fixture.Signal{Label: c.Name, Rate: 256, At: func(t float64) float64 {
			if t < 25+float64(i)/10 {
				return background(t)
			}
			return background(t) + discharge(t)
		}})
	}
	s, err := review.Open(b.Context(), r.Write(b, filepath.Join(b.TempDir(), "a.edf")))
	fixture.Check(b, err)
	b.Cleanup(func() { fixture.Check(b, s.Close()) })
	a, err := s.SetAnatomy(b.Context(), dir)
	fixture.Check(b, err)
	saved := casefile.NewImplantation("", anatomy.SurfaceRAS, table.Contacts)
	montaged, err := s.State().Montaged()
	fixture.Check(b, err)
	implant, err := imaging.NewImplant(a, montaged, saved)
	fixture.Check(b, err)
	fixture.Check(b, s.SetContacts(saved, implant.CheckChannels(montaged)))
	fixture.Check(b, s.PlaceMark(casefile.Mark{Kind: casefile.Onset, Span: eeg.Span{From: 25, To: 25}}))
	fixture.Check(b, s.PlaceMark(casefile.Mark{Kind: casefile.Baseline, Span: eeg.Span{From: 2, To: 22}}))
	s.UpdateView(func(v *casefile.View) { v.Brain.Layer, v.Brain.Camera = casefile.MapT, viewer3d.Right.Camera() })
	return s
}

// BenchmarkCortex draws the mapped cortex at 800 x 800 with one renderer, as glass
// and opaque. A frame includes the change of view and the building of its overlay.
func BenchmarkCortex(b *testing.B) {
	s, img := mappedCortex(b), image.NewRGBA(image.Rect(0, 0, 800, 800))
	turn := func(int) { s.UpdateView(func(v *casefile.View) { v.Brain.Camera = v.Brain.Camera.Orbit(3, 0) }) }
	scrub := func(frame int) { s.ShowLatency(2 * float64(frame%11)) }
	frames := func(opacity float64, quality viewer3d.Quality, change func(frame int)) func(*testing.B) {
		return func(b *testing.B) {
			s.UpdateView(func(v *casefile.View) { v.Brain.Opacity, v.Brain.Camera = opacity, viewer3d.Right.Camera() })
			renderer := new(viewer3d.Renderer)
			render := func() {
				f, err := figure.Await(s, figure.ShowBrain)
				fixture.Check(b, err)
				f.(figure.Brain).Render(paint.New(img, 1, paint.Light()), renderer, quality)
			}
			render()
			for frame := 1; b.Loop(); frame++ {
				change(frame)
				render()
			}
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "frames/s")
		}
	}
	for _, c := range []struct {
		name    string
		opacity float64
	}{{"Glass", 0.3}, {"Opaque", 1}} {
		b.Run(c.name+"/Rotate", frames(c.opacity, viewer3d.Draft, turn))
		b.Run(c.name+"/Fine", frames(c.opacity, viewer3d.Fine, turn))
		b.Run(c.name+"/Scrub", frames(c.opacity, viewer3d.Fine, scrub))
		b.Run(c.name+"/ScrubDraft", frames(c.opacity, viewer3d.Draft, scrub))
	}
}
