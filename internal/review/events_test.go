package review_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/study/onset"
)

func TestAnArtefactHoldsForItsOwnChannels(t *testing.T) {
	s := marked(t)
	before := map[string]onset.Row{"A1-A2": row(t, s, "A1-A2"), "B1-B2": row(t, s, "B1-B2")}
	importMarks(t, s, "events.tsv", "onset\tduration\ttrial_type\telectrodes_involved\n1\t45\tartefact\tB1\n")
	wantText(t, "the mark", s.State().RecordingMarks()[0].Title(), "Bad on B1")
	if got := row(t, s, "A1-A2"); got.Value(onset.T) != before["A1-A2"].Value(onset.T) || got.Score(onset.EI).Detail != before["A1-A2"].Score(onset.EI).Detail {
		t.Errorf("another channel went from %+v to %+v", before["A1-A2"], got)
	}
	if got := row(t, s, "B1-B2"); !math.IsNaN(got.Value(onset.T)) || got.Score(onset.EI).Detail < 15 {
		t.Errorf("the artefact's channel has t %g and a detection at %g s", got.Value(onset.T), got.Score(onset.EI).Detail)
	}
	if warnings := strings.Join(ranking(t, s).Warnings(), " "); !strings.Contains(warnings, "left out on B1-B2 only") {
		t.Errorf("the warnings are %q", warnings)
	}

	check(t, s.RenameChannels(map[string]string{"B1": "C1", "B2": "C2"}))
	artefact := s.State().RecordingMarks()[0]
	wantText(t, "the mark after a rename", artefact.Title(), "Bad on C1")
	refused(t, s.SetMarkChannels(artefact.ID, []string{"Z9"}), "no channel or electrode Z9")
	check(t, s.SetMarkChannels(artefact.ID, []string{" A"}))
	wantText(t, "the mark on an electrode", s.State().RecordingMarks()[0].Title(), "Bad on A1 and 3 more")
}

func TestAChannelsArtefactLeavesTheOthersSpikes(t *testing.T) {
	tooSlowToRace(t)
	s := open(t, fixture.Spiking(60).Write(t, filepath.Join(t.TempDir(), "a.edf")))
	check(t, s.DetectSpikes(t.Context(), s.State(), casefile.SpikeRecipe{Span: span(0, 60), Montage: eeg.Bipolar, Detector: casefile.Envelope}))
	before := fixture.Must(s.State().Spikes())
	contacts := before.Traces[before.Events[0].Trace].Contacts
	check(t, s.SetMarkChannels(place(t, s, casefile.Bad, 0, 60), contacts[:1]))
	after := fixture.Must(s.State().Spikes())
	for i, d := range after.Traces {
		got, was := after.Rates[0].Scores[i].Value, before.Rates[0].Scores[i].Value
		if touched := slices.Contains(d.Contacts, contacts[0]); touched != math.IsNaN(got) || !touched && got != was {
			t.Errorf("%s has %g spikes a minute, and had %g", d.Name, got, was)
		}
	}
}

func TestAnyWavesTimesSkipGaps(t *testing.T) {
	r := fixture.Recording{Signals: fixture.Contacts(1, 2, 32), Segments: []eeg.Span{{To: 30}, {From: 55, To: 90}}}
	path := r.Write(t, filepath.Join(t.TempDir(), "a.edf"))
	fixture.Put(t, path+".mrk", []byte("// AnyWave Marker File\nseizure onset\t-1\t40\t0\nartefact\t-1\t25\t10\n"))
	s := open(t, path)
	wantText(t, "the marks", marksText(s), "bad 25-60; onset 65-65 Seizure 1")
	if e := s.State().AnyWaveEvents(); e[0].Onset != 25 || e[0].Duration != 10 || e[1].Onset != 40 {
		t.Errorf("AnyWave gets back %v", e)
	}

	table := besideCase(s, "notes.tsv")
	fixture.Put(t, table, []byte("onset\tduration\ttrial_type\n58\t0\tcough\n"))
	if !s.State().CountingInDoubt(table) {
		t.Error("nothing is asked about a table that fits both ways")
	}
	check(t, errOf(s.ImportEvents(table, review.WithGaps)))
	check(t, errOf(s.ImportEvents(table, review.WithoutGaps)))
	wantText(t, "the marks", marksText(s), "bad 25-60; note 58-58 cough; onset 65-65 Seizure 1; note 83-83 cough")
}

func TestNotesAreOfferedAsSeizures(t *testing.T) {
	r := fixture.Recording{Signals: fixture.Contacts(1, 2, 16), Segments: []eeg.Span{{To: 4000}}, Annotations: []eeg.Annotation{
		{Onset: 10, Text: "REC START"}, {Onset: 200, Text: "sz onset #3"}, {Onset: 260, Text: "sz end"}, {Onset: 600, Text: "no seizure"},
		{Onset: 1000, Text: "Crise"}, {Onset: 1500, Text: "post-ictal"}, {Onset: 2000, Text: "Anfall?"}, {Onset: 2500, Text: "seizure free"},
	}}
	s := open(t, r.Write(t, filepath.Join(t.TempDir(), "a.edf")))
	importMarks(t, s, "events.tsv", "onset\tduration\ttrial_type\n3000\t40\tseizure\n")
	noted := s.State().NotedSeizures()
	var got []string
	for _, n := range noted {
		got = append(got, strings.TrimSpace(fmt.Sprintf("%g-%g %s", n.From, n.To, n.Doubt)))
	}
	wantText(t, "the offer", strings.Join(got, "; "), "200-260; 1000-1000; 2000-2000 the note is unsure; 3000-3040")
	check(t, s.AcceptSeizures(noted))
	if st := s.State(); len(st.Seizures) != 4 || st.NotedSeizures() != nil || st.Seizure().End.From != 260 {
		t.Errorf("the marks are %s, and %v is still offered", marksText(s), st.NotedSeizures())
	}
}
