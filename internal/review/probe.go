package review

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/analysis/simulate"
	"ictus/internal/casefile"
	"ictus/internal/engine"
)

// NeedPosition is the error of a simulation that has no place yet.
const NeedPosition Need = "Click a place in the brain or on the slices, to see whether these electrodes would pick up a source there"

type simulationSlots struct {
	localizer engine.Slot[Localizer]
	simulator engine.Slot[simulate.Simulator]
	answer    engine.Slot[Simulation]
}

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

// SimulationView returns the simulated source's settings.
func (st *State) SimulationView() casefile.SimulationView {
	montaged, err := st.Montaged()
	if err != nil {
		return st.View.Simulation.WithDefaults(nil)
	}
	return st.View.Simulation.WithDefaults(montaged.Modalities())
}

// SimulatedPosition returns the place last picked, which outlasts the selection of a trace.
func (st *State) SimulatedPosition() (r3.Vec, bool) {
	return st.View.Position.Vec(), st.View.HasPosition || st.View.Position != casefile.Point{}
}

// Simulation simulates a source at the picked place, with the good channels of the recording
// on screen, and localizes it as the case's settings say.
func (st *State) Simulation() engine.Result[Simulation] {
	slots, asked := &st.session.slots.simulation, st.SimulationView()
	asked.Slices = false
	place, picked := st.SimulatedPosition()
	if !picked {
		return engine.Result[Simulation]{Err: NeedPosition}
	}
	return Then(st.Implant().Fresh(), func(implant *Implant) engine.Result[Simulation] {
		montaged, _ := st.Montaged() // there is one, since there is an implant
		localizer := st.localizer(&slots.localizer, implant, asked.Modality == casefile.OnScalp, append([]eeg.Derivation{}, montaged.Referential(asked.Modality)...))
		return Then(localizer, func(l *Localizer) engine.Result[Simulation] {
			job := engine.Job[simulate.Simulator]{Key: engine.KeyOf(l.Inputs.Head.Key, implant.Anatomy.Key, l.Inputs.Sites, l.Inputs.Settings.Skull80), Run: l.simulator}
			return Then(slots.simulator.Get(st.session.engine, job).Fresh(), func(s *simulate.Simulator) engine.Result[Simulation] {
				result := slots.answer.Get(st.session.engine, engine.Job[Simulation]{
					Key: engine.KeyOf(l.key, montaged.Key, asked, place),
					Run: func(ctx context.Context) (*Simulation, error) {
						p := &Simulation{Sources: Sources{Localizer: l, Anatomy: implant.Anatomy}, Asked: asked, Montage: montaged.Montage}
						return p, p.simulate(ctx, s, montaged, place)
					},
				})
				if p := result.Value; p != nil && p.Anatomy != implant.Anatomy {
					return result.Fresh()
				}
				return result
			})
		})
	})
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
	if sensors.Model, err = in.Head.Model(ctx, sensors.Positions, in.Scalp, in.Settings.Skull80, in.Dir); err != nil {
		return nil, err
	}
	return simulate.New(ctx, in.Brain, sensors)
}

func (p *Simulation) simulate(ctx context.Context, s *simulate.Simulator, montaged *Montaged, place r3.Vec) error {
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
	p.Truth, p.Rate, p.Region = r.Truth[0], r.Header.Channels[0].Rate, p.Anatomy.sourceRegion(r.Truth[0].Source.Position)
	rows := make([]int, len(l.Names)) // of the contacts in use
	for i, name := range l.Names {
		rows[i] = slices.IndexFunc(r.Header.Channels, func(c eeg.Channel) bool { return c.Name == name })
		if mm := r3.Norm(r3.Sub(l.Problem.Contacts[i], p.Truth.Source.Position)); i == 0 || mm < p.NearestMM {
			p.Nearest, p.NearestMM = name, mm
		}
	}
	var onContacts []float64
	if onContacts, p.Averaged, err = r.Topography(0, rows); err != nil {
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
	f.Name, f.Region = "dipole", p.Anatomy.sourceRegion(f.Dipole.Position)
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
