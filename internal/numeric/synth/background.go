package synth

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/numeric/kernel"
)

// block is the run of samples over which slow quantities are held.
type block = [kernel.TileColumns]float32

const blockRate = float64(Rate) / kernel.TileColumns

// backgroundDensity is the RMS of the resting cortex, in nA·m/mm².
const backgroundDensity = 0.034

// rhythm is a band of activity, with its RMS against that of the 1/f activity.
type rhythm struct{ hz, widthHz, strength float64 }

// regionalRhythm picks the resting rhythm of a patch at an MNI position.
func regionalRhythm(p r3.Vec, random *rand.Rand) rhythm {
	switch {
	case p.Y < -50: // alpha
		return rhythm{Between(random, 9.2, 10), 0.8, 1.5}
	case p.Z < -8 && math.Abs(p.X) < 40 && p.Y < 8: // mesial temporal theta
		return rhythm{Between(random, 3.5, 6), 2, 1}
	case p.Z > 25 && p.Y > -30 && p.Y < 10 && random.IntN(3) == 0: // central beta
		return rhythm{Between(random, 17, 23), 4, 0.22}
	case p.Y > 10: // frontal theta
		return rhythm{Between(random, 5.5, 7.5), 3, 0.5}
	default: // mu and temporal alpha
		return rhythm{Between(random, 7.5, 10.5), 1.8, 0.8}
	}
}

// generator makes the activity of one background patch: noise whose power falls
// as 1/f from 1 to 10 Hz and faster above, and a rhythm that waxes and wanes.
type generator struct {
	knee, slow, fast float32 // a low-pass and two leaky integrators
	now, before      float32 // a resonator
	a1, a2, resonant float32 // its coefficients and its input gain
	waxing           Wander
	// nearness is, for each ictal node, how far its discharge silences this patch.
	nearness []float64
	// depression is how far the patch is flattened after the seizure.
	depression float64
	// mass, where set, makes the activity in place of all the above.
	mass *Mass
}

func newGenerator(p Patch, ictal []Patch, random *rand.Rand) generator {
	r := regionalRhythm(p.mni, random)
	radius := math.Exp(-math.Pi * r.widthHz / Rate)
	a1, a2 := 2*radius*math.Cos(2*math.Pi*r.hz/Rate), -radius*radius
	variance := (1 - a2) / ((1 + a2) * ((1-a2)*(1-a2) - a1*a1))
	g := generator{
		a1: float32(a1), a2: float32(a2), resonant: float32(r.strength / math.Sqrt(variance)),
		waxing: NewWander(1.5 * blockRate),
	}
	for _, source := range ictal {
		distance := r3.Norm(r3.Sub(p.Centre, source.Centre))
		g.nearness = append(g.nearness, 1-Ramp(distance, 14, 28))
		g.depression = max(g.depression, 0.85-0.65*Ramp(distance, 15, 55))
	}
	return g
}

// fill writes the next samples. silencing holds each node's present suppression
// of its surroundings, from 0 to 1.
func (g *generator) fill(dst *block, silencing []float64, postictal float64, random *rand.Rand) {
	if g.mass != nil {
		const perMV = 5 // for about the strength of the other kind
		for i := range dst {
			_, mv := g.mass.Next(0, random)
			dst[i] = float32(perMV * mv)
		}
		return
	}
	quiet := g.depression * postictal
	for i, s := range silencing {
		quiet = max(quiet, s*g.nearness[i])
	}
	swell := 1 + 0.2*g.waxing.Next(random)
	// The gains act on the filters' inputs, so that their steps leave no trace.
	gain := float32((1 - quiet) * swell)
	resonant := gain * g.resonant * float32(swell*(1-0.7*postictal*g.depression))
	const (
		slowKeep, slowGain = 1 - 2*math.Pi*1.2/Rate, 0.11
		fastKeep, fastGain = 1 - 2*math.Pi*9.0/Rate, 0.2
		kneeGain           = 0.4 // a low-pass at about 40 Hz
	)
	var white, other block
	fillNoise(&white, random)
	fillNoise(&other, random)
	knee, slow, fast, now, before := g.knee, g.slow, g.fast, g.now, g.before
	for i := range dst {
		knee = (1-kneeGain)*knee + kneeGain*gain*white[i]
		slow = slowKeep*slow + slowGain*knee
		fast = fastKeep*fast + fastGain*knee
		now, before = g.a1*now+(g.a2*before+resonant*other[i]), now
		dst[i] = slow + fast + now
	}
	g.knee, g.slow, g.fast, g.now, g.before = knee, slow, fast, now, before
}
