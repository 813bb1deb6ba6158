package demo

import (
	"context"
	"path/filepath"

	"ictus/analysis/eeg"
	"ictus/assets"
	"ictus/internal/casefile"
	"ictus/internal/simulation/patient"
)

// SecondCaseName is the case's name in the second patient's folder.
const SecondCaseName = "demo2" + casefile.Extension

// SecondTruth is what the simulation planted in the second patient, kept beside the case.
// Times are seconds from the start of each recording.
type SecondTruth struct {
	Seed uint64 `json:"seed"`
	// Frame differs from the first patient's, so that neither is written over the other.
	Frame    string         `json:"frame"`
	Seizures []SeizureTruth `json:"seizures"`
}

// SeizureTruth is what one recording holds.
type SeizureTruth struct {
	Recording string  `json:"recording"`
	Onset     float64 `json:"onset"`
	End       float64 `json:"end"`
	// Discharges lists the earliest first.
	Discharges []Discharge `json:"discharges"`
	Pops       Pops        `json:"pops"`
	Muscle     *Muscle     `json:"muscle,omitempty"`
}

// Discharge is one source's part in a seizure.
type Discharge struct {
	Source  Source          `json:"source"`
	Pattern patient.Pattern `json:"pattern"`
	Start   float64         `json:"start"`
}

// Pops are the jumps of one faulty contact.
type Pops struct {
	Contact string    `json:"contact"`
	Times   []float64 `json:"times"`
}

// Muscle is one contraction, on the contacts that pick it up, the strongest first.
type Muscle struct {
	Contacts []string `json:"contacts"`
	Span     eeg.Span `json:"span"`
}

// EnsureSecond is [Ensure] for the second patient.
func EnsureSecond(ctx context.Context) (string, error) {
	return ensure(ctx, SecondCaseName, WriteSecond)
}

// WriteSecond writes the second patient, who has artefacts and a slow onset, into a folder, and
// returns the case's path. It replaces an earlier copy of that patient there, and nothing else.
func WriteSecond(ctx context.Context, dir string, seed uint64) (string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	brain, err := assets.Template()
	if err != nil {
		return "", err
	}
	second, err := patient.NewSecond(brain, seed)
	if err != nil {
		return "", err
	}
	recordings := seizureNames(len(second.Seizures))
	truth := SecondTruth{Seed: seed, Frame: "MNI, mm, simulated, second patient"}
	var seizures []patient.Seizure
	for i, z := range second.Seizures {
		seizures = append(seizures, z.Seizure)
		truth.Seizures = append(truth.Seizures, seizureTruthOf(z, recordings[i]))
	}
	if err := Claim(dir, append([]string{SecondCaseName, ContactsName}, recordings...), truth.Frame, truth); err != nil {
		return "", err
	}
	c, err := writeSeizures(ctx, dir, "Demo 2", second.Contacts, seizures)
	if err != nil {
		return "", err
	}
	path := filepath.Join(dir, SecondCaseName)
	return path, casefile.Save(path, c)
}

func seizureTruthOf(z patient.PlantedSeizure, recording string) SeizureTruth {
	truth := SeizureTruth{Recording: recording, Onset: z.Onset, End: z.End, Pops: Pops(z.Pops), Muscle: (*Muscle)(z.Muscle)}
	for _, d := range z.Discharges {
		truth.Discharges = append(truth.Discharges, Discharge{Source: sourceOf(d.Source), Pattern: d.Pattern, Start: d.Start})
	}
	return truth
}
