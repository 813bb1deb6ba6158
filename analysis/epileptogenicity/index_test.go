package epileptogenicity_test

import (
	"math"
	"slices"
	"testing"

	"ictus/analysis/epileptogenicity"
)

func TestEnergyRatioOfTwoSinusoids(t *testing.T) {
	for _, rate := range []float64{100, 499.7, 1024} {
		x := slices.Repeat([]float32{5e4}, int(3.1*rate))
		addSine(x, 8/rate, 100)
		addSine(x, 30.4/rate, 200)
		addSine(x, 50/rate, 500)
		ratio, err := epileptogenicity.NewEnergyRatio(rate, 50)
		if err != nil {
			t.Fatal(err)
		}
		got := ratio.Append(nil, x)
		if len(got) != 9 || !(math.Abs(slices.Min(got)-4) < 0.01 && math.Abs(slices.Max(got)-4) < 0.01) {
			t.Errorf("%g Hz: got %v, want nine of 4", rate, got)
		}
	}
}

// step is a ratio that changes from 0.2 to level at a window.
func step(at int, level float64) []float64 {
	return append(slices.Repeat([]float64{0.2}, at), slices.Repeat([]float64{level}, 120-at)...)
}

func TestDetect(t *testing.T) {
	blip, holed := step(80, 5), step(40, 5)
	blip[20] = 10
	holed[0], holed[39], holed[41] = nan, nan, nan
	for name, c := range map[string]struct {
		ratio []float64
		want  int
	}{
		"the last window before a rise": {step(40, 5), 39},
		"a rise within the bias":        {step(40, 0.6), -1},
		"a blip under the threshold":    {blip, 79},
		"missing windows":               {holed, 38},
		"high throughout":               {step(0, 50), -1},
		"nothing":                       {[]float64{nan}, -1},
	} {
		if got := epileptogenicity.DefaultDetector().Detect(c.ratio); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

func TestIndex(t *testing.T) {
	holed := step(40, 4)
	holed[50] = nan
	ratios := [][]float64{step(40, 4), step(48, 6), step(40, 9), holed, step(116, 21), nil}
	near(t, "index", epileptogenicity.Index(ratios, []int{40, 48, -1, 40, 116, 3}), []float64{1, 0.5, 0, 20.0 / 21, 0.05, 0})
	near(t, "no alarm", epileptogenicity.Index(ratios[:2], []int{-1, -1}), []float64{0, 0})
}
