package kernel

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestContrastFormsAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for _, forms := range [][]stripFunc{tanhForms, gaussForms} {
		for _, form := range forms[1:] {
			for _, rows := range []int{1, 2, 37, stripRows} {
				src := noise(rng, rows*20)
				copy(src, []float32{0, 1e-20, -9, 50, -3000})
				want, got := make([]float32, len(src)), make([]float32, len(src))
				var wantTotals, gotTotals stripTotals
				forms[0](want, src, 20, rows, &wantTotals)
				form(got, src, 20, rows, &gotTotals)
				agree(t, rows, want, got, 5e-7)
				agree(t, rows, wantTotals, gotTotals, 5e-6)
			}
		}
	}
}

func TestContrastsFollowTheirFormulas(t *testing.T) {
	const rows, columns, step = 300, 32, 35
	src := noise(rand.New(rand.NewPCG(8, 8)), rows*step)
	for r := range rows {
		src[r*step] = 0 // the largest product
	}
	var want, got [3][columns]float64
	var wantValues, gotValues [2][rows * step]float32
	for i, v := range src {
		if u, c := float64(v), i%step; c < columns {
			wantValues[0][i], wantValues[1][i] = float32(math.Tanh(u)), float32(u*math.Exp(-u*u/2))
			want[0][c] += 1 / (math.Cosh(u) * math.Cosh(u))
			want[1][c] += math.Log(2 * math.Cosh(u))
			want[2][c] += math.Exp(-u * u / 2)
		}
	}
	Tanh(gotValues[0][:], src, step, rows, got[0][:], got[1][:])
	Gauss(gotValues[1][:], src, step, rows, got[2][:])
	agree(t, rows, want, got, 2e-6)
	agree(t, rows, wantValues, gotValues, 5e-7)
}
