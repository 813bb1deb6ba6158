// Package sources answers where in the brain a topography comes from, and whether the electrodes
// could see a source there at all: it holds the head model, the localizer and their results.
package sources

import (
	"context"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/analysis/simulate"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/components"
	"ictus/internal/study/imaging"
)

// Study holds the head and the results on sources, and keeps them current with the inputs that it is given.
type Study struct {
	engine *engine.Engine
	// parent is the study of the session that this one's was forked from, or nil.
	parent *Study

	head engine.Slot[Head]
	// fromForks keeps the localizers that forks have made, which are slow to make again.
	fromForks                    engine.Slot[Localizer]
	localizer, secondLocalizer   engine.Slot[Localizer]
	components                   engine.Slot[Sources]
	blindSpots, secondBlindSpots engine.Slot[BlindSpots]
	simulationLocalizer          engine.Slot[Localizer]
	simulator                    engine.Slot[simulate.Simulator]
	simulation                   engine.Slot[Simulation]
}

// NewStudy returns a study whose jobs run on an engine. The parent may be nil.
func NewStudy(e *engine.Engine, parent *Study) *Study { return &Study{engine: e, parent: parent} }

// Inputs is what every localization in a case depends on, besides the contacts.
type Inputs struct {
	// HeadDir is a folder of BEM surfaces. With none they come from the anatomy at AnatomyPaths.
	HeadDir      string
	AnatomyPaths []string
	Settings     casefile.SourceSettings
	// CacheDir is where head models are kept between runs, or "".
	CacheDir string
}

// Head returns the boundaries that the head models of an anatomy are made of.
func (s *Study) Head(in Inputs, a *imaging.Anatomy) engine.Result[Head] {
	return s.head.Get(s.engine, engine.Job[Head]{
		Key: engine.KeyOf(a.Key, in.HeadDir),
		Run: func(context.Context) (*Head, error) { return HeadOf(a, in.HeadDir, in.AnatomyPaths) },
	}).Fresh()
}

// Setup makes localizers for one implantation. The other studies take it, with slots of their own.
type Setup struct {
	study   *Study
	inputs  Inputs
	Implant *imaging.Implant
}

// Setup returns the one for an implantation.
func (s *Study) Setup(in Inputs, implant *imaging.Implant) Setup { return Setup{s, in, implant} }

// Localizer returns the one for some recorded channels of a modality, from a slot.
func (s Setup) Localizer(slot *engine.Slot[Localizer], modality casefile.Modality, channels []eeg.Derivation) engine.Result[Localizer] {
	scalp := modality == casefile.OnScalp
	return s.localizer(slot, LocalizerInputs{Sites: s.sites(scalp), Scalp: scalp, Channels: channels})
}

func (s Setup) sites(scalp bool) (sites []Site) {
	for _, e := range s.Implant.Electrodes {
		if (e.Type == eeg.Scalp) != scalp {
			continue
		}
		for _, c := range e.Contacts {
			sites = append(sites, Site{Contact: anatomy.Contact{Name: c.Name, Position: c.Position}, Electrode: e.Name})
		}
	}
	return sites
}

func (s Setup) localizer(slot *engine.Slot[Localizer], in LocalizerInputs) engine.Result[Localizer] {
	if len(in.Sites) == 0 {
		return engine.Result[Localizer]{Err: imaging.NeedContacts}
	}
	a := s.Implant.Anatomy
	in.Brain, in.Settings, in.Dir = a.Brain, s.inputs.Settings, s.inputs.CacheDir
	return engine.Then(s.study.Head(s.inputs, a), func(head *Head) engine.Result[Localizer] {
		in.Head = head
		key := engine.KeyOf(head.Key, a.Key, in.Sites, in.Scalp, signals.Names(in.Channels), in.Settings)
		return slot.Get(s.study.engine, engine.Job[Localizer]{Key: key, Title: "Head model", Run: func(ctx context.Context) (*Localizer, error) {
			l, err := in.Build(ctx)
			if err != nil {
				return nil, err
			}
			l.Key = key
			for above := s.study.parent; above != nil; above = above.parent {
				above.fromForks.Put(above.engine, key, l)
			}
			return l, nil
		}}).Fresh()
	})
}

// MainLocalizer returns the one that the components' sources and the blind spots share.
func (s Setup) MainLocalizer(montaged *signals.Montaged, modality casefile.Modality) engine.Result[Localizer] {
	return s.Localizer(&s.study.localizer, modality, montaged.Referential(modality))
}

// OfComponents returns the sources of some components, from a slot.
func (s Setup) OfComponents(slot *engine.Slot[Sources], l *Localizer, c *components.Components, chosen []int) engine.Result[Sources] {
	a, file := s.Implant.Anatomy, c.Entry.File
	result := slot.Get(s.study.engine, engine.Job[Sources]{Key: engine.KeyOf(l.Key, file, chosen), Run: func(ctx context.Context) (*Sources, error) {
		found := &Sources{Localizer: l, Anatomy: a, file: file}
		return found, found.find(ctx, c.ICA, chosen)
	}})
	if found := result.Value; found != nil && (found.file != file || found.Anatomy != a) {
		return result.Fresh()
	}
	return result
}

// OfTicked returns the sources of the ticked components.
func (s Setup) OfTicked(montaged *signals.Montaged, c *components.Components, ticked []int) engine.Result[Sources] {
	return engine.Then(s.MainLocalizer(montaged, c.Entry.Modality), func(l *Localizer) engine.Result[Sources] {
		return s.OfComponents(&s.study.components, l, c, ticked)
	})
}

// BlindSpots returns where a localizer could place a source.
func (s *Study) BlindSpots(l *Localizer) engine.Result[BlindSpots] {
	return s.blindSpots.Get(s.engine, blindSpotsJob(l)).Fresh()
}

// SecondBlindSpots is BlindSpots for an implantation that has no recording, so that each of its
// intracranial contacts counts as a channel.
func (s Setup) SecondBlindSpots() engine.Result[BlindSpots] {
	in := LocalizerInputs{Sites: s.sites(false)}
	for _, site := range in.Sites {
		in.Channels = append(in.Channels, eeg.Derivation{Name: site.Name, Contacts: []string{site.Name}})
	}
	return engine.Then(s.localizer(&s.study.secondLocalizer, in), func(l *Localizer) engine.Result[BlindSpots] {
		return s.study.secondBlindSpots.Get(s.study.engine, blindSpotsJob(l)).Fresh()
	})
}

// Simulation simulates a source at a position, with a recording's good channels, and localizes it.
func (s Setup) Simulation(montaged *signals.Montaged, asked casefile.SimulationView, position r3.Vec) engine.Result[Simulation] {
	study, a := s.study, s.Implant.Anatomy
	asked.Slices = false // which picture is shown does not change the result
	localizer := s.Localizer(&study.simulationLocalizer, asked.Modality, montaged.Referential(asked.Modality))
	return engine.Then(localizer, func(l *Localizer) engine.Result[Simulation] {
		key := engine.KeyOf(l.Inputs.Head.Key, a.Key, l.Inputs.Sites, l.Inputs.Settings.Skull80)
		prepared := study.simulator.Get(study.engine, engine.Job[simulate.Simulator]{Key: key, Run: l.simulator}).Fresh()
		return engine.Then(prepared, func(simulator *simulate.Simulator) engine.Result[Simulation] {
			result := study.simulation.Get(study.engine, engine.Job[Simulation]{
				Key: engine.KeyOf(l.Key, montaged.Key, asked, position),
				Run: func(ctx context.Context) (*Simulation, error) {
					p := &Simulation{Sources: Sources{Localizer: l, Anatomy: a}, Asked: asked, Montage: montaged.Montage}
					return p, p.simulate(ctx, simulator, montaged, position)
				},
			})
			if result.Value != nil && result.Value.Anatomy != a {
				return result.Fresh()
			}
			return result
		})
	})
}
