package inverse

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"ictus/internal/parallel"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// MUSIC finds that many dipoles, of fixed orientations and different time courses,
// in data of channels x time. It is recursive (Mosher and Leahy 1999), and drops one
// dimension of the signal with each source found.
//
// The map is each source's correlation with the whole signal subspace. The dipoles
// come in the order found. Fit is the square of a dipole's subspace correlation, and
// Moment and Performance are those of the instant when it is strongest.
func (s *Solver) MUSIC(data *mat.Dense, sources int) (Map, []Dipole, error) {
	if most := s.free.channels / minChannels; sources < 1 || sources > most {
		return Map{}, nil, fmt.Errorf("%d channels can tell apart 1 to %d sources, not %d", s.free.channels, most, sources)
	}
	if data == nil || data.IsEmpty() {
		return Map{}, nil, errors.New("the stretch holds no samples: choose a longer one")
	}
	instants := mat.DenseCopyOf(data.T())
	for i := range instants.RawMatrix().Rows {
		values, err := s.problem.referenced(instants.RawRowView(i))
		if err != nil {
			return Map{}, nil, err
		}
		instants.SetRow(i, values)
	}
	signals, err := strongest(instants, sources)
	if err != nil {
		return Map{}, nil, err
	}

	var first Map
	dipoles := make([]Dipole, sources)
	fields := mat.NewDense(s.free.channels, sources, nil)
	t := target{field: s.problem.Field, signals: signals}
	for k := range dipoles {
		fits := s.correlate(&t)
		if k == 0 {
			first = s.newMap(fits)
		}
		best, ok := t.best(s.problem.Space.Positions, fits)
		if !ok {
			return Map{}, nil, errNowhere
		}
		dipoles[k] = s.outline(best, fits)
		q := t.moment(best)
		lead := mat.NewDense(s.free.channels, 3, nil)
		t.field(lead.RawMatrix().Data, best.position)
		field := apply(lead, []float64{q.X, q.Y, q.Z})
		dipoles[k].Moment = q
		fields.SetCol(k, field)
		if k+1 < sources {
			if err := t.remove(field); err != nil {
				return Map{}, nil, err
			}
		}
	}

	var courses mat.Dense
	if courses.Solve(fields, instants.T()) != nil {
		return Map{}, nil, fewerSources(sources)
	}
	for k := range dipoles {
		course := courses.RawRowView(k)
		peak := floats.Max(course)
		if low := floats.Min(course); -low > peak {
			peak = low
		}
		dipoles[k].Moment = r3.Scale(peak, dipoles[k].Moment)
		dipoles[k].Performance = math.Abs(peak) * mat.Norm(fields.ColView(k), 2)
	}
	return first, dipoles, nil
}

func fewerSources(n int) error {
	return fmt.Errorf("the stretch holds fewer than %d independent topographies: ask for fewer sources, or choose a longer stretch", n)
}

// strongest returns the n principal directions of some rows.
func strongest(rows *mat.Dense, n int) ([][]float64, error) {
	var svd mat.SVD
	if !svd.Factorize(rows, mat.SVDThinV) || svd.Values(nil)[0] == 0 {
		return nil, errFlat
	}
	if svd.Rank(1e-7) < n {
		return nil, fewerSources(n)
	}
	var v mat.Dense
	svd.VTo(&v)
	directions := make([][]float64, n)
	for k := range directions {
		directions[k] = mat.Col(nil, k, &v)
	}
	return directions, nil
}

// remove takes a source's field, and with it one dimension, out of the signals.
func (t *target) remove(field []float64) (err error) {
	t.found = append(t.found, slices.Clone(field))
	orthonormalize(t.found)
	rest := mat.NewDense(len(t.signals), len(field), slices.Concat(t.signals...))
	for k := range t.signals {
		reject(rest.RawRowView(k), t.found)
	}
	t.signals, err = strongest(rest, len(t.signals)-1)
	return err
}

// correlate returns each source's squared subspace correlation with a target.
func (s *Solver) correlate(t *target) []float64 {
	const floor = 1e-4 // keeps rounding from growing where a source's field is one already found
	signals, found := narrowed(t.signals...), narrowed(t.found...)
	fits := make([]float64, len(s.problem.Space.Positions))
	parallel.AllBlocks(len(fits), sourceBlock, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			var left, overlap symmetric
			for _, v := range found {
				left.add(-1, s.free.project(i, v))
			}
			factor := left.plus(1 + floor).cholesky()
			for _, v := range signals {
				overlap.add(1, factor.under(s.free.project(i, v)))
			}
			fits[i] = overlap.largest()
		}
	})
	return fits
}
