package rhythm

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/numeric/spectrum"
)

// head holds the electrodes' places on the template, in mm: x to the right, y to the front.
type head struct {
	places []r3.Vec
	// neighbours lists, for each electrode, the nearest others.
	neighbours [][]int
}

func newHead(electrodes []string) head {
	const nearest = 4
	var h head
	for _, name := range electrodes {
		place, _ := anatomy.ScalpPosition(name)
		h.places = append(h.places, place)
	}
	for i, place := range h.places {
		var others []int
		for j := range h.places {
			if j != i {
				others = append(others, j)
			}
		}
		distance := func(j int) float64 { return r3.Norm(r3.Sub(h.places[j], place)) }
		slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(distance(a), distance(b)) })
		h.neighbours = append(h.neighbours, others[:nearest])
	}
	return h
}

// rereference takes a window to the average reference. An electrode that is far larger than all
// of its neighbours is left out first, or the average would spread its artefact over the head.
func (h head) rereference(w window) {
	const faultyRatio = 3 * 3 // of powers
	powers := powersAboutMedian(w)
	average, count := make([]complex128, bins), 0.0
	for i, s := range w.spectra {
		var beside float64
		for _, j := range h.neighbours[i] {
			beside = max(beside, powers[j])
		}
		if s == nil || powers[i] > faultyRatio*beside {
			w.spectra[i] = nil
			continue
		}
		for k, z := range s {
			average[k] += z
		}
		count++
	}
	for _, s := range w.spectra {
		for k := range s {
			s[k] -= spectrum.Scale(1/count, average[k])
		}
	}
}

// powersAboutMedian returns each electrode's power from LowHz to HighHz against the median of all,
// which no single electrode moves.
func powersAboutMedian(w window) []float64 {
	powers := make([]float64, len(w.spectra))
	var reals, imaginaries []float64
	for k := bin(LowHz); k <= bin(HighHz); k += 2 {
		reals, imaginaries = reals[:0], imaginaries[:0]
		for _, s := range w.spectra {
			if s != nil {
				reals, imaginaries = append(reals, real(s[k])), append(imaginaries, imag(s[k]))
			}
		}
		if len(reals) == 0 {
			return powers
		}
		median := complex(quantile(reals, 0.5), quantile(imaginaries, 0.5))
		for i, s := range w.spectra {
			if s != nil {
				powers[i] += power(s[k] - median)
			}
		}
	}
	return powers
}

// describe maps a run. It reports false unless the run's electrode is at or near the map's
// maximum, and a neighbour shares the rhythm.
func (h head) describe(r run, onset float64) (Rhythm, bool) {
	const nearMaximum, sharedByNeighbour, leastMicrovolts = 0.75, 0.3, 5
	described := Rhythm{Hz: r.hz(), From: r.from() - onset, To: r.peaks[len(r.peaks)-1].window.centre - onset, ProminenceDB: r.prominenceDB()}
	amplitudes := r.amplitudes()
	described.Largest = floats.MaxIdx(amplitudes)
	described.Microvolts = r.voltages(described.Largest)
	described.Side = h.side(described, amplitudes)
	for i, v := range described.Microvolts {
		if described.Side == NoSide {
			v = max(math.Abs(v), amplitudes[i])
		}
		described.Amplitudes = append(described.Amplitudes, max(v, 0))
	}
	top := described.Microvolts[described.Largest]
	shared := slices.ContainsFunc(h.neighbours[described.Largest], func(j int) bool { return described.Microvolts[j] >= sharedByNeighbour*top })
	return described, shared && top >= leastMicrovolts && amplitudes[r.electrode] >= nearMaximum*top
}

// amplitudes returns each electrode's median amplitude at a run's frequency, whatever its phase: a
// rhythm that travels is not in step over the head. It is 0 where the spectrum has no peak there.
func (r run) amplitudes() []float64 {
	const peakDB = 3
	amplitudes := make([]float64, len(r.peaks[0].window.spectra))
	for i := range amplitudes {
		var values, prominences []float64
		for _, p := range r.peaks {
			if s := p.window.spectra[i]; s != nil {
				powers := powersOf(s)
				values, prominences = append(values, cmplx.Abs(s[p.bin])), append(prominences, prominence(powers[:], p.bin))
			}
		}
		if 2*len(values) >= len(r.peaks) && quantile(prominences, 0.5) >= peakDB {
			amplitudes[i] = quantile(values, 0.5)
		}
	}
	return amplitudes
}

// voltages returns the median, over a run's windows, of the part of each electrode's signal that
// moves with one electrode's. It is NaN where an electrode is missing from over half of them.
func (r run) voltages(with int) []float64 {
	voltages := make([]float64, len(r.peaks[0].window.spectra))
	for i := range voltages {
		var values []float64
		for _, p := range r.peaks {
			if s, reference := p.window.spectra[i], p.window.spectra[with]; s != nil && reference != nil {
				values = append(values, inPhase(s[p.bin], reference[p.bin]))
			}
		}
		voltages[i] = math.NaN()
		if 2*len(values) >= len(r.peaks) {
			voltages[i] = quantile(values, 0.5)
		}
	}
	return voltages
}

// side names the side of the largest electrode if no electrode of the other side, in any
// phase, comes near it, and if one lies about opposite it to show that.
func (h head) side(r Rhythm, amplitudes []float64) Side {
	const ratio, midlineMM, oppositeMM = 1.5, 12, 45
	place := h.places[r.Largest]
	opposite := r3.Vec{X: -place.X, Y: place.Y, Z: place.Z}
	rival, covered := 0.0, false
	for i, v := range r.Microvolts {
		if p := h.places[i]; p.X*place.X < 0 && math.Abs(p.X) > midlineMM && !math.IsNaN(v) {
			rival = max(rival, math.Abs(v), amplitudes[i])
			covered = covered || r3.Norm(r3.Sub(p, opposite)) < oppositeMM
		}
	}
	switch {
	case math.Abs(place.X) <= midlineMM || !covered || r.Microvolts[r.Largest] < ratio*rival:
		return NoSide
	case place.X < 0:
		return Left
	}
	return Right
}

// ocular reports whether a slow rhythm has the map of blinks: largest above both eyes, and under
// half of that behind them.
func (h head) ocular(r Rhythm) bool {
	const fastestHz, foreheadMM, behindMM = 6, 70, 60
	if r.Hz > fastestHz || r.Side != NoSide || h.places[r.Largest].Y < foreheadMM {
		return false
	}
	for i, v := range r.Microvolts {
		if h.places[i].Y < behindMM && v > r.Microvolts[r.Largest]/2 {
			return false
		}
	}
	return true
}

// posteriorAlpha reports whether a rhythm has the frequency and the place of the normal waking one.
func (h head) posteriorAlpha(r Rhythm) bool {
	const lowHz, highHz, posteriorMM = 7.5, 13, -60
	return r.Hz >= lowHz && r.Hz <= highHz && h.places[r.Largest].Y < posteriorMM
}

// alike reports whether two maps have about one shape, in either polarity.
func alike(a, b []float64) bool {
	const leastCosine = 0.75
	var product, squaresA, squaresB float64
	for i := range a {
		if !math.IsNaN(a[i] + b[i]) {
			product, squaresA, squaresB = product+a[i]*b[i], squaresA+a[i]*a[i], squaresB+b[i]*b[i]
		}
	}
	return math.Abs(product) >= leastCosine*math.Sqrt(squaresA*squaresB)
}
