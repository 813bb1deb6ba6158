// Package experiment runs the simulator outside a case: it writes simulated recordings,
// and measures how well their sources are localized.
package experiment

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/analysis/forward"
	"ictus/analysis/simulate"
	"ictus/internal/analysis/placement"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
)

// scalpNames is the 10-20 system with the inferior temporal chain and six more of the 10-10.
const scalpNames = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2 F9 F10 T9 T10 P9 P10 FC5 FC6 CP5 CP6 Fpz Oz"

// Rig is a head with its electrodes. Positions are in the anatomy's own frame.
type Rig struct {
	Anatomy *review.Anatomy
	// Paths are the anatomy's, and HeadDir is the folder of BEM surfaces, or "".
	Paths   []string
	HeadDir string
	Head    *review.Head
	Skull80 bool
	// Inside and Scalp hold the electrodes on each side of the skull.
	Inside, Scalp []review.Electrode
	Warnings      []string
}

// NewRig puts the given contacts on a head, and unless there are some on the scalp or
// none is wanted there, 31 scalp electrodes.
func NewRig(a *review.Anatomy, paths []string, headDir string, given casefile.Implantation, scalp bool) (*Rig, error) {
	head, err := review.HeadOf(a, headDir, paths)
	if err != nil {
		return nil, err
	}
	implant, err := review.NewImplant(a, review.NoRecording, given)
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
	taken, standard := contactsOf(r.Inside), review.Electrode{Name: "Scalp", Type: eeg.Scalp}
	var clashing []string
	for name := range strings.FieldsSeq(scalpNames) {
		at, ok := placement.ScalpPosition(a.Brain, name)
		switch {
		case !ok:
			return nil, errors.New("scalp electrodes cannot be placed on this anatomy: give their positions with the contacts, or leave the scalp out")
		case slices.ContainsFunc(taken, func(c anatomy.Contact) bool { return strings.EqualFold(c.Name, name) }):
			clashing = append(clashing, name)
		default:
			standard.Contacts = append(standard.Contacts, review.Contact{Name: name, Position: at})
		}
	}
	if r.Scalp = []review.Electrode{standard}; clashing != nil {
		r.Warnings = append(r.Warnings, "These scalp electrodes are left out, since contacts have their names: "+review.List(clashing)+".")
	}
	return r, nil
}

func contactsOf(electrodes []review.Electrode) (contacts []anatomy.Contact) {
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

// roof returns the point of the inner skull nearest to p, its outward normal, and two
// directions along it.
func (r *Rig) roof(p r3.Vec) (top, out, along, across r3.Vec) {
	skull, nearest := r.Head.InnerSkull, math.Inf(1)
	for _, v := range skull.Vertices {
		if d := r3.Norm2(r3.Sub(v, p)); d < nearest {
			top, nearest = v, d
		}
	}
	for v, normal := range skull.Normals() {
		if r3.Norm(r3.Sub(skull.Vertices[v], top)) < 25 {
			out = r3.Add(out, normal)
		}
	}
	out = r3.Scale(math.Copysign(1, skull.Enclosed()), r3.Unit(out))
	up := r3.Vec{Z: 1}
	if math.Abs(out.Z) > 0.9 {
		up = r3.Vec{X: 1}
	}
	along = r3.Unit(r3.Cross(up, out))
	return top, out, along, r3.Cross(out, along)
}

// exit returns where a ray from inside first meets the inner skull.
func (r *Rig) exit(from, direction r3.Vec) r3.Vec {
	skull, first := r.Head.InnerSkull, math.Inf(1)
	for i := range skull.Triangles {
		t := skull.Triangle(i)
		a, b, offset := r3.Sub(t[1], t[0]), r3.Sub(t[2], t[0]), r3.Sub(from, t[0])
		h, q := r3.Cross(direction, b), r3.Cross(offset, a)
		scale := 1 / r3.Dot(a, h)
		u, v, distance := scale*r3.Dot(offset, h), scale*r3.Dot(direction, q), scale*r3.Dot(b, q)
		if u >= -1e-9 && v >= -1e-9 && u+v <= 1+1e-9 && distance > 0 {
			first = min(first, distance)
		}
	}
	return r3.Add(from, r3.Scale(first, direction))
}

// Grid returns 8 x 8 subdural contacts about 10 mm apart, 1.5 mm under the inner skull
// and centred over a place.
func (r *Rig) Grid(over r3.Vec) review.Electrode {
	const side, pitchMM, underMM, curveMM = 8, 10, 1.5, 70
	top, out, along, across := r.roof(over)
	centre := r3.Sub(top, r3.Scale(curveMM, out))
	grid := review.Electrode{Name: "G", Type: eeg.ECoG, Columns: side}
	for i := range side * side {
		flat := r3.Add(r3.Scale(float64(i%side)-(side-1)/2.0, along), r3.Scale(float64(i/side)-(side-1)/2.0, across))
		sin, cos := math.Sincos(r3.Norm(flat) * pitchMM / curveMM)
		ray := r3.Add(r3.Scale(cos, out), r3.Scale(sin, r3.Unit(flat)))
		at := r3.Sub(r.exit(centre, ray), r3.Scale(underMM, ray))
		grid.Contacts = append(grid.Contacts, review.Contact{Name: "G" + strconv.Itoa(i+1), Number: i + 1, Position: at})
	}
	return grid
}

// Shafts returns three depth electrodes that pass 12 mm from a place, square to the skull,
// with contacts every 3.5 mm. They end at least 15 mm beyond it.
func (r *Rig) Shafts(around r3.Vec) (shafts []review.Electrode) {
	const asideMM, pitchMM, underMM = 12, 3.5, 7
	top, out, along, across := r.roof(around)
	depth := r3.Dot(r3.Sub(top, around), out)
	count := min(max(12, int((depth+15)/pitchMM)), 20)
	for i, name := range []string{"DA", "DB", "DE"} {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 3)
		inside := r3.Add(r3.Sub(around, r3.Scale(20, out)), r3.Add(r3.Scale(asideMM*cos, along), r3.Scale(asideMM*sin, across)))
		entry, shaft := r.exit(inside, out), review.Electrode{Name: name, Type: eeg.SEEG}
		for n := 1; n <= count; n++ {
			at := r3.Sub(entry, r3.Scale(underMM+pitchMM*float64(count-n), out))
			shaft.Contacts = append(shaft.Contacts, review.Contact{Name: name + strconv.Itoa(n), Number: n, Position: at})
		}
		shafts = append(shafts, shaft)
	}
	return shafts
}

// checkPlace refuses a place outside the head, around which no electrode can be laid.
func (r *Rig) checkPlace(p r3.Vec) error {
	if top, out, _, _ := r.roof(p); r3.Dot(r3.Sub(p, top), out) > 5 {
		return fmt.Errorf("%.0f, %.0f, %.0f lies outside the skull: give a place in grey matter, in mm in the anatomy's frame", p.X, p.Y, p.Z)
	}
	return nil
}

// sensors solves the head model of some electrodes, all on one side of the skull.
func (r *Rig) sensors(ctx context.Context, electrodes []review.Electrode) (s simulate.Sensors, err error) {
	for _, e := range electrodes {
		for _, c := range e.Contacts {
			s.Positions, s.Channels = append(s.Positions, c.Position), append(s.Channels, eeg.Channel{Name: c.Name, Type: e.Type})
		}
	}
	if s.Model, err = r.Head.Model(ctx, s.Positions, electrodes[0].Type == eeg.Scalp, r.Skull80, ""); err == nil {
		r.warnOutside(s.Model, s.Channels)
	}
	return s, err
}

func (r *Rig) warnOutside(model *forward.Model, channels []eeg.Channel) {
	var names []string
	for _, i := range model.Outside() {
		names = append(names, channels[i].Name)
	}
	if warning := "Left out, lying outside the inner skull: " + review.List(names) + "."; names != nil && !slices.Contains(r.Warnings, warning) {
		r.Warnings = append(r.Warnings, warning)
	}
}
