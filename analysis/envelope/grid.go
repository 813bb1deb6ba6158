package envelope

import "math"

// grid lays epochs around the circle that the runs make end to end.
type grid struct {
	samples, step, length int
	// whole tells, for each step, whether the epoch that starts there lies in one
	// run, and count is the number that do.
	whole []bool
	count int
}

func newGrid(s *Set, epochSeconds float64) grid {
	g := grid{samples: s.length(), step: s.step(), length: int(math.Round(epochSeconds * float64(s.rate)))}
	for _, run := range s.runs {
		for start := 0; start < run; start += g.step {
			if g.whole = append(g.whole, start+g.length <= run); start+g.length <= run {
				g.count++
			}
		}
	}
	return g
}

// epoch sets dst to the envelope from a start on, around the circle, with a mean of 0
// and a norm of 1. The product of two such epochs is their Pearson correlation. A flat
// one is all zeros.
func (g grid) epoch(dst, power []float32, start int) {
	const flat = 1e-7 // of the mean power
	if power == nil {
		clear(dst)
		return
	}
	copy(dst[copy(dst, power[start%g.samples:]):], power)
	var sum, squares float64
	first := float64(dst[0])
	for _, v := range dst {
		d := float64(v) - first
		sum, squares = sum+d, squares+d*d
	}
	n := float64(len(dst))
	mean, gain := float32(first+sum/n), float32(0)
	if squares -= sum * sum / n; squares > n*flat*flat {
		gain = float32(1 / math.Sqrt(squares))
	}
	for i, v := range dst {
		dst[i] = (v - mean) * gain
	}
}
