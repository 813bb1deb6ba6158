package viewer3d

import "image"

// fragment is a lit piece of surface within one pixel, still without colour. A
// pixel has one, or several where an outline crosses it.
type fragment struct {
	// depths is nowhere at the samples that the fragment does not cover.
	depths   [maxSamples]int32
	triangle uint32
	member   uint16
	pixel    uint16
	// wb and wc weigh the triangle's second and third corners, in 255ths.
	wb, wc  uint8
	samples uint8
	lighting
}

// sameSlope is the most that depth may change, in pixels, between the samples of
// one fragment.
const sameSlope = 2.5

// fragments appends the lit fragments of the tile that was last drawn. Lighting a
// pixel once, not each of its samples, is what makes antialiasing cheap.
func (r *raster) fragments(dst []fragment, l *layer, rect image.Rectangle, pr Projection) []fragment {
	p, lights := r.pattern, sceneLamps(pr)
	tolerance := int64(sameSlope*depthPerMM/pr.scale) + 1
	for y := range rect.Dy() {
		for x := range rect.Dx() {
			pixel := y*tileSide + x
			first := p.first(pixel)
			for i := range p {
				lead := r.stamps[first+i*tileSide]
				if lead >= blank {
					continue
				}
				member, triangle := l.find(lead.id())
				dst = append(dst, fragment{})
				f := &dst[len(dst)-1]
				f.depths = [maxSamples]int32{nowhere, nowhere, nowhere, nowhere}
				f.triangle, f.member, f.pixel = triangle, uint16(member), uint16(pixel)
				m := &l.members[member]
				for j := i; j < len(p); j++ {
					s := &r.stamps[first+j*tileSide]
					gap := int64(s.depth()) - int64(lead.depth())
					if *s < blank && max(gap, -gap) <= tolerance && s.id()-m.firstID < uint32(len(m.triangles)) {
						f.depths[j], *s = s.depth(), blank
						f.samples++
					}
				}
				dx, dy := float32(0.5), float32(0.5)
				if int(f.samples) < len(p) {
					dx, dy = p.x(i), p.y(i)
				}
				f.light(m, &lights, float32(rect.Min.X+x)+dx, float32(rect.Min.Y+y)+dy)
			}
		}
	}
	return dst
}

// light lights the fragment at the point of its triangle nearest (x, y). A draft
// interpolates the light of the corners; a fine frame, their normals.
func (f *fragment) light(m *member, lights *lamps, x, y float32) {
	t := &m.triangles[f.triangle]
	wb, wc := barycentric(m.points[t[0]], m.points[t[1]], m.points[t[2]], x, y)
	f.wb = toByte(wb)
	f.wc = min(toByte(wc), 255-f.wb)
	if len(m.lights) > 0 {
		wb, wc := ink(f.wb), ink(f.wc)
		f.lighting = gather((m.lights[t[0]]*(whole-wb-wc) + m.lights[t[1]]*wb + m.lights[t[2]]*wc).unweighted())
		return
	}
	wb, wc = float32(f.wb)*(1.0/255), float32(f.wc)*(1.0/255)
	wa := 1 - wb - wc
	a, b, c := &m.looks[t[0]], &m.looks[t[1]], &m.looks[t[2]]
	f.lighting = lights.onTissue(look{
		normal:   a.normal.scale(wa).add(b.normal.scale(wb)).add(c.normal.scale(wc)),
		exposure: a.exposure*wa + b.exposure*wb + c.exposure*wc,
	})
}
