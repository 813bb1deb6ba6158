package eeg

import (
	"fmt"
	"slices"
	"strings"
)

// Montage is a rule that turns recorded channels into traces.
type Montage string

// The montages. Bipolar chains scalp channels from front to back, and
// Transverse chains them from left to right; they agree on all other channels.
const (
	Recorded   Montage = "recorded"
	Bipolar    Montage = "bipolar"
	Transverse Montage = "transverse"
	Average    Montage = "average"
	Laplacian  Montage = "laplacian"
)

// Term is one recorded channel's part in a derivation.
type Term struct {
	Channel int // index among the recording's channels
	Weight  float32
}

// Derivation is one trace of a montage: the sum of its terms, less the mean of
// its reference channels.
type Derivation struct {
	// Name is A'1-A'2 for a bipolar pair, and the channel's name otherwise.
	Name      string
	Type      Type
	Electrode string
	// Terms starts with the channel that the trace is named after.
	Terms []Term
	// Reference lists the channels of an average reference. Derivations of one
	// Type share the same list.
	Reference []int
	// Contacts names the one or two contacts at whose midpoint the trace lies.
	Contacts []string
	// Rate is the highest sampling rate among the terms, in Hz.
	Rate float64
	Unit string
	// Bad is set where a term's channel is bad or has a Fault.
	Bad bool
}

// ParseMontage returns the montage of that name, in any case.
func ParseMontage(name string) (Montage, error) {
	montage := Montage(strings.ToLower(strings.TrimSpace(name)))
	if !slices.Contains([]Montage{Recorded, Bipolar, Transverse, Average, Laplacian}, montage) {
		return "", fmt.Errorf("there is no montage %q: choose recorded, bipolar, transverse, average or laplacian", name)
	}
	return montage, nil
}
