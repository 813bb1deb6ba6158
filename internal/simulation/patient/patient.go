// Package patient simulates the demo's patients on the template brain. The first has three
// seizures, a recording at rest and a CT. The second has two seizures with artefacts.
// Positions are mm in MNI space, times seconds and signals µV.
package patient

import (
	"context"
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/numeric/synth"
	"ictus/internal/parallel"
)

// Patient is a simulated stereo-EEG exploration, with the truth behind it.
type Patient struct {
	// Contacts holds the depth contacts, in the order of their channels.
	Contacts []anatomy.Contact
	Seizures []Seizure
	// Sources holds the patches that seize, the leader first.
	Sources []Source
}

// Seizure is one recording, with the marks that a clinician would set.
type Seizure struct {
	Header *eeg.Header
	// Data is channel x sample, in µV.
	Data [][]float32
	// Onset is the start of the leader's discharge, and End that of the
	// postictal flattening.
	Onset, End float64
	// Baseline is free of spikes.
	Baseline eeg.Span
}

// Source is a patch of cortex that takes part in the seizures, or that spikes.
type Source struct {
	Name string
	// Region is the atlas's name for Position.
	Region string
	// Position is the patch's centre of area in mm, and Orientation the unit
	// vector of its net dipole, pointing out of the cortex.
	Position, Orientation r3.Vec
	AreaCM2               float64
	// DelaySeconds is the usual time from onset to the source's recruitment.
	// Each seizure stretches it by up to 12 %.
	DelaySeconds float64
	// NearestContactMM is measured from Position.
	NearestContactMM float64
	// DrivenBy is the Name of the source that drives this one, which follows it
	// LagSeconds later. The leader has neither.
	DrivenBy   string
	LagSeconds float64
}

// New simulates a patient whose seizures start in the left central operculum,
// where no electrode lies, and spread to the motor cortex and beyond. The brain
// must be a template in MNI coordinates. The seed chooses the signals; contacts
// and sources are the same for every seed.
func New(brain *anatomy.Brain, seed uint64) (*Patient, error) {
	cortex, err := templateSurface(brain, anatomy.Left, anatomy.Cortex)
	if err != nil {
		return nil, err
	}
	implant := newImplantation(electrodes, scalpNames)
	patient := &Patient{Contacts: implant.Contacts}
	var model synth.Cortex
	var work parallel.Group
	work.Go(func() { model.Background, _ = synth.Tile(context.Background(), brain, implant) }) // only a cancellation fails
	for _, node := range network {
		p := grow(cortex, node.seed, node.areaCM2, implant)
		model.Ictal = append(model.Ictal, p)
		source := sourceOf(p, node.name, brain.Atlas, implant)
		source.DelaySeconds = node.delay
		if node.lagSamples > 0 {
			source.DrivenBy, source.LagSeconds = network[node.driver].name, float64(node.lagSamples)/rate
		}
		patient.Sources = append(patient.Sources, source)
	}
	work.Wait()

	patient.Seizures = make([]Seizure, len(episodes))
	for i, episode := range episodes {
		work.Go(func() {
			random := rand.New(rand.NewPCG(seed, uint64(i)))
			course := newCourse(episode, random)
			patient.Seizures[i] = Seizure{
				Header: episode.header(implant, course),
				Data:   record(model, network, ictalActivity, implant.Channels, course, random),
				Onset:  course.onset, End: course.end, Baseline: course.baseline(),
			}
		})
	}
	work.Wait()
	return patient, nil
}

// timeCourses returns the activity of each node of a seizure, in which a full spike is about 1 high.
type timeCourses func(course, *rand.Rand) [][]float64

// record returns one seizure's recording, channel x sample. cortex.Ictal and the activity are in the order of nodes.
func record(cortex synth.Cortex, nodes []node, activity timeCourses, channels []eeg.Channel, c course, random *rand.Rand) [][]float32 {
	traces := []synth.Trace{synth.Mains(channels, c.samples, random), heart(channels, c, random)}
	for i, signal := range activity(c, random) {
		traces = append(traces, synth.Trace{Signal: signal, Field: cortex.Ictal[i].Field, Gain: -nodes[i].density})
	}
	silencing := make([]float64, len(nodes))
	flattening := func(t float64) ([]float64, float64) {
		for i, n := range nodes {
			since := c.stage(t) - n.delay
			silencing[i] = synth.Ramp(since, -0.3, 0.2) * n.silencing * (1 - 0.6*synth.Ramp(since, 6, 12)) * (1 - synth.Ramp(t, c.end, c.end+1))
		}
		return silencing, c.postictal(t)
	}
	data, _ := cortex.NewRecorder(channels, c.samples, traces, random).Record(context.Background(), flattening, random) // only a cancellation fails
	return data
}

// grow returns the patch of the given area about the point of a surface nearest to seed.
func grow(surface *anatomy.Mesh, seed r3.Vec, areaCM2 float64, implant *synth.Implant) synth.Patch {
	p, _ := synth.PatchOf(surface, surface.Patch(seed, 100*areaCM2), implant)
	return p
}

func sourceOf(p synth.Patch, name string, atlas *anatomy.Atlas, implant *synth.Implant) Source {
	return Source{
		Name: name, Region: atlas.Region(p.Centre),
		Position: p.Centre, Orientation: r3.Unit(p.Moment), AreaCM2: p.AreaMM2 / 100,
		NearestContactMM: implant.NearestContact(p.Centre),
	}
}

// templateSurface returns a structure of one hemisphere, if the brain is a template.
func templateSurface(brain *anatomy.Brain, side anatomy.Side, structure anatomy.Structure) (*anatomy.Mesh, error) {
	if brain != nil && brain.Atlas != nil && brain.FromMNI != nil && *brain.FromMNI == anatomy.Identity() {
		for _, s := range brain.Surfaces {
			if s.Structure == structure && s.Side == side && s.Mesh != nil && len(s.Mesh.Triangles) > 0 {
				return s.Mesh, nil
			}
		}
	}
	return nil, fmt.Errorf("the demo needs a brain in MNI coordinates with a %s %s and an atlas: use the template", side, structure)
}
