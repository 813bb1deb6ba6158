package artefact

import (
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
)

const (
	// muscleRise is how many times its power at rest the top of the spectrum must have.
	muscleRise = 3
	// narrowRise is the same where the top lies in the band of fast discharges.
	narrowRise = 4
	// muscleFall is how many times weaker than at its strongest the added power may be at the top of
	// the spectrum. The brain's falls faster, even in a seizure.
	muscleFall = 7
	// dischargeLead is how many times the added fast power that at 30 to 40 Hz must be for all of it to be a discharge's.
	dischargeLead = 45
	// muscleKurtosis is the most that bursts of muscle have. Spikes and pops have more.
	muscleKurtosis = 20
	// evenKurtosis is the most that a steady contraction has. Gaussian noise has 3.
	evenKurtosis = 5.5
	// scalpMuscleDensity, in µV²/Hz from 70 to 90 Hz, is ten times what the brain puts on the scalp.
	scalpMuscleDensity = 0.5
)

// muscleFindings names added activity that is noise-like, with a spectrum that is broad and flat.
func (t *traceJudge) muscleFindings() []finding {
	if t.top < bin80 {
		return nil
	}
	// With no view above the band of fast discharges, the shape of the spectrum needs a longer look.
	narrow := t.top < bin160 && t.trace.Type != eeg.Scalp
	length := 2
	if narrow {
		length = 4
	}
	windows := max(0, t.blocks()-length+1)
	raised, passed := make([]bool, windows), make([]bool, windows)
	for first := range passed {
		window := interval{first, first + length}
		d, samples := t.over(window), t.blockSamples(window)
		x := t.x[samples.from:samples.to]
		switch {
		case t.trace.Type == eeg.Scalp:
			passed[first] = t.likeScalpMuscle(&d)
		case narrow:
			raised[first] = d.band(bin70, t.top) > muscleRise*t.rest.band(bin70, t.top)
			passed[first] = raised[first] && t.likeMuscleInNarrowView(&d) && kurtosis(x, 4) < muscleKurtosis
		default:
			passed[first] = t.likeMuscle(&d, x)
		}
	}
	var found []finding
	for _, run := range runs(passed) {
		// A long discharge may look like muscle for a moment by chance.
		around := interval{max(0, run.from-2*length), min(windows, run.to+2*length)}
		mostly := 2*countSet(passed[around.from:around.to]) >= countSet(raised[around.from:around.to])
		if run.length() > length/2 && (mostly || run.length() >= length) {
			found = append(found, t.muscleFinding(interval{run.from, run.to + length - 1}))
		}
	}
	return found
}

func (t *traceJudge) likeScalpMuscle(d *densities) bool {
	last := min(t.top, bin90)
	fast := d.band(bin70, last)
	strong := fast > scalpMuscleDensity || (fast > scalpMuscleDensity/10 && fast > narrowRise*t.rest.band(bin70, last))
	broad := slices.Max(d[bin70:last+1]) < 10*slices.Min(d[bin70:last+1]) && fast < 10*d.band(bin30, bin40)
	return strong && broad && fast > d.band(bin30, bin40)/15
}

// added returns the power that a spectrum has over that at rest, and its strongest and weakest from 70 Hz on.
func (t *traceJudge) added(d *densities) (added densities, strongest, weakest float64) {
	for b := range added {
		added[b] = d[b] - t.rest[b]
	}
	// Bins are taken in pairs, since each alone is noisy.
	weakest = math.Inf(1)
	for b := bin70; b < t.top; b++ {
		strongest = max(strongest, added.band(b, b+1))
		weakest = min(weakest, added.band(b, b+1))
	}
	return added, strongest, weakest
}

// likeMuscle judges a window inside the skull, where the spectrum is seen to 160 Hz or more.
func (t *traceJudge) likeMuscle(d *densities, x []float32) bool {
	if d.band(bin70, bin90) < 1.3*t.rest.band(bin70, bin90) || d.band(t.top-1, t.top) < muscleRise*t.rest.band(t.top-1, t.top) {
		return false
	}
	added, strongest, weakest := t.added(d)
	// A spectrum that is level down to 30 Hz is not the brain's, whose power goes on rising there.
	fall := float64(muscleFall)
	if added[bin30] > strongest/6 && added.band(bin30, bin40) < 2*strongest {
		fall *= 2
	}
	if weakest < strongest/fall || d[bin40] < strongest/20 || added.band(bin30, bin40) > dischargeLead*strongest {
		return false
	}
	// The fast activity of a strong discharge comes with its spikes, so there only even noise counts.
	if added.band(bin30, bin40) > 6*strongest {
		return kurtosis(x, 2) < evenKurtosis
	}
	return kurtosis(x, 2) < muscleKurtosis
}

// likeMuscleInNarrowView asks that the added power be level from 30 Hz to the top, as far as the
// background, which is stronger at the low end, lets that be seen.
func (t *traceJudge) likeMuscleInNarrowView(d *densities) bool {
	added, strongest, weakest := t.added(d)
	if min(weakest, added[t.top]) < strongest/4 || d[t.top] < narrowRise*t.rest[t.top] {
		return false
	}
	atLeast := func(b int, share float64) bool { return added[b]+t.rest[b]/4 > share*strongest }
	// A discharge may add to the low end, where the view shows that it cannot explain the top.
	most := 4.0
	if t.top >= bin110 && added[t.top] > 0.6*strongest {
		most = dischargeLead
	}
	atMost := func(b int) bool { return added[b]-t.rest[b] < most*strongest }
	return atLeast(bin30, 0.05) && atLeast(bin40, 0.2) && atLeast(bin50, 0.25) && atMost(bin30) && atMost(bin40)
}

// kurtosis is that of a difference of x, of the given order.
func kurtosis(x []float32, order int) float64 {
	series, spare := slices.Clone(x), make([]float32, len(x))
	for range order {
		difference(spare, series)
		series, spare = spare, series
	}
	series = series[order:]
	second, fourth := energy(series), 0.0
	for _, v := range series {
		fourth += float64(v*v) * float64(v*v)
	}
	return fourth * float64(len(series)) / (second * second)
}

func (t *traceJudge) muscleFinding(blocks interval) finding {
	// The windows reach past the muscle at either end.
	level := func(v interval) float64 {
		d := t.over(v)
		return d.band(bin70, t.top)
	}
	faint := min(level(blocks)/4, narrowRise*t.rest.band(bin70, t.top))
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
	f.evidence = fmt.Sprintf(
		"From %.1f to %.1f s there is noise with the broad, flat spectrum of muscle: %.1f µV between 70 and %.0f Hz.",
		f.span.From, f.span.To, f.strength, binHz[t.top])
	return f
}
