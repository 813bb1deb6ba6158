package detect_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"ictus/analysis/spikes/detect"
)

func Example() {
	const rate = 512
	detector, err := detect.NewEnvelope(rate, detect.Options{Mains: 50})
	if err != nil {
		log.Fatal(err)
	}
	// Three channels of noise, with a spike at 4 s that is largest on the second.
	random := rand.New(rand.NewPCG(1, 1))
	var hits [][]detect.Hit
	for _, microvolts := range []float64{-200, -400, 0} {
		x := make([]float32, 10*rate)
		for i := range x {
			z := (float64(i)/rate - 4) / 0.008
			x[i] = float32(10*random.NormFloat64() + microvolts*math.Exp(-z*z/2))
		}
		hits = append(hits, detector.Find(nil, x))
	}
	for _, e := range detect.Merge(hits) {
		fmt.Printf("%s at %.2f s on channel %d of %v\n", e.Kind, e.Time, e.Channel, e.Channels)
	}
	// Output: spike at 4.00 s on channel 1 of [0 1]
}
