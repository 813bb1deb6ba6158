package synth

import (
	"math"
	"math/rand/v2"
)

// Between returns a uniform random number.
func Between(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }

// Ramp rises smoothly from 0 at from to 1 at to.
func Ramp(t, from, to float64) float64 {
	x := min(max((t-from)/(to-from), 0), 1)
	return x * x * (3 - 2*x)
}

// Bump is a Gaussian of height 1.
func Bump(t, centre, width float64) float64 {
	x := (t - centre) / width
	return math.Exp(-x * x / 2)
}

// Wander is Gaussian noise of variance 1 that forgets its past in some time.
type Wander struct {
	value, keep, fresh float64
}

// NewWander forgets in so many steps.
func NewWander(steps float64) Wander {
	keep := math.Exp(-1 / steps)
	return Wander{keep: keep, fresh: math.Sqrt(1 - keep*keep)}
}

// Next takes a step.
func (w *Wander) Next(random *rand.Rand) float64 {
	w.value = w.keep*w.value + w.fresh*random.NormFloat64()
	return w.value
}

// fillNoise writes white noise of variance 1. It is uniform, which is cheap, and
// any filter makes it Gaussian.
func fillNoise(dst *block, random *rand.Rand) {
	for i := 0; i < len(dst); i += 8 {
		bits := random.Uint64()
		for j := range 8 {
			dst[i+j] = NoiseLevels[uint8(bits)]
			bits >>= 8
		}
	}
}

// NoiseLevels gives each random byte its value in uniform noise of variance 1.
var NoiseLevels = func() (levels [256]float32) {
	for i := range levels {
		levels[i] = float32((float64(i) - 127.5) / math.Sqrt((256*256-1)/12.0))
	}
	return levels
}()
