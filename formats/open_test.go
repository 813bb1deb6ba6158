package formats_test

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ictus/formats"
	"ictus/formats/internal/contract"
	"ictus/internal/fixture"
)

// Every reader's real files are listed here. The sample is number 100, or the
// last, of the first channel in µV, as MNE-Python 1.3 reads it. Its Nihon Kohden
// gain is rounded, which turns the 0 of MB0400FU.EEG into -0.0002.
var recordings = []struct {
	file        string
	channels    int
	seconds     float64
	annotations int
	sample      float64
}{
	{"formats/edf/chtypes_edf.edf", 42, 5, 5, 62.30472},
	{"formats/edf/duplicate_channel_labels.edf", 3, 10, 0, 49.6},
	{"formats/edf/subsecond_starttime.edf", 3, 5, 2, 1.462135},
	{"formats/edf/test_bdf_stim_channel.bdf", 4, 10, 0, 9074.06},
	{"formats/edf/test_uneven_samp.edf", 2, 110, 0, 0},
	{"formats/edf/test_utf8_annotations.edf", 11, 10, 2, 99.99237},
	{"formats/nihonkohden/MB0400FU.EDF", 25, 29, 2, 0.002643645},
	{"formats/nihonkohden/MB0400FU.EEG", 25, 29, 2, 0},
	{"formats/micromed/scalp.TRC", 64, 3.90625, 4, 34.47266}, // which MNE-Python cannot read: worked out from its bytes
	{"formats/brainvision/test.vhdr", 32, 7.9, 13, 24},
	{"formats/brainvision/test_old_layout_latin1_software_filter.eeg", 29, 1.004, 0, 1.38},
	{"formats/brainvision/Analyzer_nV_Export.vmrk", 32, 0.004, 1, -17.052406},
	{"formats/persyst/sub-pt1_ses-02_task-monitor_acq-ecog_run-01_clip2.dat", 83, 4.235, 5, 115.625},
	{"kramer/seizure3.edf", 76, 20, 0, 243.8445},
	{"kramer/seizure4.edf", 76, 20, 0, -190.7761},
	{"kramer/seizure5.edf", 76, 20, 0, 41.36296},
	{"pt01/interictal.edf", 98, 15.5, 3, -340.2331}, // MNE-Python drops the note that lies past the end
	{"pt01/seizure.edf", 14, 30, 0, -79.17609},
	{"scalp/seizure.edf", 42, 236, 14, 62.30472},
}

func TestRealRecordings(t *testing.T) {
	for _, tt := range recordings {
		t.Run(tt.file, func(t *testing.T) {
			r, err := formats.Open(fixture.Shared(t, tt.file))
			if err != nil {
				t.Fatal(err)
			}
			defer r.Close()
			h := r.Header()
			if len(h.Channels) != tt.channels || h.Duration() != tt.seconds || len(h.Annotations) != tt.annotations || h.Gaps() != nil {
				t.Errorf("%d channels, segments %v, %d annotations", len(h.Channels), h.Segments, len(h.Annotations))
			}
			if got := float64(contract.Whole(t, r, 0, 0)[min(100, h.Samples(0, 0)-1)]); math.Abs(got-tt.sample) > 1e-5*max(10, math.Abs(tt.sample)) {
				t.Errorf("got %v µV, want %v", got, tt.sample)
			}
			contract.Check(t, r)
		})
	}
}

func wantRefusal(t *testing.T, path string, phrases ...string) {
	t.Helper()
	r, err := formats.Open(path)
	for _, phrase := range append(phrases, filepath.Base(path)) {
		if r != nil || err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("got %v, want %q", err, phrase)
		}
	}
}

func TestRefusalsNameCauseAndCure(t *testing.T) {
	dir := t.TempDir()
	for name, tt := range map[string][3]string{
		"empty.edf":    {"", "is empty", "export it again"},
		"renamed.edf":  {"* MICROMED  Brain-Quick file *", "ends inside its header", "export it again"},
		"alone.dat":    {"\x01\x02", "without its .vhdr or .lay or .ades", "one folder"},
		"array.ns3":    {"NEURALCD", "Blackrock", "EDF+"},
		"study.erd":    {"\x01\x02", "Natus", "EDF+"},
		"packed.edf":   {"PK\x03\x04", "archive", "unpack"},
		"garbage.edf":  {"garbage", "despite its name", "EDF+"},
		"notes.txt":    {"notes", "not an EDF", "EDF+"},
		"cut.whatever": {"0       X X X X", "ends inside its header", "export it again"},
	} {
		fixture.Put(t, filepath.Join(dir, name), []byte(tt[0]))
		wantRefusal(t, filepath.Join(dir, name), tt[1], tt[2])
	}
	wantRefusal(t, dir, "folder", "choose a file")
	if _, err := formats.Open(filepath.Join(dir, "missing.edf")); !errors.Is(err, fs.ErrNotExist) {
		t.Error(err)
	}
}

func TestNihonKohdenAgreesWithItsExport(t *testing.T) {
	native, export := open(t, fixture.Shared(t, "formats/nihonkohden/MB0400FU.EEG")), open(t, fixture.Shared(t, "formats/nihonkohden/MB0400FU.EDF"))
	a, b := native.Header(), export.Header()
	if !a.Start.Equal(b.Start) || !slices.Equal(a.Segments, b.Segments) || len(a.Annotations) != 2 || a.Annotations[1] != b.Annotations[1] || a.Warnings != nil {
		t.Errorf("got %+v, want %+v", a, b)
	}
	for c, want := range b.Channels {
		if want.Label = a.Channels[c].Label; a.Channels[c] != want {
			t.Errorf("got %+v, want %+v", a.Channels[c], want)
		}
		exported := contract.Whole(t, export, 0, c)
		for i, v := range contract.Whole(t, native, 0, c) {
			// A tenth of a count, or the six digits of the export's range.
			if math.Abs(float64(v-exported[i])) > max(0.01, 1e-5*math.Abs(float64(v))) {
				t.Fatalf("sample %d of %s is %v, and %v in the export", i, want.Name, v, exported[i])
			}
		}
	}
}

func ExampleOpen() {
	recording, err := formats.Open("missing.edf")
	if err != nil {
		fmt.Println(err)
		return
	}
	defer recording.Close()
	fmt.Println(recording.Header().Duration())
	// Output: cannot open missing.edf: the file does not exist: check its name, and that its drive is connected
}
