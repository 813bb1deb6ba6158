package synth

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// layerDepthMM is how far under the pial surface the dipoles lie.
const layerDepthMM = 1.0

// Patch is a piece of cortex that is active as one.
type Patch struct {
	Centre  r3.Vec
	AreaMM2 float64
	// mni is the centre of a background patch, as it picks its rhythm.
	mni r3.Vec
	// Moment, in nA·m, and Field, in µV on each channel, are those of a dipole
	// density of 1 nA·m/mm².
	Moment r3.Vec
	Field  []float64
}

// element is a triangle, or several that are close and face the same way.
type element struct {
	Dipole
	areaMM2 float64
}

func newElement(t r3.Triangle) element {
	normal := t.Normal()
	twiceArea := math.Sqrt(r3.Norm2(normal))
	if twiceArea == 0 {
		return element{Dipole: Dipole{Position: t[0]}}
	}
	position := r3.Sub(t.Centroid(), r3.Scale(layerDepthMM/twiceArea, normal))
	return element{Dipole{position, r3.Scale(0.5, normal)}, twiceArea / 2}
}

func (e *element) absorb(other element) {
	if other.areaMM2 == 0 {
		return
	}
	e.areaMM2 += other.areaMM2
	e.Position = r3.Add(e.Position, r3.Scale(other.areaMM2/e.areaMM2, r3.Sub(other.Position, e.Position)))
	e.Moment = r3.Add(e.Moment, other.Moment)
}

func newPatch(elements []element, implant *Implant) Patch {
	var whole element
	dipoles := make([]Dipole, len(elements))
	for i, e := range elements {
		whole.absorb(e)
		dipoles[i] = e.Dipole
	}
	return Patch{Centre: whole.Position, AreaMM2: whole.areaMM2, Moment: whole.Moment, Field: implant.Field(dipoles)}
}

// PatchOf returns the patch that some triangles make, and where their dipoles lie.
func PatchOf(mesh *anatomy.Mesh, triangles []int, implant *Implant) (Patch, []r3.Vec) {
	elements, places := make([]element, len(triangles)), make([]r3.Vec, len(triangles))
	for i, t := range triangles {
		elements[i] = newElement(mesh.Triangle(t))
		places[i] = elements[i].Position
	}
	return newPatch(elements, implant), places
}
