package formats_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats"
	"ictus/formats/edf"
	"ictus/formats/internal/contract"
	"ictus/internal/fixture"
)

const noWarnings = " []$"

func TestVendorsOpenFromAnyOfTheirFiles(t *testing.T) {
	eachVendor(t, "", func(t *testing.T, v vendor) {
		files := v.write(study{}.filled())
		stem := files.write(t, t.TempDir(), "a")
		for extension := range files {
			r := open(t, stem+extension)
			wantSummary(t, r, "2020-03-04 23:59:55 200 Hz [B1:SEEG B2:SEEG B3:SEEG B4:SEEG B5:SEEG] [{0 2}]", noWarnings)
			v.checkSamples(t, r, 1)
			if h := r.Header(); len(h.Files) != len(files) || h.Files[0] != stem+v.header || strings.Contains(fmt.Sprint(h), patient) {
				t.Errorf("%+v", h)
			}
		}
	})
}

func TestVendorsAreRecognizedWhenRenamed(t *testing.T) {
	eachVendor(t, "", func(t *testing.T, v vendor) {
		files := set{}
		for extension, raw := range v.write(study{}.filled()) {
			if extension == v.header {
				files[".edf"] = raw
			} else if upper := strings.ToUpper(extension); upper != extension {
				files[upper] = raw
			} else {
				files[strings.ToLower(extension)] = raw
			}
		}
		r := open(t, files.write(t, t.TempDir(), "Renamed")+".edf")
		v.checkSamples(t, r, 1)
		if len(r.Header().Files) != len(files) {
			t.Error(r.Header().Files)
		}
	})
}

func TestVendorsAcrossCachedBlocks(t *testing.T) {
	eachVendor(t, "gaps", func(t *testing.T, v vendor) { v.checkSamples(t, v.open(t, study{frames: 30000, resume: 1}), 1) })
}

func TestVendorGaps(t *testing.T) {
	eachVendor(t, "gaps", func(t *testing.T, v vendor) {
		for resume, want := range map[int]string{1: "[{0 2}] [{1.25 0 onset}]", 10: "[{0 1} {10 11}] [{10.25 0 onset}]"} {
			r := v.open(t, study{resume: resume})
			wantSummary(t, r, "23:59:55 ", want, noWarnings)
			v.checkSamples(t, r, 1)
		}
	})
}

func TestVendorText(t *testing.T) {
	for _, e := range []string{"é", "\xe9"} {
		eachVendor(t, "", func(t *testing.T, v vendor) {
			r := v.open(t, study{labels: []string{"H" + e + "1", "H" + e + "2"}, note: "d" + e + "but; crise, typique a=b"})
			if wantSummary(t, r, "[Hé1:SEEG Hé2:SEEG]"); strings.Contains(v.can, "notes") {
				wantSummary(t, r, "[{1.25 0 début; crise, typique a=b}]")
			}
		})
	}
}

func TestVendorNames(t *testing.T) {
	eachVendor(t, "", func(t *testing.T, v vendor) {
		for labels, want := range map[string]string{
			"A'02 A’1 A1 A2 ECG1 DC01 $A1": "[A'2:SEEG A'1:SEEG A1:SEEG A2:SEEG ECG1:ECG DC01:DC $A1:MISC]",
			"C3 F4 T3 Cz":                  "[C3:EEG F4:EEG T3:EEG Cz:EEG]",
			"C1 C2 C3 C4":                  "[C1:SEEG C2:SEEG C3:SEEG C4:SEEG]",
			"B1-B2 B2-B3":                  "[B1-B2:SEEG B2-B3:SEEG]",
			"B1 B2 B1":                     "[B1:SEEG B2:SEEG B1#2:SEEG]",
		} {
			wantSummary(t, v.open(t, study{labels: strings.Fields(labels)}), want)
		}
	})
}

func TestVendorUnitsAndGains(t *testing.T) {
	eachVendor(t, "units", func(t *testing.T, v vendor) {
		for unit, factor := range map[string]float64{"µV": 1, "\xb5V": 1, "mV": 1e3, "V": 1e6, "nV": 1e-3, "counts": 1} {
			r := v.open(t, study{unit: unit})
			v.checkSamples(t, r, factor)
			wantSummary(t, r, map[bool]string{true: "unknown unit", false: noWarnings}[unit == "counts"])
		}
	})
	eachVendor(t, "gains", func(t *testing.T, v vendor) {
		if v.checkSamples(t, v.open(t, study{gain: "-1"}), -1); v.header != ".TRC" {
			v.checkSamples(t, v.open(t, study{gain: "0,25"}), 0.25)
		}
	})
}

func TestVendorsCutShort(t *testing.T) {
	eachVendor(t, "cuts", func(t *testing.T, v vendor) {
		r := open(t, v.write(study{}.filled()).cut(v.data, 1).write(t, t.TempDir(), "a")+v.header)
		wantSummary(t, r, "[{0 1.995}]", "cut short")
		v.checkSamples(t, r, 1)
	})
}

func TestFilesThatVanishOrShrink(t *testing.T) {
	type harmed struct {
		r     eeg.Recording
		words string
	}
	var all []harmed
	one := [][]float32{{0}}
	harm := func(write func(dir string) (header, data string)) {
		for words, act := range map[string]func(string) error{
			"has become shorter": func(path string) error { return os.Truncate(path, 100) }, "moved or deleted": os.Remove,
		} {
			header, data := write(t.TempDir())
			r := open(t, header)
			fixture.Check(t, r.Read(one, []int{0}, 0, 0))
			if act(data) == nil { // Windows refuses to delete an open file
				all = append(all, harmed{r, words})
			}
		}
	}
	for _, v := range vendorForms {
		harm(func(dir string) (string, string) {
			stem := v.write(study{}.filled()).write(t, dir, "a")
			return stem + v.header, stem + v.data
		})
	}
	harm(func(dir string) (string, string) {
		path := fixture.Seizures(2).Write(t, filepath.Join(dir, "a.edf"))
		return path, path
	})
	time.Sleep(150 * time.Millisecond) // a file is trusted for 100 ms
	for _, h := range all {
		fixture.Refused(t, h.r.Read(one, []int{0}, 0, 0), h.words)
	}
}

func TestReadAfterClose(t *testing.T) {
	eachVendor(t, "", func(t *testing.T, v vendor) {
		r := v.open(t, study{})
		contract.Whole(t, r, 0, 0)
		fixture.Check(t, r.Close())
		fixture.Refused(t, r.Read([][]float32{{0}}, []int{0}, 0, 0), "has been closed")
	})
}

// fuzz varies one file of a set, and holds whatever opens to the contract.
func fuzz(f *testing.F, header, varied string) {
	var files set
	for _, v := range slices.Backward(vendorForms) {
		if v.header == header {
			s := study{labels: []string{"A'1", "C3-C4"}, frames: 260}
			if strings.Contains(v.can, "gaps") {
				s.resume = 10
			}
			files = v.write(s.filled())
			f.Add(files[varied])
		}
	}
	if header == ".vhdr" && varied == ".eeg" {
		files = study{labels: []string{"A1", "A2"}, frames: 9}.filled().brainVision("", "MULTIPLEXED")
	}
	fuzzSet(f, files, header, varied)
}

func fuzzSet(f *testing.F, files set, header, varied string) {
	f.Add(files[varied])
	stem := files.write(f, f.TempDir(), "a")
	f.Fuzz(func(t *testing.T, raw []byte) {
		fixture.Put(t, stem+varied, raw)
		if r, err := formats.Open(stem + header); err == nil {
			defer r.Close()
			contract.Check(t, r)
		}
	})
}

func FuzzMicromed(f *testing.F)         { fuzz(f, ".TRC", ".TRC") }
func FuzzNihonKohdenEEG(f *testing.F)   { fuzz(f, ".EEG", ".EEG") }
func FuzzNihonKohdenNames(f *testing.F) { fuzz(f, ".EEG", ".21E") }
func FuzzNihonKohdenLog(f *testing.F)   { fuzz(f, ".EEG", ".LOG") }
func FuzzNihonKohden1200(f *testing.F)  { fuzzSet(f, paused(), ".EEG", ".EEG") }
func FuzzMicromedEvents(f *testing.F) {
	fuzzSet(f, trc().with(".EVT", evt("<Begin>2020-03-04T23:59:56</Begin>")), ".TRC", ".EVT")
}
func FuzzBrainVisionHeader(f *testing.F)  { fuzz(f, ".vhdr", ".vhdr") }
func FuzzBrainVisionMarkers(f *testing.F) { fuzz(f, ".vhdr", ".vmrk") }
func FuzzBrainVisionText(f *testing.F)    { fuzz(f, ".vhdr", ".eeg") }
func FuzzPersyst(f *testing.F)            { fuzz(f, ".lay", ".lay") }
func FuzzADES(f *testing.F)               { fuzz(f, ".ades", ".ades") }

// BenchmarkPage reads 32,768 samples of 256 channels, which is 16 s at 2048 Hz,
// 17 channels at a time from two goroutines. No page is still in the cache.
func BenchmarkPage(b *testing.B) {
	const channels, length = 256, 1 << 15
	s, h, page := study{frames: length}, &eeg.Header{Segments: []eeg.Span{{To: 16}}}, make([][]float32, channels)
	order := make([]int, channels)
	for c := range channels {
		s.labels, page[c], order[c] = append(s.labels, fmt.Sprintf("%c%d", 'A'+c/16, c%16+1)), make([]float32, length), c
		h.Channels = append(h.Channels, eeg.Channel{Label: s.labels[c], Rate: 2048, Unit: eeg.Microvolts})
	}
	asEDF := vendor{name: "EDF", header: ".edf", write: func(study) set {
		var file bytes.Buffer
		fixture.Check(b, edf.Write(&file, h, page))
		return set{".edf": file.Bytes()}
	}}
	for _, v := range []vendor{asEDF, vendorForms[0], vendorForms[2], vendorForms[8]} {
		b.Run(v.name, func(b *testing.B) {
			path := v.write(s.filled()).write(b, b.TempDir(), "a") + v.header
			for b.Loop() {
				b.StopTimer()
				r := open(b, path)
				b.StartTimer()
				var readers sync.WaitGroup
				for k := range 2 {
					readers.Go(func() {
						for c := 16 * k; c < channels; c += 32 {
							if err := r.Read(page[c:min(c+17, channels)], order[c:min(c+17, channels)], 0, 0); err != nil {
								b.Error(err)
							}
						}
					})
				}
				readers.Wait()
				r.Close()
			}
		})
	}
}
