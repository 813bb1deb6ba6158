// Package depth answers whether the surface sees deep activity: it correlates subdural or scalp
// components with depth contacts, and measures how far their dipoles lie from those contacts.
package depth

import (
	"errors"
	"fmt"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/envelope"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

// Study holds the comparison of depth and surface, and keeps it current with the inputs that it is given.
type Study struct {
	engine          *engine.Engine
	subdural, scalp surfaceSlots
	distances       engine.Slot[Distances]
}

type surfaceSlots struct {
	correlations engine.Slot[Correlations]
	localizer    engine.Slot[sources.Localizer]
	dipoles      engine.Slot[sources.Sources]
}

// NewStudy returns a study whose jobs run on an engine.
func NewStudy(e *engine.Engine) *Study { return &Study{engine: e} }

func (s *Study) slotsOf(modality casefile.Modality) *surfaceSlots {
	if modality == casefile.OnScalp {
		return &s.scalp
	}
	return &s.subdural
}

// NewInputs returns those of one surface of a recording, with no components yet.
func NewInputs(montaged *signals.Montaged, modality casefile.Modality, settings casefile.DepthStudy, span eeg.Span, bad []eeg.Span) Inputs {
	settings = settings.Filled()
	in := Inputs{
		Montaged: montaged, Surface: Surface{Modality: modality, Recorded: montaged.Referential(modality)},
		Contacts: goodDepth(montaged.Traces), Montage: montaged.Montage, Span: span, Band: settings.Band,
		Options: envelope.Options{EpochSeconds: settings.Epoch, FDR: settings.FDR, ToleranceSeconds: settings.Tolerance},
	}
	in.Bad = signals.Overlapping(montaged.ArtefactsOn(bad, slices.Concat(in.Surface.Recorded, in.Contacts)...), span)
	return in
}

// Correlations returns those of one surface. With an error in place of its inputs, it stops the
// work on that surface and returns the error.
func (s *Study) Correlations(modality casefile.Modality, in Inputs, err error) engine.Result[Correlations] {
	job := engine.Blocked[Correlations](err)
	if err == nil {
		job = engine.Job[Correlations]{Key: in.key(), Title: "Correlations", Run: in.Correlate}
	}
	return s.slotsOf(modality).correlations.Get(s.engine, job)
}

// Dipoles returns a finding for each component of a surface, in their order.
func (s *Study) Dipoles(setup sources.Setup, surface Surface) engine.Result[sources.Sources] {
	slots, c := s.slotsOf(surface.Modality), surface.Components
	if c == nil {
		return engine.Result[sources.Sources]{Err: NeedSurfaceDipoles}
	}
	return engine.Then(
		setup.Localizer(&slots.localizer, surface.Modality, surface.Recorded),
		func(l *sources.Localizer) engine.Result[sources.Sources] {
			return setup.OfComponents(&slots.dipoles, l, c, c.All()).Fresh()
		},
	)
}

// DistanceInputs waits for the dipoles of some surfaces. It leaves out a surface that cannot be
// localized, unless none can.
func (s *Study) DistanceInputs(setup sources.Setup, surfaces []Inputs, plan DistancePlan) engine.Result[DistanceInputs] {
	if !slices.ContainsFunc(setup.Implant.Electrodes, func(e imaging.Electrode) bool { return e.Type == eeg.SEEG }) {
		return engine.Result[DistanceInputs]{Err: imaging.NeedContacts}
	}
	in, pending := &DistanceInputs{implant: setup.Implant, plan: plan}, false
	var failed error
	for _, each := range surfaces {
		switch dipoles := s.Dipoles(setup, each.Surface); {
		case errors.Is(dipoles.Err, engine.ErrCancelled):
			return engine.Result[DistanceInputs]{Err: dipoles.Err}
		case dipoles.Err != nil:
			failed = dipoles.Err
			in.warnings = append(in.warnings, fmt.Sprintf("The %s components have no dipoles: %v.", each.Surface.Modality.Title(), failed))
		case dipoles.Pending:
			pending = true
		default:
			in.surfaces, in.dipoles = append(in.surfaces, each), append(in.dipoles, dipoles.Value)
		}
	}
	switch {
	case pending:
		return engine.Result[DistanceInputs]{Pending: true}
	case in.surfaces == nil:
		return engine.Result[DistanceInputs]{Err: failed}
	}
	return engine.Result[DistanceInputs]{Value: in}
}

// Distances carries out the plan of some inputs. The key is that of their recording and contacts
// in no montage: a montage counts only through the plan, so that a sweep outlives its change.
func (s *Study) Distances(in *DistanceInputs, recording engine.Key) engine.Result[Distances] {
	key := engine.KeyOf(recording, in.plan, in.implant.Anatomy.Key, in.warnings)
	for i, each := range in.surfaces {
		key = engine.KeyOf(key, in.dipoles[i].Localizer.Key, each.Surface.key(), each.Span, each.Bad, each.Options.FDR, each.Options.ToleranceSeconds)
	}
	return s.distances.Get(s.engine, engine.Job[Distances]{Key: key, Title: "Distances", Run: in.Measure})
}

// NoDistances stops the work on any distances, and returns the reason as its result.
func (s *Study) NoDistances(reason error) engine.Result[Distances] {
	return s.distances.Get(s.engine, engine.Blocked[Distances](reason))
}
