package freesurfer

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats/internal/source"
	"ictus/formats/internal/spatial"
)

// Surface is the content of a surface file.
type Surface struct {
	// Mesh is as stored, in Frame.
	Mesh *anatomy.Mesh
	// Frame is SurfaceRAS unless the file says ScannerRAS.
	Frame anatomy.Frame
	// FromSurface takes surface RAS to scanner RAS, or is nil if not recorded.
	FromSurface *anatomy.Affine
}

var errCutShort = errors.New("the file is cut short or damaged: copy it again from the FreeSurfer folder")

// cursor reads big-endian fields. After the end it gives zeros and is short.
type cursor struct {
	rest  []byte
	short bool
}

func (c *cursor) take(n int) []byte {
	if n < 0 || n > len(c.rest) {
		c.rest, c.short = nil, true
		return make([]byte, 4)
	}
	taken := c.rest[:n]
	c.rest = c.rest[n:]
	return taken
}

func (c *cursor) number() int { return int(int32(binary.BigEndian.Uint32(c.take(4)))) }

func (c *cursor) float() float64 { return float64(math.Float32frombits(uint32(c.number()))) }

func (c *cursor) text() string { return strings.TrimRight(string(c.take(c.number())), "\x00") }

// ReadSurface reads a triangle surface such as lh.pial.
func ReadSurface(path string) (*Surface, error) { return source.Load(path, decodeSurface) }

func decodeSurface(raw []byte) (*Surface, error) {
	if !bytes.HasPrefix(raw, []byte("\xff\xff\xfe")) {
		return nil, errors.New("this is not a FreeSurfer triangle surface: choose one such as lh.pial, or convert it with mris_convert")
	}
	_, body, _ := bytes.Cut(raw[3:], []byte("\n"))
	c := cursor{rest: bytes.TrimPrefix(body, []byte("\n"))}
	vertices, triangles := c.number(), c.number()
	if c.short {
		return nil, errCutShort
	}
	if err := spatial.CheckCounts(vertices, triangles); err != nil {
		return nil, err
	}
	if 12*(vertices+triangles) > len(c.rest) {
		return nil, errCutShort
	}
	m := &anatomy.Mesh{Vertices: make([]r3.Vec, vertices), Triangles: make([][3]int32, triangles)}
	for i := range m.Vertices {
		m.Vertices[i] = r3.Vec{X: c.float(), Y: c.float(), Z: c.float()}
	}
	for i := range m.Triangles {
		m.Triangles[i] = [3]int32{int32(c.number()), int32(c.number()), int32(c.number())}
	}
	if err := spatial.CheckMesh(m); err != nil {
		return nil, err
	}
	const realRASTag, geometryTag = 2, 20
	s := &Surface{Mesh: m, Frame: anatomy.SurfaceRAS}
	tag := c.number()
	if tag == realRASTag {
		if c.number() != 0 {
			s.Frame = anatomy.ScannerRAS
		}
		tag = c.number()
	}
	var err error
	if tag == geometryTag {
		s.FromSurface, err = decodeFooter(c.rest)
	}
	return s, err
}

// decodeFooter returns the transform from surface RAS, or nil where the footer is
// marked as not valid.
func decodeFooter(raw []byte) (*anatomy.Affine, error) {
	values := map[string]string{}
	for _, line := range bytes.SplitN(raw, []byte("\n"), 9) {
		key, value, _ := strings.Cut(string(line), "=")
		values[strings.TrimSpace(key)] = strings.TrimSpace(value)
	}
	if strings.HasPrefix(values["valid"], "0") {
		return nil, nil
	}
	var g spatial.Geometry
	for key, v := range map[string]*r3.Vec{"xras": &g.Axes[0], "yras": &g.Axes[1], "zras": &g.Axes[2], "cras": &g.Centre} {
		if _, err := fmt.Sscan(values[key], &v.X, &v.Y, &v.Z); err != nil {
			return nil, errCutShort
		}
	}
	if spatial.Singular(g.Affine()) {
		return nil, errCutShort
	}
	return new(g.FromSurface()), nil
}
