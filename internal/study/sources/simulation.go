package sources

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/analysis/simulate"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
)

// NeedPosition is the error of a simulation that has no place yet.
const NeedPosition engine.Need = "Click a place in the brain or on the slices, to see whether these electrodes would pick up a source there"

// Simulation is what a case's electrodes would make of a simulated source. It is immutable.
type Simulation struct {
	// Sources holds the one finding.
	Sources
	Asked casefile.SimulationView
	Truth simulate.Truth
	// Region labels the patch, and Nearest names the contact in use nearest to its barycentre.
	Region, Nearest string
	NearestMM       float64
	// Averaged is the number of spikes behind the finding, or 0 for fast activity.
	Averaged int
	Montage  eeg.Montage
	// Traces holds those that show the source best, the best first, sampled at Rate Hz.
	Traces []SimulatedTrace
	Rate   float64
	// Showing counts all the traces on which it is plain.
	Showing int
}

// simulator returns the one for the localizer's head and contacts.
func (l *Localizer) simulator(ctx context.Context) (*simulate.Simulator, error) {
	in := l.Inputs
	var sensors simulate.Sensors
	for _, s := range in.Sites {
		channel := eeg.Channel{Name: s.Name, Type: eeg.SEEG}
		if in.Scalp {
			channel.Type = eeg.Scalp
		}
		sensors.Positions, sensors.Channels = append(sensors.Positions, s.Position), append(sensors.Channels, channel)
	}
	var err error
	sensors.Model, err = in.Head.Model(ctx, sensors.Positions, in.Scalp, in.Settings.Skull80, in.Dir)
	if err != nil {
		return nil, err
	}
	return simulate.New(ctx, in.Brain, sensors)
}

func (p *Simulation) simulate(ctx context.Context, s *simulate.Simulator, montaged *signals.Montaged, place r3.Vec) error {
	scenario := simulate.Scenario{Seconds: 70, Seed: 1 + p.Asked.Draw, Rhythms: true}
	patch := simulate.Patch{Centre: place, AreaCM2: p.Asked.AreaCM2, Activity: p.Asked.Activity}
	if patch.Activity != simulate.SporadicSpikes {
		scenario.Seconds, patch.From = 40, 20
	}
	scenario.Patches = []simulate.Patch{patch}
	r, err := s.Run(ctx, scenario)
	if err != nil {
		return err
	}
	l := p.Localizer
	p.Truth, p.Rate, p.Region = r.Truth[0], r.Header.Channels[0].Rate, p.Anatomy.SourceRegion(r.Truth[0].Source.Position)
	rows := make([]int, len(l.Names)) // of the contacts in use
	for i, name := range l.Names {
		rows[i] = slices.IndexFunc(r.Header.Channels, func(c eeg.Channel) bool { return c.Name == name })
		if mm := r3.Norm(r3.Sub(l.Problem.Contacts[i], p.Truth.Source.Position)); i == 0 || mm < p.NearestMM {
			p.Nearest, p.NearestMM = name, mm
		}
	}
	var onContacts []float64
	onContacts, p.Averaged, err = r.Topography(0, rows)
	if err != nil {
		return err
	}
	topography := make([]float64, len(l.Inputs.Channels))
	for _, i := range l.Used {
		for k, name := range l.Inputs.Channels[i].Contacts {
			topography[i] += float64(1-2*k) * onContacts[slices.Index(l.Names, name)]
		}
	}
	f, err := l.Find(topography)
	if err != nil {
		return err
	}
	f.Name, f.Region = "dipole", p.Anatomy.SourceRegion(f.Dipole.Position)
	p.Findings = []*Finding{f}
	return p.read(r, montaged)
}

// PeakErrorMM is the distance from sLORETA's peak to the patch's barycentre (RMBD).
func (p *Simulation) PeakErrorMM() float64 {
	return r3.Norm(r3.Sub(p.Findings[0].Map.Position, p.Truth.Source.Position))
}

// DipoleErrorMM is the distance from the dipole to the patch's barycentre.
func (p *Simulation) DipoleErrorMM() float64 {
	return r3.Norm(r3.Sub(p.Findings[0].Dipole.Position, p.Truth.Source.Position))
}
