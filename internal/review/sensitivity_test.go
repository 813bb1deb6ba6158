package review_test

import (
	"errors"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/study/interictal"
)

// growing returns a session on 200 s in which A2 has a spike in the middle of every other second, from
// 50 µV up to 650 µV. From 100 to 120 s, B2 has two large ones a second.
func growing(t *testing.T) *resting {
	spike := func(t float64) float64 { return -math.Exp(-t * t / (2 * 0.009 * 0.009)) }
	r := fixture.Seizures(200).
		Alter(func(t, v float64) float64 { return v + (50+3*t)*spike(math.Mod(t, 2)-0.5) }, 1).
		Alter(func(t, v float64) float64 {
			if t < 100 || t > 120 {
				return v
			}
			return v + 900*spike(math.Mod(t, 0.5)-0.25)
		}, 5)
	s := &resting{Session: open(t, r.Write(t, filepath.Join(t.TempDir(), "a.edf")))}
	check(t, s.DetectSpikes(t.Context(), s.State(), casefile.DefaultSpikeRecipe(200, eeg.Bipolar)))
	return s
}

func TestSensitivityNeedsNoNewDetection(t *testing.T) {
	r := growing(t)
	file, counts := r.State().Recording().Spikes.File, map[int]int{}
	for _, sensitivity := range []int{casefile.LeastSensitive, 0, casefile.MostSensitive} {
		check(t, r.SetSpikeSensitivity(sensitivity))
		found, typed := r.spikes(t), 0
		for _, averaged := range await(t, r.Session, familiesOf).All {
			typed += averaged.Count
		}
		counts[sensitivity] = len(found.Events)
		if onA2 := found.Rates[0].Scores[0].Value * found.Minutes(); math.Abs(onA2+40-float64(len(found.Events))) > 5 || typed < len(found.Events)-5 {
			t.Errorf("at %d: %d events, %.0f of them in the rate of A1-A2, and %d in types", sensitivity, len(found.Events), onA2, typed)
		}
	}
	if counts[casefile.LeastSensitive]+10 > counts[0] || counts[0]+3 > counts[casefile.MostSensitive] || r.State().Recording().Spikes.File != file {
		t.Errorf("events by sensitivity: %v", counts)
	}
	refused(t, r.SetSpikeSensitivity(6), "between -10 and 5")

	faintest := r.spikes(t).Events[0]
	check(t, r.Judge(interictal.Accepted, faintest))
	check(t, r.SetSpikeSensitivity(casefile.LeastSensitive))
	check(t, r.Close())
	r.Session = open(t, r.Path)
	found := r.spikes(t)
	if len(found.Events) != counts[casefile.LeastSensitive]+1 || found.Events[0].Time != faintest.Time || !strings.Contains(found.Caption(), "sensitivity −10") {
		t.Errorf("reopened, there are %d events from %g s. %s", len(found.Events), found.Events[0].Time, found.Caption())
	}
}

func TestMarkedSeizuresAreLeftOut(t *testing.T) {
	r := growing(t)
	expect := func(seconds float64, inSeizure bool, note string) {
		t.Helper()
		found := r.spikes(t)
		onB2 := found.Rates[0].Scores[3].Value
		if math.Abs(60*found.Minutes()-seconds) > 1e-6 || (onB2 > 5) != inSeizure || !strings.Contains(found.Caption(), note) {
			t.Errorf("%.1f spikes a minute on B1-B2. %s", onB2, found.Caption())
		}
	}
	expect(200, true, "")
	place(t, r.Session, casefile.Onset, 100, 100)
	expect(90, false, "The marked seizure is left out")
	place(t, r.Session, casefile.End, 120, 120)
	expect(140, false, "The marked seizure is left out")
	check(t, r.LeaveSeizuresOut(false))
	expect(200, true, "The marked seizure is counted")
	r.Undo()
	place(t, r.Session, casefile.End, 190, 190)
	place(t, r.Session, casefile.Onset, 5, 5)
	if _, err := r.State().Spikes(); !errors.Is(err, interictal.NeedBetweenSeizures) {
		t.Errorf("with nothing between seizures: %v", err)
	}
}
