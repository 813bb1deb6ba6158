package detect

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"ictus/internal/fixture"
)

func between(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }

// transient returns a peak that lasts so many seconds from foot to foot. Its outline,
// its asymmetry, its undershoot and the slow wave after it are drawn at random.
func transient(random *rand.Rand, seconds float64) shape {
	rise := seconds * between(random, 0.3, 0.5)
	outline := []func(u float64) float64{
		func(u float64) float64 { return bell(u, 0.4) },
		func(u float64) float64 { return max(0, 1-u) },
		func(u float64) float64 { return (1 + math.Cos(math.Pi*min(u, 1))) / 2 },
	}[random.IntN(3)]
	undershoot := max(0, between(random, -0.7, 0.7))
	wave, waveSD := max(0, between(random, -0.25, 0.6)), between(random, 0.035, 0.09)
	if random.IntN(4) == 0 {
		wave = -wave
	}
	return func(t float64) float64 {
		fall := seconds - rise
		after := undershoot*bell(t-fall, fall/3) + wave*bell(t-fall-2*waveSD, waveSD)
		return outline(max(-t/rise, t/fall)) - after
	}
}

// A family draws one kind of discharge.
type family struct {
	name string
	draw func(random *rand.Rand) shape
}

var (
	spikeFamily = family{"spikes", func(random *rand.Rand) shape { return transient(random, between(random, 0.02, 0.07)) }}
	sharpFamily = family{"sharp waves", func(random *rand.Rand) shape { return transient(random, between(random, 0.07, 0.2)) }}
	polyFamily  = family{"polyspikes", polyspike}
)

// polyspike is three to five spikes of unequal height about the time 0, and then a slow wave.
func polyspike(random *rand.Rand) shape {
	var times, heights []float64
	at, sd := -0.1, between(random, 0.005, 0.01)
	for range 3 + random.IntN(3) {
		times, heights = append(times, at), append(heights, between(random, 0.6, 1))
		at += between(random, 0.045, 0.085)
	}
	tallest := slices.Max(heights)
	return func(t float64) float64 {
		sum := -0.4 * bell(t-at-0.06, 0.05)
		for i, peak := range times {
			sum += heights[i] / tallest * bell(t-peak, sd)
		}
		return sum
	}
}

// plantable returns times 5 s apart, away from the ends of a trace and from its padding.
func plantable(random *rand.Rand, x []float32, rate float64) []float64 {
	var times []float64
	for first, stretch := range stretches(x, int(rate/2)) {
		for at := between(random, 1, 4); at < float64(len(stretch))/rate-1; at += 5 {
			times = append(times, float64(first)/rate+at)
		}
	}
	return times
}

// signalOf returns the SD of an unfiltered trace and its length in minutes, both without its padding.
func signalOf(x []float32, rate float64) (sd, minutes float64) {
	var values []float64
	for _, stretch := range stretches(x, int(rate/2)) {
		values = append(values, fixture.Widen(stretch)...)
	}
	return stat.StdDev(values, nil), float64(len(values)) / rate / 60
}

func eitherSign(random *rand.Rand) float64 { return float64(2*random.IntN(2) - 1) }
