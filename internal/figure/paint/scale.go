package paint

import (
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/palette/moreland"

	"ictus/internal/phrase"
)

// Ramp is a colour map whose lightness changes evenly, so that it reads in grey
// and for colour-blind eyes.
type Ramp [256]color.NRGBA

func newRamp(darkToLight ...uint32) *Ramp {
	controls := make([]color.Color, len(darkToLight))
	for i, hex := range darkToLight {
		controls[i] = RGB(hex)
	}
	colors, err := moreland.NewLuminance(controls)
	if err != nil {
		panic(err) // the controls are constants that grow lighter
	}
	return rampOf(colors)
}

func rampOf(colors palette.ColorMap) *Ramp {
	colors.SetMin(0)
	colors.SetMax(1)
	var ramp Ramp
	for i, c := range colors.Palette(len(ramp)).Colors() {
		ramp[i] = color.NRGBAModel.Convert(c).(color.NRGBA)
	}
	return &ramp
}

// The ramps: Heat for how epileptogenic a place is, and Power for spectra. Green
// goes over a Heat map, and Weights is for values of either sign.
var (
	Green   = newRamp(0x0b5d2a, 0x1fa34a, 0x9af56a)
	Weights = rampOf(moreland.SmoothBlueRed())
	Heat    = newRamp(0x5a1a78, 0x9c2470, 0xd8403f, 0xf7861c, 0xfcd835)
	Power   = newRamp(0x10102e, 0x2a3a80, 0x21789a, 0x2fb088, 0x9cd84a, 0xfdf36a)
)

// UpperHalf returns the ramp from its middle colour on.
func (r *Ramp) UpperHalf() *Ramp {
	var half Ramp
	for i := range half {
		half[i] = r[(len(r)+i)/2]
	}
	return &half
}

// Scale gives values a colour. With Low above High, small values are the light
// ones.
type Scale struct {
	Ramp      *Ramp
	Low, High float64
	// Unit heads the colour bar.
	Unit string
	// Log spaces the colours by the logarithm of the values, which are above 0.
	Log bool
}

// Fraction returns where a value lies on the scale, from 0 to 1.
func (s Scale) Fraction(value float64) float64 {
	f := (value - s.Low) / (s.High - s.Low)
	if s.Log {
		f = math.Log(value/s.Low) / math.Log(s.High/s.Low)
	}
	if f > 0 {
		return min(f, 1)
	}
	return 0
}

// Color returns a value's colour.
func (s Scale) Color(value float64) color.NRGBA { return s.Ramp[int(255*s.Fraction(value))] }

// gradient fills r with a ramp that runs upwards, or else to the right.
func (c Canvas) gradient(r Rect, ramp *Ramp, upright bool) {
	if c.drawing == nil {
		c.Shade(r, func(v float64) func(float64) color.NRGBA {
			return func(u float64) color.NRGBA {
				if upright {
					u = 1 - v
				}
				return ramp[int(255*u)]
			}
		})
		return
	}
	// Each band reaches under the next two, so that no viewer shows a seam.
	bands := math.Ceil(min(max(r.W, r.H), 128))
	for k := 0.0; k < bands; k++ {
		from, to := k/bands, min(1, (k+3)/bands)
		band := Rect{r.X + from*r.W, r.Y, (to - from) * r.W, r.H}
		if upright {
			band = Rect{r.X, r.Bottom() - to*r.H, r.W, (to - from) * r.H}
		}
		c.Fill(band, ramp[int(255*(k+0.5)/bands)])
	}
}

// ColorBar draws a scale upright in r, with its unit above and its numbers to the
// right.
func (c Canvas) ColorBar(r Rect, s Scale) {
	c.gradient(r, s.Ramp, true)
	style := Style{Size: 10.5}
	c.Text(r.X, r.Y-13, s.Unit, Style{Size: 11, Bold: true})
	label := func(value, y float64) {
		c.HLine(r.Right(), r.Right()+3, y, 1, c.Muted)
		c.Text(r.Right()+5, y, phrase.Number(value, 3), style)
	}
	label(s.Low, r.Bottom()-0.5)
	label(s.High, r.Y+0.5)
	low, high := min(s.Low, s.High), max(s.Low, s.High)
	ticks := Ticks(low, high, Step((high-low)*22/r.H))
	if s.Log {
		ticks = Ticks(math.Log10(low), math.Log10(high), math.Ceil(math.Log10(high/low)*14/r.H))
		for i, exponent := range ticks {
			ticks[i] = math.Pow(10, exponent)
		}
	}
	for _, value := range ticks {
		if y := r.Bottom() - s.Fraction(value)*r.H; y > r.Y+11 && y < r.Bottom()-11 {
			label(value, y)
		}
	}
}

// FlatBar draws a scale lying down in r, between its ends' values and its unit.
func (c Canvas) FlatBar(r Rect, s Scale) {
	c.gradient(r, s.Ramp, false)
	c.Text(r.X-3, r.Center().Y, phrase.Number(s.Low, 3), Style{Size: 9.5, Align: Right, Ink: c.Muted})
	c.Text(r.Right()+3, r.Center().Y, strings.TrimSpace(phrase.Number(s.High, 3)+" "+s.Unit), Style{Size: 9.5, Ink: c.Muted})
}

// Step returns the smallest of 1, 2, 5, 10 and so on that is at least the value.
func Step(atLeast float64) float64 {
	decade := math.Pow10(int(math.Floor(math.Log10(atLeast))))
	for _, step := range []float64{1, 2, 5} {
		if step*decade >= atLeast*(1-1e-9) {
			return step * decade
		}
	}
	return 10 * decade
}

// Ticks returns the multiples of step from low to high, and none where they would
// be past counting.
func Ticks(low, high, step float64) []float64 {
	var ticks []float64
	if !((high-low)/step < 1000) {
		return nil
	}
	for k := math.Ceil(low/step - 1e-9); k*step <= high+step*1e-9; k++ {
		ticks = append(ticks, k*step)
	}
	return ticks
}
