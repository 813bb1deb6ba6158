package recruitment

import "math"

// Pattern is the look of a trace's first seconds in a seizure. Its value is a stable word for tables.
type Pattern string

// The patterns that can be suggested.
const (
	Fast           Pattern = "fast"
	SpikesThenFast Pattern = "spikes_fast"
	ShiftThenFast  Pattern = "shift_fast"
	Spikes         Pattern = "spikes"
	Delta          Pattern = "delta"
	ThetaAlpha     Pattern = "theta_alpha"
	Beta           Pattern = "beta"
	DeltaBrush     Pattern = "brush"
	Attenuation    Pattern = "attenuation"
)

var phrases = map[Pattern]string{
	Fast:           "fast activity",
	SpikesThenFast: "spikes, then fast activity",
	ShiftThenFast:  "slow shift, then fast activity",
	Spikes:         "rhythmic spikes",
	Delta:          "rhythmic delta activity",
	ThetaAlpha:     "theta or alpha activity",
	Beta:           "beta activity",
	DeltaBrush:     "delta brush",
	Attenuation:    "attenuation",
}

// Phrase names the pattern for a clinician, in lower case. It is empty for no pattern.
func (p Pattern) Phrase() string { return phrases[p] }

// Gains are natural logarithms of power over the baseline's.
const (
	// A band is raised from raisedGain on, and leads another by leadingGain.
	raisedGain  = 0.9
	leadingGain = 0.7
	// From these on, fast activity comes in bursts, and the spike filter's output in spikes.
	burstKurtosis, spikyKurtosis = 3.8, 3.3
	// Fast activity follows spikes if it starts within followFrames.
	followFrames = int(10 / Step)
)

func (f *Features) pattern(c change) Pattern {
	p := f.look(c.frame, c.course.view.falls)
	if p == Spikes {
		for k := c.frame + searchFrames; k <= min(c.frame+followFrames, len(f.frames)-briefFrames); k += togetherFrames {
			if f.look(k, false) == Fast {
				return SpikesThenFast
			}
		}
	}
	return p
}

// look names the activity in the briefFrames from a frame. fell says that they were found by a fall of power.
func (f *Features) look(first int, fell bool) Pattern {
	frames := f.frames[first:min(len(f.frames), first+briefFrames)]
	gains := f.gains(frames)
	from, to := centre(frames[0].index)+Step, centre(frames[len(frames)-1].index)
	fast, middle := max(gains[lowGamma], gains[gamma], gains[highGamma]), max(gains[alpha], gains[beta])
	bursts := kurtosis(curvature(f.waveform.between(from, to))) >= burstKurtosis
	spiky := gains[sharp] >= raisedGain && kurtosis(f.spikes.between(from, to)) >= spikyKurtosis
	switch {
	case fast >= raisedGain && fast >= middle+leadingGain && !(bursts && spiky && middle >= raisedGain):
		if bursts && gains[delta] >= raisedGain {
			return DeltaBrush
		}
		return Fast
	case fell && max(fast, middle) < raisedGain:
		return Attenuation
	case spiky:
		return Spikes
	}
	switch f.dominant(gains) {
	case delta:
		return Delta
	case theta, alpha:
		return ThetaAlpha
	case beta:
		return Beta
	}
	return Fast
}

// gains returns each band's mean gain over some frames, and 0 for one that the sampling rate does not reach.
func (f *Features) gains(frames []frame) bandPowers {
	var gains bandPowers
	for in := range bands {
		for k := range frames {
			gains[in] += (frames[k].level[in] - f.baseline.norms[in].mean) / float64(len(frames))
		}
		if math.IsNaN(gains[in]) {
			gains[in] = 0
		}
	}
	return gains
}

// dominant returns the band that has gained the most power, among those with half the highest gain or more.
// A sharp rhythm's harmonics may rise further over their background than the rhythm does, but are smaller.
func (f *Features) dominant(gains bandPowers) band {
	highest := delta
	for in := range sharp {
		if gains[in] > gains[highest] {
			highest = in
		}
	}
	added := func(in band) float64 { return f.baseline.usual[in] * math.Expm1(gains[in]) }
	best := highest
	for in := range sharp {
		if gains[in] >= gains[highest]/2 && added(in) > added(best) {
			best = in
		}
	}
	return best
}
