package review

import (
	"context"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/analysis/simulate"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

type simulationSlots struct {
	localizer engine.Slot[sources.Localizer]
	simulator engine.Slot[simulate.Simulator]
	answer    engine.Slot[sources.Simulation]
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
func (st *State) Simulation() engine.Result[sources.Simulation] {
	slots, asked := &st.session.slots.simulation, st.SimulationView()
	asked.Slices = false
	place, picked := st.SimulatedPosition()
	if !picked {
		return engine.Result[sources.Simulation]{Err: sources.NeedPosition}
	}
	return engine.Then(st.Implant().Fresh(), func(implant *imaging.Implant) engine.Result[sources.Simulation] {
		montaged, _ := st.Montaged() // there is one, since there is an implant
		localizer := st.localizer(&slots.localizer, implant, asked.Modality == casefile.OnScalp, append([]eeg.Derivation{}, montaged.Referential(asked.Modality)...))
		return engine.Then(localizer, func(l *sources.Localizer) engine.Result[sources.Simulation] {
			job := engine.Job[simulate.Simulator]{Key: engine.KeyOf(l.Inputs.Head.Key, implant.Anatomy.Key, l.Inputs.Sites, l.Inputs.Settings.Skull80), Run: l.Simulator}
			return engine.Then(slots.simulator.Get(st.session.engine, job).Fresh(), func(s *simulate.Simulator) engine.Result[sources.Simulation] {
				result := slots.answer.Get(st.session.engine, engine.Job[sources.Simulation]{
					Key: engine.KeyOf(l.Key, montaged.Key, asked, place),
					Run: func(ctx context.Context) (*sources.Simulation, error) {
						p := &sources.Simulation{Sources: sources.Sources{Localizer: l, Anatomy: implant.Anatomy}, Asked: asked, Montage: montaged.Montage}
						return p, p.Simulate(ctx, s, montaged, place)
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
