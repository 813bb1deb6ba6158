// Package experiment runs the simulator outside a case: it writes simulated recordings,
// and measures how well their sources are localized.
package experiment

import (
	"context"
	"errors"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/analysis/forward"
	"ictus/analysis/simulate"
	"ictus/internal/casefile"
	"ictus/internal/electrodes/placement"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

// scalpNames is the 10-20 system with the inferior temporal chain and six more of the 10-10.
const scalpNames = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2 F9 F10 T9 T10 P9 P10 FC5 FC6 CP5 CP6 Fpz Oz"

// Rig is a head with its electrodes. Positions are in the anatomy's own frame.
type Rig struct {
	Anatomy *imaging.Anatomy
	// Paths are the anatomy's, and HeadDir is the folder of BEM surfaces, or "".
	Paths   []string
	HeadDir string
	Head    *sources.Head
	Skull80 bool
	// Inside and Scalp hold the electrodes on each side of the skull.
	Inside, Scalp []imaging.Electrode
	Warnings      []string
}

// NewRig puts the given contacts on a head, and unless there are some on the scalp or
// none is wanted there, 31 scalp electrodes.
func NewRig(a *imaging.Anatomy, paths []string, headDir string, given casefile.Implantation, scalp bool) (*Rig, error) {
	head, err := sources.HeadOf(a, headDir, paths)
	if err != nil {
		return nil, err
	}
	implant, err := imaging.NewImplant(a, signals.NoRecording, given)
	if err != nil {
		return nil, err
	}
	r := &Rig{Anatomy: a, Paths: paths, HeadDir: headDir, Head: head}
	if warning := implant.Warning(); warning != "" {
		r.Warnings = append(r.Warnings, warning)
	}
	for _, e := range implant.Electrodes {
		if e.Type != eeg.Scalp {
			r.Inside = append(r.Inside, e)
		} else if scalp {
			r.Scalp = append(r.Scalp, e)
		}
	}
	if !scalp || len(r.Scalp) > 0 {
		return r, nil
	}
	taken, standard := contactsOf(r.Inside), imaging.Electrode{Name: "Scalp", Type: eeg.Scalp}
	var clashing []string
	for name := range strings.FieldsSeq(scalpNames) {
		at, ok := placement.ScalpPosition(a.Brain, name)
		switch {
		case !ok:
			return nil, errors.New("scalp electrodes cannot be placed on this anatomy: give their positions with the contacts, or leave the scalp out")
		case slices.ContainsFunc(taken, func(c anatomy.Contact) bool { return strings.EqualFold(c.Name, name) }):
			clashing = append(clashing, name)
		default:
			standard.Contacts = append(standard.Contacts, imaging.Contact{Name: name, Position: at})
		}
	}
	r.Scalp = []imaging.Electrode{standard}
	if clashing != nil {
		r.Warnings = append(r.Warnings, "These scalp electrodes are left out, since contacts have their names: "+phrase.List(clashing)+".")
	}
	return r, nil
}

func contactsOf(electrodes []imaging.Electrode) (contacts []anatomy.Contact) {
	for _, e := range electrodes {
		for _, c := range e.Contacts {
			contacts = append(contacts, anatomy.Contact{Name: c.Name, Position: c.Position})
		}
	}
	return contacts
}

// FromMNI returns the place of an MNI position on the anatomy.
func (r *Rig) FromMNI(p r3.Vec) (r3.Vec, error) {
	if r.Anatomy.FromMNI == nil {
		return p, errors.New("this anatomy has no registration to MNI space, so it has no default places: give them in its scanner frame")
	}
	return r.Anatomy.FromMNI.Apply(p), nil
}

// sensors solves the head model of some electrodes, all on one side of the skull.
func (r *Rig) sensors(ctx context.Context, electrodes []imaging.Electrode) (s simulate.Sensors, err error) {
	for _, e := range electrodes {
		for _, c := range e.Contacts {
			s.Positions, s.Channels = append(s.Positions, c.Position), append(s.Channels, eeg.Channel{Name: c.Name, Type: e.Type})
		}
	}
	s.Model, err = r.Head.Model(ctx, s.Positions, electrodes[0].Type == eeg.Scalp, r.Skull80, "")
	if err == nil {
		r.warnOutside(s.Model, s.Channels)
	}
	return s, err
}

func (r *Rig) warnOutside(model *forward.Model, channels []eeg.Channel) {
	var names []string
	for _, i := range model.Outside() {
		names = append(names, channels[i].Name)
	}
	if warning := "Left out, lying outside the inner skull: " + phrase.List(names) + "."; names != nil && !slices.Contains(r.Warnings, warning) {
		r.Warnings = append(r.Warnings, warning)
	}
}
