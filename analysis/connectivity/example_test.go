package connectivity_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"ictus/analysis/connectivity"
)

// The second signal is the square of the first, 30 ms later.
func ExampleH2() {
	const rate, delay = 500, 15
	random := rand.New(rand.NewPCG(1, 2))
	x, y := make([]float32, 10*rate), make([]float32, 10*rate)
	for i := range len(x) - delay {
		x[i] = float32(random.NormFloat64())
		y[i+delay] = x[i] * x[i]
	}
	graph, err := connectivity.H2(context.Background(), [][][]float32{{x, y}}, rate, connectivity.DefaultOptions())
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range graph.Edges(connectivity.DefaultThreshold) {
		fmt.Printf("%d leads %d by %.0f ms, h² %.1f\n", e.From, e.To, 1000*e.Lag, e.H2)
	}
	// Output: 0 leads 1 by 30 ms, h² 1.0
}
