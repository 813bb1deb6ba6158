package epileptogenicity

import (
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// term is one channel's share in a place.
type term struct {
	channel int32
	weight  float64
}

// weights is a sparse matrix of places x channels. A row lists its channels in
// rising order, and is empty for a place that is not sampled.
type weights struct {
	terms []term
	ends  []int // where each row's terms end
}

func (w *weights) endRow() { w.ends = append(w.ends, len(w.terms)) }

func (w *weights) row(i int) []term {
	if i == 0 {
		return w.terms[:w.ends[0]]
	}
	return w.terms[w.ends[i-1]:w.ends[i]]
}

// among keeps the usable channels, and scales each row to a sum of 1.
func (w *weights) among(usable []bool) weights {
	kept := weights{terms: make([]term, 0, len(w.terms)), ends: make([]int, 0, len(w.ends))}
	for i := range w.ends {
		for _, t := range w.row(i) {
			if usable[t.channel] {
				kept.terms = append(kept.terms, t)
			}
		}
		kept.endRow()
		normalize(kept.row(i))
	}
	return kept
}

// largest is the highest weight of a usable channel in a row, or 0.
func (w *weights) largest(i int, usable []bool) float64 {
	var top float64
	for _, t := range w.row(i) {
		if usable[t.channel] {
			top = max(top, t.weight)
		}
	}
	return top
}

// channels counts those of so many channels that have a share in some place.
func (w *weights) channels(of int) float64 {
	shares := make([]float64, of)
	for _, t := range w.terms {
		shares[t.channel] = 1
	}
	return floats.Sum(shares)
}

func normalize(row []term) {
	var sum float64
	for _, t := range row {
		sum += t.weight
	}
	for i := range row {
		row[i].weight /= sum
	}
}

// mix is the value at a place, given the channels' values.
func mix(row []term, values []float64) float64 {
	var sum float64
	for _, t := range row {
		sum += t.weight * values[t.channel]
	}
	return sum
}

// covariance is that of two places, given that of the channels.
func covariance(a, b []term, channels *blas64.General) float64 {
	var sum float64
	for _, t := range a {
		sum += t.weight * mix(b, channels.Data[int(t.channel)*channels.Stride:])
	}
	return sum
}

// variance is covariance(row, row, channels) in half the work.
func variance(row []term, channels *blas64.General) float64 {
	var sum float64
	for i, t := range row {
		with := channels.Data[int(t.channel)*channels.Stride:]
		sum += t.weight * (t.weight*with[t.channel] + 2*mix(row[:i], with))
	}
	return sum
}
