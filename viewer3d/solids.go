package viewer3d

import (
	"image"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// solid is a sphere, a cylinder or half a sheet, placed in the image.
type solid struct {
	shape
	kind  Kind
	index int
	rect  image.Rectangle
	// color is already lit for a sheet.
	color  ink
	alpha  uint32
	polish float32
}

// placeSolids appends the scene's solids that fall within an image of the given size.
func placeSolids(dst []solid, scene *Scene, pr Projection, size image.Point) []solid {
	width, height := float32(size.X), float32(size.Y)
	add := func(s solid, margin float64, points ...r3.Vec) {
		box := anatomy.Bounds(points)
		s.rect = image.Rect(
			ceilIn(float32(box.Min.X-margin-1), width), ceilIn(float32(box.Min.Y-margin-1), height),
			ceilIn(float32(box.Max.X+margin), width), ceilIn(float32(box.Max.Y+margin), height))
		if finite(margin) && finiteVec(box.Size()) && !s.rect.Empty() {
			dst = append(dst, s)
		}
	}
	for i, s := range scene.Spheres {
		if b := (&ball{pr.toPixels(s.Center), s.Radius * pr.scale}); b.radius > 0 {
			add(solid{shape: b, kind: OnSphere, index: i, color: opaqueInk(s.Color), alpha: whole, polish: spherePolish}, b.radius, b.center)
		}
	}
	for i, c := range scene.Cylinders {
		from, to := pr.toPixels(c.From), pr.toPixels(c.To)
		if r := newRod(from, to, c.Radius*pr.scale); r.radius > 0 && r.length > 0 {
			add(solid{shape: r, kind: OnCylinder, index: i, color: opaqueInk(c.Color), alpha: whole}, r.radius, from, to)
		}
	}
	for i, s := range scene.Sheets {
		var p [4]r3.Vec
		for j, corner := range s.Corners {
			p[j] = pr.toPixels(corner)
		}
		normal := narrow(r3.Cross(r3.Sub(p[2], p[0]), r3.Sub(p[3], p[1]))).unit()
		if normal.z > 0 {
			normal = normal.scale(-1)
		}
		diffuse, _, _ := viewLamps.shine(normal)
		color := opaqueInk(s.Color).lit(weight(toByte(0.45+0.57*diffuse)), 0)
		for _, f := range []*facet{newFacet(p[0], p[1], p[2]), newFacet(p[0], p[2], p[3])} {
			if s.Color.A > 0 && finite(f.dzdx+f.dzdy) {
				add(solid{shape: f, kind: OnSheet, index: i, color: color, alpha: weight(s.Color.A)}, 0, f.a, f.b, f.c)
			}
		}
	}
	return dst
}

// drawSolid draws the part of s that lies in the canvas's tile.
func (c *canvas) drawSolid(s *solid, pixelsPerMM float64) {
	p, rect := c.pattern, s.rect.Intersect(c.rect).Sub(c.rect.Min)
	toDepth := depthPerMM / pixelsPerMM
	for line := rect.Min.Y; line < rect.Max.Y; line++ {
		for i, offset := range p {
			x0, y := float64(c.rect.Min.X)+float64(offset), float64(c.rect.Min.Y+line)+float64(p.y(i))
			left, right := s.span(y)
			for x, end := ceilIn(float32(left-x0), tileSide), ceilIn(float32(right-x0), tileSide); x < end; x++ {
				z, normal, ok := s.hit(x0+float64(x), y)
				if !ok {
					continue
				}
				at, depth := &c.split(line*tileSide + x)[i], int32(z*toDepth)
				switch {
				case depth >= at.depth:
				case s.kind != OnSheet:
					at.depth, at.color = depth, onSolid(s.color, normal, s.polish)
				case depth < at.sheetDepth:
					at.sheetDepth, at.sheet = depth, s.color&^black|ink(s.alpha)<<48
				}
			}
		}
	}
}
