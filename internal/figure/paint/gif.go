package paint

import (
	"cmp"
	"image"
	"image/color"
	"image/gif"
	"io"
	"math"
	"slices"
	"time"
)

// GIF is an animation that loops. All frames share one palette, so that a colour
// keeps its meaning, and each holds only what has changed.
type GIF struct {
	file    gif.GIF
	palette color.Palette
	nearest []uint8 // in the palette, by cell; 0 until it is looked up
	shown   []uint8
}

// cells is the number of boxes into which colours are sorted, at 6 bits a channel.
const cells = 1 << 18

func cellOf(pixel []uint8) int { return int(pixel[0]>>2)<<12 | int(pixel[1]>>2)<<6 | int(pixel[2]>>2) }

// tint is a colour with how much it matters.
type tint struct {
	rgb    [3]float64
	weight float64
}

// NewGIF starts an animation with a palette that suits some of its frames.
func NewGIF(samples ...*image.RGBA) *GIF {
	counts := make([]int, cells)
	for _, img := range samples {
		for i := 0; i < len(img.Pix); i += 4 {
			counts[cellOf(img.Pix[i:])]++
		}
	}
	var tints []tint
	for cell, n := range counts {
		if n > 0 { // the root lets a small focus count beside a large cortex
			tints = append(tints, tint{[3]float64{float64(cell>>12)*4 + 1.5, float64(cell>>6&63)*4 + 1.5, float64(cell&63)*4 + 1.5}, math.Sqrt(float64(n))})
		}
	}
	g := &GIF{palette: append(color.Palette{color.Transparent, color.White}, quantize(tints, 254)...), nearest: make([]uint8, cells)}
	g.nearest[cells-1] = 1
	return g
}

// cluster is some tints, which vary most along one channel.
type cluster struct {
	tints   []tint
	mean    [3]float64
	channel int
	spread  float64
}

func newCluster(tints []tint) cluster {
	c := cluster{tints: tints}
	for k := range c.mean {
		var total, sum, squares float64
		for _, t := range tints {
			total, sum, squares = total+t.weight, sum+t.weight*t.rgb[k], squares+t.weight*t.rgb[k]*t.rgb[k]
		}
		if c.mean[k] = sum / total; squares-sum*c.mean[k] > c.spread {
			c.channel, c.spread = k, squares-sum*c.mean[k]
		}
	}
	return c
}

// quantize splits the widest cluster at its mean, until there are enough.
func quantize(tints []tint, most int) (palette color.Palette) {
	clusters := []cluster{newCluster(tints)}
	for len(clusters) < most {
		slices.SortStableFunc(clusters, func(a, b cluster) int { return cmp.Compare(b.spread, a.spread) })
		c := clusters[0]
		if c.spread < 1 {
			break
		}
		slices.SortFunc(c.tints, func(a, b tint) int { return cmp.Compare(a.rgb[c.channel], b.rgb[c.channel]) })
		cut := slices.IndexFunc(c.tints, func(t tint) bool { return t.rgb[c.channel] > c.mean[c.channel] })
		clusters = append(clusters[1:], newCluster(c.tints[:cut]), newCluster(c.tints[cut:]))
	}
	for _, c := range clusters {
		palette = append(palette, color.RGBA{uint8(c.mean[0] + 0.5), uint8(c.mean[1] + 0.5), uint8(c.mean[2] + 0.5), 255})
	}
	return palette
}

// Add adds a frame, which is tightly packed and as large as the others.
func (g *GIF) Add(img *image.RGBA, duration time.Duration) {
	frame := image.NewPaletted(img.Rect, g.palette)
	if g.shown == nil {
		g.shown = make([]uint8, len(frame.Pix))
	}
	for i := range frame.Pix {
		pixel := img.Pix[4*i:]
		index := &g.nearest[cellOf(pixel)]
		if *index == 0 {
			*index = uint8(1 + g.palette[1:].Index(color.RGBA{pixel[0], pixel[1], pixel[2], 255}))
		}
		if g.shown[i] != *index {
			g.shown[i], frame.Pix[i] = *index, *index
		}
	}
	f := &g.file
	f.Image, f.Delay, f.Disposal = append(f.Image, frame), append(f.Delay, int(duration/(10*time.Millisecond))), append(f.Disposal, gif.DisposalNone)
}

// Write writes the frames that were added.
func (g *GIF) Write(w io.Writer) error { return gif.EncodeAll(w, &g.file) }
