package spikes

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

// ongoing is a long background, channel by sample.
type ongoing struct {
	rows [][]float32
	rate float64
}

// coloured returns noise of unit variance with the given amplitude spectrum.
func coloured(rng *rand.Rand, samples int, rate float64, gain func(hz float64) float64) []float64 {
	spectrum := make([]complex128, samples/2+1)
	var power float64
	for k := 1; k < samples/2; k++ {
		g := gain(float64(k) * rate / float64(samples))
		spectrum[k] = complex(g*rng.NormFloat64(), g*rng.NormFloat64())
		power += 4 * g * g
	}
	row := fourier.NewFFT(samples).Sequence(nil, spectrum)
	for i := range row {
		row[i] /= math.Sqrt(power)
	}
	return row
}

func alphaBand(hz float64) float64 { return math.Exp(-(hz - 10) * (hz - 10) / 2) }

// pinkWithAlpha has a standard deviation of 1, and 30 % of its power in alpha.
func pinkWithAlpha(rng *rand.Rand, channels, samples int, rate float64) ongoing {
	o := ongoing{rate: rate}
	for range channels {
		pink := coloured(rng, samples, rate, func(hz float64) float64 { return 1 / math.Sqrt(hz) / (1 + math.Pow(hz, -8)) })
		row := make([]float32, samples)
		for i, alpha := range coloured(rng, samples, rate, alphaBand) {
			row[i] = float32(math.Sqrt(0.7)*pink[i] + math.Sqrt(0.3)*alpha)
		}
		o.rows = append(o.rows, row)
	}
	return o
}

// view cuts an epoch at random, without copying.
func (o ongoing) view(rng *rand.Rand) Epoch {
	return o.at(rng.IntN(len(o.rows[0]) - int(o.rate) - 2))
}

func (o ongoing) at(start int) (epoch Epoch) {
	for _, row := range o.rows {
		epoch = append(epoch, row[start:start+2*int(math.Round(EpochSeconds*o.rate))+1])
	}
	return epoch
}

func bell(t, width float64) float64 { return math.Exp(-t * t / (2 * width * width)) }

func spikeAndWave(t float64) float64 { return -bell(t, 0.009) + 0.35*bell(t-0.11, 0.045) }
func loneSpike(t float64) float64    { return -bell(t, 0.009) }
func sharpWave(t float64) float64    { return -bell(t, 0.022) + 0.35*bell(t-0.14, 0.05) }
func biphasic(t float64) float64     { return -bell(t, 0.009) + 0.9*bell(t-0.028, 0.011) }

// kind is a planted type of spike.
type kind struct {
	shape  func(seconds float64) float64
	field  map[int]float64
	delays map[int]float64 // s
}

// plant returns a copy of the epoch with a spike that is late by so many seconds.
func (k kind) plant(epoch Epoch, rate, amplitude, late float64) Epoch {
	epoch = slices.Clone(epoch)
	for c, weight := range k.field {
		epoch[c] = slices.Clone(epoch[c])
		for i := range epoch[c] {
			epoch[c][i] += float32(amplitude * weight * k.shape(float64(i-len(epoch[c])/2)/rate-late-k.delays[c]))
		}
	}
	return epoch
}

// event plants a spike of 8 to 16, and centres it roughly as a detector would:
// on the extreme of whichever channel is largest, give or take 4 ms.
func (k kind) event(rng *rand.Rand, o ongoing) Signature {
	t := timing{o.rate, len(o.at(0)[0])}
	epoch := k.plant(o.view(rng), o.rate, 8+8*rng.Float64(), 0)
	first, last := t.around(peakSeconds)
	peak, height := 0, float32(0)
	for c := range k.field {
		if i := extreme(epoch[c], first, last); abs(epoch[c][i]) > height {
			peak, height = i, abs(epoch[c][i])
		}
	}
	peak += t.count(0.008 * (rng.Float64() - 0.5))
	for c, row := range epoch {
		epoch[c] = row[peak-t.count(SignSeconds) : peak+t.count(SignSeconds)+1]
	}
	return Sign(epoch, o.rate)
}
