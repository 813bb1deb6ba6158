package stats

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// Join is a fork of a dendrogram. Of n items, the nodes 0 to n-1 are the items
// and node n+i is join i. A is less than B.
type Join struct {
	A, B   int
	Height float64 // the mean distance between the items of A and those of B
}

// AverageLinkage joins items into a tree, the lowest join first. Row i of
// distances holds those from item i to the items before it, and is overwritten.
// progress, unless nil, is told the fraction done.
//
// It follows chains of nearest neighbours, which takes quadratic time.
func AverageLinkage[T float32 | float64](ctx context.Context, distances [][]T, progress func(float64)) ([]Join, error) {
	open, sizes := make([]int, len(distances)), make([]T, len(distances))
	for i, row := range distances {
		if len(row) < i || slices.ContainsFunc(row[:i], func(d T) bool { return d*0 != 0 }) {
			return nil, fmt.Errorf("item %d needs a finite distance to each item before it", i)
		}
		open[i], sizes[i] = i, 1
	}
	at := func(i, j int) *T { return &distances[max(i, j)][min(i, j)] }
	var chain []int
	var joins []Join
	for len(open) > 1 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(chain) == 0 {
			chain = append(chain, open[0])
		}
		last := len(chain) - 1
		a, b := chain[last], open[1]
		if last > 0 { // ties go to the previous link, or the chain could circle
			b = chain[last-1]
		} else if a != open[0] {
			b = open[0]
		}
		least := *at(a, b)
		for _, other := range open {
			if other != a && *at(a, other) < least {
				b, least = other, *at(a, other)
			}
		}
		if last == 0 || b != chain[last-1] {
			chain = append(chain, b)
			continue
		}
		chain = chain[:last-1]
		a, b = min(a, b), max(a, b)
		joins = append(joins, Join{a, b, float64(least)})
		open = slices.DeleteFunc(open, func(i int) bool { return i == a })
		for _, other := range open {
			if other != b {
				*at(b, other) = (*at(a, other)*sizes[a] + *at(b, other)*sizes[b]) / (sizes[a] + sizes[b])
			}
		}
		sizes[b] += sizes[a]
		if progress != nil {
			progress(float64(len(joins)) / float64(len(distances)))
		}
	}
	return numbered(joins), nil
}

// numbered sorts joins that name an item of each side, and names their nodes.
func numbered(joins []Join) []Join {
	slices.SortStableFunc(joins, func(x, y Join) int { return cmp.Compare(x.Height, y.Height) })
	parents := make([]int, 2*len(joins)+1)
	root := func(node int) int {
		for parents[node] != 0 {
			node = parents[node]
		}
		return node
	}
	for i, join := range joins {
		a, b := root(join.A), root(join.B)
		joins[i].A, joins[i].B = min(a, b), max(a, b)
		parents[a], parents[b] = len(joins)+1+i, len(joins)+1+i
	}
	return joins
}

// Cut labels each item of a tree with one of so many clusters, numbered from 0.
func Cut(joins []Join, clusters int) []int {
	items := len(joins) + 1
	kept := items - min(max(clusters, 1), items)
	labels, next := slices.Repeat([]int{-1}, items+kept), 0
	for node := len(labels) - 1; node >= 0; node-- {
		if labels[node] < 0 {
			labels[node] = next
			next++
		}
		if node >= items {
			labels[joins[node-items].A], labels[joins[node-items].B] = labels[node], labels[node]
		}
	}
	return labels[:items]
}

// Leaves lists the items of a tree in an order in which no branches cross.
func Leaves(joins []Join) []int {
	var order []int
	var walk func(node int)
	walk = func(node int) {
		if node <= len(joins) {
			order = append(order, node)
			return
		}
		walk(joins[node-len(joins)-1].A)
		walk(joins[node-len(joins)-1].B)
	}
	walk(2 * len(joins))
	return order
}
