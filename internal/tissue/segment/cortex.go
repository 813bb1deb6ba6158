package segment

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/parallel"
)

// ErrSkull says that an image is not a skull-stripped T1.
var ErrSkull = errors.New("the image still has its skull and scalp, or is not a T1 of a whole brain")

// FromT1 makes each hemisphere's surface from a skull-stripped T1 of any
// intensity scale and voxel size. Each includes its half of the cerebellum and
// brainstem, where the image does. Any other image gives ErrSkull.
func FromT1(ctx context.Context, v *anatomy.Volume) ([]anatomy.Surface, error) {
	if _, stripped := outline(v); !stripped {
		return nil, ErrSkull
	}
	floor, ceiling := tissueRange(v)
	part := cropped(v, func(value float32) bool { return value > floor }, 0)
	for at, value := range part.Data {
		part.Data[at] = min(value, ceiling)
	}
	image, intensity := anatomy.VolumeAround(part.Bounds(), 4, 1), part.Sampler()
	for at, p := range image.Voxels() {
		image.Data[at] = intensity(p)
	}
	grey, white := tissueMeans(part.Data, floor, ceiling)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	// The pial surface lies a little below the grey matter's own intensity.
	level := max(grey-0.4*(white-grey), grey/2)
	if grey > 0.9*white {
		level = grey / 2
	}
	parts, tissue := halves(image, (grey+white)/2), SulciOpened(image)
	return eachSide(ctx, func(side anatomy.Side) *anatomy.Mesh {
		return Bounded(tissue, parts.Mask(func(part float32) bool { return (part < 0) == (side == anatomy.Left) }), level)
	})
}

// eachSide makes the two cortices at once, from raw isosurfaces.
func eachSide(ctx context.Context, outline func(anatomy.Side) *anatomy.Mesh) ([]anatomy.Surface, error) {
	surfaces := []anatomy.Surface{{Structure: anatomy.Cortex, Side: anatomy.Left}, {Structure: anatomy.Cortex, Side: anatomy.Right}}
	var wg parallel.Group
	for i := range surfaces {
		wg.Go(func() {
			if mesh := outline(surfaces[i].Side); ctx.Err() == nil {
				surfaces[i].Mesh = mesh.LargestComponent().Smoothed(10)
			}
		})
	}
	wg.Wait()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(surfaces, func(s anatomy.Surface) bool { return len(s.Mesh.Triangles) == 0 }), nil
}

// SulciOpened smooths a T1 image and deepens its dark valleys. Where two banks
// of a sulcus touch, the fluid between them shows only as such a valley.
func SulciOpened(v *anatomy.Volume) *anatomy.Volume {
	tissue, surround := v.Smoothed(0.6), v.Smoothed(1.6)
	for at, value := range tissue.Data {
		tissue.Data[at] = max(0, value-1.6*max(0, surround.Data[at]-value))
	}
	return tissue.Smoothed(0.4)
}

// Bounded returns the isosurface of the part of the volume within a mask, which
// may be on another grid. The cut is smooth and lies just inside the mask.
func Bounded(v *anatomy.Volume, mask *anatomy.Volume, level float32) *anatomy.Mesh {
	fade := level * 60 / 77 // about as steep as the edge of the cortex
	share, part := mask.Smoothed(0.8).Sampler(), anatomy.NewVolume(v.Size, v.ToWorld)
	for at, p := range v.Voxels() {
		if v.Data[at] > 0 {
			part.Data[at] = min(v.Data[at], level+fade*(share(p)-0.6))
		}
	}
	return anatomy.Isosurface(part, level)
}

// halves is -1 in the left hemisphere and 1 in the right. The plane of symmetry
// only seeds a watershed, which follows the dark fissure where that bends.
func halves(v *anatomy.Volume, bright float32) *anatomy.Volume {
	const fissureMM = 6
	point, normal := symmetryPlane(v)
	parts, height := anatomy.NewVolume(v.Size, v.ToWorld), make([]uint8, len(v.Data))
	for at, p := range v.Voxels() {
		height[at] = uint8(255 * min(1, max(0, v.Data[at]/bright)))
		if d := r3.Dot(r3.Sub(p, point), normal); math.Abs(d) > fissureMM || height[at] == 255 {
			parts.Data[at] = float32(math.Copysign(1, d))
		}
	}
	Flood(parts, height)
	return parts
}

// symmetryPlane finds the plane in which the image best mirrors itself, by a
// pattern search from the upright one through its centre. The normal points right.
func symmetryPlane(v *anatomy.Volume) (point, normal r3.Vec) {
	smooth := v.Smoothed(2)
	intensity := smooth.Sampler()
	var points []r3.Vec
	var values []float32
	var centre r3.Vec
	for at, p := range v.Voxels() {
		if at%199 == 0 && v.Data[at] > 0 {
			points, values, centre = append(points, p), append(values, smooth.Data[at]), r3.Add(centre, p)
		}
	}
	centre = r3.Scale(1/float64(max(1, len(points))), centre)
	// The three parameters are a shift, and two tilts as mm at 60 mm.
	plane := func(x r3.Vec) (point, normal r3.Vec) {
		return r3.Add(centre, r3.Vec{X: x.X}), r3.Unit(r3.Vec{X: 60, Y: x.Y, Z: x.Z})
	}
	asymmetry := func(x r3.Vec) (sum float64) {
		point, normal := plane(x)
		for i, p := range points {
			sum += math.Abs(float64(values[i] - intensity(r3.Sub(p, r3.Scale(2*r3.Dot(r3.Sub(p, point), normal), normal)))))
		}
		return sum
	}
	var best r3.Vec
	least := asymmetry(best)
	for step := 8.0; step > 0.2; {
		from := best
		for side := range 6 {
			x := r3.Add(from, r3.Scale(step*float64(side%2*2-1), anatomy.Identity().Axis(side/2)))
			if a := asymmetry(x); a < least && r3.Norm(x) < 45 {
				best, least = x, a
			}
		}
		if best == from {
			step /= 2
		}
	}
	return plane(best)
}
