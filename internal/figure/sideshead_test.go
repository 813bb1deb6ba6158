package figure_test

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/formats/nifti"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/review"
)

// The test's head lies so far from the scanner's origin, and from the centre of its MRI,
// that x is positive in part of the left hemisphere in every frame but MNI's.
var (
	headCentre = r3.Vec{X: 45, Y: -10, Z: 20}
	mriCentre  = r3.Vec{X: 15, Y: -10, Z: 20}
)

// towards is the sign of x, from the head's centre, in each hemisphere.
var towards = map[anatomy.Side]float64{anatomy.Left: -1, anatomy.Right: 1}

var otherSide = map[anatomy.Side]anatomy.Side{anatomy.Left: anatomy.Right, anatomy.Right: anatomy.Left}

// depthIn is positive inside one half of an ellipsoid.
func depthIn(side anatomy.Side, scanner r3.Vec) float64 {
	p := r3.Sub(scanner, headCentre)
	return min(60*(1-r3.Norm(r3.Vec{X: p.X / 68, Y: p.Y / 85, Z: p.Z / 60})), towards[side]*p.X-1)
}

// freeSurferSurface writes a mesh in surface RAS, whose origin is the MRI's centre.
func freeSurferSurface(t *testing.T, mesh *anatomy.Mesh) []byte {
	t.Helper()
	const geometryTag = 20
	file := bytes.NewBufferString("\xff\xff\xfecortex\n\n")
	fixture.Check(t, binary.Write(file, binary.BigEndian, []int32{int32(len(mesh.Vertices)), int32(len(mesh.Triangles))}))
	for _, v := range mesh.Vertices {
		v = r3.Sub(v, mriCentre)
		fixture.Check(t, binary.Write(file, binary.BigEndian, []float32{float32(v.X), float32(v.Y), float32(v.Z)}))
	}
	fixture.Check(t, binary.Write(file, binary.BigEndian, mesh.Triangles))
	fixture.Check(t, binary.Write(file, binary.BigEndian, int32(geometryTag)))
	fmt.Fprintf(file, "valid = 1\nxras = -1 0 0\nyras = 0 0 -1\nzras = 0 1 0\ncras = %g %g %g\n", mriCentre.X, mriCentre.Y, mriCentre.Z)
	return file.Bytes()
}

// cortexOf returns one hemisphere in scanner RAS.
func cortexOf(side anatomy.Side) *anatomy.Mesh {
	depth := anatomy.VolumeAround(r3.Box{Min: headCentre, Max: headCentre}, 96, 6)
	for at, p := range depth.Voxels() {
		depth.Data[at] = float32(depthIn(side, p))
	}
	return anatomy.Isosurface(depth, 0)
}

// putVolume fills each hemisphere of a volume with its value, and writes it as NIfTI.
func putVolume(t *testing.T, path string, v *anatomy.Volume, left, right float32) {
	t.Helper()
	for at, p := range v.Voxels() {
		switch {
		case depthIn(anatomy.Left, p) > 0:
			v.Data[at] = left
		case depthIn(anatomy.Right, p) > 0:
			v.Data[at] = right
		}
	}
	var file bytes.Buffer
	fixture.Check(t, nifti.Write(&file, v))
	fixture.Put(t, path, file.Bytes())
}

func emptyMRI() *anatomy.Volume {
	return anatomy.VolumeAround(r3.Box{Min: mriCentre, Max: mriCentre}, 108, 4)
}

// putMRI writes a T1 whose left hemisphere is the brighter one.
func putMRI(t *testing.T, dir string, grid *anatomy.Volume) {
	putVolume(t, filepath.Join(dir, "T1.nii"), grid, 200, 80)
}

func putFreeSurfer(t *testing.T, dir string) {
	for side := range otherSide {
		fixture.Put(t, filepath.Join(dir, string(side[:1])+"h.pial"), freeSurferSurface(t, cortexOf(side)))
	}
	putMRI(t, dir, emptyMRI())
}

// offCentreSeizure opens a seizure that starts on A1 and reaches B1 4 s later.
func offCentreSeizure(t *testing.T) *review.Session {
	t.Helper()
	dir := t.TempDir()
	putFreeSurfer(t, dir)
	return seizureOn(t, dir)
}

// seizureOn is offCentreSeizure on the anatomy in a folder.
func seizureOn(t *testing.T, dir string) *review.Session {
	t.Helper()
	talairach := filepath.Join(t.TempDir(), "talairach.xfm")
	fixture.Put(t, talairach, fmt.Appendf(nil, "MNI Transform File\nTransform_Type = Linear;\nLinear_Transform =\n1 0 0 %g\n0 1 0 %g\n0 0 1 %g;\n",
		-headCentre.X, -headCentre.Y, -headCentre.Z))

	s := record(t, fixture.Seizures(60, 30))
	_, err := s.SetAnatomy(t.Context(), dir, talairach)
	fixture.Check(t, err)
	fixture.Check(t, s.Configure("latencies", func(set *casefile.Settings) { set.LastLatency, set.LatencyStep = 5, 5 }))
	fixture.Check(t, s.PlaceMark(casefile.Mark{Kind: casefile.Onset, Span: eeg.Span{From: 30, To: 30}}))
	fixture.Check(t, s.PlaceMark(casefile.Mark{Kind: casefile.Baseline, Span: eeg.Span{From: 2, To: 22}}))
	return s
}

// inFrame writes a place, given from the head's centre, as a table in some frame would.
func inFrame(frame anatomy.Frame, fromCentre r3.Vec) r3.Vec {
	scanner := r3.Add(headCentre, fromCentre)
	switch frame {
	case anatomy.ScannerLPS:
		return r3.Vec{X: -scanner.X, Y: -scanner.Y, Z: scanner.Z}
	case anatomy.SurfaceRAS:
		return r3.Sub(scanner, mriCentre)
	case anatomy.MNI305:
		return fromCentre
	case anatomy.MNI152:
		return anatomy.MNI305To152().Apply(fromCentre)
	}
	return scanner
}

// implantAtRandom puts A in the front of one hemisphere, and B in the back of the other.
func implantAtRandom(t *testing.T, s *review.Session, random *rand.Rand, frame anatomy.Frame, sideOfA anatomy.Side) {
	t.Helper()
	fixture.Check(t, s.SetContacts(casefile.NewImplantation("", frame, randomContacts(random, frame, sideOfA)), nil))
}

func randomContacts(random *rand.Rand, frame anatomy.Frame, sideOfA anatomy.Side) []anatomy.Contact {
	var contacts []anatomy.Contact
	for e, side := range []anatomy.Side{sideOfA, otherSide[sideOfA]} {
		y, z := float64(1-2*e)*(20+35*random.Float64()), 50*random.Float64()-25
		cortex := 68 * math.Sqrt(1-y*y/(85*85)-z*z/(60*60))
		for i := range 4 { // contact 1 lies just under the cortex, so that the map shows it
			p := r3.Vec{X: towards[side] * (cortex - 3 - 7*float64(i)), Y: y, Z: z}
			contacts = append(contacts, anatomy.Contact{Name: fmt.Sprintf("%c%d", 'A'+e, i+1), Position: inFrame(frame, p)})
		}
	}
	return contacts
}

// words are the texts of a figure, with their places.
type words []word

type word struct {
	X    float64 `xml:"x,attr"`
	Y    float64 `xml:"y,attr"`
	Size float64 `xml:"font-size,attr"`
	Text string  `xml:",chardata"`
}

func svgOf(t *testing.T, f figure.Figure, bounds paint.Rect) []byte {
	t.Helper()
	const scale = 0.25 // the pictures are not looked at
	c, drawing := paint.Record(int(scale*bounds.W), int(scale*bounds.H), scale, paint.Light())
	fixture.Check(t, f.Draw(t.Context(), c))
	var file bytes.Buffer
	fixture.Check(t, drawing.WriteSVG(&file, "", 6))
	return file.Bytes()
}

func wordsOf(t *testing.T, f figure.Figure, bounds paint.Rect) words {
	t.Helper()
	var read struct {
		Plain   words `xml:"text"`
		Clipped words `xml:"g>text"`
	}
	fixture.Check(t, xml.Unmarshal(svgOf(t, f, bounds), &read))
	return append(read.Plain, read.Clipped...)
}

// find returns where a whole text is written within a box.
func (w words) find(text string, box paint.Rect) (paint.Point, bool) {
	for _, written := range w {
		if at := (paint.Point{X: written.X, Y: written.Y - 0.35*written.Size}); written.Text == text && box.Contains(at) {
			return at, true
		}
	}
	return paint.Point{}, false
}

// says reports whether some text holds a phrase.
func (w words) says(phrase string) bool {
	return slices.ContainsFunc(w, func(written word) bool { return strings.Contains(written.Text, phrase) })
}

// sideAt returns the side whose letter in a box is the nearer to all four corners of a
// mark. It is empty where the corners disagree, or a letter or the mark is missing.
func (w words) sideAt(mark, box paint.Rect) anatomy.Side {
	left, hasLeft := w.find("L", box)
	right, hasRight := w.find("R", box)
	if !hasLeft || !hasRight || mark.W == 0 {
		return ""
	}
	nearerLeft := 0
	for _, x := range []float64{mark.X, mark.Right()} {
		for _, y := range []float64{mark.Y, mark.Bottom()} {
			if math.Hypot(x-left.X, y-left.Y) < math.Hypot(x-right.X, y-right.Y) {
				nearerLeft++
			}
		}
	}
	return map[int]anatomy.Side{0: anatomy.Right, 4: anatomy.Left}[nearerLeft]
}
