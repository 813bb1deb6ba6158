package forward

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
)

// contactMM is the radius of the ball over which Sum averages a contact's potential.
const contactMM = 1

// Sum returns each contact's potential in V from dipoles that are active as one, such
// as the triangles of a patch of cortex. Moments are in A·m. Dipoles outside the inner
// skull add nothing, and contacts Outside get NaN, as all do unless each source has a moment.
//
// An intracranial contact is a ball of 1 mm radius, so a dipole may lie on it. For
// dipoles further off, the result is that of LeadField.
func (m *Model) Sum(sources, moments []r3.Vec) []float64 {
	if len(sources) != len(moments) {
		return slices.Repeat([]float64{math.NaN()}, len(m.sites))
	}
	boundary, volts := make([]float64, len(m.probes)), make([]float64, len(m.sites))
	for j, source := range sources {
		if !m.Contains(source) {
			continue
		}
		q := r3.Scale(1e6/(4*math.Pi), moments[j])
		at := func(p *r3.Vec, leastMM2 float64) float64 {
			x, y, z := p.X-source.X, p.Y-source.Y, p.Z-source.Z
			d2 := x*x + y*y + z*z
			if d2 < leastMM2 {
				d2 = leastMM2
			}
			return (q.X*x + q.Y*y + q.Z*z) / (d2 * math.Sqrt(d2))
		}
		for v := range m.probes {
			p := &m.probes[v]
			boundary[v] += 4*(at(&p[0], 0)+at(&p[2], 0)) - 6*at(&p[1], 0) - at(&p[3], 0)
		}
		for i := range m.sites {
			for k := range m.sites[i].Taps {
				t := &m.sites[i].Taps[k]
				if t.Gain == 0 {
					break
				}
				volts[i] += t.Gain * at(&t.Position, contactMM*contactMM)
			}
		}
	}
	for i := range m.sites {
		if volts[i] += floats.Dot(m.weights.RawRowView(i), boundary); m.sites[i].Outside {
			volts[i] = math.NaN()
		}
	}
	return volts
}
