package ica

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"ictus/internal/fixture"
)

// source draws the next sample of a time course.
type source func() float64

func laplace(rng *rand.Rand) source {
	return func() float64 { return rng.ExpFloat64() - rng.ExpFloat64() }
}

func rhythm(step float64) source {
	var phase float64
	return func() float64 { phase += step; return math.Sin(phase) }
}

// bursty is autocorrelated noise whose amplitude wanders.
func bursty(rng *rand.Rand) source {
	var burst, value float64
	depth := 0.2 + 0.4*rng.Float64()
	return func() float64 {
		burst, value = 0.995*burst+0.1*rng.NormFloat64(), 0.9*value+rng.NormFloat64()
		return value * math.Exp(depth*burst)
	}
}

func signals(rows, samples int) [][]float32 {
	data := make([][]float32, rows)
	for i := range data {
		data[i] = make([]float32, samples)
	}
	return data
}

// mix scales each source to unit power and mixes them.
func mix(mixing *mat.Dense, samples int, sources func(i int) source) [][]float32 {
	channels, n := mixing.Dims()
	data := signals(max(channels, n), samples)
	for i, row := range data[:n] {
		next, power := sources(i), 0.0
		for t := range row {
			v := next()
			row[t], power = float32(v), power+v*v
		}
		gain := float32(math.Sqrt(float64(samples) / power))
		for t := range row {
			row[t] *= gain
		}
	}
	mustApply(data[:channels], mixing, data[:n])
	return data[:channels]
}

// dense puts every source on every channel, so that no start is near the answer.
func dense(rng *rand.Rand, channels, n int) *mat.Dense {
	m := mat.NewDense(channels, n, nil)
	m.Apply(func(_, _ int, _ float64) float64 { return 30 * rng.NormFloat64() }, m)
	return m
}

// burstyMixture sends bursty sources through weights that decay with distance.
func burstyMixture(n, samples int) ([][]float32, *mat.Dense) {
	rng := rand.New(rand.NewPCG(1, 1))
	m := square(n)
	m.Apply(func(i, j int, _ float64) float64 { return 12 * rng.NormFloat64() / (1 + math.Abs(float64(i-j))) }, m)
	addIdentity(m, 40)
	return mix(m, samples, func(int) source { return bursty(rng) }), m
}

func decompose(tb testing.TB, data [][]float32, options Options) *Decomposition {
	tb.Helper()
	d, err := Decompose(tb.Context(), data, options)
	fixture.Check(tb, err)
	return d
}

func BenchmarkDecompose(b *testing.B) {
	for _, c := range []struct {
		name              string
		method            Method
		channels, samples int
	}{
		{"infomax", Infomax, 128, 300 * 1024},
		{"extended", Extended, 128, 300 * 1024},
		{"fastica", FastICA, 128, 300 * 1024},
		{"icasso", Icasso, 52, 180 * 256},
		{"half-hour", Infomax, 200, 1800 * 1024},
	} {
		b.Run(c.name, func(b *testing.B) {
			var d *Decomposition
			var mixing *mat.Dense
			for b.Loop() {
				b.StopTimer()
				var data [][]float32
				data, mixing = burstyMixture(c.channels, c.samples)
				b.StartTimer()
				d = decompose(b, data, Options{Method: c.method, Consume: true})
			}
			b.ReportMetric(Amari(d.Unmixing, mixing), "Amari")
			b.ReportMetric(float64(d.Iterations), "iterations")
			if d.Stability != nil {
				b.ReportMetric(floats.Min(d.Stability), "least-Iq")
			}
			fixture.ReportPeakMemory(b)
		})
	}
}

func mustApply(dst [][]float32, m *mat.Dense, src [][]float32) {
	if err := Apply(dst, m, src); err != nil {
		panic(err)
	}
}
