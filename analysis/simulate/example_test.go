package simulate_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/analysis/forward"
	"ictus/analysis/internal/sphere"
	"ictus/analysis/simulate"
)

// A patch on a ball of cortex spikes, over one contact and far from another.
func Example() {
	ctx := context.Background()
	brain := &anatomy.Brain{Surfaces: []anatomy.Surface{{Structure: anatomy.Cortex, Mesh: sphere.Mesh(4, 60)}}}
	sensors := simulate.Sensors{
		Positions: []r3.Vec{{Z: 64}, {X: 64}},
		Channels:  []eeg.Channel{{Name: "G1", Type: eeg.ECoG}, {Name: "G2", Type: eeg.ECoG}},
	}
	var err error
	if sensors.Model, err = forward.Intracranial(ctx, &forward.Head{InnerSkull: sphere.Mesh(2, 70)}, sensors.Positions, forward.Options{}); err != nil {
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
	fmt.Printf("%d spikes; each mV puts %.0f µV on the contacts\n", len(truth.Spikes), truth.Field)
	// Output: 18 spikes; each mV puts [-116 3] µV on the contacts
}
