package synth

import (
	"math"

	"ictus/analysis/anatomy"

	"gonum.org/v1/gonum/spatial/r3"
)

// The head of a Sphere holds the template's brain.
const (
	HeadRadiusMM = 96.0
	conductivity = 0.33 // S/m
)

// HeadCentre is in MNI coordinates.
var HeadCentre = r3.Vec{Y: -17, Z: 8}

// The skull is mimicked by moving each dipole towards the centre, which blurs
// its field on the scalp, and by weakening it.
const skullDepth, skullGain = 0.75, 0.55

// contactRadiusMM rounds off a dipole's singularity, as a contact's size does.
const contactRadiusMM = 1.5

// Dipole has a position in mm and a moment in nA·m.
type Dipole struct{ Position, Moment r3.Vec }

// potential returns the µV at r, measured like the dipole's position s from the
// sphere's centre. It is q·∇G, with the gradient taken over s of
//
//	4πσ G = 1/|r - s| + R/d + ln(2R² / (R² - r·s + d)) / R,  d² = |r|²|s|² - 2R² r·s + R⁴.
func (q Dipole) potential(r r3.Vec) float64 {
	const (
		radius2 = HeadRadiusMM * HeadRadiusMM
		scale   = 1e3 / (4 * math.Pi * conductivity) // µV·mm² per nA·m
	)
	rr, rs, ss := r3.Norm2(r), r3.Dot(r, q.Position), r3.Norm2(q.Position)
	qr, qs := r3.Dot(q.Moment, r), r3.Dot(q.Moment, q.Position)
	apart2 := rr - 2*rs + ss + contactRadiusMM*contactRadiusMM
	d := math.Sqrt(rr*ss - 2*radius2*rs + radius2*radius2)
	slope := (rr*qs - radius2*qr) / d // q·∇d
	return scale * ((qr-qs)/(apart2*math.Sqrt(apart2)) - HeadRadiusMM*slope/(d*d) - (slope-qr)/(HeadRadiusMM*(radius2-rs+d)))
}

// Sphere is an insulated conductor, which needs no solving. Positions are in MNI coordinates.
type Sphere struct {
	Contacts []anatomy.Contact
	Scalp    []r3.Vec
	// Channels counts the contacts, the scalp electrodes and then any that see no brain.
	Channels int
}

// Field returns the µV on each channel, against the mean over the sphere's surface.
func (s Sphere) Field(dipoles []Dipole) []float64 {
	field := make([]float64, s.Channels)
	scalp := make([]r3.Vec, len(s.Scalp))
	for i, p := range s.Scalp {
		scalp[i] = r3.Scale(HeadRadiusMM, r3.Unit(r3.Sub(p, HeadCentre)))
	}
	for _, q := range dipoles {
		q.Position = r3.Sub(q.Position, HeadCentre)
		for i, c := range s.Contacts {
			field[i] += q.potential(r3.Sub(c.Position, HeadCentre))
		}
		q = Dipole{r3.Scale(skullDepth, q.Position), r3.Scale(skullGain, q.Moment)}
		for i, r := range scalp {
			field[len(s.Contacts)+i] += q.potential(r)
		}
	}
	return field
}
