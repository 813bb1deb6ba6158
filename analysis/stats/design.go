package stats

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// mostLevels bounds the levels of all groupings but the largest.
const mostLevels = 500

// design holds the cross-products of a mixed model, so that the cost of trying
// some variances does not grow with the rows. The columns are the levels of every
// grouping but the largest, then 1, x and y. The largest grouping's block is
// diagonal, and is kept apart.
type design struct {
	groupings    []grouping // the largest first
	owner        []int      // the grouping of each column of levels
	products     [][]float64
	leading      []level
	meanX, meanY float64
	total        float64 // the sum of squares of y about its mean
	freedom      float64 // rows less 2
}

// level is the sum of the rows at one level of the largest grouping.
type level struct {
	rows    float64
	columns []int // ascending
	sums    []float64
}

func newDesign(y, x []float64, groupings []grouping) (*design, error) {
	slices.SortStableFunc(groupings, func(a, b grouping) int { return b.levels - a.levels })
	d := &design{groupings: groupings, meanX: stat.Mean(x, nil), meanY: stat.Mean(y, nil), freedom: float64(len(y) - 2)}
	starts := make([]int, len(groupings))
	for g := 1; g < len(groupings); g++ {
		starts[g], d.owner = len(d.owner), append(d.owner, slices.Repeat([]int{g}, groupings[g].levels)...)
	}
	q := len(d.owner)
	if q > mostLevels {
		return nil, fmt.Errorf("the factors other than the largest have %d levels, and the limit is %d", q, mostLevels)
	}
	for range q + 3 {
		d.products = append(d.products, make([]float64, q+3))
	}
	sums := map[int]map[int]float64{}
	for row := range y {
		var columns []int
		var values []float64
		for g := 1; g < len(groupings); g++ {
			columns, values = append(columns, starts[g]+groupings[g].level[row]), append(values, 1)
		}
		columns, values = append(columns, q, q+1, q+2), append(values, 1, x[row]-d.meanX, y[row]-d.meanY)
		addOuter(d.products, 1, columns, values)
		if len(groupings) > 0 {
			at := groupings[0].level[row]
			if sums[at] == nil {
				sums[at] = map[int]float64{}
			}
			for k, column := range columns {
				sums[at][column] += values[k]
			}
		}
	}
	for at := range len(sums) {
		l := level{rows: sums[at][q], columns: slices.Sorted(maps.Keys(sums[at]))}
		for _, column := range l.columns {
			l.sums = append(l.sums, sums[at][column])
		}
		d.leading = append(d.leading, l)
	}
	d.total = d.products[q+2][q+2]
	return d, nil
}

// addOuter adds a multiple of a sparse vector's outer product to an upper triangle.
func addOuter(upper [][]float64, weight float64, columns []int, values []float64) {
	for i, row := range columns {
		for j := i; j < len(columns); j++ {
			upper[row][columns[j]] += weight * values[i] * values[j]
		}
	}
}

// solution is the generalized least-squares fit for some variances.
type solution struct {
	intercept, slope float64 // about the means
	slopeVariance    float64 // over the residual variance
	squares          float64 // the penalized sum of squared residuals
	logDeterminant   float64 // ln|V| + ln|X'V⁻¹X|, with V over the residual variance
}

// solve eliminates the random intercepts and then the fixed effects from
// Henderson's equations. ratios are standard deviations over the residual's.
func (d *design) solve(ratios []float64) (s solution) {
	a := make([][]float64, len(d.products))
	for i, row := range d.products {
		a[i] = slices.Clone(row)
	}
	for _, l := range d.leading {
		variance := ratios[0] * ratios[0]
		s.logDeterminant += math.Log1p(variance * l.rows)
		addOuter(a, -variance/(1+variance*l.rows), l.columns, l.sums)
	}
	q := len(d.owner)
	for k := range q + 2 {
		pivot, variance := a[k][k], 1.0
		if k < q {
			variance = ratios[d.owner[k]] * ratios[d.owner[k]]
			pivot = 1 + variance*pivot
		}
		s.logDeterminant += math.Log(pivot)
		for i := k + 1; i < len(a); i++ {
			factor := a[k][i] * variance / pivot
			for j := i; j < len(a) && factor != 0; j++ {
				a[i][j] -= factor * a[k][j]
			}
		}
	}
	s.slope, s.slopeVariance, s.squares = a[q+1][q+2]/a[q+1][q+1], 1/a[q+1][q+1], a[q+2][q+2]
	s.intercept = (a[q][q+2] - a[q][q+1]*s.slope) / a[q][q]
	return s
}

// criterion is -2 ln of the restricted likelihood at the best residual variance,
// less a constant.
func (d *design) criterion(s solution) float64 {
	value := s.logDeterminant + d.freedom*math.Log(s.squares/d.total)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return math.MaxFloat64
	}
	return value
}
