package dsp

import (
	"math"
	"sync"

	"ictus/internal/numeric/kernel"
)

const (
	sincReach    = 32    // half-width of the kernel, in samples of the slower rate
	sincPhases   = 256   // tabulated positions between two such samples
	kaiserBeta   = 8     // about 80 dB in the stop band
	aliasCutoff  = 0.92  // of the new Nyquist frequency, so that the stop band starts there
	widestSmooth = 32768 // the largest step that is fully anti-aliased
)

// ResamplePadding is the number of source samples that Resample reads on each
// side of a position.
func ResamplePadding(step float64) int { return int(math.Ceil(sincReach * stretch(step))) }

func stretch(step float64) float64 {
	if step > 1 {
		return min(step, widestSmooth)
	}
	return 1
}

// Resample sets dst[k] to the band-limited value of src at the sample position
// first + k*step. Beyond its ends src keeps its first and last value.
//
// The kernel is a Kaiser-windowed sinc, flat to 84 % of the lower of the two
// Nyquist frequencies. Where step is over 1 it removes what would alias. dst is
// NaN where src is empty or a position is not finite.
func Resample(dst, src []float32, first, step float64) {
	bank := sincBankFor(stretch(step))
	reach, last := bank.reach, len(src)-1
	var held []float32
	for k := range dst {
		position := first + float64(k)*step
		if last < 0 || math.IsNaN(position) || math.IsInf(position, 0) {
			dst[k] = float32(math.NaN())
			continue
		}
		position = max(float64(-reach), min(position, float64(last+reach)))
		whole := math.Floor(position)
		level := src[max(0, min(int(whole), last))]
		if position == whole && step <= 1 {
			dst[k] = level
			continue
		}
		var near []float32
		if from := int(whole) - reach + 1; from >= 0 && from+2*reach <= len(src) {
			near = src[from : from+2*reach]
		} else {
			held = held[:0]
			for i := range 2 * reach {
				held = append(held, src[max(0, min(from+i, last))])
			}
			near = held
		}
		dst[k] = bank.interpolate(near, level, position-whole)
	}
}

// sincBank holds the kernel at evenly spaced fractions of a sample, 0 to 1.
type sincBank struct {
	stretch float64
	reach   int
	phases  [][]float32
}

// recentBanks keeps the last few banks: a recording has few distinct rates.
var recentBanks struct {
	sync.Mutex
	banks [4]*sincBank
	next  int
}

func sincBankFor(stretch float64) *sincBank {
	recentBanks.Lock()
	defer recentBanks.Unlock()
	for _, bank := range recentBanks.banks {
		if bank != nil && bank.stretch == stretch {
			return bank
		}
	}
	bank := newSincBank(stretch)
	recentBanks.banks[recentBanks.next] = bank
	recentBanks.next = (recentBanks.next + 1) % len(recentBanks.banks)
	return bank
}

func newSincBank(stretch float64) *sincBank {
	bank := &sincBank{stretch: stretch, reach: ResamplePadding(stretch)}
	cutoff := 1.0
	if stretch > 1 {
		cutoff = aliasCutoff
	}
	count := int(math.Ceil(sincPhases / stretch))
	for p := range count + 1 {
		weights := make([]float32, 2*bank.reach)
		var sum float64
		for i := range weights {
			t := (float64(i-bank.reach+1) - float64(p)/float64(count)) / stretch
			w := sinc(cutoff*t) * kaiser(t/sincReach)
			weights[i] = float32(w)
			sum += w
		}
		for i := range weights {
			weights[i] /= float32(sum)
		}
		bank.phases = append(bank.phases, weights)
	}
	return bank
}

// interpolate blends the two phases on either side of fraction.
func (b *sincBank) interpolate(near []float32, level float32, fraction float64) float32 {
	phase := fraction * float64(len(b.phases)-1)
	p := int(phase)
	value := kernel.Dot(near, level, b.phases[p])
	if blend := float32(phase - float64(p)); blend > 0 {
		value += blend * (kernel.Dot(near, level, b.phases[p+1]) - value)
	}
	return level + value
}

func sinc(t float64) float64 {
	if t == 0 {
		return 1
	}
	return math.Sin(math.Pi*t) / (math.Pi * t)
}

// kaiser is the unscaled window I₀(β√(1-t²)) on -1 < t < 1, by its power series.
func kaiser(t float64) float64 {
	if math.Abs(t) >= 1 {
		return 0
	}
	q := kaiserBeta * kaiserBeta * (1 - t*t) / 4
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-9*sum; k++ {
		term *= q / (k * k)
		sum += term
	}
	return sum
}
