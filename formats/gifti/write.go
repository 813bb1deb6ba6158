package gifti

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/zlib"

	"ictus/analysis/anatomy"
)

var errNoMesh = errors.New("there is no surface to write")

// WriteSurface writes a surface, declared to be in scanner RAS.
func WriteSurface(w io.Writer, s anatomy.Surface) error {
	if s.Mesh == nil || len(s.Mesh.Triangles) == 0 {
		return errNoMesh
	}
	var coordinates, corners []byte
	for _, p := range s.Mesh.Vertices {
		coordinates = appendFloats(coordinates, float32(p.X), float32(p.Y), float32(p.Z))
	}
	for _, t := range s.Mesh.Triangles {
		for _, v := range t {
			corners = binary.LittleEndian.AppendUint32(corners, uint32(v))
		}
	}
	points, triangles := newArray(pointSet, "FLOAT32", 3, coordinates), newArray(triangleSet, "INT32", 3, corners)
	points.Meta = []entry{primary(s), {"GeometricType", "Anatomical"}}
	if layer := map[anatomy.Structure]string{anatomy.Cortex: "Pial", anatomy.White: "GrayWhite"}[s.Structure]; layer != "" {
		points.Meta = append(points.Meta, entry{"AnatomicalStructureSecondary", layer})
	}
	points.Transforms = []transform{{scannerSpace, scannerSpace, "1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1"}}
	return write(w, s, []array{points, triangles})
}

// WriteOverlay writes maps of a surface: for each name, a value for each vertex.
func WriteOverlay(w io.Writer, s anatomy.Surface, names []string, values [][]float32) error {
	if s.Mesh == nil {
		return errNoMesh
	}
	if len(names) != len(values) || len(names) == 0 {
		return fmt.Errorf("there are %d names for %d maps", len(names), len(values))
	}
	arrays := make([]array, len(names))
	for i, name := range names {
		if len(values[i]) != len(s.Mesh.Vertices) {
			return fmt.Errorf("the map %q has %d values for %d vertices", name, len(values[i]), len(s.Mesh.Vertices))
		}
		arrays[i] = newArray("NIFTI_INTENT_NONE", "FLOAT32", 1, appendFloats(nil, values[i]...))
		arrays[i].Meta = []entry{{"Name", name}}
	}
	return write(w, s, arrays)
}

func primary(s anatomy.Surface) entry {
	name := "Cortex"
	switch s.Structure {
	case anatomy.Hippocampus:
		name = "Hippocampus"
	case anatomy.Amygdala:
		name = "Amygdala"
	}
	return entry{"AnatomicalStructurePrimary", name + s.Side.Title()}
}

func appendFloats(raw []byte, values ...float32) []byte {
	for _, value := range values {
		raw = binary.LittleEndian.AppendUint32(raw, math.Float32bits(value))
	}
	return raw
}

// newArray packs numbers of four bytes.
func newArray(intent, datatype string, columns int, raw []byte) array {
	var packed bytes.Buffer
	z := zlib.NewWriter(&packed)
	_, _ = z.Write(raw) // writing to a buffer cannot fail
	_ = z.Close()
	a := array{
		Intent: intent, DataType: "NIFTI_TYPE_" + datatype, ArrayIndexingOrder: "RowMajorOrder",
		Dimensionality: 1, Dim0: len(raw) / 4 / columns, Encoding: "GZipBase64Binary", Endian: "LittleEndian",
		ExternalFileOffset: "0", Data: base64.StdEncoding.EncodeToString(packed.Bytes()),
	}
	if columns > 1 {
		a.Dimensionality, a.Dim1 = 2, columns
	}
	return a
}

func write(w io.Writer, s anatomy.Surface, arrays []array) error {
	body, err := xml.MarshalIndent(document{Version: "1.0", Count: len(arrays), Meta: []entry{primary(s)}, Arrays: arrays}, "", " ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, body)
	return err
}
