package review_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
)

func detectAll(t *testing.T, s *review.Session, detector casefile.Detector) *review.Spikes {
	t.Helper()
	check(t, s.DetectSpikes(t.Context(), s.State(), casefile.SpikeRecipe{Span: span(0, 60), Montage: eeg.Bipolar, Detector: detector}))
	found, err := s.State().Spikes()
	check(t, err)
	return found
}

// A3 has an offset and nothing but background, so whatever is found on it is false.
func TestADropoutIsNoFinding(t *testing.T) {
	tooSlowToRace(t)
	for name, tt := range map[string]struct {
		lost   func(t float64) bool
		value  float64
		warned bool
	}{
		"single NaN":                 {func(t float64) bool { return t >= 30 && math.Mod(t, 0.75) == 0 }, math.NaN(), false},
		"short NaN runs":             {func(t float64) bool { return t >= 30 && math.Mod(t, 1.5) < 0.06 }, math.NaN(), false},
		"long NaN runs":              {func(t float64) bool { return t >= 31 && math.Mod(t, 2) < 0.3 }, math.NaN(), true},
		"NaN through the baseline":   {func(t float64) bool { return t < 26 }, math.NaN(), true},
		"NaN in half the baseline":   {func(t float64) bool { return t > 5 && t < 15 }, math.NaN(), true},
		"zeros through the seizure":  {func(t float64) bool { return t > 26 }, 0, true},
		"saturation at the very end": {func(t float64) bool { return t > 32.9 && t < 33.3 }, 8000, true},
	} {
		t.Run(name, func(t *testing.T) {
			r := fixture.Seizures(60, 30).Alter(func(at, v float64) float64 {
				if tt.lost(at) {
					return tt.value
				}
				return 5000 + v
			}, 2)
			s := open(t, r.WriteFloats(t, filepath.Join(t.TempDir(), "a")))
			place(t, s, casefile.Onset, 30, 30)
			place(t, s, casefile.Baseline, 2, 22)
			m, x := await(t, s, tMap), await(t, s, index)
			const a1, a3 = 0, 2
			if !(m.P[0][a1] < 0.001) || x.EI[a1] != 1 || x.EI[a3] > 0 {
				t.Errorf("p is %g on A1-A2, and the index %v", m.P[0][a1], x.EI)
			}
			for k, p := range m.P {
				if p[a3] < 0.05 || (!tt.warned && math.IsNaN(p[a3])) {
					t.Errorf("at latency %d, A3-A4 has t = %g", k, m.T[k][a3])
				}
			}
			if warnings := strings.Join(m.Warnings, " "); strings.Contains(warnings, "missing on A2-A3, A3-A4") != tt.warned {
				t.Errorf("the warnings are %q", warnings)
			}
			for _, detector := range []casefile.Detector{casefile.Envelope, casefile.TimeFrequency} {
				for _, e := range detectAll(t, s, detector).Events {
					if slices.Contains(e.Fired, a3) {
						t.Errorf("%s finds a %s at %g s", detector, e.Kind, e.Time)
					}
				}
			}
		})
	}
}

func TestADetectionFollowsARename(t *testing.T) {
	s := openNew(t, fixture.Spiking(60))
	found := detectAll(t, s, casefile.Envelope)
	check(t, s.Judge(review.Rejected, found.Events[0]))
	table := func() string {
		found, err := s.State().Spikes()
		check(t, err)
		var text strings.Builder
		check(t, found.Table().Write(&text))
		return text.String()
	}
	before := table()
	if strings.Count(before, "\tB") < 25 {
		t.Fatalf("the spikes on B were not found:\n%s", before)
	}
	channels := onScreen(t, s).Channels
	swap := review.OnElectrode(channels[:4], "B")
	for from, to := range review.OnElectrode(channels[4:8], "A") {
		swap[from] = to
	}
	check(t, s.RenameChannels(swap))
	wantText(t, "with the electrodes swapped", table(), strings.NewReplacer("A", "B", "B", "A").Replace(before))
	s.Undo()
	wantText(t, "undone", table(), before)
}
