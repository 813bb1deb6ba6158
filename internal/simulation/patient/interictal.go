package patient

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/numeric/synth"
	"ictus/internal/parallel"
)

// Rest is a recording between seizures, with the truth behind its spikes.
type Rest struct {
	Header *eeg.Header
	// Data is channel x sample, in µV.
	Data  [][]float32
	Types []SpikeType
}

// SpikeType is the spikes of one source.
type SpikeType struct {
	// Name is mesial, neocortical or opercular.
	Name   string
	Source Source
	// Times holds the peaks in seconds, in order. A polyspike counts once, at its
	// first and largest peak.
	Times []float64
	// Polyspikes and Ripples hold those of Times that are polyspikes, and that
	// carry a ripple.
	Polyspikes, Ripples []float64
}

// focus is a source of interictal spikes.
type focus struct {
	name, source string
	structure    anatomy.Structure
	seed         r3.Vec
	areaCM2      float64
	// density is the height of a usual spike, in nA·m/mm², and width the SD of its
	// peak in seconds.
	density, width float64
	spikes         int
	// rippleShare is the part of the spikes that carry a ripple of about rippleHz.
	rippleShare, rippleHz float64
}

var foci = []focus{
	{
		name: "mesial", source: "Hippocampus", structure: anatomy.Hippocampus, seed: mni(-28, -22, -20), areaCM2: 3,
		density: 1, width: 0.008, spikes: 96, rippleShare: 0.4, rippleHz: 130,
	},
	{
		name: "neocortical", source: "Lateral temporal cortex", structure: anatomy.Cortex, seed: mni(-68, -32, -12), areaCM2: 12,
		density: 1, width: 0.012, spikes: 66,
	},
	{
		name: "opercular", source: network[0].name, structure: anatomy.Cortex, seed: network[0].seed, areaCM2: network[0].areaCM2,
		density: network[0].density, width: 0.009, spikes: 72, rippleShare: 0.5, rippleHz: 125,
	},
}

const restSeconds = 240

// Interictal simulates four minutes of [New]'s patient at rest, on the same
// channels. Three sources on the left spike independently: the hippocampus, which
// shows on the scalp only after averaging; the lateral temporal cortex, which
// shows there at once; and the operculum that leads the seizures.
func Interictal(brain *anatomy.Brain, seed uint64) (*Rest, error) {
	meshes := make([]*anatomy.Mesh, len(foci))
	for i, f := range foci {
		var err error
		meshes[i], err = templateSurface(brain, anatomy.Left, f.structure)
		if err != nil {
			return nil, err
		}
	}
	implant := newImplantation(electrodes, scalpNames)
	var model synth.Cortex
	var work parallel.Group
	work.Go(func() { model.Background, _ = synth.Tile(context.Background(), brain, implant) }) // only a cancellation fails

	random := rand.New(rand.NewPCG(seed, uint64(len(episodes))))
	calm := course{samples: restSeconds * rate, onset: 2 * restSeconds, end: 3 * restSeconds, tempo: 1}
	rest := &Rest{Header: implant.Header(time.Date(2020, 1, 7, 14, 20, 0, 0, time.UTC), restSeconds, note(4, "resting, eyes closed"))}
	traces := []synth.Trace{synth.Mains(implant.Channels, calm.samples, random), heart(implant.Channels, calm, random)}
	for i, times := range spikeTimes(random) {
		f := foci[i]
		p := grow(meshes[i], f.seed, f.areaCM2, implant)
		spikes := SpikeType{Name: f.name, Source: sourceOf(p, f.source, brain.Atlas, implant), Times: times}
		traces = append(traces, synth.Trace{Signal: f.fire(&spikes, random), Field: p.Field, Gain: -f.density})
		rest.Types = append(rest.Types, spikes)
	}
	work.Wait()
	rest.Data = model.NewRecorder(implant.Channels, calm.samples, traces, random).AtRest(random)
	return rest, nil
}

// spikeTimes returns the times of each focus. They are irregular, but never so
// close that one spike's peak falls in the half second about another's.
func spikeTimes(random *rand.Rand) [][]float64 {
	const margin, apart = 2.0, 0.65 // s
	var order []int
	for i, f := range foci {
		order = append(order, slices.Repeat([]int{i}, f.spikes)...)
	}
	random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	slack := make([]float64, len(order))
	for i := range slack {
		slack[i] = synth.Between(random, 0, restSeconds-2*margin-apart*float64(len(order)-1))
	}
	slices.Sort(slack)
	times := make([][]float64, len(foci))
	for n, i := range order {
		times[i] = append(times[i], math.Round(rate*(margin+apart*float64(n)+slack[n]))/rate)
	}
	return times
}

// fire returns the focus's time course, and notes its polyspikes and ripples.
func (f focus) fire(spikes *SpikeType, random *rand.Rand) []float64 {
	const polyspikeEvery = 20
	x := make([]float64, restSeconds*rate)
	for n, at := range spikes.Times {
		height, width, wave := synth.Between(random, 0.7, 1.3), f.width*synth.Between(random, 0.9, 1.1), synth.Between(random, 0.2, 0.3)
		paint(x, at, 0.1, 0.5, func(t float64) float64 { return height * (sharpWave(t, width) - wave*slowWave(t, 0.17)) })
		switch {
		case n%polyspikeEvery == polyspikeEvery/2:
			spikes.Polyspikes = append(spikes.Polyspikes, at)
			gap := synth.Between(random, 0.05, 0.056)
			paint(x, at, 0.1, 0.3, func(t float64) float64 {
				return height * (0.8*sharpWave(t-gap, width) + 0.75*sharpWave(t-2*gap, width))
			})
		case random.Float64() < f.rippleShare:
			spikes.Ripples = append(spikes.Ripples, at)
			hz, phase := f.rippleHz*synth.Between(random, 0.92, 1.08), synth.Between(random, 0, 2*math.Pi)
			paint(x, at, 0.08, 0.08, func(t float64) float64 {
				return 0.08 * height * synth.Bump(t, 0, 0.016) * math.Sin(2*math.Pi*hz*t+phase)
			})
		}
	}
	return x
}
