package synth

import (
	"math"
	"testing"
)

// The values are SciPy's (solve_ivp, DOP853, rtol 1e-11), from rest under an input of 90.
func TestTheMassFollowsAnotherIntegrator(t *testing.T) {
	for regime, want := range map[Gains][3]float64{
		Resting:   {1.4151, 0.8717, 0.8754},
		Sporadic:  {2.9902, -0.6881, 0.8653},
		Sustained: {8.9683, 2.5353, 5.6674},
		Fast:      {7.7641, 9.4286, 9.4309},
	} {
		m, got := Mass{Gains: regime}, []float64{0}
		for range Rate / 2 {
			got = append(got, m.step(90))
		}
		for i, at := range []int{32, 128, 256} {
			if math.Abs(got[at]-want[i]) > 0.02 {
				t.Errorf("%v after %d samples: %g mV, want %g", regime, at, got[at], want[i])
			}
		}
	}
}
