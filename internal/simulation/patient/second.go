package patient

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/numeric/synth"
	"ictus/internal/parallel"
)

// Second is the patient whose recordings hold artefacts, and whose seizures start in two places.
type Second struct {
	// Contacts holds the depth contacts, in the order of their channels.
	Contacts []anatomy.Contact
	Seizures []PlantedSeizure
}

// PlantedSeizure is a recording with all that was planted in it.
type PlantedSeizure struct {
	Seizure
	// Discharges lists the earliest first.
	Discharges []Discharge
	Pops       Pops
	// Muscle is nil where the face stays relaxed.
	Muscle *Muscle
}

// Discharge is one source's part in one seizure.
type Discharge struct {
	Source  Source
	Pattern Pattern
	// Start is in seconds from the recording's start.
	Start float64
}

// Pattern is how a discharge begins.
type Pattern string

// The patterns of the second patient's discharges.
const (
	FastActivity  Pattern = "fast"
	RhythmicTheta Pattern = "theta"
)

// secondElectrodes explores the right central region and both temporal lobes. There are no
// scalp electrodes, which keeps the files small.
var secondElectrodes = []electrode{
	{"R", mni(37, -9, 31), mni(62, -7, 28), 8},         // lower Rolandic cortex
	{"SA", mni(4, 0, 56), mni(40, 2, 58), 10},          // supplementary motor area, premotor cortex
	{"PI", mni(12, -44, 36), mni(60, -39, 39), 14},     // posterior cingulate, inferior parietal lobule
	{"A", mni(21, -3, -19), mni(62, -5, -19), 12},      // amygdala, middle temporal gyrus
	{"B", mni(26, -20, -15), mni(66, -23, -12), 12},    // hippocampus, middle temporal gyrus
	{"A'", mni(-21, -3, -19), mni(-62, -5, -19), 14},   // as A, with two more contacts, up to the drill hole
	{"B'", mni(-25, -22, -14), mni(-66, -25, -12), 12}, // hippocampus, middle temporal gyrus
}

// site is a source of one of the second patient's seizures. It fires by itself, so its node has no driver.
type site struct {
	node
	side      anatomy.Side
	structure anatomy.Structure
	pattern   Pattern
}

// secondEpisode is the outline of one of the second patient's recordings.
type secondEpisode struct {
	episode
	sites []site
	// tonicFace is set where the seizure contracts the left face and jaw.
	tonicFace bool
}

// These figures come from physiology, and must not be changed to suit an analysis.
//
// Every site has a contact within a few mm, so a spike has the usual density of cortex that fires
// as one, 1 nA·m/mm². A low-voltage fast discharge is under a tenth as high. It starts in the high
// gamma band and slows, and it is slower and weaker in cortex that is only recruited.
var secondEpisodes = []secondEpisode{
	// The face area of the right Rolandic cortex leads, so the left face stiffens at once.
	// A frontal seizure is brief, and spreads within seconds.
	{
		episode: episode{
			start: time.Date(2020, 2, 3, 9, 12, 40, 0, time.UTC), seconds: 76, onset: 40, duration: 24, tempo: 1,
			notes:      []eeg.Annotation{note(-33, "awake, watching TV"), note(2, "L face stiff, jaw clenched"), note(14, "face relaxes")},
			afterNotes: []eeg.Annotation{note(5, "answers")},
		},
		tonicFace: true,
		sites: []site{
			{side: anatomy.Right, structure: anatomy.Cortex, pattern: FastActivity, node: node{
				name: "Right Rolandic face area", seed: mni(55, -5, 32), areaCM2: 3, density: 1,
				fast: 0.08, fromHz: 105, toHz: 60, silencing: 0.8,
			}},
			{side: anatomy.Right, structure: anatomy.Cortex, pattern: FastActivity, node: node{
				name: "Right supplementary motor area", seed: mni(3, 4, 58), areaCM2: 3, density: 1, delay: 4,
				fast: 0.04, fromHz: 80, toHz: 50, silencing: 0.4,
			}},
		},
	},
	// The right hippocampus leads with rhythmic theta, which suppresses nothing. A temporal seizure
	// takes from a few seconds to a minute to cross, and may start afresh there with fast activity.
	{
		episode: episode{
			start: time.Date(2020, 2, 4, 15, 47, 5, 0, time.UTC), seconds: 84, onset: 40, duration: 34, tempo: 1,
			notes:      []eeg.Annotation{note(-30, "awake, resting"), note(4, "pt button, rising feeling"), note(15, "stares, no answer")},
			afterNotes: []eeg.Annotation{note(4, "confused")},
		},
		sites: []site{
			{side: anatomy.Right, structure: anatomy.Hippocampus, pattern: RhythmicTheta, node: node{
				name: "Right hippocampus", seed: mni(29, -20, -20), areaCM2: 3, density: 1,
			}},
			{side: anatomy.Left, structure: anatomy.Hippocampus, pattern: FastActivity, node: node{
				name: "Left hippocampus", seed: mni(-28, -22, -20), areaCM2: 3, density: 1, delay: 8,
				fast: 0.06, fromHz: 90, toHz: 55, silencing: 0.6,
			}},
		},
	},
}

// NewSecond simulates a patient with two seizures that start on the right, and with a contact that
// pops in both. The first starts with fast activity in the Rolandic cortex, and puts muscle on the
// outermost contact of a left electrode. The second starts with theta in the hippocampus, and a fast
// discharge follows on the left. The brain must be a template in MNI coordinates. The seed chooses
// the signals; contacts and sources are the same for every seed.
func NewSecond(brain *anatomy.Brain, seed uint64) (*Second, error) {
	implant := newImplantation(secondElectrodes, "")
	patches := make([][]synth.Patch, len(secondEpisodes))
	for i, e := range secondEpisodes {
		for _, s := range e.sites {
			surface, err := templateSurface(brain, s.side, s.structure)
			if err != nil {
				return nil, err
			}
			patches[i] = append(patches[i], grow(surface, s.seed, s.areaCM2, implant))
		}
	}
	background, _ := synth.Tile(context.Background(), brain, implant) // only a cancellation fails

	patient := &Second{Contacts: implant.Contacts, Seizures: make([]PlantedSeizure, len(secondEpisodes))}
	parallel.Each(len(secondEpisodes), func(i int) {
		const firstStream = 100 // clear of the first patient's
		random := rand.New(rand.NewPCG(seed, uint64(firstStream+i)))
		cortex := synth.Cortex{Ictal: patches[i], Background: background}
		patient.Seizures[i] = secondEpisodes[i].simulate(cortex, brain.Atlas, implant, random)
	})
	return patient, nil
}

// simulate records the episode. cortex.Ictal is in the order of its sites.
func (e secondEpisode) simulate(cortex synth.Cortex, atlas *anatomy.Atlas, implant *synth.Implant, random *rand.Rand) PlantedSeizure {
	c := newCourse(e.episode, random)
	z := PlantedSeizure{Seizure: Seizure{Header: e.header(implant, c), Onset: c.onset, End: c.end, Baseline: c.baseline()}}
	var nodes []node
	for i, s := range e.sites {
		nodes = append(nodes, s.node)
		source := sourceOf(cortex.Ictal[i], s.name, atlas, implant)
		source.DelaySeconds = s.delay
		z.Discharges = append(z.Discharges, Discharge{Source: source, Pattern: s.pattern, Start: s.start(c)})
	}
	z.Data = record(cortex, nodes, e.activity, implant.Channels, c, random)
	z.Pops = addPops(z.Seizure, random)
	if e.tonicFace {
		z.Muscle = addMuscle(z.Seizure, random)
	}
	return z
}

// start is when the site is recruited, in seconds from the recording's start.
func (s site) start(c course) float64 { return c.onset + s.delay*c.tempo }

// activity returns each site's time course, in which a full spike is about 1 high.
func (e secondEpisode) activity(c course, random *rand.Rand) [][]float64 {
	activity := make([][]float64, len(e.sites))
	for i, s := range e.sites {
		activity[i] = make([]float64, c.samples)
		own := c
		own.onset = s.start(c)
		switch s.pattern {
		case FastActivity:
			addFastDischarge(activity[i], s.node, c, random)
			addRhythmicSpikes(activity[i], own, random)
		case RhythmicTheta:
			addRhythmicTheta(activity[i], own, random)
		}
	}
	return activity
}

// addRhythmicTheta adds the sharply contoured rhythm of a hippocampal seizure. As such rhythms do, it
// evolves: it slows from 6.5 to 3.5 Hz, and grows from a fifth to two fifths of a spike's height.
// Two harmonics sharpen its crests, so it has nothing above 20 Hz.
func addRhythmicTheta(x []float64, c course, random *rand.Rand) {
	const fromHz, toHz = 6.5, 3.5
	pitch, strength := synth.NewWander(0.2*rate), synth.NewWander(0.5*rate)
	seconds, phase := c.end-c.onset, 0.0
	paint(x, c.onset, 0, seconds, func(t float64) float64 {
		hz := fromHz + (toHz-fromHz)*t/seconds
		phase += 2 * math.Pi * hz * (1 + 0.04*pitch.Next(random)) / rate
		height := synth.Ramp(t, 0, 0.5) * (0.2 + 0.2*synth.Ramp(t, 0, 10)) * (1 - synth.Ramp(t, seconds-1, seconds))
		wave := math.Cos(phase) + 0.3*math.Cos(2*phase) + 0.1*math.Cos(3*phase)
		const crest = 1.4 // of the wave
		return height * math.Exp(0.12*strength.Next(random)) * wave / crest
	})
}
