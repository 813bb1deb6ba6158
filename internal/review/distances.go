package review

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/depth"
	"ictus/internal/study/imaging"
)

// Distances returns those of the three bands and of any other that is shown, in the
// case's montage and epoch or else in all the published ones.
func (st *State) Distances() engine.Result[depth.Distances] {
	plan, study := depth.PublishedPlan(), st.Depth.Filled()
	if !study.Sweep {
		plan.Montages, plan.Epochs = []eeg.Montage{st.Settings.Montage}, []float64{study.Epoch}
	}
	if !slices.Contains(plan.Bands, study.Band) {
		plan.Bands = append(plan.Bands, study.Band)
	}
	modalities, err := st.surfaceModalities()
	surfaces := make([]depth.DepthInputs, len(modalities))
	for i, m := range modalities {
		in, failed := st.depthInputs(m)
		surfaces[i], err = in, cmp.Or(err, failed)
	}
	slot := &st.session.slots.depth.distances
	if err != nil {
		return slot.Get(st.session.engine, engine.Blocked[depth.Distances](err))
	}
	return engine.Then(st.distanceInputs(surfaces, plan), func(in *depth.DistanceInputs) engine.Result[depth.Distances] {
		// The case's montage counts only through the plan, so a sweep outlives its change.
		keys := []engine.Key{engine.KeyOf(plan, st.Custom, in.Implant.Anatomy.Key, st.implantation, study.FDR, study.Tolerance, in.Warnings)}
		for i, s := range in.Surfaces {
			keys = append(keys, in.Dipoles[i].Localizer.Key, engine.KeyOf(signals.MontagedKey(s.Montaged.File, st.Recording(), st.Channels, "", nil), s.Surface.Key(), s.Span, s.Bad))
		}
		return slot.Get(st.session.engine, engine.Job[depth.Distances]{Key: engine.KeyOf(keys), Title: "Distances", Run: in.Measure})
	})
}

// distanceInputs leaves out a surface that cannot be localized, unless none can.
func (st *State) distanceInputs(surfaces []depth.DepthInputs, plan depth.DistancePlan) engine.Result[depth.DistanceInputs] {
	return engine.Then(st.Implant().Fresh(), func(implant *imaging.Implant) engine.Result[depth.DistanceInputs] {
		if !slices.ContainsFunc(implant.Electrodes, func(e imaging.Electrode) bool { return e.Type == eeg.SEEG }) {
			return engine.Result[depth.DistanceInputs]{Err: imaging.NeedContacts}
		}
		in, pending := &depth.DistanceInputs{Implant: implant, Plan: plan}, false
		var failed error
		for _, s := range surfaces {
			switch dipoles := st.SurfaceDipoles(s.Surface); {
			case errors.Is(dipoles.Err, engine.ErrCancelled):
				return engine.Result[depth.DistanceInputs]{Err: dipoles.Err}
			case dipoles.Err != nil:
				failed = dipoles.Err
				in.Warnings = append(in.Warnings, fmt.Sprintf("The %s components have no dipoles: %v.", s.Surface.Modality.Title(), failed))
			case dipoles.Pending:
				pending = true
			default:
				in.Surfaces, in.Dipoles = append(in.Surfaces, s), append(in.Dipoles, dipoles.Value)
			}
		}
		switch {
		case pending:
			return engine.Result[depth.DistanceInputs]{Pending: true}
		case in.Surfaces == nil:
			return engine.Result[depth.DistanceInputs]{Err: failed}
		}
		return engine.Result[depth.DistanceInputs]{Value: in}
	})
}

// MeasureDistances waits for the dipoles of some surfaces, and carries out a plan.
func (s *Session) MeasureDistances(ctx context.Context, surfaces []depth.DepthInputs, plan depth.DistancePlan) (*depth.Distances, error) {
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
