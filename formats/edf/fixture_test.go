package edf_test

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/formats/edf"
)

// file builds EDF bytes without the package's writer. Sample i of signal s has
// the digital value ramp(s, i), and by default one count is 1 µV.
type file struct {
	bdf                     bool
	variant, count, seconds string
	recording, date         string
	records                 int
	signals                 []signal
	notes                   [][]string // by annotation signal, then record; | and ~ stand for the separators
}

type signal struct {
	label, unit, low, high string
	samples                int
}

var separators = strings.NewReplacer("|", "\x14", "~", "\x15")

func ramp(s, i int) int { return (i*7+s*1000)%60001 - 30000 }

func (f file) bytes() []byte {
	const noteSamples = 60
	version, width := "0", 2
	if f.bdf {
		version, width = "\xffBIOSEMI", 3
	}
	if f.signals == nil {
		f.signals = []signal{{label: "B1", samples: 100}, {label: "B2", samples: 100}}
	}
	all := f.signals[:len(f.signals):len(f.signals)]
	for _, notes := range f.notes {
		all, f.records = append(all, signal{label: "EDF Annotations", samples: noteSamples}), len(notes)
	}
	f.records = cmp.Or(f.records, 3)
	var b bytes.Buffer
	put := func(text string, n int) { b.WriteString(text + strings.Repeat(" ", n-len(text))) }
	put(version, 8)
	put("ID4711 F 02-MAY-1951 Surname_M\xfcller", 80)
	put(f.recording, 80)
	put(cmp.Or(f.date, "24.01.20")+"04.05.56", 16)
	put(fmt.Sprint(256*(len(all)+1)), 8)
	put(f.variant, 44)
	put(cmp.Or(f.count, fmt.Sprint(f.records)), 8)
	put(cmp.Or(f.seconds, "1"), 8)
	put(fmt.Sprint(len(all)), 4)
	for k, n := range []int{16, 80, 8, 8, 8, 8, 8, 80, 8, 32} {
		for _, s := range all {
			put([]string{
				s.label, "", cmp.Or(s.unit, "uV"), cmp.Or(s.low, "-32768"), cmp.Or(s.high, "32767"),
				"-32768", "32767", "", fmt.Sprint(s.samples), "",
			}[k], n)
		}
	}
	for r := range f.records {
		for k, s := range f.signals {
			for i := range s.samples {
				v := ramp(k, r*s.samples+i)
				b.Write([]byte{byte(v), byte(v >> 8), byte(v >> 16)}[:width])
			}
		}
		for _, notes := range f.notes {
			b.WriteString(separators.Replace(notes[r]))
			b.Write(make([]byte, noteSamples*width-len(notes[r])))
		}
	}
	return b.Bytes()
}

func open(tb testing.TB, raw []byte) eeg.Recording {
	tb.Helper()
	r, err := edf.OpenBytes(raw)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func stamps(times ...string) [][]string {
	for i := range times {
		times[i] += "||"
	}
	return [][]string{times}
}
