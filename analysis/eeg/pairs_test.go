package eeg_test

import (
	"fmt"
	"slices"
	"testing"

	"ictus/analysis/eeg"
)

func TestDerivePairs(t *testing.T) {
	var channels []eeg.Channel
	for _, label := range []string{"EEG A1-Ref", "A2", "A3", "A'1", "B02", "B3", "ECG"} {
		channels = append(channels, eeg.Channel{Label: label, Rate: 512, Unit: eeg.Microvolts})
	}
	eeg.Identify(channels)
	channels[5].Unit, channels[1].Name = "counts", "Hip2"
	var pairs []eeg.Pair
	for _, p := range [][2]string{
		{"a’1", "B 2"}, {"A1", "B2"}, {"a1", "b02"}, {"A1", ""}, {"A1", "avg"}, {"A2", "A3"}, {"A1", "ECG"},
		{"A1", "B3"}, {"A1", "A1"}, {"Z1", ""}, {"Z1", ""}, {"B'2", "A1"}, {"A1", "Z1"}, {"ECG", "AVG"},
	} {
		pairs = append(pairs, eeg.Pair{Channel: p[0], Reference: p[1]})
	}
	traces, missing := eeg.DerivePairs(channels, pairs, map[string]bool{"A3": true})
	var got []string
	for _, d := range traces {
		got = append(got, fmt.Sprint(d.Name, d.Terms, d.Reference, d.Contacts, d.Bad))
	}
	want := []string{
		"A'1-B2[{3 1} {4 -1}] [] [A'1 B2] false", "A1-B2[{0 1} {4 -1}] [] [A1 B2] false", "A1[{0 1}] [] [A1] false",
		"A1-AVG[{0 1}] [0 1 3 4] [A1] false", "Hip2-A3[{1 1} {2 -1}] [] [Hip2 A3] true", "A1-ECG[{0 1} {6 -1}] [] [A1] false",
	}
	if !slices.Equal(got, want) || fmt.Sprint(missing) != "[A1-B3 A1-A1 Z1 B'2-A1 A1-Z1 ECG-AVG]" {
		t.Errorf("%q, missing %q", got, missing)
	}
}
