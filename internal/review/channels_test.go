package review_test

import (
	"fmt"
	"maps"
	"math"
	"testing"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

func TestUnitReachesTracesOfItsOwnRecording(t *testing.T) {
	r := fixture.Recording{Signals: fixture.Contacts(1, 2, 100), Segments: []eeg.Span{{To: 4}}}
	r.Signals[0].At, r.Signals[1].At = func(float64) float64 { return 2 }, func(float64) float64 { return 500 }
	s := openNew(t, r)
	first := s.State().View.Recording
	bipolar := func(what string, want float64) {
		t.Helper()
		if got, err := sampleAt(t, onScreen(t, s), 1); err != nil || math.Abs(got-want) > 0.1 {
			t.Errorf("%s, the trace reads %g (%v), want %g", what, got, err, want)
		}
	}
	check(t, s.SetUnit([]string{"A1"}, 1000))
	bipolar("in mV", 1500)
	check(t, s.RenameChannels(review.OnElectrode(onScreen(t, s).Channels, "B")))
	bipolar("renamed", 1500)
	check(t, add(t, s, r.Write(t, besideCase(s, "b.edf"))))
	bipolar("in another recording", -498)
	s.ShowRecording(first)
	check(t, s.ResetChannels([]string{"B1", "B2"}))
	bipolar("reset", -498)
	s.Undo()
	bipolar("undone", 1500)
}

func TestUnitReachesTheAnalyses(t *testing.T) {
	s := marked(t)
	before := row(t, s, "A1-A2").Value(onset.T)
	check(t, s.SetUnit([]string{"A2"}, 1000)) // its background now drowns the discharge on A1
	if after := row(t, s, "A1-A2").Value(onset.T); !(before > 10 && math.Abs(after) < 4) {
		t.Errorf("t went from %g to %g", before, after)
	}
}

func TestRenamesKeepBadMarksAndContacts(t *testing.T) {
	s := openNew(t, fixture.Seizures(10))
	table := casefile.Implantation{Frame: anatomy.MNI152}
	for i, name := range []string{"A1", "A2", "B1", "B2"} {
		table.Contacts = append(table.Contacts, casefile.Contact{Name: name, Position: casefile.Point{30 + 5*float64(i), -10, 20}})
	}
	check(t, s.SetContacts(table, nil))
	check(t, s.SetBad([]string{"A3"}, true))
	check(t, s.PlaceMark(casefile.Mark{Kind: casefile.Spike, Span: span(2, 2), Trace: "A1-A2"}))
	_, err := s.SetCustomMontage([]eeg.Pair{{Channel: "a01", Reference: "A2"}})
	check(t, err)
	brain := await(t, s, brainOf)
	state := func() string {
		montaged := onScreen(t, s)
		implant, err := imaging.NewImplant(brain, montaged, table)
		check(t, err)
		p, _ := implant.Position(montaged.Traces[0])
		return fmt.Sprintf("%s at %.1f, %v %v, %s", montaged.Traces[0].Name, p.X, montaged.Bad, montaged.BadLabels(), marksText(s))
	}
	const original = "A1-A2 at 32.5, map[A3:true] [A3], spike 2-2 A1-A2"
	wantText(t, "at first", state(), original)
	check(t, s.RenameChannels(review.OnElectrode(onScreen(t, s).Channels[:4], "H")))
	wantText(t, "renamed", state(), "H1-H2 at 32.5, map[H3:true] [A3], spike 2-2 H1-H2")
	refused(t, s.RenameChannels(map[string]string{"H1": "B1"}), "two channels would be named B1")
	check(t, s.ResetChannels([]string{"H1", "H2", "H3", "H4"}))
	wantText(t, "reset", state(), original)
	check(t, s.RenameChannels(map[string]string{"A1": "B1", "A2": "B2", "B1": "A1", "B2": "A2"}))
	wantText(t, "with the cables swapped", state(), "B1-B2 at 42.5, map[A3:true] [A3], spike 2-2 B1-B2")
}

func TestRenamingChannelsRecordedBipolar(t *testing.T) {
	r := fixture.Recording{Signals: fixture.Contacts(1, 2, 100), Segments: []eeg.Span{{To: 4}}}
	r.Signals[0].Label, r.Signals[1].Label = "A1-A2", "A2-A3"
	s := openNew(t, r)
	refused(t, s.RenameChannels(map[string]string{"A1-A2": "B1"}), "both contacts")
	check(t, s.RenameChannels(review.OnElectrode(onScreen(t, s).Channels, "A'")))
	d := onScreen(t, s).Traces[1]
	wantText(t, "trace", fmt.Sprint(d.Name, d.Contacts, d.Electrode), "A'2-A'3[A'2 A'3]A'")
}

func TestPinsAndTheZoneStayOnTheirSignalsWhenElectrodesSwapNames(t *testing.T) {
	s := marked(t)
	s.SelectTrace("A1-A2")
	s.UpdateView(func(v *casefile.View) {
		v.Traces.TraceGains, v.Components.Channels = map[string]float64{"A1-A2": 70}, []string{"A1-A2", "B3-B4"}
	})
	_, err := s.Pin("timefreq", 0)
	check(t, err)
	check(t, s.Conclude(casefile.Conclusion{Zone: []string{"A", "Left insula (B)", "Left insula (no contact)"}}))
	channels := onScreen(t, s).Channels
	names := review.OnElectrode(channels[:4], "B")
	maps.Copy(names, review.OnElectrode(channels[4:8], "A"))
	check(t, s.RenameChannels(names))
	v := s.State().Pins[0].View
	wantText(t, "the pin", fmt.Sprint(v.Trace, v.Traces.TraceGains, v.Components.Channels), "B1-B2map[B1-B2:70] [B1-B2 A3-A4]")
	wantText(t, "the zone", s.State().Conclusion.Zone, "[B Left insula (A) Left insula (no contact)]")
}
