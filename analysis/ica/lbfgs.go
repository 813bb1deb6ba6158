package ica

import "gonum.org/v1/gonum/floats"

// memory is the number of past steps that shape the next.
const memory = 7

// history holds the last steps of an L-BFGS search, the oldest first. gonum's
// optimizer cannot stand in: it takes no preconditioner, and its steps are sums.
type history struct{ kept, spare []pastStep }

type pastStep struct {
	step, change []float64 // of the position, and of the gradient
	curvature    float64
}

func (h *history) forget() { h.kept, h.spare = nil, append(h.spare, h.kept...) }

// record keeps a step, unless the loss curved downwards along it.
func (h *history) record(step, before, after []float64) {
	if len(h.spare) == 0 {
		h.spare = append(h.spare, pastStep{step: make([]float64, len(step)), change: make([]float64, len(step))})
	}
	p := h.spare[len(h.spare)-1]
	copy(p.step, step)
	p.curvature = floats.Dot(step, floats.SubTo(p.change, after, before))
	if !(p.curvature > 0) {
		return
	}
	h.kept, h.spare = append(h.kept, p), h.spare[:len(h.spare)-1]
	if len(h.kept) > memory {
		h.kept, h.spare = h.kept[1:], append(h.spare, h.kept[0])
	}
}

// direction sets dst to the next step, by the two-loop recursion. precondition
// divides its argument by an approximate Hessian.
func (h *history) direction(dst, gradient []float64, precondition func([]float64)) {
	floats.ScaleTo(dst, -1, gradient)
	var weights [memory]float64
	for i := len(h.kept) - 1; i >= 0; i-- {
		p := h.kept[i]
		weights[i] = floats.Dot(p.step, dst) / p.curvature
		floats.AddScaled(dst, -weights[i], p.change)
	}
	precondition(dst)
	for i, p := range h.kept {
		floats.AddScaled(dst, weights[i]-floats.Dot(p.change, dst)/p.curvature, p.step)
	}
}
