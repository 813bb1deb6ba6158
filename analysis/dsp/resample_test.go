package dsp_test

import (
	"math"
	"slices"
	"testing"

	"ictus/analysis/dsp"
	"ictus/internal/numeric/kernel"
)

func TestResampleKeepsTheBand(t *testing.T) {
	for _, step := range []float64{0.13, 0.5, 1, 1.024, 2, 5.12, 300} {
		for _, share := range []float64{0.02, 0.5, 0.84} {
			frequency, pad := share/2/max(1, step), dsp.ResamplePadding(step)
			first, got := float64(pad)+0.37, make([]float32, 200)
			dsp.Resample(got, sine(2*pad+int(200*step)+2, frequency, 100, 1e4), first, step)
			for k, v := range got {
				want := 1e4 + 100*math.Sin(2*math.Pi*frequency*(first+float64(k)*step)+1)
				if !(math.Abs(float64(v)-want) < 0.05) {
					t.Fatalf("step %g, %g of Nyquist: got %g, want %g", step, share, v, want)
				}
			}
		}
	}
}

func TestResampleRemovesAliases(t *testing.T) {
	for _, step := range []float64{1.5, 2, 10.24} {
		for _, share := range []float64{1.01, 1.4} {
			got := make([]float32, 200)
			dsp.Resample(got, sine(4000, share/2/step, 100, 0), 500, step)
			if d := distance(got, make([]float32, 200)); !(d < 0.05) {
				t.Errorf("step %g: %g %% is left at %g of Nyquist", step, d, share)
			}
		}
	}
}

func TestResampleEdges(t *testing.T) {
	got := make([]float32, 5)
	dsp.Resample(got, []float32{1, 2, 3}, -1, 1)
	if !slices.Equal(got, []float32{1, 1, 2, 3, 3}) {
		t.Errorf("whole positions gave %v", got)
	}
	dsp.Resample(got, []float32{7, 7}, -3.3, 2.5)
	if !slices.Equal(got, []float32{7, 7, 7, 7, 7}) {
		t.Errorf("a flat signal gave %v", got)
	}
	if dsp.Resample(got, nil, 0, 2); !math.IsNaN(float64(got[0])) {
		t.Errorf("no signal gave %v", got)
	}
}

func TestDetectMains(t *testing.T) {
	for _, c := range []struct{ rate, hz, want float64 }{
		{1024, 50, 50}, {499.7, 60.1, 60}, {200, 49.9, 50}, {110, 50, 50}, {100, 40, 0}, {512, 40, 0},
	} {
		rows := noise(6, 8, int(10*c.rate))
		for _, row := range rows {
			kernel.AddScaled(row, 1, sine(len(row), c.hz/c.rate, 30, 1e5))
		}
		clear(rows[0])
		rows[1][100] = float32(math.NaN())
		if got := dsp.DetectMains(rows, c.rate); got != c.want {
			t.Errorf("%+v: got %g", c, got)
		}
	}
	for seed := range uint64(100) {
		if got := dsp.DetectMains(noise(seed, 2, 2560), 256); got != 0 {
			t.Errorf("found %g Hz in noise %d", got, seed)
		}
	}
	if got := dsp.DetectMains(nil, 256); got != 0 {
		t.Errorf("found %g Hz in nothing", got)
	}
}

// BenchmarkResample takes 10 s of one channel from 1024 Hz to 1000 Hz.
func BenchmarkResample(b *testing.B) {
	src, dst := noise(8, 1, 10240)[0], make([]float32, 10000)
	for b.Loop() {
		dsp.Resample(dst, src, 0, 1.024)
	}
}
