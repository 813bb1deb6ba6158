package stats

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat/distuv"
)

// tail is the chance on each side of a 95 % interval.
const tail = 0.025

// Factor is a grouping of rows, such as by patient.
type Factor struct {
	Name string
	// Labels has each row's level.
	Labels []string
}

// Spread is the variation between the levels of a Factor.
type Spread struct {
	// SD is the standard deviation of the levels' intercepts. It is exactly 0 where
	// the fit lies on the boundary, and NaN where the factor was left out.
	SD float64
	// Omitted says why the factor was left out, as in "has one level".
	Omitted string
}

// Mixed is a fitted linear mixed model.
type Mixed struct {
	// Intercept is y where x is 0, and Slope its rise for a unit of x.
	Intercept, Slope float64
	// SE is the slope's standard error, and DF its degrees of freedom.
	SE, DF float64
	// Low and High bound the slope's 95 % interval. P is two-sided.
	Low, High, P float64
	// Spreads has an entry for each factor.
	Spreads []Spread
	// Residual is the standard deviation that is left.
	Residual float64
}

// FitMixed fits y ~ x + (1|factor) + ... by restricted maximum likelihood. The
// factors may be crossed or nested. The slope is tested with Student's t on
// Satterthwaite's degrees of freedom, from the observed information.
//
// A factor whose variance the rows cannot tell from the intercept, the residual
// or an earlier factor is left out. With none left, this is least squares.
func FitMixed(ctx context.Context, y, x []float64, factors []Factor) (*Mixed, error) {
	switch {
	case len(x) != len(y) || slices.ContainsFunc(factors, func(f Factor) bool { return len(f.Labels) != len(y) }):
		return nil, errors.New("the values, the predictor and the factors differ in length")
	case !finite(y) || !finite(x):
		return nil, errors.New("a value is not a finite number")
	case len(y) < 3:
		return nil, fmt.Errorf("a model needs at least 3 rows, and there are %d", len(y))
	case slices.Min(x) == slices.Max(x):
		return nil, errors.New("the predictor is the same in every row")
	}
	m := &Mixed{Spreads: make([]Spread, len(factors))}
	groupings, err := m.identifiable(x, factors)
	if err != nil {
		return nil, err
	}
	d, err := newDesign(y, x, groupings)
	if err != nil {
		return nil, err
	}
	ratios, err := d.best(ctx)
	if err != nil {
		return nil, err
	}
	fit := d.solve(ratios)
	m.Slope, m.Intercept = fit.slope, d.meanY+fit.intercept-fit.slope*d.meanX
	m.Residual = math.Sqrt(fit.squares / d.freedom)
	for i, g := range d.groupings {
		m.Spreads[g.factor].SD = ratios[i] * m.Residual
	}
	m.SE, m.DF = m.Residual*math.Sqrt(fit.slopeVariance), d.satterthwaite(ratios)
	if !(m.DF > 0 && m.SE > 0) {
		return nil, errors.New("the rows are too few to tell the variances apart")
	}
	student := distuv.StudentsT{Sigma: 1, Nu: m.DF}
	reach := m.SE * student.Quantile(1-tail)
	m.Low, m.High, m.P = m.Slope-reach, m.Slope+reach, 2*student.CDF(-math.Abs(m.Slope/m.SE))
	return m, nil
}

func finite(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

// grouping is a factor whose levels are numbered as they first appear, so that
// equal groupings have equal numbers.
type grouping struct {
	factor, levels int
	level          []int
}

func group[T comparable](labels []T) grouping {
	numbers, level := map[T]int{}, make([]int, len(labels))
	for i, label := range labels {
		if _, seen := numbers[label]; !seen {
			numbers[label] = len(numbers)
		}
		level[i] = numbers[label]
	}
	return grouping{levels: len(numbers), level: level}
}

// identifiable returns the factors that can be fitted, and notes why the others cannot.
func (m *Mixed) identifiable(x []float64, factors []Factor) (kept []grouping, err error) {
	for i, f := range factors {
		g := group(f.Labels)
		g.factor = i
		twin := slices.IndexFunc(kept, func(k grouping) bool { return slices.Equal(k.level, g.level) })
		switch {
		case g.levels == 1:
			m.Spreads[i] = Spread{math.NaN(), "has one level"}
		case g.levels == len(x):
			m.Spreads[i] = Spread{math.NaN(), "has a level for each row"}
		case twin >= 0:
			m.Spreads[i] = Spread{math.NaN(), "groups the rows as " + factors[kept[twin].factor].Name + " does"}
		case g.levels == 2 && slices.Equal(g.level, group(x).level):
			return nil, fmt.Errorf("each side of the comparison is one %s, so the two effects cannot be told apart", f.Name)
		default:
			kept = append(kept, g)
		}
	}
	return kept, nil
}

// best returns each grouping's standard deviation over the residual's. The
// criterion is even in each, so the search needs no bounds. It can have more than
// one minimum, so it starts from several places.
func (d *design) best(ctx context.Context) ([]float64, error) {
	const (
		negligible = 1e-7 // of the criterion
		exact      = 1e-9 // of the sum of squares about the mean
	)
	ratios := make([]float64, len(d.groupings))
	criterion := func(at []float64) float64 { return d.criterion(d.solve(at)) }
	least := criterion(ratios)
	for _, start := range []float64{1, 0.2, 5} {
		if len(ratios) == 0 {
			break
		}
		found, err := optimize.Minimize(
			optimize.Problem{Func: criterion, Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() }},
			slices.Repeat([]float64{start}, len(ratios)),
			&optimize.Settings{FuncEvaluations: 20000, Converger: &optimize.FunctionConverge{Absolute: 1e-11, Iterations: 60}},
			&optimize.NelderMead{SimplexSize: start / 2})
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err == nil && found.F < least-negligible {
			ratios, least = found.X, found.F
		}
	}
	for i, ratio := range ratios {
		if ratios[i] = 0; criterion(ratios) > least+negligible {
			ratios[i] = math.Abs(ratio)
		}
	}
	if !(d.solve(ratios).squares > exact*d.total) {
		return nil, errors.New("the groups explain the values exactly, and leave no error to test against")
	}
	return ratios, nil
}

// satterthwaite returns 2v² / Var(v) for the slope's variance v, by the delta
// method. A variance on the boundary adds nothing, since v is even in its ratio.
// With the residual variance profiled out, and H the criterion's Hessian,
// Var(ln v) = 2/(n-2) + 2 g'H⁻¹g, where g is the gradient of ln v.
func (d *design) satterthwaite(ratios []float64) float64 {
	var free []int
	for i, ratio := range ratios {
		if ratio > 0 {
			free = append(free, i)
		}
	}
	if free == nil {
		return d.freedom
	}
	near := func(steps []float64) solution {
		at := slices.Clone(ratios)
		for k, i := range free {
			at[i] += steps[k] * (ratios[i] + 0.02)
		}
		return d.solve(at)
	}
	origin, settings := make([]float64, len(free)), &fd.Settings{Formula: fd.Central, Step: 2e-3}
	gradient := mat.NewVecDense(len(free), fd.Gradient(nil, func(steps []float64) float64 {
		s := near(steps)
		return math.Log(s.squares * s.slopeVariance)
	}, origin, settings))
	var hessian mat.SymDense
	fd.Hessian(&hessian, func(steps []float64) float64 { return d.criterion(near(steps)) }, origin, settings)
	var cholesky mat.Cholesky
	var solved mat.VecDense
	if !cholesky.Factorize(&hessian) || cholesky.SolveVecTo(&solved, gradient) != nil {
		return math.NaN()
	}
	return 1 / (1/d.freedom + mat.Dot(gradient, &solved))
}
