package stats_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"ictus/analysis/stats"
	"ictus/internal/fixture"
)

// The comparison with lme4 on crossed, unbalanced factors is ictus-batch cohort's test.

// Two rows a subject make the model a paired t test. With x constant in each subject,
// it is a t test of their means. Both have exact degrees of freedom.
func TestMixedReducesToStudentsTests(t *testing.T) {
	const n = 8
	rng := rand.New(rand.NewPCG(1, 1))
	var y, within, between, differences, means []float64
	var subjects, same, each []string
	for i := range n {
		level := 1e6 + 5*rng.NormFloat64()
		a, b := level+rng.NormFloat64(), level+1+rng.NormFloat64()
		y, within, between = append(y, a, b), append(within, 0, 1), append(between, float64(i/4), float64(i/4))
		differences, means = append(differences, b-a), append(means, (a+b)/2)
		subjects, same, each = append(subjects, fmt.Sprint(i), fmt.Sprint(i)), append(same, "", ""), append(each, fmt.Sprint(i), fmt.Sprint(-i-1))
	}
	factors := []stats.Factor{{Name: "site", Labels: same}, {Name: "subject", Labels: subjects}, {Name: "twin", Labels: subjects}, {Name: "row", Labels: each}}
	for name, c := range map[string]struct {
		x    []float64
		want [3]float64
	}{
		"paired":   {within, [3]float64{stat.Mean(differences, nil), stat.StdDev(differences, nil) / math.Sqrt(n), n - 1}},
		"unpaired": {between, [3]float64{stat.Mean(means[4:], nil) - stat.Mean(means[:4], nil), math.Sqrt(stat.Variance(means[4:], nil)+stat.Variance(means[:4], nil)) / 2, n - 2}},
	} {
		m, err := stats.FitMixed(t.Context(), y, c.x, factors)
		fixture.Check(t, err)
		for i, got := range []float64{m.Slope, m.SE, m.DF} {
			if math.Abs(got/c.want[i]-1) > 1e-4 {
				t.Errorf("%s: %+v, want %v", name, m, c.want)
			}
		}
		for i, want := range []string{"has one level", "", "groups the rows as subject does", "has a level for each row"} {
			if got := m.Spreads[i]; got.Omitted != want || math.IsNaN(got.SD) != (want != "") {
				t.Errorf("%s: %s is %v", name, factors[i].Name, got)
			}
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := stats.FitMixed(ctx, y, within, factors); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled fit gives %v", err)
	}
}

func TestMixedRefusals(t *testing.T) {
	x, pairs := []float64{0, 1, 0, 1, 0, 1}, []stats.Factor{{Name: "pair", Labels: []string{"a", "a", "b", "b", "c", "c"}}}
	for _, c := range []struct {
		y, x  []float64
		words string
	}{
		{[]float64{1, 2}, x, "differ in length"},
		{[]float64{1, 2, 3, 4, 5, math.NaN()}, x, "finite"},
		{x, make([]float64, 6), "same in every row"},
		{make([]float64, 6), x, "exactly"},
		{x, x, "exactly"},
		{[]float64{1, 2, 3, 4, 8, 9}, x, "exactly"},
	} {
		_, err := stats.FitMixed(t.Context(), c.y, c.x, pairs)
		fixture.Refused(t, err, c.words)
	}
}

func TestRankSumOfSmallAndTiedSamples(t *testing.T) {
	// Of the 20 ways to choose 3 of 6, one is as extreme on each side.
	r, err := stats.RankSum([]float64{7, 8, 9}, []float64{1, 2, 3})
	if err != nil || r.U != 9 || math.Abs(r.P-0.1) > 1e-12 || !r.Exact || r.Shift != 6 || !math.IsNaN(r.Low) {
		t.Errorf("%+v, %v", r, err)
	}
	if r, err = stats.RankSum([]float64{2, 2}, []float64{2, 2, 2}); err != nil || r.P != 1 || r.U != 3 || r.Exact {
		t.Errorf("%+v, %v", r, err)
	}
	_, err = stats.RankSum(nil, []float64{1})
	fixture.Refused(t, err, "empty")
}
