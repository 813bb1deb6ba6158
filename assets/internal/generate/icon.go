package main

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

const iconSize = 512

// iconTrace returns the mark at x, from 0 to 1: a calm line, a spike, and a fast
// discharge that swells. Heights are in pixels, upwards.
func iconTrace(x float64) float64 {
	bump := func(centre, width float64) float64 { return math.Exp(-(x - centre) * (x - centre) / (width * width)) }
	phase := max(0, x-0.36) / 0.64
	swell := 150 * math.Pow(math.Sin(math.Pi*math.Pow(phase, 1.55)), 1.1)
	return 26*bump(0.17, 0.055) - 20*bump(0.29, 0.05) + swell*math.Sin(2*math.Pi*4.5*math.Pow(phase, 0.92))
}

// icon draws the trace on a rounded deep-blue tile.
func icon() ([]byte, error) {
	const (
		margin, corner = 20.0, 108.0
		left, width    = 70.0, 372.0
		stroke, reach  = 9.5, 45 // half the line's width; the reach of its glow
		steps          = 3000
	)
	distance := make([]float64, iconSize*iconSize) // from each pixel to the trace
	for i := range distance {
		distance[i] = reach
	}
	for step := range steps {
		x := float64(step) / steps
		p := r2.Vec{X: left + width*x, Y: iconSize/2 - iconTrace(x)}
		for row := int(p.Y) - reach; row <= int(p.Y)+reach; row++ {
			for column := int(p.X) - reach; column <= int(p.X)+reach; column++ {
				d := &distance[row*iconSize+column]
				*d = min(*d, math.Hypot(float64(column)+0.5-p.X, float64(row)+0.5-p.Y))
			}
		}
	}

	clamp := func(t float64) float64 { return min(max(t, 0), 1) }
	mix := func(a, b r3.Vec, t float64) r3.Vec { return r3.Add(a, r3.Scale(clamp(t), r3.Sub(b, a))) }
	top, bottom := r3.Vec{X: 28, Y: 66, Z: 140}, r3.Vec{X: 9, Y: 20, Z: 58}
	calm, warm, hot := r3.Vec{X: 226, Y: 241, Z: 255}, r3.Vec{X: 255, Y: 208, Z: 84}, r3.Vec{X: 255, Y: 112, Z: 67}
	picture := image.NewNRGBA(image.Rect(0, 0, iconSize, iconSize))
	for i, d := range distance {
		x, y := float64(i%iconSize)+0.5, float64(i/iconSize)+0.5
		along := (x - left) / width
		ink := mix(mix(calm, warm, (along-0.3)/0.25), hot, (along-0.55)/0.4)
		glow := 1 - d/reach
		c := mix(mix(top, bottom, y/iconSize), ink, 0.16*glow*glow*glow)
		c = mix(c, ink, stroke+0.5-d)
		const straight = iconSize/2 - margin - corner
		outside := math.Hypot(max(0, math.Abs(x-iconSize/2)-straight), max(0, math.Abs(y-iconSize/2)-straight)) - corner
		picture.SetNRGBA(i%iconSize, i/iconSize, color.NRGBA{R: uint8(c.X), G: uint8(c.Y), B: uint8(c.Z), A: uint8(255 * clamp(0.5-outside))})
	}
	var file bytes.Buffer
	err := png.Encode(&file, picture)
	return file.Bytes(), err
}
