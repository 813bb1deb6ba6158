package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"ictus/analysis/anatomy"
)

// Ranges of AAL labels. Up to the vermis, odd labels are left and even ones right.
const (
	firstNucleus, lastNucleus = 71, 78 // basal ganglia and thalamus
	firstCerebellar           = 91
)

// regionNames spells out AAL's abbreviations.
var regionNames = map[string]string{
	"Precentral":         "precentral gyrus",
	"Frontal_Sup":        "superior frontal gyrus",
	"Frontal_Sup_Orb":    "superior frontal gyrus, orbital part",
	"Frontal_Mid":        "middle frontal gyrus",
	"Frontal_Mid_Orb":    "middle frontal gyrus, orbital part",
	"Frontal_Inf_Oper":   "inferior frontal gyrus, opercular part",
	"Frontal_Inf_Tri":    "inferior frontal gyrus, triangular part",
	"Frontal_Inf_Orb":    "inferior frontal gyrus, orbital part",
	"Rolandic_Oper":      "Rolandic operculum",
	"Supp_Motor_Area":    "supplementary motor area",
	"Olfactory":          "olfactory cortex",
	"Frontal_Sup_Medial": "superior frontal gyrus, medial part",
	"Frontal_Med_Orb":    "medial orbitofrontal cortex",
	"Rectus":             "gyrus rectus",
	"Insula":             "insula",
	"Cingulum_Ant":       "anterior cingulate gyrus",
	"Cingulum_Mid":       "middle cingulate gyrus",
	"Cingulum_Post":      "posterior cingulate gyrus",
	"Hippocampus":        "hippocampus",
	"ParaHippocampal":    "parahippocampal gyrus",
	"Amygdala":           "amygdala",
	"Calcarine":          "calcarine cortex",
	"Cuneus":             "cuneus",
	"Lingual":            "lingual gyrus",
	"Occipital_Sup":      "superior occipital gyrus",
	"Occipital_Mid":      "middle occipital gyrus",
	"Occipital_Inf":      "inferior occipital gyrus",
	"Fusiform":           "fusiform gyrus",
	"Postcentral":        "postcentral gyrus",
	"Parietal_Sup":       "superior parietal lobule",
	"Parietal_Inf":       "inferior parietal lobule",
	"SupraMarginal":      "supramarginal gyrus",
	"Angular":            "angular gyrus",
	"Precuneus":          "precuneus",
	"Paracentral_Lobule": "paracentral lobule",
	"Caudate":            "caudate nucleus",
	"Putamen":            "putamen",
	"Pallidum":           "pallidum",
	"Thalamus":           "thalamus",
	"Heschl":             "Heschl's gyrus",
	"Temporal_Sup":       "superior temporal gyrus",
	"Temporal_Pole_Sup":  "temporal pole, superior part",
	"Temporal_Mid":       "middle temporal gyrus",
	"Temporal_Pole_Mid":  "temporal pole, middle part",
	"Temporal_Inf":       "inferior temporal gyrus",
	"Cerebelum_Crus1":    "cerebellum, crus I",
	"Cerebelum_Crus2":    "cerebellum, crus II",
}

var lobules = map[string]string{
	"1_2": "lobules I-II", "3": "lobule III", "4_5": "lobules IV-V", "6": "lobule VI", "7": "lobule VII",
	"7b": "lobule VIIb", "8": "lobule VIII", "9": "lobule IX", "10": "lobule X",
}

// readableName turns Rolandic_Oper_L into "Left Rolandic operculum".
func readableName(code string) (string, bool) {
	if number, ok := strings.CutPrefix(code, "Vermis_"); ok {
		return "Vermis, " + lobules[number], lobules[number] != ""
	}
	for _, side := range sides {
		word := side.Title()
		stem, ok := strings.CutSuffix(code, "_"+word[:1])
		if !ok {
			continue
		}
		if lobule := lobules[strings.TrimPrefix(stem, "Cerebelum_")]; lobule != "" {
			return word + " cerebellum, " + lobule, true
		}
		return word + " " + regionNames[stem], regionNames[stem] != ""
	}
	return "", false
}

func readAtlas(from string) (*anatomy.Atlas, error) {
	labels, err := readImage(from, "aal")
	if err != nil {
		return nil, err
	}
	table, err := os.ReadFile(filepath.Join(from, "aal.nii.txt"))
	if err != nil {
		return nil, err
	}
	atlas := &anatomy.Atlas{Labels: labels, Names: map[int]string{}}
	for line := range strings.Lines(strings.TrimSpace(string(table))) {
		var label int
		var code string
		if _, err := fmt.Sscan(line, &label, &code); err != nil {
			return nil, fmt.Errorf("atlas line %q: %w", line, err)
		}
		name, ok := readableName(code)
		if !ok {
			return nil, fmt.Errorf("no readable name for the region %s", code)
		}
		atlas.Names[label] = name
	}
	return atlas, nil
}
