package stats

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"ictus/internal/numeric/order"
)

// Ranks is the result of RankSum.
type Ranks struct {
	// U counts the pairs in which x's value is the larger, with a half for a tie.
	U float64
	// P is two-sided. Exact is false where it comes from the normal approximation.
	P     float64
	Exact bool
	// Shift is the Hodges-Lehmann estimate: the median of all differences x - y.
	Shift float64
	// Low and High bound its 95 % interval, and are NaN where the samples are too
	// small to reach that confidence.
	Low, High float64
	// MedianX and MedianY are those of the samples.
	MedianX, MedianY float64
}

// RankSum compares two independent samples with the Wilcoxon-Mann-Whitney test.
// As in R's wilcox.test, P is exact where there are no ties and both samples are
// under 50, and otherwise normal, with corrections for ties and continuity.
func RankSum(x, y []float64) (Ranks, error) {
	const mostPairs, exactBelow = 25e6, 50
	m, n := float64(len(x)), float64(len(y))
	switch {
	case m == 0 || n == 0:
		return Ranks{}, errors.New("a group is empty")
	case !finite(x) || !finite(y):
		return Ranks{}, errors.New("a value is not a finite number")
	case m*n > mostPairs:
		return Ranks{}, fmt.Errorf("the groups make %.0f pairs, and the limit is %.0f", m*n, mostPairs)
	}
	r := Ranks{MedianX: order.Median(x), MedianY: order.Median(y), Low: math.NaN(), High: math.NaN()}
	differences := make([]float64, 0, len(x)*len(y))
	for _, a := range x {
		for _, b := range y {
			if differences = append(differences, a-b); a > b {
				r.U++
			} else if a == b {
				r.U += 0.5
			}
		}
	}
	slices.Sort(differences)
	r.Shift = order.Median(differences)

	tied, lesser := ties(slices.Concat(x, y)), min(r.U, m*n-r.U)
	var rejected int // the largest U that the test rejects
	if r.Exact = tied == 0 && max(m, n) < exactBelow; r.Exact {
		chances := cumulativeU(len(x), len(y))
		r.P = min(1, 2*chances[int(lesser)])
		rejected = slices.IndexFunc(chances, func(p float64) bool { return p > tail-1e-12 }) - 1
	} else {
		deviation := func(tied float64) float64 { return math.Sqrt(m * n / 12 * (m + n + 1 - tied/((m+n)*(m+n-1)))) }
		if r.P = 1; m*n/2-lesser > 0.5 {
			r.P = 2 * distuv.UnitNormal.CDF((lesser+0.5-m*n/2)/deviation(tied))
		}
		// A shift leaves only the ties within each sample.
		rejected = int(math.Floor(m*n/2 - 0.5 + distuv.UnitNormal.Quantile(tail)*deviation(ties(x)+ties(y))))
	}
	if rejected >= 0 {
		r.Low, r.High = differences[rejected], differences[len(differences)-1-rejected]
	}
	return r, nil
}

// ties returns the sum of t³ - t over each set of t equal values.
func ties(values []float64) (sum float64) {
	seen := map[float64]float64{}
	for _, v := range values {
		sum += 3 * seen[v] * (seen[v] + 1)
		seen[v]++
	}
	return sum
}

// cumulativeU returns the chance that U is at most 0, 1, ... mn. The largest of
// i + j values is one of the i with chance i/(i+j), and then wins j pairs.
func cumulativeU(m, n int) []float64 {
	chances := slices.Repeat([][]float64{{1}}, n+1) // for i values against j
	for i := 1; i <= m; i++ {
		for j := 1; j <= n; j++ {
			next, share := make([]float64, i*j+1), float64(i)/float64(i+j)
			for u, p := range chances[j] {
				next[u+j] += share * p
			}
			for u, p := range chances[j-1] {
				next[u] += (1 - share) * p
			}
			chances[j] = next
		}
	}
	sums := chances[n]
	for u := 1; u < len(sums); u++ {
		sums[u] += sums[u-1]
	}
	return sums
}
