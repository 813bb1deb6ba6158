package viewer3d

import (
	"image/color"
	"math"
)

// material turns the fragments of one surface into colours.
type material struct {
	base    ink
	overlay []color.NRGBA
	sources [][3]int32
	opaque  bool
	// cover gives the weight of the glass from clearest to densest.
	cover [256]uint16
	// dark is the darkness of the ground. On a light ground glass is drawn by its
	// shadows, and on a dark one by its rims, which are lightened by glow.
	dark, glow uint32
	// veil is the share of its cover that glass keeps in front of something opaque.
	// It is small, so that contacts keep their colour, until the glass is nearly
	// opaque itself.
	veil uint32
}

func newMaterial(s *Surface, mesh *level, background color.NRGBA) material {
	m := material{base: opaqueInk(s.Color), sources: mesh.sources, opaque: s.opaque(), veil: whole}
	if s.overlaid() {
		m.overlay = s.Overlay
	}
	if m.opaque {
		return m
	}
	opacity := float64(clamp(float32(s.Opacity), 0, 1))
	dense := 1 - math.Pow(1-opacity, 4)
	for contour := range m.cover {
		m.cover[contour] = uint16(whole * (opacity + (dense-opacity)*float64(contour)/255))
	}
	m.veil = uint32(whole * (0.3 + 0.7*opacity*opacity*opacity))
	brightness := (0.3*float64(background.R) + 0.59*float64(background.G) + 0.11*float64(background.B)) / 255
	dark := float64(background.A) / 255 * min(max(1.5-2.5*brightness, 0), 1)
	m.dark = uint32(whole * dark)
	m.glow = uint32(whole * dark * (1 - opacity*opacity))
	return m
}

// paint returns a fragment's opaque colour and the weight with which it covers the
// background.
func (m *material) paint(f *fragment) (c ink, cover uint32) {
	c, cover = m.base, whole
	diffuse := weight(f.diffuse)
	if !m.opaque {
		cover = uint32(m.cover[uint8((uint32(f.contour)*(whole-m.dark)+uint32(f.rim)*m.dark)>>8)])
		diffuse += (whole - diffuse) * m.glow * uint32(f.rim) >> 16
	}
	if m.overlay != nil {
		t := &m.sources[f.triangle]
		if p, q, r := m.overlay[t[0]], m.overlay[t[1]], m.overlay[t[2]]; p.A|q.A|r.A != 0 {
			wq, wr := uint32(f.wb), uint32(f.wc)
			wp := (whole - wq - wr) * weight(p.A) >> 8
			wq, wr = wq*weight(q.A)>>8, wr*weight(r.A)>>8
			alpha := wp + wq + wr
			if !m.opaque && alpha > 0 {
				// The overlay lies on the glass, so the clearer that is, the less of
				// the tissue's colour is mixed into it.
				cover = alpha + cover*(whole-alpha)>>8
				gain := whole * whole / cover
				wp, wq, wr = wp*gain>>8, wq*gain>>8, wr*gain>>8
				alpha = wp + wq + wr
			}
			c = (opaqueInk(p)*ink(wp) + opaqueInk(q)*ink(wq) + opaqueInk(r)*ink(wr) + c*ink(whole-alpha)).unweighted()
			// A map is shaded less than tissue, to stay close to its colour bar.
			diffuse += (whole - diffuse) * alpha * 9 >> 12
		}
	}
	return c.lit(diffuse, uint32(f.gloss)), cover
}
