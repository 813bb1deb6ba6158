package simulate

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/internal/blocks"
)

// layerDepthMM is how far under the pial surface the dipoles lie.
const layerDepthMM = 1.0

// patch is a piece of cortex that is active as one.
type patch struct {
	centre  r3.Vec
	areaMM2 float64
	// mni is the centre of a background patch, as it picks its rhythm.
	mni r3.Vec
	// moment, in nA·m, and field, in µV on each channel, are those of a dipole
	// density of 1 nA·m/mm².
	moment r3.Vec
	field  []float64
}

// element is a triangle, or several that are close and face the same way.
type element struct {
	dipole
	areaMM2 float64
}

func newElement(t r3.Triangle) element {
	normal := t.Normal()
	twiceArea := math.Sqrt(r3.Norm2(normal))
	if twiceArea == 0 {
		return element{dipole: dipole{position: t[0]}}
	}
	position := r3.Sub(t.Centroid(), r3.Scale(layerDepthMM/twiceArea, normal))
	return element{dipole{position, r3.Scale(0.5, normal)}, twiceArea / 2}
}

func (e *element) absorb(other element) {
	if other.areaMM2 == 0 {
		return
	}
	e.areaMM2 += other.areaMM2
	e.position = r3.Add(e.position, r3.Scale(other.areaMM2/e.areaMM2, r3.Sub(other.position, e.position)))
	e.moment = r3.Add(e.moment, other.moment)
}

func newPatch(elements []element, implant *implantation) patch {
	var whole element
	dipoles := make([]dipole, len(elements))
	for i, e := range elements {
		whole.absorb(e)
		dipoles[i] = e.dipole
	}
	return patch{centre: whole.position, areaMM2: whole.areaMM2, moment: whole.moment, field: implant.field(dipoles)}
}

// grow returns the patch of the given area about the point of cortex nearest to seed.
func grow(cortex *anatomy.Mesh, seed r3.Vec, areaCM2 float64, implant *implantation) patch {
	return newPatch(elementsOf(cortex, cortex.Patch(seed, 100*areaCM2)), implant)
}

func elementsOf(mesh *anatomy.Mesh, triangles []int) []element {
	elements := make([]element, len(triangles))
	for i, t := range triangles {
		elements[i] = newElement(mesh.Triangle(t))
	}
	return elements
}

// detail says how finely the cortex is modelled at some distance from the contacts.
type detail struct {
	withinMM float64
	patchMM2 float64 // the mean area of a background patch
	cellMM   float64 // the triangles of a patch are merged within cubes of this side
}

var details = []detail{{7, 130, 2}, {15, 700, 5}, {math.Inf(1), 3500, 16}}

// tile divides all of the brain's surfaces into background patches: small near
// the contacts, which tell them apart, and large elsewhere.
func tile(ctx context.Context, brain *anatomy.Brain, implant *implantation) ([]patch, error) {
	var atlas *anatomy.Atlas
	if brain.Template { // only there is the medial wall known to lie at x = 0
		atlas = brain.Atlas
	}
	bySurface := make([][][]element, len(brain.Surfaces))
	blocks.All(len(brain.Surfaces), 1, func(i, _ int) {
		if s := brain.Surfaces[i]; active(s) {
			bySurface[i] = parcellate(s.Mesh, atlas, implant)
		}
	})
	parcels := slices.DeleteFunc(slices.Concat(bySurface...), func(elements []element) bool { return len(elements) == 0 })
	patches, toMNI := make([]patch, len(parcels)), nearMNI(brain)
	return patches, blocks.Each(ctx, len(parcels), 1, func(i, _ int) {
		patches[i] = newPatch(parcels[i], implant)
		patches[i].mni = toMNI.Apply(patches[i].centre)
	})
}

// nearMNI takes a brain to MNI coordinates, or with no registration centres it there.
func nearMNI(brain *anatomy.Brain) anatomy.Affine {
	if brain.FromMNI != nil {
		return brain.FromMNI.Inverse()
	}
	var corners []r3.Vec
	for _, s := range brain.Surfaces {
		if active(s) {
			box := anatomy.Bounds(s.Mesh.Vertices)
			corners = append(corners, box.Min, box.Max)
		}
	}
	shift := r3.Sub(headCentre, anatomy.Bounds(corners).Center())
	return anatomy.Affine{{1, 0, 0, shift.X}, {0, 1, 0, shift.Y}, {0, 0, 1, shift.Z}}
}

// parcellate returns the elements of each patch of one surface.
func parcellate(mesh *anatomy.Mesh, atlas *anatomy.Atlas, implant *implantation) [][]element {
	var seeds []int
	levels := make([]int, len(mesh.Triangles))
	due := 0.5
	near := map[[3]int16]int{} // the level of detail in each cube of 3 mm
	for t := range mesh.Triangles {
		e := newElement(mesh.Triangle(t))
		key := cube(e.position, 3)
		level, known := near[key]
		if !known {
			distance := implant.nearestContact(e.position)
			level = slices.IndexFunc(details, func(d detail) bool { return !(distance > d.withinMM) })
			near[key] = level
		}
		levels[t] = level
		if due += e.areaMM2 / details[level].patchMM2; due >= 1 {
			due--
			seeds = append(seeds, t)
		}
	}

	type cell struct {
		cube                   [3]int16
		parcel, level, heading int16
	}
	parcels := make([][]element, len(seeds))
	places := map[cell]int{}
	for t, parcel := range mesh.Parcels(seeds) {
		e := newElement(mesh.Triangle(t))
		medialWall := atlas != nil && math.Abs(e.position.X) < 3 && atlas.Region(e.position) == ""
		if parcel < 0 || medialWall {
			continue
		}
		key := cell{cube(e.position, details[levels[t]].cellMM), int16(parcel), int16(levels[t]), octant(e.moment)}
		if place, ok := places[key]; ok {
			parcels[parcel][place].absorb(e)
		} else {
			places[key] = len(parcels[parcel])
			parcels[parcel] = append(parcels[parcel], e)
		}
	}
	return parcels
}

func cube(p r3.Vec, side float64) [3]int16 {
	return [3]int16{int16(math.Floor(p.X / side)), int16(math.Floor(p.Y / side)), int16(math.Floor(p.Z / side))}
}

func octant(v r3.Vec) int16 {
	return int16(math.Float64bits(v.X)>>63 | math.Float64bits(v.Y)>>63<<1 | math.Float64bits(v.Z)>>63<<2)
}
