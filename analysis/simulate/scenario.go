package simulate

import (
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
)

// Patch is a piece of cortex, hippocampus or amygdala that is active as one.
type Patch struct {
	// Centre is where it grows from, along the nearest surface.
	Centre   r3.Vec
	AreaCM2  float64
	Activity Activity
	// From is when the activity starts, in s. Until then the mass makes background.
	From   float64
	Inputs []Link
}

// Link has a patch driven by another's firing.
type Link struct {
	// Patch is the driver's index in the scenario.
	Patch int
	// Weight is 0 to 1000. At 150, a patch that spikes sporadically follows most of its
	// driver's spikes.
	Weight float64
}

// Scenario is what happens in one recording.
type Scenario struct {
	Patches []Patch
	Seconds int
	Seed    uint64
	// Rhythms gives the resting cortex 1/f noise and regional rhythms, in
	// place of neural masses.
	Rhythms bool
}

func (s Scenario) check(channels int) error {
	if most := mostSamples / rate / (channels + 2*len(s.Patches) + 2); s.Seconds < 1 || s.Seconds > most {
		return fmt.Errorf("a simulation of %d channels lasts 1 to %d s, not %d", channels, most, s.Seconds)
	}
	for i, p := range s.Patches {
		_, known := regimes[p.Activity.regime(0)]
		switch {
		case !known:
			return fmt.Errorf("patch %d has the unknown activity %q", i+1, p.Activity)
		case !(p.AreaCM2 >= 0.1 && p.AreaCM2 <= 200):
			return fmt.Errorf("patch %d needs an area of 0.1 to 200 cm², not %g", i+1, p.AreaCM2)
		case !(p.From >= 0 && p.From < float64(s.Seconds)):
			return fmt.Errorf("patch %d starts at %g s, outside the recording of %d s", i+1, p.From, s.Seconds)
		}
		for _, link := range p.Inputs {
			if link.Patch < 0 || link.Patch >= len(s.Patches) || link.Patch == i || !(link.Weight >= 0 && link.Weight <= 1000) {
				return fmt.Errorf("patch %d needs another of the %d patches as its driver, and a weight of 0 to 1000", i+1, len(s.Patches))
			}
		}
	}
	return nil
}

// Recording is a simulated one, with the truth behind it.
type Recording struct {
	Header *eeg.Header
	// Data is channel x sample, in µV.
	Data [][]float32
	// Truth has an entry for each of the scenario's patches.
	Truth []Truth
}

// Truth is a patch as it was simulated.
type Truth struct {
	Patch Patch
	// Source has the area that was reached, which a small structure may limit.
	Source Source
	// Triangles are the patch's on the brain's surface of the index Surface, and Dipoles
	// the places of theirs.
	Surface   int
	Triangles []int
	Dipoles   []r3.Vec
	// The patch adds Field[channel] * Course[sample] µV. Course is the mass's output in mV.
	Field, Course []float64
	// Spikes holds the times of the peaks.
	Spikes []float64
}

// Source says where a patch came to lie.
type Source struct {
	// Name is "Patch 1" and so on, and Region is the atlas's name for Position.
	Name, Region string
	// Position is the patch's centre of area in mm, and Orientation the unit vector of its
	// net dipole, pointing out of the cortex.
	Position, Orientation r3.Vec
	AreaCM2               float64
	// NearestContactMM is measured from Position, and is +Inf with no intracranial contact.
	NearestContactMM float64
}
