package segment

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/fixture/headtest"
)

func TestDistancesMatchBruteForce(t *testing.T) {
	v, random := anatomy.NewVolume([3]int{9, 7, 8}, anatomy.Affine{{0, 2, 0, 1}, {0.7, 0, 0, 2}, {0, 0, -1.3, 3}}), rand.New(rand.NewPCG(3, 4))
	seeds := map[float32]r3.Vec{}
	for at, p := range v.Voxels() {
		if random.IntN(40) == 0 {
			v.Data[at], seeds[float32(at+1)] = float32(at+1), p
		}
	}
	squared, nearest := distances(v)
	for at, p := range v.Voxels() {
		want := math.Inf(1)
		for _, q := range seeds {
			want = min(want, r3.Norm2(r3.Sub(p, q)))
		}
		if math.Abs(float64(squared[at])-want) > 1e-3 || math.Abs(r3.Norm2(r3.Sub(p, seeds[nearest[at]]))-want) > 1e-3 {
			t.Fatalf("voxel %d: %v mm², want %v", at, squared[at], want)
		}
	}
}

func TestCorticesFollowATiltedFissureAtAnyScale(t *testing.T) {
	right, random := r3.Unit(r3.Vec{X: 1, Y: 0.15, Z: -0.1}), rand.New(rand.NewPCG(5, 6))
	radius := func(p r3.Vec) float64 {
		across := r3.Dot(p, right)
		return math.Sqrt(r3.Norm2(p) + 0.6*across*across)
	}
	head := func(scale, scalp float64) *anatomy.Volume {
		return headtest.Drawn(1.5, func(p r3.Vec) float32 {
			r, value := radius(p), 0.0
			switch {
			case r > 58:
			case r > 52:
				value = scalp
			case r > 45:
				value = scalp / 10
			case r > 42 || math.Abs(r3.Dot(p, right)) < 1.5:
				value = 30
			case r > 35:
				value = 75
			default:
				value = 110
			}
			return float32(scale * value * (1 + 0.02*random.NormFloat64()))
		})
	}
	for _, scale := range []float64{0.004, 300} {
		surfaces, err := FromT1(t.Context(), head(scale, 0))
		if err != nil || len(surfaces) != 2 {
			t.Fatal(len(surfaces), err)
		}
		for _, s := range surfaces {
			outermost, sign := 0.0, map[anatomy.Side]float64{anatomy.Left: -1, anatomy.Right: 1}[s.Side]
			for _, p := range s.Mesh.Vertices {
				if outermost = max(outermost, radius(p)); sign*r3.Dot(p, right) < 0 {
					t.Fatalf("the %s cortex crosses the fissure at %.1f", s.Side, p)
				}
			}
			if math.Abs(outermost-42) > 1.5 || !s.Mesh.Closed() {
				t.Errorf("the %s cortex reaches %.1f mm, want 42", s.Side, outermost)
			}
		}
	}
	if _, err := FromT1(t.Context(), head(1, 150)); !errors.Is(err, ErrSkull) {
		t.Errorf("with a scalp: %v", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := FromT1(cancelled, head(1, 0)); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
