package report_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/figure"
	"ictus/internal/figure/report"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/simulation/demo"
	"ictus/internal/study/components"
	"ictus/internal/version"
)

const awkward = `Zoé B′1 B'2 <&> "(α\β)" Жук`

func open(tb testing.TB, path string) *review.Session {
	tb.Helper()
	tb.Setenv("XDG_DATA_HOME", tb.TempDir())
	s, err := review.Open(tb.Context(), path)
	fixture.Check(tb, err)
	tb.Cleanup(func() { fixture.Check(tb, s.Close()) })
	return s
}

func mark(t *testing.T, s *review.Session, onset float64) {
	t.Helper()
	fixture.Check(t, s.PlaceMark(casefile.Mark{Kind: casefile.Onset, Span: eeg.Span{From: onset, To: onset}}))
	fixture.Check(t, s.PlaceMark(casefile.Mark{Kind: casefile.Baseline, Span: eeg.Span{From: 2, To: 20}}))
}

// marked has one seizure, which starts on A1 at 30 s.
func marked(t *testing.T) *review.Session {
	t.Helper()
	s := open(t, fixture.Seizures(60, 30).Write(t, filepath.Join(t.TempDir(), "a.edf")))
	mark(t, s, 30)
	return s
}

// both writes the report in both formats, and reads them back.
func both(t *testing.T, s *review.Session, label string) (files map[string]read, notes string) {
	t.Helper()
	pdf, deck := filepath.Join(t.TempDir(), "a.pdf"), filepath.Join(t.TempDir(), "a.pptx")
	said, err := report.Write(t.Context(), s.State(), label, pdf, deck)
	fixture.Check(t, err)
	files = map[string]read{"PDF": readPDF(t, pdf), "deck": readDeck(t, deck)}
	if a, b := len(files["PDF"].pages), len(files["deck"].pages); a != b {
		t.Errorf("the PDF has %d pages, and the deck %d", a, b)
	}
	return files, strings.Join(said, "\n")
}

func holds(t *testing.T, what, text string, want bool, all ...string) {
	t.Helper()
	for _, words := range all {
		if strings.Contains(text, words) != want {
			t.Errorf("%s holds %q: %v", what, words, !want)
		}
	}
}

func TestTheReportSaysWhatWasDone(t *testing.T) {
	s := marked(t)
	fixture.Check(t, s.Configure("settings", func(set *casefile.Settings) {
		set.Band, set.Alpha, set.Cycles, set.Detector.Threshold = eeg.Band{Low: 65, High: 95}, 0.01, 9, 17
	}))
	fixture.Check(t, s.SetBad([]string{"B4"}, true))
	fixture.Check(t, s.RenameSeizure(s.State().Seizure().ID, "Crise n°1 <&>"))
	long := strings.Repeat("Many words follow. ", 400) + strings.Repeat("x", 300) + " The end."
	fixture.Check(t, s.Conclude(casefile.Conclusion{Zone: []string{"A"}, Text: "Résection de " + awkward + "\n\n" + long}))
	s.UpdateView(func(v *casefile.View) { v.Traces.Start, v.Traces.LowPass = 44, 35 })
	pin, err := s.Pin("traces", 0)
	fixture.Check(t, errors.Join(err, s.CaptionPin(pin, "Late: "+awkward)))

	files, notes := both(t, s, awkward)
	for format, r := range files {
		for _, p := range r.pages {
			holds(t, "a page of the "+format, p.text, true, awkward, figure.Disclaimer)
		}
		holds(t, format, r.page(t, "Highest EI").text, true, "Crise n°1 <&> 30.00 s of recording 1 −28.0 s to −10.0 s 0.00 s: A1-A2 A1-A2")
		holds(t, format, r.page(t, "Late: "+awkward).text, true, "1–35 Hz")
		holds(t, format, r.page(t, "Proposed onset zone").text, true, "Résection de "+awkward)
		holds(t, format, r.page(t, "Most agreement").text, true, "● 1.00")
		holds(t, format, r.text(), true, "65–95 Hz, in windows", "p < 0.01 (Bonferroni", "wavelets of 9 cycles", "threshold of 17", "left out as bad: B4",
			"Bartolomei F, Chauvel P", "Ictus "+version.Number, "The end.")
		holds(t, format, r.text(), false, figure.Simulated, "Spike", "Components", "propagation", "Group of", "Pascual", "Missing results", "…")
		if n := strings.Count(r.text(), "Many") + strings.Count(r.text(), "follow."); n != 800 {
			t.Errorf("the %s has %d of the 800 words counted in the conclusion", format, n)
		}
		if p := r.page(t, ": onset"); p.pictures != map[string]int{"PDF": 1, "deck": 2}[format] {
			t.Errorf("the %s's traces and their map are %d pictures", format, p.pictures)
		}
	}
	if deck := files["deck"]; deck.pages[0].title != awkward || deck.page(t, "Most agreement").tables != 1 || notes != "" {
		t.Errorf("the deck's title is %q, or its summary is no table, or there are notes: %s", deck.pages[0].title, notes)
	}
}

func TestNoOutputNamesThePatient(t *testing.T) {
	dir, recording := filepath.Join(t.TempDir(), "Quixwell"), fixture.Seizures(60, 30)
	recording.Annotations = []eeg.Annotation{{Onset: 31, Text: "Quixwell stares"}}
	data := fixture.Contents(t, recording.Write(t, filepath.Join(t.TempDir(), "a.edf")))
	copy(data[8:], fmt.Sprintf("%-80s", "MRN-778899 F 02-MAY-1951 Quixwell_Zelda"))
	fixture.Put(t, filepath.Join(dir, "Quixwell.edf"), data)
	s := open(t, filepath.Join(dir, "Quixwell.edf"))
	mark(t, s, 30)
	fixture.Check(t, s.SetLabel("P7", false))
	s.UpdateView(func(v *casefile.View) { v.Traces.HideAnnotations = true })
	secrets := []string{"Quixwell", "Zelda", "778899", "MAY-1951"}
	for _, format := range []string{".svg", ".png", ".pdf"} {
		f, err := figure.Await(s, figure.ShowReview)
		path := filepath.Join(t.TempDir(), "a"+format)
		fixture.Check(t, errors.Join(err, figure.NewSheet(s.State(), f).Write(t.Context(), path, figure.Size{Width: 600, Height: 400, DPI: 96})))
		text := string(fixture.Contents(t, path))
		if format == ".pdf" {
			text = readPDF(t, path).raw
		}
		holds(t, "a figure's "+format, text, false, secrets...)
	}

	// A recording that has gone is named in the reason why its results are missing.
	s.UpdateView(func(v *casefile.View) { v.Traces.HideAnnotations = false })
	gone := fixture.Seizures(50, 25).Write(t, filepath.Join(dir, "Zelda.edf"))
	_, err := s.AddRecording(t.Context(), gone)
	fixture.Check(t, err)
	mark(t, s, 25)
	_, err = s.Pin("summary", 0)
	fixture.Check(t, errors.Join(err, s.Close(), os.Remove(gone)))
	files, notes := both(t, open(t, s.Path), "P7")
	holds(t, "the notes", notes, true, "Seizure 2: Zelda.edf cannot be opened")
	for format, r := range files {
		holds(t, format, r.raw, false, secrets...)
		holds(t, format, r.raw, true, "P7", "Seizure 1: onset", "are left out: Recording 2; Seizure 2")
	}
}

func TestTheWindowNeitherShapesNorFeelsIt(t *testing.T) {
	s := marked(t)
	plain, _ := both(t, s, "a")
	s.UpdateView(func(v *casefile.View) {
		v.Trace, v.Cursor, v.HasCursor, v.Results = "B2-B3", 40, true, casefile.ResultView{Sort: casefile.ByOrder, Reversed: true, First: 3}
		v.Traces = casefile.TraceView{Seconds: 1, Rows: 1, First: 4, Hidden: map[string]bool{"A1-A2": true}}
	})
	spectrum, err := review.Await(s, (*review.State).TimeFreq)
	fixture.Check(t, err)
	before := s.State()
	files, _ := both(t, s, "a")
	if !reflect.DeepEqual(files["PDF"].pages, plain["PDF"].pages) {
		t.Error("the report depends on what the window shows")
	}
	holds(t, "the page of the onset", files["PDF"].page(t, ": onset").text, true, "Onset", "−5", "+15", "Time-frequency map of A1-A2")
	if after := s.State().TimeFreq(); s.State() != before || after.Value != spectrum || after.Pending {
		t.Error("the window's state or results have changed")
	}
}

func TestTheCameraIsOnTheSeizuresSide(t *testing.T) {
	if testing.Short() {
		t.Skip("it draws brains")
	}
	s := marked(t)
	var contacts []anatomy.Contact
	for i := range 8 { // A on the right, B on the left
		contacts = append(contacts, anatomy.Contact{Name: fmt.Sprintf("%c%d", "AB"[i/4], i%4+1), Position: r3.Vec{X: float64((1 - i/4*2) * (48 + 4*(i%4))), Y: -15, Z: 20}})
	}
	fixture.Check(t, s.SetContacts(casefile.NewImplantation("", anatomy.MNI152, contacts), nil))
	fixture.Check(t, s.Configure("latencies", func(set *casefile.Settings) { set.LastLatency, set.LatencyStep = 10, 5 }))
	path := filepath.Join(t.TempDir(), "a.pdf")
	_, err := report.Write(t.Context(), s.State(), "a", path)
	fixture.Check(t, err)
	r := readPDF(t, path)
	for title, words := range map[string]string{
		": epileptogenicity": "from the right", ": epileptogenicity map": "Sagittal, R", ": epileptogenicity index": "from the right",
		": propagation": "from the right", "to the other side": "from the left", "Contacts recorded": "A SEEG 4 Right",
	} {
		holds(t, title, r.page(t, title).text, true, words)
	}
}

func TestAnEmptyCaseHasNoResults(t *testing.T) {
	files, notes := both(t, open(t, fixture.Seizures(2).Write(t, filepath.Join(t.TempDir(), "a.edf"))), " ")
	var titles []string
	for _, p := range files["deck"].pages {
		titles = append(titles, p.title)
	}
	if got := strings.Join(titles, ", "); got != "Unlabelled case, Electrodes, Methods" || notes != "" {
		t.Errorf("its pages are %s, and its notes %q", got, notes)
	}
}

func TestPoorRecordingsStillShowTheirOnset(t *testing.T) {
	flat := fixture.Contacts(1, 3, 256)
	for i := range flat {
		flat[i].At = func(float64) float64 { return 0 }
	}
	whole := []eeg.Span{{To: 40}}
	for name, c := range map[string]struct {
		recording fixture.Recording
		onset     float64
	}{
		"flat":        {fixture.Recording{Signals: flat, Segments: whole}, 30},
		"100 Hz":      {fixture.Recording{Signals: fixture.Contacts(1, 3, 100), Segments: whole}, 30},
		"one channel": {fixture.Recording{Signals: fixture.Contacts(1, 1, 256), Segments: whole}, 30},
		"at the end":  {fixture.Seizures(40), 39.9},
		"at a gap":    {fixture.Recording{Signals: fixture.Contacts(1, 3, 256), Segments: []eeg.Span{{To: 31}, {From: 60, To: 70}}}, 30},
	} {
		t.Run(name, func(t *testing.T) {
			s := open(t, c.recording.Write(t, filepath.Join(t.TempDir(), "a.edf")))
			mark(t, s, c.onset)
			path := filepath.Join(t.TempDir(), "a.pdf")
			notes, err := report.Write(t.Context(), s.State(), "a", path)
			fixture.Check(t, err)
			r := readPDF(t, path)
			holds(t, "the page of the onset", r.page(t, ": onset").text, true, "Onset", "A1")
			holds(t, "the report", r.text(), false, "NaN", "Inf")
			holds(t, "the report", r.text(), name == "100 Hz", "with no signal above 50 Hz")
			holds(t, "the report", r.text(), notes != nil, "Missing results")
		})
	}
}

func TestAFailedReportLeavesTheFile(t *testing.T) {
	s := marked(t)
	for _, name := range []string{"a.pdf", "a.pptx"} {
		for _, at := range []float64{0.1, 0.6, 1} { // while gathering, while drawing, and at the last page
			dir := t.TempDir()
			fixture.Put(t, filepath.Join(dir, name), []byte("mine"))
			ctx, cancel := context.WithCancel(t.Context())
			_, err := report.Write(engine.WithProgress(ctx, func(done float64) {
				if done >= at {
					cancel()
				}
			}), s.State(), "a", filepath.Join(dir, name))
			if cancel(); !errors.Is(err, context.Canceled) || !bytes.Equal(fixture.Contents(t, filepath.Join(dir, name)), []byte("mine")) || fixture.Listing(t, dir) != name {
				t.Errorf("stopped at %g, %s gives %v, and the folder holds %s", at, name, err, fixture.Listing(t, dir))
			}
		}
	}
	_, err := report.Write(t.Context(), s.State(), "a", filepath.Join(t.TempDir(), "a.doc"))
	fixture.Refused(t, err, ".pdf or a .pptx")
}

func TestTheDemoWithComponentsAndSpikes(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs every analysis")
	}
	path, err := demo.Write(t.Context(), t.TempDir(), demo.Seed)
	fixture.Check(t, err)
	s := open(t, path)
	for _, z := range s.State().Seizures[1:] { // the benchmark has all three
		fixture.Check(t, s.RemoveRecording(z.Recording))
	}
	fixture.Check(t, s.Configure("less work", func(set *casefile.Settings) { set.LastLatency, set.Sources.Space = 2, casefile.Grid7 }))
	montaged, err := s.State().Montaged()
	fixture.Check(t, err)
	recipe := components.DefaultRecipe(s.State().SeizureStretch(montaged), montaged.Modalities()[0])
	recipe.Components = 8
	fixture.Check(t, errors.Join(s.Decompose(t.Context(), s.State(), recipe, s.State().View.Seizure), s.Tick(true, 1, 3)))
	s.ShowRecording(s.State().Recordings[1].ID)
	fixture.Check(t, s.DetectSpikes(t.Context(), s.State(), casefile.SpikeRecipe{Span: eeg.Span{To: 40}, Montage: eeg.Bipolar, Detector: casefile.Envelope}))
	fixture.Check(t, s.ConfigureDepth(func(d *casefile.DepthStudy) {
		d.Channels, d.Stretches = true, map[int]eeg.Span{s.State().View.Recording: {To: 60}}
	}))

	files, notes := both(t, s, "Demo")
	for format, r := range files {
		for _, p := range r.pages {
			holds(t, "a page of the "+format, p.text, true, figure.Simulated)
		}
		for title, pictures := range map[string]int{
			"Implantation": 2, "Seizure 1: onset": 1, "Seizure 1: epileptogenicity map": 2, "Seizure 1: propagation": 1, "Components of Seizure 1": 1,
			"Ticked components of": 0, "Sources of the components": 1, "Spike rates in recording 2": 1, "Types of spike": 0, "Sources of spikes": 1, "Source of Type": 1,
			"Depth and scalp in recording 2": 0,
		} {
			if p := r.page(t, title); p.pictures < pictures {
				t.Errorf("%s in the %s has %d pictures", title, format, p.pictures)
			}
		}
		holds(t, format, r.text(), true, "Ticked: IC 1, IC 3", "volume, 7 mm", "40 s of good signal", "Janca R", "Fahimi Hnazaee M", "Pascual-Marqui RD", "not on the patient's own brain")
	}
	if notes != "" {
		t.Error(notes)
	}
}

// BenchmarkDemo opens the demo, computes its results and writes its report.
func BenchmarkDemo(b *testing.B) {
	path, err := demo.Write(b.Context(), b.TempDir(), demo.Seed)
	fixture.Check(b, err)
	for _, format := range []string{report.PDF, report.Deck} {
		b.Run(format[1:], func(b *testing.B) {
			out := filepath.Join(b.TempDir(), "a"+format)
			for b.Loop() {
				s, err := review.OpenReadOnly(path)
				fixture.Check(b, err)
				_, err = report.Write(b.Context(), s.State(), "Demo", out)
				fixture.Check(b, errors.Join(err, s.Close()))
			}
			b.ReportMetric(float64(len(fixture.Contents(b, out)))/1e6, "MB")
			fixture.ReportPeakMemory(b)
		})
	}
}

func TestOverlappingBadStretchesCountOnce(t *testing.T) {
	s := open(t, fixture.Seizures(60, 30).Write(t, filepath.Join(t.TempDir(), "a.edf")))
	for _, span := range []eeg.Span{{From: 40, To: 50}, {From: 45, To: 52}} {
		fixture.Check(t, s.PlaceMark(casefile.Mark{Kind: casefile.Bad, Span: span}))
	}
	files, _ := both(t, s, "")
	holds(t, "the deck", files["deck"].text(), true, "stretches of 12 s in all")
}
