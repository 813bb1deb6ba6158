package synth

import (
	"math"
	"math/rand/v2"
)

// Gains are A, B and G in mV: excitation, slow inhibition and fast inhibition.
type Gains struct{ a, b, g float64 }

// The gains of each regime.
var (
	Resting   = Gains{3.25, 22, 10}
	Sporadic  = Gains{5, 40, 15}
	Sustained = Gains{5, 25, 15}
	Fast      = Gains{7, 4, 30}
)

// potentials holds y0 to y4 and the outgoing z, and then their slopes.
type potentials [12]float64

// Mass is a population of pyramidal cells with its interneurons (Wendling 2002):
//
//	y0'' = A a S(y1 - y2 - y3)      - 2a y0' - a² y0
//	y1'' = A a (p + C2 S(C1 y0))    - 2a y1' - a² y1
//	y2'' = B b C4 S(C3 y0)          - 2b y2' - b² y2
//	y3'' = G g C7 S(C5 y0 - C6 y4)  - 2g y3' - g² y3
//	y4'' = B b S(C3 y0)             - 2b y4' - b² y4
//	z''  = A d S(y1 - y2 - y3)      - 2d z'  - d² z
//
// Another population adds a multiple of z to its input p.
type Mass struct {
	Gains
	y potentials
	// level is what the amplifier's high-pass takes from the output.
	level float64
}

// firing is S, in pulses a second.
func firing(mv float64) float64 { return 5 / (1 + math.Exp(0.56*(6-mv))) }

func (m *Mass) slopes(dst, y *potentials, input float64) {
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
func (m *Mass) step(input float64) float64 {
	const h = 1.0 / Rate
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

// Next draws the input and adds a drive to it. It returns the output, and the output
// as it is recorded.
func (m *Mass) Next(drive float64, random *rand.Rand) (mv, recorded float64) {
	const mean, deviation = 90, 30 // pulses a second
	mv = m.step(mean + deviation*random.NormFloat64() + drive)
	m.level += 2 * math.Pi * highPassHz / Rate * (mv - m.level)
	return mv, mv - m.level
}

// Settled returns a mass that has forgotten its start.
func Settled(regime Gains, random *rand.Rand) *Mass {
	m := &Mass{Gains: regime}
	for range 2 * Rate {
		m.Next(0, random)
	}
	return m
}

// Outgoing is z, which drives other populations.
func (m *Mass) Outgoing() float64 { return m.y[5] }
