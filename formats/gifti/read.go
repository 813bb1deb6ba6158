package gifti

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats/internal/source"
	"ictus/formats/internal/spatial"
	"ictus/internal/fileio/text"
)

// Surface is the content of a GIFTI surface file.
type Surface struct {
	// Surface is in scanner RAS as far as the file tells. Its Structure and Side
	// are empty where the file does not give them.
	anatomy.Surface
	// FromSurface takes surface RAS to scanner RAS, or is nil if not recorded.
	FromSurface *anatomy.Affine
	// MNI is set where the file says that it is in MNI152 space.
	MNI bool
	// Declared is set where the file names its space, or gives a transform or a volume's
	// geometry. Otherwise the vertices are only taken to be in scanner RAS.
	Declared bool
}

// ReadSurface reads a surface in any encoding, byte order and array order.
//
// Vertices declared to be in scanner space stay as they are. Others follow the
// file's transform to scanner space, or else FreeSurfer's volume geometry in its
// metadata, unless Connectome Workbench has since rewritten them. With neither, a
// transform to an aligned anatomical image is followed, as BrainVISA writes it.
func ReadSurface(path string) (*Surface, error) {
	return source.Load(path, func(raw []byte) (*Surface, error) { return decode(raw, filepath.Dir(path)) })
}

func decode(raw []byte, folder string) (*Surface, error) {
	content, _ := text.File(raw)
	decoder := xml.NewDecoder(strings.NewReader(content))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var d document
	if err := decoder.Decode(&d); err != nil {
		return nil, damaged(err)
	}
	p := slices.IndexFunc(d.Arrays, func(a array) bool { return a.Intent == pointSet })
	t := slices.IndexFunc(d.Arrays, func(a array) bool { return a.Intent == triangleSet })
	if p < 0 || t < 0 {
		return nil, spatial.ErrNoSurface
	}
	meta := map[string]string{}
	for _, e := range slices.Concat(d.Meta, d.Arrays[p].Meta) {
		meta[strings.TrimSpace(e.Name)] = strings.TrimSpace(e.Value)
	}
	if slices.Contains([]string{"Inflated", "VeryInflated", "Spherical", "SemiSpherical", "Ellipsoid", "Flat", "Hull"}, meta["GeometricType"]) {
		return nil, spatial.ErrNoSurface
	}
	mesh, err := decodeMesh(&d.Arrays[p], &d.Arrays[t], folder)
	if err != nil {
		return nil, err
	}
	s := &Surface{Surface: anatomy.Surface{Mesh: mesh}}
	s.identify(meta["AnatomicalStructurePrimary"], meta["AnatomicalStructureSecondary"])
	if err := s.place(d.Arrays[p].Transforms, meta, bytes.Contains(raw, []byte("wb_command"))); err != nil {
		return nil, err
	}
	return s, spatial.CheckMesh(mesh)
}

func decodeMesh(points, triangles *array, folder string) (*anatomy.Mesh, error) {
	if err := spatial.CheckCounts(points.Dim0, triangles.Dim0); err != nil {
		return nil, err
	}
	vertices, err := points.rows(folder)
	if err != nil {
		return nil, err
	}
	corners, err := triangles.rows(folder)
	if err != nil {
		return nil, err
	}
	m := &anatomy.Mesh{Vertices: make([]r3.Vec, len(vertices)), Triangles: make([][3]int32, len(corners))}
	for i, p := range vertices {
		m.Vertices[i] = r3.Vec{X: float64(p[0]), Y: float64(p[1]), Z: float64(p[2])}
	}
	for i, t := range corners {
		for c, v := range t {
			if m.Triangles[i][c] = int32(v); float32(int32(v)) != v {
				return nil, damaged(errors.New("a triangle's corner is not a whole number"))
			}
		}
	}
	return m, nil
}

func (s *Surface) identify(primary, secondary string) {
	for _, side := range []anatomy.Side{anatomy.Left, anatomy.Right} {
		if strings.HasSuffix(primary, side.Title()) {
			s.Side = side
		}
	}
	switch {
	case strings.HasPrefix(primary, "Hippocampus"):
		s.Structure = anatomy.Hippocampus
	case strings.HasPrefix(primary, "Amygdala"):
		s.Structure = anatomy.Amygdala
	case secondary == "GrayWhite":
		s.Structure = anatomy.White
	case secondary == "Pial":
		s.Structure = anatomy.Cortex
	}
}

// place moves the mesh to scanner RAS.
func (s *Surface) place(transforms []transform, meta map[string]string, rewritten bool) error {
	s.FromSurface = volumeGeometry(meta)
	s.Declared = true
	for _, t := range transforms {
		from := strings.TrimSpace(t.DataSpace)
		s.MNI = from == "NIFTI_XFORM_MNI_152"
		if s.MNI || from == scannerSpace {
			return nil
		}
		moved, err := s.follow(t, scannerSpace)
		if moved || err != nil {
			return err
		}
	}
	if s.FromSurface != nil {
		if !rewritten {
			spatial.Move(s.Mesh, *s.FromSurface)
		}
		return nil
	}
	for _, t := range transforms {
		if strings.TrimSpace(t.DataSpace) == alignedSpace {
			return nil
		}
		moved, err := s.follow(t, alignedSpace)
		if moved || err != nil {
			return err
		}
	}
	s.Declared = false
	return nil
}

const alignedSpace = "NIFTI_XFORM_ALIGNED_ANAT"

// follow applies a transform if it leads to a space. The identity does not count, since
// many programs write it whatever the vertices' frame.
func (s *Surface) follow(t transform, space string) (moved bool, err error) {
	if strings.TrimSpace(t.TransformedSpace) != space {
		return false, nil
	}
	values, err := numbers(t.MatrixData, 16)
	var a anatomy.Affine
	for i, value := range values[:min(12, len(values))] {
		a[i/4][i%4] = float64(value)
	}
	if err != nil || len(values) != 16 || spatial.Singular(a) || [4]float32(values[12:]) != [4]float32{0, 0, 0, 1} {
		return false, damaged(errors.New("its transform to scanner space is invalid"))
	}
	if a == anatomy.Identity() {
		return false, nil
	}
	spatial.Move(s.Mesh, a)
	return true, nil
}

// volumeGeometry returns nil for a centre of zero too: programs that move the
// vertices to scanner space leave that behind.
func volumeGeometry(meta map[string]string) *anatomy.Affine {
	vector := func(name string) (r3.Vec, bool) {
		x, okX := text.Number(meta["VolGeom"+name+"_R"])
		y, okY := text.Number(meta["VolGeom"+name+"_A"])
		z, okZ := text.Number(meta["VolGeom"+name+"_S"])
		return r3.Vec{X: x, Y: y, Z: z}, okX && okY && okZ
	}
	centre, ok := vector("C")
	if !ok || centre == (r3.Vec{}) {
		return nil
	}
	g := spatial.Conformed(centre)
	for i, name := range []string{"X", "Y", "Z"} {
		if axis, ok := vector(name); ok {
			g.Axes[i] = axis
		}
	}
	if a := g.FromSurface(); !spatial.Singular(a) {
		return &a
	}
	return nil
}
