package formats_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats"
	"ictus/formats/contacts"
	"ictus/formats/gifti"
	"ictus/internal/electrodes/placement"
	"ictus/internal/fixture"
)

var conformed = [3]r3.Vec{{X: -1}, {Z: -1}, {Y: 1}}

func openBrain(tb testing.TB, paths ...string) (*anatomy.Brain, string) {
	tb.Helper()
	b, notes, err := formats.OpenAnatomy(tb.Context(), paths...)
	fixture.Check(tb, err)
	return b, strings.Join(notes, " ")
}

// checkBalls requires both cortices, and every surface in its place and right side out.
func checkBalls(t *testing.T, what string, b *anatomy.Brain, toleranceMM float64) {
	t.Helper()
	cortices := 0
	for _, s := range b.Surfaces {
		if centre := anatomy.Bounds(s.Mesh.Vertices).Center(); r3.Norm(r3.Sub(centre, ballCentre[s.Side])) > toleranceMM || s.Mesh.Enclosed() <= 0 {
			t.Errorf("%s: the %s %s is at %.1f and holds %.0f mm³", what, s.Side, s.Structure, centre, s.Mesh.Enclosed())
		}
		if s.Structure == anatomy.Cortex {
			cortices++
		}
	}
	if cortices != 2 {
		t.Errorf("%s: %d cortices", what, cortices)
	}
}

func TestNoOrientationFlips(t *testing.T) {
	left, right := ballMesh(anatomy.Left), ballMesh(anatomy.Right)
	for _, axes := range orientations() {
		v := segmentation(axes)
		folder := folderOf(t, map[string][]byte{
			"sform": niftiBytes(t, v, 252), "qform": niftiBytes(t, v, 254), "mgz": mgzBytes(t, axes, v.Data),
			"lh.pial": surfaceBytes(t, left, axes, true), "rh.pial": surfaceBytes(t, right, axes, true),
			"a": surfaceBytes(t, right, axes, false), "b": surfaceBytes(t, left, axes, false),
		})
		for _, names := range [][]string{{"sform"}, {"qform"}, {"mgz"}, {"lh.pial", "rh.pial"}, {"a", "b", "mgz"}} {
			what := fmt.Sprint(axes, names)
			for i := range names {
				names[i] = filepath.Join(folder, names[i])
			}
			b, _ := openBrain(t, names...)
			if len(names) == 2 {
				checkBalls(t, what, b, 0.01)
				continue
			}
			checkBalls(t, what, b, 1.5)
			if got := b.Atlas.Near(ballCentre[anatomy.Right]) + ", " + b.Atlas.Near(ballCentre[anatomy.Left]); got != "Right hippocampus, Left white matter" || len(b.Surfaces) != 3 {
				t.Errorf("%s: %s, with %d surfaces", what, got, len(b.Surfaces))
			}
		}
	}
}

func subjectFolder(t *testing.T, axes [3]r3.Vec, segmented bool) string {
	files := map[string][]byte{
		"surf/lh.pial": []byte("lh.pial.T1"), "surf/lh.pial.T1": surfaceBytes(t, ballMesh(anatomy.Left), axes, true),
		"surf/rh.white":        surfaceBytes(t, ballMesh(anatomy.Right), axes, true),
		"label/lh.aparc.annot": annotBytes(t, anatomy.Left), "label/rh.aparc.annot": annotBytes(t, anatomy.Right),
		"mri/transforms/talairach.xfm": []byte("MNI Transform File\r\nTransform_Type = Linear;\r\nLinear_Transform =\r\n1.1 0 0 -10\r\n0 1 0.2 5\r\n0 -0.2 1 -20;\r\n"),
	}
	if segmented {
		files["mri/aseg.mgz"] = mgzBytes(t, axes, segmentation(axes).Data)
	}
	return folderOf(t, files)
}

func TestSubjectFolderIsUsedAsFarAsItGoes(t *testing.T) {
	for _, segmented := range []bool{true, false} {
		b, notes := openBrain(t, filepath.Join(subjectFolder(t, conformed, segmented), "surf"))
		checkBalls(t, "subject", b, 1.5)
		front, back := r3.Add(ballCentre[anatomy.Left], r3.Vec{Y: 11}), r3.Add(ballCentre[anatomy.Right], r3.Vec{Y: -15})
		if got := b.Atlas.Near(front) + ", " + b.Atlas.Near(back); got != "Left precentral gyrus, Right postcentral gyrus" {
			t.Error(got)
		}
		if !strings.Contains(notes, "no right pial surface") || b.Name != "patient's MRI" {
			t.Error(b.Name, notes)
		}
	}
}

func TestAContactReachesItsPlaceFromEveryFrameAndFile(t *testing.T) {
	axes := orientations()[29]
	b, _ := openBrain(t, subjectFolder(t, axes, true))
	p := ballCentre[anatomy.Right]
	lps, tal := r3.Vec{X: -p.X, Y: -p.Y, Z: p.Z}, r3.Vec{X: 1.1*p.X - 10, Y: p.Y + 0.2*p.Z + 5, Z: p.Z - 0.2*p.Y - 20}
	mni := anatomy.MNI305To152().Apply(tal)
	row := func(layout string, p r3.Vec) []byte { return fmt.Appendf(nil, layout, p.X, p.Y, p.Z) }
	const tsv, fcsv = "name\tx\ty\tz\nA1\t%g\t%g\t%g\n", "\n1,%g,%g,%g,0,0,0,1,1,1,0,A1,,\n"
	files := map[string][]byte{
		"a_electrodes.tsv": row(tsv, r3.Scale(0.001, p)), "a_coordsystem.json": []byte(`{"iEEGCoordinateSystem":"ScanRAS","iEEGCoordinateUnits":"m"}`),
		"b_electrodes.tsv": row(tsv, r3.Scale(0.1, tal)), "b_coordsystem.json": []byte(`{"iEEGCoordinateSystem":"fsaverage","iEEGCoordinateUnits":"cm"}`),
		"c_space-MNI152NLin2009cAsym_electrodes.tsv": row(tsv, mni),
		"mni.csv":  row("name,mni_x,mni_y,mni_z\nA1,%g,%g,%g", mni),
		"tkr.csv":  row("name,tkr R,tkr A,tkr S\nA1,%g,%g,%g", inSurfaceRAS(p, axes)),
		"lps.csv":  row("label,L,P,S\nA1,%g,%g,%g", lps),
		"note.tsv": row("# frame: LPS\n"+tsv, lps),
		"0.fcsv":   row("# Markups fiducial file version = 4.6\n# CoordinateSystem = 0"+fcsv, p),
		"1.fcsv":   row("# Markups fiducial file version = 4.6\n# CoordinateSystem = 1"+fcsv, lps),
		"ras.fcsv": row("# Markups fiducial file version = 4.11\n# CoordinateSystem = RAS"+fcsv, p),
		"lps.fcsv": row("# Markups fiducial file version = 4.11\n# CoordinateSystem = LPS"+fcsv, lps),
		"mrk.json": row(`{"markups":[{"coordinateSystem":"LPS","controlPoints":[{"label":"A1","position":[%g,%g,%g]}]}]}`, lps),
	}
	folder := folderOf(t, files)
	for name := range files {
		if strings.Contains(name, "coordsystem") {
			continue
		}
		table, err := contacts.Read(filepath.Join(folder, name))
		fixture.Check(t, err)
		toScanner, err := b.From(table.Frame)
		if got := toScanner.Apply(table.Contacts[0].Position); err != nil || r3.Norm(r3.Sub(got, p)) > 1e-6 || table.Contacts[0].Name != "A1" || table.Warnings != nil {
			t.Errorf("%s: %+v lands at %v, %v", name, table, got, err)
		}
	}
}

func giftiBytes(t *testing.T, s anatomy.Surface) []byte {
	var b bytes.Buffer
	fixture.Check(t, gifti.WriteSurface(&b, s))
	return b.Bytes()
}

func TestSidesComeFromGeometry(t *testing.T) {
	left, right := ballMesh(anatomy.Left), ballMesh(anatomy.Right)
	b, notes := openBrain(t, folderOf(t, map[string][]byte{
		"anat/sub-01_hemi-L_pial.surf.gii": giftiBytes(t, anatomy.Surface{Mesh: right}),
		"anat/sub-01_hemi-R_pial.surf.gii": giftiBytes(t, anatomy.Surface{Mesh: left}),
		"anat/sub-01_hemi-R_inflated.gii":  giftiBytes(t, anatomy.Surface{Mesh: left}),
	}))
	if checkBalls(t, "swapped", b, 0.01); !strings.Contains(notes, "named left but lies on the patient's right") {
		t.Error(notes)
	}
	both := anatomy.Isosurface(segmentation(conformed).Mask(func(label float32) bool { return label > 0 }), 0.5)
	b, _ = openBrain(t, folderOf(t, map[string][]byte{"sub-R01_pial.surf.gii": giftiBytes(t, anatomy.Surface{Mesh: both})}))
	checkBalls(t, "joined", b, 1.5)
}

func TestAnatomyRefusals(t *testing.T) {
	v := segmentation(conformed)
	whole := mgzBytes(t, conformed, v.Data)
	folder := folderOf(t, map[string][]byte{
		"dicom/IM1": append(make([]byte, 128), "DICM"...), "empty/notes.txt": []byte("notes"), "cut.mgz": whole[:len(whole)/2],
		"mirrored.mgz": mgzBytes(t, [3]r3.Vec{{X: 1}, {Z: -1}, {Y: 1}}, v.Data), "flat.mgz": mgzBytes(t, [3]r3.Vec{}, v.Data),
		"lh.inflated": surfaceBytes(t, ballMesh(anatomy.Left), conformed, true), "lh.pial": surfaceBytes(t, ballMesh(anatomy.Left), conformed, true)[:999],
	})
	for name, want := range map[string]string{
		"dicom": "dcm2niix", "dicom/IM1": "dcm2niix", "empty": "holds no anatomy", "empty/notes.txt": "not a NIfTI", "absent": "does not exist",
		"cut.mgz": "cut short", "mirrored.mgz": "mirrored", "flat.mgz": "left cannot be told", "lh.inflated": "choose the pial", "lh.pial": "cut short",
	} {
		_, _, err := formats.OpenAnatomy(t.Context(), filepath.Join(folder, name))
		fixture.Refused(t, err, want)
	}
	_, err := formats.OpenVolume(filepath.Join(folder, "dicom"))
	fixture.Refused(t, err, "DICOM")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := formats.OpenAnatomy(cancelled, subjectFolder(t, conformed, true)); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestRealSubject(t *testing.T) {
	b, _ := openBrain(t, fixture.Shared(t, "ecog-anatomy"))
	// nibabel gives this sum and this voxel's position.
	sum := 0.0
	for _, value := range b.MRI.Data {
		sum += float64(value)
	}
	if p := b.MRI.ToWorld.Apply(r3.Vec{X: 100, Y: 90, Z: 150}); sum != 95246523 || r3.Norm(r3.Sub(p, r3.Vec{X: 27.7718, Y: 11.5657, Z: 45.7522})) > 1e-3 || b.MRI.At(100, 90, 150) != 58 {
		t.Errorf("the MRI sums to %.0f, with %v at %v", sum, b.MRI.At(100, 90, 150), p)
	}
	table, err := contacts.Read(fixture.Shared(t, "ecog-anatomy/contacts.tsv"))
	fixture.Check(t, err)
	if fits := placement.Fits(b, table.Contacts); !placement.Decisive(fits) {
		t.Errorf("%+v", fits)
	}
	for _, part := range []*anatomy.Brain{b, {MRI: b.MRI, FromSurface: b.FromSurface}, {Atlas: b.Atlas, FromSurface: b.FromSurface}} {
		if fits := placement.Fits(part, table.Contacts); fits[0].Frame != anatomy.SurfaceRAS {
			t.Errorf("%+v", fits)
		}
	}
	electrodes := byElectrode(table, *b.FromSurface)
	checkShapes(t, b, electrodes, map[string]int{"G": 16, "OFMG": 8, "FP": 0, "LT": 0, "TP": 0, "MST": 0, "PST": 0})
	labels, mean := map[string]int{}, 0.0
	for _, p := range electrodes["G"] {
		nearest := math.Inf(1)
		for _, v := range b.Surfaces[1].Mesh.Vertices {
			nearest = min(nearest, r3.Norm2(r3.Sub(p, v)))
		}
		mean += math.Sqrt(nearest) / 256
		if labels[b.Atlas.Near(p)]++; p.X < 20 || !strings.HasPrefix(b.Atlas.Near(p), "Right ") {
			t.Errorf("a grid contact is at %.0f, in %q", p, b.Atlas.Near(p))
		}
	}
	t.Logf("%.1f mm from the pial surface: %v", mean, labels)
	if b.Surfaces[1].Side != anatomy.Right || mean > 3 || min(labels["Right precentral gyrus"], labels["Right postcentral gyrus"], labels["Right superior temporal gyrus"]) < 10 {
		t.Error("the grid is not over the right Sylvian fissure")
	}
}

func byElectrode(table *contacts.Table, toScanner anatomy.Affine) map[string][]r3.Vec {
	electrodes := map[string][]r3.Vec{}
	for _, c := range table.Contacts {
		name := strings.TrimRight(strings.TrimSuffix(strings.TrimPrefix(c.Name, "EEG "), "-Ref"), " 0123456789")
		electrodes[name] = append(electrodes[name], toScanner.Apply(c.Position))
	}
	return electrodes
}

// checkShapes takes the row lengths of the subdural electrodes. All others are shafts.
func checkShapes(t *testing.T, b *anatomy.Brain, electrodes map[string][]r3.Vec, want map[string]int) {
	t.Helper()
	for name, points := range electrodes {
		wantColumns, wantSubdural := want[name]
		if subdural, columns := placement.Shape(b, points); subdural != wantSubdural || columns != wantColumns {
			t.Errorf("%s: subdural %v with %d columns", name, subdural, columns)
		}
	}
}
