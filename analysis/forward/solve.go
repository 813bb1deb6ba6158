package forward

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/internal/gemm"
	"ictus/internal/parallel"
)

// Options are the choices of Intracranial and Scalp.
type Options struct {
	// Conductivity is DefaultConductivity where it is the zero value.
	Conductivity Conductivity
	// Progress, if set, receives fractions that rise to 1, on the caller's goroutine.
	Progress func(fraction float64)
}

// stage reports the part of the work that lies between two fractions of the whole.
type stage struct {
	progress func(float64)
	from, to float64
}

func (s stage) reach(fraction float64) {
	if s.progress != nil {
		s.progress(s.from + fraction*(s.to-s.from))
	}
}

// divide returns rows M⁻¹, where M is the system of nested surfaces that have the
// conductivities sigma inside them, and air outside the last. On surface i,
//
//	(M φ)ᵢ = (σᵢ + σᵢ₊₁) φᵢ - Σₖ (σₖ - σₖ₊₁) Dᵢₖ φₖ = 2 v,
//
// with D the double layer and v the source's potential in an infinite medium of
// 1 S/m. The mean over the last surface is the reference.
func divide(ctx context.Context, rows *mat.Dense, surfaces []*surface, sigma []float64, report stage) (*mat.Dense, error) {
	_, n := rows.Dims()
	system := mat.NewDense(n, n, nil)
	left := 0
	for k, s := range surfaces {
		inner, outer, top := sigma[k], 0.0, 0
		reference := make([]float64, len(s.areas))
		if k+1 < len(surfaces) {
			outer = sigma[k+1]
		} else {
			floats.ScaleTo(reference, inner/floats.Sum(s.areas), s.areas)
		}
		for i, at := range surfaces {
			block := system.Slice(top, top+len(at.Vertices), left, left+len(s.Vertices)).(*mat.Dense)
			if err := s.collocate(ctx, block, at); err != nil {
				return nil, err
			}
			for v := range at.Vertices {
				row := block.RawRowView(v)
				floats.AddScaledTo(row, reference, outer-inner, row)
				if at == s {
					row[v] += inner + outer
				}
			}
			top += len(at.Vertices)
			report.reach(0.3 * float64(k*len(surfaces)+i+1) / float64(len(surfaces)*len(surfaces)))
		}
		left += len(s.Vertices)
	}

	// The factorization cannot be interrupted, so a cancelled caller leaves it behind.
	pivots, factored := make([]int, n), make(chan bool, 1)
	var work parallel.Group
	work.Go(func() {
		defer close(factored)
		factored <- gemm.LU(system.RawMatrix(), pivots)
	})
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case ok := <-factored:
		if work.Wait(); !ok {
			return nil, errors.New("the head's surfaces give no solution: " + remake)
		}
	}
	report.reach(0.9)
	columns := mat.DenseCopyOf(rows.T())
	lapack64.Getrs(blas.Trans, system.RawMatrix(), columns.RawMatrix(), pivots)
	report.reach(1)
	return mat.DenseCopyOf(columns.T()), ctx.Err()
}

// Intracranial models contacts inside the inner skull, which is taken as an
// insulator. Only the brain's conductivity matters. The reference is the mean over the
// inner skull.
func Intracranial(ctx context.Context, head *Head, contacts []r3.Vec, options Options) (*Model, error) {
	c := cmp.Or(options.Conductivity, DefaultConductivity())
	if !plausible(c.Brain) {
		return nil, fmt.Errorf("the brain cannot have a conductivity of %g S/m: 0.33 is usual", c.Brain)
	}
	if err := checkContacts(contacts); err != nil {
		return nil, err
	}
	surfaces, err := head.boundaries(1)
	if err != nil {
		return nil, err
	}
	skull := surfaces[0]
	sites := make([]site, len(contacts))
	rows := mat.NewDense(len(contacts), len(skull.Vertices), nil)
	err = parallel.Blocks(ctx, len(contacts), 8, func(lo, hi int) {
		layer, scratch := make([]float64, len(skull.Vertices)), make([]float64, len(skull.Vertices))
		for i := lo; i < hi; i++ {
			if sites[i] = skull.place(contacts[i], 1/c.Brain); sites[i].Outside {
				continue
			}
			row := rows.RawRowView(i)
			for _, tap := range sites[i].Taps {
				if tap.Gain != 0 {
					clear(layer)
					skull.doubleLayer(layer, scratch, tap.Position, skull.smooth)
					floats.AddScaled(row, tap.Gain*c.Brain, layer)
				}
			}
			// The surface's mean potential is zero: taking it out leaves less to discretize.
			floats.AddScaled(row, -floats.Sum(row)/floats.Sum(skull.areas), skull.areas)
		}
	})
	if err != nil {
		return nil, err
	}
	weights, err := divide(ctx, rows, surfaces, []float64{c.Brain}, stage{options.Progress, 0, 1})
	if err != nil {
		return nil, err
	}
	return new(Model).set(skull, sites, weights, false), nil
}

// Scalp models electrodes on the skin, over brain, skull and scalp. Each electrode
// is moved to the nearest point of the skin, whose mean potential is the reference.
func Scalp(ctx context.Context, head *Head, electrodes []r3.Vec, options Options) (*Model, error) {
	c := cmp.Or(options.Conductivity, DefaultConductivity())
	if !plausible(c.Brain) || !plausible(c.Skull) || !plausible(c.Scalp) || c.Skull >= c.Brain {
		return nil, fmt.Errorf("brain, skull and scalp cannot have conductivities of %g, %g and %g S/m: 0.33, 0.00825 and 0.33 are usual", c.Brain, c.Skull, c.Scalp)
	}
	if err := checkContacts(electrodes); err != nil {
		return nil, err
	}
	surfaces, err := head.boundaries(3)
	if err != nil {
		return nil, err
	}
	skull, skin := surfaces[0], surfaces[2]
	first := len(skull.Vertices) + len(surfaces[1].Vertices)
	sites := make([]site, len(electrodes))
	rows := mat.NewDense(len(electrodes), first+len(skin.Vertices), nil)
	for i, p := range electrodes {
		const farMM = 50
		foot := skin.nearest(p)
		if foot.distance > farMM {
			return nil, fmt.Errorf("electrode %d is %.0f mm from the skin: give the electrodes in mm, in the frame of the head's surfaces", i+1, foot.distance)
		}
		for k, v := range foot.corners {
			rows.Set(i, first+int(v), foot.weights[k])
		}
	}
	rows, err = divide(ctx, rows, surfaces, []float64{c.Brain, c.Skull, c.Scalp}, stage{options.Progress, 0, 0.9})
	if err != nil {
		return nil, err
	}

	// The isolated skull (Hämäläinen and Sarvas 1989): φ is φ₀, the potential inside an
	// insulating skull, plus φ' with M φ' = -σ₂ (E + D·₁) φ₀, where E is the identity on the
	// inner skull. M's first columns hold D·₁, so on the skin φ' = -2σ₁σ₂/(σ₁ - σ₂) M⁻¹ E φ₀.
	var isolated mat.Dense
	isolated.Scale(-4*c.Brain*c.Skull/(c.Brain-c.Skull), rows.Slice(0, len(electrodes), 0, len(skull.Vertices)))
	weights, err := divide(ctx, &isolated, surfaces[:1], []float64{c.Brain}, stage{options.Progress, 0.9, 1})
	if err != nil {
		return nil, err
	}
	return new(Model).set(skull, sites, weights, true), nil
}
