package figure_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats/gifti"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
	onsetstudy "ictus/internal/study/onset"
	"ictus/viewer3d"
)

// tableFormat is one way to write positions and declare their frame.
type tableFormat struct {
	file  string
	frame anatomy.Frame
	// head and foot surround the rows. Row is the layout of a name, x, y and z.
	head, row, foot string
	// coordsystem, where set, is written beside the table, whose unit is then unitMM long.
	coordsystem string
	unitMM      float64
}

const (
	plainHead, plainRow = "name\tx\ty\tz\n", "%s\t%g\t%g\t%g\n"
	slicerHead          = "# Markups fiducial file version = 4.11\n# CoordinateSystem = "
	slicerRow           = "1,%[2]g,%[3]g,%[4]g,0,0,0,1,1,1,0,%[1]s,,\n"
)

var tableFormats = []tableFormat{
	{file: "a_electrodes.tsv", frame: anatomy.ScannerRAS, head: plainHead, row: plainRow,
		coordsystem: `{"iEEGCoordinateSystem": "ScanRAS", "iEEGCoordinateUnits": "m"}`, unitMM: 1000},
	{file: "a_electrodes.tsv", frame: anatomy.MNI305, head: plainHead, row: plainRow,
		coordsystem: `{"iEEGCoordinateSystem": "fsaverage", "iEEGCoordinateUnits": "cm"}`, unitMM: 10},
	{file: "a_electrodes.tsv", frame: anatomy.ScannerRAS, head: plainHead, row: plainRow, coordsystem: `{"iEEGCoordinateSystem": "ACPC"}`},
	{file: "a_space-MNI152Lin_electrodes.tsv", frame: anatomy.MNI152, head: plainHead, row: plainRow},
	{file: "tkr.csv", frame: anatomy.SurfaceRAS, head: "name;tkr R;tkr A;tkr S\n", row: "%s;%g;%g;%g\n"},
	{file: "lps.csv", frame: anatomy.ScannerLPS, head: "label,L,P,S\n", row: "%s,%g,%g,%g\n"},
	{file: "ras.fcsv", frame: anatomy.ScannerRAS, head: slicerHead + "RAS\n", row: slicerRow},
	{file: "lps.fcsv", frame: anatomy.ScannerLPS, head: slicerHead + "LPS\n", row: slicerRow},
	{file: "a.mrk.json", frame: anatomy.ScannerLPS, head: `{"markups": [{"coordinateSystem": "LPS", "controlPoints": [`,
		row: `{"label": "%s", "position": [%g, %g, %g]},`, foot: "]}]}"},
	{file: "mni.xlsx", frame: anatomy.MNI152, head: "name\tMNI x\tMNI y\tMNI z\n", row: plainRow},
}

func (f tableFormat) write(t *testing.T, contacts []anatomy.Contact) string {
	t.Helper()
	dir, text := t.TempDir(), f.head
	for _, c := range contacts {
		p := r3.Scale(1/max(1, f.unitMM), c.Position)
		text += fmt.Sprintf(f.row, c.Name, p.X, p.Y, p.Z)
	}
	content := []byte(strings.TrimSuffix(text, ",") + f.foot)
	if filepath.Ext(f.file) == ".xlsx" {
		content = workbookOf(t, string(content))
	}
	if f.coordsystem != "" {
		fixture.Put(t, filepath.Join(dir, "a_coordsystem.json"), []byte(f.coordsystem))
	}
	fixture.Put(t, filepath.Join(dir, f.file), content)
	return filepath.Join(dir, f.file)
}

// workbookOf makes a workbook of tab-separated text.
func workbookOf(t *testing.T, text string) []byte {
	book := excelize.NewFile()
	for i, line := range strings.Split(text, "\n") {
		cells := strings.Split(line, "\t")
		fixture.Check(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &cells))
	}
	return fixture.Must(book.WriteToBuffer()).Bytes()
}

func giftiOf(t *testing.T, mesh *anatomy.Mesh) []byte {
	var file bytes.Buffer
	fixture.Check(t, gifti.WriteSurface(&file, anatomy.Surface{Mesh: mesh}))
	return file.Bytes()
}

// putGIFTI writes surfaces in scanner RAS, and a T1 whose first axis runs to the left.
func putGIFTI(t *testing.T, dir string) {
	for side := range otherSide {
		fixture.Put(t, filepath.Join(dir, "sub-01_hemi-"+side.Title()[:1]+"_pial.surf.gii"), giftiOf(t, cortexOf(side)))
	}
	grid := emptyMRI()
	grid.ToWorld[0][3] += grid.ToWorld[0][0] * float64(grid.Size[0]-1)
	grid.ToWorld[0][0] *= -1
	putMRI(t, dir, grid)
}

// putBrainVISA writes surfaces whose axes run left, back and down from a corner.
func putBrainVISA(t *testing.T, dir string) {
	const aligned = "<DataSpace>NIFTI_XFORM_UNKNOWN</DataSpace><TransformedSpace>NIFTI_XFORM_ALIGNED_ANAT</TransformedSpace>" +
		"<MatrixData>-1 0 0 130 0 -1 0 110 0 0 -1 120 0 0 0 1</MatrixData>"
	for side := range otherSide {
		mesh := cortexOf(side)
		for i, p := range mesh.Vertices {
			mesh.Vertices[i] = r3.Sub(r3.Vec{X: 130, Y: 110, Z: 120}, p)
		}
		content := regexp.MustCompile(`(?s)<DataSpace>.*</MatrixData>`).ReplaceAll(giftiOf(t, mesh), []byte(aligned))
		fixture.Put(t, filepath.Join(dir, "sub_"+side.Title()[:1]+"hemi.gii"), content)
	}
	putMRI(t, dir, emptyMRI())
}

func TestEveryContactIsOnItsOwnSideFromEveryFile(t *testing.T) {
	const leftCortex, rightCortex = 1024, 2024 // FreeSurfer's labels of the precentral gyri
	for seed, head := range []struct {
		name string
		put  func(*testing.T, string)
	}{{"FreeSurfer", putFreeSurfer}, {"GIFTI", putGIFTI}, {"BrainVISA", putBrainVISA}} {
		dir, random := t.TempDir(), rand.New(rand.NewPCG(13, uint64(10+seed)))
		head.put(t, dir)
		putVolume(t, filepath.Join(dir, "aparc+aseg.nii"), emptyMRI(), leftCortex, rightCortex)
		s := seizureOn(t, dir)
		a := fixture.Must(review.Await(s, (*review.State).Anatomy))
		for i, format := range tableFormats {
			if format.frame == anatomy.SurfaceRAS && head.name != "FreeSurfer" {
				continue
			}
			onset := []anatomy.Side{anatomy.Left, anatomy.Right}[(i+seed)%2]
			t.Run(fmt.Sprint(head.name, "/", format.file, " in ", format.frame), func(t *testing.T) {
				in, err := imaging.ReadContacts(t.Context(), a, format.write(t, randomContacts(random, format.frame, onset)))
				fixture.Check(t, err)
				if in.Frame != format.frame {
					t.Fatalf("the frame is %s", in.Frame)
				}
				fixture.Check(t, s.SetContacts(in.Implantation, nil))
				s.UpdateView(func(v *casefile.View) { v.Brain, v.HasPosition = casefile.DefaultView().Brain, false })
				checkTables(t, s, onset)
				if got := seenFrom(brainWith(t, s, onsetstudy.T.Layer()).View.Camera); got != onset {
					t.Errorf("the onset is seen from the %s", got)
				}
				camera := (viewer3d.Left + viewer3d.View((i+2*seed)%6)).Camera()
				s.UpdateView(func(v *casefile.View) { v.Brain.ChooseCamera(camera) })
				checkElectrodes(t, s, camera, onset)
				if i == seed {
					checkSlices(t, s, onset)
				}
			})
		}
	}
}

// checkTables reads the tables of contacts and of regions, and the ranking's labels.
func checkTables(t *testing.T, s *review.Session, sideOfA anatomy.Side) {
	t.Helper()
	implant := fixture.Must(review.Await(s, (*review.State).Implant))
	sideOf := map[byte]anatomy.Side{'A': sideOfA, 'B': otherSide[sideOfA]}
	table := implant.Table()
	if len(table.Rows) != 8 || len(implant.Regions) != 6 {
		t.Fatalf("the tables are %v and %v", table, implant.Regions)
	}
	for _, row := range table.Rows {
		side, region := sideOf[row[0][0]], row[slices.Index(table.Header, "region")]
		x := fixture.Must(strconv.ParseFloat(row[slices.Index(table.Header, "x")], 64))
		if towards[side]*(x-headCentre.X) <= 0 || !strings.HasPrefix(region, side.Title()) {
			t.Errorf("a contact of the %s has the row %v", side, row)
		}
	}
	for trace, region := range implant.Regions {
		if !strings.HasPrefix(region, sideOf[trace[0]].Title()) {
			t.Errorf("%s is in the %s", trace, region)
		}
	}
	if first := await[figure.Regions](t, s, figure.ShowRegions).Peaks()[0]; !strings.HasPrefix(first.Region, sideOfA.Title()) {
		t.Errorf("the leading region is the %s", first.Region)
	}
}
