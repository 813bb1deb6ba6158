package artefact

import (
	"math"
	"math/cmplx"
	"slices"

	"ictus/internal/numeric/kernel"
	"ictus/internal/numeric/spectrum"
)

// highestHarmonic is the last harmonic of the mains that is removed.
const highestHarmonic = 7

// Removal is what RemoveLine did.
type Removal struct {
	// Samples is the trace without its line noise where it was Rescued, and otherwise the very slice that was given.
	Samples []float32
	// Hz is the mains frequency that was found, and 0 on a clean trace. Microvolts is the noise's amplitude.
	Hz, Microvolts float64
	// Rescued is set where line noise was found and none is left.
	Rescued bool
}

// RemoveLine subtracts line noise and its harmonics from a continuous trace, which it does not write. The noise
// may start, stop and swell. Unlike a notch filter it leaves the brain's activity at those frequencies.
//
// It needs over 2 s of signal. It cannot give back the EEG of a disconnected contact, so it is meant for traces
// whose only reason is Line. Clean the baseline and the stretch alike.
func RemoveLine(x []float32, rate float64) Removal {
	result := Removal{Samples: x}
	if checkRate(rate) != nil {
		return result
	}
	s := &signal{framing: newFraming(rate)}
	s.measure(withoutGaps(x))
	hums := s.hums()
	if len(hums) == 0 {
		return result
	}
	cleaned := slices.Clone(s.x)
	for _, mains := range []float64{50, 60} {
		var strongest hum
		for _, h := range hums {
			if h.mains == mains && h.weight() > strongest.weight() {
				strongest = h
			}
		}
		if strongest.amplitude == 0 {
			continue
		}
		if strongest.amplitude > result.Microvolts {
			result.Hz, result.Microvolts = mains, strongest.amplitude
		}
		hz := strongest.actualMains()
		for _, piece := range s.steadyPieces(strongest) {
			if !s.hummed(piece, hums) {
				continue
			}
			for harmonic := 1.0; harmonic <= highestHarmonic && harmonic*mains <= rate/2; harmonic++ {
				subtractTone(cleaned[piece.from:piece.to], harmonic*hz, rate)
			}
		}
	}
	s.measure(cleaned)
	for _, h := range hums {
		if s.remains(h) {
			return result
		}
	}
	for i, v := range x {
		if !kernel.Finite(v) {
			cleaned[i] = v
		}
	}
	result.Samples, result.Rescued = cleaned, true
	return result
}

// hummed reports whether any of the hums lies in a range of samples, beyond the doubt about its ends.
func (f *framing) hummed(piece interval, hums []hum) bool {
	return slices.ContainsFunc(hums, func(h hum) bool {
		samples := f.humSamples(h)
		return min(samples.to, piece.to)-max(samples.from, piece.from) > min(piece.length()/2, f.block())
	})
}

func (h hum) weight() float64 { return h.amplitude * float64(h.frames.length()) }

// remains reports whether the signal still has a peak where the hum was, in a fifth of its time or more.
func (s *signal) remains(h hum) bool {
	first, last := h.frames.from/framesPerBlock, min(s.blocks(), h.frames.to/framesPerBlock+1)
	peaks := 0
	for block := first; block < last; block++ {
		beside := max(s.density[h.below][block], s.density[h.above][block])
		if s.density[h.bin][block] > 8*beside {
			peaks++
		}
	}
	return 5*peaks >= max(5, last-first)
}

// steadyPieces cuts the signal where the hum switches on or off, or jumps.
func (s *signal) steadyPieces(h hum) []interval {
	z := s.demodulated(h.bin)
	for k := range z {
		z[k] *= spectrum.Turn(-h.offset * float64(k*s.hop) / s.rate)
	}
	// A jump within frame k lies between two level stretches. Swelling has none.
	const reach = 3
	jumps := make([]float64, len(z))
	for k := reach; k+reach < len(z); k++ {
		jump := cmplx.Abs(z[k+1] - z[k-1])
		before := cmplx.Abs(z[k-2]-z[k-1]) + cmplx.Abs(z[k-3]-z[k-1])
		after := cmplx.Abs(z[k+2]-z[k+1]) + cmplx.Abs(z[k+3]-z[k+1])
		if jump > h.amplitude/5 && jump > 1.5*(before+after) {
			jumps[k] = jump
		}
	}
	hz := binHz[h.bin] + h.offset
	cuts := []int{0, len(s.x)}
	for k := reach; k+reach < len(z); k++ {
		if jumps[k] > slices.Max(jumps[k-reach:k]) && jumps[k] >= slices.Max(jumps[k:k+reach+1]) {
			cuts = append(cuts, s.switchingSample(hz, interval{k, k + 2}, z[k-2], z[k+2]))
		}
	}
	// A spike may hide the jump at either end of the hum.
	hidden := func(k int) bool { return k >= reach && k+reach < len(z) && slices.Max(jumps[k-reach:k+reach+1]) == 0 }
	first, last := h.frames.from, h.frames.to-1
	if hidden(first) {
		cuts = append(cuts, s.switchingSample(hz, interval{first - 2, first + 4}, 0, (z[first+2]+z[first+3])/2))
	}
	if last+1 < s.blocks()*framesPerBlock && hidden(last) {
		cuts = append(cuts, s.switchingSample(hz, interval{last - 2, last + 4}, (z[last-2]+z[last-3])/2, 0))
	}
	slices.Sort(cuts)
	var pieces []interval
	for i := 1; i < len(cuts); i++ {
		pieces = append(pieces, interval{cuts[i-1], cuts[i]})
	}
	return pieces
}

// switchingSample returns the sample, in a range of hops, at which a tone changes from one complex amplitude to
// another: the one that leaves the least squared slope once both are subtracted.
func (s *signal) switchingSample(hz float64, hops interval, before, after complex128) int {
	tone := func(z complex128, i int) float64 { return real(z * spectrum.Turn(hz*float64(i)/s.rate)) }
	left := func(i int, now, previous complex128) float64 {
		slope := float64(s.slope[i]) - tone(now, i) + tone(previous, i-1)
		return slope * slope
	}
	best, least, sum := hops.from*s.hop, math.Inf(1), 0.0
	for i := hops.from * s.hop; i < hops.to*s.hop; i++ {
		cost := sum + left(i, after, before) - left(i, after, after)
		if cost < least {
			best, least = i, cost
		}
		sum += left(i, before, before) - left(i, after, after)
	}
	return best
}
