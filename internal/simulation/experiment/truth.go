package experiment

import (
	"fmt"

	"ictus/analysis/simulate"
	"ictus/internal/casefile"
	"ictus/internal/fileio/table"
)

// Truth is what a simulation planted.
type Truth struct {
	Seed uint64 `json:"seed"`
	// Frame is that of all positions, and of the contacts.
	Frame      string  `json:"frame"`
	Background string  `json:"background"`
	Patches    []Patch `json:"patches"`
}

// Patch is one source, with times in s.
type Patch struct {
	Name     string            `json:"name"`
	Region   string            `json:"region"`
	Activity simulate.Activity `json:"activity"`
	// Position is the barycentre, and Orientation the direction of the net dipole.
	Position    casefile.Point `json:"position"`
	Orientation casefile.Point `json:"orientation"`
	AreaCM2     float64        `json:"areaCm2"`
	From        float64        `json:"from"`
	// DrivenBy gives the weight of each patch that drives this one.
	DrivenBy map[string]float64 `json:"drivenBy,omitempty"`
	Spikes   []float64          `json:"spikes"`
}

func (r *Rig) truthOf(scenario simulate.Scenario, recording *simulate.Recording) Truth {
	truth := Truth{Seed: scenario.Seed, Frame: string(r.Anatomy.OwnFrame()) + ", mm, neural masses", Background: "masses"}
	if scenario.Rhythms {
		truth.Background = "rhythms"
	}
	for _, t := range recording.Truth {
		p := Patch{
			Name: t.Source.Name, Region: r.Anatomy.Locate(t.Source.Position), Activity: t.Patch.Activity, Position: casefile.Triple(t.Source.Position),
			Orientation: casefile.Triple(t.Source.Orientation), AreaCM2: t.Source.AreaCM2, From: t.Patch.From, Spikes: append([]float64{}, t.Spikes...),
		}
		for _, link := range t.Patch.Inputs {
			driver := recording.Truth[link.Patch].Source.Name
			p.DrivenBy = casefile.With(p.DrivenBy, p.DrivenBy[driver]+link.Weight, driver)
		}
		truth.Patches = append(truth.Patches, p)
	}
	return truth
}

func (t Truth) table() table.Table {
	out := table.Table{Header: []string{"patch", "activity", "x", "y", "z", "area", "spikes", "region"}}
	for _, p := range t.Patches {
		row := append([]string{p.Name, string(p.Activity)}, numbers(p.Position[0], p.Position[1], p.Position[2], p.AreaCM2)...)
		if p.Region == "" {
			p.Region = "n/a"
		}
		out.Rows = append(out.Rows, append(row, fmt.Sprint(len(p.Spikes)), p.Region))
	}
	return out
}
