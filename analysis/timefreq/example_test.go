package timefreq_test

import (
	"fmt"
	"log"
	"math"

	"ictus/analysis/timefreq"
)

func Example() {
	// Four seconds at 512 Hz, whose rhythm jumps from 10 to 80 Hz halfway.
	x := make([]float32, 2048)
	for i := range x {
		hz := 10.0
		if i >= 1024 {
			hz = 80
		}
		x[i] = float32(10 * math.Sin(2*math.Pi*hz*float64(i)/512))
	}
	frequencies := timefreq.LogFrequencies(10, 80, 2)
	plan, err := timefreq.NewPlan(timefreq.Spec{
		Rate: 512, Frequencies: frequencies, Cycles: 7, Samples: len(x),
		First: 512, Step: 1024, Count: 2, // at 1 s and 3 s
	})
	if err != nil {
		log.Fatal(err)
	}
	power := make([]float32, 2*len(frequencies))
	plan.Power(power, x)
	fmt.Printf("10 Hz: %.0f\n80 Hz: %.0f\n", power[:2], power[2:])
	// Output:
	// 10 Hz: [10110 0]
	// 80 Hz: [0 1264]
}
