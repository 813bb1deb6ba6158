package simulate

import (
	"math"
	"math/rand/v2"
)

// Activity is what a patch's neural mass does.
type Activity string

// The regimes of Wendling's neural mass, and Ictal, which goes through them.
const (
	Background Activity = "background"
	// SporadicSpikes come about every 2 s, and SustainedSpikes 4 or 5 times a second.
	SporadicSpikes  Activity = "spikes"
	SustainedSpikes Activity = "sustained"
	// FastActivity is of low voltage, near 28 Hz.
	FastActivity Activity = "fast"
	// Ictal is a seizure: 10 s of sporadic spikes, 8 s of fast activity and 15 s of sustained spikes.
	Ictal Activity = "seizure"
)

// gains are A, B and G in mV: excitation, slow inhibition and fast inhibition.
type gains struct{ a, b, g float64 }

var regimes = map[Activity]gains{
	Background: {3.25, 22, 10}, SporadicSpikes: {5, 40, 15}, SustainedSpikes: {5, 25, 15}, FastActivity: {7, 4, 30},
}

// The times at which a seizure's stages end, in s from its start.
const seizureOnset, seizureFast, seizureEnd = 10, 18, 33

// regime returns the one in force some seconds after the activity's start.
func (a Activity) regime(seconds float64) Activity {
	switch {
	case seconds < 0 || a == Ictal && seconds >= seizureEnd:
		return Background
	case a != Ictal:
		return a
	case seconds < seizureOnset:
		return SporadicSpikes
	case seconds < seizureFast:
		return FastActivity
	}
	return SustainedSpikes
}

// potentials holds y0 to y4 and the outgoing z, and then their slopes.
type potentials [12]float64

// mass is a population of pyramidal cells with its interneurons (Wendling 2002):
//
//	y0'' = A a S(y1 - y2 - y3)      - 2a y0' - a² y0
//	y1'' = A a (p + C2 S(C1 y0))    - 2a y1' - a² y1
//	y2'' = B b C4 S(C3 y0)          - 2b y2' - b² y2
//	y3'' = G g C7 S(C5 y0 - C6 y4)  - 2g y3' - g² y3
//	y4'' = B b S(C3 y0)             - 2b y4' - b² y4
//	z''  = A d S(y1 - y2 - y3)      - 2d z'  - d² z
//
// Another population adds a multiple of z to its input p.
type mass struct {
	gains
	y potentials
	// level is what the amplifier's high-pass takes from the output.
	level float64
}

// firing is S, in pulses a second.
func firing(mv float64) float64 { return 5 / (1 + math.Exp(0.56*(6-mv))) }

func (m *mass) slopes(dst, y *potentials, input float64) {
	const (
		a, b, g, d                 = 100, 50, 500, 33 // 1/s
		c1, c2, c3, c4, c5, c6, c7 = 135, 135 * 0.8, 135 * 0.25, 135 * 0.25, 135 * 0.3, 135 * 0.1, 135 * 0.8
	)
	pyramidal, slow := firing(y[1]-y[2]-y[3]), firing(c3*y[0])
	copy(dst[:6], y[6:])
	dst[6] = a * (m.a*pyramidal - 2*y[6] - a*y[0])
	dst[7] = a * (m.a*(input+c2*firing(c1*y[0])) - 2*y[7] - a*y[1])
	dst[8] = b * (m.b*c4*slow - 2*y[8] - b*y[2])
	dst[9] = g * (m.g*c7*firing(c5*y[0]-c6*y[4]) - 2*y[9] - g*y[3])
	dst[10] = b * (m.b*slow - 2*y[10] - b*y[4])
	dst[11] = d * (m.a*pyramidal - 2*y[11] - d*y[5])
}

// step advances one sample by Runge-Kutta's fourth order, with the input held, and
// returns the output in mV.
func (m *mass) step(input float64) float64 {
	const h = 1.0 / rate
	var slope potentials
	trial, next := m.y, m.y
	for _, stage := range [4]struct{ weight, ahead float64 }{{h / 6, h / 2}, {h / 3, h / 2}, {h / 3, h}, {h / 6, 0}} {
		m.slopes(&slope, &trial, input)
		for i, s := range &slope {
			next[i] += stage.weight * s
			trial[i] = m.y[i] + stage.ahead*s
		}
	}
	m.y = next
	return next[1] - next[2] - next[3]
}

// highPassHz is the corner of the amplifier, which keeps a regime's own level out.
const highPassHz = 0.5

// next draws the input and adds a drive to it. It returns the output, and the output
// as it is recorded.
func (m *mass) next(drive float64, random *rand.Rand) (mv, recorded float64) {
	const mean, deviation = 90, 30 // pulses a second
	mv = m.step(mean + deviation*random.NormFloat64() + drive)
	m.level += 2 * math.Pi * highPassHz / rate * (mv - m.level)
	return mv, mv - m.level
}

// settled returns a mass that has forgotten its start.
func settled(a Activity, random *rand.Rand) *mass {
	m := &mass{gains: regimes[a]}
	for range 2 * rate {
		m.next(0, random)
	}
	return m
}

// population is one patch's time course in mV, with the times of its spikes.
type population struct{ course, spikes []float64 }

// populations runs the patches' neural masses together.
func populations(patches []Patch, samples int, random *rand.Rand) []population {
	// A spike rises over highMV, and is over once it has fallen under lowMV.
	const highMV, lowMV = 8, 2
	type crest struct {
		mv float64
		at int
	}
	masses, crests := make([]*mass, len(patches)), make([]crest, len(patches))
	out, drives := make([]population, len(patches)), make([]float64, len(patches))
	for i, p := range patches {
		masses[i], out[i].course = settled(p.Activity.regime(-p.From), random), make([]float64, samples)
	}
	for at := range samples {
		for i, p := range patches {
			drives[i] = 0
			for _, link := range p.Inputs {
				drives[i] += link.Weight * masses[link.Patch].y[5]
			}
		}
		for i, m := range masses {
			regime := patches[i].Activity.regime(float64(at)/rate - patches[i].From)
			m.gains = regimes[regime]
			var mv float64
			mv, out[i].course[at] = m.next(drives[i], random)
			switch c := &crests[i]; {
			case regime == FastActivity: // its level is that of a spike
				*c = crest{mv: math.Inf(1)}
			case mv > max(highMV, c.mv):
				*c = crest{mv, at}
			case mv < lowMV:
				if c.at > 0 {
					out[i].spikes = append(out[i].spikes, float64(c.at)/rate)
				}
				*c = crest{}
			}
		}
	}
	return out
}
