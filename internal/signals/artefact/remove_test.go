package artefact_test

import (
	"math"
	"slices"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
	"ictus/internal/numeric/spectrum"
	"ictus/internal/signals/artefact"
	"ictus/internal/signals/artefact/artefacttest"
)

func TestRemovingLineNoiseRestoresTheRanking(t *testing.T) {
	z := artefacttest.PT01(t)
	traces, features := z.Traces(eeg.Bipolar), z.NewFeatures()
	var clean [][]float32
	for _, trace := range traces {
		clean = append(clean, z.Derived(trace))
	}
	cleanEI := z.EI(clean)
	for _, p := range artefacttest.Artefacts() {
		if p.Reason != artefact.Line {
			continue
		}
		var worstT, worstEI, highestT float64
		for i, trace := range traces {
			span := eeg.Span{From: z.Onset + 0.237*float64(i%3), To: z.Duration()}
			noisy := z.Plant(p, 200, span, uint64(i), trace.Terms[0].Channel).Derived(trace)
			given := slices.Clone(noisy)
			removal := artefact.RemoveLine(noisy, z.Rate)
			if !removal.Rescued || !slices.Equal(given, noisy) {
				t.Errorf("%s on %s: rescued %v, or the input was written", p.Name, trace.Name, removal.Rescued)
				continue
			}
			all := slices.Clone(clean)
			all[i] = removal.Samples
			highestT = max(highestT, z.T(features, noisy))
			worstT = max(worstT, math.Abs(z.T(features, removal.Samples)-z.T(features, clean[i])))
			worstEI = max(worstEI, math.Abs(z.EI(all)[i]-cleanEI[i]))
		}
		t.Logf("%s: t up to %.1f; after removal t is within %.2f and EI within %.3f of the clean value", p.Name, highestT, worstT, worstEI)
		// Following a hum that varies takes some of the brain's activity with it.
		mostT := 2.0
		if p.Name == "60 Hz" || p.Name == "50 Hz with harmonics" {
			mostT = 0.5
		}
		if !(worstT <= mostT && worstEI <= 0.05) {
			t.Errorf("%s: the ranking is not restored", p.Name)
		}
	}
}

// hasPeakAt60 reports whether a signal has five times the power at 60 Hz that they have 4 Hz away.
func hasPeakAt60(x []float32, rate float64) bool {
	var on, beside float64
	fixture.Must(spectrum.NewSliding(rate, 0.5, []int{56, 60, 64})).Each(x, func(power []float64) {
		on += power[1]
		beside += (power[0] + power[2]) / 2
	})
	return on > 5*beside
}

func TestRemoveLineLeavesCleanTracesAlone(t *testing.T) {
	pt01 := artefacttest.PT01(t)
	seizures := append(artefacttest.Kramer(t), pt01)
	for k, p := range artefacttest.Discharges() {
		z := pt01.Plant(p, 100, eeg.Span{From: 10, To: 22}, uint64(k), k)
		z.Name = p.Name
		seizures = append(seizures, z)
	}
	for _, z := range seizures {
		for _, trace := range z.Traces(eeg.Bipolar) {
			x := z.Derived(trace)
			removal := artefact.RemoveLine(x, z.Rate)
			// A few of Kramer's pairs do hum.
			if removal.Hz == 60 && (hasPeakAt60(x[:len(x)/2], z.Rate) || hasPeakAt60(x[len(x)/2:], z.Rate)) {
				continue
			}
			if removal.Hz != 0 || removal.Rescued || !slices.Equal(removal.Samples, z.Derived(trace)) {
				t.Errorf("%s, %s: %.1f µV at %g Hz", z.Name, trace.Name, removal.Microvolts, removal.Hz)
			}
		}
	}
}
