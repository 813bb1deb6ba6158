package stats_test

import (
	"context"
	"fmt"

	"ictus/analysis/stats"
)

func ExampleAverageLinkage() {
	distances := [][]float64{{}, {5}, {1, 4}} // of points at 0, 5 and 1
	joins, err := stats.AverageLinkage(context.Background(), distances, nil)
	fmt.Println(joins, stats.Leaves(joins), stats.Cut(joins, 2), err)
	// Output: [{0 2 1} {1 3 4.5}] [1 0 2] [0 1 0] <nil>
}
