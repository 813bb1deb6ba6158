package review_test

import (
	"math"
	"slices"
	"testing"

	"ictus/internal/study/interictal"
)

// testSplit merges two types, so that there is a right way to split them.
func (r *resting) testSplit(t *testing.T) {
	into := r.typeOf(t, mesial)
	check(t, r.MergeTypes(r.typeOf(t, neocortical), into))
	if r.typeOf(t, neocortical) != into || len(r.spikes(t).Stored.Types) != 2 {
		t.Fatal("the types are not merged")
	}
	check(t, r.SplitType(t.Context(), r.State(), into))
	other := r.typeOf(t, neocortical)
	check(t, r.NameType(other, "lateral"))
	r.detect(t, 100, 200, 4.5)
	if other == into || r.typeOf(t, mesial) != into || r.typeOf(t, neocortical) != other || len(r.spikes(t).Stored.Types) != 3 {
		t.Errorf("the split is lost: %d types", len(r.spikes(t).Stored.Types))
	}
	for range 4 {
		r.Undo()
	}
}

func (r *resting) testEdits(t *testing.T) {
	found := r.detect(t, 0, 80, 0)
	accepted, _ := spikeAt(found, r.truth[mesial].Times[1])
	rejected, _ := spikeAt(found, r.truth[mesial].Times[2])
	check(t, r.Judge(interictal.Accepted, accepted, rejected))
	check(t, r.Judge(interictal.Rejected, rejected))
	if drop := found.Rates[0].Scores[rejected.Trace].Value - r.spikes(t).Rates[0].Scores[rejected.Trace].Value; math.Abs(drop-60.0/80) > 1e-9 {
		t.Errorf("a rejection takes %g off the rate", drop)
	}
	r.Undo()
	if e, _ := spikeAt(r.spikes(t), rejected.Time); e.Status != interictal.Accepted {
		t.Errorf("undone, the spike is %s", e.Status)
	}
	r.Redo()

	late := r.truth[mesial].Times[len(r.truth[mesial].Times)-1]
	for _, trace := range []string{"", found.Traces[accepted.Trace].Name} {
		m, err := r.State().Snap(t.Context(), late+0.035, trace)
		if check(t, err); math.Abs(m.From-late) > 0.004 || m.Trace != found.Traces[accepted.Trace].Name || m.Type != accepted.Type {
			t.Errorf("the spike at %g s snaps to %+v", late, m)
		}
		check(t, r.PlaceMark(m))
	}
	if added := r.spikes(t).Within(span(late-1, late+1)); len(added) != 1 || added[0].Status != interictal.Added {
		t.Errorf("added twice, a spike is %+v", added)
	}
	r.Undo()

	named, merged := r.typeOf(t, mesial), r.typeOf(t, opercular)
	check(t, r.NameType(named, " hippocampal "))
	refused(t, r.NameType(merged, "hippocampal"), "another type has that name")
	check(t, r.MergeTypes(r.typeOf(t, neocortical), merged))
	survive := func(when string, want map[float64]interictal.Status) {
		t.Helper()
		found := r.spikes(t)
		for at, status := range want {
			if e, _ := spikeAt(found, at); e.Status != status || found.TypeOf(e) != "hippocampal" {
				t.Errorf("%s, the spike that was %s is %+v", when, status, e)
			}
		}
		if len(want) > 0 && len(found.Events) > 20 && (r.typeOf(t, mesial) != named || r.typeOf(t, neocortical) != merged || r.typeOf(t, opercular) != merged) {
			t.Errorf("%s, the types are not as they were left", when)
		}
	}
	all := map[float64]interictal.Status{accepted.Time: interictal.Accepted, rejected.Time: interictal.Rejected, late: interictal.Added}
	r.detect(t, 0, 80, 3.2)
	survive("with a lower threshold", all)
	r.detect(t, 0, 40, 1000)
	survive("with a threshold that finds nothing", map[float64]interictal.Status{accepted.Time: interictal.Accepted, late: interictal.Added})
	check(t, r.SetBad(found.Traces[0].Contacts, true)) // which renumbers the traces
	r.detect(t, 160, 240, 0)
	survive("in another stretch", map[float64]interictal.Status{late: interictal.Accepted})
	r.detect(t, 0, 80, 0)
	survive("back in the first stretch", all)

	check(t, r.Close())
	r.Session = open(t, r.Path)
	survive("reopened", all)
	added, _ := spikeAt(r.spikes(t), late)
	check(t, r.Judge(interictal.Rejected, added))
	if slices.ContainsFunc(r.spikes(t).Events, func(e interictal.Spike) bool { return e.Status == interictal.Added }) {
		t.Error("an added spike outlasts its rejection")
	}
}
