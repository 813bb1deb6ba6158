package eeg_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
)

var numberRange = regexp.MustCompile(`^(.*?)(\d+)\.\.(\d+)$`)

// expand splits a list at commas, and spells out ranges such as A1..8.
func expand(list string) []string {
	var names []string
	for item := range strings.SplitSeq(list, ",") {
		m := numberRange.FindStringSubmatch(item)
		if m == nil {
			names = append(names, item)
			continue
		}
		from, _ := strconv.Atoi(m[2])
		to, _ := strconv.Atoi(m[3])
		for n := from; n <= to; n++ {
			names = append(names, fmt.Sprintf("%s%0*d", m[1], len(m[2]), n))
		}
	}
	return names
}

func identified(labels ...string) []eeg.Channel {
	channels := make([]eeg.Channel, len(labels))
	for i, label := range labels {
		channels[i] = eeg.Channel{Label: label, Rate: 256, Unit: eeg.Microvolts}
	}
	eeg.Identify(channels)
	return channels
}

// summary gives each stretch of like channels as TYPE[electrode/columns]first..last.
func summary(channels []eeg.Channel) string {
	var parts []string
	for len(channels) > 0 {
		c, n := channels[0], 1
		for n < len(channels) && channels[n].Type == c.Type && channels[n].Electrode == c.Electrode {
			n++
		}
		part := fmt.Sprintf("%s[%s]%s", c.Type, strings.TrimSuffix(fmt.Sprint(c.Electrode, "/", c.Columns), "/0"), c.Name)
		if n > 1 {
			part += ".." + channels[n-1].Name
		}
		parts, channels = append(parts, part), channels[n:]
	}
	return strings.Join(parts, " ")
}

const tenTwenty = "Fp1,Fp2,F3,F4,C3,C4,P3,P4,O1,O2,F7,F8,T3,T4,T5,T6,Fz,Cz,Pz"

func TestIdentify(t *testing.T) {
	const lobes = "SEEG[C]C1..C8 SEEG[F]F1..F10 SEEG[T]T1..T8 SEEG[O]O1..O6 SEEG[P]P1..P12"
	for _, tt := range []struct{ labels, want string }{
		{"EEG A'01-Ref,A’2,a'3,A′ 4,A5',POL A 1,A_2,A-3", "SEEG[A']A'1..A'5 SEEG[A]A1..A3"},
		{"Ap1..4,A1..4,Fp1..4", "SEEG[A']A'1..A'4 SEEG[A]A1..A4 SEEG[F']F'1..F'4"},
		{"Ap1..4,TBp1..4", "SEEG[A']A'1..A'4 SEEG[TB']TB'1..TB'4"},
		{"Op1..4,Am1..4", "SEEG[Op]Op1..Op4 SEEG[Am]Am1..Am4"},
		{"Hp1..4,H1..4,A'1..4", "SEEG[Hp]Hp1..Hp4 SEEG[H]H1..H4 SEEG[A']A'1..A'4"},
		{"a1..4,A1..4", "SEEG[a]a1..a4 SEEG[A]A1..A4"},
		{"L1..3,LL1..3,L'1..3", "SEEG[L]L1..L3 SEEG[LL]LL1..LL3 SEEG[L']L'1..L'3"},
		{"T11..19,T110..112,T21..28", "SEEG[T1]T11..T112 SEEG[T2]T21..T28"},
		{"T1..14", "SEEG[T]T1..T14"},
		{"T10..14", "SEEG[T]T10..T14"},
		{"T1-1..3,T2 1..3,F1a1..3", "SEEG[T1]T1_1..T1_3 SEEG[T2]T2_1..T2_3 SEEG[F1a]F1a1..F1a3"},
		{"B1..3,POL $A1,ECG1,EKG2,ECG I,DC01,POL DC02,EMG chin,LOC,Status,SaO2 X9,POL",
			"SEEG[B]B1..B3 MISC[]$A1 ECG[]ECG1..I DC[]DC01..DC02 EMG[]chin EOG[]LOC TRIG[]Status MISC[]X9..POL"},
		{"B1..3,DC1..20,DC01..04", "SEEG[B]B1..B3 SEEG[DC]DC1..DC20 DC[]DC01..DC04"},
		{"B1..3,DC1..16", "SEEG[B]B1..B3 DC[]DC1..DC16"},
		{"SEEG DC1..4,ECOG S1..4,SEEG B1..64,EEG C3,EEG C4", "SEEG[DC]DC1..DC4 ECOG[S]S1..S4 SEEG[B]B1..B64 EEG[]C3..C4"},
		{"FP1,f7,T3", "EEG[]Fp1..T3"},
		{"A1..2,B1..2,F1..2,O1..2", "SEEG[A]A1..A2 SEEG[B]B1..B2 SEEG[F]F1..F2 SEEG[O]O1..O2"},
		{"C1..4,F1..4,T1..4", "SEEG[C]C1..C4 SEEG[F]F1..F4 SEEG[T]T1..T4"},
		{"C1..8,F1..10,T1..8,O1..6,P1..12", lobes},
		{"C1..8,F1..10,T1..8,O1..6,P1..12," + tenTwenty, lobes + " EEG[]Fp1..Pz"},
		{tenTwenty + ",C1..8,F1..10,T1..8,O1..6,P1..12", "EEG[]Fp1..Pz " + lobes},
		{"C1..8,C3,C4,Cz", "SEEG[C]C1..C8 EEG[]C3(scalp)..Cz"},
		{"F1..4,Fz,Cz", "SEEG[F]F1..F4 EEG[]Fz..Cz"},
		{"T11..18," + tenTwenty, "SEEG[T1]T11..T18 EEG[]Fp1..Pz"},
		{"C3,C4,Cz,F3,F4,Fz,T1..6,X1..5", "EEG[]C3..T6 MISC[]X1..X5"},
		{"F1..8,Fz,FC1..6,FCz,C1..6,Cz,P1..8,B1..4", "EEG[]F1..P8 SEEG[B]B1..B4"},
		{"G1..64,S1..6,D1..12", "ECOG[G/8]G1..G64 ECOG[S]S1..S6 SEEG[D]D1..D12"},
		{"B1..8,C129..256", "SEEG[B]B1..B8 MISC[]C129..C256"},
		{"LA1..8,LH1..8,C17..32", "SEEG[LA]LA1..LA8 SEEG[LH]LH1..LH8 MISC[]C17..C32"},
		{"Event,C1..32,B1..6,C39..64", "TRIG[]Event SEEG[C]C1..C32 SEEG[B]B1..B6 MISC[]C39..C64"},
		{"G1..64,C65..128", "ECOG[G/8]G1..G64 MISC[]C65..C128"},
		{"F01..48,C49..64", "ECOG[F/8]F1..F48 SEEG[C]C49..C64"},
		{"C1..4,C15..18,B1..4", "SEEG[C]C1..C18 SEEG[B]B1..B4"},
		{"C33..128", "SEEG[C]C33..C128"},
		{"AH1..8,el009..012,xx1..4,EL1..8", "SEEG[AH]AH1..AH8 MISC[]el009..xx4 SEEG[EL]EL1..EL8"},
		{"el001..016", "SEEG[EL]EL1..EL16"},
		{"B1..4,A5..6,B5..8,-0,-1,AIN1..4,DIN1", "SEEG[B]B1..B4 MISC[]A5..A6 SEEG[B]B5..B8 MISC[]-0..DIN1"},
		{"AIN1..8,X1..12", "SEEG[AIN]AIN1..AIN8 SEEG[X]X1..X12"},
		{"RF-A1..4,_HL1..4,12_1..4,g:1..2,Resp-Belt1", "SEEG[RF-A]RF-A1..RF-A4 SEEG[HL]HL1..HL4 SEEG[12]12_1..12_4 SEEG[G]G1..G2 MISC[]Resp-Belt1"},
		{"RF-A1-RF-A2,RF-A2-3", "SEEG[RF-A]RF-A1-RF-A2..RF-A2-RF-A3"},
		{"SPO1..6,CO1..4,STI1..8,SpO2", "SEEG[SPO]SPO1..SPO6 SEEG[CO]CO1..CO4 SEEG[STI]STI1..STI8 MISC[]SpO2"},
		{"DC1..6,DF1..6", "SEEG[DC]DC1..DC6 SEEG[DF]DF1..DF6"},
		{"DH1..4,DC1..16", "SEEG[DH]DH1..DH4 DC[]DC1..DC16"},
		{"EEG Fp1-Ref,EEG Fp2-Ref,POL FP3..6,POL F1..4", "SEEG[FP]FP1..FP6 SEEG[F]F1..F4"},
		{"sOc1..3,sOC4,sOc5..8", "SEEG[sOc]sOc1..sOc8"},
		{"acc1..3,B1..4", "MISC[]acc1..acc3 SEEG[B]B1..B4"},
		{"ACC1..8,P4,T6", "SEEG[ACC]ACC1..ACC8 EEG[]P4..T6"},
		{tenTwenty + ",FFC1,FFC2,PPO1,PPO2,TPP10h,POOz", "EEG[]Fp1..POOz"},
		{tenTwenty + ",PPO1..6", "EEG[]Fp1..Pz SEEG[PPO]PPO1..PPO6"},
		{"A'01-A'02,A'2-3,EEG B1 - B2,Fp1-F7,F7-T3", "SEEG[A']A'1-A'2..A'2-A'3 SEEG[B]B1-B2 EEG[]Fp1-F7..F7-T3"},
		{"EEG B1-G2,EEG B2-G2,EEG B3-G2", "SEEG[B]B1..B3"},
		{"B1..3,B1..3,,", "SEEG[B]B1..B3 SEEG[B#2]B1#2..B3#2 MISC[]Unnamed7..Unnamed8"},
	} {
		if got := summary(identified(expand(tt.labels)...)); got != tt.want {
			t.Errorf("%s\n got %s\nwant %s", tt.labels, got, tt.want)
		}
	}
}

func TestTheFirstReleasesNamesCanStillBeHad(t *testing.T) {
	channels := identified(expand("EEG Fp1-Ref,EEG Fp2-Ref,POL FP3..6,POL F1..4,_HL01..02,el033..034")...)
	eeg.IdentifyAsFirstRelease(channels)
	want := "SEEG[Fp]Fp1..Fp2 SEEG[FP]FP3..FP6 SEEG[F]F1..F4 MISC[]_HL01.._HL02 SEEG[EL]EL33..EL34"
	if got := summary(channels); got != want {
		t.Errorf("got %s", got)
	}
}

func TestAnAccelerometerIsKnownByItsUnit(t *testing.T) {
	channels := identified(expand("acc1..6")...)
	for i := range channels {
		channels[i].Unit = "G"
	}
	eeg.Identify(channels)
	if got := summary(channels); got != "MISC[]acc1..acc6" {
		t.Errorf("got %s", got)
	}
}

func TestCutPair(t *testing.T) {
	for name, want := range map[string][2]string{
		"A'1-A'2": {"A'1", "A'2"}, "RF-A1": {"RF-A1", ""}, "RF-A1-RF-A2": {"RF-A1", "RF-A2"},
		"Cz-Pz": {"Cz", "Pz"}, "12_1-12_2": {"12_1", "12_2"}, "RF-A1-AVG": {"RF-A1", "AVG"},
	} {
		if first, second := eeg.CutPair(name); [2]string{first, second} != want {
			t.Errorf("%s is %q and %q", name, first, second)
		}
	}
}

func TestIdentifyNumbersAndPairs(t *testing.T) {
	c := identified("T11", "T110", "B07", "A'01-A'02")
	if c[0].Number != 1 || c[1].Number != 10 || c[2].Number != 7 || c[3].Pair != [2]string{"A'1", "A'2"} {
		t.Errorf("%+v", c)
	}
}

func TestIdentifyRealImplantations(t *testing.T) {
	for file, want := range map[string]map[string]string{
		"ecog-anatomy/contacts.tsv": {"G17": "ECOG[G/16]", "OFMG9": "ECOG[OFMG/8]", "FP1": "ECOG[FP]", "DC3": "SEEG[DC]", "HD1": "SEEG[HD]"},
		"bids/sub-HUP060_ses-presurgery_task-ictal_acq-seeg_run-01_channels.tsv": {
			"C3": "EEG[]", "Fp1": "EEG[]", "T6": "EEG[]", "EKG1": "ECG[]", "RAFa2": "SEEG[RAFa]",
		},
		"bids/sub-HUP064_ses-presurgery_task-ictal_acq-ecog_run-01_channels.tsv": {
			"LG1": "ECOG[LG/8]", "LIH6": "ECOG[LIH]", "EKG2": "ECG[]", "Rate": "MISC[]",
		},
	} {
		raw, err := os.ReadFile(fixture.Shared(t, file))
		if err != nil {
			t.Fatal(err)
		}
		got := map[string]string{}
		for _, c := range identified(regexp.MustCompile(`(?m)^[^\t\n]+`).FindAllString(string(raw), -1)[1:]...) {
			got[c.Name] = summary([]eeg.Channel{c})
		}
		for name, kind := range want {
			if got[name] != kind+name {
				t.Errorf("%s: %s is %q, want %s", file, name, got[name], kind)
			}
		}
	}
}

func TestAnyLabelsGiveUniqueNamesInEveryMontage(t *testing.T) {
	label := rapid.StringMatching(`(EEG |SEEG |\$)?(A|a|Ap|A'|T|C|Fp|DC|Cz|)[ -]?[0-3]{0,2}(-Ref|-A2|-2|#2)?`)
	rapid.Check(t, func(t *rapid.T) {
		channels := identified(rapid.SliceOfN(label, 0, 30).Draw(t, "labels")...)
		for _, montage := range []eeg.Montage{eeg.Recorded, eeg.Bipolar, eeg.Transverse, eeg.Average, eeg.Laplacian} {
			traces, err := eeg.Derive(channels, montage, nil)
			seen := map[string]bool{"": true}
			for _, trace := range traces {
				if seen[trace.Name] {
					t.Fatalf("%s repeats %q", montage, trace.Name)
				}
				seen[trace.Name] = true
			}
			if err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestMatchNames(t *testing.T) {
	for _, tt := range []struct {
		names, known string
		want         []int
	}{
		// Beside A'1, its looser spellings are taken for other contacts.
		{"A'1,a’01,EEG A 1-Ref,Ap1,A2,A'3", "A1,A'1,A'2,A3", []int{1, -1, 0, -1, -1, -1}},
		{"a’01,Ap2,a_3", "A'1,A'2,A3", []int{0, 1, 2}},
		{"a1,A1,A01", "A1,a1", []int{1, 0, 0}},
		{"A'1,A'01-A'02,a'2-3", "Ap1,A'1-A'2,A'2-A'3", []int{0, 1, 2}},
		{"Fp1,FP2,CZ", "F'1,Fp2,Cz", []int{-1, 1, 2}},
		{"Tp1,AP1", "TP1,T'1,A'1", []int{-1, -1}},
		{"C3,c3 (scalp),DC1,T1 1", "C3(scalp),C3,DC01,T11", []int{1, 0, 2, 3}},
	} {
		if got := eeg.MatchNames(expand(tt.names), expand(tt.known)); !slices.Equal(got, tt.want) {
			t.Errorf("%s among %s: got %v, want %v", tt.names, tt.known, got, tt.want)
		}
	}
}
