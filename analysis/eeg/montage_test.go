package eeg_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
)

func derive(t *testing.T, channels []eeg.Channel, montage eeg.Montage, bad string) []eeg.Derivation {
	t.Helper()
	traces, err := eeg.Derive(channels, montage, map[string]bool{bad: true})
	if err != nil {
		t.Fatal(err)
	}
	return traces
}

func names(traces []eeg.Derivation) string {
	var all []string
	for _, trace := range traces {
		if trace.Bad {
			trace.Name += "!"
		}
		all = append(all, trace.Name)
	}
	return strings.Join(all, " ")
}

func TestDeriveLists(t *testing.T) {
	for _, tt := range []struct {
		montage           eeg.Montage
		labels, bad, want string
	}{
		{eeg.Recorded, "ECG,B2,B1", "B1", "ECG B2 B1!"},
		{eeg.Bipolar, "ECG,B3,A'1,B1,A'2,B2,B5,B6,B8", "", "B1-B2 B2-B3 B5-B6 A'1-A'2 ECG"},
		{eeg.Bipolar, "LH1,LH3,LH5,LH7,LH8,B1,B2", "", "LH1-LH3 LH3-LH5 LH5-LH7 LH7-LH8 B1-B2"},
		{eeg.Laplacian, "LH1,LH4,LH7,B1,B2", "LH1", "LH1! LH4 LH7 B1 B2"},
		{eeg.Bipolar, "B1..4", "B2", "B1-B2! B2-B3! B3-B4"},
		{eeg.Bipolar, "B2-B3,B1-B2", "B3", "B1-B2 B2-B3!"},
		{eeg.Bipolar, "B1,B2,Fz,Pz", "", "B1-B2 Fz Pz"},
		{eeg.Bipolar, tenTwenty, "", "Fp1-F7 F7-T3 T3-T5 T5-O1 Fp2-F8 F8-T4 T4-T6 T6-O2 " +
			"Fp1-F3 F3-C3 C3-P3 P3-O1 Fp2-F4 F4-C4 C4-P4 P4-O2 Fz-Cz Cz-Pz"},
		{eeg.Transverse, "T7,T8,C3,C4,Cz,B1,B2", "", "T7-C3 C3-Cz Cz-C4 C4-T8 B1-B2"},
		{eeg.Bipolar, "O1..3,P3,O1,Cz", "", "O1-O2 O2-O3 P3-O1(scalp)"},
		{eeg.Laplacian, "B1..3,B7,ECG", "B2", "B1! B2! B3! ECG"},
	} {
		if got := names(derive(t, identified(expand(tt.labels)...), tt.montage, tt.bad)); got != tt.want {
			t.Errorf("%s of %s\n got %s\nwant %s", tt.montage, tt.labels, got, tt.want)
		}
	}
}

func TestGridRowsAreNotJoined(t *testing.T) {
	traces := derive(t, identified(expand("G1..64")...), eeg.Bipolar, "")
	if len(traces) != 56 || strings.Contains(names(traces), "G8-G9") {
		t.Error(names(traces))
	}
}

func TestDeriveWeights(t *testing.T) {
	channels := identified(expand("G1..64,B1..10," + tenTwenty)...)
	for _, tt := range []struct {
		montage         eeg.Montage
		name, bad, want string
	}{
		{eeg.Bipolar, "B2-B3", "", "1 B2 -1 B3"},
		{eeg.Laplacian, "B1", "", "1 B1 -1 B2"},
		{eeg.Laplacian, "B2", "", "1 B2 -0.5 B1 -0.5 B3"},
		{eeg.Laplacian, "B2", "B3", "1 B2 -1 B1"},
		{eeg.Laplacian, "G10", "", "1 G10 -0.25 G2 -0.25 G9 -0.25 G11 -0.25 G18"},
		{eeg.Laplacian, "G8", "", "1 G8 -0.5 G7 -0.5 G16"},
		{eeg.Laplacian, "C3", "", "1 C3 -0.25 F3 -0.25 T3 -0.25 Cz -0.25 P3"},
	} {
		traces := derive(t, channels, tt.montage, tt.bad)
		var got []string
		for _, term := range traces[slices.IndexFunc(traces, func(d eeg.Derivation) bool { return d.Name == tt.name })].Terms {
			got = append(got, fmt.Sprint(term.Weight, " ", channels[term.Channel].Name))
		}
		if strings.Join(got, " ") != tt.want {
			t.Errorf("%s %s: got %v, want %s", tt.montage, tt.name, got, tt.want)
		}
	}
	for _, trace := range derive(t, channels, eeg.Laplacian, "G10") {
		var sum float64
		for _, term := range trace.Terms {
			sum += float64(term.Weight)
		}
		if math.Abs(sum) > 1e-6 {
			t.Errorf("%s keeps %v of the common signal", trace.Name, sum)
		}
	}
}

func TestAverageIsPerTypeOverGoodChannels(t *testing.T) {
	channels := identified(expand("B1..5,Fz,Cz,ECG,H1-H2")...)
	channels[3].Fault, channels[4].Unit = "its range is empty", "counts"
	want := [][]int{{0, 2}, {0, 2}, {0, 2}, {0, 2}, nil, {5, 6}, {5, 6}, nil, nil}
	for i, trace := range derive(t, channels, eeg.Average, "B2") {
		if !slices.Equal(trace.Reference, want[i]) || trace.Bad != (i == 1 || i == 3) {
			t.Errorf("%+v", trace)
		}
	}
}

func TestPairsKeepUnitsApartAndTakeTheHigherRate(t *testing.T) {
	channels := identified("B1", "B2", "B3")
	channels[1].Rate, channels[2].Unit = 1024, "counts"
	traces := derive(t, channels, eeg.Bipolar, "")
	if len(traces) != 1 || traces[0].Rate != 1024 || !slices.Equal(traces[0].Contacts, []string{"B1", "B2"}) {
		t.Errorf("%+v", traces)
	}
}

func TestParseMontage(t *testing.T) {
	if m, err := eeg.ParseMontage("Bipolar"); m != eeg.Bipolar || err != nil {
		t.Error(m, err)
	}
	_, err := eeg.Derive(nil, "banana", nil)
	fixture.Refused(t, err, "choose recorded, bipolar")
}

func ExampleDerive() {
	channels := []eeg.Channel{{Label: "ECG1"}, {Label: "EEG A'02-Ref"}, {Label: "EEG A'01-Ref"}, {Label: "EEG A'03-Ref"}}
	eeg.Identify(channels)
	traces, _ := eeg.Derive(channels, eeg.Bipolar, map[string]bool{"A'3": true})
	for _, trace := range traces {
		fmt.Println(trace.Name, trace.Type, trace.Bad)
	}
	// Output:
	// A'1-A'2 SEEG false
	// A'2-A'3 SEEG true
	// ECG1 ECG false
}
