package edf_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/formats/edf"
	"ictus/formats/internal/contract"
	"ictus/internal/fixture"
)

func TestTimes(t *testing.T) {
	short := file{}.bytes()
	for name, tt := range map[string]struct {
		raw                            []byte
		segments, annotations, warning string
	}{
		"plain": {file{}.bytes(), "[{0 3}]", "[]", ""},
		"gaps": {file{variant: "EDF+D", notes: stamps("+0", "+1", "+10.5", "+11.5", "+12.51")}.bytes(),
			"[{0 2} {10.5 12.5} {12.51 13.51}]", "[]", ""},
		"BDF with gaps":  {file{bdf: true, variant: "BDF+D", notes: stamps("+0", "+5")}.bytes(), "[{0 1} {5 6}]", "[]", ""},
		"contiguous":     {file{variant: "EDF+D", notes: stamps("+8191.202312", "+8192.202311999", "+8193.206")}.bytes(), "[{0 3}]", "[]", ""},
		"rounded stamps": {file{variant: "EDF+D", seconds: "0.02381", notes: stamps("+0", "+0.024", "+0.048", "+0.071")}.bytes(), "[{0 0.09524}]", "[]", ""},
		"hidden gap":     {file{variant: "EDF+C", notes: stamps("+0", "+60")}.bytes(), "[{0 1} {60 61}]", "[]", "declared continuous"},
		"stuck stamps":   {file{variant: "EDF+C", notes: stamps("+0", "+0")}.bytes(), "[{0 2}]", "[]", "inconsistent time"},
		"fractional start": {file{variant: "EDF+C", notes: [][]string{{"+0.25||\x00+1.5~2|spike|", "+1.25||"}}}.bytes(),
			"[{0 2}]", "[{1.25 2 spike}]", ""},
		"Nihon Kohden": {file{notes: [][]string{{"+0.000000||\x00+0|+0.000000|", "+1.000000||+1.140000|text|+1.500000|more|"}}}.bytes(),
			"[{0 2}]", "[{1.14 0 text} {1.5 0 more}]", ""},
		"notes like numbers": {file{notes: [][]string{{"+0||\x00+0.5|+5|-0.5|"}}}.bytes(), "[{0 1}]", "[{0.5 0 +5} {0.5 0 -0.5}]", ""},
		"encodings and several signals": {file{notes: [][]string{{"+0||\x00+0.7|d\xe9but|"}, {"+0,2|fin é|\x00junk|"}}}.bytes(),
			"[{0 1}]", "[{0.2 0 fin é} {0.7 0 début}]", "no readable time"},
		"Cyrillic code page": {file{notes: [][]string{{"+0||\x00+0|\xe0\xf3\xf0\xe0|"}}}.bytes(), "[{0 1}]", "[{0 0 àóðà}]", "not Western European"},
		"note past the end":  {file{notes: [][]string{{"+0||\x00+18000|late|"}}}.bytes(), "[{0 1}]", "[{18000 0 late}]", "outside the recording: 18000 s"},
		"count -1":           {file{count: "-1"}.bytes(), "[{0 3}]", "[]", "does not give the recording's length"},
		"cut short":          {short[:len(short)-1], "[{0 2}]", "[]", "cut short"},
		"too long":           {file{count: "2"}.bytes(), "[{0 2}]", "[]", "longer than its header"},
	} {
		t.Run(name, func(t *testing.T) {
			r := open(t, tt.raw)
			h := r.Header()
			if fmt.Sprint(h.Segments) != tt.segments || fmt.Sprint(h.Annotations) != tt.annotations {
				t.Errorf("segments %v, annotations %v", h.Segments, h.Annotations)
			}
			if got := strings.Join(h.Warnings, " "); !strings.Contains(got, tt.warning) || (got == "") != (tt.warning == "") {
				t.Errorf("warnings %q", got)
			}
			if all := fmt.Sprint(h); strings.Contains(all, "Surname") || strings.Contains(all, "4711") || strings.Contains(all, "1951") {
				t.Error("the header names the patient")
			}
			checkRamps(t, r)
		})
	}
}

func checkRamps(t *testing.T, r eeg.Recording) {
	t.Helper()
	contract.Check(t, r)
	for c := range r.Header().Channels {
		i := 0
		for k := range r.Header().Segments {
			for _, v := range contract.Whole(t, r, k, c) {
				if v != float32(ramp(c, i)) {
					t.Fatalf("sample %d of channel %d is %v, want %v", i, c, v, ramp(c, i))
				}
				i++
			}
		}
	}
}

func TestStart(t *testing.T) {
	for want, f := range map[string]file{
		"2020-01-24 04:05:56.25": {notes: stamps("+0.25")},
		"1995-04-19 04:05:56":    {date: "19.04.95"},
		"2090-04-19 04:05:56":    {date: "19.04.yy", recording: "Startdate 19-APR-2090 X X X"},
		"0001-01-01 00:00:00":    {date: "00.00.00"},
	} {
		if got := open(t, f.bytes()).Header().Start.Format("2006-01-02 15:04:05.999"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestRatesAndRecordShapes(t *testing.T) {
	for _, tt := range []struct {
		seconds string
		records int
		samples []int
		rate    float64
	}{
		{"0.31", 50, []int{310, 310}, 1000},
		{"0,23814", 9, []int{500}, 500e5 / 23814},
		{"1", 5, []int{512, 64, 512, 3000, 512}, 512},
		{"0.001", 70000, []int{1, 1}, 1000},
		{"100", 2, []int{100000, 100000}, 1000},
	} {
		for _, bdf := range []bool{false, true} {
			f := file{bdf: bdf, seconds: tt.seconds, records: tt.records}
			for i, n := range tt.samples {
				f.signals = append(f.signals, signal{label: fmt.Sprint("B", i+1), samples: n})
			}
			r := open(t, f.bytes())
			if h := r.Header(); h.Channels[0].Rate != tt.rate || h.Samples(0, 0) != int64(tt.records*tt.samples[0]) {
				t.Errorf("records of %s s give %v Hz and %d samples", tt.seconds, h.Channels[0].Rate, h.Samples(0, 0))
			}
			checkRamps(t, r)
		}
	}
	mixed := open(t, file{signals: []signal{{label: "B1", samples: 8}, {label: "B2", samples: 4}}}.bytes())
	if err := mixed.Read([][]float32{{0}, {0}}, []int{0, 1}, 0, 0); err == nil {
		t.Error("two rates were read in one call")
	}
}

func TestCalibration(t *testing.T) {
	for _, tt := range []struct {
		signal
		gain, origin float64
		warning      string
	}{
		{signal{unit: "µV"}, 1, 0, ""},
		{signal{unit: "\xb5V"}, 1, 0, ""},
		{signal{unit: "μV"}, 1, 0, ""},
		{signal{unit: "mV"}, 1e3, 0, ""},
		{signal{unit: "V"}, 1e6, 0, ""},
		{signal{unit: "nV"}, 1e-3, 0, ""},
		{signal{low: "-3276,8", high: "3276,7"}, 0.1, 0, ""},
		{signal{low: "32768", high: "-32767"}, -1, 0, ""},
		{signal{low: "0", high: "65535"}, 1, 32768, ""},
		{signal{unit: "counts"}, 1, 0, `B1 ("counts")`},
		{signal{unit: " "}, 1, 0, "unknown unit"},
		{signal{low: "0", high: "0"}, 0, 0, "B1 (its range is empty)"},
		{signal{low: "?"}, 0, 0, "unreadable"},
		{signal{high: "1e300"}, 0, 0, "impossible"},
	} {
		tt.label, tt.samples = "B1", 20
		r := open(t, file{signals: []signal{tt.signal, {label: "H\xe91", samples: 20}}}.bytes())
		h := r.Header()
		for i, v := range contract.Whole(t, r, 0, 0) {
			if want := tt.gain*float64(ramp(0, i)) + tt.origin; math.Abs(float64(v)-want) > 1e-6*math.Abs(want) {
				t.Fatalf("%+v: sample %d is %v, want %v", tt.signal, i, v, want)
			}
		}
		got := strings.Join(h.Warnings, " ")
		if !strings.Contains(got, tt.warning) || (got == "") != (tt.warning == "") || (h.Channels[0].Fault != "") != (tt.gain == 0) ||
			h.Channels[1].Fault != "" || h.Channels[1].Name != "Hé1" {
			t.Errorf("%+v: %+v", tt.signal, h)
		}
	}
}

func TestRefusals(t *testing.T) {
	patched := func(at int, text string) []byte {
		raw := file{}.bytes()
		copy(raw[at:], text)
		return raw
	}
	for want, raw := range map[string][]byte{
		"not an EDF":              []byte("name\tx\ty\tz\n"),
		"ends inside its header":  patched(252, "9999"),
		"number of signals":       patched(252, "many"),
		"length does not fit":     patched(184, "1024"),
		"first whole data record": patched(256+2*216, "32000"),
		"number of samples":       patched(256+2*216, "-5 "),
		"no duration":             file{seconds: "0"}.bytes(),
		"no signals":              file{signals: []signal{}, notes: stamps("+0")}.bytes(),
		"limit is 1,024":          file{signals: slices.Repeat([]signal{{samples: 1}}, 1025)}.bytes(),
		"limit is 32 kHz":         file{seconds: "0.001"}.bytes(),
		"limit is 31 days":        file{variant: "EDF+D", notes: stamps("+0", "+3000000")}.bytes(),
		"runs backwards":          file{variant: "EDF+D", notes: stamps("+0", "+1", "+0.5")}.bytes(),
		"does not say where":      file{variant: "EDF+D"}.bytes(),
		"limit of 1,000,000":      file{signals: []signal{{samples: 1}}, notes: [][]string{slices.Repeat([]string{"+0|" + strings.Repeat("a|", 58)}, 17300)}}.bytes(),
	} {
		if _, err := edf.OpenBytes(raw); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFileShrinksWhileOpen(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.edf")
	fixture.Put(t, path, file{}.bytes())
	r, err := edf.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	if err := os.Truncate(path, 1000); err != nil {
		t.Fatal(err)
	}
	if err := r.Read([][]float32{{0}}, []int{0}, 0, 250); err == nil || !strings.Contains(err.Error(), "has become shorter") {
		t.Error(err)
	}
}

func FuzzReader(f *testing.F) {
	small := []signal{{label: "EEG A'1-Ref", samples: 4}, {label: "C3-C4", samples: 2, unit: "mV"}}
	f.Add(file{signals: small, bdf: true}.bytes())
	f.Add(file{signals: small, variant: "EDF+D", notes: [][]string{{"+0.5||\x00+1~2|a|", "+7||+7.140000|b|"}}}.bytes())
	f.Fuzz(func(t *testing.T, raw []byte) {
		if r, err := edf.OpenBytes(raw); err == nil {
			contract.Check(t, r)
		}
	})
}
