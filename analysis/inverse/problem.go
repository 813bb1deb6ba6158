package inverse

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/forward"
)

// Field fills dst, channels x 3, with the lead field of a source in the data's
// montage. It returns false where no source can be. It may be called concurrently.
type Field func(dst []float64, source r3.Vec) bool

// Problem ties sources to channels. It must not change once a Solver has it.
type Problem struct {
	Space forward.Space
	// Lead is channels x (sources x xyz) in V per A·m, in the data's montage.
	Lead  *mat.Dense
	Field Field
	// Contacts holds the contacts that have data, and Electrodes the electrode of
	// each. Without names, electrodes are not counted.
	Contacts   []r3.Vec
	Electrodes []string
	// AverageReference says that Lead and Field have a zero mean over the channels,
	// and has the solver give topographies one too.
	AverageReference bool
	// Scalp says that the contacts are on the skin.
	Scalp bool

	// leadField is Field for many sources at once.
	leadField func(ctx context.Context, sources []r3.Vec) (*mat.Dense, error)
}

const (
	// The sources of a space stay spaceClearanceMM from intracranial contacts, and
	// fitted dipoles fitClearanceMM. Nearer, a contact is no longer a point.
	spaceClearanceMM, fitClearanceMM = 3, 2
	// A dipole has six unknowns, the reference takes one, and a fit needs one to spare.
	minChannels = 8
)

func tooFew(channels int) error {
	return fmt.Errorf("locating a source takes at least %d channels with positions inside the head, and there are %d", minChannels, channels)
}

// NewProblem sets up the average reference over the model's contacts in use, none
// of which may be Outside. contacts and electrodes, which may be nil, describe all
// the model's contacts. A topography then has one value for each of use, in that
// order, against any common reference.
//
// The problem's Space leaves out the sources outside the inner skull, and those
// within 3 mm of an intracranial contact in use. Results refer to that Space.
func NewProblem(ctx context.Context, model *forward.Model, space forward.Space, contacts []r3.Vec, electrodes []string, use []int) (*Problem, error) {
	if model == nil || len(contacts) != model.Contacts() || electrodes != nil && len(electrodes) != len(contacts) {
		return nil, errors.New("the head model was made for other contacts: compute it again")
	}
	if len(use) < minChannels {
		return nil, tooFew(len(use))
	}
	use = slices.Clone(use)
	p := &Problem{AverageReference: true, Scalp: model.OnScalp()}
	outside := model.Outside()
	for i, c := range use {
		switch {
		case c < 0 || c >= len(contacts) || slices.Contains(use[:i], c):
			return nil, fmt.Errorf("contact %d is not in the head model, or is used twice", c+1)
		case slices.Contains(outside, c):
			return nil, fmt.Errorf("contact %d lies outside the inner skull: correct its position or leave it out", c+1)
		}
		p.Contacts = append(p.Contacts, contacts[c])
		if electrodes != nil {
			p.Electrodes = append(p.Electrodes, electrodes[c])
		}
	}
	if p.Space = space.Where(model.Contains); !p.Scalp {
		p.Space = p.Space.Away(p.Contacts, spaceClearanceMM)
	}
	if len(p.Space.Positions) == 0 {
		return nil, errors.New("no source lies inside the inner skull: check that the anatomy and the head's surfaces are in one frame")
	}

	p.leadField = func(ctx context.Context, sources []r3.Vec) (*mat.Dense, error) {
		all, err := model.LeadField(ctx, sources)
		if err != nil {
			return nil, err
		}
		lead := mat.NewDense(len(use), 3*len(sources), nil)
		averageRows(lead.RawMatrix().Data, all.RawMatrix().Data, use)
		return lead, nil
	}
	p.Field = func(dst []float64, source r3.Vec) bool {
		if _, mm := nearest(p.Contacts, source); !model.Contains(source) || !p.Scalp && mm < fitClearanceMM {
			return false
		}
		all := make([]float64, 3*model.Contacts())
		model.At(all, source)
		averageRows(dst[:3*len(use)], all, use)
		return true
	}
	var err error
	if p.Lead, err = p.leadField(ctx, p.Space.Positions); err != nil {
		return nil, err
	}
	return p, nil
}

// averageRows fills dst with the rows of src in use, less their mean.
func averageRows(dst, src []float64, use []int) {
	width := len(dst) / len(use)
	mean := make([]float64, width)
	for _, row := range use {
		floats.AddScaled(mean, 1/float64(len(use)), src[row*width:][:width])
	}
	for i, row := range use {
		floats.SubTo(dst[i*width:][:width], src[row*width:][:width], mean)
	}
}

func distance(a, b r3.Vec) float64 { return math.Sqrt(r3.Norm2(r3.Sub(a, b))) }

// nearest returns the index of the point nearest to p and its distance, or -1 and +Inf.
func nearest(points []r3.Vec, p r3.Vec) (index int, mm float64) {
	index, mm = -1, math.Inf(1)
	for i, q := range points {
		if d := distance(p, q); d < mm {
			index, mm = i, d
		}
	}
	return index, mm
}

// referenced returns a copy of one value a channel, in the problem's reference.
func (p *Problem) referenced(values []float64) ([]float64, error) {
	if channels, _ := p.Lead.Dims(); len(values) != channels {
		return nil, fmt.Errorf("the data have %d channels and the head model %d: compute both from the same channels", len(values), channels)
	}
	sum := floats.Sum(values)
	if math.IsNaN(sum - sum) {
		return nil, errors.New("a channel has no value: mark it bad or leave it out")
	}
	values = slices.Clone(values)
	if p.AverageReference {
		floats.AddConst(-values[0], values) // so that equal values leave exactly nothing
		floats.AddConst(-floats.Sum(values)/float64(len(values)), values)
	}
	return values, nil
}

var errFlat = errors.New("the topography is the same on every channel, so it has no source to find")

// direction returns a topography in the problem's reference as a unit vector, and its length.
func (p *Problem) direction(topography []float64) (unit []float64, length float64, err error) {
	if unit, err = p.referenced(topography); err != nil {
		return nil, 0, err
	}
	if length = floats.Norm(unit, 2); length < 1e-300 {
		return nil, 0, errFlat
	}
	floats.Scale(1/length, unit)
	return unit, length, nil
}
