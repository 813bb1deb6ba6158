package component_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"ictus/internal/study/components/component"
)

// A discharge at 80 Hz starts 3 s after the onset, which is at 10 s.
func ExampleDescribe() {
	const rate = 512
	random := rand.New(rand.NewPCG(1, 2))
	course := make([]float32, 30*rate)
	for i := range course {
		course[i] = float32(random.NormFloat64())
		if t := float64(i) / rate; t >= 13 {
			course[i] += float32(4 * math.Sin(2*math.Pi*80*t))
		}
	}
	d, err := component.Describe(component.Inputs{Rate: rate, Mains: 50, Seizure: course, Onset: 10})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("fast activity from %.0f s, flags %v\n", d.Start, d.Flags)
	// Output: fast activity from 3 s, flags []
}
