package inverse

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// target is what a dipole should match: any one topography in the span of signals,
// once those of the sources already found are taken out of its field. Together,
// signals and found are orthonormal.
type target struct {
	field          Field
	signals, found [][]float64
}

// trial is the best that a dipole can do at one position.
type trial struct {
	position r3.Vec
	// signal is the unit topography that it matches best, and residual what it
	// leaves of it, with the squared length misfit.
	signal, residual []float64
	misfit           float64
	// curvature is that of misfit with position, as JᵀJ.
	curvature symmetric
}

// lead returns the three fields of a position, less their parts along found.
func (t *target) lead(p r3.Vec) (*mat.Dense, bool) {
	channels := len(t.signals[0])
	field := make([]float64, 3*channels)
	if !t.field(field, p) || floats.HasNaN(field) {
		return nil, false
	}
	lead := mat.DenseCopyOf(mat.NewDense(channels, 3, field).T())
	for _, row := range triple(lead, 0) {
		reject(row, t.found)
	}
	return lead, true
}

func coordinates(v []float64, axes [][]float64) [3]float64 {
	return [3]float64{floats.Dot(axes[0], v), floats.Dot(axes[1], v), floats.Dot(axes[2], v)}
}

// try returns false where no source can be. The signal's sign follows like, if given.
func (t *target) try(p r3.Vec, like []float64) (trial, bool) {
	lead, ok := t.lead(p)
	if !ok {
		return trial{}, false
	}
	span := triple(lead, 0)
	orthonormalize(span)
	signal := t.signals[0]
	if len(t.signals) > 1 {
		var overlap symmetric
		for _, u := range t.signals {
			overlap.add(1, coordinates(u, span))
		}
		best := overlap.principal()
		signal = make([]float64, len(signal))
		for _, u := range t.signals {
			c := coordinates(u, span)
			floats.AddScaled(signal, floats.Dot(c[:], best[:]), u)
		}
		orthonormalize([][]float64{signal})
		if like != nil && floats.Dot(signal, like) < 0 {
			floats.Scale(-1, signal)
		}
	}
	residual := slices.Clone(signal)
	reject(residual, span)
	return trial{position: p, signal: signal, residual: residual, misfit: norm2(residual)}, true
}

var axes = [3]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}

// slopes returns the derivative of the residual along each axis.
func (t *target) slopes(at trial) [][]float64 {
	const stepMM = 0.005
	slopes := make([][]float64, 3)
	for k, axis := range axes {
		slopes[k] = make([]float64, len(at.residual))
		for _, mm := range []float64{stepMM, -stepMM} {
			if next, ok := t.try(r3.Add(at.position, r3.Scale(mm, axis)), at.signal); ok {
				floats.Scale(1/mm, floats.SubTo(slopes[k], next.residual, at.residual))
				break
			}
		}
	}
	return slopes
}

// refine descends from a trial by Levenberg-Marquardt steps.
func (t *target) refine(at trial, steps int) trial {
	const longestMM, settledMM = 15, 0.02
	damping := 1e-4
	for range steps {
		slopes := t.slopes(at)
		for k, slope := range slopes {
			at.curvature[k] = coordinates(slope, slopes)
		}
		descent := func(from trial, damping float64) r3.Vec {
			s := at.curvature.plus(damping * at.curvature.trace()).solve(coordinates(from.residual, slopes))
			return r3.Vec{X: -s[0], Y: -s[1], Z: -s[2]}
		}
		moved := 0.0
		for range 7 {
			move := descent(at, damping)
			length := r3.Norm(move)
			if !(length > settledMM/10) || math.IsInf(length, 0) {
				break
			}
			next, ok := t.try(r3.Add(at.position, r3.Scale(min(1, longestMM/length), move)), at.signal)
			if ok && next.misfit >= at.misfit { // a valley curves round an electrode: return to its floor
				next, ok = t.try(r3.Add(next.position, descent(next, max(damping, 0.01))), at.signal)
			}
			if ok && next.misfit < at.misfit {
				next.curvature = at.curvature
				at, moved, damping = next, length, damping/10
				break
			}
			damping = max(6*damping, 1e-4)
		}
		if moved < settledMM {
			break
		}
	}
	return at
}

// best refines the best few sources of a scan that lie apart from each other. Beside
// a contact the fit changes faster than the space is sampled, so that the very
// best source may be on the wrong side of the electrode.
func (t *target) best(positions []r3.Vec, fits []float64) (best trial, found bool) {
	const starts, apartMM, firstSteps, lastSteps = 3, 7, 3, 20
	fits = slices.Clone(fits)
	for range starts {
		peak := floats.MaxIdx(fits)
		if fits[peak] < 0 {
			break
		}
		for i, p := range positions {
			if r3.Norm2(r3.Sub(p, positions[peak])) < apartMM*apartMM {
				fits[i] = -1
			}
		}
		if start, ok := t.try(positions[peak], nil); ok {
			if end := t.refine(start, firstSteps); !found || end.misfit < best.misfit {
				best, found = end, true
			}
		}
	}
	if found {
		best = t.refine(best, lastSteps)
	}
	return best, found
}

// moment returns the least moment at a trial's position that best gives its signal.
func (t *target) moment(at trial) r3.Vec {
	lead, _ := t.lead(at.position) // a trial's position is valid
	rows := triple(lead, 0)
	var gram symmetric
	for k, row := range rows {
		gram[k] = coordinates(row, rows)
	}
	q := gram.plus(1e-8 * gram.trace()).solve(coordinates(at.signal, rows))
	return r3.Vec{X: q[0], Y: q[1], Z: q[2]}
}
