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
)

// What the comparison of depth and surface can wait for.
const (
	NeedDepthAndSurface Need = "This needs depth contacts recorded together with subdural or scalp channels. If they were, correct the channels' types"
	NeedSurfaceICA      Need = "Separate the surface into independent components, to find those that wax and wane with a depth contact"
	NeedSurfaceAgain    Need = "The channels or bad stretches have changed since the surface was decomposed, or its file is missing: decompose it again"
	NeedDepthTraces     Need = "This montage has no good depth channel: choose another"
	NeedSurfaceDipoles  Need = "Only components have dipoles: compare the surface's components in place of its channels"
)

// depthSlots has one of each for subdural and scalp channels.
type depthSlots struct {
	correlations [2]engine.Slot[Correlations]
	localizers   [2]engine.Slot[Localizer]
	dipoles      [2]engine.Slot[Sources]
	distances    engine.Slot[Distances]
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
		{"distances", "Depth and surface: distances", func(st *State) (Table, error) {
			return tableOf(st.Distances(), func(d *Distances) Table { return d.Table(st.Label) })
		}},
	}
}

func correlationsTable(st *State) (Table, error) {
	modalities, err := st.surfaceModalities()
	all := make([]*Correlations, len(modalities))
	for i, m := range modalities {
		c, failed := st.correlations(m).Current()
		all[i], err = c, cmp.Or(err, failed)
	}
	if err != nil {
		return Table{}, err
	}
	return CorrelationTable(all...), nil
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
	if modalities := montaged.SurfaceModalities(); modalities != nil {
		return modalities, nil
	}
	return nil, NeedDepthAndSurface
}

// SurfaceModality returns the surface that is shown, or "" where there is none.
func (st *State) SurfaceModality() casefile.Modality {
	modalities, _ := st.surfaceModalities()
	if slices.Contains(modalities, st.View.Depth.Modality) {
		return st.View.Depth.Modality
	}
	return cmp.Or(modalities...)
}

func goodDepth(traces []eeg.Derivation) []eeg.Derivation {
	return slices.DeleteFunc(slices.Clone(traces), func(d eeg.Derivation) bool { return d.Bad || d.Type != eeg.SEEG })
}

// depthInputs returns those of one surface. With the need for its components, they are
// complete but for those.
func (st *State) depthInputs(modality casefile.Modality) (DepthInputs, error) {
	if _, err := st.surfaceModalities(); err != nil {
		return DepthInputs{}, err
	}
	montaged, _ := st.Montaged() // there is one, since it has surfaces
	study, span := st.Depth.Filled(), st.DepthStretch(st.View.Recording)
	in := DepthInputs{
		Montaged: montaged, Surface: Surface{Modality: modality, Recorded: montaged.Referential(modality)},
		Contacts: goodDepth(montaged.Traces), Montage: montaged.Montage, Span: span,
		Band: study.Band, Options: envelope.Options{EpochSeconds: study.Epoch, FDR: study.FDR, ToleranceSeconds: study.Tolerance},
	}
	in.Bad = overlapping(montaged.ArtefactsOn(st.bad[st.View.Recording], slices.Concat(in.Surface.Recorded, in.Contacts)...), span)
	var err error
	if len(in.Contacts) == 0 {
		err = NeedDepthTraces
	} else if !study.Channels {
		in.Surface.Components, err = st.surfaceComponents(modality)
	}
	return in, err
}

// Correlations returns those of the surface that is shown.
func (st *State) Correlations() engine.Result[Correlations] {
	return st.correlations(st.SurfaceModality())
}

func (st *State) correlations(modality casefile.Modality) engine.Result[Correlations] {
	slot := &st.session.slots.depth.correlations[slotOf(modality)]
	in, err := st.depthInputs(modality)
	if err != nil {
		return slot.Get(st.session.engine, engine.Blocked[Correlations](err))
	}
	return slot.Get(st.session.engine, engine.Job[Correlations]{Key: in.key(), Title: "Correlations", Run: in.Correlate})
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
func (st *State) SurfaceDipoles(surface Surface) engine.Result[Sources] {
	slots, i, c := &st.session.slots.depth, slotOf(surface.Modality), surface.Components
	if c == nil {
		return engine.Result[Sources]{Err: NeedSurfaceDipoles}
	}
	return Then(st.Implant().Fresh(), func(implant *Implant) engine.Result[Sources] {
		return Then(st.localizer(&slots.localizers[i], implant, surface.Modality == casefile.OnScalp, surface.Recorded), func(l *Localizer) engine.Result[Sources] {
			return slots.dipoles[i].Get(st.session.engine, engine.Job[Sources]{
				Key: engine.KeyOf(l.key, c.Entry.File),
				Run: func(ctx context.Context) (*Sources, error) {
					s := &Sources{Localizer: l, Anatomy: implant.Anatomy, file: c.Entry.File}
					return s, s.find(ctx, c.ICA, c.All())
				},
			}).Fresh()
		})
	})
}

// SurfaceInputs returns those of each surface of the recording on screen, under a study
// whose zeros stand for the case's own choices. Components that the case lacks are
// computed, and not stored.
func (st *State) SurfaceInputs(ctx context.Context, study casefile.DepthStudy) ([]DepthInputs, error) {
	modalities, err := st.surfaceModalities()
	if err != nil {
		return nil, err
	}
	changed, own := *st, st.Depth
	changed.Depth = casefile.DepthStudy{
		Stretches: own.Stretches, Channels: study.Channels, Band: cmp.Or(study.Band, own.Band),
		Epoch: cmp.Or(study.Epoch, own.Epoch), Tolerance: cmp.Or(study.Tolerance, own.Tolerance), FDR: cmp.Or(study.FDR, own.FDR),
	}
	surfaces := make([]DepthInputs, len(modalities))
	for i, m := range modalities {
		in, err := changed.depthInputs(m)
		if errors.Is(err, NeedSurfaceICA) || errors.Is(err, NeedSurfaceAgain) {
			in.Surface, err = in.Surface.Decompose(engine.Step(ctx, i, len(surfaces)), in.Montaged, SurfaceRecipe(in.Span, m, in.Band), in.Bad)
		}
		if surfaces[i] = in; err != nil {
			return nil, err
		}
	}
	return surfaces, nil
}
