package simulate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/analysis/forward"
	"ictus/internal/numeric/synth"
)

const (
	rate = synth.Rate
	// massDensity, in nA·m/mm² for each mV of a mass, makes a spike about 1 nA·m/mm².
	massDensity = 0.09
	// reachMM is how far from a patch's centre there must be cortex.
	reachMM = 15
	// mostSamples bounds a recording, over all its channels, to 1 GB.
	mostSamples = 1 << 28
)

// Sensors are the contacts of one head model, in its order.
type Sensors struct {
	Model *forward.Model
	// Positions are those that the model was made for, and Channels says what each
	// records: a Name and a Type. Those outside the inner skull are left out.
	Positions []r3.Vec
	Channels  []eeg.Channel
}

// Simulator records scenarios on one anatomy with one set of electrodes. It is safe
// for concurrent use.
type Simulator struct {
	brain      *anatomy.Brain
	implant    *synth.Implant
	background []synth.Patch
}

// New divides the brain into background patches and projects them to the sensors.
func New(ctx context.Context, brain *anatomy.Brain, sensors ...Sensors) (*Simulator, error) {
	if brain == nil || !slices.ContainsFunc(brain.Surfaces, synth.Active) {
		return nil, errors.New("a simulation needs an anatomy with a cortex: open a FreeSurfer folder, or use the template")
	}
	implant := &synth.Implant{Field: fieldOf(slices.Clone(sensors))}
	for _, set := range sensors {
		if set.Model == nil || set.Model.Contacts() != len(set.Channels) || len(set.Positions) != len(set.Channels) {
			return nil, errors.New("the head model was made for other contacts: compute it again")
		}
		outside := set.Model.Outside()
		for i, c := range set.Channels {
			if slices.Contains(outside, i) {
				continue
			}
			if implant.Add(c); !set.Model.OnScalp() {
				implant.Contacts = append(implant.Contacts, anatomy.Contact{Name: c.Name, Position: set.Positions[i]})
			}
		}
	}
	if len(implant.Channels) == 0 {
		return nil, errors.New("no contact lies inside the inner skull or on the scalp: check the contacts' frame")
	}
	background, err := synth.Tile(ctx, brain, implant)
	if err != nil {
		return nil, err
	}
	return &Simulator{brain, implant, background}, nil
}

// fieldOf gives the µV on the channels of some sensors, less those outside the inner skull.
func fieldOf(sensors []Sensors) func([]synth.Dipole) []float64 {
	return func(dipoles []synth.Dipole) (field []float64) {
		sources, moments := make([]r3.Vec, len(dipoles)), make([]r3.Vec, len(dipoles))
		for i, q := range dipoles {
			sources[i], moments[i] = q.Position, r3.Scale(1e-3, q.Moment) // so that V come out as µV
		}
		for _, set := range sensors {
			field = append(field, slices.DeleteFunc(set.Model.Sum(sources, moments), math.IsNaN)...)
		}
		return field
	}
}

// Run records a scenario. The same seed gives the same recording.
func (s *Simulator) Run(ctx context.Context, scenario Scenario) (*Recording, error) {
	channels := s.implant.Channels
	if err := scenario.check(len(channels)); err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(scenario.Seed, 0))
	samples := scenario.Seconds * rate
	out := &Recording{Header: s.implant.Header(time.Date(2020, 1, 1, 12, 0, 0, 0, time.UTC), scenario.Seconds)}
	var traces []synth.Trace
	for i, p := range populations(scenario.Patches, samples, random) {
		truth, err := s.plant(ctx, scenario.Patches[i], fmt.Sprint("Patch ", i+1))
		if err != nil {
			return nil, err
		}
		truth.Course, truth.Spikes = p.course, p.spikes
		out.Truth, traces = append(out.Truth, truth), append(traces, synth.Trace{Signal: truth.Course, Field: truth.Field, Gain: 1})
	}
	cortex := synth.Cortex{Background: s.background, Masses: !scenario.Rhythms}
	traces = append(traces, synth.Mains(channels, samples, random))
	var err error
	if out.Data, err = cortex.NewRecorder(channels, samples, traces, random).Record(ctx, nil, random); err != nil {
		return nil, err
	}
	return out, nil
}

// plant grows a patch and projects each of its triangles.
func (s *Simulator) plant(ctx context.Context, p Patch, name string) (Truth, error) {
	t, nearest := Truth{Patch: p}, math.Inf(1)
	for i, surface := range s.brain.Surfaces {
		if !synth.Active(surface) {
			continue
		}
		for _, v := range surface.Mesh.Vertices {
			if d := r3.Norm2(r3.Sub(v, p.Centre)); d < nearest {
				t.Surface, nearest = i, d
			}
		}
	}
	if nearest > reachMM*reachMM {
		return t, fmt.Errorf("there is no cortex within %d mm of %.0f, %.0f, %.0f: choose a place in grey matter", reachMM, p.Centre.X, p.Centre.Y, p.Centre.Z)
	}
	mesh := s.brain.Surfaces[t.Surface].Mesh
	t.Triangles = mesh.Patch(p.Centre, 100*p.AreaCM2)
	grown, dipoles := synth.PatchOf(mesh, t.Triangles, s.implant)
	t.Dipoles, t.Field = dipoles, grown.Field
	t.Source = Source{
		Name: name, Region: s.brain.Atlas.Region(grown.Centre), Position: grown.Centre, Orientation: r3.Unit(grown.Moment),
		AreaCM2: grown.AreaMM2 / 100, NearestContactMM: s.implant.NearestContact(grown.Centre),
	}
	for i := range t.Field {
		t.Field[i] *= -massDensity // excitation is negative on the pial side
	}
	return t, ctx.Err()
}
