package inverse

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// filter is sLORETA for one regularization α. With C = (L W Lᵀ + α I)⁻¹, source i
// has the power dᵀ C Lᵢ (Lᵢᵀ C Lᵢ)⁻¹ Lᵢᵀ C d: the part of C^½ d in the span of C^½ Lᵢ.
type filter struct {
	alpha float64
	// whitener is C^½, onto the solver's modes.
	whitener *mat.Dense
	spans    spans
}

// oriented is fields, but a source with a normal keeps only the field along it.
func (p *Problem) oriented(lo, hi int) *mat.Dense {
	block := p.fields(lo, hi)
	for i := lo; i < min(hi, len(p.Space.Normals)); i++ {
		if n := p.Space.Normals[i]; n != (r3.Vec{}) {
			rows := triple(block, i-lo)
			floats.Scale(n.X, rows[0])
			floats.AddScaled(rows[0], n.Y, rows[1])
			floats.AddScaled(rows[0], n.Z, rows[2])
			clear(rows[1])
			clear(rows[2])
		}
	}
	return block
}

var Exp = 1.0

// decompose finds the eigenvectors of L W Lᵀ.
//
// On the scalp W is the identity. Inside the skull the few sources beside contacts
// would then make up nearly all of it, so there W gives every source the same
// power at the channels. A lone source is found exactly whatever W is.
func (s *Solver) decompose(ctx context.Context) error {
	p := s.problem
	channels, _ := p.Lead.Dims()
	covariance := mat.NewDense(channels, channels, nil)
	var part mat.Dense
	for lo := 0; lo < len(p.Space.Positions); lo += sourceBlock {
		if err := ctx.Err(); err != nil {
			return err
		}
		block := p.oriented(lo, min(lo+sourceBlock, len(p.Space.Positions)))
		for data := block.RawMatrix().Data; len(data) > 0 && !p.Scalp; data = data[3*channels:] {
			if power := norm2(data[:3*channels]); power > 0 {
				floats.Scale(math.Pow(power, -Exp/2), data[:3*channels])
			}
		}
		part.Mul(block.T(), block)
		covariance.Add(covariance, &part)
	}
	var eigen mat.EigenSym
	total := covariance.Trace()
	if !(total > 0 && total < math.Inf(1)) || !eigen.Factorize(mat.NewSymDense(channels, covariance.RawMatrix().Data), true) {
		return errors.New("the lead field is empty or has gaps: leave out the contacts and sources outside the inner skull")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	s.modes, s.powers = mat.DenseCopyOf(vectors.T()), eigen.Values(nil)
	floats.Scale(float64(channels)/total, s.powers)
	return nil
}

// silent is the power of a mode that the montage removes.
const silent = 1e-12

func (s *Solver) newFilter(ctx context.Context, alpha float64) (f filter, err error) {
	f = filter{alpha: alpha, whitener: mat.DenseCopyOf(s.modes)}
	for k, power := range s.powers {
		floats.Scale(1/math.Sqrt(max(power, 0)+alpha), f.whitener.RawRowView(k))
	}
	f.spans, err = newSpans(ctx, len(s.problem.Space.Positions), len(s.powers), func(lo, hi int) *mat.Dense {
		var white mat.Dense
		white.Mul(s.problem.oriented(lo, hi), f.whitener.T())
		return &white
	})
	return f, err
}

func apply(m *mat.Dense, v []float64) []float64 {
	var product mat.VecDense
	product.MulVec(m, mat.NewVecDense(len(v), v))
	return product.RawVector().Data
}

// crossValidated returns the filter with the least generalized cross-validation error.
func (s *Solver) crossValidated(d []float64) *filter {
	along, scores := apply(s.modes, d), make([]float64, len(s.filters))
	for i, f := range s.filters {
		var residual, freedom float64
		for k, power := range s.powers {
			if left := f.alpha / (power + f.alpha); power > silent {
				residual, freedom = residual+left*left*along[k]*along[k], freedom+left
			}
		}
		scores[i] = residual / (freedom * freedom)
	}
	return &s.filters[floats.MinIdx(scores)]
}

// SLORETA returns the square root of the standardized current density
// (Pascual-Marqui 2002), for noise that is equal and independent on all channels.
// The peak is the finding: the map's breadth is not the source's extent.
func (s *Solver) SLORETA(topography []float64) (Map, error) {
	d, _, err := s.problem.direction(topography)
	if err != nil {
		return Map{}, err
	}
	f := s.crossValidated(d)
	return s.newMap(f.spans.explained(apply(f.whitener, d))), nil
}
