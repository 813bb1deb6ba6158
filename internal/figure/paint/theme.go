package paint

import "image/color"

// Theme holds the colours of figures.
type Theme struct {
	Dark                    bool
	Background, Panel, Grid color.NRGBA
	Ink, Muted              color.NRGBA
	Accent, Warning         color.NRGBA
}

// RGB returns the opaque colour 0xRRGGBB.
func RGB(hex uint32) color.NRGBA {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

// Alpha returns the colour with an opacity from 0 to 1.
func Alpha(ink color.NRGBA, opacity float64) color.NRGBA {
	ink.A = uint8(255 * opacity)
	return ink
}

// Light is the theme of every export.
func Light() Theme {
	return Theme{
		Background: RGB(0xffffff), Panel: RGB(0xf1f3f6), Grid: RGB(0xdfe3e9),
		Ink: RGB(0x1b2028), Muted: RGB(0x626b78), Accent: RGB(0x1769d2), Warning: RGB(0xa85400),
	}
}

// Dark is the theme for a dim reading room.
func Dark() Theme {
	return Theme{
		Dark: true, Background: RGB(0x14171c), Panel: RGB(0x20252d), Grid: RGB(0x313843),
		Ink: RGB(0xe6e9ee), Muted: RGB(0x9aa3b1), Accent: RGB(0x5ea8ff), Warning: RGB(0xffb454),
	}
}

// Pick returns one of two colours, given as 0xRRGGBB, to suit the background.
func (t Theme) Pick(light, dark uint32) color.NRGBA {
	if t.Dark {
		return RGB(dark)
	}
	return RGB(light)
}

// series alternates warm and cool, so that neighbours differ for colour-blind
// readers too. Pure red is kept for the onset.
var series = [][2]uint32{
	{0x14499c, 0x7db4ff}, {0xa8500a, 0xffb26b}, {0x0a6f68, 0x5fd6c8}, {0x94267a, 0xf594dc},
	{0x4f6410, 0xb9d462}, {0x5536a8, 0xb7a2ff}, {0x755033, 0xd9b694}, {0x096a94, 0x6fd0f7},
	{0x9c2c48, 0xff9aae}, {0x1f6f32, 0x7fdb92}, {0x806400, 0xe8d060}, {0x3e4c63, 0xb4c2d8},
}

// Series returns the colour of the i-th electrode.
func (t Theme) Series(i int) color.NRGBA {
	pair := series[max(i, 0)%len(series)]
	return t.Pick(pair[0], pair[1])
}

// Over lays a translucent colour over an opaque one.
func Over(base, top color.NRGBA) color.NRGBA {
	mix := func(under, over uint8) uint8 {
		return uint8((int(under)*(255-int(top.A)) + int(over)*int(top.A)) / 255)
	}
	return color.NRGBA{mix(base.R, top.R), mix(base.G, top.G), mix(base.B, top.B), 255}
}
