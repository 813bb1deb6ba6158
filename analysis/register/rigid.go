package register

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/parallel"
	"ictus/internal/tissue/segment"
)

// Options are the choices of Rigid.
type Options struct {
	// Progress, if set, receives fractions that rise to 1, on the caller's goroutine.
	Progress func(fraction float64)
}

// Rigid returns the rotation and shift that take positions in the world of moving
// to the same place of the head in the world of fixed.
//
// fixed is a T1, of the whole head or skull-stripped, and moving a CT in
// Hounsfield units or an MRI. Their origins may lie anywhere, and the head may be
// turned by some 30° between them. The result is the same on every run. It is the
// best match found, even between different heads, so it must be checked by eye.
func Rigid(ctx context.Context, fixed, moving *anatomy.Volume, options Options) (anatomy.Affine, error) {
	progress := options.Progress
	if progress == nil {
		progress = func(float64) {}
	}
	var scans [2]pyramid
	var failures [2]error
	parallel.Each(2, func(i int) { scans[i], failures[i] = newPyramid(ctx, [2]*anatomy.Volume{fixed, moving}[i]) })
	if err := ctx.Err(); err != nil {
		return anatomy.Affine{}, err
	}
	for i, name := range [2]string{"the reference MRI", "the scan to align"} {
		if failures[i] != nil {
			return anatomy.Affine{}, fmt.Errorf("%s %w", name, failures[i])
		}
	}
	progress(0.2)

	wide, narrow := surroundings(scans[0].levels[0], 10), surroundings(scans[0].levels[0], 5)
	if len(narrow) == 0 || len(wide) == 0 {
		return anatomy.Affine{}, errors.New("the reference MRI shows no head: choose another series")
	}
	pivot := scans[0].centre
	poses := starts(r3.Sub(scans[1].centre, pivot))
	run := func(st stage, region []r3.Vec, poses []pose) []pose {
		s := newSimilarity(scans[0].levels[st.level], scans[1].levels[st.level], region, st.samples, st.bins)
		refined := make([]pose, len(poses))
		parallel.Each(len(poses), func(i int) { refined[i] = st.refine(ctx, s, pivot, poses[i]) })
		slices.SortStableFunc(refined, func(a, b pose) int { return cmp.Compare(b.score, a.score) })
		return refined[:st.keep]
	}
	for n, st := range stages {
		region := narrow
		if st.searching {
			region = wide
		}
		refined := run(st, region, poses)
		// The narrow margin is the more accurate, but where it does not reach the
		// skull, as around a shrunken brain, nothing holds the pose and it slides.
		if !st.searching && floats.Distance(refined[0].x[:], poses[0].x[:], 2) > slideMM {
			narrow, refined = wide, run(st, wide, poses)
		}
		if err := ctx.Err(); err != nil {
			return anatomy.Affine{}, err
		}
		poses = refined
		progress(0.2 + 0.8*float64(n+1)/float64(len(stages)))
	}
	if poses[0].score <= 0 {
		return anatomy.Affine{}, errors.New("the two scans show nothing in common: check that both are of this patient's head")
	}
	return toMoving(poses[0].x[:], pivot).Inverse(), nil
}

// pyramid is one scan at three resolutions, the coarsest first.
type pyramid struct {
	levels [3]*anatomy.Volume
	centre r3.Vec
}

func newPyramid(ctx context.Context, v *anatomy.Volume) (pyramid, error) {
	fine, err := prepare(ctx, v)
	if err != nil {
		return pyramid{}, err
	}
	small := shrink(ctx, fine, 3.3, func(x float32) float32 { return x })
	p := pyramid{levels: [3]*anatomy.Volume{segment.Blurred(small, 3.5), segment.Blurred(small, 1.5), fine}}
	var ok bool
	if p.centre, ok = cranium(p.levels[0]); !ok {
		return p, errors.New("shows no head: choose another series")
	}
	return p, nil
}

// pose holds a shift in mm, then a rotation vector in mm of arc at radiusMM, so
// that a step in any of the six moves the cortex about as far.
type pose struct {
	x     [6]float64
	score float64
}

const radiusMM = 60

// slideMM is more than a last stage should move a pose.
const slideMM = 2.5

// toMoving returns the transform of a pose, which turns about pivot.
func toMoving(x []float64, pivot r3.Vec) anatomy.Affine {
	turn := r3.Rotation{Real: 1}
	if axis := (r3.Vec{X: x[3], Y: x[4], Z: x[5]}); axis != (r3.Vec{}) {
		turn = r3.NewRotation(r3.Norm(axis)/radiusMM, axis)
	}
	m, origin := turn.Mat(), r3.Sub(pivot, turn.Rotate(pivot))
	var a anatomy.Affine
	for i, o := range [3]float64{origin.X, origin.Y, origin.Z} {
		a[i] = [4]float64{m.At(i, 0), m.At(i, 1), m.At(i, 2), o + x[i]}
	}
	return a
}

// starts returns the pose that the headers give, and a grid of poses around the
// shift that joins the two heads' centres. It reaches furthest in nodding, and
// upwards and forwards, where neck and face displace a centre.
func starts(shift r3.Vec) []pose {
	const turn = 17 * math.Pi / 180 * radiusMM
	poses := []pose{{}}
	for axis, grid := range [6]struct {
		centre, step float64
		reach        int
	}{{shift.X, 10, 1}, {shift.Y, 10, 2}, {shift.Z, 10, 3}, {0, turn, 2}, {0, turn, 1}, {0, turn, 1}} {
		var wider []pose
		for _, p := range poses {
			for i := -grid.reach; i <= grid.reach; i++ {
				p.x[axis] = grid.centre + float64(i)*grid.step
				wider = append(wider, p)
			}
		}
		poses = wider
	}
	return append(poses, pose{})
}

// stage improves each pose by a simplex of side stepMM, and keeps the best.
type stage struct {
	level, samples, bins int
	stepMM               float64
	evaluations, keep    int
	// searching favours poses in which more of the head overlaps, since a small
	// overlap can match well by chance, and looks further around the head, to find
	// the skull of a shrunken brain. Both would bias the last stages.
	searching bool
}

var stages = []stage{
	{level: 0, samples: 1500, bins: 12, keep: 24, searching: true},
	{level: 0, samples: 2500, bins: 16, stepMM: 8, evaluations: 150, keep: 4, searching: true},
	{level: 1, samples: 10000, bins: 24, stepMM: 4, evaluations: 150, keep: 1, searching: true},
	{level: 1, samples: 20000, bins: maxBins, stepMM: 2, evaluations: 120, keep: 1},
	{level: 2, samples: 60000, bins: maxBins, stepMM: 0.7, evaluations: 150, keep: 1},
}

func (st stage) refine(ctx context.Context, s *similarity, pivot r3.Vec, from pose) pose {
	best := pose{x: from.x, score: math.Inf(-1)}
	cost := func(x []float64) float64 {
		if ctx.Err() != nil {
			return 0
		}
		score, overlap := s.measure(toMoving(x, pivot))
		if st.searching {
			score *= math.Sqrt(overlap)
		}
		if score > best.score {
			best = pose{[6]float64(x), score}
		}
		return -score
	}
	cost(from.x[:])
	if st.evaluations > 0 {
		// The best pose is kept above, however the search ends.
		_, _ = optimize.Minimize(optimize.Problem{Func: cost}, from.x[:],
			&optimize.Settings{FuncEvaluations: st.evaluations}, &optimize.NelderMead{
				SimplexSize: st.stepMM, Reflection: 1, Expansion: 2, Contraction: 0.5, Shrink: 0.5,
			})
	}
	return best
}
