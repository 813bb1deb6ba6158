package component

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Flag names a likely artefact. Flags leave the score alone.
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
	if p.muscular(seizure.mean(), in) {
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

// muscular reports whether the density is broad and high above 30 Hz. The brain's
// falls with frequency, and a discharge raises only a part of the range, which
// the lower quartile passes over.
//
// On the scalp it is enough that the range is no weaker than theta and alpha. In
// the skull, where muscle is rare and broad ictal activity is not, the range must
// be stronger than they are, reach 150 Hz, and be so at rest too.
func (p plan) muscular(density []float64, in Inputs) bool {
	fromHz, toHz, needHz, ratio := 30.0, 200.0, 150.0, 2.0
	if in.Scalp {
		fromHz, toHz, needHz, ratio = 25, 70, 45, 0.7
	}
	if p.topHz < needHz {
		return false
	}
	band := func(low, high float64) []float64 {
		return append([]float64(nil), density[p.bin(low):p.bin(min(high, p.topHz))+1]...)
	}
	slow := band(4, 12)
	return quantile(band(fromHz, toHz), 0.25) > ratio*floats.Sum(slow)/float64(len(slow))
}

// confined reports whether one channel's weight is over ten times any other's. A
// source in the brain, however near a contact, also reaches its neighbours.
// Weights are taken from their median, which removes the reference's part.
func confined(topography []float64) bool {
	const minChannels, ratio = 4, 10
	if len(topography) < minChannels || floats.HasNaN(topography) {
		return false
	}
	weights := append([]float64(nil), topography...)
	common := quantile(weights, 0.5)
	for i, w := range weights {
		weights[i] = math.Abs(w - common)
	}
	return quantile(weights, 1) > ratio*weights[len(weights)-2]
}
