package ica

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Decomposition is a set of components, the strongest first. The largest weight
// of each topography is positive.
type Decomposition struct {
	// Mixing is channels x components: each column is a topography, in µV for
	// a component of unit variance.
	Mixing *mat.Dense
	// Unmixing is components x channels, and turns µV into time courses of unit variance.
	Unmixing *mat.Dense
	// Variance is each component's share of the channels' summed variance.
	// Infomax leaves components slightly correlated, so the sum can differ from 1.
	Variance []float64
	// Stability is Icasso's Iq, near 1 for a component that every start finds.
	// Other methods leave it nil.
	Stability []float64
	// Rank is the number of independent signals in the channels.
	Rank int
	// Iterations counts the updates. For Icasso it is the mean of the starts.
	Iterations int
	// Converged is, for Icasso, whether there are stable components and most
	// starts had settled on each. The unstable ones may never settle.
	Converged bool
	// Warnings are sentences for the reader of the result.
	Warnings []string
}

var errDegenerate = errors.New("ICA could not separate these signals: leave out artefacts and bad channels, or choose fewer components")

// assemble takes a solution back to the channels, and fixes scale, order and sign.
func assemble(s *space, found solution) (*Decomposition, error) {
	channels, n := s.colouring.Dims()
	normalizeRows(found.rows)
	var inverse, topographies, filters mat.Dense
	if inverse.Inverse(found.rows) != nil {
		return nil, errDegenerate
	}
	topographies.Mul(inverse.T(), s.colouring.T())
	filters.Mul(found.rows, s.whitening)
	shares := make([]float64, n)
	for i := range shares {
		shares[i] = floats.Dot(topographies.RawRowView(i), topographies.RawRowView(i)) / s.variance
	}
	if floats.HasNaN(shares) {
		return nil, errDegenerate
	}
	d := &Decomposition{
		Mixing: mat.NewDense(channels, n, nil), Unmixing: mat.NewDense(n, channels, nil),
		Iterations: found.iterations, Converged: found.converged,
	}
	for to, from := range descending(shares) {
		topography, filter := topographies.RawRowView(from), filters.RawRowView(from)
		if -floats.Min(topography) > floats.Max(topography) {
			floats.Scale(-1, topography)
			floats.Scale(-1, filter)
		}
		d.Mixing.SetCol(to, topography)
		d.Unmixing.SetRow(to, filter)
		d.Variance = append(d.Variance, shares[from])
		if found.stability != nil {
			d.Stability = append(d.Stability, found.stability[from])
		}
	}
	return d, nil
}

// descending returns the indices of values, that of the largest first.
func descending(values []float64) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	return order
}

func (d *Decomposition) warn(samples, asked int) {
	add := func(text string) { d.Warnings = append(d.Warnings, text) }
	channels, n := d.Mixing.Dims()
	if d.Rank < channels {
		add(fmt.Sprintf("The %d channels hold only %d independent signals (rank %[2]d). An average reference, or flat, bridged or duplicated channels, have this effect.", channels, d.Rank))
	}
	if asked > n {
		add(fmt.Sprintf("%d components were asked for, but the signals hold only %d.", asked, n))
	}
	if advised := samplesPerWeight * n * n; samples < advised {
		add(fmt.Sprintf("Too few samples: %d, where %d are advised for %d components, so the weaker ones may be unreliable. Choose a longer stretch or fewer components.", samples, advised, n))
	}
	if unstable := floats.Count(func(iq float64) bool { return iq < stableIq }, d.Stability); unstable > 0 {
		add(fmt.Sprintf("%d of the %d components changed from one start to another (stability under %g). Rely on the others.", unstable, n, stableIq))
	}
	if !d.Converged {
		add("ICA did not converge: some components were still changing when it stopped. Leave out artefacts, or choose a longer stretch or fewer components.")
	}
}
