package contacts

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ictus/analysis/anatomy"
	"ictus/internal/fixture"
)

const fcsv = `# Markups fiducial file version = 5.2
# CoordinateSystem = LPS
# columns = id,x,y,z,ow,ox,oy,oz,vis,sel,lock,label,desc,associatedNodeID
1,-31.25,2,15.625,0,0,0,1,1,1,0,A'1,"tip, deep",,2,0
2,-62.5,2,0,0,0,0,1,1,1,0,A'2,,,2,0
3,0,0,0,0,0,0,1,1,1,0,A'3,,,0,0
`

func TestSlicerSkipsPointsThatWereNeverPlaced(t *testing.T) {
	for _, content := range []string{fcsv, `{"markups":[{"coordinateSystem":"LPS","coordinateUnits":"mm","controlPoints":[{"label":"A'1","position":[-31.25,2,15.625]},
{"label":"A'2","position":[-62.5,2,0]},{"label":"A'3","position":[null,1,2]}]}]}`} {
		got, err := parse(strings.NewReader(content), declaration{})
		if err != nil || !slices.Equal(got.Contacts, planted) || got.Frame != anatomy.ScannerLPS || !slices.Equal(got.Skipped, []string{"A'3"}) {
			t.Errorf("%+v, %v", got, err)
		}
	}
}

func TestDoubtfulFramesAreRefused(t *testing.T) {
	for content, want := range map[string]string{
		strings.Replace(fcsv, "# CoordinateSystem = LPS\n", "", 1): "RAS or LPS",
		strings.Replace(fcsv, "= LPS", "= 2", 1):                   "voxels",
		strings.Replace(fcsv, "-31.25", "-31,25", 1):               "line 4",
		`{"markups":[{"controlPoints":[]}]}`:                       "RAS or LPS",
		"name,vox x,vox y,vox z\nA1,1,2,3":                         "voxels",
		"# LPS\nname,mni_x,mni_y,mni_z\nA1,1,2,3":                  "declared both",
		"# LPS\nname,R,A,S\nA1,1,2,3":                              "declared both",
		"name,mni L,mni P,mni S\nA1,1,2,3":                         "declared both",
	} {
		_, err := parse(strings.NewReader(content), declaration{})
		fixture.Refused(t, err, want)
	}
	for system, want := range map[string]string{
		`{"iEEGCoordinateSystem":"Pixels"}`: "pixels", `{"EEGCoordinateSystem":"CTF"}`: "nose", `{"iEEGCoordinateUnits":"in"}`: "unit", "{": "JSON",
	} {
		stem := filepath.Join(t.TempDir(), "sub-1_")
		fixture.Put(t, stem+"electrodes.tsv", []byte("name\tx\ty\tz\nA1\t1\t2\t3\n"))
		fixture.Put(t, stem+"coordsystem.json", []byte(system))
		_, err := Read(stem + "electrodes.tsv")
		fixture.Refused(t, err, want)
	}
}
