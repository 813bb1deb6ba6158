package connectivity

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"ictus/internal/fixture"

	"gonum.org/v1/gonum/stat"
)

// plainH2 is h²(y|x), straight from its definition.
func plainH2(x, y []float32, bins int) float64 {
	low, high := float64(slices.Min(x)), float64(slices.Max(x))
	members := make([][]float64, bins)
	for t, v := range x {
		bin := min(int((float64(v)-low)*float64(bins)/(high-low)), bins-1)
		members[bin] = append(members[bin], float64(y[t]))
	}
	var centres, means []float64
	for bin, m := range members {
		if len(m) > 0 {
			centres, means = append(centres, low+(float64(bin)+0.5)*(high-low)/float64(bins)), append(means, stat.Mean(m, nil))
		}
	}
	var residuals []float64
	for t, v := range x {
		j := 0
		for j < len(centres)-2 && float64(v) > centres[j+1] {
			j++
		}
		f := means[j] + (means[j+1]-means[j])*(float64(v)-centres[j])/(centres[j+1]-centres[j])
		residuals = append(residuals, float64(y[t])-f)
	}
	return 1 - stat.Variance(residuals, nil)/stat.Variance(fixture.Widen(y), nil)
}

func plainPair(runs [][][]float32, x, y int, rate float64, o Options) (h2, lag, direction float64, windows int) {
	n, reach := int(o.Window*rate), int(o.MaxLag*rate)
	var h2s, lags, votes []float64
	for _, run := range runs {
		for at := reach; at+n+reach <= len(run[0]); at += int(o.Step * rate) {
			best := func(x, y int) (h2 float64, lag int) {
				h2 = math.Inf(-1)
				for l := -reach; l <= reach; l++ {
					if v := plainH2(run[x][at:][:n], run[y][at+l:][:n], o.Bins); v > h2 {
						h2, lag = v, l
					}
				}
				return h2, lag
			}
			out, outLag := best(x, y)
			back, backLag := best(y, x)
			h2s, lags = append(h2s, out), append(lags, float64(outLag)/rate)
			votes = append(votes, float64(cmp.Compare(out, back)+cmp.Compare(outLag, backLag))/2)
		}
	}
	slices.Sort(lags)
	return stat.Mean(h2s, nil), (lags[(len(lags)-1)/2] + lags[len(lags)/2]) / 2, stat.Mean(votes, nil), len(lags)
}

func TestMatchesTheDefinition(t *testing.T) {
	const rate = 128
	var runs [][][]float32
	for seed, seconds := range []int{5, 1, 4} {
		run := noise(uint64(seed), 4, seconds*rate, 0.7)
		for i := 5; i < len(run[0]); i++ {
			run[1][i] += 2 * run[0][i-5] * run[0][i-5]
			run[2][i] += run[0][i-3]
		}
		for i := range run[0] {
			run[2][i] = 1e-6 * (run[2][i] + 3000) // a large offset, in volts
			if i%97 == 0 {
				run[3][i] *= 60 // outliers leave bins empty
			}
		}
		runs = append(runs, run)
	}
	for _, o := range []Options{DefaultOptions(), {1, 1.5, 0.3, 7}, {2, 0.5, 0, 2}} {
		g := measure(t, runs, rate, o)
		for x := range 4 {
			for y := range 4 {
				if x == y {
					continue
				}
				h2, lag, direction, windows := plainPair(runs, x, y, rate, o)
				if !(math.Abs(g.H2[x][y]-h2) < 1e-5) || g.Lag[x][y] != lag || math.Abs(g.Direction[x][y]-direction) > 1e-12 || g.Windows != windows {
					t.Errorf("%v, %d to %d: %v %v %v %d, want %v %v %v %d", o, x, y, g.H2[x][y], g.Lag[x][y], g.Direction[x][y], g.Windows, h2, lag, direction, windows)
				}
			}
		}
	}
}
