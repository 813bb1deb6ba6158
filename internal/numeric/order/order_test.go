package order_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"ictus/internal/numeric/order"
)

func TestEachRuleGivesItsQuartiles(t *testing.T) {
	values := []float64{40, 10, 80, 20}
	for rule, want := range map[order.Rule][5]float64{
		order.Linear:  {10, 17.5, 30, 50, 80},
		order.Lower:   {10, 10, 20, 40, 80},
		order.Nearest: {10, 20, 40, 40, 80},
		order.Above:   {10, 20, 40, 80, 80},
	} {
		var got [5]float64
		for i := range got {
			got[i] = order.Quantile(values, float64(i)/4, rule)
		}
		if got != want {
			t.Errorf("rule %d gives %v, want %v", rule, got, want)
		}
	}
	if !slices.Equal(values, []float64{40, 10, 80, 20}) {
		t.Errorf("the values were reordered: %v", values)
	}
}

// A shuffle of 0 to n-1 has each value at its own rank, so whole-number arithmetic gives the answer.
func TestRanksAreExactAtEveryLength(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := 1; n <= 1000; n++ {
		ranks := random.Perm(n)
		got := []int{
			order.Quantile(ranks, 0.5, order.Lower), order.Quantile(ranks, 0.5, order.Nearest),
			order.Quantile(ranks, 0.5, order.Above), order.Quantile(ranks, 0.99, order.Above),
		}
		if want := []int{(n - 1) / 2, n / 2, n / 2, n * 99 / 100}; !slices.Equal(got, want) {
			t.Errorf("%d values give the ranks %v, want %v", n, got, want)
		}
		if median := order.Median(ranks); median != float64(n-1)/2 {
			t.Errorf("the median of 0 to %d is %g", n-1, median)
		}
	}
}

func TestNoValuesGiveZero(t *testing.T) {
	if order.Median([]float32{}) != 0 || order.Quantile([]float64{}, 0.9, order.Linear) != 0 {
		t.Error("no values do not give 0")
	}
}
