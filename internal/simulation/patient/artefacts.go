package patient

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"ictus/analysis/eeg"
	"ictus/internal/numeric/synth"
)

// The figures in this file come from how each artefact arises, and must not be changed to suit an analysis.

// Pops are the sudden jumps of one faulty contact.
type Pops struct {
	Contact string
	// Times holds the jumps in seconds, in order.
	Times []float64
}

// Muscle is the EMG of one tonic contraction.
type Muscle struct {
	// Contacts holds those that pick it up, the outermost and strongest first.
	Contacts []string
	Span     eeg.Span
}

// addPops makes one contact pop, far from every source.
//
// A pop is a jump in the potential between metal and tissue, so it has no field: the next contact
// sees nothing. It rises within a sample or two to some hundreds of µV, always the same way, and
// leaks away in a tenth of a second or a few. A poor contact pops at random, here about every 7 s.
// One more pop is put just after the onset, where it can mislead.
func addPops(z Seizure, random *rand.Rand) Pops {
	const (
		contact                         = "PI7"
		leastGap, meanExtraGap          = 1.0, 6.0 // s
		riseSeconds                     = 0.003
		leastMicrovolts, mostMicrovolts = 200, 600
	)
	atOnset := z.Onset + synth.Between(random, 0.1, 0.4)
	times := []float64{atOnset}
	// The first and the last are drawn apart, so that every seed has pops before and after the seizure starts.
	last := z.Header.Duration() - synth.Between(random, 2, 6)
	for at := synth.Between(random, 2, 8); at < last-leastGap; at += leastGap + meanExtraGap*random.ExpFloat64() {
		if math.Abs(at-atOnset) >= leastGap {
			times = append(times, at)
		}
	}
	times = append(times, last)
	slices.Sort(times)

	x := make([]float64, len(z.Data[0]))
	for _, at := range times {
		height, decaySeconds := synth.Between(random, leastMicrovolts, mostMicrovolts), synth.Between(random, 0.08, 0.25)
		paint(x, at, 0, 10*decaySeconds, func(t float64) float64 {
			return height * synth.Ramp(t, 0, riseSeconds) * math.Exp(-t/decaySeconds)
		})
	}
	z.addTo(contact, x, 1)
	return Pops{Contact: contact, Times: times}
}

// addMuscle puts a tonic contraction of the left temporalis on the electrode that passes through it.
//
// The contraction follows the face area's discharge by a fraction of a second, and lasts about as
// long as the fast activity. EMG is the sum of many motor units. In a strong contraction each fires
// 15 to 30 times a second, with a biphasic wave of about 10 ms, which gives a broad spectrum with
// its top at 50 to 100 Hz. On the skin this reaches some hundreds of µV. The contact by the drill
// hole gets a part of that, and the next one in gets a third as much.
func addMuscle(z Seizure, random *rand.Rand) *Muscle {
	const (
		motorUnits    = 30
		rmsMicrovolts = 40
		inwardShare   = 1.0 / 3
	)
	m := &Muscle{Contacts: []string{"A'14", "A'13"}, Span: eeg.Span{From: z.Onset + 0.25, To: z.Onset + 13}}
	x := make([]float64, len(z.Data[0]))
	for range motorUnits {
		// Units join within half a second, and drop out over the last three.
		from, to := m.Span.From+synth.Between(random, 0, 0.5), m.Span.To-synth.Between(random, 0, 3)
		hz, width, height := synth.Between(random, 15, 30), synth.Between(random, 0.0015, 0.003), math.Exp(0.5*random.NormFloat64())
		for at := from; at < to; at += math.Exp(0.2*random.NormFloat64()) / hz {
			paint(x, at, 5*width, 6*width, func(t float64) float64 { return height * t / width * synth.Bump(t, 0, width) })
		}
	}
	fullStrength := x[int((m.Span.From+0.5)*rate):int((m.Span.To-3)*rate)]
	gain := rmsMicrovolts / stat.StdDev(fullStrength, nil)
	z.addTo(m.Contacts[0], x, gain)
	z.addTo(m.Contacts[1], x, gain*inwardShare)
	return m
}

// addTo adds gain times x to one contact of the recording, which must have it.
func (z Seizure) addTo(contact string, x []float64, gain float64) {
	row := z.Data[slices.IndexFunc(z.Header.Channels, func(c eeg.Channel) bool { return c.Name == contact })]
	for i, v := range x {
		row[i] += float32(gain * v)
	}
}
