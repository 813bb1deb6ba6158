package artefact_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/signals/artefact"
	"ictus/internal/signals/artefact/artefacttest"
)

// manyChannels returns 128 contacts at 1024 Hz for a minute, mixed from pt01's: 30 s at rest, then its seizure.
func manyChannels(b *testing.B) artefacttest.Seizure {
	pt01 := artefacttest.PT01(b).Resampled(1024)
	z := artefacttest.Seizure{Rate: 1024, Baseline: eeg.Span{To: 20}, Onset: 30}
	random := rand.New(rand.NewPCG(1, 2))
	for c := range 128 {
		row := slices.Clone(pt01.Samples[c%14][:25*1024])
		for i := range row {
			row[i] = float32(int(row[i]*(2+float32(c)/100)+float32(random.NormFloat64()))) * 0.4
		}
		mirrored := slices.Clone(row)
		slices.Reverse(mirrored)
		rest := slices.Concat(row[:5*1024], mirrored[20*1024:])
		z.Samples = append(z.Samples, slices.Concat(rest, rest, row, mirrored[:15*1024]))
		z.Channels = append(z.Channels, eeg.Channel{Label: fmt.Sprintf("%c%d", 'G'+c/16, c%16+1), Rate: z.Rate, Unit: eeg.Microvolts})
	}
	eeg.Identify(z.Channels)
	return z
}

func BenchmarkJudge(b *testing.B) {
	z := manyChannels(b)
	for _, montage := range []eeg.Montage{eeg.Bipolar, eeg.Recorded} {
		b.Run(string(montage), func(b *testing.B) {
			in := z.Input(montage)
			for b.Loop() {
				judge(b, in)
			}
		})
	}
}

func BenchmarkRemoveLine(b *testing.B) {
	z := manyChannels(b)
	x := z.Plant(artefacttest.Artefacts()[1], 200, eeg.Span{From: 30, To: 60}, 1, 0).Samples[0][20*1024:]
	for b.Loop() {
		if !artefact.RemoveLine(x, z.Rate).Rescued {
			b.Fatal("the trace was not rescued")
		}
	}
}
