package spikes

import (
	"strings"

	"ictus/internal/tissue/regions"
)

// Class tells which kind of cortex a spike involves. It is empty if unknown.
type Class string

// The classes of spike networks.
const (
	Mesial      Class = "mesial"
	Neocortical Class = "neocortical"
	Both        Class = "mesial and neocortical"
)

var (
	mesialWords = []string{"amygdal", "hippocamp", "entorhinal", "collateral"}
	// otherWords mark what is neither mesial temporal nor neocortex.
	otherWords = []string{
		"white matter", "callosum", "ventric", "fluid", "plexus", "vessel", "chiasm", "unknown", "hypointens",
		"cerebell", "vermis", "brainstem", "thalam", "caudate", "putamen", "pallidum", "accumbens", "diencephalon", "nigra", "lesion",
	}
)

// Classify gives the class of a spike from the names of the atlas regions of its
// active channels. Mesial are the amygdala, hippocampus, entorhinal and parahippocampal
// cortex and collateral sulcus; all other cortex is neocortical. Empty names,
// white matter, ventricles, deep nuclei and the hindbrain are ignored.
func Classify(names []string) Class {
	var class Class
	for _, region := range names {
		name := strings.ToLower(strings.TrimSpace(region))

		if name == "" || regions.Mentions(name, otherWords...) {
			continue
		}
		here := Neocortical
		if regions.Mentions(name, mesialWords...) {
			here = Mesial
		}
		if class != "" && class != here {
			return Both
		}
		class = here
	}
	return class
}
