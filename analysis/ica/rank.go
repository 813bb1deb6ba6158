package ica

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"ictus/analysis/internal/gemm"
)

const (
	// resolution is the smallest relative amplitude that float32 signals still
	// carry after a few steps of arithmetic.
	resolution = 1e-6
	// An analogue-to-digital step is looked for only in dimensions whose variance is
	// under faint of a channel's, and gap times under the next stronger one.
	faint = 1e-3
	gap   = 10
)

// rank counts the dimensions that hold signal, from the eigenvalues of the
// correlations and the whitening of all of them.
//
// Rounding fills the dimensions that an average reference or a duplicate has
// emptied. Rounding to float32 has a known size. Rounding to a file's integers
// has not, once a filter has hidden the steps, and real sources can be as weak.
// Such dimensions go only if they are faint, set apart, and look like noise.
func (s *space) rank(data [][]float32, values, deviations []float64) int {
	sizes, scaled := make([]float64, len(data)), make([]float64, len(data))
	for c := range sizes {
		sizes[c] = math.Hypot(deviations[c], s.means[c])
	}
	rank := len(values)
	for ; rank > 0; rank-- {
		floats.MulTo(scaled, s.whitening.RawRowView(rank-1), sizes)
		if values[rank-1] > resolution*resolution && resolution*floats.Norm(scaled, 2) < 1 {
			break
		}
	}
	var textures []texture
	for cut := 1; cut < rank; cut++ {
		if values[cut] > faint || values[cut-1] < gap*values[cut] {
			continue
		}
		if textures == nil {
			textures = s.textures(data, rank)
		}
		// A low-pass filter smooths rounding noise too, but leaves nothing rougher.
		roughest := 0.0
		for _, t := range textures[:cut] {
			roughest = max(roughest, t.roughness)
		}
		if !slices.ContainsFunc(textures[cut:], func(t texture) bool { return !t.plain || t.roughness < 0.8*min(roughest, 1) }) {
			return cut
		}
	}
	return rank
}

// texture is what tells a time course from rounding noise.
type texture struct {
	// roughness is 1 less the correlation of neighbouring samples: 1 for white noise.
	roughness float64
	// plain says that the kurtosis is between a uniform and a Gaussian signal's.
	plain bool
}

// textures describes the first n coordinates from short runs spread over the data.
func (s *space) textures(data [][]float32, n int) []texture {
	const run = 16
	runs := min(512, len(data[0])/run)
	samples := mat.NewDense(runs*run, len(data), nil)
	for r := range runs {
		centre(view(samples).Part(r*run, 0, run, len(data)), data, s.means, r*(len(data[0])/runs))
	}
	courses := gemm.New[float64](n, runs*run)
	gemm.Float64.Product(courses, 1, view(s.whitening).Part(0, 0, n, len(data)), view(samples).T(), 0)
	margin := 0.1 + 4*math.Sqrt(24/float64(runs*run))
	textures := make([]texture, n)
	for i := range textures {
		course := courses.Row(i)
		var steps float64
		for t := range course {
			if t%run > 0 {
				steps += (course[t] - course[t-1]) * (course[t] - course[t-1])
			}
		}
		kurtosis := stat.ExKurtosis(course, nil)
		textures[i] = texture{steps / (2 * floats.Dot(course, course)) * run / (run - 1), kurtosis > -1.35 && kurtosis < margin}
	}
	return textures
}
