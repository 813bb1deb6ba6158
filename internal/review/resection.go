package review

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/formats"
	"ictus/internal/casefile"
	"ictus/internal/engine"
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

// Resection returns the case's. Its Value is nil, with no error, where it has none.
func (st *State) Resection() engine.Result[Resection] {
	saved := st.Content.Resection
	if saved.Mask == "" && len(saved.Contacts) == 0 {
		return engine.Result[Resection]{}
	}
	implant := st.Implant()
	if implant.Pending {
		return engine.Result[Resection]{Pending: true}
	}
	key := engine.KeyOf(saved)
	if implant.Value != nil {
		key = engine.KeyOf(saved, implant.Value.Key, st.orientationsOf(saved.Mask))
	}
	return st.session.slots.resection.Get(st.session.engine, engine.Job[Resection]{Key: key, Run: func(context.Context) (*Resection, error) {
		return newResection(saved, implant.Value, st.orientationsOf(saved.Mask))
	}}).Fresh()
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
	v, err := readMask(saved.Mask, chosen)
	if err != nil {
		return nil, err
	}
	r.Mask = v
	for at, value := range v.Data {
		i, j, k := at%v.Size[0], at/v.Size[0]%v.Size[1], at/(v.Size[0]*v.Size[1])
		if value > 0 && v.At(i-1, j, k)*v.At(i+1, j, k)*v.At(i, j-1, k)*v.At(i, j+1, k)*v.At(i, j, k-1)*v.At(i, j, k+1) == 0 {
			r.rim = append(r.rim, v.ToWorld.Apply(r3.Vec{X: float64(i), Y: float64(j), Z: float64(k)}))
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

// resected adds a column to a table, where the case has a resection. It goes by the
// table's x, y and z, or else by its channel.
func (st *State) resected(t Table) (Table, error) {
	r, err := st.Resection().Current()
	x, channel := slices.Index(t.Header, "x"), max(slices.Index(t.Header, "dominant"), slices.Index(t.Header, "channel"))
	if slices.Contains(t.Header, "electrode") { // a contact beside a ticked one is not ticked
		x, channel = -1, slices.Index(t.Header, "name")
	}
	if r == nil || max(x, channel) < 0 || slices.Contains(t.Header, "recording") {
		return t, err
	}
	montaged, err := st.Montaged()
	if err != nil {
		return t, err
	}
	t.Header = append(t.Header, "resected")
	for i, row := range t.Rows {
		var inside, known bool
		if x >= 0 {
			var p [3]float64
			for axis := range p {
				if p[axis], err = strconv.ParseFloat(row[x+axis], 64); err != nil {
					p[axis] = math.NaN()
				}
			}
			mm := r.Distance(casefile.Point(p).Vec())
			inside, known = mm == 0, !math.IsNaN(mm)
		} else if d, ok := montaged.Trace(row[channel]); ok {
			inside, known = r.Includes(d)
		} else {
			inside, known = r.Includes(eeg.Derivation{Contacts: contactsIn(row[channel])})
		}
		if t.Rows[i] = append(row, "n/a"); known {
			t.Rows[i][len(row)] = yesNo(inside)
		}
	}
	return t, nil
}

// SetMask takes a mask for the resection, or with "" drops it.
func (s *Session) SetMask(path string) (err error) {
	if path != "" {
		if path, err = filepath.Abs(path); err != nil {
			return err
		}
		if _, err := readMask(path, s.State().orientationsOf(path)); err != nil {
			return err
		}
	}
	return s.edit("change resection", func(st *State) error {
		st.Content.Resection.Mask = path
		return nil
	})
}

// SetResected replaces the contacts that are ticked as resected.
func (s *Session) SetResected(contacts []string) error {
	return s.edit("change resection", func(st *State) error {
		montaged, err := st.Montaged()
		if err != nil {
			return err
		}
		known, _ := contactNames(montaged.Channels)
		for _, name := range contacts {
			if !slices.Contains(known, name) && !slices.Contains(st.Content.Resection.Contacts, name) {
				return errors.New("this recording has no contact " + name)
			}
		}
		st.Content.Resection.Contacts = slices.Compact(slices.Sorted(slices.Values(contacts)))
		return nil
	})
}
