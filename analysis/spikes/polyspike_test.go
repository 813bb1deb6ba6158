package spikes

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestPolyspike(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, rate := range []float64{200, 512, 2048} {
		// The peaks are at some times, in s, on two channels of opposite sign.
		peaks := func(times ...float64) Epoch {
			epoch := Epoch{make([]float32, int(rate)+1), make([]float32, int(rate)+1)}
			for i := range epoch[0] {
				var v float64
				for _, at := range times {
					v += 100 * math.Exp(-math.Pow((float64(i)/rate-0.5-at)/0.009, 2)/2)
				}
				epoch[0][i], epoch[1][i] = float32(-v+4*random.NormFloat64()), float32(v/2+4*random.NormFloat64())
			}
			return epoch
		}
		var rhythm []float64
		for k := -10; k <= 10; k++ {
			rhythm = append(rhythm, 0.05*float64(k))
		}
		for _, times := range [][]float64{{0}, {0, 0.05}, {-0.12, 0, 0.12}, {0, 0.3, 0.35, 0.4}, rhythm} {
			if _, ok := Polyspike(peaks(times...), 0, rate); ok {
				t.Errorf("at %g Hz, peaks at %v are taken for a polyspike", rate, times)
			}
		}
		for _, times := range [][]float64{{0, 0.05, 0.1}, {-0.09, 0, 0.09}, {-0.18, -0.12, -0.06, 0}} {
			first, ok := Polyspike(peaks(times...), 0, rate)
			if likeness := Similarity(Sign(first, rate), Sign(peaks(0), rate)); !ok || likeness < Alike {
				t.Errorf("at %g Hz, peaks at %v: %t, and the first is like a single spike by %.2f", rate, times, ok, likeness)
			}
		}
	}
	for _, epoch := range []Epoch{nil, {nil}, {{1}}, {{1, 2, 1}}, {{1, float32(math.NaN()), 1}}} {
		if _, ok := Polyspike(epoch, 0, 256); ok {
			t.Errorf("%v is taken for a polyspike", epoch)
		}
	}
}
