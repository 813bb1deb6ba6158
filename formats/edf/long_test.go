package edf_test

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"testing"

	"ictus/formats/edf"
	"ictus/internal/fixture"
)

func TestALongFileLosesNoNoteAndNoGap(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the file would take 1 GB, not being sparse")
	}
	const records, recordBytes, noteBytes = 33_000, 128*512*2 + 32, 32
	path := fixture.Sparse(t, records, true)
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	fixture.Check(t, err)
	defer f.Close()
	info, err := f.Stat()
	fixture.Check(t, err)
	for record, notes := range map[int64]string{0: "+0\x14\x14a\x14", 4125: "+4125\x14\x14\x00+7.5\x14b\x14", 32999: "+40000\x14\x14c\x14"} {
		_, err := f.WriteAt([]byte(notes), info.Size()-noteBytes-(records-1-record)*recordBytes)
		fixture.Check(t, err)
	}
	r, err := edf.Open(path)
	fixture.Check(t, err)
	defer r.Close()
	if got := fmt.Sprint(r.Header().Segments, r.Header().Annotations); got != "[{0 32999} {40000 40001}] [{0 0 a} {7.5 0 b} {40000 0 c}]" {
		t.Error(got)
	}
}

func TestAnnotationSignalsApart(t *testing.T) {
	raw := file{signals: []signal{{label: "EDF Annotations", samples: 8}, {label: "B1", samples: 9}}, notes: [][]string{{"+0.5|a|", "+5.5|b|"}}, variant: "EDF+D"}.bytes()
	for record, stamp := range []string{"+0\x14\x14", "+5\x14\x14"} {
		copy(raw[4*256+record*2*(8+9+60):][:16], append([]byte(stamp), make([]byte, 16)...))
	}
	if h := open(t, raw).Header(); fmt.Sprint(h.Segments, h.Annotations, h.Warnings) != "[{0 1} {5 6}] [{0.5 0 a} {5.5 0 b}] []" {
		t.Error(h)
	}
}

// BenchmarkOpenDay opens EDF+ of 128 channels at 512 Hz in records of 1 s, and of 8
// channels at 250 Hz in records of 0.1 s.
func BenchmarkOpenDay(b *testing.B) {
	for name, write := range map[string]func() string{
		"wide": func() string { return fixture.Sparse(b, 86400, true) },
		"narrow": func() string {
			times, path := make([]string, 864_000), b.TempDir()+"/a.edf"
			for i := range times {
				times[i] = fmt.Sprintf("+%d.%d", i/10, i%10)
			}
			fixture.Put(b, path, file{variant: "EDF+C", seconds: "0.1", signals: slices.Repeat([]signal{{samples: 25}}, 8), notes: stamps(times...)}.bytes())
			return path
		},
	} {
		b.Run(name, func(b *testing.B) {
			path := write()
			for b.Loop() {
				r, err := edf.Open(path)
				if err != nil || r.Header().Duration() != 86400 {
					b.Fatal(err)
				}
				r.Close()
			}
		})
	}
}
