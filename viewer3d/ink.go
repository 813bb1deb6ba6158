package viewer3d

import "image/color"

// ink is a premultiplied colour with red, green, blue and alpha in 16-bit lanes,
// so that one multiplication scales all four. Weights run from 0 to whole.
type ink uint64

const (
	whole = 256

	lanes ink = 0x0001_0001_0001_0001
	white     = 255 * lanes
	black ink = 255 << 48
)

// opaqueInk ignores the alpha of c.
func opaqueInk(c color.NRGBA) ink { return ink(c.R) | ink(c.G)<<16 | ink(c.B)<<32 | black }

// weight takes 0..255 to 0..whole.
func weight(v uint8) uint32 { return uint32(v) + uint32(v>>7) }

// unweighted rounds a sum of inks whose weights add up to whole.
func (c ink) unweighted() ink { return (c + whole/2*lanes) >> 8 & white }

// mix lays over on c with weight w.
func (c ink) mix(over ink, w uint32) ink { return (c*ink(whole-w) + over*ink(w)).unweighted() }

// lit returns an opaque colour under diffuse light and a white highlight.
func (c ink) lit(diffuse, gloss uint32) ink {
	return ((c * ink(diffuse)).unweighted() | black).mix(white, gloss)
}

// packed returns the four bytes of an image.RGBA pixel, red lowest.
func (c ink) packed() uint32 {
	c = (c | c>>8) & 0x0000_ffff_0000_ffff
	return uint32(c | c>>16)
}
