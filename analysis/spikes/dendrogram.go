package spikes

import (
	"context"
	"math"

	"ictus/analysis/stats"
)

// Dendrogram clusters scalp patterns, such as [Scalp.Signs], by city-block
// distance and average linkage. Of n patterns, the nodes 0 to n-1 are the leaves
// and node n+i is join i. order lists the leaves so that no branches cross.
// A pattern shorter than another counts as 0 where it has no value.
func Dendrogram(patterns [][]int) (joins []stats.Join, order []int) {
	if len(patterns) == 0 {
		return nil, nil
	}
	distances := make([][]float64, len(patterns))
	for i, a := range patterns {
		for _, b := range patterns[:i] {
			distances[i] = append(distances[i], cityBlock(a, b))
		}
	}
	joins, _ = stats.AverageLinkage(context.Background(), distances, nil) // a full, finite table cannot fail
	return joins, stats.Leaves(joins)
}

func cityBlock(a, b []int) (distance float64) {
	if len(a) < len(b) {
		a, b = b, a
	}
	for i, v := range a {
		if i < len(b) {
			v -= b[i]
		}
		distance += math.Abs(float64(v))
	}
	return distance
}
