package lagged

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestBothFormsMatchTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for count := range 40 {
		var times []int32
		var weights []float32
		at := int32(0)
		for range count {
			at += random.Int32N(5)
			times, weights = append(times, at), append(weights, random.Float32())
		}
		y := make([]float32, at+Block)
		for i := range y {
			y[i] = float32(random.NormFloat64())
		}
		chosen, portable := Sums{{7}}, Sums{{7}}
		Sum(&chosen, y, times, weights)
		sumPortable(&portable, y, times, weights)
		for lag := range Block {
			var want [2]float64
			for i, at := range times {
				want[0] += float64(y[int(at)+lag])
				want[1] += float64(y[int(at)+lag]) * float64(weights[i])
			}
			for k := range want {
				if math.Abs(float64(chosen[k][lag])-want[k]) > 1e-5 || math.Abs(float64(portable[k][lag])-want[k]) > 1e-5 {
					t.Fatalf("%d samples, lag %d: %v and %v, want %v", count, lag, chosen[k][lag], portable[k][lag], want[k])
				}
			}
		}
	}
}
