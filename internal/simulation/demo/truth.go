package demo

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"ictus/internal/casefile"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/simulation/patient"
)

// Truth is what the simulation planted, kept beside the case.
type Truth struct {
	Seed  uint64 `json:"seed"`
	Frame string `json:"frame"`
	// Sources lists the leader first.
	Sources []Source `json:"sources"`
	// Spikes lists those of the interictal recording.
	Spikes []SpikeType `json:"spikes"`
}

// SpikeType is the spikes of one source, with their times in s.
type SpikeType struct {
	Name   string    `json:"name"`
	Source Source    `json:"source"`
	Times  []float64 `json:"times"`
}

// Source is one patch of cortex.
type Source struct {
	Name             string     `json:"name"`
	Region           string     `json:"region"`
	Position         [3]float64 `json:"position"`
	Orientation      [3]float64 `json:"orientation"`
	AreaCM2          float64    `json:"areaCm2"`
	DelaySeconds     float64    `json:"delaySeconds"`
	NearestContactMM float64    `json:"nearestContactMm"`
	DrivenBy         string     `json:"drivenBy,omitempty"`
	LagSeconds       float64    `json:"lagSeconds,omitempty"`
}

func sourceOf(s patient.Source) Source {
	return Source{
		Name: s.Name, Region: s.Region, Position: casefile.Triple(s.Position), Orientation: casefile.Triple(s.Orientation),
		AreaCM2: s.AreaCM2, DelaySeconds: s.DelaySeconds, NearestContactMM: s.NearestContactMM,
		DrivenBy: s.DrivenBy, LagSeconds: s.LagSeconds,
	}
}

func truthOf(ictal *patient.Patient, rest *patient.Rest, seed uint64) Truth {
	truth := Truth{Seed: seed, Frame: "MNI, mm, simulated"}
	for _, s := range ictal.Sources {
		truth.Sources = append(truth.Sources, sourceOf(s))
	}
	for _, t := range rest.Types {
		truth.Spikes = append(truth.Spikes, SpikeType{Name: t.Name, Source: sourceOf(t.Source), Times: t.Times})
	}
	return truth
}

// Claim makes sure that none of the names belongs to a real recording or case.
// The truth is written first, and shows from then on that the folder is a simulation's.
// It is any value whose JSON has the frame, by which one kind knows its own folders.
func Claim(dir string, names []string, frame string, truth any) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("cannot make the folder: %w", err)
	}
	var old Truth
	data, err := os.ReadFile(filepath.Join(dir, TruthName))
	if err != nil || json.Unmarshal(data, &old) != nil || old.Frame != frame {
		for _, name := range append(names, TruthName) {
			if _, err := os.Lstat(filepath.Join(dir, name)); !errors.Is(err, fs.ErrNotExist) {
				return fmt.Errorf("%s already has a %s that this command did not write: choose an empty folder", dir, name)
			}
		}
	}
	data, err = json.MarshalIndent(truth, "", "  ")
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(filepath.Join(dir, TruthName), append(data, '\n'))
}
