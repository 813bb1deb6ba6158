package recruitment

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"ictus/internal/numeric/kernel"
)

const (
	// spikeWidth is the SD, in seconds, of the bell that stands for a spike or a sharp wave.
	spikeWidth = 0.016
	// spikeReach is the half-length of the filter that is matched to it, in seconds.
	spikeReach = 0.2
)

// spikeBasis holds, for each bin up to low gamma, its tapered wave with the amplitude that it has in a spike.
// Each is blind to a constant.
type spikeBasis [][]float32

func newSpikeBasis(bins []int, rate float64) spikeBasis {
	reach := int(spikeReach * rate)
	taper, wave := make([]float64, 2*reach+1), make([]float64, 2*reach+1)
	for i := range taper {
		taper[i] = math.Pow(math.Sin(math.Pi*float64(i+1)/float64(len(taper)+1)), 2)
	}
	var basis spikeBasis
	for _, hz := range bins {
		if hz > bandTops[lowGamma] {
			break
		}
		omega := 2 * math.Pi * float64(hz)
		for i := range wave {
			wave[i] = taper[i] * math.Cos(omega*float64(i-reach)/rate)
		}
		floats.AddScaled(wave, -floats.Sum(wave)/floats.Sum(taper), taper)
		amplitude := math.Exp(-omega * omega * spikeWidth * spikeWidth / 2)
		taps := make([]float32, len(wave))
		for i, v := range wave {
			taps[i] = float32(amplitude * v)
		}
		basis = append(basis, taps)
	}
	return basis
}

// spikeFilter is the filter that best tells a spike from one trace's background: the spike's spectrum over
// the background's power. It thus listens away from that trace's own rhythms, such as alpha.
type spikeFilter []float32

// matched makes the filter from the background's power in each bin, on any scale.
func (b spikeBasis) matched(power []float64) spikeFilter {
	filter := make(spikeFilter, len(b[0]))
	least := floats.Min(power[:len(b)])
	for i, taps := range b {
		kernel.AddScaled(filter, float32(least/power[i]), taps)
	}
	return filter
}

// apply returns the filtered waveform. It is 0 where the filter would reach past an end.
func (f spikeFilter) apply(w waveform) waveform {
	// A block stays in the first-level cache while every tap passes over it.
	const block = 2048
	out := waveform{make([]float32, len(w.x)), w.rate}
	reach := len(f) / 2
	for first := reach; first < len(w.x)-reach; first += block {
		dst := out.x[first:min(first+block, len(w.x)-reach)]
		for i, tap := range f {
			kernel.AddScaled(dst, tap, w.x[first-reach+i:])
		}
	}
	return out
}
