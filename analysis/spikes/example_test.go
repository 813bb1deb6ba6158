package spikes_test

import (
	"context"
	"fmt"
	"math"

	"ictus/analysis/spikes"
)

func Example() {
	const rate = 256
	var epochs []spikes.Epoch
	var signatures []spikes.Signature
	for _, channel := range []int{2, 0, 0, 2, 0} {
		epoch := spikes.Epoch{make([]float32, rate+1), make([]float32, rate+1), make([]float32, rate+1)}
		for i := range epoch[channel] {
			epoch[channel][i] = float32(-300 * math.Exp(-math.Pow(float64(i-rate/2)/4, 2)))
		}
		epochs, signatures = append(epochs, epoch), append(signatures, spikes.Sign(epoch, rate))
	}
	types, err := spikes.Cluster(context.Background(), signatures)
	fmt.Println(types, err)

	summary, err := spikes.Summarize([]spikes.Epoch{epochs[1], epochs[2], epochs[4]}, rate)
	if err == nil {
		fmt.Printf("%.0f µV on channel %d\n", summary.Amplitude, summary.Dominant)
	}
	// Output:
	// [1 0 0 1 0] <nil>
	// 300 µV on channel 0
}
