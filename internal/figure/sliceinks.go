package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/study/imaging"
)

// chequer is the side of a square, in mm, where two images alternate.
const chequer = 32.0

// greys returns a volume's brightness at each point, from 0 to 1.
func greys(v *anatomy.Volume, r imaging.Range, window, level float64) func(r3.Vec) float64 {
	toIndex, width := v.ToWorld.Inverse(), window*(r.High-r.Low)
	black := r.Low + level*(r.High-r.Low) - width/2
	return func(p r3.Vec) float64 {
		at := toIndex.Apply(p)
		if at.X < 0 || at.Y < 0 || at.Z < 0 || at.X > float64(v.Size[0]-1) || at.Y > float64(v.Size[1]-1) || at.Z > float64(v.Size[2]-1) {
			return 0
		}
		if grey := (float64(v.Sample(at)) - black) / width; grey > 0 {
			return min(grey, 1)
		}
		return 0
	}
}

// inks returns the colour of each point. Window and level act on the scan where it
// is shown alone, and otherwise on the T1.
func (f Slices) inks() func(r3.Vec) color.NRGBA {
	grey := func(g float64) color.NRGBA { return color.NRGBA{uint8(255 * g), uint8(255 * g), uint8(255 * g), 255} }
	t1 := greys(f.anatomy().MRI, f.anatomy().Grey, f.View.Window, f.View.Level)
	base := func(p r3.Vec) color.NRGBA { return grey(t1(p)) }
	if scan := f.Scan.Get(); scan != nil {
		other := greys(scan.Volume, scan.Grey, 1, 0.5)
		switch f.View.Blend {
		case casefile.OnlyScan:
			alone := greys(scan.Volume, scan.Grey, f.View.Window, f.View.Level)
			base = func(p r3.Vec) color.NRGBA { return grey(alone(p)) }
		case casefile.Chequers:
			base = func(p r3.Vec) color.NRGBA {
				if int(math.Floor(p.X/chequer)+math.Floor(p.Y/chequer)+math.Floor(p.Z/chequer))&1 == 0 {
					return grey(other(p))
				}
				return grey(t1(p))
			}
		default:
			base = func(p r3.Vec) color.NRGBA { return paint.Over(grey(t1(p)), fusedInk(scan.CT, other(p))) }
		}
	}
	if r := f.Resection.Get(); r != nil {
		plain, inside, tint := base, r.Inside(), paint.Alpha(resectedInk(paint.Dark()), 0.4)
		base = func(p r3.Vec) color.NRGBA {
			if inside(p) {
				return paint.Over(plain(p), tint)
			}
			return plain(p)
		}
	}
	if f.Field == nil {
		return base
	}
	overlay := f.Field.inVolume()
	return func(p r3.Vec) color.NRGBA { return paint.Over(base(p), overlay(p)) }
}

// fusedInk shows a CT's bone in green and its metal in white, and an MRI in green.
func fusedInk(ct bool, brightness float64) color.NRGBA {
	green := paint.RGB(0x38d890)
	switch {
	case !ct:
		return paint.Alpha(green, 0.5*brightness)
	case brightness > 0.9:
		return paint.RGB(0xffffff)
	}
	return paint.Alpha(green, min(0.5, max(0, 4*(brightness-0.16))))
}
