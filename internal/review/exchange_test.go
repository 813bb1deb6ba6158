package review_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/formats/anywave"
	"ictus/formats/bids"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/signals"
)

func wantText(t *testing.T, what string, got any, want string) { // any, to compare whatever prints
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Errorf("%s:\n got %v\nwant %s", what, got, want)
	}
}

func onScreen(t *testing.T, s *review.Session) *signals.Montaged {
	t.Helper()
	montaged, err := s.State().Montaged()
	check(t, err)
	return montaged
}

func openNew(t *testing.T, r fixture.Recording) *review.Session {
	t.Helper()
	return open(t, r.Write(t, filepath.Join(t.TempDir(), "a.edf")))
}

func besideCase(s *review.Session, name string) string {
	return filepath.Join(filepath.Dir(s.Path), name)
}

func marksText(s *review.Session) string {
	var lines []string
	for _, m := range s.State().RecordingMarks() {
		lines = append(lines, strings.Join(strings.Fields(fmt.Sprintf("%s %g-%g %s %s %s", m.Kind, m.From, m.To, s.State().SeizureOf(m.Seizure).Name, m.Trace, m.Text)), " "))
	}
	return strings.Join(lines, "; ")
}

func importMarks(t *testing.T, s *review.Session, name, content string) {
	t.Helper()
	fixture.Put(t, besideCase(s, name), []byte(content))
	_, err := s.ImportEvents(besideCase(s, name), review.AsItsFormat)
	check(t, err)
}

func TestMarksComeBackFromOtherTools(t *testing.T) {
	r := fixture.Recording{Signals: fixture.Contacts(1, 2, 32), Segments: []eeg.Span{{To: 400}}}
	r.Signals[0].Label = "EEG A 01-Ref"
	s := openNew(t, r)
	for _, onset := range []float64{30.1234, 300} {
		place(t, s, casefile.Onset, onset, onset)
		place(t, s, casefile.Baseline, onset-25, onset-5)
		place(t, s, casefile.End, onset+40, onset+40)
	}
	place(t, s, casefile.Bad, 100, 102.5)
	for _, m := range []casefile.Mark{
		{Kind: casefile.Spike, Span: span(110, 110), Trace: "A1-A2"}, {Kind: casefile.Spike, Span: span(111, 111), Trace: "A1"},
		{Kind: casefile.Spike, Span: span(112, 112), Trace: "A1-AVG"}, {Kind: casefile.Note, Span: span(120, 121), Text: `=1+1, "début"`},
	} {
		check(t, s.PlaceMark(m))
	}
	for name, write := range map[string]func(io.Writer, []eeg.Event) error{"m.mrk": anywave.WriteMarkers, "m.tsv": bids.WriteEvents} {
		var file bytes.Buffer
		if check(t, write(&file, s.State().MarkEvents())); !strings.Contains(file.String(), "EEG A 01-Ref") {
			t.Errorf("%s lacks the channel's own label", name)
		}
		other := openNew(t, r)
		for range 2 {
			importMarks(t, other, name, file.String())
			wantText(t, name, marksText(other), marksText(s))
		}
		other.Undo()
		wantText(t, "after undo", marksText(other), "")
	}
}

func TestEventTextsThatBecomeMarks(t *testing.T) {
	for rows, want := range map[string]string{
		"40,0,sz onset\n10,0,Seizure_Start\n50,5,baseline":  "onset 10-10 Seizure 1; onset 40-40 Seizure 2; baseline 50-55 Seizure 2",
		"5,0,sz offset\n10,0,onset\n10.002,0,onset":         "note 5-5 sz offset; onset 10-10 Seizure 1; note 10.002-10.002 onset",
		"-2,4,BAD_muscle\n5,0,artifact\n6,0,clinical onset": "bad 0-2; note 5-5 artifact; note 6-6 clinical onset",
		"-1,0,spike\n61,0,spike\n58,9,talks\n60,2,bad":      "note 58-60 talks",
	} {
		s := openNew(t, fixture.Seizures(60))
		for range 2 {
			importMarks(t, s, "e.csv", "onset,duration,label\n"+rows)
			wantText(t, rows, marksText(s), want)
		}
	}
}

func TestExcerptKeepsSamplesTimesAndMarks(t *testing.T) {
	waves := []fixture.Signal{{Label: "A1", Rate: 100, At: fixture.Sine(3.3, 100)}, {Label: "A2", Rate: 100, At: fixture.Sine(7.1, 50)}, {Label: "ECG", Rate: 12.8, At: fixture.Sine(1.1, 500)}}
	s := openNew(t, fixture.Recording{Signals: waves, Segments: []eeg.Span{{To: 10}, {From: 20.5, To: 30.5}}, Annotations: []eeg.Annotation{{Onset: 5, Text: "a name"}}})
	place(t, s, casefile.Baseline, 1, 6)
	place(t, s, casefile.Onset, 22.25, 22.25)
	place(t, s, casefile.End, 29, 29)
	check(t, s.RenameChannels(map[string]string{"A2": "B2"}))
	check(t, s.SetUnit([]string{"B2"}, 1000))
	check(t, s.State().WriteExcerpt(t.Context(), besideCase(s, "x.edf"), span(3, 24), false))
	f, err := signals.OpenFile(besideCase(s, "x.edf"))
	check(t, err)
	defer f.Close()
	h := f.Header()
	wantText(t, "header", fmt.Sprint(h.Start, h.Segments, h.Annotations, " ", h.Channels[1].Name),
		"1985-01-01 10:00:02.5 +0000 UTC [{0 7.5} {18 21.75}] [{0 3.5 Baseline} {19.75 0 Onset}] B2")
	for k, segment := range h.Segments {
		for c, factor := range []float64{1, 1000, 1} {
			got := make([]float32, h.Samples(k, c))
			check(t, f.Read([][]float32{got}, []int{c}, k, 0))
			for i, v := range got {
				if want := factor * waves[c].At(2.5+segment.From+float64(i)/waves[c].Rate); math.Abs(float64(v)-want) > 0.02*factor {
					t.Fatalf("sample %d of channel %d in segment %d is %g, want %g", i, c, k, v, want)
				}
			}
		}
	}
	refused(t, s.State().WriteExcerpt(t.Context(), besideCase(s, "y.edf"), span(11, 20), false), "nothing was recorded")

	check(t, s.State().WriteExcerpt(t.Context(), besideCase(s, "y.edf"), span(3, 24), true))
	filled := onScreen(t, open(t, besideCase(s, "y.edf")))
	wantText(t, "with the gap filled", fmt.Sprint(filled.Header().Segments, filled.Header().Annotations),
		"[{0 22.5}] [{0 3.5 Baseline} {7.5 10.5 BAD_ACQ_SKIP} {19.75 0 Onset} {21.75 0.75 BAD_ACQ_SKIP}]")
	for at, source := range map[float64]float64{1.13: 3.63, 12: 9.99, 19.75: 22.25} {
		if got, err := sampleAt(t, filled, at); err != nil || !(math.Abs(got-waves[0].At(source)) < 0.02) {
			t.Errorf("at %g s it reads %g (%v), want %g", at, got, err, waves[0].At(source))
		}
	}
}

func TestNoTableHoldsAFormula(t *testing.T) {
	s := marked(t)
	check(t, s.RenameChannels(review.OnElectrode(onScreen(t, s).Channels[:4], "=A")))
	check(t, s.RenameSeizure(s.State().View.Seizure, "=SUM(1)"))
	check(t, s.PlaceMark(casefile.Mark{Kind: casefile.Note, Span: span(3, 3), Text: "=1+1\t=2", Trace: "=A1-=A2"}))
	ranking(t, s)
	guarded := 0
	for _, kind := range review.Tables() {
		table, err := kind.Make(s.State())
		if err != nil {
			continue
		}
		var file strings.Builder
		check(t, table.Write(&file))
		if text := "\n" + file.String(); strings.Contains(text, "\t=") || strings.Contains(text, "\n=") {
			t.Errorf("the table %s has a formula:%s", kind.Name, text)
		} else if strings.Contains(text, "'=") {
			guarded++
		}
	}
	if guarded < 4 {
		t.Errorf("only %d tables held the text", guarded)
	}
}

func writeDataset(t *testing.T, tables ...string) string {
	t.Helper()
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	root := t.TempDir()
	fixture.Put(t, filepath.Join(root, "dataset_description.json"), []byte("{}"))
	for i, table := range tables {
		stem := filepath.Join(root, "sub-01", "ieeg", fmt.Sprintf("sub-01_task-ictal_run-%d_", i+1))
		fixture.Seizures(10).Write(t, stem+"ieeg.edf")
		fixture.Put(t, stem+"channels.tsv", []byte("name\ttype\tstatus\n"+table))
		fixture.Put(t, stem+"events.tsv", fmt.Appendf(nil, "onset\tduration\ttrial_type\n%d\t0\tsz onset\n", i+3))
		fixture.Put(t, stem+"ieeg.json", []byte(`{"PowerLineFrequency": 60}`))
	}
	return root
}

func TestRunsOfASubjectDoNotFight(t *testing.T) {
	root := writeDataset(t, "A1\tSEEG\tgood\nA2\tSEEG\tbad\nB1\tECOG\tgood\nECG\tSEEG\tbad\n", "A1\tMISC\tgood\nA3\tSEEG\tbad\nB1\tSEEG\tgood\n")
	subjects, err := bids.Find(root)
	check(t, err)
	for _, fresh := range []bool{true, false} {
		s, err := review.OpenSubject(t.Context(), filepath.Join(root, "sub-01"), subjects[0])
		check(t, err)
		wantText(t, "case", s.Path, filepath.Join(root, "derivatives", "ictus", "sub-01.ictus"))
		wantText(t, "the dispute is told", strings.Contains(fmt.Sprint(s.Notes), "run-2 gives A1, B1 another type"), fmt.Sprint(fresh))
		for i, want := range []string{"[A2 ECG] 60 SEEG ECOG ECG onset 3-3 Seizure 1", "[A1 A3] 60 SEEG ECOG ECG onset 4-4 Seizure 2"} {
			s.ShowRecording(s.State().Recordings[i].ID)
			r, c := s.State().Recording(), onScreen(t, s).Channels
			wantText(t, r.Name(), fmt.Sprintf("%v %g %s %s %s %s", r.Bad, r.Mains, c[0].Type, c[4].Type, c[8].Type, marksText(s)), want)
		}
		check(t, s.Close())
	}
}

func TestSideFilesStartACase(t *testing.T) {
	path := fixture.Seizures(10).Write(t, filepath.Join(t.TempDir(), "a.edf"))
	fixture.Put(t, path+".bad", []byte("A2\nZ9\n"))
	fixture.Put(t, path+".mrk", []byte("// AnyWave Marker File\nspike\t-1\t4\t0\tb01,\n"))
	fixture.Put(t, strings.TrimSuffix(path, ".edf")+"_events.tsv", []byte("nothing of use"))
	s := open(t, path)
	wantText(t, "taken", fmt.Sprint(onScreen(t, s).BadLabels(), marksText(s)), "[A2]spike 4-4 B1")
	if notes := fmt.Sprint(s.Notes); !strings.Contains(notes, "lacks: Z9") || !strings.Contains(notes, "a_events.tsv was passed over") {
		t.Error(notes)
	}
}
