package review

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/depth"
	"ictus/internal/study/sources"
)

// ConfigureDepth changes how depth and surface are compared.
func (s *Session) ConfigureDepth(change func(*casefile.DepthStudy)) error {
	return s.edit("change depth and surface", func(st *State) error {
		change(&st.Depth)
		return st.Depth.Check()
	})
}

// SelectPair selects a signal of a surface and a depth trace, and shows both in the brain.
func (s *Session) SelectPair(modality casefile.Modality, signal, contact string) {
	s.SelectTrace(contact)
	s.UpdateView(func(v *casefile.View) {
		v.Depth.Modality, v.Depth.Signal, v.Depth.Contact = modality, signal, contact
		v.Brain.Layer, v.Slices.Layer = casefile.DepthPair, casefile.DepthPair
	})
}

func (st *State) surfaceModalities() ([]casefile.Modality, error) {
	montaged, err := st.Montaged()
	if err != nil {
		return nil, err
	}
	if modalities := depth.SurfaceModalities(montaged); modalities != nil {
		return modalities, nil
	}
	return nil, depth.NeedDepthAndSurface
}

// SurfaceModality returns the surface that is shown, or "" where there is none.
func (st *State) SurfaceModality() casefile.Modality {
	modalities, _ := st.surfaceModalities()
	if slices.Contains(modalities, st.View.Depth.Modality) {
		return st.View.Depth.Modality
	}
	return cmp.Or(modalities...)
}

// depthInputs returns those of one surface. With the need for its components, they are
// complete but for those.
func (st *State) depthInputs(modality casefile.Modality) (depth.Inputs, error) {
	if _, err := st.surfaceModalities(); err != nil {
		return depth.Inputs{}, err
	}
	montaged, _ := st.Analysed() // there is one, since it has surfaces
	in := depth.NewInputs(montaged, modality, st.Depth, st.DepthStretch(st.View.Recording), st.bad[st.View.Recording])
	var err error
	if len(in.Contacts) == 0 {
		err = depth.NeedDepthTraces
	} else if !st.Depth.Channels {
		in.Surface.Components, err = st.surfaceComponents(modality)
	}
	return in, err
}

// Correlations returns those of the surface that is shown.
func (st *State) Correlations() engine.Result[depth.Correlations] {
	return st.correlations(st.SurfaceModality())
}

func (st *State) correlations(modality casefile.Modality) engine.Result[depth.Correlations] {
	in, err := st.depthInputs(modality)
	return st.session.depth.Correlations(modality, in, err)
}

// DepthSeizure names a seizure whose onset lies in the good part of the compared
// stretch, or is "". In a seizure, everything waxes and wanes together.
func (st *State) DepthSeizure() string {
	parts := st.DepthStretch(st.View.Recording).Without(st.bad[st.View.Recording])
	for _, entry := range st.Seizures {
		z := st.SeizureOf(entry.ID)
		if z.Recording == st.View.Recording && z.Onset != nil &&
			slices.ContainsFunc(parts, func(p eeg.Span) bool { return p.Contains(z.Onset.From) }) {
			return z.Name
		}
	}
	return ""
}

// SurfaceDipoles returns a finding for each component of a surface, in their order.
func (st *State) SurfaceDipoles(surface depth.Surface) engine.Result[sources.Sources] {
	if surface.Components == nil {
		return engine.Result[sources.Sources]{Err: depth.NeedSurfaceDipoles}
	}
	return localized(st, func(setup sources.Setup, _ *signals.Montaged) engine.Result[sources.Sources] {
		return st.session.depth.Dipoles(setup, surface)
	})
}

// SurfaceInputs returns those of each surface of the recording on screen, under a study
// whose zeros stand for the case's own choices. Components that the case lacks are
// computed, and not stored.
func (st *State) SurfaceInputs(ctx context.Context, study casefile.DepthStudy) ([]depth.Inputs, error) {
	modalities, err := st.surfaceModalities()
	if err != nil {
		return nil, err
	}
	changed, own := *st, st.Depth
	changed.Depth = casefile.DepthStudy{
		Stretches: own.Stretches, Channels: study.Channels, Band: cmp.Or(study.Band, own.Band),
		Epoch: cmp.Or(study.Epoch, own.Epoch), Tolerance: cmp.Or(study.Tolerance, own.Tolerance), FDR: cmp.Or(study.FDR, own.FDR),
	}
	surfaces := make([]depth.Inputs, len(modalities))
	for i, m := range modalities {
		in, err := changed.depthInputs(m)
		if errors.Is(err, depth.NeedSurfaceICA) || errors.Is(err, depth.NeedSurfaceAgain) {
			in.Surface, err = in.Surface.Decompose(engine.Step(ctx, i, len(surfaces)), in.Montaged, depth.SurfaceRecipe(in.Span, m, in.Band), in.Bad)
		}
		surfaces[i] = in
		if err != nil {
			return nil, err
		}
	}
	return surfaces, nil
}
