package casefile

import (
	"slices"

	"ictus/analysis/simulate"
)

// SimulationView is the simulated source that asks whether the picked place would be seen.
// Zero values stand for the defaults.
type SimulationView struct {
	AreaCM2  float64           `json:"areaCm2,omitempty"`
	Activity simulate.Activity `json:"activity,omitempty"`
	// Modality says which electrodes record it.
	Modality Modality `json:"modality,omitempty"`
	// Draw counts the times that other background was asked for.
	Draw uint64 `json:"draw,omitempty"`
	// Slices shows the MRI in place of the 3D brain, where there is room for only one.
	Slices bool `json:"slices,omitempty"`
}

// What a simulated source can be.
var (
	SimulationAreas      = []float64{1, 2, 5, 10, 20, 40}
	SimulationActivities = []simulate.Activity{simulate.SporadicSpikes, simulate.SustainedSpikes, simulate.FastActivity}
)

// WithDefaults returns the view with its defaults filled in, among a recording's modalities.
func (v SimulationView) WithDefaults(modalities []Modality) SimulationView {
	if v.AreaCM2 == 0 {
		v.AreaCM2 = 5
	}
	if !slices.Contains(SimulationActivities, v.Activity) {
		v.Activity = SimulationActivities[0]
	}
	if len(modalities) > 0 && !slices.Contains(modalities, v.Modality) {
		v.Modality = modalities[0]
	}
	return v
}
