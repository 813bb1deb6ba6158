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
	"ictus/analysis/internal/kernel"
)

const (
	// massDensity, in nA·m/mm² for each mV of a mass, makes a spike about 1 nA·m/mm², as in the demo.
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
	implant    *implantation
	background []patch
}

// Patch is a piece of cortex, hippocampus or amygdala that is active as one.
type Patch struct {
	// Centre is where it grows from, along the nearest surface.
	Centre   r3.Vec
	AreaCM2  float64
	Activity Activity
	// From is when the activity starts, in s. Until then the mass makes background.
	From   float64
	Inputs []Link
}

// Link has a patch driven by another's firing.
type Link struct {
	// Patch is the driver's index in the scenario.
	Patch int
	// Weight is 0 to 1000. At 150, a patch that spikes sporadically follows most of its
	// driver's spikes.
	Weight float64
}

// Scenario is what happens in one recording.
type Scenario struct {
	Patches []Patch
	Seconds int
	Seed    uint64
	// Rhythms gives the resting cortex the demo's 1/f noise and regional rhythms, in
	// place of neural masses.
	Rhythms bool
}

// Recording is a simulated one, with the truth behind it.
type Recording struct {
	Header *eeg.Header
	// Data is channel x sample, in µV.
	Data [][]float32
	// Truth has an entry for each of the scenario's patches.
	Truth []Truth
}

// Truth is a patch as it was simulated.
type Truth struct {
	Patch Patch
	// Source has the area that was reached, which a small structure may limit.
	Source Source
	// Triangles are the patch's on the brain's surface of the index Surface, and Dipoles
	// the places of theirs.
	Surface   int
	Triangles []int
	Dipoles   []r3.Vec
	// The patch adds Field[channel] * Course[sample] µV. Course is the mass's output in mV.
	Field, Course []float64
	// Spikes holds the times of the peaks.
	Spikes []float64
}

// New divides the brain into background patches and projects them to the sensors.
func New(ctx context.Context, brain *anatomy.Brain, sensors ...Sensors) (*Simulator, error) {
	if brain == nil || !slices.ContainsFunc(brain.Surfaces, active) {
		return nil, errors.New("a simulation needs an anatomy with a cortex: open a FreeSurfer folder, or use the template")
	}
	implant := &implantation{sensors: slices.Clone(sensors)}
	for _, set := range sensors {
		if set.Model == nil || set.Model.Contacts() != len(set.Channels) || len(set.Positions) != len(set.Channels) {
			return nil, errors.New("the head model was made for other contacts: compute it again")
		}
		outside := set.Model.Outside()
		for i, c := range set.Channels {
			if slices.Contains(outside, i) {
				continue
			}
			if implant.add(c); !set.Model.OnScalp() {
				implant.contacts = append(implant.contacts, anatomy.Contact{Name: c.Name, Position: set.Positions[i]})
			}
		}
	}
	if len(implant.channels) == 0 {
		return nil, errors.New("no contact lies inside the inner skull or on the scalp: check the contacts' frame")
	}
	background, err := tile(ctx, brain, implant)
	if err != nil {
		return nil, err
	}
	return &Simulator{brain, implant, background}, nil
}

// active reports whether a surface carries dipoles.
func active(s anatomy.Surface) bool {
	return s.Structure != anatomy.White && s.Mesh != nil && len(s.Mesh.Triangles) > 0
}

func (s Scenario) check(channels int) error {
	if most := mostSamples / rate / (channels + 2*len(s.Patches) + 2); s.Seconds < 1 || s.Seconds > most {
		return fmt.Errorf("a simulation of %d channels lasts 1 to %d s, not %d", channels, most, s.Seconds)
	}
	for i, p := range s.Patches {
		_, known := regimes[p.Activity.regime(0)]
		switch {
		case !known:
			return fmt.Errorf("patch %d has the unknown activity %q", i+1, p.Activity)
		case !(p.AreaCM2 >= 0.1 && p.AreaCM2 <= 200):
			return fmt.Errorf("patch %d needs an area of 0.1 to 200 cm², not %g", i+1, p.AreaCM2)
		case !(p.From >= 0 && p.From < float64(s.Seconds)):
			return fmt.Errorf("patch %d starts at %g s, outside the recording of %d s", i+1, p.From, s.Seconds)
		}
		for _, link := range p.Inputs {
			if link.Patch < 0 || link.Patch >= len(s.Patches) || link.Patch == i || !(link.Weight >= 0 && link.Weight <= 1000) {
				return fmt.Errorf("patch %d needs another of the %d patches as its driver, and a weight of 0 to 1000", i+1, len(s.Patches))
			}
		}
	}
	return nil
}

// Run records a scenario. The same seed gives the same recording.
func (s *Simulator) Run(ctx context.Context, scenario Scenario) (*Recording, error) {
	channels := s.implant.channels
	if err := scenario.check(len(channels)); err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(scenario.Seed, 0))
	calm := course{samples: scenario.Seconds * rate}
	out := &Recording{Header: &eeg.Header{
		Format: "Simulated", Start: time.Date(2020, 1, 1, 12, 0, 0, 0, time.UTC), Channels: slices.Clone(channels),
		Segments: []eeg.Span{{To: float64(scenario.Seconds)}}, Annotations: []eeg.Annotation{note(0, "Simulated recording")},
	}}
	var traces []trace
	for i, p := range populations(scenario.Patches, calm.samples, random) {
		truth, err := s.plant(ctx, scenario.Patches[i], fmt.Sprint("Patch ", i+1))
		if err != nil {
			return nil, err
		}
		truth.Course, truth.Spikes = p.course, p.spikes
		out.Truth, traces = append(out.Truth, truth), append(traces, trace{truth.Course, truth.Field, 1})
	}
	m := model{background: s.background, masses: !scenario.Rhythms}
	r := m.newRecorder(channels, calm.samples, append(traces, mains(channels, calm, random)), random)
	for at := -rate; at < calm.samples; at += kernel.TileColumns {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if r.advance(nil, 0, random); at >= 0 {
			r.write(at, random)
		}
	}
	out.Data = r.data
	return out, nil
}

// plant grows a patch and projects each of its triangles.
func (s *Simulator) plant(ctx context.Context, p Patch, name string) (Truth, error) {
	t, nearest := Truth{Patch: p}, math.Inf(1)
	for i, surface := range s.brain.Surfaces {
		if !active(surface) {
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
	elements := elementsOf(mesh, t.Triangles)
	for _, e := range elements {
		t.Dipoles = append(t.Dipoles, e.position)
	}
	grown := newPatch(elements, s.implant)
	t.Source, t.Field = grown.source(name, s.brain.Atlas, s.implant), grown.field
	t.Source.DelaySeconds = p.From
	for i := range t.Field {
		t.Field[i] *= -massDensity // excitation is negative on the pial side
	}
	return t, ctx.Err()
}

// Seizure returns the start of the fast activity and the end of the spikes that follow
// it, for a patch whose activity is Ictal.
func (p Patch) Seizure() (span eeg.Span, ok bool) {
	return eeg.Span{From: p.From + seizureOnset, To: p.From + seizureEnd}, p.Activity == Ictal
}
