package casefile_test

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
)

// saved returns a case with something in each part, and the path that it is at.
func saved(t *testing.T) (casefile.Case, string) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "patient")
	fixture.Check(t, os.Mkdir(dir, 0o777))
	c := casefile.New("Café <1>")
	c.Recordings = []casefile.Recording{{ID: c.NewID(), Path: filepath.Join(dir, "eeg", "a.edf"), Fingerprint: "f", Mains: 60, Bad: []string{"A'1"}}}
	c.Seizures = []casefile.Seizure{{ID: c.NewID(), Recording: 1, Name: "Night", EIDetections: []casefile.EditedTime{{Montage: eeg.Bipolar, Trace: "A1-A2", Time: 3}}}}
	c.Marks = []casefile.Mark{{ID: c.NewID(), Recording: 1, Seizure: 2, Kind: casefile.Baseline, Span: eeg.Span{From: 0.1, To: 20.0001}}}
	c.Channels = map[string]casefile.ChannelEdit{"X1": {Type: eeg.ECG}}
	c.Implantation.Contacts = []casefile.Contact{{Name: "A1", Position: casefile.Point{-40.5, 2, 3}}}
	c.Settings.Detector.Bias = 0
	c.View.Traces = casefile.TraceView{Seconds: 20, Gains: map[eeg.Type]float64{eeg.SEEG: 300}, Hidden: map[string]bool{"ECG": true}}
	c.View.Brain.Camera, c.View.Brain.Opacity = c.View.Brain.Camera.Orbit(35, 15), 0
	path := filepath.Join(dir, "a.ictus")
	fixture.Check(t, casefile.Save(path, c))
	return c, path
}

func load(t *testing.T, path string) casefile.Case {
	t.Helper()
	c, err := casefile.Load(path)
	fixture.Check(t, err)
	return c
}

func TestRoundTrip(t *testing.T) {
	c, path := saved(t)
	if diff := cmp.Diff(c, load(t, path)); diff != "" {
		t.Error(diff)
	}
	fixture.Put(t, path, append([]byte("\ufeff"), fixture.Contents(t, path)...))
	if load(t, path).Label != c.Label {
		t.Error("a byte order mark changes the case")
	}
}

func TestPathsFollowAMovedFolder(t *testing.T) {
	_, path := saved(t)
	if !bytes.Contains(fixture.Contents(t, path), []byte(`"path": "eeg/a.edf"`)) {
		t.Error("the path is not relative")
	}
	moved := filepath.Join(t.TempDir(), "moved")
	fixture.Check(t, os.Rename(filepath.Dir(path), moved))
	if got := load(t, filepath.Join(moved, "a.ictus")).Recordings[0].Path; got != filepath.Join(moved, "eeg", "a.edf") {
		t.Errorf("the recording is looked for at %s", got)
	}
}

func TestPreviousVersionIsKept(t *testing.T) {
	c, path := saved(t)
	first := fixture.Contents(t, path)
	c.Label = "Second"
	for range 2 { // saving the same again must not push the previous version out
		fixture.Check(t, casefile.Save(path, c))
	}
	if !bytes.Equal(fixture.Contents(t, casefile.Previous(path)), first) || load(t, path).Label != "Second" {
		t.Error("the versions are mixed up")
	}
	fixture.Put(t, path, first[:100])
	_, err := casefile.Load(path)
	fixture.Refused(t, err, "copy "+casefile.Previous(path))
}

func TestBadCasesAreRefusedUntouched(t *testing.T) {
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	_, path := saved(t)
	good := string(fixture.Contents(t, path))
	for text, words := range map[string]string{
		`{"format": 99, "marks": "of another shape"}`: "saved by a newer Ictus",
		"":              "is damaged",
		good[:200]:      "is damaged or is not an Ictus case: its text is cut short",
		"{}":            "no format version",
		`{"format": 1}`: "no recording",
		strings.Replace(good, `"baseline"`, `"other"`, 1):                "unknown kind",
		strings.Replace(good, `"seizure": 2`, `"seizure": 7`, 1):         "belongs to no recording or seizure",
		strings.Replace(good, `20.0001`, `0`, 1):                         "ends before it starts",
		strings.Replace(good, `"latencyStep": 2`, `"latencyStep": 0`, 1): "step",
	} {
		fixture.Put(t, path, []byte(text))
		_, err := casefile.Load(path)
		fixture.Refused(t, err, words)
		_, _, err = casefile.For(filepath.Join(filepath.Dir(path), "a.edf"), "f", func(casefile.Recording) bool { return true })
		fixture.Refused(t, err, words)
		if string(fixture.Contents(t, path)) != text || fixture.Listing(t, filepath.Dir(path)) != "a.ictus" {
			t.Errorf("refusing %q changed the folder", words)
		}
	}
}

func TestPlaceOfACase(t *testing.T) {
	user := t.TempDir()
	t.Setenv("XDG_DATA_HOME", user)
	dir := t.TempDir()
	start := func(name string) string {
		recording := filepath.Join(dir, name)
		isIt := func(r casefile.Recording) bool { return r.Path == recording }
		path, exists, err := casefile.For(recording, "f", isIt)
		fixture.Check(t, err)
		c := casefile.New(name)
		c.Recordings = []casefile.Recording{{ID: 1, Path: recording, Fingerprint: "f"}}
		fixture.Check(t, casefile.Save(path, c))
		if again, found, err := casefile.For(recording, "f", isIt); exists || !found || again != path {
			t.Errorf("the case of %s is not found again: %s, %v", name, again, err)
		}
		return path
	}
	start("a.edf")
	start("a.bdf")
	if runtime.GOOS != "windows" {
		fixture.Check(t, os.Chmod(dir, 0o555))
		defer func() { fixture.Check(t, os.Chmod(dir, 0o755)) }()
		if path := start("b.edf"); !strings.HasPrefix(path, user) {
			t.Errorf("the case of a read-only folder went to %s", path)
		}
	}
	if got := fixture.Listing(t, dir); got != "a.bdf.ictus a.ictus" {
		t.Errorf("the folder holds %s", got)
	}
}
