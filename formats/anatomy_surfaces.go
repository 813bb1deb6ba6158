package formats

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats/internal/spatial"
)

// takeSurfaces places the surfaces, and keeps the first of each structure and side.
func (b *builder) takeSurfaces(context.Context) error {
	var found []*part
	for _, p := range b.parts {
		b.FromSurface = cmp.Or(b.FromSurface, p.fromSurface)
		if p.talairach != nil && b.FromMNI == nil {
			b.FromMNI = new(p.talairach.Then(anatomy.MNI305To152()).Inverse())
		} else if p.mni {
			b.FromMNI = new(anatomy.Identity())
		}
		if p.surface.Mesh != nil {
			if notShapeWords.MatchString(p.name()) && p.surface.Structure == "" && !pialWords.MatchString(p.name()) {
				return fmt.Errorf("%s is not the shape of the brain: choose the pial surfaces, such as lh.pial and rh.pial", p.name())
			}
			found = append(found, p)
		}
	}
	b.FromSurface = cmp.Or(b.FromSurface, b.surfaceFrame())
	midline, measured := b.midline()
	var halves []*part
	for _, p := range found {
		if p.unplaced {
			b.guessSurfaceFrame()
			p.place(*b.FromSurface)
		}
		p.identify()
		halves = append(halves, p.halves(midline)...)
	}
	for _, p := range halves {
		s := p.surface
		if s.Side = b.sideOf(p, halves, midline, measured); s.Side == "" {
			return fmt.Errorf("%s could be of either hemisphere: open it with the other one, or start its name with lh. or rh", p.name())
		}
		if p.surface.Side != "" && p.surface.Side != s.Side {
			if p.undeclared && p.fromCorner() {
				return p.unoriented()
			}
			b.note("Check left and right: %s is named %s but lies on the patient's %s, and is shown there.", p.name(), p.surface.Side, s.Side)
		}
		if !b.has(s.Structure, s.Side) {
			b.Surfaces = append(b.Surfaces, s)
			b.note("Found the %s %s in %s.", s.Side, strings.Replace(string(s.Structure), "white", "white surface", 1), p.name())
			b.checkOverlap(p)
		}
	}
	for i, s := range b.Surfaces {
		if s.Structure == anatomy.White && !b.has(anatomy.Cortex, s.Side) {
			b.Surfaces[i].Structure = anatomy.Cortex
			b.note("There is no %s pial surface, so the white surface is shown as the cortex. It lies about 3 mm deeper.", s.Side)
		}
	}
	return nil
}

// guessSurfaceFrame serves surfaces that do not record their volume.
func (b *builder) guessSurfaceFrame() {
	switch {
	case b.FromSurface != nil:
	case b.MRI != nil:
		b.FromSurface = new(spatial.Conformed(spatial.GeometryOf(b.MRI).Centre).FromSurface())
		b.note("The surfaces do not record their place in the scanner, and are taken to be made from this MRI. Check them on the slices.")
	default:
		b.FromSurface, b.FromMNI = new(anatomy.Identity()), nil
		b.note("The surfaces do not record their place in the scanner, so only positions in surface RAS will fit them. Add the subject's T1.mgz.")
	}
}

// identify takes from the file's name what its content does not say, and turns
// a mesh that is inside out.
func (p *part) identify() {
	s, name := &p.surface, strings.ToLower(p.name())
	for _, side := range sides {
		if s.Side == "" && sideWords[side].MatchString(name) {
			s.Side = side
		}
	}
	switch {
	case s.Structure != "":
	case strings.Contains(name, "hipp"):
		s.Structure = anatomy.Hippocampus
	case strings.Contains(name, "amyg"):
		s.Structure = anatomy.Amygdala
	case whiteWords.MatchString(name):
		s.Structure = anatomy.White
	default:
		s.Structure = anatomy.Cortex
	}
	if s.Mesh.Enclosed() < 0 && s.Mesh.Closed() {
		spatial.Reverse(s.Mesh)
	}
}

// halves cuts a surface of both hemispheres at its middle. One hemisphere is
// less than half as wide as it is long, and does not straddle the midline.
func (p *part) halves(midline float64) []*part {
	m := p.surface.Mesh
	box := anatomy.Bounds(m.Vertices)
	if p.surface.Side != "" || box.Size().X < 0.62*box.Size().Y || math.Abs(box.Center().X-midline) > 0.35*box.Size().X {
		return []*part{p}
	}
	var halves []*part
	for _, side := range sides {
		piece, numbers := &anatomy.Mesh{}, make([]int32, len(m.Vertices))
		for i, t := range m.Triangles {
			if (m.Triangle(i).Centroid().X < box.Center().X) != (side == anatomy.Left) {
				continue
			}
			for c, v := range t {
				if numbers[v] == 0 {
					piece.Vertices = append(piece.Vertices, m.Vertices[v])
					numbers[v] = int32(len(piece.Vertices))
				}
				t[c] = numbers[v] - 1
			}
			piece.Triangles = append(piece.Triangles, t)
		}
		if piece.Triangles != nil {
			halves = append(halves, &part{path: p.path, surface: anatomy.Surface{Structure: p.surface.Structure, Side: side, Mesh: piece}})
		}
	}
	return halves
}

func (p *part) middleX() float64 { return anatomy.Bounds(p.surface.Mesh.Vertices).Center().X }

// midline is x between the segmentation's sides, or else in the middle of the
// scan. Without either it is only the scanner's origin.
func (b *builder) midline() (x float64, measured bool) {
	switch {
	case b.Atlas != nil:
		c := takeCensus(b.Atlas.Labels, b.Atlas.Names)
		return (c.meanX(anatomy.Left) + c.meanX(anatomy.Right)) / 2, true
	case b.FromSurface != nil:
		return b.FromSurface.Axis(3).X, true
	case b.MRI != nil:
		return spatial.GeometryOf(b.MRI).Centre.X, true
	}
	return 0, false
}

// sideOf judges by the other surfaces, or else by the midline. It keeps the
// file's own word where those are unclear.
func (b *builder) sideOf(p *part, all []*part, midline float64, measured bool) anatomy.Side {
	const clearMM = 15
	x := p.middleX()
	beside := func(midline float64) anatomy.Side {
		if x < midline {
			return anatomy.Left
		}
		return anatomy.Right
	}
	if i := slices.IndexFunc(all, func(q *part) bool {
		return q.surface.Structure == p.surface.Structure && math.Abs(q.middleX()-x) > clearMM
	}); i >= 0 {
		return beside(all[i].middleX())
	}
	if !measured && p.surface.Side != "" {
		// The scanner's origin is too weak a witness to overrule the file.
		if math.Abs(x) > clearMM && beside(0) != p.surface.Side {
			b.note("Check left and right: %s is named %s but lies on the %s of the scanner's origin.", p.name(), p.surface.Side, beside(0))
		}
		return p.surface.Side
	}
	if math.Abs(x-midline) < clearMM {
		return p.surface.Side
	}
	return beside(midline)
}

// checkOverlap warns of a surface that leaves the tissue of the MRI.
func (b *builder) checkOverlap(p *part) {
	if b.MRI == nil {
		return
	}
	intensity, vertices := b.MRI.Sampler(), p.surface.Mesh.Vertices
	outside := slices.DeleteFunc(slices.Clone(vertices), func(v r3.Vec) bool { return intensity(v) != 0 })
	if 10*len(outside) > len(vertices) {
		b.note("Part of %s lies outside the MRI. Check on the slices that the two belong together.", p.name())
	}
}
