package ica

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"ictus/analysis/dsp"
	"ictus/internal/fixture"
)

// edit changes data in place.
type edit func(data [][]float32)

func each(f func(channel int, v float32) float32) edit {
	return func(data [][]float32) {
		for c, row := range data {
			for t, v := range row {
				row[t] = f(c, v)
			}
		}
	}
}

func quantize(step float64) edit {
	return each(func(_ int, v float32) float32 { return float32(step * math.Round(float64(v)/step)) })
}

func averageReference(data [][]float32) {
	m := square(len(data))
	m.Apply(func(_, _ int, _ float64) float64 { return -1 / float64(len(data)) }, m)
	addIdentity(m, 1)
	mustApply(data, m, data)
}

// replace makes the first channel a multiple of the second, plus a signal of its own.
func replace(gain float32, size float64, own source) edit {
	return func(data [][]float32) {
		for t := range data[0] {
			data[0][t] = gain*data[1][t] + float32(size*own())
		}
	}
}

func TestRank(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	filter := func(lowPass float64) edit {
		f, err := dsp.NewFilter(dsp.FilterSpec{HighPass: 1, LowPass: lowPass}, 512)
		fixture.Check(t, err)
		return f.Apply
	}
	offset := each(func(c int, v float32) float32 { return v + 3000*float32(c) })
	var drift float64
	slow := func() float64 { drift = 0.95*drift + rng.NormFloat64(); return drift }
	for _, c := range []struct {
		name  string
		edits []edit
		lost  int
	}{
		{"quantized", []edit{quantize(0.5), filter(0)}, 0},
		{"average", []edit{averageReference}, 1},
		{"average with offsets", []edit{averageReference, offset}, 1},
		{"average with offsets, filtered", []edit{averageReference, offset, filter(0)}, 1},
		{"average, quantized", []edit{averageReference, quantize(0.1)}, 1},
		{"average, quantized, high-pass", []edit{averageReference, quantize(0.5), filter(0)}, 1},
		{"average, quantized, band-pass", []edit{averageReference, quantize(0.5), filter(40)}, 1},
		{"quantized before and after the average", []edit{quantize(0.2), averageReference, quantize(0.2), filter(0)}, 1},
		{"duplicate", []edit{replace(1, 0, slow)}, 1},
		{"scaled duplicate, quantized", []edit{replace(0.7, 0, slow), quantize(0.1), filter(0)}, 1},
		{"duplicate and average, quantized", []edit{replace(1, 0, slow), averageReference, quantize(0.1), filter(0)}, 2},
		{"flat", []edit{replace(0, 0, slow)}, 1},
		{"flat with an offset, filtered", []edit{replace(0, 500, func() float64 { return 1 }), filter(0)}, 1},
		{"a channel of low gain", []edit{replace(0, 0.004, rng.NormFloat64)}, 0},
		{"weak spikes", []edit{replace(1, 0.01, laplace(rng))}, 0},
		{"weak rhythm", []edit{replace(1, 0.01, rhythm(2))}, 0},
		{"weak background", []edit{replace(1, 0.01, slow)}, 0},
		{"weak spikes and average", []edit{replace(1, 0.05, laplace(rng)), averageReference}, 1},
	} {
		data, _ := burstyMixture(12, 12000)
		for _, edit := range c.edits {
			edit(data)
		}
		d := decompose(t, data, Options{})
		var product mat.Dense
		product.Mul(d.Unmixing, d.Mixing)
		addIdentity(&product, -1)
		if d.Rank != 12-c.lost || warned(d, "independent signals") != (c.lost > 0) || !d.Converged || !(mat.Norm(&product, 1) < 1e-6) {
			t.Errorf("%s: rank %d, want %d; converged %v; %q", c.name, d.Rank, 12-c.lost, d.Converged, d.Warnings)
		}
	}
}

func TestFewSourcesOnManyQuantizedChannels(t *testing.T) {
	for _, n := range []int{1, 6} {
		data, mixing := laplaceMixture(30, n, 12000)
		quantize(0.01)(data)
		for _, method := range methods {
			d := decompose(t, data, Options{Method: method, Starts: 3})
			if amari := Amari(d.Unmixing, mixing); d.Rank != n || !(amari < 0.02) {
				t.Errorf("%s of %d sources: rank %d, Amari %v", method, n, d.Rank, amari)
			}
		}
	}
}
