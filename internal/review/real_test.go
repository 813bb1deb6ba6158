package review_test

import (
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/measure"
	"ictus/internal/study/onset"
)

func TestOnsetZoneOfARealSeizure(t *testing.T) {
	s := open(t, fixture.SharedCopy(t, "pt01/seizure.edf"))
	place(t, s, casefile.Onset, 10, 10)
	place(t, s, casefile.Baseline, 0, 8)
	rows := ranking(t, s).Rows()
	outside := func(r onset.Row) bool { return strings.HasPrefix(r.Trace.Name, "MLT") }
	for _, column := range []*measure.Measure{onset.T, onset.EI} {
		var wins, pairs float64
		for _, in := range rows {
			for _, out := range rows {
				if outside(in) || !outside(out) {
					continue
				}
				if pairs++; in.Value(column) > out.Value(column) {
					wins++
				} else if in.Value(column) == out.Value(column) {
					wins += 0.5
				}
			}
		}
		if t.Logf("%s has the AUC %.3f", column.ID, wins/pairs); pairs != 7*3 || wins/pairs < 0.9 {
			t.Errorf("%s wins %g of %g pairs", column.ID, wins, pairs)
		}
	}
}

func TestThreeRealSeizuresAsAGroup(t *testing.T) {
	s := open(t, fixture.SharedCopy(t, "kramer/seizure3.edf"))
	var maps []*onset.Map
	group := onset.MapInputs{Band: s.State().Settings.Band, Latencies: []float64{0}, Seconds: 3}
	for _, name := range []string{"", "kramer/seizure4.edf", "kramer/seizure5.edf"} {
		if name != "" {
			check(t, add(t, s, fixture.SharedCopy(t, name)))
		}
		place(t, s, casefile.Onset, 10.5, 10.5)
		place(t, s, casefile.Baseline, 0, 9.5)
		m := await(t, s, tMap)
		maps, group.Seizures = append(maps, m), append(group.Seizures, m.Inputs.Seizures...)
	}
	all, err := group.Job().Do(t.Context())
	check(t, err)
	for i, m := range maps {
		pair, whole := stat.Correlation(m.T[0], maps[(i+1)%3].T[0], nil), stat.Correlation(m.T[0], all.T[0], nil)
		t.Logf("seizure %d correlates %.2f with the next and %.2f with the group", i+1, pair, whole)
		if !(pair > 0.75 && whole > 0.9 && slices.Max(all.T[0]) > slices.Max(m.T[0])) {
			t.Errorf("seizure %d peaks at t = %g, and the group at %g", i+1, slices.Max(m.T[0]), slices.Max(all.T[0]))
		}
	}
}
