package quality_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ictus/analysis/quality"
)

// background is 20 s of about 50 µV that falls as 1/f² above 3 Hz, over 1 µV of amplifier noise.
func background(random *rand.Rand, channels int, rate float64) [][]float32 {
	rows := make([][]float32, channels)
	keep := math.Exp(-2 * math.Pi * 3 / rate)
	for c := range rows {
		v, size := 0.0, 50*math.Exp(0.3*random.NormFloat64())
		for range int(20 * rate) {
			v = keep*v + size*math.Sqrt(1-keep*keep)*random.NormFloat64()
			rows[c] = append(rows[c], float32(v+random.NormFloat64()))
		}
	}
	return rows
}

func sine(hz, t float64) float64 { return math.Sin(2 * math.Pi * hz * t) }

func spikes(every, t float64) float64 {
	t = math.Mod(t, every)
	return 2000*max(0, 1-math.Abs(t-0.03)/0.01) - 600*math.Exp(-400*(t-0.15)*(t-0.15))
}

func TestPlantedFaultsAndEpilepticSignals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	during := func(on bool, v float64) float64 {
		if on {
			return v
		}
		return 0
	}
	cases := []struct {
		name   string
		want   quality.Verdict
		signal func(v, t float64) float64
	}{
		{"constant", quality.Flat, func(_, _ float64) float64 { return 3200 }},
		{"shorted", quality.Flat, func(_, _ float64) float64 { return 0.4 * random.NormFloat64() }},
		{"clipped", quality.Saturated, func(v, _ float64) float64 { return max(-3200, min(3200, 100*v)) }},
		{"hum", quality.Mains, func(v, t float64) float64 { return v + 400*sine(49.9, t) }},
		{"hiss", quality.Noisy, func(v, _ float64) float64 { return v + 200*random.NormFloat64() }},
		{"white matter", quality.Good, func(v, _ float64) float64 { return v / 8 }},
		{"large", quality.Good, func(v, _ float64) float64 { return 15 * v }},
		{"offset", quality.Good, func(v, _ float64) float64 { return v + 1e5 }},
		{"spikes", quality.Good, func(v, t float64) float64 { return v + spikes(0.9, t) }},
		{"spike and wave", quality.Good, func(v, t float64) float64 { return 3*v + spikes(0.3, t) }},
		{"polyspikes", quality.Good, func(v, t float64) float64 { return v + spikes(0.08+0.001*sine(0.7, t), t) }},
		{"fast discharge", quality.Good, func(v, t float64) float64 { return v/2 + 300*sine(110-2*t, t) }},
		{"broad fast onset", quality.Good, func(v, t float64) float64 { return v + during(t > 5, 200*random.NormFloat64()) }},
		{"clipped seizure", quality.Good, func(v, t float64) float64 { return min(1000, v+during(t > 14, 3000*sine(5, t))) }},
		{"dropout", quality.Good, func(v, t float64) float64 { return during(t > 8, v) }},
		{"gap", quality.Good, func(v, t float64) float64 { return v + during(t < 8, math.NaN()) }},
	}
	for _, rate := range []float64{200, 256, 500, 1024, 2048} {
		rows := background(random, 3*len(cases), rate)
		for c, planted := range cases {
			for i, v := range rows[c] {
				rows[c][i] = float32(planted.signal(float64(v), float64(i)/rate))
			}
		}
		for _, mains := range []float64{0, 50} {
			got := quality.Judge(rows, rate, mains)
			for c, planted := range cases {
				if got[c] != planted.want {
					t.Errorf("%s at %g Hz: got %q, want %q", planted.name, rate, got[c], planted.want)
				}
			}
			if slices.Max(got[len(cases):]) != quality.Good {
				t.Errorf("background at %g Hz: %q", rate, got)
			}
		}
	}
}

func TestMainsOnEveryChannelIsNoFault(t *testing.T) {
	rows := background(rand.New(rand.NewPCG(3, 4)), 8, 512)
	for _, row := range rows {
		for i := range row {
			row[i] += float32(500 * sine(60, float64(i)/512))
		}
	}
	if got := quality.Judge(rows, 512, 60); slices.Max(got) != quality.Good {
		t.Error(got)
	}
}

func TestTooLittleToJudge(t *testing.T) {
	rows := append(background(rand.New(rand.NewPCG(5, 6)), 4, 100), nil, []float32{0, 0})
	for _, rate := range []float64{0, -1, math.NaN(), 1e-9, 1, 100, 1e6, math.Inf(1)} {
		if got := quality.Judge(rows, rate, math.NaN()); len(got) != len(rows) || slices.Max(got) != quality.Good {
			t.Error(rate, got)
		}
	}
}

func BenchmarkJudge(b *testing.B) {
	rows := background(rand.New(rand.NewPCG(7, 8)), 256, 1024)
	for b.Loop() {
		quality.Judge(rows, 1024, 50)
	}
}

func ExampleJudge() {
	rows := background(rand.New(rand.NewPCG(1, 1)), 4, 512)
	clear(rows[2])
	fmt.Printf("%q\n", quality.Judge(rows, 512, 50))
	// Output: ["" "" "flat" ""]
}
