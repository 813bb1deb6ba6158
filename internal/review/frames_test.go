package review_test

import (
	"bytes"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats/nifti"
	"ictus/internal/casefile"
	"ictus/internal/electrodes/placement"
	"ictus/internal/fixture"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
)

// shaftRows are the lines of a table for four contacts, from a tip along x.
func shaftRows(electrode string, tip r3.Vec, step float64) string {
	var rows string
	for i := range 4 {
		rows += fmt.Sprintf("%s%d\t%g\t%g\t%g\n", electrode, i+1, tip.X+step*float64(i), tip.Y, tip.Z)
	}
	return rows
}

// bidsTable writes a table of positions with its coordsystem.json.
func bidsTable(t *testing.T, dir, coordsystem, rows string) string {
	t.Helper()
	fixture.Put(t, filepath.Join(dir, "sub-01_coordsystem.json"), []byte(coordsystem))
	path := filepath.Join(dir, "sub-01_acq-depth_electrodes.tsv")
	fixture.Put(t, path, []byte("name\tx\ty\tz\n"+rows))
	return path
}

func importOn(t *testing.T, table string, paths ...string) (*imaging.Anatomy, *imaging.Import) {
	t.Helper()
	a, err := imaging.OpenAnatomy(t.Context(), paths...)
	check(t, err)
	in, err := imaging.ReadContacts(t.Context(), a, table)
	check(t, err)
	return a, in
}

func implanted(t *testing.T, a *imaging.Anatomy, in *imaging.Import) *imaging.Implant {
	t.Helper()
	im, err := imaging.NewImplant(a, signals.NoRecording, in.Implantation)
	check(t, err)
	return im
}

func isMirroring(fit placement.FrameFit) bool { return fit.Frame == anatomy.ScannerLPS }

func TestACPCIsNeverMirrored(t *testing.T) {
	// These lie so far forward that, turned to the back by LPS, more of them are in the brain.
	rows := shaftRows("A", r3.Vec{X: -36, Y: 58, Z: 10}, -5) + shaftRows("B", r3.Vec{X: -40, Y: 45, Z: 20}, -5)
	for _, space := range []string{"ACPC", "Talairach", "Other"} {
		a, in := importOn(t, bidsTable(t, t.TempDir(), fmt.Sprintf(`{"iEEGCoordinateSystem": %q}`, space), rows))
		offered := slices.IndexFunc(in.Fits, isMirroring)
		if space == "Other" && offered != len(in.Fits)-1 || space != "Other" && offered >= 0 {
			t.Errorf("%s: the frames offered are %+v", space, in.Fits)
		}
		im := implanted(t, a, in)
		if c := im.Electrodes[0].Contacts[0]; c.Position.X != -36 || !strings.HasPrefix(c.Region, "Left") || !strings.Contains(c.Region, "frontal") {
			t.Errorf("%s: A1 is %+v", space, c)
		}
		if named := strings.Contains(im.Warning(), "in "+space+" coordinates and not in MNI"); named != (space != "Other") {
			t.Errorf("%s: the warning is %q", space, im.Warning())
		}
	}
}

func TestATableInheritsItsFrameAndUnit(t *testing.T) {
	rows := shaftRows("A", r3.Vec{X: -2, Y: -1}, -0.4)
	a, in := importOn(t, bidsTable(t, t.TempDir(), `{"iEEGCoordinateSystem": "MNI152Lin", "iEEGCoordinateUnits": "cm"}`, rows))
	im := implanted(t, a, in)
	if p := im.Electrodes[0].Contacts[0].Position; !in.Declared || in.Frame != anatomy.MNI152 || p != (r3.Vec{X: -20, Y: -10}) {
		t.Errorf("A1 is at %v in %s", p, in.Frame)
	}
	if warning := im.Warning(); warning != "" {
		t.Errorf("MNI positions on the template draw the warning %q", warning)
	}
}

func TestZerosAreNoPositions(t *testing.T) {
	a, zeros := fixture.Must(imaging.OpenAnatomy(t.Context())), shaftRows("G", r3.Vec{}, 0)
	_, err := imaging.ReadContacts(t.Context(), a, bidsTable(t, t.TempDir(), "{}", zeros))
	refused(t, err, "no positions")

	_, in := importOn(t, bidsTable(t, t.TempDir(), "{}", zeros+shaftRows("A", r3.Vec{X: -20}, -4)))
	if len(in.Contacts) != 4 || !slices.Contains(in.Notes, "No position is given for G1, G2, G3, G4.") {
		t.Errorf("%v, with the notes %q", in.Contacts, in.Notes)
	}
}

// putHead writes the T1 of a head that lies at some place in the scanner.
func putHead(t *testing.T, path string, centre r3.Vec) {
	t.Helper()
	v := anatomy.VolumeAround(r3.Box{}, 90, 4)
	for at, p := range v.Voxels() {
		p = r3.Sub(p, centre)
		if r3.Norm(r3.Vec{X: p.X / 50, Y: p.Y / 65, Z: p.Z / 45}) < 1 {
			v.Data[at] = float32(300 + 100*math.Sin(p.X/11+1) + 80*math.Sin(p.Y/14) + 60*math.Cos(p.Z/9+2))
		}
	}
	var file bytes.Buffer
	check(t, nifti.Write(&file, v))
	fixture.Put(t, path, file.Bytes())
}

func TestContactsFollowTheImageThatTheyWereMeasuredOn(t *testing.T) {
	tooSlowToRace(t)
	root, moved, tip := t.TempDir(), r3.Vec{Y: 13, Z: -12}, r3.Vec{X: -20, Y: 4, Z: -12}
	folder := filepath.Join(root, "sub-01", "anat")
	before, after := filepath.Join(folder, "sub-01_T1w.nii.gz"), filepath.Join(folder, "sub-01_acq-post_FLAIR.nii.gz")
	putHead(t, before, r3.Vec{})
	putHead(t, after, moved)
	fixture.Put(t, filepath.Join(root, "dataset_description.json"), []byte("{}"))
	for _, c := range []struct {
		name, measuredOn, anatomy string
		want                      r3.Vec
		aligned                   bool
	}{
		{"that image", after, after, tip, false},
		{"an earlier image", after, before, r3.Sub(tip, moved), true},
		{"a folder that also holds that image", after, folder, r3.Sub(tip, moved), true},
		{"a folder whose T1 is that image", before, folder, tip, false},
	} {
		coordsystem := fmt.Sprintf(`{"iEEGCoordinateSystem": "ScanRAS", "IntendedFor": "bids::sub-01/anat/%s"}`, filepath.Base(c.measuredOn))
		a, in := importOn(t, bidsTable(t, filepath.Join(root, "sub-01", "ieeg"), coordsystem, shaftRows("A", tip, -4)), c.anatomy)
		im := implanted(t, a, in)
		got, said := im.Electrodes[0].Contacts[0].Position, strings.Contains(strings.Join(in.Notes, " "), "was aligned")
		if distance(got, c.want) > 1.5 || said != c.aligned || strings.Contains(im.Warning(), "approximate") {
			t.Errorf("on %s: A1 is at %.1f, want %v, with %q and %q", c.name, got, c.want, in.Notes, im.Warning())
		}
	}

	missing := `{"iEEGCoordinateSystem": "ScanRAS", "IntendedFor": "sub-01/anat/gone.nii"}`
	a, in := importOn(t, bidsTable(t, filepath.Join(root, "sub-01", "ieeg"), missing, shaftRows("A", tip, -4)), before)
	if warning := implanted(t, a, in).Warning(); !strings.Contains(warning, "not aligned") {
		t.Errorf("with the image missing, the warning is %q", warning)
	}
}

func TestSurfaceRASIsNotTakenForMNIOnTheTemplate(t *testing.T) {
	rows := shaftRows("A", r3.Vec{X: -30, Y: -10, Z: 40}, -4)
	a, in := importOn(t, bidsTable(t, t.TempDir(), `{"iEEGCoordinateSystem": "fsnative"}`, rows))
	if in.Frame != "" || in.FrameIsCertain() || slices.ContainsFunc(in.Fits, isMirroring) {
		t.Fatalf("the frame %q is chosen among %+v", in.Frame, in.Fits)
	}
	in.Choose(anatomy.MNI152)
	if warning := implanted(t, a, in).Warning(); !strings.Contains(warning, "in Surface RAS but drawn as MNI152") {
		t.Errorf("the warning is %q", warning)
	}
}

func TestContactsReachTheTemplateThroughThePatientsMNITransform(t *testing.T) {
	dir, centre := t.TempDir(), r3.Vec{X: 25, Y: 10}
	t1, talairach := filepath.Join(dir, "T1.nii.gz"), filepath.Join(dir, "talairach.xfm")
	putHead(t, t1, centre)
	fixture.Put(t, talairach, []byte("MNI Transform File\nTransform_Type = Linear;\nLinear_Transform =\n1 0 0 -25\n0 1 0 -10\n0 0 1 0;\n"))
	s := marked(t)
	_, err := s.SetAnatomy(t.Context(), t1, talairach)
	check(t, err)
	onTheLeft := r3.Vec{X: 5, Y: 10, Z: 20} // although its x is positive
	check(t, s.SetContacts(casefile.NewImplantation("", anatomy.ScannerRAS, []anatomy.Contact{{Name: "A1", Position: onTheLeft}}), nil))

	_, err = s.SetAnatomy(t.Context())
	check(t, err)
	im, want := await(t, s, implantOf), anatomy.MNI305To152().Apply(r3.Sub(onTheLeft, centre))
	if got := im.Electrodes[0].Contacts[0].Position; distance(got, want) > 1e-6 || !strings.Contains(im.Warning(), "carried from the patient's MRI") {
		t.Errorf("on the template A1 is at %v, want %v, with %q", got, want, im.Warning())
	}

	_, err = s.SetAnatomy(t.Context(), t1, talairach)
	check(t, err)
	im = await(t, s, implantOf)
	if got := im.Electrodes[0].Contacts[0].Position; got != onTheLeft || im.Warning() != "" {
		t.Errorf("back on the patient A1 is at %v, with %q", got, im.Warning())
	}
}
