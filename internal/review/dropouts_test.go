package review_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/study/components"
	"ictus/internal/study/depth"
	"ictus/internal/study/interictal"
)

func detectAll(t *testing.T, s *review.Session, detector casefile.Detector) *interictal.Spikes {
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
			if !(m.P[0][a1] < 0.001) || x.Indices[a1] != 1 || x.Indices[a3] > 0 {
				t.Errorf("p is %g on A1-A2, and the index %v", m.P[0][a1], x.Indices)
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
	check(t, s.Judge(interictal.Rejected, found.Events[0]))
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

// An amplifier that stops does so on every channel at once, which is no coupling.
func TestASharedDropoutIsNoCoupling(t *testing.T) {
	tooSlowToRace(t)
	for name, tt := range map[string]struct {
		seconds float64
		lost    func(t float64) bool
		warning string
	}{
		"brief":               {120, func(t float64) bool { return math.Mod(t, 20) > 19.5 }, "on A1, A2, A3 and 5 more, first from 19.4 to 20.1 s. For that, 15 of the 120 s are left out"},
		"longer than a chunk": {600, func(t float64) bool { return t > 110 && t < 250 }, "first from 109.9 to"},
	} {
		t.Run(name, func(t *testing.T) {
			r := fixture.Recording{Signals: fixture.Contacts(2, 4, 128), Segments: []eeg.Span{{To: tt.seconds}}}
			for i := range r.Signals {
				r.Alter(func(at, v float64) float64 {
					if tt.lost(at) {
						return 0
					}
					return 3000*float64(i*i%5) + v
				}, i)
			}
			montaged := onScreen(t, open(t, r.WriteFloats(t, filepath.Join(t.TempDir(), "a"))))
			surfaces, contacts, err := depth.SplitDepth(montaged, []string{"A"}, []string{"B"}, eeg.Bipolar)
			check(t, err)
			c, err := depth.Inputs{Montaged: montaged, Surface: surfaces[0], Contacts: contacts, Span: r.Segments[0], Band: casefile.Theta}.Correlate(t.Context())
			check(t, err)
			for i, signal := range c.Signals {
				if c.Partners(i) != nil || !(math.Abs(c.Pairs[i][0].R) < 0.2) {
					t.Errorf("%s goes with %v, and has r = %.2f", signal.Name, c.Partners(i), c.Pairs[i][0].R)
				}
			}
			reader := montaged.Reader(montaged.Referential(casefile.Depth))
			reader.Filter.HighPass = 1
			g, err := components.ComputeGraph(t.Context(), montaged, reader, eeg.Band{}, r.Segments[0], nil)
			if check(t, err); !(g.H2[1][2] < 0.2) {
				t.Errorf("h² is %.2f", g.H2[1][2])
			}
			d, err := components.Decompose(t.Context(), montaged, reader.Traces, components.DefaultRecipe(r.Segments[0], casefile.Depth), nil)
			check(t, err)
			for _, warnings := range [][]string{c.Warnings, g.Warnings} {
				if !strings.Contains(strings.Join(warnings, " "), tt.warning) || !strings.Contains(strings.Join(d.Warnings, " "), "missing on A1") {
					t.Errorf("the warnings are %q, and ICA's %q", warnings, d.Warnings)
				}
			}
		})
	}
}

func TestARateCountsOnlyTheTimeWithASignal(t *testing.T) {
	tooSlowToRace(t)
	r := fixture.Spiking(60).Alter(func(at, v float64) float64 {
		if at > 29.5 {
			return 0
		}
		return v
	}, 6).Alter(func(_, _ float64) float64 { return 0 }, 0, 1)
	found := detectAll(t, open(t, r.WriteFloats(t, filepath.Join(t.TempDir(), "a"))), casefile.Envelope)
	if flat, halved := found.Rates[0].Scores[0].Value, found.Rates[0].Scores[slices.Index(found.Stored.Traces, "B3-B4")].Value; !math.IsNaN(flat) || !(math.Abs(halved-30) < 2) {
		t.Errorf("a flat trace has %g spikes a minute, and one with a spike every 2 s has %g", flat, halved)
	}
}

func TestTheRankingTellsOfADropoutThatOnlyTheIndexMeets(t *testing.T) {
	r := fixture.Seizures(60, 30).Alter(func(at, v float64) float64 {
		if at > 25 && at < 27 {
			return 0
		}
		return v
	}, 2)
	s := open(t, r.Write(t, filepath.Join(t.TempDir(), "a.edf")))
	place(t, s, casefile.Onset, 30, 30)
	place(t, s, casefile.Baseline, 2, 22)
	if warnings := strings.Join(ranking(t, s).Warnings(), " "); !strings.Contains(warnings, "first from 24.9 to 27.1 s. The index leaves that out") {
		t.Errorf("the warnings are %q", warnings)
	}
}
