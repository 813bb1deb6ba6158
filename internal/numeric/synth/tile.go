package synth

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/parallel"
)

// detail says how finely the cortex is modelled at some distance from the contacts.
type detail struct {
	withinMM float64
	patchMM2 float64 // the mean area of a background patch
	cellMM   float64 // the triangles of a patch are merged within cubes of this side
}

var details = []detail{{7, 130, 2}, {15, 700, 5}, {math.Inf(1), 3500, 16}}

// Tile divides all of the brain's surfaces into background patches: small near
// the contacts, which tell them apart, and large elsewhere.
func Tile(ctx context.Context, brain *anatomy.Brain, implant *Implant) ([]Patch, error) {
	var atlas *anatomy.Atlas
	if brain.Template { // only there is the medial wall known to lie at x = 0
		atlas = brain.Atlas
	}
	bySurface := make([][][]element, len(brain.Surfaces))
	parallel.Each(len(brain.Surfaces), func(i int) {
		if s := brain.Surfaces[i]; Active(s) {
			bySurface[i] = parcellate(s.Mesh, atlas, implant)
		}
	})
	parcels := slices.DeleteFunc(slices.Concat(bySurface...), func(elements []element) bool { return len(elements) == 0 })
	patches, toMNI := make([]Patch, len(parcels)), nearMNI(brain)
	return patches, parallel.Blocks(ctx, len(parcels), 1, func(i, _ int) {
		patches[i] = newPatch(parcels[i], implant)
		patches[i].mni = toMNI.Apply(patches[i].Centre)
	})
}

// nearMNI takes a brain to MNI coordinates, or with no registration centres it there.
func nearMNI(brain *anatomy.Brain) anatomy.Affine {
	if brain.FromMNI != nil {
		return brain.FromMNI.Inverse()
	}
	var corners []r3.Vec
	for _, s := range brain.Surfaces {
		if Active(s) {
			box := anatomy.Bounds(s.Mesh.Vertices)
			corners = append(corners, box.Min, box.Max)
		}
	}
	shift := r3.Sub(HeadCentre, anatomy.Bounds(corners).Center())
	return anatomy.Affine{{1, 0, 0, shift.X}, {0, 1, 0, shift.Y}, {0, 0, 1, shift.Z}}
}

// parcellate returns the elements of each patch of one surface.
func parcellate(mesh *anatomy.Mesh, atlas *anatomy.Atlas, implant *Implant) [][]element {
	var seeds []int
	levels := make([]int, len(mesh.Triangles))
	due := 0.5
	near := map[[3]int16]int{} // the level of detail in each cube of 3 mm
	for t := range mesh.Triangles {
		e := newElement(mesh.Triangle(t))
		key := cube(e.Position, 3)
		level, known := near[key]
		if !known {
			distance := implant.NearestContact(e.Position)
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
		medialWall := atlas != nil && math.Abs(e.Position.X) < 3 && atlas.Region(e.Position) == ""
		if parcel < 0 || medialWall {
			continue
		}
		key := cell{cube(e.Position, details[levels[t]].cellMM), int16(parcel), int16(levels[t]), octant(e.Moment)}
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

// Active reports whether a surface carries dipoles.
func Active(s anatomy.Surface) bool {
	return s.Structure != anatomy.White && s.Mesh != nil && len(s.Mesh.Triangles) > 0
}
