package viewer3d

import (
	"encoding/binary"
	"image"
)

// canvas composes one tile. Most pixels hold only the shell over the background,
// and are kept as a sum. Those with anything else in them are split into samples,
// each with its own depth.
type canvas struct {
	pattern    pattern
	rect       image.Rectangle
	background ink
	sums       [tilePixels]ink
	isSplit    [tilePixels]bool
	splits     []uint16
	samples    [tilePixels * maxSamples]sample
}

// sample is the nearest opaque thing at a point, and the nearest sheet.
type sample struct {
	color ink
	// sheet has its weight in the place of alpha.
	sheet             ink
	depth, sheetDepth int32
}

// laySheet blends the sheet in if it lies in front of what is opaque.
func (s *sample) laySheet() {
	if s.sheetDepth < s.depth {
		s.color = s.color.mix(s.sheet&white|black, uint32(s.sheet>>48))
		s.sheetDepth = nowhere
	}
}

func (c *canvas) clear(rect image.Rectangle) {
	c.rect = rect
	fillWith(c.sums[:], c.background*ink(len(c.pattern)))
	clear(c.isSplit[:])
	c.splits = c.splits[:0]
}

func (c *canvas) samplesOf(pixel int) []sample {
	return c.samples[pixel*len(c.pattern):][:len(c.pattern)]
}

// split returns a pixel's samples, which start as background.
func (c *canvas) split(pixel int) []sample {
	samples := c.samplesOf(pixel)
	if !c.isSplit[pixel] {
		c.isSplit[pixel], c.splits = true, append(c.splits, uint16(pixel))
		for i := range samples {
			samples[i] = sample{color: c.background, depth: nowhere, sheetDepth: nowhere}
		}
	}
	return samples
}

// drawCore draws opaque fragments.
func (c *canvas) drawCore(fragments []fragment, materials []material) {
	for i := range fragments {
		f := &fragments[i]
		color, _ := materials[f.member].paint(f)
		samples := c.split(int(f.pixel))
		for j := range samples {
			if s := &samples[j]; f.depths[j] < s.depth {
				s.depth, s.color = f.depths[j], color
			}
		}
	}
}

// drawShell blends the outermost surfaces over everything else, which must have
// been drawn.
func (c *canvas) drawShell(fragments []fragment, materials []material) {
	for i := range fragments {
		f := &fragments[i]
		m := &materials[f.member]
		color, cover := m.paint(f)
		if !c.isSplit[f.pixel] {
			c.sums[f.pixel] += (c.background.mix(color, cover) - c.background) * ink(f.samples)
			continue
		}
		samples := c.samplesOf(int(f.pixel))
		for j := range samples {
			s, w := &samples[j], cover
			if f.depths[j] >= s.depth {
				continue
			}
			if f.depths[j] < s.sheetDepth {
				s.laySheet()
			}
			if s.depth != nowhere {
				w = cover * m.veil >> 8
			}
			s.color = s.color.mix(color, w)
		}
	}
}

// copyTo averages the samples of each pixel into dst.
func (c *canvas) copyTo(dst *image.RGBA) {
	for _, pixel := range c.splits {
		var sum ink
		samples := c.samplesOf(int(pixel))
		for i := range samples {
			samples[i].laySheet()
			sum += samples[i].color
		}
		c.sums[pixel] = sum
	}
	share := ink(whole / len(c.pattern))
	corner := dst.Rect.Min.Add(c.rect.Min)
	for y := range c.rect.Dy() {
		row := dst.Pix[dst.PixOffset(corner.X, corner.Y+y):]
		for x, sum := range c.sums[y*tileSide:][:c.rect.Dx()] {
			binary.LittleEndian.PutUint32(row[4*x:], (sum * share).unweighted().packed())
		}
	}
}
