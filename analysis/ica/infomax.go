package ica

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"ictus/analysis/internal/gemm"
)

const (
	// curvatureFloor bounds the eigenvalues of the approximate Hessian.
	curvatureFloor = 0.01
	// maxFlips stops a nearly Gaussian component from changing density for ever.
	maxFlips = 4
	// refresh is the most iterations for which a Hessian serves. A step that
	// overshoots ages it faster.
	refresh = 10
)

// picard maximizes the infomax likelihood by L-BFGS in the relative update
// W <- (I + D) W, preconditioned with a block-diagonal Hessian (Ablin, Cardoso
// and Gramfort 2018).
//
// Component i has the density exp(-gaussian u²/2 - shapes[i] log cosh u). Plain
// infomax is the logistic, with 0 and 2. The extended form has 1, and +1 or -1
// for a super- or sub-Gaussian component.
type picard struct {
	sweeper  *sweeper
	gaussian float64
	shapes   []float64

	stage      stage
	spread     spread
	now, trial *point
	history    history
	// slopes[i, j] is the mean of tanh'(u_i) u_j².
	slopes, step, factors *mat.Dense
	pivots                []int
	slopesAge             int
}

// point is an unmixing, with what is known of the loss there.
type point struct {
	w, gradient *mat.Dense
	loss        float64
	// variance is the mean of u², and peakedness is positive for a super-Gaussian u.
	variance, peakedness []float64
}

func infomax(ctx context.Context, s *sweeper, start *mat.Dense, extended bool, random *rand.Rand, report progress) (solution, error) {
	n := s.white.Cols
	newPoint := func(w *mat.Dense) *point {
		return &point{w: w, gradient: square(n), variance: make([]float64, n), peakedness: make([]float64, n)}
	}
	p := &picard{
		sweeper: s, shapes: make([]float64, n), now: newPoint(start), trial: newPoint(square(n)),
		slopes: square(n), step: square(n), factors: square(n), pivots: make([]int, n),
	}
	if extended {
		p.gaussian = 1
	}
	floats.AddConst(2-p.gaussian, p.shapes)
	var found solution
	for _, p.stage = range stages(s.white, random, report) {
		if err := p.search(ctx, &found); err != nil {
			return found, err
		}
	}
	found.rows = p.now.w
	return found, nil
}

// search descends on one stage's samples. Chance alone moves each element of
// the gradient by about 1/√samples, and it stops when all are well under that.
func (p *picard) search(ctx context.Context, found *solution) (err error) {
	chance := 1 / math.Sqrt(float64(p.stage.samples.Rows))
	tolerance, limit := chance, p.stage.limit(soleRun)
	if p.stage.final {
		tolerance = min(0.1*chance, 1e-3)
	}
	if p.spread, err = p.sweeper.spread(ctx, p.stage); err != nil {
		return err
	}
	if err := p.evaluate(ctx, p.now); err != nil {
		return err
	}
	p.slopesAge = refresh
	flips, first := make([]int, len(p.shapes)), 0.0
	for iteration := 0; ; iteration++ {
		if p.flip(flips, chance) {
			p.history.forget()
			if err := p.evaluate(ctx, p.now); err != nil {
				return err
			}
		}
		size := floats.Norm(elements(p.now.gradient), math.Inf(1))
		if found.converged = size < tolerance; found.converged || iteration == limit {
			return nil
		}
		first = max(first, size)
		p.stage.report.searching(iteration, limit, first, size, tolerance)
		if p.slopesAge++; p.slopesAge >= refresh {
			m, err := p.sweeper.sweep(ctx, p.stage.samples, p.now.w, curvature)
			if err != nil {
				return err
			}
			p.slopes.Copy(m.products)
			p.slopesAge = 0
		}
		moved, err := p.advance(ctx)
		if err != nil || (!moved && len(p.history.kept) == 0) {
			return err
		}
		if !moved {
			p.history.forget()
		}
		found.iterations++
	}
}

// flip gives each component of the extended form the density that suits it, and
// reports whether any changed.
func (p *picard) flip(flips []int, chance float64) bool {
	changed := false
	for i, peakedness := range p.now.peakedness {
		if p.gaussian > 0 && flips[i] < maxFlips && peakedness*p.shapes[i] < -0.1*chance {
			p.shapes[i], changed = -p.shapes[i], true
			flips[i]++
		}
	}
	return changed
}

// advance takes one step, halved until the loss falls.
func (p *picard) advance(ctx context.Context) (moved bool, err error) {
	step := elements(p.step)
	p.history.direction(step, elements(p.now.gradient), p.precondition)
	if size := floats.Norm(step, math.Inf(1)); size > 1 {
		floats.Scale(1/size, step)
	}
	for range 10 {
		p.trial.w.Copy(p.now.w)
		gemm.Float64.Product(view(p.trial.w), 1, view(p.step), view(p.now.w), 1)
		if err := p.evaluate(ctx, p.trial); err != nil {
			return false, err
		}
		// Near the optimum the fall is lost in rounding, but the slopes at both ends still show it.
		rise := p.trial.loss - p.now.loss
		if math.Abs(rise) < 1e-7*float64(len(p.shapes)) {
			rise = floats.Dot(step, elements(p.now.gradient)) + floats.Dot(step, elements(p.trial.gradient))
		}
		if rise < 0 {
			p.history.record(step, elements(p.now.gradient), elements(p.trial.gradient))
			p.now, p.trial = p.trial, p.now
			return true, nil
		}
		floats.Scale(0.5, step)
		p.slopesAge += refresh / 2
	}
	return false, nil
}

// evaluate finds the negative log-likelihood at a point, and its relative
// gradient E[ψ(u) uᵀ] - I, where ψ is the derivative of the density's exponent.
func (p *picard) evaluate(ctx context.Context, at *point) error {
	m, err := p.sweeper.sweep(ctx, p.stage.samples, at.w, tanh)
	if err != nil {
		return err
	}
	covariance := p.spread.of(at.w)
	p.factors.Copy(at.w)
	gemm.LU(p.factors.RawMatrix(), p.pivots)
	at.loss = 0
	for i, shape := range p.shapes {
		at.variance[i] = covariance.At(i, i)
		at.peakedness[i] = m.slope[i]*at.variance[i] - m.products.At(i, i)
		at.loss += p.gaussian*at.variance[i]/2 + shape*m.level[i] - math.Log(math.Abs(p.factors.At(i, i)))
		row := floats.ScaleTo(at.gradient.RawRowView(i), shape, m.products.RawRowView(i))
		floats.AddScaled(row, p.gaussian, covariance.RawRowView(i))
	}
	addIdentity(at.gradient, -1)
	return nil
}

// precondition solves, for each pair of components, the Hessian's block
// [[h_ij, 1], [1, h_ji]], where h_ij is the mean of ψ'(u_i) u_j².
func (p *picard) precondition(d []float64) {
	n := len(p.shapes)
	h := func(i, j int) float64 { return p.gaussian*p.now.variance[j] + p.shapes[i]*p.slopes.At(i, j) }
	for i := range n {
		d[i*n+i] /= max(1+h(i, i), 1)
		for j := range i {
			a, b := h(i, j), h(j, i)
			lift := max(0, curvatureFloor-(a+b-math.Sqrt((a-b)*(a-b)+4))/2)
			a, b = a+lift, b+lift
			x, y := d[i*n+j], d[j*n+i]
			d[i*n+j], d[j*n+i] = (b*x-y)/(a*b-1), (a*y-x)/(a*b-1)
		}
	}
}
