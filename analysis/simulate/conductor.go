package simulate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// The demo's head is an insulated sphere that holds the template's brain.
const (
	headRadiusMM = 96.0
	conductivity = 0.33 // S/m
)

var headCentre = mni(0, -17, 8)

// The skull is mimicked by moving each dipole towards the centre, which blurs
// its field on the scalp, and by weakening it.
const skullDepth, skullGain = 0.75, 0.55

// contactRadiusMM rounds off a dipole's singularity, as a contact's size does.
const contactRadiusMM = 1.5

// dipole has a position in mm and a moment in nA·m.
type dipole struct{ position, moment r3.Vec }

// potential returns the µV at r, measured like the dipole's position s from the
// sphere's centre. It is q·∇G, with the gradient taken over s of
//
//	4πσ G = 1/|r - s| + R/d + ln(2R² / (R² - r·s + d)) / R,  d² = |r|²|s|² - 2R² r·s + R⁴.
func (q dipole) potential(r r3.Vec) float64 {
	const (
		radius2 = headRadiusMM * headRadiusMM
		scale   = 1e3 / (4 * math.Pi * conductivity) // µV·mm² per nA·m
	)
	rr, rs, ss := r3.Norm2(r), r3.Dot(r, q.position), r3.Norm2(q.position)
	qr, qs := r3.Dot(q.moment, r), r3.Dot(q.moment, q.position)
	apart2 := rr - 2*rs + ss + contactRadiusMM*contactRadiusMM
	d := math.Sqrt(rr*ss - 2*radius2*rs + radius2*radius2)
	slope := (rr*qs - radius2*qr) / d // q·∇d
	return scale * ((qr-qs)/(apart2*math.Sqrt(apart2)) - headRadiusMM*slope/(d*d) - (slope-qr)/(headRadiusMM*(radius2-rs+d)))
}

// field returns the µV that the dipoles put on each channel.
func (implant *implantation) field(dipoles []dipole) []float64 {
	if implant.sensors == nil {
		return implant.inSphere(dipoles)
	}
	sources, moments := make([]r3.Vec, len(dipoles)), make([]r3.Vec, len(dipoles))
	for i, q := range dipoles {
		sources[i], moments[i] = q.position, r3.Scale(1e-3, q.moment) // so that V come out as µV
	}
	var field []float64
	for _, set := range implant.sensors {
		field = append(field, slices.DeleteFunc(set.Model.Sum(sources, moments), math.IsNaN)...)
	}
	return field
}

// inSphere is field for dipoles in MNI coordinates. The reference is the mean over the
// sphere's surface.
func (implant *implantation) inSphere(dipoles []dipole) []float64 {
	field := make([]float64, len(implant.channels))
	scalp := make([]r3.Vec, len(implant.scalp))
	for i, p := range implant.scalp {
		scalp[i] = r3.Scale(headRadiusMM, r3.Unit(r3.Sub(p, headCentre)))
	}
	for _, q := range dipoles {
		q.position = r3.Sub(q.position, headCentre)
		for i, c := range implant.contacts {
			field[i] += q.potential(r3.Sub(c.Position, headCentre))
		}
		q = dipole{r3.Scale(skullDepth, q.position), r3.Scale(skullGain, q.moment)}
		for i, r := range scalp {
			field[len(implant.contacts)+i] += q.potential(r)
		}
	}
	return field
}
