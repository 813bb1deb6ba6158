package dsp_test

import (
	"fmt"
	"log"
	"math"
	"slices"

	"ictus/analysis/dsp"
)

func Example() {
	// A 10 Hz rhythm of 100 µV under 500 µV of mains and a 20 mV offset.
	const rate = 1000
	x := make([]float32, 10*rate)
	for i := range x {
		phase := 2 * math.Pi * float64(i) / rate
		x[i] = float32(100*math.Sin(10*phase) + 500*math.Sin(60*phase) + 20000)
	}
	rows := [][]float32{x}

	mains := dsp.DetectMains(rows, rate)
	filter, err := dsp.NewFilter(dsp.FilterSpec{HighPass: 1, LowPass: 120, Notch: mains}, rate)
	if err != nil {
		log.Fatal(err)
	}
	filter.Apply(rows)

	settled := x[filter.Padding() : len(x)-filter.Padding()]
	fmt.Printf("mains %g Hz; %.0f to %.0f µV\n", mains, slices.Min(settled), slices.Max(settled))
	// Output: mains 60 Hz; -100 to 100 µV
}
