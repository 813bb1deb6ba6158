package review

import (
	"cmp"
	"context"

	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/depth"
	"ictus/internal/study/sources"
)

// Distances returns those of the three bands and of any other that is shown, in the
// case's montage and epoch or else in all the published ones.
func (st *State) Distances() engine.Result[depth.Distances] {
	modalities, err := st.surfaceModalities()
	surfaces := make([]depth.Inputs, len(modalities))
	for i, m := range modalities {
		in, failed := st.depthInputs(m)
		surfaces[i], err = in, cmp.Or(err, failed)
	}
	if err != nil {
		return st.session.depth.NoDistances(err)
	}
	inputs := st.distanceInputs(surfaces, depth.PlanFor(st.Depth, st.Settings.AnalysisMontage))
	return engine.Then(inputs, func(in *depth.DistanceInputs) engine.Result[depth.Distances] {
		recording := signals.MontagedKey(surfaces[0].Montaged.File, st.Recording(), st.Channels, "", st.Custom)
		return st.session.depth.Distances(in, engine.KeyOf(recording, st.implantation.Key))
	})
}

func (st *State) distanceInputs(surfaces []depth.Inputs, plan depth.DistancePlan) engine.Result[depth.DistanceInputs] {
	return localized(st, func(setup sources.Setup, _ *signals.Montaged) engine.Result[depth.DistanceInputs] {
		return st.session.depth.DistanceInputs(setup, surfaces, plan)
	})
}

// MeasureDistances waits for the dipoles of some surfaces, and carries out a plan.
func (s *Session) MeasureDistances(ctx context.Context, surfaces []depth.Inputs, plan depth.DistancePlan) (*depth.Distances, error) {
	defer context.AfterFunc(ctx, s.engine.Close)()
	for {
		in := s.State().distanceInputs(surfaces, plan)
		if err := cmp.Or(ctx.Err(), in.Err); err != nil {
			return nil, err
		} else if in.Ready() {
			return in.Value.Measure(ctx)
		}
		s.Wait()
	}
}
