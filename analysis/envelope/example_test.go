package envelope_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"ictus/analysis/eeg"
	"ictus/analysis/envelope"
)

func ExampleCorrelate() {
	const rate, late = 100, 40 // Hz; samples
	random, source := rand.New(rand.NewPCG(1, 1)), make([]float32, 120*rate)
	for i := range source {
		source[i] = float32(random.NormFloat64())
	}
	ctx, theta := context.Background(), eeg.Band{Low: 4, High: 8}
	depth, err := envelope.Compute(ctx, [][][]float32{{source[late:]}}, rate, theta)
	if err != nil {
		log.Fatal(err)
	}
	surface, err := envelope.Compute(ctx, [][][]float32{{source[late:], source[:len(source)-late]}}, rate, theta)
	if err != nil {
		log.Fatal(err)
	}
	result, err := envelope.Correlate(ctx, surface, depth, envelope.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("at once:", result.Pairs[0][0].Significant)
	fmt.Printf("%.1f s late: %v\n", result.Pairs[1][0].Lag, result.Pairs[1][0].Significant)
	// Output:
	// at once: true
	// 0.4 s late: false
}
