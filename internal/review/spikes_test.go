package review_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/analysis/spikes"
	"ictus/assets"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/simulation/demo"
	"ictus/internal/simulation/patient"
	"ictus/internal/study/interictal"
	"ictus/internal/study/sources"
)

// The demo's types, in the order of its truth.
const mesial, neocortical, opercular = 0, 1, 2

// resting is the demo with its interictal recording on screen.
type resting struct {
	*review.Session
	truth []demo.SpikeType
}

func (r *resting) detect(t *testing.T, from, to, threshold float64) *interictal.Spikes {
	t.Helper()
	check(t, r.DetectSpikes(t.Context(), r.State(), casefile.SpikeRecipe{Span: span(from, to), Montage: eeg.Bipolar, Detector: casefile.Envelope, Threshold: threshold}))
	return r.spikes(t)
}

func (r *resting) spikes(t *testing.T) *interictal.Spikes {
	t.Helper()
	found, err := r.State().Spikes()
	check(t, err)
	return found
}

func spikeAt(found *interictal.Spikes, at float64) (interictal.Spike, bool) {
	if near := found.Within(span(at-0.12, at+0.12)); len(near) > 0 {
		return near[0], true
	}
	return interictal.Spike{}, false
}

// typeOf returns the ID that 95 % of those found of a planted type must have.
func (r *resting) typeOf(t *testing.T, planted int) (id int) {
	t.Helper()
	counts, total := map[int]int{}, 0
	for _, at := range r.truth[planted].Times {
		if e, ok := spikeAt(r.spikes(t), at); ok {
			if counts[e.Type], total = counts[e.Type]+1, total+1; counts[e.Type] > counts[id] {
				id = e.Type
			}
		}
	}
	if id == 0 || 100*counts[id] < 95*total {
		t.Fatalf("the %s spikes have the types %v", r.truth[planted].Name, counts)
	}
	return id
}

func familiesOf(st *review.State) engine.Result[interictal.AveragedTypes] { return st.AveragedTypes() }

func TestDemoSpikes(t *testing.T) {
	s, _ := openDemo(t)
	var truth demo.Truth
	check(t, json.Unmarshal(fixture.Contents(t, filepath.Join(filepath.Dir(s.Path), demo.TruthName)), &truth))
	s.ShowRecording(s.State().Recordings[3].ID)
	if _, err := s.State().Spikes(); !errors.Is(err, interictal.NeedSpikes) {
		t.Fatalf("before a detection: %v", err)
	}
	r := &resting{s, truth.Spikes}
	check(t, r.DetectSpikes(t.Context(), r.State(), casefile.DefaultSpikeRecipe(240, eeg.Bipolar)))
	t.Run("screened polyspikes", r.testPolyspikes)
	t.Run("screened types", r.testTypes)
	r.Undo()
	r.detect(t, 0, 240, 0)
	t.Run("polyspikes", r.testPolyspikes)
	t.Run("types", r.testTypes)
	t.Run("sources", r.testSources)
	t.Run("summary", r.testSummary)
	t.Run("resection", r.testResection)
	t.Run("look-alikes", r.testLookAlikes)
	t.Run("bad marks", r.testBadMarks)
	t.Run("damage", r.testDamage)
	t.Run("cancel", r.testCancel)
	t.Run("split", r.testSplit)
	t.Run("edits", r.testEdits)
}

func (r *resting) testPolyspikes(t *testing.T) {
	brain, err := assets.Template()
	check(t, err)
	rest, err := patient.Interictal(brain, demo.Seed)
	check(t, err)
	for i, planted := range rest.Types {
		id, averaged := r.typeOf(t, i), await(t, r.Session, familiesOf)
		for _, at := range planted.Times {
			e, ok := spikeAt(r.spikes(t), at)
			if poly := slices.Contains(planted.Polyspikes, at); !ok || e.Poly != poly || poly && (e.Type != id || slices.Contains(averaged.Featured(id).Times, e.Time)) {
				t.Errorf("the %s spike at %.2f s (polyspike: %t) became %+v", planted.Name, at, poly, e)
			}
		}
	}
}

func (r *resting) testTypes(t *testing.T) {
	averages := await(t, r.Session, familiesOf)
	implant, zone := await(t, r.Session, (*review.State).Implant), await(t, r.Session, (*review.State).HighEIContacts)
	if len(averages.All) != 3 {
		t.Fatalf("there are %d types", len(averages.All))
	}
	for i, want := range []struct {
		electrode string
		class     spikes.Class
		verdict   spikes.Verdict
	}{{"B'", spikes.Mesial, spikes.Averaged}, {"B'", spikes.Neocortical, spikes.Visible}, {"OP'", spikes.Neocortical, spikes.Visible}} {
		f := averages.Featured(r.typeOf(t, i))
		check(t, f.ScalpErr)
		dominant := f.Traces[f.Dominant]
		p, _ := implant.Position(dominant)
		mm := distance(p, casefile.Point(r.truth[i].Source.Position).Vec())
		t.Logf("%s: %d on %s, %.0f mm from the source; %s; %s (%.1f dB, averaged %.1f)", r.truth[i].Name, f.Count, dominant.Name, mm, f.Class(implant), f.Scalp.Verdict, f.Scalp.SNRBefore, f.Scalp.SNRAfter)
		if !strings.HasPrefix(dominant.Name, want.electrode) || mm > 15 || f.Class(implant) != want.class || f.Scalp.Verdict != want.verdict || zone.Includes(dominant) != (i == opercular) {
			t.Errorf("want %+v; in the onset zone: %t", want, zone.Includes(dominant))
		}
	}
}

func (r *resting) testSources(t *testing.T) {
	for _, modality := range []casefile.Modality{casefile.OnScalp, casefile.Depth} {
		r.UpdateView(func(v *casefile.View) { v.Spikes.Modality = modality })
		found := await(t, r.Session, (*review.State).SpikeSources)
		for i, planted := range r.truth {
			f := found.Findings[slices.IndexFunc(found.Findings, func(f *sources.Finding) bool { return f.Component == r.typeOf(t, i) })]
			p := casefile.Point(planted.Source.Position).Vec()
			music, sloreta := distance(f.Dipole.Position, p), distance(f.Map.Position, p)
			t.Logf("%s from %s: MUSIC %.1f mm, sLORETA %.1f mm", planted.Name, modality, music, sloreta)
			// A source is a patch, and no point of it is wrong.
			if radius := 10 * math.Sqrt(planted.Source.AreaCM2/math.Pi); modality == casefile.Depth && max(music, sloreta) > radius || f.Dipole.Position.X > 0 {
				t.Errorf("%s lies at %.0f, with a radius of %.0f mm, and not at %.0f", planted.Name, p, radius, f.Dipole.Position)
			}
		}
	}
}

func (r *resting) testLookAlikes(t *testing.T) {
	id := r.typeOf(t, neocortical)
	e, _ := spikeAt(r.spikes(t), r.truth[neocortical].Times[0])
	r.UpdateView(func(v *casefile.View) { v.Spikes.Like = e.Time })
	like := await(t, r.Session, (*review.State).Queue).Events
	if 10*len(like) < 9*len(r.truth[neocortical].Times) || slices.ContainsFunc(like, func(e interictal.Spike) bool { return e.Type != id }) {
		t.Errorf("%d look alike: %v", len(like), like)
	}
	r.ShowSpike(r.spikes(t), e)
	if !r.StepSpike(true) || r.State().View.Cursor != like[1].Time || !r.StepSpike(false) || r.StepSpike(false) {
		t.Errorf("stepping ends at %g s", r.State().View.Cursor)
	}
	r.SelectType(0, "")
}

func (r *resting) testBadMarks(t *testing.T) {
	before := r.spikes(t)
	e, _ := spikeAt(before, r.truth[mesial].Times[0])
	check(t, r.SetBad(before.Traces[e.Trace].Contacts[:1], true))
	after := r.spikes(t)
	for i, d := range after.Traces {
		if rate := after.Rates[0].Scores[i].Value; d.Bad != math.IsNaN(rate) || !d.Bad && rate != before.Rates[0].Scores[i].Value {
			t.Errorf("a bad contact takes the rate of %s from %g to %g", d.Name, before.Rates[0].Scores[i].Value, rate)
		}
	}
	if !after.Traces[e.Trace].Bad || slices.ContainsFunc(after.Events, func(e interictal.Spike) bool { return after.Traces[e.Trace].Bad }) {
		t.Error("the bad trace still has events")
	}
	r.Undo()
	place(t, r.Session, casefile.Bad, 60, 120)
	good := slices.DeleteFunc(slices.Clone(r.truth[mesial].Times), span(60, 120).Contains)
	for _, found := range []*interictal.Spikes{r.spikes(t), r.detect(t, 0, 240, 0)} {
		if rate := found.Rates[0].Scores[e.Trace].Value; found.Minutes() != 3 || math.Abs(rate-float64(len(good))/3) > 0.7 || len(found.Within(span(60, 120))) > 0 {
			t.Errorf("%d spikes in 3 good minutes give %g a minute over %g", len(good), rate, found.Minutes())
		}
	}
	r.Undo()
	r.Undo()
}

func (r *resting) testDamage(t *testing.T) {
	want := len(r.detect(t, 0, 20, 0).Events)
	path := filepath.Join(casefile.DataDir(r.Path), r.State().Recording().Spikes.File)
	r.Undo()
	r.spikes(t)
	fixture.Put(t, path, []byte(strings.Replace(string(fixture.Contents(t, path)), `"trace":`, `"trace":9`, 1)))
	r.Redo()
	if _, err := review.Await(r.Session, familiesOf); !errors.Is(err, interictal.NeedRedetect) {
		t.Errorf("a damaged file gives %v", err)
	}
	if got := len(r.detect(t, 0, 20, 0).Events); got != want {
		t.Errorf("detecting again gives %d events of %d", got, want)
	}
	r.Undo()
}

func (r *resting) testCancel(t *testing.T) {
	// Saves of the earlier edits may still come and go in the folder, so only the detections are listed.
	stored := func() string {
		return strings.Join(fixture.Must(filepath.Glob(filepath.Join(casefile.DataDir(r.Path), "spikes-*.json"))), " ")
	}
	st, files := r.State(), stored()
	if files == "" {
		t.Fatal("no detection is stored")
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := r.DetectSpikes(engine.WithProgress(ctx, func(float64) { cancel() }), st, casefile.SpikeRecipe{Span: span(1, 240), Montage: eeg.Bipolar})
	if !errors.Is(err, context.Canceled) || r.State().Recording().Spikes.File != st.Recording().Spikes.File || stored() != files {
		t.Errorf("a cancelled detection gives %v, or leaves a trace", err)
	}
}
