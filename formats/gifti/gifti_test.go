package gifti

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"encoding/xml"
	"fmt"
	"io"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/fixture"
)

var sheet = &anatomy.Mesh{
	Vertices:  []r3.Vec{{X: 1, Y: 2, Z: 3}, {X: 4, Y: 5, Z: 7}, {X: -8, Y: 9, Z: 10}, {X: 11, Y: -12, Z: 13}},
	Triangles: [][3]int32{{0, 1, 2}, {3, 2, 1}},
}

func plain(inPoints string) string {
	return `<GIFTI><DataArray Intent="NIFTI_INTENT_POINTSET" Dim0="4" Dim1="3" Encoding="ASCII">` + inPoints + `<Data>1 2 3 4 5 7 -8 9 10 11 -12 13</Data></DataArray>
<DataArray Intent="NIFTI_INTENT_TRIANGLE" Dim0="2" Dim1="3" Encoding="ASCII"><Data>0 1 2 3 2 1</Data></DataArray></GIFTI>`
}

func TestEveryEncodingAndOrder(t *testing.T) {
	folder := t.TempDir()
	for order, values := range map[string][]float64{
		"RowMajorOrder": {1, 2, 3, 4, 5, 7, -8, 9, 10, 11, -12, 13}, "ColumnMajorOrder": {1, 4, -8, 11, 2, 5, 9, -12, 3, 7, 10, 13},
	} {
		for _, endian := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			raw, err := binary.Append(nil, endian, values)
			fixture.Check(t, err)
			fixture.Put(t, filepath.Join(folder, "x.dat"), append([]byte("skip"), raw...))
			var packed bytes.Buffer
			z := zlib.NewWriter(&packed)
			_, _ = z.Write(raw)
			fixture.Check(t, z.Close())
			for encoding, data := range map[string]string{
				"ASCII": strings.Trim(fmt.Sprint(values), "[]"), "ExternalFileBinary": "",
				"Base64Binary": base64.StdEncoding.EncodeToString(raw), "GZipBase64Binary": base64.StdEncoding.EncodeToString(packed.Bytes()),
			} {
				file := strings.Replace(plain(""), `Encoding="ASCII"><Data>1 2 3 4 5 7 -8 9 10 11 -12 13`, fmt.Sprintf(
					`Encoding=%q Endian=%q ArrayIndexingOrder=%q DataType="NIFTI_TYPE_FLOAT64" ExternalFileName="x.dat" ExternalFileOffset="4"><Data> %s `,
					encoding, endian, order, data), 1)
				if s, err := decode([]byte(file), folder); err != nil || !reflect.DeepEqual(s.Mesh, sheet) {
					t.Errorf("%s, %s, %s: %v", encoding, endian, order, err)
				}
			}
		}
	}
}

func TestVerticesAreMovedOnce(t *testing.T) {
	const centre = `<MetaData><MD><Name>VolGeomC_R</Name><Value>10</Value></MD><MD><Name>VolGeomC_A</Name><Value>20</Value></MD>
<MD><Name>VolGeomC_S</Name><Value><![CDATA[-30]]></Value></MD></MetaData>`
	system := func(from, to, shift string) string {
		return fmt.Sprintf(`<CoordinateSystemTransformMatrix><DataSpace>NIFTI_XFORM_%s</DataSpace><TransformedSpace>NIFTI_XFORM_%s</TransformedSpace>
<MatrixData>1 0 0 %s 0 1 0 0 0 0 1 0 0 0 0 1</MatrixData></CoordinateSystemTransformMatrix>`, from, to, shift)
	}
	for meta, want := range map[string]r3.Vec{
		centre: {X: 11, Y: 22, Z: -27},
		centre + system("UNKNOWN", "TALAIRACH", "5"):    {X: 11, Y: 22, Z: -27},
		centre + system("UNKNOWN", "SCANNER_ANAT", "5"): {X: 6, Y: 2, Z: 3},
		centre + system("SCANNER_ANAT", "UNKNOWN", "5"): {X: 1, Y: 2, Z: 3},
		centre + "<!-- wb_command -->":                  {X: 1, Y: 2, Z: 3},
	} {
		if s, err := decode([]byte(plain(meta)), ""); err != nil || s.Mesh.Vertices[0] != want {
			t.Errorf("%s: %+v, %v", meta, s, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range [][3]string{
		{`Dim0="4"`, `Dim0="2000001"`, "limit"}, {`Dim0="4"`, `Dim0="5"`, "5 rows"}, {"3 2 1<", "4 2 1<", "does not exist"},
		{"-12", "NaN", "cannot be in a head"}, {"POINTSET", "SHAPE", "choose the pial"}, {"</GIFTI>", "", "cut short"},
	} {
		_, err := decode([]byte(strings.Replace(plain(""), c[0], c[1], 1)), "")
		fixture.Refused(t, err, c[2])
	}
	fixture.Refused(t, WriteOverlay(io.Discard, anatomy.Surface{Mesh: sheet}, []string{"t"}, [][]float32{{1}}), "1 values for 4 vertices")
}

func TestWritingReadsBack(t *testing.T) {
	var b bytes.Buffer
	for _, structure := range []anatomy.Structure{anatomy.Cortex, anatomy.White, anatomy.Hippocampus, anatomy.Amygdala} {
		want := anatomy.Surface{Structure: structure, Side: anatomy.Right, Mesh: sheet}
		fixture.Check(t, WriteSurface(&b, want))
		if got, err := decode(b.Bytes(), ""); err != nil || !reflect.DeepEqual(got.Surface, want) {
			t.Errorf("%+v, %v", got, err)
		}
		b.Reset()
	}
	names, maps := []string{"A'1 <&]]>", "+1 s"}, [][]float32{{1, 2, 3, 4}, {-1, 0, 0.5, 9}}
	fixture.Check(t, WriteOverlay(&b, anatomy.Surface{Mesh: sheet}, names, maps))
	var d document
	fixture.Check(t, xml.Unmarshal(b.Bytes(), &d))
	for i, name := range names {
		if got, err := d.Arrays[i].values("", 4); err != nil || !slices.Equal(got, maps[i]) || d.Arrays[i].Meta[0].Value != name {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	var b bytes.Buffer
	fixture.Check(f, WriteSurface(&b, anatomy.Surface{Mesh: sheet}))
	f.Add(b.Bytes())
	f.Add([]byte(plain("")))
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, raw []byte) {
		if s, err := decode(raw, folder); err == nil && !(s.Mesh.Area() >= 0) {
			t.Error("the surface has no area")
		}
	})
}

func ExampleWriteOverlay() {
	cortex := anatomy.Surface{Structure: anatomy.Cortex, Side: anatomy.Left, Mesh: sheet}
	var file strings.Builder
	if err := WriteOverlay(&file, cortex, []string{"t at 0 s"}, [][]float32{{0, 1.5, 6, 2}}); err != nil {
		panic(err)
	}
	fmt.Println(strings.Count(file.String(), "<DataArray"), strings.Contains(file.String(), "CortexLeft"))
	// Output: 1 true
}
