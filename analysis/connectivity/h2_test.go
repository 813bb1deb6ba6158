package connectivity

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"ictus/analysis/dsp"
	"ictus/internal/fixture"
)

// noise returns independent signals of variance 1, each sample keeping a part of the last.
func noise(seed uint64, signals, samples int, keep float64) [][]float32 {
	random := rand.New(rand.NewPCG(seed, 0))
	run := make([][]float32, signals)
	for s := range run {
		v := random.NormFloat64()
		for range samples {
			v = keep*v + math.Sqrt(1-keep*keep)*random.NormFloat64()
			run[s] = append(run[s], float32(v))
		}
	}
	return run
}

func measure(t testing.TB, runs [][][]float32, rate float64, o Options) *Graph {
	t.Helper()
	g, err := H2(t.Context(), runs, rate, o)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestFindsQuadraticCouplingThatCorrelationMisses(t *testing.T) {
	const rate, delay, reach = 512, 15, 51
	for seed := range uint64(4) {
		run := noise(seed, 3, 30*rate, 0.8)
		driver, follower := int(seed%2), int(1-seed%2)
		for i := delay; i < len(run[0]); i++ {
			run[follower][i] = 0.5*run[follower][i] + run[driver][i-delay]*run[driver][i-delay]
		}
		x, y, linear := fixture.Widen(run[driver]), fixture.Widen(run[follower]), 0.0
		for lag := -reach; lag <= reach; lag++ {
			linear = max(linear, math.Pow(stat.Correlation(x[reach:len(x)-reach], y[reach+lag:len(y)-reach+lag], nil), 2))
		}
		g := measure(t, [][][]float32{run}, rate, DefaultOptions())
		edges := g.Edges(DefaultThreshold)
		t.Logf("r² %.4f, edges %+v", linear, edges)
		if linear > 0.01 || len(edges) != 1 {
			t.Fatal("want no correlation and one edge")
		}
		// The square has the variance 2, and the noise 1/4.
		if e := edges[0]; e.From != driver || e.To != follower || e.Lag != float64(delay)/rate || e.Direction < 0.5 || math.Abs(e.H2-2/2.25) > 0.03 {
			t.Errorf("wrong edge, want %d to %d", driver, follower)
		}
		if leaders := Leaders(g.OutStrength(DefaultThreshold)); !slices.Equal(leaders, []int{driver}) {
			t.Errorf("leaders %v", leaders)
		}
	}
}

// Narrow, slow bands have few degrees of freedom in a window, and need more than
// the default threshold.
func TestChanceLevel(t *testing.T) {
	const rate = 512
	for _, c := range []struct {
		name      string
		cornerHz  float64
		low, high float64
		limit     float64
	}{
		{"white", 1e9, 1, 0, DefaultThreshold}, {"1/f² from 10 Hz", 10, 1, 0, DefaultThreshold}, {"1/f² from 2 Hz", 2, 1, 0, DefaultThreshold},
		{"15-45 Hz", 2, 15, 45, DefaultThreshold}, {"60-100 Hz", 2, 60, 100, DefaultThreshold}, {"4-8 Hz", 2, 4, 8, 0.3}, {"8-13 Hz", 2, 8, 13, 0.3},
	} {
		run := noise(1, 10, 30*rate, math.Exp(-2*math.Pi*c.cornerHz/rate))
		filter, err := dsp.NewFilter(dsp.FilterSpec{HighPass: c.low, LowPass: c.high}, rate)
		if err != nil {
			t.Fatal(err)
		}
		filter.Apply(run)
		edges := measure(t, [][][]float32{run}, rate, DefaultOptions()).Edges(0)
		t.Logf("%s: median %.3f, greatest %.3f", c.name, edges[len(edges)/2].H2, edges[0].H2)
		if edges[0].H2 >= c.limit {
			t.Errorf("%s reaches %v", c.name, c.limit)
		}
	}
}

func TestFlatAndMissingSamples(t *testing.T) {
	run := noise(1, 4, 1000, 0.5)
	run[1] = slices.Repeat([]float32{0.1}, 1000)
	copy(run[2][2:], run[0])
	copy(run[3], run[0])
	run[2][500] = float32(math.NaN())
	run[2][20] = float32(math.Inf(1))
	g := measure(t, [][][]float32{run}, 100, DefaultOptions())
	for _, m := range [][][]float64{g.H2, g.Lag, g.Direction} {
		for x := range m {
			for y, v := range m[x] {
				if math.IsNaN(v) != (x == y || x == 1 || y == 1) {
					t.Errorf("%d to %d is %v", x, y, v)
				}
			}
		}
	}
	if g.H2[0][2] < 0.99 || g.Lag[0][2] != 0.02 || g.Lag[2][0] != -0.02 || g.Lag[0][3] != 0 || g.Direction[0][3] != 0 || len(g.Edges(-1)) != 3 {
		t.Errorf("%+v", g)
	}
}

func TestEdgesAndLeaders(t *testing.T) {
	n := math.NaN()
	g := &Graph{
		H2:        [][]float64{{n, 0.25, 0.125}, {0.75, n, 0.25}, {0.0625, 0.5, n}},
		Lag:       [][]float64{{n, 0.09, 0.01}, {-0.02, n, 0.07}, {0.03, 0.04, n}},
		Direction: [][]float64{{n, 0.5, 1}, {-0.5, n, 0}, {-1, 0, n}},
	}
	if got, want := g.Edges(0.5), []Edge{{0, 1, 0.75, 0.02, 0.5}, {2, 1, 0.5, 0.04, 0}}; !slices.Equal(got, want) {
		t.Errorf("edges %v, want %v", got, want)
	}
	if got := g.OutStrength(0.1); !slices.Equal(got, []float64{0.875, 0, 0.5}) {
		t.Errorf("out-strength %v", got)
	}
	if got := Leaders([]float64{0.9, 0.5, n, 1, 0}); !slices.Equal(got, []int{3, 0}) || Leaders([]float64{0, 0}) != nil {
		t.Errorf("leaders %v", got)
	}
}

func TestRefusals(t *testing.T) {
	run, usual := noise(1, 2, 1000, 0), DefaultOptions()
	one := [][][]float32{run}
	for want, c := range map[string]struct {
		runs    [][][]float32
		rate    float64
		options Options
	}{
		"no signal":         {nil, 100, usual},
		"two signals":       {[][][]float32{run[:1]}, 100, usual},
		"same signals":      {[][][]float32{run, noise(1, 3, 9, 0)}, 100, usual},
		"equal length":      {[][][]float32{{run[0], run[1][1:]}}, 100, usual},
		"rate":              {one, 0, usual},
		"2.2 s of unbroken": {[][][]float32{run, run}, 500, usual},
		"longer stretch":    {one, 100, Options{1e300, 1, 1e300, 10}},
		"0 bins":            {one, 100, Options{}},
		"too few samples":   {one, 100, Options{math.NaN(), 1, 0, 10}},
		"apart":             {one, 100, Options{2, 0, 0, 10}},
		"longest lag":       {one, 100, Options{2, 1, -1, 10}},
		"memory":            {[][][]float32{slices.Repeat(run, 500)}, 100, Options{2, 0.01, 0, 10}},
	} {
		_, err := H2(t.Context(), c.runs, c.rate, c.options)
		fixture.Refused(t, err, want)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if g, err := H2(ctx, one, 100, usual); g != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func BenchmarkH2(b *testing.B) {
	for _, rate := range []int{512, 1024} {
		runs := [][][]float32{noise(1, 10, 30*rate, 0.9)}
		b.Run(fmt.Sprint(rate), func(b *testing.B) {
			for b.Loop() {
				measure(b, runs, float64(rate), DefaultOptions())
			}
		})
	}
}
