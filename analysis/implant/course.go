package implant

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// course is the centre line of an electrode in the frame of its shaft: X and Y
// as cubics in a parameter that is -1 at Z = 0 and 1 at Z = length.
type course struct {
	length float64
	terms  [4]r3.Vec
}

func (c course) basis(z float64) [4]float64 {
	t := 2*z/c.length - 1
	return [4]float64{1, t, 1 - t*t, t * (1 - t*t)}
}

func (c course) at(z float64) r3.Vec {
	p := r3.Vec{Z: z}
	for i, b := range c.basis(z) {
		p = r3.Add(p, r3.Scale(b, c.terms[i]))
	}
	return p
}

// walk returns the point that lies distance mm further along the course than p.
func (c course) walk(p r3.Vec, distance float64) r3.Vec {
	steps := math.Ceil(math.Abs(distance))
	for range int(steps) {
		dz := distance / steps
		p = c.at(p.Z + dz*math.Abs(dz)/r3.Norm(r3.Sub(c.at(p.Z+dz), p)))
	}
	return p
}

// search tries every position of both ends within reach, straight and bowed, and
// returns the course that meets the most metal for the least movement.
func (s *shaft) search(offsets []float64) course {
	const (
		reachMM = 4.5
		cellMM  = 0.5
		half    = 16 // cells, enough for the reach and the bow
		side    = 2*half + 1
		// Moving both ends by 3 mm must bring a tenth more of the contacts onto metal.
		endCost, bowCost = 0.005, 0.01
	)
	// Each contact sees the metal within 3 mm along the shaft, since its place
	// there is not yet known.
	views := make([][side][side]float64, len(offsets))
	for n, offset := range offsets {
		for j := range side {
			for i := range side {
				for dz := -3.0; dz <= 3; dz += 0.75 {
					p := r3.Vec{X: float64(i-half) * cellMM, Y: float64(j-half) * cellMM, Z: offset + dz}
					views[n][j][i] = max(views[n][j][i], presence(s.contrast(p)))
				}
			}
		}
	}
	length := offsets[len(offsets)-1]
	ends, bows := disc(reachMM, 1), disc(min(3, length/15), 1)
	best, bestScore := course{length: length}, 0.0
	for _, first := range ends {
		for _, last := range ends {
			for _, bow := range bows {
				score := 0.0
				for n, offset := range offsets {
					t := offset / length
					x := first.X + t*(last.X-first.X) + 4*t*(1-t)*bow.X
					y := first.Y + t*(last.Y-first.Y) + 4*t*(1-t)*bow.Y
					score += views[n][int(y/cellMM+half+0.5)][int(x/cellMM+half+0.5)]
				}
				score = score/float64(len(offsets)) - endCost*(r3.Norm2(first)+r3.Norm2(last)) - bowCost*r3.Norm2(bow)
				if score > bestScore {
					bestScore = score
					best.terms = [4]r3.Vec{r3.Scale(0.5, r3.Add(last, first)), r3.Scale(0.5, r3.Sub(last, first)), bow}
				}
			}
		}
	}
	return best
}

// centre moves the course onto the middle of the metal. It finds the centroid in
// each cross-section between two Z and fits them by least squares, trusting less and
// less those that lie off the course, as where another electrode passes.
func (s *shaft) centre(c course, from, to float64) course {
	window := disc(1.7, 0.4)
	// A short electrode is nearly straight.
	stiffness := math.Pow(20/c.length, 4)
	ridge := [4]float64{0, 0, stiffness, 10 * stiffness}
	for _, toleranceMM := range []float64{2, 2, 1, 1, 0.5, 0.5, 0.3, 0.3} {
		normal, right := mat.NewSymDense(4, nil), mat.NewDense(4, 2, nil)
		for i, term := range c.terms {
			const inertia = 0.01 // holds the course where there is no metal
			normal.SetSym(i, i, inertia+ridge[i])
			right.SetRow(i, []float64{inertia * term.X, inertia * term.Y})
		}
		for z := from; z <= to; z += 0.5 {
			p := c.at(z)
			var pull r3.Vec
			var mass, peak float64
			for _, d := range window {
				hu := s.contrast(r3.Add(p, d))
				pull, mass, peak = r3.Add(pull, r3.Scale(hu*hu, d)), mass+hu*hu, max(peak, hu)
			}
			if mass == 0 {
				continue
			}
			pull = r3.Scale(1/mass, pull)
			weight := presence(peak) * presence(peak) / (1 + r3.Norm2(pull)/(toleranceMM*toleranceMM))
			basis := c.basis(z)
			b := mat.NewVecDense(4, basis[:])
			normal.SymRankOne(normal, weight, b)
			right.RankOne(right, weight, b, mat.NewVecDense(2, []float64{p.X + pull.X, p.Y + pull.Y}))
		}
		var fit mat.Dense
		if fit.Solve(normal, right) != nil {
			break
		}
		for i := range c.terms {
			c.terms[i] = r3.Vec{X: fit.At(i, 0), Y: fit.At(i, 1)}
		}
	}
	return c
}
