package epileptogenicity_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/epileptogenicity"
)

const exampleRate = 512

// seizure is 30 s of three channels. An 80 Hz discharge starts in the first at
// 15 s, reaches the second at 20 s, and spares the third.
func seizure() [][]float32 {
	rng := rand.New(rand.NewPCG(1, 1))
	var channels [][]float32
	for _, onset := range []int{15, 20, 30} {
		x := make([]float32, 30*exampleRate)
		for i := range x {
			phase := 2 * math.Pi * float64(i) / exampleRate
			x[i] = float32(40*math.Sin(8*phase) + 10*rng.NormFloat64())
			if i >= onset*exampleRate {
				x[i] += float32(100 * math.Sin(80*phase))
			}
		}
		channels = append(channels, x)
	}
	return channels
}

// samplesAt takes the first 12 s as the baseline, and 15 s as the onset.
func samplesAt(latencies []float64) epileptogenicity.Samples {
	spec := epileptogenicity.MapSpec{Band: epileptogenicity.DefaultBand(), Mains: 50}
	features, err := epileptogenicity.NewFeatures(spec, exampleRate)
	if err != nil {
		log.Fatal(err)
	}
	samples := epileptogenicity.Samples{Ictal: make([][][]float64, len(latencies))}
	for _, x := range seizure() {
		samples.Baseline = append(samples.Baseline, features.Append(nil, x[:12*exampleRate]))
		for l, latency := range latencies {
			ictal := x[int((15+latency)*exampleRate):][:epileptogenicity.IctalSeconds*exampleRate]
			samples.Ictal[l] = append(samples.Ictal[l], features.Append(nil, ictal))
		}
	}
	return samples
}

func ExampleTestChannels() {
	latencies := []float64{0, 2, 4, 6}
	m, err := epileptogenicity.TestChannels(samplesAt(latencies))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(epileptogenicity.Delay(m.P, latencies, 0.001))
	// Output: [0 4 NaN]
}

func ExampleTestImage() {
	latencies := []float64{0, 2, 4, 6}
	sampling := epileptogenicity.InVolume([]r3.Vec{{X: -30, Y: 12}, {X: 30, Y: 12}, {X: 30, Y: -60}}, nil)
	image, err := epileptogenicity.TestImage(context.Background(), sampling, samplesAt(latencies))
	if err != nil {
		log.Fatal(err)
	}
	side := func(place int) string {
		if sampling.Position(place).X < 0 {
			return "left"
		}
		return "right"
	}
	for _, peak := range image.Peaks(side, 0, latencies, 0.001) {
		fmt.Printf("%s: %d of %d voxels at onset, involved from %g s\n", peak.Region, peak.Significant, peak.Sampled, peak.Delay)
	}
	// Output:
	// left: 171 of 171 voxels at onset, involved from 0 s
	// right: 0 of 342 voxels at onset, involved from 4 s
}

func ExampleIndex() {
	measure, err := epileptogenicity.NewEnergyRatio(exampleRate, 50)
	if err != nil {
		log.Fatal(err)
	}
	var ratios [][]float64
	var detections []int
	for _, x := range seizure() {
		ratio := measure.Append(nil, x)
		ratios = append(ratios, ratio)
		detections = append(detections, epileptogenicity.DefaultDetector().Detect(ratio))
	}
	fmt.Printf("%.1f\n", epileptogenicity.Index(ratios, detections))
	// Output: [1.0 0.2 0.0]
}
