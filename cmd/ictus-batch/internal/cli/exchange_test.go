package cli_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/signals"
)

func TestSideFilesReachTheAnalyses(t *testing.T) {
	workspace(t)
	fixture.Put(t, "seizure.edf.bad", []byte("A4\n"))
	fixture.Put(t, "seizure_channels.tsv", []byte("name\ttype\nB4\tEMG\n"))
	const line = "map seizure.edf --onset 30 --baseline 2:22"
	_, out, log := execute(t.Context(), line)
	if strings.Contains(out, "A4") || strings.Contains(out, "B4") || !strings.Contains(out, "B2-B3") || !strings.Contains(log, "1 channel bad") {
		t.Error(out, log)
	}
	fixture.Put(t, "seizure_channels.tsv", []byte("nothing of use"))
	fixture.Check(t, os.Remove("seizure.edf.bad"))
	if _, _, log = execute(t.Context(), line); !strings.Contains(log, "passed over") {
		t.Errorf("an unreadable table goes unmentioned: %q", log)
	}
}

func TestBadContactOfABipolarRecording(t *testing.T) {
	t.Chdir(t.TempDir())
	r := fixture.Recording{Signals: fixture.Contacts(1, 4, 256), Segments: []eeg.Span{{To: 40}}}
	for i := range r.Signals {
		r.Signals[i].Label = fmt.Sprintf("A%d-A%d", i+1, i+2)
	}
	if out := succeed(t, "map "+r.Write(t, "a.edf")+" --onset 30 --baseline 2:22 --bad A2"); strings.Contains(out, "A2") || !strings.Contains(out, "A3-A4") {
		t.Error(out)
	}
}

// identified writes a recording in each format with an identity in its header, and
// returns the files to open. Micromed's birth date is binary, and reads as 13 July 1961.
func identified(t *testing.T) []string {
	const name, id, born = "Surname4711", "ID90210", "1961-07-13"
	edf := fixture.Contents(t, fixture.Seizures(4).Write(t, "a.edf"))
	copy(edf[8:], id+" F 13-JUL-1961 "+name)
	trc := make([]byte, 1024+4*400)
	for at, text := range map[int]string{
		0: "* MICROMED  Brain-Quick file *\x00\x1a", 64: name, 86: id, 106: "\x07\x0d\x3d", 128: "\x04\x03\x78\x0a", 138: "\x00\x04\x00\x00\x02\x00\x04\x00\xc8\x00\x02",
		175: "\x04ORDER   \x80\x02\x00\x00\x04\x00\x00\x00LABCOD  \x00\x03\x00\x00\x00\x01", 642: "\x01",
		768: "\x01\x00A1", 786: "\xff\xff\x00\x00\x00\x80\x00\x00\x00\x00\x00\x00\x00\x10", 812: "\x01",
		896: "\x01\x00A2", 914: "\xff\xff\x00\x00\x00\x80\x00\x00\x00\x00\x00\x00\x00\x10", 940: "\x01",
	} {
		copy(trc[at:], text)
	}
	samples, who := make([]byte, 3200), name+" "+id+" "+born
	for path, content := range map[string][]byte{
		"a.edf": edf, "b.trc": trc, "c.dat": samples, "d.eeg": samples, "e.dat": samples,
		"c.lay": []byte("[FileInfo]\nFile=c.dat\nFileType=Interleaved\nSamplingRate=200\nHeaderLength=0\nCalibration=1\nWaveformCount=2\nDataType=0\n" +
			"[Patient]\nLast=" + name + "\nID=" + id + "\nBirthDate=" + born + "\n[ChannelMap]\nA1=1\nA2=2\n"),
		"d.vhdr": []byte("Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=d.eeg\nDataFormat=BINARY\nDataOrientation=MULTIPLEXED\nNumberOfChannels=2\n" +
			"SamplingInterval=5000\n[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]\nCh1=A1,,1,uV\nCh2=A2,,1,uV\n[Comment]\n" + who + "\n"),
		"d.vmrk": []byte("Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n"),
		"e.ades": []byte("#ADES header file\n# " + who + "\nsamplingRate = 200\nnumberOfSamples = 400\nA1 = SEEG\nA2 = SEEG\n"),
	} {
		fixture.Put(t, path, content)
	}
	return []string{"a.edf", "b.trc", "c.lay", "d.vhdr", "e.ades"}
}

func wantNoIdentity(t *testing.T, path string) {
	t.Helper()
	var all bytes.Buffer
	for _, line := range []string{"info %s", "info %s --json", "samples %s --to 0.1"} {
		code, out, log := execute(t.Context(), fmt.Sprintf(line, path))
		if fmt.Fprint(&all, out, log); code != 0 {
			t.Fatal(log)
		}
	}
	s, err := review.Open(t.Context(), path)
	fixture.Check(t, err)
	fixture.Check(t, s.PlaceMark(casefile.Mark{Kind: casefile.Spike, Span: eeg.Span{From: 1}}))
	excerpt := filepath.Join(t.TempDir(), "x.edf")
	fixture.Check(t, s.State().WriteExcerpt(t.Context(), excerpt, eeg.Span{To: 2}, false))
	for _, kind := range review.Tables() {
		if kind.Name == "marks" {
			table, err := kind.Make(s.State())
			fixture.Check(t, err)
			fixture.Check(t, table.Write(&all))
		}
	}
	fixture.Check(t, s.Close())
	fmt.Fprintf(&all, "%v%s%s", s.Notes, fixture.Contents(t, s.Path), fixture.Contents(t, excerpt))
	for _, secret := range []string{"Surname4711", "ID90210", "1961-07", "1961/07", "JUL-1961", "13.07.61"} {
		if strings.Contains(all.String(), secret) {
			t.Errorf("%s of %s was written", secret, path)
		}
	}
}

func TestIdentityStaysInItsHeader(t *testing.T) {
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	t.Chdir(t.TempDir())
	for _, path := range identified(t) {
		wantNoIdentity(t, path)
	}
	t.Run("Nihon Kohden", func(t *testing.T) {
		for _, extension := range []string{".EEG", ".21E", ".LOG", ".PNT"} {
			raw := fixture.Contents(t, fixture.Shared(t, "formats/nihonkohden/MB0400FU"+extension))
			if extension == ".PNT" {
				copy(raw[1540:], "ID90210")
				copy(raw[1582:], "Surname4711")
				copy(raw[1632:], "1961/07/13")
			}
			fixture.Put(t, "f"+extension, raw)
		}
		wantNoIdentity(t, "f.EEG")
	})
}

func TestNoOutputReplacesAFileOfASet(t *testing.T) {
	workspace(t)
	identified(t)
	fixture.Put(t, "cut.edf", fixture.Contents(t, "a.edf")[:300])
	for _, path := range []string{"b.trc", "c.lay", "c.dat", "d.vhdr", "d.vmrk", "d.eeg", "e.ades", "e.dat", "cut.edf"} {
		before := fixture.Contents(t, path)
		if code, _, _ := execute(t.Context(), "timefreq seizure.edf --freqs 4:100:5 --out "+path); code == 0 || !signals.IsRecording(path) || !bytes.Equal(before, fixture.Contents(t, path)) {
			t.Errorf("%s is not protected", path)
		}
	}
}
