package anatomy

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas32"
	"gonum.org/v1/gonum/spatial/r3"
)

// Smoothed returns the volume blurred by a Gaussian whose standard deviation is
// sigmaMM (its full width at half maximum divided by 2.355) along each axis of
// the grid. Voxels outside the volume count as 0.
func (v *Volume) Smoothed(sigmaMM float64) *Volume {
	src := slices.Clone(v.Data)
	if sigmaMM > 0 && len(src) > 0 {
		dst := make([]float32, len(src))
		stride := 1
		for axis, n := range v.Size {
			kernel := halfGaussian(sigmaMM/r3.Norm(v.ToWorld.Axis(axis)), n)
			for at := 0; at < len(src); at += n * stride {
				convolve(dst[at:at+n*stride], src[at:at+n*stride], kernel, stride)
			}
			src, dst = dst, src
			stride *= n
		}
	}
	return &Volume{Size: v.Size, Data: src, ToWorld: v.ToWorld}
}

// halfGaussian returns at most n weights, from the centre outwards, of a kernel
// that sums to 1. sigma is in samples.
func halfGaussian(sigma float64, n int) []float32 {
	kernel := []float32{1}
	sum := float32(1)
	for d := 1.0; d <= math.Ceil(3.5*sigma) && len(kernel) < n; d++ {
		w := float32(math.Exp(-d * d / (2 * sigma * sigma)))
		kernel = append(kernel, w)
		sum += 2 * w
	}
	for i := range kernel {
		kernel[i] /= sum
	}
	return kernel
}

// convolve applies a symmetric kernel whose taps lie stride apart.
func convolve(dst, src, kernel []float32, stride int) {
	clear(dst)
	blas := blas32.Implementation()
	for d, w := range kernel {
		shift := d * stride
		blas.Saxpy(len(src)-shift, w, src, 1, dst[shift:], 1)
		if d > 0 {
			blas.Saxpy(len(src)-shift, w, src[shift:], 1, dst, 1)
		}
	}
}

// Smoothed returns the mesh after some passes of Taubin's λ|μ filter (1995),
// which removes ripples a few edges long without shrinking the shape. Ten passes
// take the steps out of an isosurface.
func (m *Mesh) Smoothed(passes int) *Mesh {
	const lambda, mu = 0.5, -0.53
	vertices := slices.Clone(m.Vertices)
	pull := make([]r3.Vec, len(vertices))
	around := m.trianglesAround()
	for range passes {
		for _, step := range [2]float64{lambda, mu} {
			clear(pull)
			for _, t := range m.Triangles {
				sum := r3.Add(r3.Add(vertices[t[0]], vertices[t[1]]), vertices[t[2]])
				for _, v := range t {
					pull[v] = r3.Add(pull[v], r3.Sub(sum, r3.Scale(3, vertices[v])))
				}
			}
			for v := range vertices {
				if n := len(around.of(int32(v))); n > 0 {
					vertices[v] = r3.Add(vertices[v], r3.Scale(step/float64(2*n), pull[v]))
				}
			}
		}
	}
	return &Mesh{Vertices: vertices, Triangles: slices.Clone(m.Triangles)}
}
