package artefact

import (
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
)

const (
	// muscleRise is how many times its power at rest the fast activity must have.
	muscleRise = 2
	// muscleFall is how many times weaker than at its strongest the added power may be at the top of
	// the spectrum. The brain's falls faster, even in a seizure.
	muscleFall = 7
	// muscleKurtosis is the most that bursts of muscle have. Spikes and pops have more.
	muscleKurtosis = 20
	// evenKurtosis is the most that a steady contraction has. Gaussian noise has 3.
	evenKurtosis = 4.5
	// scalpMuscleDensity, in µV²/Hz from 70 to 90 Hz, is ten times what the brain puts on the scalp.
	scalpMuscleDensity = 0.5
)

// muscleFindings names added activity that is noise-like, with a spectrum that is broad and flat.
func (t *traceJudge) muscleFindings() []finding {
	if t.top < bin80 {
		return nil
	}
	// With no view above the band of fast discharges the shape of the spectrum needs a longer look.
	length := 2
	if t.top < bin160 && t.trace.Type != eeg.Scalp {
		length = 4
	}
	passed := make([]bool, max(0, t.blocks()-length+1))
	for first := range passed {
		window := interval{first, first + length}
		d := t.over(window)
		if t.trace.Type == eeg.Scalp {
			passed[first] = t.likeScalpMuscle(&d)
		} else {
			samples := t.blockSamples(window)
			passed[first] = t.likeMuscle(&d, t.slope[samples.from:samples.to])
		}
	}
	var found []finding
	for _, run := range runs(passed) {
		if run.length() >= 2 {
			found = append(found, t.muscleFinding(interval{run.from, run.to + length - 1}))
		}
	}
	return found
}

func (t *traceJudge) likeScalpMuscle(d *densities) bool {
	last := min(t.top, bin90)
	fast := d.band(bin70, last)
	strong := fast > scalpMuscleDensity || (fast > scalpMuscleDensity/10 && fast > 2*muscleRise*t.rest.band(bin70, last))
	broad := slices.Max(d[bin70:last+1]) < 10*slices.Min(d[bin70:last+1]) && fast < 10*d.band(bin30, bin40)
	return strong && broad && fast > d.band(bin30, bin40)/15
}

func (t *traceJudge) likeMuscle(d *densities, slope []float32) bool {
	last := min(t.top, bin90)
	if d.band(bin70, last) < 1.3*t.rest.band(bin70, last) {
		return false
	}
	var added densities
	for b := range added {
		added[b] = d[b] - t.rest[b]
	}
	// Bins are taken in pairs, since each alone is noisy.
	strongest, weakest := 0.0, math.Inf(1)
	for b := bin70; b < t.top; b++ {
		strongest = max(strongest, added.band(b, b+1))
		weakest = min(weakest, added.band(b, b+1))
	}
	if t.top >= bin160 {
		raised := d.band(t.top-1, t.top) > 2*muscleRise*t.rest.band(t.top-1, t.top)
		if !raised || weakest < strongest/muscleFall || d[bin40] < strongest/20 {
			return false
		}
		// The fast activity of a strong discharge comes with its spikes, so there only even noise counts.
		if added.band(bin30, bin40) > 6*strongest {
			return bendKurtosis(slope) < evenKurtosis
		}
		return bendKurtosis(slope) < muscleKurtosis
	}
	// The added power must be seen to be level from 30 Hz to the top.
	low := added.band(bin30, bin40)
	level := min(weakest, added[t.top], added[bin30], added[bin40]) > strongest/4 && low < 4*strongest
	return level && d[t.top] > muscleRise*t.rest[t.top] && bendKurtosis(slope) < muscleKurtosis
}

// bendKurtosis is the kurtosis of the second difference, given the first.
func bendKurtosis(slope []float32) float64 {
	var second, fourth float64
	for i := 1; i < len(slope); i++ {
		bend := float64(slope[i] - slope[i-1])
		second += bend * bend
		fourth += bend * bend * bend * bend
	}
	return fourth * float64(len(slope)) / (second * second)
}

func (t *traceJudge) muscleFinding(blocks interval) finding {
	// The windows reach past the muscle at either end.
	level := func(v interval) float64 {
		d := t.over(v)
		return d.band(bin70, t.top)
	}
	faint := min(level(blocks)/4, 2*muscleRise*t.rest.band(bin70, t.top))
	for level(interval{blocks.from, blocks.from + 1}) < faint {
		blocks.from++
	}
	for level(interval{blocks.to - 1, blocks.to}) < faint {
		blocks.to--
	}
	samples := t.blockSamples(blocks)
	f := finding{reason: Muscle, span: t.part.span(samples)}
	f.strength = math.Sqrt(level(blocks) * (binHz[t.top] - binHz[bin70]))
	f.channel = t.blame(samples, func(x []float32) float64 { return math.Sqrt(roughness(x)) })
	f.evidence = fmt.Sprintf("From %.1f to %.1f s there is noise with the broad, flat spectrum of muscle: %.1f µV between 70 and %.0f Hz.",
		f.span.From, f.span.To, f.strength, binHz[t.top])
	return f
}
