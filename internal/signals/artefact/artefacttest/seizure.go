// Package artefacttest plants artefacts and true discharges in recordings, for tests.
package artefacttest

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/analysis/epileptogenicity"
	"ictus/formats"
	"ictus/internal/fixture"
	"ictus/internal/signals/artefact"
)

// Seizure is a recording in memory that starts at 0 s, with its marks.
type Seizure struct {
	Name     string
	Rate     float64 // Hz
	Channels []eeg.Channel
	// Samples has a row for each channel, in µV. Seizures share rows, so none is ever written.
	Samples  [][]float32
	Baseline eeg.Span
	Onset    float64
}

// Open reads one of the public recordings.
func Open(tb testing.TB, name string, baseline eeg.Span, onset float64) Seizure {
	tb.Helper()
	recording, err := formats.Open(fixture.Shared(tb, name))
	fixture.Check(tb, err)
	defer recording.Close()
	h := recording.Header()
	z := Seizure{Name: name, Rate: h.Channels[0].Rate, Channels: h.Channels, Baseline: baseline, Onset: onset}
	for c := range h.Channels {
		row := make([]float32, h.Samples(0, c))
		fixture.Check(tb, recording.Read([][]float32{row}, []int{c}, 0, 0))
		z.Samples = append(z.Samples, row)
	}
	return z
}

// PT01 returns the public seizure of pt01.
func PT01(tb testing.TB) Seizure { return Open(tb, "pt01/seizure.edf", eeg.Span{To: 8}, 10) }

// Kramer returns the three public seizures of Kramer's patient. Each has a join at 10 s.
func Kramer(tb testing.TB) []Seizure {
	var seizures []Seizure
	for _, name := range []string{"kramer/seizure3.edf", "kramer/seizure4.edf", "kramer/seizure5.edf"} {
		seizures = append(seizures, Open(tb, name, eeg.Span{To: 9.5}, 10.5))
	}
	return seizures
}

// Duration is the recording's length in s.
func (z Seizure) Duration() float64 { return float64(len(z.Samples[0])) / z.Rate }

// Resampled returns the seizure at another rate.
func (z Seizure) Resampled(rate float64) Seizure {
	rows := make([][]float32, len(z.Samples))
	for c, row := range z.Samples {
		rows[c] = make([]float32, int(z.Duration()*rate))
		dsp.Resample(rows[c], row, 0, z.Rate/rate)
	}
	z.Rate, z.Samples = rate, rows
	return z
}

// Traces returns the traces of a montage.
func (z Seizure) Traces(montage eeg.Montage) []eeg.Derivation {
	return fixture.Must(eeg.Derive(z.Channels, montage, nil))
}

// Derived returns the samples of a trace.
func (z Seizure) Derived(trace eeg.Derivation) []float32 {
	terms := slices.Clone(trace.Terms)
	for _, c := range trace.Reference {
		terms = append(terms, eeg.Term{Channel: c, Weight: -1 / float32(len(trace.Reference))})
	}
	x := make([]float32, len(z.Samples[terms[0].Channel]))
	for _, term := range terms {
		for i, v := range z.Samples[term.Channel] {
			x[i] += term.Weight * v
		}
	}
	return x
}

func (z Seizure) cut(x []float32, span eeg.Span) []float32 {
	index := func(t float64) int { return min(len(x), max(0, int(math.Round(t*z.Rate)))) }
	return x[index(span.From):index(span.To)]
}

// Stretch returns a piece of the recording.
func (z Seizure) Stretch(span eeg.Span) artefact.Stretch {
	s := artefact.Stretch{Start: max(0, span.From)}
	for _, row := range z.Samples {
		s.Samples = append(s.Samples, z.cut(row, span))
	}
	return s
}

func (z Seizure) aroundOnset() eeg.Span { return eeg.Span{From: z.Onset - 10, To: z.Onset + 30} }

// Input asks for the baseline, and from 10 s before the onset to 30 s after it, to be judged.
func (z Seizure) Input(montage eeg.Montage) artefact.Input {
	return artefact.Input{
		Rate: z.Rate, Channels: z.Channels, Traces: z.Traces(montage),
		Baseline: z.Stretch(z.Baseline), Stretch: z.Stretch(z.aroundOnset()), Onset: z.Onset,
	}
}

// T returns the t of the epileptogenicity map at the onset, for the samples of a trace, with no mains skipped.
// The features are those of NewFeatures.
func (z Seizure) T(features *epileptogenicity.Features, x []float32) float64 {
	ictal := eeg.Span{From: z.Onset, To: z.Onset + epileptogenicity.IctalSeconds}
	samples := epileptogenicity.Samples{
		Baseline: [][]float64{features.Append(nil, z.cut(x, z.Baseline))},
		Ictal:    [][][]float64{{features.Append(nil, z.cut(x, ictal))}},
	}
	return fixture.Must(epileptogenicity.TestChannels(samples)).T[0][0]
}

// Level returns the mean of the map's feature, a log amplitude, in the stretch that T tests.
func (z Seizure) Level(features *epileptogenicity.Features, x []float32) float64 {
	return stat.Mean(features.Append(nil, z.cut(x, eeg.Span{From: z.Onset, To: z.Onset + epileptogenicity.IctalSeconds})), nil)
}

// NewFeatures prepares the map's measure in its published band, with no mains skipped.
func (z Seizure) NewFeatures() *epileptogenicity.Features {
	return fixture.Must(epileptogenicity.NewFeatures(epileptogenicity.MapSpec{Band: epileptogenicity.DefaultBand()}, z.Rate))
}

// EI returns the epileptogenicity index, for the samples of all traces, with no mains skipped.
func (z Seizure) EI(traces [][]float32) []float64 {
	ratio := fixture.Must(epileptogenicity.NewEnergyRatio(z.Rate, 0))
	var ratios [][]float64
	var detections []int
	for i, x := range traces {
		ratios = append(ratios, ratio.Append(nil, z.cut(x, z.aroundOnset())))
		detections = append(detections, epileptogenicity.DefaultDetector().Detect(ratios[i]))
	}
	return epileptogenicity.Index(ratios, detections)
}

// Write writes the seizure as a recording of floats, at a path with no extension, and returns that of its header.
func (z Seizure) Write(tb testing.TB, stem string) string {
	r := fixture.Recording{Segments: []eeg.Span{{To: z.Duration()}}}
	for i, c := range z.Channels {
		row := z.Samples[i]
		at := func(t float64) float64 { return float64(row[min(int(math.Round(t*z.Rate)), len(row)-1)]) }
		r.Signals = append(r.Signals, fixture.Signal{Label: c.Name, Rate: z.Rate, At: at})
	}
	return r.WriteFloats(tb, stem)
}

// Channel returns the index of the channel with a name, or -1.
func (z Seizure) Channel(name string) int {
	return slices.IndexFunc(z.Channels, func(c eeg.Channel) bool { return c.Name == name })
}

// Named returns the artefact or the discharge with a name, and panics where there is none.
func Named(name string) Planting {
	all := slices.Concat(Artefacts(), Discharges())
	return all[slices.IndexFunc(all, func(p Planting) bool { return p.Name == name })]
}
