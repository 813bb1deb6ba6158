package inverse

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// filter is sLORETA for one regularization α. With C = (L Lᵀ + α I)⁻¹, source i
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

// decompose finds the eigenvectors of L Lᵀ.
//
// Inside the skull the sources beside contacts make up most of it, and so of α. That
// broadens the map but steadies its peak against noise, and as α grows the map
// tends to the dipole's goodness of fit.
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
	white := apply(f.whitener, d)
	floats.Scale(1/floats.Norm(white, 2), white)
	powers := f.spans.explained(white)
	s.climb(powers, f, white)
	return s.newMap(powers), nil
}

// climb gives the power at the map's true summit to the source in whose cell it
// lies. Beside an electrode the map has a ridge narrower than a grid's step, and the
// highest source is otherwise whichever is nearest the crest, however far along it.
func (s *Solver) climb(powers []float64, f *filter, white []float64) {
	space := s.problem.Space
	oriented := func(i int) bool { return space.Normals != nil && space.Normals[i] != r3.Vec{} }
	if oriented(floats.MaxIdx(powers)) {
		return
	}
	plain := mat.NewDense(len(white), 3, nil)
	t := target{signals: [][]float64{white}, field: func(dst []float64, source r3.Vec) bool {
		ok := s.problem.Field(plain.RawMatrix().Data, source)
		mat.NewDense(len(white), 3, dst).Mul(f.whitener, plain)
		return ok
	}}
	summit, ok := t.best(space.Positions, powers)
	if !ok {
		return
	}
	cell, mm := nearest(space.Positions, summit.position)
	_, before := nearest(space.Positions[:cell], space.Positions[cell])
	_, after := nearest(space.Positions[cell+1:], space.Positions[cell])
	if mm <= min(before, after) && !oriented(cell) {
		powers[cell] = max(powers[cell], 1-summit.misfit)
	}
}
