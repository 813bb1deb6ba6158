package patient

import (
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/numeric/synth"
)

const (
	rate    = synth.Rate
	pitchMM = 3.5
)

func mni(x, y, z float64) r3.Vec { return r3.Vec{X: x, Y: y, Z: z} }

// electrode is a depth electrode. Contact 1 lies at tip, and the others follow towards entry.
type electrode struct {
	name       string
	tip, entry r3.Vec
	contacts   int
}

// electrodes explores the left perisylvian and central regions.
var electrodes = []electrode{
	{"OF'", mni(-29, 8, 8), mni(-62, 5, 14), 10},       // anterior insula, frontal operculum
	{"OP'", mni(-33, -20, 16), mni(-65, -20, 19), 10},  // posterior insula, parietal operculum
	{"R'", mni(-37, -9, 31), mni(-62, -7, 28), 8},      // lower Rolandic cortex
	{"M'", mni(-9, -13, 43), mni(-50, -9, 52), 12},     // middle cingulate, motor cortex
	{"SA'", mni(-4, 0, 56), mni(-40, 2, 58), 10},       // supplementary motor area, premotor cortex
	{"LP'", mni(-5, -30, 60), mni(-42, -31, 62), 11},   // paracentral lobule, postcentral gyrus
	{"PI'", mni(-12, -44, 36), mni(-60, -39, 39), 14},  // posterior cingulate, inferior parietal lobule
	{"T'", mni(-39, -14, -3), mni(-65, -14, -1), 8},    // inferior insula, superior temporal gyrus
	{"A'", mni(-21, -3, -19), mni(-62, -5, -19), 12},   // amygdala, middle temporal gyrus
	{"B'", mni(-25, -22, -14), mni(-66, -25, -12), 12}, // hippocampus, middle temporal gyrus
	{"OP", mni(35, -19, 15), mni(65, -18, 20), 9},
	{"B", mni(26, -20, -15), mni(66, -23, -12), 12},
}

const scalpNames = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2"

// newImplantation has the depth contacts, then the scalp electrodes, then the ECG.
func newImplantation(depth []electrode, scalpNames string) *synth.Implant {
	implant := &synth.Implant{}
	for _, e := range depth {
		step := r3.Scale(pitchMM, r3.Unit(r3.Sub(e.entry, e.tip)))
		for i := range e.contacts {
			name := e.name + strconv.Itoa(i+1)
			implant.Add(eeg.Channel{Name: name, Type: eeg.SEEG, Electrode: e.name, Number: i + 1})
			implant.Contacts = append(implant.Contacts, anatomy.Contact{Name: name, Position: r3.Add(e.tip, r3.Scale(float64(i), step))})
		}
	}
	var scalp []r3.Vec
	for name := range strings.FieldsSeq(scalpNames) {
		implant.Add(eeg.Channel{Name: name, Type: eeg.Scalp})
		position, _ := anatomy.ScalpPosition(name) // every 10-20 name is known
		scalp = append(scalp, position)
	}
	implant.Add(eeg.Channel{Name: "EKG", Type: eeg.ECG})
	implant.Field = synth.Sphere{Contacts: implant.Contacts, Scalp: scalp, Channels: len(implant.Channels)}.Field
	return implant
}
