package spikes

import (
	"context"
	"math"
	"strconv"
	"strings"

	"ictus/analysis/anatomy"
	"ictus/analysis/stats"
)

// Mirror gives the index of each 10-10 electrode's opposite across the midline,
// or its own where it is on the midline, is unknown, or has no opposite among
// names. Case is ignored, and T3 to T6 pair with their newer names too.
func Mirror(names []string) []int {
	opposites := make([]int, len(names))
	for i, name := range names {
		opposites[i] = i
		stem := strings.TrimRight(name, "0123456789")
		number, err := strconv.Atoi(name[len(stem):])
		if _, known := anatomy.ScalpPosition(name); err != nil || !known {
			continue
		}
		twin := stem + strconv.Itoa(number+2*(number%2)-1)
		wanted, _ := anatomy.ScalpPosition(twin)
		for j, other := range names {
			if p, known := anatomy.ScalpPosition(other); known && p == wanted && (opposites[i] == i || strings.EqualFold(other, twin)) {
				opposites[i] = j
			}
		}
	}
	return opposites
}

// Join is a fork of a dendrogram, with the fields A, B and Height.
type Join = stats.Join

// Dendrogram clusters scalp patterns, such as [Scalp.Signs], by city-block
// distance and average linkage. Of n patterns, the nodes 0 to n-1 are the leaves
// and node n+i is join i. order lists the leaves so that no branches cross.
// A pattern shorter than another counts as 0 where it has no value.
func Dendrogram(patterns [][]int) (joins []Join, order []int) {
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
