package cli_test

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"encoding/xml"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/formats/contacts"
	"ictus/formats/gifti"
	"ictus/formats/nifti"
	"ictus/internal/fixture"
)

// writeTable writes contacts with no word about their frame.
func writeTable(t *testing.T, path string, placed []anatomy.Contact, transform anatomy.Affine) {
	t.Helper()
	text := []byte("name\tx\ty\tz\n")
	for _, c := range placed {
		p := transform.Apply(c.Position)
		text = fmt.Appendf(text, "%s\t%.3f\t%.3f\t%.3f\n", c.Name, p.X, p.Y, p.Z)
	}
	fixture.Put(t, path, text)
}

// overlay decodes the first array of a GIFTI map.
func overlay(t *testing.T, path string) []float32 {
	t.Helper()
	var file struct {
		Arrays []struct {
			Count int    `xml:"Dim0,attr"`
			Data  string `xml:"Data"`
		} `xml:"DataArray"`
	}
	fixture.Check(t, xml.Unmarshal(fixture.Contents(t, path), &file))
	raw, err := zlib.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(file.Arrays[0].Data)))
	fixture.Check(t, err)
	values := make([]float32, file.Arrays[0].Count)
	fixture.Check(t, binary.Read(raw, binary.LittleEndian, values))
	return values
}

func volumePeak(t *testing.T, path string) r3.Vec {
	t.Helper()
	v, err := nifti.Read(path)
	fixture.Check(t, err)
	top := slices.Max(v.Data)
	for i, p := range v.Voxels() {
		if v.Data[i] == top {
			return p
		}
	}
	return r3.Vec{X: math.NaN()}
}

func TestPlantedActivityIsExportedInScannerSpace(t *testing.T) {
	patient := fixture.Shared(t, "ecog-anatomy")
	table, err := contacts.Read(patient + "/contacts.tsv")
	fixture.Check(t, err)
	t.Chdir(t.TempDir())
	fixture.Check(t, os.Symlink(patient, "patient"))
	r := fixture.Recording{Segments: []eeg.Span{{To: 28}}}
	for i, c := range table.Contacts[:256] {
		background, discharge := fixture.Background(uint64(i)), fixture.Sine(80, map[string]float64{"G100": 60, "G101": -48}[c.Name])
		r.Signals = append(r.Signals, fixture.Signal{Label: c.Name, Rate: 256, At: func(t float64) float64 {
			return background(t) + discharge(t)*math.Floor(t/22)
		}})
	}
	r.Write(t, "a.edf")
	// These are nibabel's reading of brain.mgz, the patient's talairach.xfm, and
	// FreeSurfer's published matrix from MNI305 to MNI152.
	scanner := anatomy.Affine{{1, 0, 0, -0.22817}, {0, 1, 0, -10.43432}, {0, 0, 1, 7.75217}}
	talairach := anatomy.Affine{{1.114777, -0.003819, -0.008915, 1.441360}, {-0.055645, 1.117179, 0.358748, -0.357674}, {0.007755, -0.347861, 1.178722, -8.523621}}
	mni := anatomy.Affine{{0.9975, -0.0073, 0.0176, -0.0429}, {0.0146, 1.0009, -0.0024, 1.5496}, {-0.0130, -0.0093, 0.9971, 1.1840}}
	away := func(p r3.Vec) float64 {
		return min(r3.Norm(r3.Sub(p, scanner.Apply(table.Contacts[99].Position))), r3.Norm(r3.Sub(p, scanner.Apply(table.Contacts[100].Position))))
	}
	for _, c := range []struct {
		frame, montage string
		transform      anatomy.Affine
	}{{"surface", "bipolar", anatomy.Identity()}, {"scanner", "recorded", scanner}, {"mni", "average", scanner.Then(talairach).Then(mni)}} {
		writeTable(t, "contacts.tsv", table.Contacts, c.transform)
		succeed(t, fmt.Sprintf("map a.edf --onset 22 --baseline 0:20 --anatomy patient --contacts contacts.tsv --frame %s --out %[1]s --montage %s", c.frame, c.montage))
		cortex, err := gifti.ReadSurface(c.frame + "/rh.cortex.surf.gii")
		fixture.Check(t, err)
		values := overlay(t, c.frame+"/rh.cortex.t.func.gii")
		inVolume, onSurface := away(volumePeak(t, c.frame+"/t.nii.gz")), away(cortex.Mesh.Vertices[slices.Index(values, slices.Max(values))])
		if t.Logf("%s: the peaks lie %.1f and %.1f mm away", c.frame, inVolume, onSurface); !(inVolume < 5 && onSurface <= 10) {
			t.Errorf("%s: a peak is too far from the planted contacts", c.frame)
		}
		if len(values) != len(cortex.Mesh.Vertices) || slices.Max(overlay(t, c.frame+"/lh.cortex.sampled.func.gii")) != 0 {
			t.Errorf("%s: the map does not lie on the right cortex alone", c.frame)
		}
	}

	// Deep contacts lie in the brain in more than one frame.
	writeTable(t, "deep.tsv", shaft(r3.Vec{X: 20, Y: -10, Z: 10}), anatomy.Identity())
	code, stdout, stderr := execute(t.Context(), "map a.edf --onset 22 --baseline 0:20 --anatomy patient --contacts deep.tsv --out deep")
	if _, err := os.Stat("deep"); code != 1 || stdout != "" || err == nil || !strings.Contains(stderr, "--frame surface") || !strings.Contains(stderr, "--frame scanner") {
		t.Errorf("an ambiguous frame exits %d with %q", code, stderr)
	}
}

// shaft places A1 to A4, outwards from a tip on the right.
func shaft(tip r3.Vec) []anatomy.Contact {
	placed := make([]anatomy.Contact, 4)
	for i := range placed {
		placed[i] = anatomy.Contact{Name: fmt.Sprint("A", i+1), Position: r3.Add(tip, r3.Vec{X: 3.5 * float64(i)})}
	}
	return placed
}

func TestMapOnTheTemplate(t *testing.T) {
	workspace(t)
	tip := r3.Vec{X: 40, Y: -20, Z: 15}
	writeTable(t, "contacts.tsv", shaft(tip), anatomy.Identity())
	const line = "map seizure.edf --onset 30 --baseline 2:22 --latency -4:4:4"
	code, stdout, stderr := execute(t.Context(), line+" --contacts contacts.tsv --frame mni --out maps --alpha 0.001")
	if code != 0 || stdout != succeed(t, line) || !strings.Contains(stderr, "not on the patient's brain") || !strings.Contains(stderr, "B1, B2, B3, B4") {
		t.Fatalf("exit %d with %q", code, stderr)
	}
	volumes := map[string]*anatomy.Volume{}
	for _, name := range []string{"t", "delay", "sampled"} {
		v, err := nifti.Read("maps/" + name + ".nii.gz")
		fixture.Check(t, err)
		volumes[name] = v
	}
	for i, p := range volumes["t"].Voxels() {
		nearest := math.Inf(1)
		for _, x := range []float64{1.75, 5.25, 8.75} { // the bipolar pairs
			nearest = min(nearest, r3.Norm(r3.Sub(p, r3.Add(tip, r3.Vec{X: x}))))
		}
		if sampled := nearest <= 10; sampled != (volumes["sampled"].Data[i] == 1) || sampled != (volumes["t"].Data[i] != 0) {
			t.Fatalf("%.1f mm from a channel, t is %g and the mask %g", nearest, volumes["t"].Data[i], volumes["sampled"].Data[i])
		}
	}
	delays, sampled := overlay(t, "maps/rh.cortex.delay.func.gii"), overlay(t, "maps/rh.cortex.sampled.func.gii")
	if !slices.Contains(delays, 0) || !math.IsNaN(float64(delays[slices.Index(sampled, 0)])) {
		t.Error("the delay is not 0 at the onset zone and NaN where nothing is sampled")
	}
	if got := fixture.Contents(t, "maps/thresholds.tsv"); bytes.Count(got, []byte("\t0.001\t")) != 3 {
		t.Errorf("the thresholds are %s", got)
	}

	surface := fixture.Contents(t, "maps/rh.cortex.surf.gii")
	code, _, stderr = execute(t.Context(), line+" --anatomy maps/rh.cortex.surf.gii --contacts contacts.tsv --frame scanner --out maps")
	if code != 1 || !strings.Contains(stderr, "never written over") || !bytes.Equal(surface, fixture.Contents(t, "maps/rh.cortex.surf.gii")) {
		t.Errorf("writing over the anatomy exits %d with %q", code, stderr)
	}
}

func TestRefusalsOfAMapOnTheAnatomy(t *testing.T) {
	workspace(t)
	writeTable(t, "c.tsv", shaft(r3.Vec{X: 40}), anatomy.Identity())
	writeTable(t, "other.tsv", []anatomy.Contact{{Name: "Q1", Position: r3.Vec{X: 40}}, {Name: "Q2", Position: r3.Vec{X: 44}}}, anatomy.Identity())
	before := fixture.Listing(t, ".")
	for code, cases := range map[int]map[string]string{
		2: {
			"--out maps":                             "needs both",
			"--contacts c.tsv":                       "needs both",
			"--anatomy patient":                      "needs both",
			"--frame mni":                            "needs both",
			"--contacts c.tsv --out maps --frame up": "scanner",
			"--contacts c.tsv --out maps --alpha 0":  "out of range",
		},
		1: {
			"--contacts absent.tsv --out maps":                              "absent.tsv",
			"--contacts c.tsv --frame mni --out maps --anatomy absent":      "absent",
			"--contacts c.tsv --frame mni --out maps --anatomy seizure.edf": "seizure.edf",
			"--contacts other.tsv --frame mni --out maps":                   "do not match",
			"--contacts c.tsv --frame mni --out seizure.edf":                "cannot make the folder",
		},
	} {
		for flags, words := range cases {
			got, stdout, stderr := execute(t.Context(), "map seizure.edf --onset 30 --baseline 2:22 "+flags)
			if got != code || stdout != "" || !strings.Contains(stderr, words) {
				t.Errorf("%s: exit %d with %q, want %d with %q", flags, got, stderr, code, words)
			}
		}
	}
	if after := fixture.Listing(t, "."); after != before {
		t.Errorf("the folder now holds %s", after)
	}
}
