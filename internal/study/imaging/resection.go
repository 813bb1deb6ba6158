package imaging

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/formats"
	"ictus/internal/casefile"
)

// aroundContact is how far from a ticked contact, in mm, tissue counts as taken.
const aroundContact = 5.0

// Resection says what lies in the part of the brain that was removed or coagulated.
// It is immutable.
type Resection struct {
	// Mask is nil with none.
	Mask     *anatomy.Volume
	Contacts []string
	implant  *Implant // may be nil
	// rim holds the mask's outer voxels, and ticked the contacts that have a position.
	rim, ticked []r3.Vec
}

func newResection(saved casefile.Resection, implant *Implant, chosen formats.Orientations) (*Resection, error) {
	r := &Resection{Contacts: saved.Contacts, implant: implant}
	for _, name := range saved.Contacts {
		if p, ok := r.position(eeg.Derivation{Contacts: []string{name}}); ok {
			r.ticked = append(r.ticked, p)
		}
	}
	if saved.Mask == "" {
		return r, nil
	}
	v, err := ReadMask(saved.Mask, chosen)
	if err != nil {
		return nil, err
	}
	r.Mask = v
	for at, p := range v.Voxels() {
		if v.Data[at] > 0 && touchesOutside(v, at) {
			r.rim = append(r.rim, p)
		}
	}
	return r, nil
}

func (r *Resection) position(d eeg.Derivation) (r3.Vec, bool) {
	if r.implant == nil {
		return r3.Vec{}, false
	}
	return r.implant.Position(d)
}

// Inside returns the test of whether a point lies in the resection.
func (r *Resection) Inside() func(p r3.Vec) bool {
	var toIndex anatomy.Affine
	if r.Mask != nil {
		toIndex = r.Mask.ToWorld.Inverse()
	}
	return func(p r3.Vec) bool {
		return (r.Mask != nil && r.Mask.Nearest(toIndex.Apply(p)) > 0) ||
			slices.ContainsFunc(r.ticked, func(c r3.Vec) bool { return r3.Norm2(r3.Sub(c, p)) <= aroundContact*aroundContact })
	}
}

// Distance returns how far a point lies outside, in mm: 0 inside, and NaN where that
// cannot be known because no ticked contact has a position.
func (r *Resection) Distance(p r3.Vec) float64 {
	if math.IsNaN(p.X + p.Y + p.Z) {
		return math.NaN()
	}
	if r.Inside()(p) {
		return 0
	}
	nearest := math.Inf(1)
	for _, c := range r.ticked {
		nearest = min(nearest, r3.Norm(r3.Sub(c, p))-aroundContact)
	}
	for _, v := range r.rim {
		nearest = min(nearest, r3.Norm(r3.Sub(v, p)))
	}
	if math.IsInf(nearest, 1) {
		return math.NaN()
	}
	return nearest
}

// Text says where a point lies. It is "" for a nil resection.
func (r *Resection) Text(p r3.Vec) string {
	if r == nil {
		return ""
	}
	switch mm := r.Distance(p); {
	case mm == 0:
		return "inside the resection"
	case mm > 0:
		return fmt.Sprintf("%.0f mm outside the resection", math.Ceil(mm))
	}
	return ""
}

// Includes reports whether a trace has a ticked contact, or lies in the mask. That is
// not known for a trace with no position where there is only a mask.
func (r *Resection) Includes(d eeg.Derivation) (inside, known bool) {
	if slices.ContainsFunc(d.Contacts, func(c string) bool { return slices.Contains(r.Contacts, c) }) {
		return true, true
	}
	if r.Mask == nil {
		return false, true
	}
	p, ok := r.position(d)
	return ok && r.Mask.Nearest(r.Mask.ToWorld.Inverse().Apply(p)) > 0, ok
}
