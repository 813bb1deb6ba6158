package paint

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
	"runtime"

	"ictus/internal/parallel"
)

// Trace is a signal reduced to the lowest and highest value in each pixel column.
// Columns with Low above High are left blank.
type Trace struct {
	Low, High []float32
	// Value v is drawn at the height Y + (v - Center) * Gain, in units.
	Y, Gain float64
	Center  float32
	Width   float64
	Ink     color.NRGBA
}

// Columns returns how many columns a trace across r should have: one for each
// pixel, or more in a drawing, which may be enlarged.
func (c Canvas) Columns(r Rect) int {
	columns := c.Pixels(r).Dx()
	if c.drawing != nil {
		return max(columns, int(columnsPerUnit*r.W))
	}
	return columns
}

// Traces draws traces that have a column for each pixel across r, or as many as
// Columns says.
func (c Canvas) Traces(r Rect, traces []Trace) {
	if c.drawing != nil {
		for _, t := range traces {
			c.recordTrace(r, t)
		}
		return
	}
	const strip = 128 // columns: the pixels that a trace touches stay in cache
	whole := c.Pixels(r)
	box := whole.Intersect(c.clip)
	workers := runtime.GOMAXPROCS(0)
	var wg parallel.Group
	for worker := range workers {
		wg.Go(func() {
			for x := box.Min.X + worker*strip; x < box.Max.X; x += workers * strip {
				part := image.Rect(x, box.Min.Y, min(x+strip, box.Max.X), box.Max.Y)
				for i := range traces {
					c.trace(&traces[i], part, whole.Min.X)
				}
			}
		})
	}
	wg.Wait()
}

// trace works in 256ths of a pixel, and shades the two ends of each column's run.
func (c Canvas) trace(t *Trace, box image.Rectangle, left int) {
	width := max(1, t.Width*c.Scale)
	reach := int(math.Round(width)) - 1 // further columns, so steep strokes are as thick
	gain := float32(t.Gain * c.Scale * 256)
	zero := float32((t.Y*c.Scale + float64(c.origin.Y)) * 256)
	half := float32(width * 128)
	ceiling, floor := float32(box.Min.Y*256), float32(box.Max.Y*256)
	pix, stride := c.image.Pix, c.image.Stride
	origin := c.image.PixOffset(0, 0)
	ink := uint32(t.Ink.R) | uint32(t.Ink.G)<<8 | uint32(t.Ink.B)<<16 | 255<<24
	for x := box.Min.X; x < box.Max.X && x-left < len(t.Low); x++ {
		low, high := t.Low[x-left], t.High[x-left]
		if !(low <= high) {
			continue
		}
		if reach > 0 {
			for k := max(0, x-left-reach/2); k <= min(len(t.Low)-1, x-left+(reach+1)/2); k++ {
				low, high = min(low, t.Low[k]), max(high, t.High[k])
			}
		}
		a, b := zero+(low-t.Center)*gain, zero+(high-t.Center)*gain
		if a > b {
			a, b = b, a
		}
		if a -= half; a < ceiling {
			a = ceiling
		}
		if b += half; b > floor {
			b = floor
		}
		if !(a < b) {
			continue
		}
		top, bottom := int32(a), int32(b)
		at := origin + int(top>>8)*stride + 4*x
		first := min(256-top&255, bottom-top)
		shade(pix[at:at+4], ink, uint32(first))
		rest := bottom - top - first
		for ; rest >= 256; rest -= 256 {
			at += stride
			binary.LittleEndian.PutUint32(pix[at:at+4], ink)
		}
		if rest > 0 {
			shade(pix[at+stride:at+stride+4], ink, uint32(rest))
		}
	}
}

// shade mixes cover 256ths of a packed ink into a pixel, two channels at a time.
func shade(pixel []uint8, ink, cover uint32) {
	const even = 0x00ff00ff
	old, rest := binary.LittleEndian.Uint32(pixel), 256-cover
	binary.LittleEndian.PutUint32(pixel, (old&even*rest+ink&even*cover)>>8&even|(old>>8&even*rest+ink>>8&even*cover)&^even)
}
