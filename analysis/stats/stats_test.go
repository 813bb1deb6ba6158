package stats

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ictus/internal/fixture"
)

func TestWalshFactorsMatchTheirFormula(t *testing.T) {
	for n, want := range map[int]float64{100: 0.72246, 1000: 0.18212} {
		alpha := map[int]float64{100: 0.1, 1000: 0.05}[n]
		if _, a, ok := walshFactors(n, alpha); !ok || math.Abs(a-want) > 1e-5 {
			t.Errorf("n = %d: a = %.5f, want %.5f", n, a, want)
		}
	}
	for alpha, n := range map[float64]int{0.05: 221, 0.1: 61} {
		_, err := Walsh(0, make([]float64, n-1), alpha)
		fixture.Check(t, err)
		_, err = Walsh(0, make([]float64, n-2), alpha)
		fixture.Refused(t, err, "too few")
	}
	_, err := Walsh(0, nil, math.NaN())
	fixture.Refused(t, err, "between 0 and 1")
}

func TestWalshThreshold(t *testing.T) {
	background := []float64{math.NaN()}
	for i := range 99 {
		background = append(background, float64(99-i))
	}
	// X(n-1) = 99 and X(n-15) = 85, so the threshold is 99 + 14a = 109.11.
	for value, want := range map[float64]int{109.2: 1, 109: 0, 50: 0, -9: 0, -9.2: -1} {
		if got, err := Walsh(value, background, 0.1); got != want || err != nil {
			t.Errorf("%g gives %d, %v; want %d", value, got, err, want)
		}
	}
}

func TestDiscoveriesStepUp(t *testing.T) {
	// The limits are 0.01, 0.02, ... 0.05: 0.029 passes and carries 0.025 with it.
	got := Discoveries([]float64{0.5, 0.029, math.NaN(), 0.011, 0.025, 0.041}, 0.05)
	if want := []bool{false, true, false, true, true, false}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := Discoveries([]float64{0.03, 0.9}, 0.05); slices.Contains(got, true) {
		t.Errorf("got %v, want none", got)
	}
}

func TestAverageLinkageMatchesItsDefinition(t *testing.T) {
	const items, wanted = 40, 6
	rng := rand.New(rand.NewPCG(7, 7))
	var table, scratch [][]float32
	var clusters [][]int
	for i := range items {
		row := make([]float32, i)
		for j := range row {
			row[j] = rng.Float32()
		}
		table, scratch, clusters = append(table, row), append(scratch, slices.Clone(row)), append(clusters, []int{i})
	}
	joins, err := AverageLinkage(t.Context(), scratch, nil)
	fixture.Check(t, err)
	for _, join := range joins[:items-wanted] {
		a, b, least := 0, 0, math.Inf(1)
		for i, x := range clusters {
			for j, y := range clusters[:i] {
				var mean float64
				for k := range len(x) * len(y) {
					p, q := x[k/len(y)], y[k%len(y)]
					mean += float64(table[max(p, q)][min(p, q)]) / float64(len(x)*len(y))
				}
				if mean < least {
					a, b, least = i, j, mean
				}
			}
		}
		if math.Abs(join.Height-least) > 1e-6 {
			t.Errorf("height %g, want %g", join.Height, least)
		}
		clusters[b] = append(clusters[b], clusters[a]...)
		clusters = slices.Delete(clusters, a, a+1)
	}
	labels := Cut(joins, wanted)
	for _, cluster := range clusters {
		for i, label := range labels {
			if (label == labels[cluster[0]]) != slices.Contains(cluster, i) {
				t.Fatalf("labels %v, want clusters %v", labels, clusters)
			}
		}
	}
}

func TestAverageLinkageRefuses(t *testing.T) {
	for _, table := range [][][]float64{{nil, {math.NaN()}}, {nil, {math.Inf(1)}}, {nil, nil}} {
		_, err := AverageLinkage(t.Context(), table, nil)
		fixture.Refused(t, err, "finite distance")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := AverageLinkage(ctx, [][]float64{nil, {1}}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want it cancelled", err)
	}
}
