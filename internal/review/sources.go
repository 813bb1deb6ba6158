package review

import (
	"cmp"
	"path/filepath"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/components"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

func (st *State) sourceInputs() sources.Inputs {
	in := sources.Inputs{HeadDir: st.Content.Head, AnatomyPaths: st.Content.Anatomy, Settings: st.Settings.Sources}
	if st.session.root().ReadOnly == nil {
		in.CacheDir = casefile.DataDir(st.session.Path)
	}
	return in
}

// localized gives a result that needs the contacts of the recording on screen, once they are placed.
func localized[T any](st *State, next func(sources.Setup, *signals.Montaged) engine.Result[T]) engine.Result[T] {
	return engine.Then(st.Implant().Fresh(), func(implant *imaging.Implant) engine.Result[T] {
		montaged, _ := st.Montaged() // there is one, since there is an implant
		return next(st.session.sources.Setup(st.sourceInputs(), implant), montaged)
	})
}

// Head returns the boundaries that the case's head models are made of.
func (st *State) Head() engine.Result[sources.Head] {
	return engine.Then(st.Anatomy(), func(a *imaging.Anatomy) engine.Result[sources.Head] {
		return st.session.sources.Head(st.sourceInputs(), a)
	})
}

// SetHead takes the head's surfaces from a folder, or with "" from the anatomy.
func (s *Session) SetHead(dir string) error {
	if dir != "" {
		a, err := s.State().Anatomy().Current()
		if err != nil {
			return err
		}
		dir, err = filepath.Abs(dir)
		if err != nil {
			return err
		}
		if _, err := sources.ReadHead(dir, a.Brain); err != nil {
			return err
		}
	}
	return s.edit("change head model", func(st *State) error {
		st.Content.Head = dir
		return nil
	})
}

// Localizer returns the one for the decomposition that is shown, or with none for
// the recording's usual modality.
func (st *State) Localizer() engine.Result[sources.Localizer] {
	return localized(st, func(setup sources.Setup, montaged *signals.Montaged) engine.Result[sources.Localizer] {
		return setup.MainLocalizer(montaged, cmp.Or(st.Decomposition().Modality, cmp.Or(montaged.Modalities()...)))
	})
}

// Sources returns those of the ticked components.
func (st *State) Sources() engine.Result[sources.Sources] {
	c, err := st.Components()
	ticked := st.Ticked()
	if err == nil && len(ticked) == 0 {
		err = components.NeedTicks
	}
	if err != nil {
		return engine.Result[sources.Sources]{Err: err}
	}
	return localized(st, func(setup sources.Setup, montaged *signals.Montaged) engine.Result[sources.Sources] {
		return setup.OfTicked(montaged, c, ticked)
	})
}

// BlindSpots returns where the case's implantation could localize a source, or
// where the second one could.
func (st *State) BlindSpots(second bool) engine.Result[sources.BlindSpots] {
	if !second {
		return engine.Then(st.Localizer(), st.session.sources.BlindSpots)
	}
	return engine.Then(st.SecondImplant(), func(implant *imaging.Implant) engine.Result[sources.BlindSpots] {
		return st.session.sources.Setup(st.sourceInputs(), implant).SecondBlindSpots()
	})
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
	position, picked := st.SimulatedPosition()
	if !picked {
		return engine.Result[sources.Simulation]{Err: sources.NeedPosition}
	}
	return localized(st, func(setup sources.Setup, montaged *signals.Montaged) engine.Result[sources.Simulation] {
		return setup.Simulation(montaged, st.SimulationView(), position)
	})
}
