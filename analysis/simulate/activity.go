package simulate

import (
	"math"
	"math/rand/v2"

	"ictus/analysis/eeg"
	"ictus/internal/numeric/synth"
)

// Activity is what a patch's neural mass does.
type Activity string

// The regimes of Wendling's neural mass, and Ictal, which goes through them.
const (
	Background Activity = "background"
	// SporadicSpikes come about every 2 s, and SustainedSpikes 4 or 5 times a second.
	SporadicSpikes  Activity = "spikes"
	SustainedSpikes Activity = "sustained"
	// FastActivity is of low voltage, near 28 Hz.
	FastActivity Activity = "fast"
	// Ictal is a seizure: 10 s of sporadic spikes, 8 s of fast activity and 15 s of sustained spikes.
	Ictal Activity = "seizure"
)

var regimes = map[Activity]synth.Gains{
	Background: synth.Resting, SporadicSpikes: synth.Sporadic, SustainedSpikes: synth.Sustained, FastActivity: synth.Fast,
}

// The times at which a seizure's stages end, in s from its start.
const seizureOnset, seizureFast, seizureEnd = 10, 18, 33

// regime returns the one in force some seconds after the activity's start.
func (a Activity) regime(seconds float64) Activity {
	switch {
	case seconds < 0 || a == Ictal && seconds >= seizureEnd:
		return Background
	case a != Ictal:
		return a
	case seconds < seizureOnset:
		return SporadicSpikes
	case seconds < seizureFast:
		return FastActivity
	}
	return SustainedSpikes
}

// Band returns the frequencies in which the activity is looked for.
func (a Activity) Band() eeg.Band {
	if a == FastActivity {
		return eeg.Band{Low: 20, High: 40}
	}
	return eeg.Band{Low: 1.5, High: 40}
}

// Seizure returns the start of the fast activity and the end of the spikes that follow
// it, for a patch whose activity is Ictal.
func (p Patch) Seizure() (span eeg.Span, ok bool) {
	return eeg.Span{From: p.From + seizureOnset, To: p.From + seizureEnd}, p.Activity == Ictal
}

// population is one patch's time course in mV, with the times of its spikes.
type population struct{ course, spikes []float64 }

// populations runs the patches' neural masses together.
func populations(patches []Patch, samples int, random *rand.Rand) []population {
	// A spike rises over highMV, and is over once it has fallen under lowMV.
	const highMV, lowMV = 8, 2
	type crest struct {
		mv float64
		at int
	}
	masses, crests := make([]*synth.Mass, len(patches)), make([]crest, len(patches))
	out, drives := make([]population, len(patches)), make([]float64, len(patches))
	for i, p := range patches {
		masses[i], out[i].course = synth.Settled(regimes[p.Activity.regime(-p.From)], random), make([]float64, samples)
	}
	for at := range samples {
		for i, p := range patches {
			drives[i] = 0
			for _, link := range p.Inputs {
				drives[i] += link.Weight * masses[link.Patch].Outgoing()
			}
		}
		for i, m := range masses {
			regime := patches[i].Activity.regime(float64(at)/rate - patches[i].From)
			m.Gains = regimes[regime]
			var mv float64
			mv, out[i].course[at] = m.Next(drives[i], random)
			switch c := &crests[i]; {
			case regime == FastActivity: // its level is that of a spike
				*c = crest{mv: math.Inf(1)}
			case mv > max(highMV, c.mv):
				*c = crest{mv, at}
			case mv < lowMV:
				if c.at > 0 {
					out[i].spikes = append(out[i].spikes, float64(c.at)/rate)
				}
				*c = crest{}
			}
		}
	}
	return out
}
