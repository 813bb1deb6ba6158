package rhythm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const (
	// A peak of the spectrum counts from leastDB over the frequencies beside it, and a run
	// of them from leastRunDB on average.
	leastDB, leastRunDB = 7, 11
	// A rhythm keeps up for lastingSeconds, and its first mapSeconds are described.
	lastingSeconds, mapSeconds = 3.0, 5.0
)

// peak is a narrow maximum of one electrode's spectrum.
type peak struct {
	window       window
	bin          int
	power        float64
	prominenceDB float64
}

// run is the start of a rhythm on one electrode: a peak that successive windows have at about one frequency.
type run struct {
	electrode int
	peaks     []peak
}

// runsOf returns the runs of one electrode, in time order.
func runsOf(seizure, rest []window, electrode int) []run {
	usual := usualPowers(rest, electrode)
	var runs []run
	var peaks []peak
	end := func() {
		r := run{electrode, opening(peaks)}
		if float64(len(r.peaks)-1)*stepSeconds >= lastingSeconds && r.prominenceDB() >= leastRunDB {
			runs = append(runs, r)
		}
		peaks = nil
	}
	for _, w := range seizure {
		p, found := strongestPeak(w, electrode, usual)
		if len(peaks) > 0 && (!found || !follows(p.bin, peaks[len(peaks)-1].bin)) {
			end()
		}
		if found {
			peaks = append(peaks, p)
		}
	}
	end()
	return runs
}

// follows reports whether a rhythm can have moved from one bin to another in one step.
func follows(next, last int) bool { return max(next-last, last-next) <= max(2, last/8) }

// opening returns the first mapSeconds of a run, without the windows at its ends that hold clearly under
// half of its amplitude. A window holds half when it is centred on the rhythm's start.
func opening(peaks []peak) []peak {
	const most = int(mapSeconds/stepSeconds) + 1
	if len(peaks) == 0 {
		return nil
	}
	var powers []float64
	for _, p := range peaks[:min(len(peaks), most)] {
		powers = append(powers, p.power)
	}
	least := quantile(powers, 0.6) / 5
	peaks = peaks[slices.IndexFunc(peaks, func(p peak) bool { return p.power >= least }):]
	peaks = peaks[:min(len(peaks), most)]
	for peaks[len(peaks)-1].power < least {
		peaks = peaks[:len(peaks)-1]
	}
	return peaks
}

// from is when the rhythm appears. One that the signal's first window holds may be there from its first sample.
func (r run) from() float64 {
	if centre := r.peaks[0].window.centre; centre > windowSeconds/2 {
		return centre
	}
	return 0
}

func (r run) prominenceDB() float64 {
	var sum float64
	for _, p := range r.peaks {
		sum += p.prominenceDB
	}
	return sum / float64(len(r.peaks))
}

func (r run) hz() float64 {
	var frequencies []float64
	for _, p := range r.peaks {
		frequencies = append(frequencies, float64(p.bin)*binHz)
	}
	return quantile(frequencies, 0.5)
}

// usualPowers returns, for each bin, the power that the rest seldom passes at about that frequency.
// It is 0 with no rest.
func usualPowers(rest []window, electrode int) []float64 {
	usual := make([]float64, bins)
	for k := bin(LowHz); k <= bin(HighHz); k++ {
		var powers []float64
		for _, w := range rest {
			if s := w.spectra[electrode]; s != nil {
				powers = append(powers, max(power(s[k-2]), power(s[k]), power(s[k+2])))
			}
		}
		if len(powers) > 0 {
			usual[k] = quantile(powers, 0.75)
		}
	}
	return usual
}

// strongestPeak returns the largest narrow peak that is well over its usual power and that is
// large enough to be seen in the trace.
func strongestPeak(w window, electrode int, usual []float64) (best peak, found bool) {
	const overUsual, leastShare = 3, 0.15
	if w.spectra[electrode] == nil {
		return peak{}, false
	}
	powers := powersOf(w.spectra[electrode])
	least := leastShare * floats.Max(powers[bin(LowHz):bin(HighHz)])
	for k := bin(LowHz); k <= bin(HighHz); k++ {
		p := powers[k]
		if p <= powers[k-1] || p < powers[k+1] || p < max(least, overUsual*usual[k], best.power) {
			continue
		}
		if db := prominence(powers[:], k); db >= leastDB {
			best, found = peak{w, k, p, db}, true
		}
	}
	return best, found
}

func powersOf(spectrum []complex128) (powers [bins]float64) {
	for k, z := range spectrum {
		powers[k] = power(z)
	}
	return powers
}

// prominence compares a bin with the geometric mean of the bands below and above it, which follows
// the spectrum's slope. It is at most 5 dB more than against the higher band, so that the
// edge of a broad hump is no peak.
func prominence(powers []float64, k int) float64 {
	const allowanceDB = 5
	near, far := max(3, k/12), max(9, k/3)
	below := stat.Mean(powers[max(k-far, 2):k-near+1], nil)
	above := stat.Mean(powers[k+near:k+far+1], nil)
	decibels := func(level float64) float64 { return 10 * math.Log10(powers[k]/(level+1e-30)) }
	return min(decibels(math.Sqrt(below*above)), decibels(max(below, above))+allowanceDB)
}
