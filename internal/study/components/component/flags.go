package component

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"ictus/internal/numeric/order"
)

// Flag names a likely artefact. Muscle scores 0, and so does one electrode on the scalp.
type Flag string

// The flags.
const (
	// Mains is a steady line at the mains frequency or its harmonics that holds
	// most of the power.
	Mains Flag = "mains"
	// Muscle is broad, flat, high-frequency noise.
	Muscle Flag = "muscle"
	// SingleContact is a topography confined to one channel.
	SingleContact Flag = "one contact"
)

func (p plan) flags(in Inputs, seizure, rest spectrogram) []Flag {
	var flags []Flag
	for _, hz := range in.mainsCandidates() {
		if p.hums(seizure, hz) && (len(rest) == 0 || p.hums(rest, hz)) {
			flags = append(flags, Mains)
			break
		}
	}
	if p.muscular(seizure, in.Scalp) {
		flags = append(flags, Muscle)
	}
	if confined(in.Topography) {
		flags = append(flags, SingleContact)
	}
	return flags
}

// hums reports whether the harmonics of hz hold over half of the power in nearly
// every frame. A discharge that passes through hz does so for a while only.
func (p plan) hums(s spectrogram, hz float64) bool {
	const steady = 0.9
	var frames float64
	for _, frame := range s {
		var line float64
		for harmonic := hz; harmonic <= p.topHz; harmonic += hz {
			k := p.bin(harmonic)
			line += floats.Sum(frame[k-1 : k+2])
		}
		if line > floats.Sum(frame)/2 {
			frames++
		}
	}
	return frames >= steady*float64(len(s))
}

// muscular reports whether power is high across all of a broad, fast range at
// once. The brain's falls with frequency, and a discharge fills only a part of
// the range at a time, so each frame counts for its weakest quarter of the range.
//
// On the scalp it is enough that this is about as strong as theta and alpha. In
// the skull, where muscle is rare and a quiet contact's spectrum is flat, it must
// be stronger than they are and be seen up to 150 Hz or more.
func (p plan) muscular(s spectrogram, scalp bool) bool {
	const parts = 4
	fromHz, toHz, needHz, ratio := 30.0, 200.0, 150.0, 1.5
	if scalp {
		fromHz, toHz, needHz, ratio = 25, 80, 45, 0.5
	}
	if p.topHz < needHz {
		return false
	}
	first, width := p.bin(fromHz), p.bin(min(toHz, p.topHz)-fromHz)/parts
	var broad, slow float64
	for _, frame := range s {
		weakest := math.Inf(1)
		for part := range parts {
			weakest = min(weakest, stat.Mean(frame[first+part*width:][:width], nil))
		}
		broad += weakest
		slow += stat.Mean(frame[p.bin(4):p.bin(12)+1], nil)
	}
	return broad > ratio*slow
}

// confined reports whether one channel's weight is over ten times any other's. A
// source in the brain, however near a contact, also reaches its neighbours.
// Weights are taken from their median, which removes the reference's part.
func confined(topography []float64) bool {
	const minChannels, ratio = 4, 10
	if len(topography) < minChannels || floats.HasNaN(topography) {
		return false
	}
	weights := slices.Clone(topography)
	common := order.Quantile(weights, 0.5, order.Nearest)
	for i, w := range weights {
		weights[i] = math.Abs(w - common)
	}
	slices.Sort(weights)
	return weights[len(weights)-1] > ratio*weights[len(weights)-2]
}
