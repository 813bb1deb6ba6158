package sources

import (
	"context"
	"errors"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/analysis/forward"
	"ictus/analysis/inverse"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/phrase"
	"ictus/internal/study/imaging"
)

// cortexSources is the size of a source space on the cortex.
const cortexSources = 15000

// Site is a contact with its electrode.
type Site struct {
	anatomy.Contact
	Electrode string
}

// LocalizerInputs determine a Localizer.
type LocalizerInputs struct {
	Head *Head
	// Brain may be nil for a volume grid.
	Brain *anatomy.Brain
	Sites []Site
	Scalp bool
	// Channels are those of the topographies. Each names one contact, or the two of
	// a channel that was recorded bipolar.
	Channels []eeg.Derivation
	Settings casefile.SourceSettings
	// Dir is where the head model is kept, or "".
	Dir string
}

// Localizer finds the sources of topographies. It is immutable.
type Localizer struct {
	*inverse.Solver
	Inputs  LocalizerInputs
	Problem *inverse.Problem
	// Used indexes the channels that take part, and Names has the problem's contacts.
	Used     []int
	Names    []string
	Warnings []string

	Key    engine.Key
	found  sync.Map // of a decomposition's file and a component, to *Finding
	places sync.Map // of *anatomy.Mesh, or nil for the volume, to []int32
}

// Build computes the head model, the lead field and what the inverse methods share.
func (in LocalizerInputs) Build(ctx context.Context) (*Localizer, error) {
	positions, electrodes, site := make([]r3.Vec, len(in.Sites)), make([]string, len(in.Sites)), map[string]int{}
	for i, s := range in.Sites {
		positions[i], electrodes[i], site[s.Name] = s.Position, s.Electrode, i
	}
	if len(positions) == 0 {
		return nil, imaging.NeedContacts
	}
	model, err := in.Head.Model(engine.Part(ctx, 0, 0.7), positions, in.Scalp, in.Settings.Skull80, in.Dir)
	if err != nil {
		return nil, err
	}
	space, err := in.space()
	if err != nil {
		return nil, err
	}
	l := &Localizer{Inputs: in}
	use, pairs := l.choose(site, model.Outside())
	for _, i := range use {
		l.Names = append(l.Names, in.Sites[i].Name)
	}
	l.Problem, err = inverse.NewProblem(ctx, model, space, positions, electrodes, use)
	if err != nil {
		return nil, err
	}
	if pairs != nil {
		l.Problem = bipolar(l.Problem, pairs)
	}
	engine.Progress(ctx)(0.9)
	l.Solver, err = inverse.NewSolver(ctx, l.Problem, inverse.Options{SNR: in.Settings.SNR, CrossValidate: in.Settings.SNR == 0})
	return l, err
}

func (in LocalizerInputs) space() (forward.Space, error) {
	switch space := in.Settings.Space; {
	case space == casefile.Grid5:
		return forward.Grid(in.Head.InnerSkull, 5), nil
	case space == casefile.Grid7:
		return forward.Grid(in.Head.InnerSkull, 7), nil
	case in.Brain == nil || len(in.Brain.Surfaces) == 0:
		return forward.Space{}, errors.New("sources on the cortex need an anatomy that has one")
	case space == casefile.Mixed:
		return forward.Mixed(in.Brain, cortexSources, false), nil
	}
	return forward.Cortex(in.Brain, cortexSources, in.Settings.Space == casefile.CortexNormal), nil
}

// choose sets Used, and returns the contacts in use. Where most channels were
// recorded bipolar it takes those, and also returns each one's places among them.
func (l *Localizer) choose(site map[string]int, outside []int) (use []int, pairs [][2]int) {
	channels, size := l.Inputs.Channels, 1
	if 2*len(slices.DeleteFunc(slices.Clone(channels), func(d eeg.Derivation) bool { return len(d.Contacts) != 2 })) > len(channels) {
		size = 2
	}
	var unplaced, beyond []string
	for i, d := range channels {
		var at []int
		for _, name := range d.Contacts {
			if k, ok := site[name]; ok {
				at = append(at, k)
			}
		}
		switch {
		case len(at) != size || len(d.Contacts) != size:
			unplaced = append(unplaced, d.Name)
		case slices.ContainsFunc(at, func(k int) bool { return slices.Contains(outside, k) }):
			beyond = append(beyond, d.Name)
		default:
			l.Used = append(l.Used, i)
			for _, k := range at {
				if size == 1 || !slices.Contains(use, k) {
					use = append(use, k)
				}
			}
			if size == 2 {
				pairs = append(pairs, [2]int{slices.Index(use, at[0]), slices.Index(use, at[1])})
			}
		}
	}
	if len(unplaced) > 0 {
		l.Warnings = append(l.Warnings, "Left out, having no position: "+phrase.List(unplaced)+".")
	}
	if len(beyond) > 0 {
		l.Warnings = append(l.Warnings, "Left out, lying outside the inner skull: "+phrase.List(beyond)+".")
	}
	return use, pairs
}

// bipolar returns the problem whose channels are differences of another's.
func bipolar(p *inverse.Problem, pairs [][2]int) *inverse.Problem {
	montage := mat.NewDense(len(pairs), len(p.Contacts), nil)
	for i, pair := range pairs {
		montage.Set(i, pair[0], 1)
		montage.Set(i, pair[1], -1)
	}
	var lead mat.Dense
	lead.Mul(montage, p.Lead)
	return &inverse.Problem{
		Space: p.Space, Lead: &lead, Contacts: p.Contacts, Electrodes: p.Electrodes, Scalp: p.Scalp,
		Field: func(dst []float64, source r3.Vec) bool {
			single := make([]float64, 3*len(p.Contacts))
			ok := p.Field(single, source)
			for i, pair := range pairs {
				for axis := range 3 {
					dst[3*i+axis] = single[3*pair[0]+axis] - single[3*pair[1]+axis]
				}
			}
			return ok
		},
	}
}

// Volts returns a topography in µV, given for all the channels, as the solver takes it.
func (l *Localizer) Volts(topography []float64) []float64 {
	volts := make([]float64, len(l.Used))
	for i, channel := range l.Used {
		volts[i] = 1e-6 * topography[channel]
	}
	return volts
}

// volumeStep, in mm, is that of the grid on which values are painted.
const volumeStep = 2.5

// reach is how far from a source, in mm, its value is painted.
func (l *Localizer) reach() float64 {
	if l.Inputs.Settings.Space == casefile.Grid7 {
		return 6.5
	}
	return 4.5
}

func (l *Localizer) nearest(mesh *anatomy.Mesh, points func() []r3.Vec) []int32 {
	if known, ok := l.places.Load(mesh); ok {
		return known.([]int32)
	}
	nearest := l.Problem.Space.Nearest(points(), l.reach())
	l.places.Store(mesh, nearest)
	return nearest
}

// Paint spreads one value for each source over a volume. Voxels with no source
// nearby get 0.
func (l *Localizer) Paint(values []float32) *anatomy.Volume {
	v := anatomy.VolumeAround(anatomy.Bounds(l.Problem.Space.Positions), l.reach(), volumeStep)
	centres := func() (all []r3.Vec) {
		for _, p := range v.Voxels() {
			all = append(all, p)
		}
		return all
	}
	for at, source := range l.nearest(nil, centres) {
		if source >= 0 {
			v.Data[at] = values[source]
		}
	}
	return v
}

// OnMesh gives each vertex the value of its nearest source, or 0 with none nearby.
func (l *Localizer) OnMesh(mesh *anatomy.Mesh, values []float32) []float32 {
	painted := make([]float32, len(mesh.Vertices))
	for v, source := range l.nearest(mesh, func() []r3.Vec { return mesh.Vertices }) {
		if source >= 0 {
			painted[v] = values[source]
		}
	}
	return painted
}

// SourceAt returns the source whose value is painted at a point.
func (l *Localizer) SourceAt(p r3.Vec) (source int, ok bool) {
	nearest := l.reach() * l.reach()
	for i, at := range l.Problem.Space.Positions {
		if distance := r3.Norm2(r3.Sub(at, p)); distance <= nearest {
			source, ok, nearest = i, true, distance
		}
	}
	return source, ok
}
