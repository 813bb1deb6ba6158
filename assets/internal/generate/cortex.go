package main

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/tissue/segment"
)

// Intensities of the 0.5 mm image, in which grey matter is about 85 and white 110.
const (
	pialLevel  = 77
	whiteLevel = 100
)

const (
	trianglesPerHemisphere = 150_000
	midlineX               = 0.5 // where the fissure lies, in mm
)

var sides = []anatomy.Side{anatomy.Left, anatomy.Right}

// The parts into which the brain is divided; 0 is undecided.
const (
	leftPart = 1 + iota
	rightPart
	hindbrain
)

// cortices makes each hemisphere's pial surface from the skull-stripped image.
func cortices(fine *anatomy.Volume, atlas *anatomy.Atlas) []anatomy.Surface {
	tissue := segment.SulciOpened(evened(fine, atlas))
	core := deepCore(atlas)
	inCore := core.Sampler()
	for at, p := range tissue.Voxels() {
		tissue.Data[at] = max(tissue.Data[at], 2*pialLevel*inCore(p))
	}
	parts := divide(fine, atlas, core)

	var surfaces []anatomy.Surface
	for i, side := range sides {
		mesh := segment.Bounded(tissue, parts.Mask(func(part float32) bool { return int(part) == leftPart+i }), pialLevel).LargestComponent().Smoothed(25)
		mesh = mesh.Simplified(trianglesPerHemisphere).Smoothed(3)
		surfaces = append(surfaces, anatomy.Surface{Structure: anatomy.Cortex, Side: side, Mesh: mesh})
	}
	return surfaces
}

// evened dims the cortex where its brightness drifts upwards, which would
// close the temporal and occipital sulci, and fades out the vessels and nerves
// that stand clear of the brain.
func evened(fine *anatomy.Volume, atlas *anatomy.Atlas) *anatomy.Volume {
	const greyLevel, reachMM = 82, 9
	intensity := fine.Sampler()
	weight, sum := anatomy.NewVolume(atlas.Labels.Size, atlas.Labels.ToWorld), anatomy.NewVolume(atlas.Labels.Size, atlas.Labels.ToWorld)
	brain := anatomy.NewVolume(weight.Size, weight.ToWorld)
	for at, p := range weight.Voxels() {
		value := intensity(p)
		if value > 0 {
			brain.Data[at] = 1
		}
		if value > 65 && value < whiteLevel && cortical(atlas.Labels.Data[at]) {
			weight.Data[at], sum.Data[at] = 1, value
		}
	}
	weight, sum, brain = weight.Smoothed(reachMM), sum.Smoothed(reachMM), brain.Smoothed(2.5)
	gain := anatomy.NewVolume(weight.Size, weight.ToWorld)
	for at := range gain.Data {
		local := (sum.Data[at] + 0.01*greyLevel) / (weight.Data[at] + 0.01)
		// The mean of a fixed range of values follows only part of the drift, hence the square.
		gain.Data[at] = min(1, greyLevel*greyLevel/(local*local)) * min(1, 0.4+brain.Data[at])
	}
	even, gainAt := anatomy.NewVolume(fine.Size, fine.ToWorld), gain.Sampler()
	for at, p := range even.Voxels() {
		even.Data[at] = fine.Data[at] * gainAt(p)
	}
	return even
}

func cortical(label float32) bool { return label > 0 && (label < firstNucleus || label > lastNucleus) }

// deepCore is 1 over the ventricles and what surrounds them, and falls smoothly
// to 0 short of the cortex. Filling it gives each hemisphere a medial wall.
func deepCore(atlas *anatomy.Atlas) *anatomy.Volume {
	cortex := atlas.Labels.Mask(cortical).Smoothed(1.5)
	core := anatomy.NewVolume(cortex.Size, cortex.ToWorld)
	for at, p := range core.Voxels() {
		central := math.Hypot(p.Y/31+0.1, p.Z/21-0.5) < 1 && math.Abs(p.X) < 30
		atrium := p.Y > -80 && p.Y < -20 && p.Z > -2 && p.Z < 32 && math.Abs(p.X) > 14 && math.Abs(p.X) < 38
		body := p.Y > -36 && p.Y < 0 && p.Z > 8 && p.Z < 32 && math.Abs(p.X) < 30
		if (central || atrium || body) && cortex.Data[at] < 0.3 {
			core.Data[at] = 1
		}
	}
	return core.Smoothed(1.2)
}

// divide gives every voxel of the atlas's grid to a hemisphere or to the
// hindbrain. The atlas is too coarse for the borders, so it only seeds a
// watershed, which finds them in the dark fissures.
func divide(fine *anatomy.Volume, atlas *anatomy.Atlas, core *anatomy.Volume) *anatomy.Volume {
	intensity := fine.Smoothed(0.5).Sampler()
	cerebellum := atlas.Labels.Mask(func(label float32) bool { return label >= firstCerebellar }).Smoothed(2.5)
	parts := anatomy.NewVolume(core.Size, core.ToWorld)
	height := make([]uint8, len(parts.Data))
	for at, p := range parts.Voxels() {
		height[at] = uint8(intensity(p))
		label := atlas.Labels.Data[at]
		switch {
		case cerebellum.Data[at] > 0.9 && height[at] > pialLevel, label == 0 && inBrainstem(p):
			parts.Data[at] = hindbrain
		case core.Data[at] > 0.3, height[at] > whiteLevel && cerebellum.Data[at] < 0.25 && (label > 0 || p.Z > -12):
			parts.Data[at] = leftPart
			if p.X > midlineX {
				parts.Data[at] = rightPart
			}
		}
	}
	segment.Flood(parts, height)
	return parts
}

// inBrainstem outlines the brainstem up to an oblique cut through the midbrain.
func inBrainstem(p r3.Vec) bool {
	halfWidth := 19 + max(0, -p.Z-30)
	return p.Z < -10-0.35*(p.Y+18) && p.Z < 2 && math.Hypot((p.X-midlineX)/halfWidth, (p.Y+27)/21) < 1
}
