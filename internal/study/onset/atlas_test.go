package onset_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fixture"
	"ictus/internal/measure"
	"ictus/internal/signals"
	"ictus/internal/signals/artefact/artefacttest"
	"ictus/internal/study/onset"
)

// These tests go from a file to the ranking, with the artefact checks, as the window does.

// normal returns a patient's normal channels as the contacts of one electrode, with a sham onset.
func normal(patient fixture.NormalRecording) artefacttest.Seizure {
	z := artefacttest.Seizure{Rate: fixture.AtlasRate, Samples: patient.Samples, Baseline: eeg.Span{To: 20}, Onset: 30}
	for i := range patient.Samples {
		z.Channels = append(z.Channels, eeg.Channel{Name: fmt.Sprint("LA", i+1)})
	}
	return z
}

func rank(t *testing.T, z artefacttest.Seizure, dir string) onset.Ranking {
	t.Helper()
	f, err := signals.OpenFile(z.Write(t, filepath.Join(dir, "seizure")))
	fixture.Check(t, err)
	defer f.Close()
	montaged, err := signals.NewMontaged(f, casefile.Recording{}, nil, eeg.Recorded)
	fixture.Check(t, err)
	e := engine.New(func() {})
	defer e.Close()
	study := onset.NewStudy(e)
	in := measure.Inputs{Seizure: measure.Seizure{Montaged: montaged, Onset: z.Onset, Baseline: z.Baseline}, Settings: casefile.DefaultSettings()}
	_, _ = study.Ranking(in) // starts the work
	e.Wait()
	r, _ := study.Ranking(in) // a result that fails is missing from the rows
	return r
}

func TestAtlasShamsAreNoFindings(t *testing.T) {
	for _, state := range fixture.AtlasStates {
		t.Run(state, func(t *testing.T) {
			patients, dir := fixture.Atlas(t, state), t.TempDir()
			var maps, onsets, indices int
			for _, patient := range patients {
				rows := rank(t, normal(patient), dir).Rows()
				count := func(total *int, has func(onset.Row) bool) {
					if slices.ContainsFunc(rows, has) {
						*total++
					}
				}
				count(&maps, func(r onset.Row) bool { return r.Score(onset.T).Detail < 0.05 })
				count(&onsets, func(r onset.Row) bool { return r.Score(onset.Recruited).Rank > 0 })
				count(&indices, func(r onset.Row) bool { return r.Score(onset.EI).StandsOut })
			}
			n := len(patients)
			t.Logf("of %d shams, %d have a p under 0.05, %d an onset, and %d an EI that is a finding", n, maps, onsets, indices)
			if 100*maps > 7*n || 100*onsets > 10*n {
				t.Error("the limits are 7 % of maps and 10 % of onsets")
			}
		})
	}
}

// The discharges are those that test the artefact rules, and the recruitment was not fitted to them.
func TestAtlasTrueChannelIsRecruitedFirst(t *testing.T) {
	const onsetRMS, spreadRMS = 3, 5 // peak amplitudes, in multiples of the channel's RMS
	patterns := []string{"chirp from 90 to 35 Hz", "fast activity at 60-90 Hz", "sharp beta", "sharp theta", "spikes at 2 Hz"}
	var patients []fixture.NormalRecording
	for _, state := range fixture.AtlasStates {
		patients = append(patients, fixture.Atlas(t, state)...)
	}
	patients = slices.DeleteFunc(patients, func(p fixture.NormalRecording) bool { return len(p.Samples) < 2 })
	random, dir := rand.New(rand.NewPCG(15, 1)), t.TempDir()
	for _, pattern := range patterns {
		first, accused := 0, 0
		for _, patient := range patients {
			z, order := normal(patient), random.Perm(len(patient.Samples))
			plant := func(name string, channel int, times, from float64) {
				rms := stat.StdDev(fixture.Widen(patient.Samples[channel]), nil)
				z = z.Plant(artefacttest.Named(name), times*rms, eeg.Span{From: from, To: from + 12}, random.Uint64(), channel)
			}
			plant(pattern, order[0], onsetRMS, z.Onset)
			plant("steady 80 Hz", order[1], spreadRMS, z.Onset+3+math.Floor(6*random.Float64()))
			row := rank(t, z, dir).Rows()[order[0]]
			if row.Score(onset.Recruited).Rank == 1 {
				first++
			}
			if row.Score(onset.Recruited).Suspect.IsOpen() {
				accused++
			}
		}
		t.Logf("%-26s first in %d of %d, and called suspect in %d", pattern, first, len(patients), accused)
		if 100*first < 90*len(patients) {
			t.Errorf("%s: under 90 %% rank first", pattern)
		}
	}
}
