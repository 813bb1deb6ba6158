package gifti

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"

	"ictus/formats/internal/source"
	"ictus/formats/internal/spatial"
)

// document is a GIFTI file's XML.
type document struct {
	XMLName struct{} `xml:"GIFTI"`
	Version string   `xml:",attr"`
	Count   int      `xml:"NumberOfDataArrays,attr"`
	Meta    []entry  `xml:"MetaData>MD"`
	Arrays  []array  `xml:"DataArray"`
}

type entry struct{ Name, Value string }

type array struct {
	Intent             string      `xml:",attr"`
	DataType           string      `xml:",attr"`
	ArrayIndexingOrder string      `xml:",attr"`
	Dimensionality     int         `xml:",attr"`
	Dim0               int         `xml:",attr"`
	Dim1               int         `xml:",attr,omitempty"`
	Encoding           string      `xml:",attr"`
	Endian             string      `xml:",attr"`
	ExternalFileName   string      `xml:",attr"`
	ExternalFileOffset string      `xml:",attr"`
	Meta               []entry     `xml:"MetaData>MD"`
	Transforms         []transform `xml:"CoordinateSystemTransformMatrix"`
	Data               string
}

type transform struct{ DataSpace, TransformedSpace, MatrixData string }

const (
	pointSet     = "NIFTI_INTENT_POINTSET"
	triangleSet  = "NIFTI_INTENT_TRIANGLE"
	scannerSpace = "NIFTI_XFORM_SCANNER_ANAT"
)

var dataTypes = map[string]int16{
	"UINT8": 2, "INT8": 256, "INT16": 4, "UINT16": 512, "INT32": 8, "UINT32": 768, "INT64": 1024, "UINT64": 1280, "FLOAT32": 16, "FLOAT64": 64,
}

func damaged(cause error) error {
	return fmt.Errorf("the GIFTI file is cut short or damaged (%w): copy or export it again", cause)
}

// rows decodes an array of three columns, whose length has been checked. An
// external file must be in the folder.
func (a *array) rows(folder string) ([][3]float32, error) {
	if a.Dim1 != 3 {
		return nil, damaged(fmt.Errorf("an array has %d columns, not 3", a.Dim1))
	}
	values, err := a.values(folder, 3*a.Dim0)
	if err == nil && len(values) != 3*a.Dim0 {
		err = fmt.Errorf("an array does not hold its %d rows", a.Dim0)
	}
	if err != nil {
		return nil, damaged(err)
	}
	down, across := 3, 1
	if a.ArrayIndexingOrder == "ColumnMajorOrder" {
		down, across = 1, a.Dim0
	}
	rows := make([][3]float32, a.Dim0)
	for i := range rows {
		rows[i] = [3]float32{values[i*down], values[i*down+across], values[i*down+2*across]}
	}
	return rows, nil
}

func (a *array) values(folder string, count int) ([]float32, error) {
	var r io.Reader
	switch a.Encoding { // some old files spell out the C library's constants
	case "ASCII", "GIFTI_ENCODING_ASCII":
		return numbers(a.Data, count)
	case "Base64Binary", "GZipBase64Binary", "GIFTI_ENCODING_B64BIN", "GIFTI_ENCODING_B64GZ":
		raw, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.Join(strings.Fields(a.Data), ""), "="))
		switch {
		case err != nil:
		case a.Encoding == "Base64Binary", a.Encoding == "GIFTI_ENCODING_B64BIN":
			r = bytes.NewReader(raw)
		case bytes.HasPrefix(raw, []byte("\x1f\x8b")):
			r, err = gzip.NewReader(bytes.NewReader(raw))
		default: // despite the encoding's name
			r, err = zlib.NewReader(bytes.NewReader(raw))
		}
		if err != nil {
			return nil, err
		}
	case "ExternalFileBinary":
		name := filepath.Base(a.ExternalFileName)
		f, err := source.Open(filepath.Join(folder, name))
		if err != nil {
			return nil, fmt.Errorf("its data should be beside it in %s: %w", name, err)
		}
		defer f.Close()
		offset, err := strconv.ParseUint("0"+a.ExternalFileOffset, 10, 62)
		if err != nil {
			return nil, err
		}
		r = io.NewSectionReader(f, int64(offset), f.Size)
	default:
		return nil, fmt.Errorf("unknown encoding %.30q", a.Encoding)
	}
	var order binary.ByteOrder = binary.LittleEndian
	if strings.Contains(strings.ToLower(a.Endian), "big") {
		order = binary.BigEndian
	}
	datatype, ok := dataTypes[strings.TrimPrefix(a.DataType, "NIFTI_TYPE_")]
	if !ok {
		return nil, fmt.Errorf("unknown data type %.30q", a.DataType)
	}
	values, err := spatial.Voxels(r, datatype, order, count, 1, 0)
	if err != nil || spatial.Verify(r) != nil {
		return nil, errors.New("an array cannot be unpacked in full")
	}
	return values, nil
}

// numbers parses text, and stops once it has more than count.
func numbers(text string, count int) ([]float32, error) {
	var values []float32
	for field := range strings.FieldsSeq(text) {
		value, err := strconv.ParseFloat(field, 32)
		if err != nil {
			return nil, fmt.Errorf("%.20q is not a number", field)
		}
		if values = append(values, float32(value)); len(values) > count {
			break
		}
	}
	return values, nil
}
