package ica

import (
	"cmp"
	"context"
	"slices"
)

// triangle is a symmetric table. Row i holds the columns before i.
type triangle [][]float32

func (t triangle) at(i, j int) *float32 { return &t[max(i, j)][min(i, j)] }

// merge joins the cluster of item from to that of item into.
type merge struct {
	into, from int
	similarity float32
}

// averageLinkage labels each item with one of so many clusters, and overwrites
// the table of similarities. It follows chains of nearest neighbours, which
// takes quadratic time.
func averageLinkage(ctx context.Context, table triangle, clusters int, report progress) ([]int, error) {
	open, sizes := make([]int, len(table)), make([]float64, len(table))
	for i := range open {
		open[i], sizes[i] = i, 1
	}
	parents := slices.Clone(open)
	var chain []int
	var merges []merge
	for len(open) > 1 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(chain) == 0 {
			chain = append(chain, open[0])
		}
		last := len(chain) - 1
		a, b, best := chain[last], -1, float32(-1)
		if last > 0 { // ties go to the previous link, or the chain could circle
			b, best = chain[last-1], *table.at(a, chain[last-1])
		}
		for _, other := range open {
			if other != a && *table.at(a, other) > best {
				b, best = other, *table.at(a, other)
			}
		}
		if last == 0 || b != chain[last-1] {
			chain = append(chain, b)
			continue
		}
		chain = chain[:last-1]
		a, b = max(a, b), min(a, b)
		merges = append(merges, merge{a, b, best})
		open = slices.DeleteFunc(open, func(i int) bool { return i == b })
		share := float32(sizes[b] / (sizes[a] + sizes[b]))
		for _, other := range open {
			if other != a {
				*table.at(a, other) += share * (*table.at(b, other) - *table.at(a, other))
			}
		}
		sizes[a] += sizes[b]
		report(float64(len(merges)) / float64(len(table)))
	}

	slices.SortStableFunc(merges, func(x, y merge) int { return cmp.Compare(y.similarity, x.similarity) })
	for _, m := range merges[:len(table)-clusters] {
		parents[m.from] = m.into
	}
	labels, next := make([]int, len(table)), 0
	for i, parent := range slices.Backward(parents) { // a parent comes after its children
		if labels[i] = labels[parent]; parent == i {
			labels[i] = next
			next++
		}
	}
	return labels, nil
}
