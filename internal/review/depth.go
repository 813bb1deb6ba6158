package review

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/envelope"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/signals"
	"ictus/internal/study/depth"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

// depthSlots has one of each for subdural and scalp channels.
type depthSlots struct {
	correlations [2]engine.Slot[depth.Correlations]
	localizers   [2]engine.Slot[sources.Localizer]
	dipoles      [2]engine.Slot[sources.Sources]
	distances    engine.Slot[depth.Distances]
}

func slotOf(m casefile.Modality) int {
	if m == casefile.OnScalp {
		return 1
	}
	return 0
}

func depthTables() []TableKind {
	return []TableKind{
		{"correlations", "Depth and surface: every pair", correlationsTable},
		{"distances", "Depth and surface: distances", func(st *State) (table.Table, error) {
			return tableOf(st.Distances(), func(d *depth.Distances) table.Table { return d.Table(st.Label) })
		}},
	}
}

func correlationsTable(st *State) (table.Table, error) {
	modalities, err := st.surfaceModalities()
	all := make([]*depth.Correlations, len(modalities))
	for i, m := range modalities {
		c, failed := st.correlations(m).Current()
		all[i], err = c, cmp.Or(err, failed)
	}
	if err != nil {
		return table.Table{}, err
	}
	return depth.CorrelationTable(all...), nil
}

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
func (st *State) depthInputs(modality casefile.Modality) (depth.DepthInputs, error) {
	if _, err := st.surfaceModalities(); err != nil {
		return depth.DepthInputs{}, err
	}
	montaged, _ := st.Montaged() // there is one, since it has surfaces
	study, span := st.Depth.Filled(), st.DepthStretch(st.View.Recording)
	in := depth.DepthInputs{
		Montaged: montaged, Surface: depth.Surface{Modality: modality, Recorded: montaged.Referential(modality)},
		Contacts: depth.GoodDepth(montaged.Traces), Montage: montaged.Montage, Span: span,
		Band: study.Band, Options: envelope.Options{EpochSeconds: study.Epoch, FDR: study.FDR, ToleranceSeconds: study.Tolerance},
	}
	in.Bad = signals.Overlapping(montaged.ArtefactsOn(st.bad[st.View.Recording], slices.Concat(in.Surface.Recorded, in.Contacts)...), span)
	var err error
	if len(in.Contacts) == 0 {
		err = depth.NeedDepthTraces
	} else if !study.Channels {
		in.Surface.Components, err = st.surfaceComponents(modality)
	}
	return in, err
}

// Correlations returns those of the surface that is shown.
func (st *State) Correlations() engine.Result[depth.Correlations] {
	return st.correlations(st.SurfaceModality())
}

func (st *State) correlations(modality casefile.Modality) engine.Result[depth.Correlations] {
	slot := &st.session.slots.depth.correlations[slotOf(modality)]
	in, err := st.depthInputs(modality)
	if err != nil {
		return slot.Get(st.session.engine, engine.Blocked[depth.Correlations](err))
	}
	return slot.Get(st.session.engine, engine.Job[depth.Correlations]{Key: in.Key(), Title: "Correlations", Run: in.Correlate})
}

// DepthSeizure names a seizure whose onset lies in the good part of the compared
// stretch, or is "". In a seizure, everything waxes and wanes together.
func (st *State) DepthSeizure() string {
	parts := st.DepthStretch(st.View.Recording).Without(st.bad[st.View.Recording])
	for _, entry := range st.Seizures {
		z := st.SeizureOf(entry.ID)
		if z.Recording == st.View.Recording && z.Onset != nil && slices.ContainsFunc(parts, func(p eeg.Span) bool { return p.Contains(z.Onset.From) }) {
			return z.Name
		}
	}
	return ""
}

// SurfaceDipoles returns a finding for each component of a surface, in their order.
func (st *State) SurfaceDipoles(surface depth.Surface) engine.Result[sources.Sources] {
	slots, i, c := &st.session.slots.depth, slotOf(surface.Modality), surface.Components
	if c == nil {
		return engine.Result[sources.Sources]{Err: depth.NeedSurfaceDipoles}
	}
	return engine.Then(st.Implant().Fresh(), func(implant *imaging.Implant) engine.Result[sources.Sources] {
		return engine.Then(st.localizer(&slots.localizers[i], implant, surface.Modality == casefile.OnScalp, surface.Recorded), func(l *sources.Localizer) engine.Result[sources.Sources] {
			return slots.dipoles[i].Get(st.session.engine, engine.Job[sources.Sources]{
				Key: engine.KeyOf(l.Key, c.Entry.File),
				Run: func(ctx context.Context) (*sources.Sources, error) {
					s := &sources.Sources{Localizer: l, Anatomy: implant.Anatomy, File: c.Entry.File}
					return s, s.Find(ctx, c.ICA, c.All())
				},
			}).Fresh()
		})
	})
}

// SurfaceInputs returns those of each surface of the recording on screen, under a study
// whose zeros stand for the case's own choices. Components that the case lacks are
// computed, and not stored.
func (st *State) SurfaceInputs(ctx context.Context, study casefile.DepthStudy) ([]depth.DepthInputs, error) {
	modalities, err := st.surfaceModalities()
	if err != nil {
		return nil, err
	}
	changed, own := *st, st.Depth
	changed.Depth = casefile.DepthStudy{
		Stretches: own.Stretches, Channels: study.Channels, Band: cmp.Or(study.Band, own.Band),
		Epoch: cmp.Or(study.Epoch, own.Epoch), Tolerance: cmp.Or(study.Tolerance, own.Tolerance), FDR: cmp.Or(study.FDR, own.FDR),
	}
	surfaces := make([]depth.DepthInputs, len(modalities))
	for i, m := range modalities {
		in, err := changed.depthInputs(m)
		if errors.Is(err, depth.NeedSurfaceICA) || errors.Is(err, depth.NeedSurfaceAgain) {
			in.Surface, err = in.Surface.Decompose(engine.Step(ctx, i, len(surfaces)), in.Montaged, depth.SurfaceRecipe(in.Span, m, in.Band), in.Bad)
		}
		if surfaces[i] = in; err != nil {
			return nil, err
		}
	}
	return surfaces, nil
}
