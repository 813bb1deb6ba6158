package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/viewer3d"
)

// Sizes in mm. Electrodes are drawn a little thicker than they are, to be seen.
const (
	shaftRadius   = 0.45
	contactRadius = 0.8
	contactLength = 2.0
	// tailLength is how far a shaft goes on past its outermost contact.
	tailLength = 12.0
	// A ball's radius grows from plainRadius to fullRadius with its result.
	plainRadius = 1.0
	fullRadius  = 3.6
)

// scene also returns the markers, with their radii in mm.
func (f Brain) scene(theme paint.Theme, m measure) (*viewer3d.Scene, []Marker) {
	brain := f.Anatomy.Get()
	scene := &viewer3d.Scene{Background: theme.Background, Bounds: brain.Bounds}
	for i, s := range brain.Surfaces {
		if s.Structure == anatomy.Cortex {
			scene.Surfaces = append(scene.Surfaces, viewer3d.Surface{Model: brain.Models[i], Color: paint.RGB(0xe4dfda), Opacity: f.View.Opacity})
		}
	}
	implant := f.Implant.Get()
	if implant == nil {
		return scene, nil
	}
	for _, e := range implant.Electrodes {
		ink := GroupColor(theme, f.Source.Get(), e.Name)
		if m.known {
			ink = theme.Pick(0x8a93a0, 0x9aa3b1) // colour is kept for the result
		}
		addShaft(scene, e, ink, theme.Pick(0x4a515c, 0x6a7380))
	}
	var markers []Marker
	rows := rowsByName(f.Results.Ranking())
	for _, d := range f.Source.Get().Traces {
		position, ok := implant.Position(d)
		if !ok {
			continue
		}
		marker := Marker{Trace: d.Name, Position: position, Radius: plainRadius}
		if row, ok := rows[d.Name]; ok && m.known && !math.IsNaN(row.Value(m.column)) {
			ink := theme.Pick(0xaab1bb, 0x8d96a3)
			if m.stands(row) {
				value := row.Value(m.column)
				ink = m.scale.Color(value)
				marker.Radius += (fullRadius - plainRadius) * (0.15 + 0.85*m.scale.Fraction(value))
			}
			scene.Spheres = append(scene.Spheres, viewer3d.Sphere{Center: position, Radius: marker.Radius, Color: ink})
		}
		markers = append(markers, marker)
	}
	return scene, markers
}

// direction returns the unit vector along an electrode at one of its contacts,
// towards the higher numbers.
func direction(contacts []review.Contact, i int) r3.Vec {
	along := r3.Sub(contacts[min(i+1, len(contacts)-1)].Position, contacts[max(i-1, 0)].Position)
	if along == (r3.Vec{}) {
		return r3.Vec{X: 1}
	}
	return r3.Unit(along)
}

// tail returns the outer end of an electrode's shaft.
func tail(e review.Electrode, center r3.Vec) (contact, end r3.Vec) {
	i, sign := len(e.Contacts)-1, 1.0
	// Contact 1 is the tip by convention, unless it is clearly the outer one.
	if r3.Norm(r3.Sub(e.Contacts[0].Position, center)) > r3.Norm(r3.Sub(e.Contacts[i].Position, center))+15 {
		i, sign = 0, -1
	}
	return e.Contacts[i].Position, r3.Add(e.Contacts[i].Position, r3.Scale(sign*tailLength, direction(e.Contacts, i)))
}

func addShaft(scene *viewer3d.Scene, e review.Electrode, metal, plastic color.NRGBA) {
	rod := func(from, to r3.Vec, radius float64, ink color.NRGBA) {
		scene.Cylinders = append(scene.Cylinders, viewer3d.Cylinder{From: from, To: to, Radius: radius, Color: ink})
	}
	for i, c := range e.Contacts {
		half := r3.Scale(contactLength/2, direction(e.Contacts, i))
		rod(r3.Sub(c.Position, half), r3.Add(c.Position, half), contactRadius, metal)
		if i > 0 {
			rod(e.Contacts[i-1].Position, c.Position, shaftRadius, plastic)
		}
	}
	if len(e.Contacts) > 1 {
		from, to := tail(e, scene.Bounds.Center())
		rod(from, to, shaftRadius, plastic)
	}
}
