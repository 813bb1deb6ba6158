package ica_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"ictus/analysis/ica"
)

// Two contacts pick up the same spikes and the same hum in different amounts.
func Example() {
	data := [][]float32{make([]float32, 5000), make([]float32, 5000)}
	for t := range data[0] {
		hum, spike := float32(math.Sin(2*math.Pi*50*float64(t)/512)), float32(0)
		if t%97 == 0 {
			spike = 1
		}
		data[0][t], data[1][t] = 40*hum+100*spike, 60*hum-50*spike
	}
	d, err := ica.Decompose(context.Background(), data, ica.Options{Method: ica.Extended})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("hum: %.0f %% of the variance\n", 100*d.Variance[0])
	if err := ica.Apply(data, d.Projector([]int{0}, false), data); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("a spike without it: %.0f µV\n", data[0][97])
	// Output:
	// hum: 95 % of the variance
	// a spike without it: 100 µV
}
