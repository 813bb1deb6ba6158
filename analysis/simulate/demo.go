package simulate

import (
	"context"
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/together"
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
	// Onset is the start of the leader's fast discharge, and End that of the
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

// Demo simulates a patient whose seizures start in the left central operculum,
// where no electrode lies, and spread to the motor cortex and beyond. The brain
// must be a template in MNI coordinates. The seed chooses the signals; contacts
// and sources are the same for every seed.
func Demo(brain *anatomy.Brain, seed uint64) (*Patient, error) {
	cortex, err := leftSurface(brain, anatomy.Cortex)
	if err != nil {
		return nil, err
	}
	implant := newImplantation()
	patient := &Patient{Contacts: implant.contacts}
	var model model
	var work together.Group
	work.Go(func() { model.background, _ = tile(context.Background(), brain, implant) }) // only a cancellation fails
	for _, node := range network {
		p := grow(cortex, node.seed, node.areaCM2, implant)
		model.ictal = append(model.ictal, p)
		source := p.source(node.name, brain.Atlas, implant)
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
				Header: episode.header(implant.channels, course),
				Data:   model.record(implant.channels, course, random),
				Onset:  course.onset, End: course.end, Baseline: course.baseline(),
			}
		})
	}
	work.Wait()
	return patient, nil
}

func (p patch) source(name string, atlas *anatomy.Atlas, implant *implantation) Source {
	return Source{
		Name: name, Region: atlas.Region(p.centre),
		Position: p.centre, Orientation: r3.Unit(p.moment), AreaCM2: p.areaMM2 / 100,
		NearestContactMM: implant.nearestContact(p.centre),
	}
}

// leftSurface returns a structure of the left hemisphere, if the brain is a template.
func leftSurface(brain *anatomy.Brain, structure anatomy.Structure) (*anatomy.Mesh, error) {
	if brain != nil && brain.Atlas != nil && brain.FromMNI != nil && *brain.FromMNI == anatomy.Identity() {
		for _, s := range brain.Surfaces {
			if s.Structure == structure && s.Side == anatomy.Left && s.Mesh != nil && len(s.Mesh.Triangles) > 0 {
				return s.Mesh, nil
			}
		}
	}
	return nil, fmt.Errorf("the demo needs a brain in MNI coordinates with a left %s and an atlas: use the template", structure)
}
