// Package imaging answers where the electrodes are: it holds the anatomy, the post-implantation
// scan, the contacts on them, and the resection.
package imaging

import (
	"context"
	"fmt"

	"ictus/analysis/anatomy"
	"ictus/analysis/register"
	"ictus/formats"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
)

// Study holds the anatomy and what lies on it, and keeps them current with the inputs that it is given.
type Study struct {
	engine                 *engine.Engine
	anatomy                engine.Slot[Anatomy]
	scan                   engine.Slot[Scan]
	implant, secondImplant engine.Slot[Implant]
	resection              engine.Slot[Resection]
}

// NewStudy returns a study whose jobs run on an engine.
func NewStudy(e *engine.Engine) *Study { return &Study{engine: e} }

// Anatomy returns the brain at some paths, or with none the template. It is never a stale one.
func (s *Study) Anatomy(paths []string, chosen formats.Orientations) engine.Result[Anatomy] {
	return s.anatomy.Get(s.engine, engine.Job[Anatomy]{Key: engine.KeyOf(paths, chosen), Run: func(ctx context.Context) (*Anatomy, error) {
		a, err := OpenOrientedAnatomy(ctx, chosen, paths...)
		if err != nil {
			return nil, &AnatomyError{Cause: err}
		}
		return a, nil
	}}).Fresh()
}

// LoadAnatomy reads an anatomy at once, and keeps it for when Anatomy asks for it.
func (s *Study) LoadAnatomy(ctx context.Context, paths []string, chosen formats.Orientations) (*Anatomy, error) {
	a, err := OpenOrientedAnatomy(ctx, chosen, paths...)
	if err == nil {
		s.anatomy.Put(s.engine, engine.KeyOf(paths, chosen), a)
	}
	return a, err
}

// Scan returns a saved scan. Its Value is nil, with no error, where the case has none.
func (s *Study) Scan(saved casefile.Scan, chosen formats.Orientations) engine.Result[Scan] {
	if saved.Path == "" {
		return engine.Result[Scan]{}
	}
	return s.scan.Get(s.engine, engine.Job[Scan]{Key: scanKey(saved), Run: func(context.Context) (*Scan, error) {
		v, err := chosen.OpenVolume(saved.Path)
		if err != nil {
			return nil, fmt.Errorf("the scan cannot be opened: %w", err)
		}
		return newScan(v, saved.ToBrain), nil
	}}).Fresh()
}

// LoadScan reads a scan at once, aligns it to the anatomy's T1 unless it already is, and keeps
// it for when Scan asks for it.
func (s *Study) LoadScan(ctx context.Context, a *Anatomy, path string, chosen formats.Orientations, aligned bool) (casefile.Scan, *Scan, error) {
	saved := casefile.Scan{Path: path, ToBrain: anatomy.Identity()}
	if a.MRI == nil {
		return saved, nil, NeedMRI
	}
	v, err := chosen.OpenVolume(path)
	if err == nil && !aligned {
		saved.ToBrain, err = register.Rigid(ctx, a.MRI, v, register.Options{Progress: engine.Progress(ctx)})
	}
	if err != nil {
		return saved, nil, err
	}
	scan := newScan(v, saved.ToBrain)
	s.scan.Put(s.engine, scanKey(saved), scan)
	return saved, scan, nil
}

// Implantation is a case's saved contacts with their key, which is slow to work out each time.
type Implantation struct {
	saved casefile.Implantation
	Key   engine.Key
}

// NewImplantation works the key out.
func NewImplantation(saved casefile.Implantation) Implantation {
	return Implantation{saved, engine.KeyOf(saved)}
}

// Implant returns an implantation on an anatomy, matched with a recording's channels.
func (s *Study) Implant(a *Anatomy, montaged *signals.Montaged, contacts Implantation) engine.Result[Implant] {
	return s.implantIn(&s.implant, a, montaged, contacts)
}

// SecondImplant returns an implantation that is only shown beside the first.
func (s *Study) SecondImplant(a *Anatomy, contacts Implantation) engine.Result[Implant] {
	return s.implantIn(&s.secondImplant, a, signals.NoRecording, contacts).Fresh()
}

func (s *Study) implantIn(slot *engine.Slot[Implant], a *Anatomy, montaged *signals.Montaged, contacts Implantation) engine.Result[Implant] {
	result := slot.Get(s.engine, engine.Job[Implant]{
		Key: engine.KeyOf(a.Key, montaged.Key, contacts.Key),
		Run: func(context.Context) (*Implant, error) { return NewImplant(a, montaged, contacts.saved) },
	})
	if result.Value != nil && result.Value.Anatomy != a {
		return result.Fresh()
	}
	return result
}

// Resection returns a saved resection. The implant is nil where the contacts cannot be placed.
func (s *Study) Resection(saved casefile.Resection, implant *Implant, chosen formats.Orientations) engine.Result[Resection] {
	key := engine.KeyOf(saved, chosen)
	if implant != nil {
		key = engine.KeyOf(key, implant.Key)
	}
	return s.resection.Get(s.engine, engine.Job[Resection]{
		Key: key, Run: func(context.Context) (*Resection, error) { return newResection(saved, implant, chosen) },
	}).Fresh()
}
