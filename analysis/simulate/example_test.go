package simulate_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/analysis/forward"
	"ictus/analysis/simulate"
)

// ball returns a sphere about the origin, with vertices about stepMM apart.
func ball(radiusMM, stepMM float64) *anatomy.Mesh {
	v := anatomy.VolumeAround(r3.Box{}, radiusMM+stepMM, stepMM)
	for at, p := range v.Voxels() {
		v.Data[at] = float32(radiusMM - r3.Norm(p))
	}
	return anatomy.Isosurface(v, 0)
}

// A patch on a ball of cortex spikes, over one contact and far from another.
func Example() {
	ctx := context.Background()
	brain := &anatomy.Brain{Surfaces: []anatomy.Surface{{Structure: anatomy.Cortex, Mesh: ball(60, 4)}}}
	sensors := simulate.Sensors{
		Positions: []r3.Vec{{Z: 64}, {X: 64}},
		Channels:  []eeg.Channel{{Name: "G1", Type: eeg.ECoG}, {Name: "G2", Type: eeg.ECoG}},
	}
	var err error
	if sensors.Model, err = forward.Intracranial(ctx, &forward.Head{InnerSkull: ball(75, 16)}, sensors.Positions, forward.Options{}); err != nil {
		log.Fatal(err)
	}
	simulator, err := simulate.New(ctx, brain, sensors)
	if err != nil {
		log.Fatal(err)
	}
	patch := simulate.Patch{Centre: r3.Vec{Z: 60}, AreaCM2: 6, Activity: simulate.SustainedSpikes}
	recording, err := simulator.Run(ctx, simulate.Scenario{Patches: []simulate.Patch{patch}, Seconds: 4})
	if err != nil {
		log.Fatal(err)
	}
	truth := recording.Truth[0]
	fmt.Printf("%d spikes; G1 sees them over 20 times as high as G2: %v\n", len(truth.Spikes), math.Abs(truth.Field[0]/truth.Field[1]) > 20)
	// Output: 18 spikes; G1 sees them over 20 times as high as G2: true
}
