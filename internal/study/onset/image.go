package onset

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/epileptogenicity"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
)

// Image is an epileptogenicity map on the anatomy's surfaces, or in its volume.
type Image struct {
	*epileptogenicity.Image
	Sampling *epileptogenicity.Sampling
	Map      *Map
	Implant  *imaging.Implant
	InVolume bool
	// Top is the highest t at each latency.
	Top []float64

	// first is the first place of each of the anatomy's surfaces, or -1.
	first   []int
	regions map[int]string // of the sampled places
	delays  engine.Memo[float64, []float32]
	peaks   engine.Memo[[2]float64, []epileptogenicity.Peak]
}

// ImageJob returns the computation of a map's image. Scalp channels take no part, nor does a
// channel at a latency at which it is suspect: colour on the brain would pass for a finding.
func ImageJob(m *Map, implant *imaging.Implant, inVolume bool) engine.Job[Image] {
	return engine.Job[Image]{Key: engine.KeyOf(m.Key, implant.Key, inVolume), Run: func(ctx context.Context) (*Image, error) {
		im := &Image{Map: m, Implant: implant, InVolume: inVolume}
		if err := im.sample(); err != nil {
			return nil, err
		}
		var err error
		im.Image, err = epileptogenicity.TestImage(ctx, im.Sampling, m.samplesWithoutSuspects()...)
		if err != nil {
			return nil, err
		}
		return im, im.describe()
	}}
}

func (m *Map) samplesWithoutSuspects() []epileptogenicity.Samples {
	samples := slices.Clone(m.Samples)
	for z := range samples {
		ictal := slices.Clone(samples[z].Ictal)
		for k := range ictal {
			ictal[k] = slices.Clone(ictal[k])
			for i, suspect := range m.Suspects[k] {
				if suspect.IsOpen() {
					ictal[k][i] = nil
				}
			}
		}
		samples[z].Ictal = ictal
	}
	return samples
}

func (im *Image) sample() error {
	positions := make([]r3.Vec, len(im.Map.Traces))
	placed := false
	for i, d := range im.Map.Traces {
		p, ok := im.Implant.Position(d)
		ok = ok && d.Type.Intracranial()
		if !ok {
			p.X = math.NaN()
		}
		positions[i], placed = p, placed || ok
	}
	a := im.Implant.Anatomy
	switch {
	case !im.Implant.Intracranial():
		return imaging.NeedContacts
	case !placed:
		return errors.New("no good intracranial channel has a position: the contacts' names do not match the recording's")
	case im.InVolume:
		im.Sampling = epileptogenicity.InVolume(positions, a.MRI)
		return nil
	case !a.HasCortex():
		return imaging.NeedCortex
	}
	var meshes []*anatomy.Mesh
	places := 0
	for _, s := range a.Surfaces {
		im.first = append(im.first, -1)
		if imaging.ShowsMaps(s) {
			meshes, im.first[len(im.first)-1] = append(meshes, s.Mesh), places
			places += len(s.Mesh.Vertices)
		}
	}
	im.Sampling = epileptogenicity.OnSurfaces(meshes, positions)
	return nil
}

func (im *Image) describe() error {
	im.regions = map[int]string{}
	im.Top = make([]float64, len(im.T))
	for place := range im.Sampling.Places() {
		if !im.Sampled(place) {
			continue
		}
		im.regions[place] = im.region(place)
		for k, t := range im.T {
			if float64(t[place]) > im.Top[k] {
				im.Top[k] = float64(t[place])
			}
		}
	}
	if len(im.regions) == 0 && !slices.ContainsFunc(slices.Concat(im.Map.Suspects...), func(s signals.Suspicion) bool { return !s.IsOpen() }) {
		return errors.New("every channel is suspect of an artefact, so there is no map: keep those that you trust")
	}
	if len(im.regions) == 0 {
		return errors.New("no channel lies within 10 mm of the cortex: check the contacts' frame")
	}
	return nil
}

// region names a place by its deep structure or by the atlas. With no atlas it
// goes by the nearest electrode.
func (im *Image) region(place int) string {
	a, p := im.Implant.Anatomy, im.Sampling.Position(place)
	for i, first := range im.first {
		if s := a.Surfaces[i]; first >= 0 && place >= first && place < first+len(s.Mesh.Vertices) && s.Structure != anatomy.Cortex {
			return s.Side.Title() + " " + string(s.Structure)
		}
	}
	if a.Atlas != nil {
		return a.Locate(p)
	}
	contact, _ := im.Implant.Nearest(p)
	i := slices.IndexFunc(im.Implant.Electrodes, func(e imaging.Electrode) bool {
		return slices.ContainsFunc(e.Contacts, func(c imaging.Contact) bool { return c.Name == contact })
	})
	return "Around " + im.Implant.Electrodes[i].Name
}

// First returns the place of a surface's first vertex, and false for a surface
// that has no map.
func (im *Image) First(surface int) (int, bool) {
	if im.InVolume || im.first[surface] < 0 {
		return 0, false
	}
	return im.first[surface], true
}

// Delays returns each place's delay from the onset in s, or NaN.
func (im *Image) Delays(alpha float64) []float32 {
	return *im.delays.Get(alpha, func() *[]float32 {
		delays := im.Delay(im.Map.Inputs.Latencies, alpha)
		return &delays
	})
}

// Regions returns each sampled region's peak at a latency, the highest first.
func (im *Image) Regions(latency int, alpha float64) []epileptogenicity.Peak {
	return *im.peaks.Get([2]float64{float64(latency), alpha}, func() *[]epileptogenicity.Peak {
		peaks := im.Peaks(func(place int) string { return im.regions[place] }, latency, im.Map.Inputs.Latencies, alpha)
		return &peaks
	})
}

// PeakTable lists each region's peak at each latency.
func (im *Image) PeakTable(alpha float64) table.Table {
	t := table.Table{Header: []string{"region", "latency", "t", "p", "delay", "x", "y", "z", "significant", "sampled"}}
	t.Warnings = im.Map.WarningsAt()
	for k, latency := range im.Map.Inputs.Latencies {
		for _, peak := range im.Regions(k, alpha) {
			t.Rows = append(t.Rows, slices.Concat(
				[]string{peak.Region, table.Number(latency), table.Number(peak.T), table.Number(im.P(k, peak.T)), table.Number(peak.Delay)},
				table.Coordinates(im.Sampling.Position(peak.Place)), []string{fmt.Sprint(peak.Significant), fmt.Sprint(peak.Sampled)}))
		}
	}
	return t
}
