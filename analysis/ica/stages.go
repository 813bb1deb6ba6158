package ica

import (
	"math/rand/v2"

	"ictus/analysis/internal/gemm"
)

// stage is one part of a search: every so many samples, and its share of the progress.
type stage struct {
	samples gemm.Matrix[float32]
	final   bool
	report  progress
}

// stages thins the data for the first iterations, when a rough gradient is as
// good as an exact one. The steps are primes, to stay out of step with the mains.
func stages(white gemm.Matrix[float32], random *rand.Rand, report progress) []stage {
	var all []stage
	var total, done float64
	for _, step := range []int{67, 17, 5, 1} {
		if rows := white.Rows / step; step == 1 || rows >= max(4096, 60*white.Cols) {
			all = append(all, stage{samples: gemm.View(white.Data[random.IntN(step)*white.Cols:], rows, white.Cols, step*white.Cols), final: step == 1})
			total += float64(rows)
		}
	}
	for i := range all {
		share := float64(all[i].samples.Rows) / total
		all[i].report = report.part(done, done+share)
		done += share
	}
	return all
}

// budget bounds a stage's iterations: most, or fewer where they would take more
// than so many multiplications, but at least least. A clock would not repeat.
type budget struct{ least, most, multiplications float64 }

// effort is the budget of the thinned stages, and of the final one.
type effort struct{ thinned, final budget }

var (
	soleRun = effort{budget{50, 150, 1e12}, budget{50, 1000, 8e12}}
	// Real sources settle within a few tens of iterations. Later ones go to nearly
	// Gaussian components, on which Icasso's starts disagree however long they run.
	icassoStart = effort{budget{40, 40, 0}, budget{25, 200, 1.2e10}}
)

func (s stage) limit(e effort) int {
	b, n := e.thinned, float64(s.samples.Cols)
	if s.final {
		b = e.final
	}
	return int(min(max(b.multiplications/(2*n*n*float64(s.samples.Rows)), b.least), b.most))
}
