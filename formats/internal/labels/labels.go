// Package labels names the regions of FreeSurfer's segmentations.
package labels

import (
	"strings"

	"ictus/analysis/anatomy"
)

// paired lists aseg's structures that have a left and a right label.
var paired = []struct {
	left, right int
	name        string
}{
	{2, 41, "white matter"}, {3, 42, "cortex"}, {4, 43, "lateral ventricle"}, {5, 44, "lateral ventricle, temporal horn"},
	{7, 46, "cerebellar white matter"}, {8, 47, "cerebellum"}, {9, 48, "thalamus"}, {10, 49, "thalamus"},
	{11, 50, "caudate nucleus"}, {12, 51, "putamen"}, {13, 52, "pallidum"}, {17, 53, "hippocampus"}, {18, 54, "amygdala"},
	{19, 55, "insula"}, {20, 56, "operculum"}, {25, 57, "lesion"}, {26, 58, "nucleus accumbens"}, {27, 59, "substantia nigra"},
	{28, 60, "ventral diencephalon"}, {30, 62, "vessel"}, {31, 63, "choroid plexus"},
	{78, 79, "white matter hypointensity"}, {5001, 5002, "white matter"},
}

// parcellations gives the first label of each on either side.
var parcellations = []struct {
	first   map[anatomy.Side]int
	parcels []parcel
}{
	{map[anatomy.Side]int{anatomy.Left: 1000, anatomy.Right: 2000}, desikan},
	{map[anatomy.Side]int{anatomy.Left: 11100, anatomy.Right: 12100}, destrieux},
}

// Names returns the labels of aseg, wmparc and the Desikan-Killiany and Destrieux
// parcellations in a clinician's words, side first: "Left precentral gyrus".
func Names() map[int]string {
	names := map[int]string{
		14: "Third ventricle", 15: "Fourth ventricle", 16: "Brainstem", 24: "Cerebrospinal fluid", 72: "Fifth ventricle",
		77: "White matter hypointensity", 85: "Optic chiasm",
		251: "Corpus callosum, posterior", 252: "Corpus callosum, mid-posterior", 253: "Corpus callosum, central",
		254: "Corpus callosum, mid-anterior", 255: "Corpus callosum, anterior",
	}
	for _, p := range paired {
		names[p.left], names[p.right] = "Left "+p.name, "Right "+p.name
	}
	for _, p := range parcellations {
		for side, first := range p.first {
			for i, region := range p.parcels {
				names[first+i] = side.Title() + " " + region.name
			}
		}
	}
	for i := range desikan {
		names[3000+i], names[4000+i] = "Left white matter", "Right white matter"
	}
	return names
}

// Number returns the label that aparc+aseg gives to a region of an .annot file,
// or 0 for an unknown one.
func Number(side anatomy.Side, code string) int {
	code = strings.ReplaceAll(code, "&", "_and_")
	for _, p := range parcellations {
		for i, region := range p.parcels {
			if region.code == code && i > 0 {
				return p.first[side] + i
			}
		}
	}
	return 0
}
