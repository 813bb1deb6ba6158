package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// Each test compares the kernel in use with its portable twin, at every length
// around the vectors' widths.

func noise(rng *rand.Rand, n int) []float32 {
	x := make([]float32, n)
	for i := range x {
		x[i] = float32(rng.NormFloat64())
	}
	return x
}

func agree[T any](t *testing.T, n int, want, got T, tolerance float64) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateNaNs(), cmpopts.EquateApprox(tolerance, tolerance)); diff != "" {
		t.Fatalf("length %d (-portable +in use):\n%s", n, diff)
	}
}

func TestAddScaledAndDot(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := range 100 {
		src, want := noise(rng, n), noise(rng, n+8)
		got := slices.Clone(want)
		addScaledPortable(want[:n], 0.3, src)
		AddScaled(got[:n], 0.3, src)
		agree(t, n, want, got, 0)
		agree(t, n, dotPortable(src, 0.7, got), Dot(src, 0.7, got), 1e-5)
	}
}

func TestMinMax(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, missing := range []float64{0, 0.3, 0.9, 1} {
		edges := []int{3}
		for range 500 {
			edges = append(edges, edges[len(edges)-1]+rng.IntN(40))
		}
		src := noise(rng, edges[500])
		for i := range src {
			if rng.Float64() < missing {
				src[i] = float32(math.NaN())
			}
		}
		var want, got [2][501]float32
		minMaxPortable(want[0][:500], want[1][:500], src, edges)
		MinMax(got[0][:], got[1][:], src, edges)
		agree(t, len(src), want, got, 0)
	}
}

func TestFilterKernels(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for n := range 20 {
		var wantRows, gotRows [Lanes][]float32
		var level Frame
		for lane := range Lanes {
			wantRows[lane] = noise(rng, n+9)
			gotRows[lane], level[lane] = slices.Clone(wantRows[lane]), rng.NormFloat64()
		}
		want, got := make([]Frame, n), make([]Frame, n)
		gatherPortable(want, &wantRows, 5, &level)
		Gather(got, &gotRows, 5, &level)
		agree(t, n, want, got, 0)

		var wantState, gotState State
		for _, backward := range []bool{false, true, false} {
			biquadPortable(want, [3]float64{-1.2, -0.9, 0.6}, &wantState, backward)
			Biquad(got, &Section{B1: -1.2, A1: -0.9, A2: 0.6}, &gotState, backward)
			agree(t, n, want, got, 1e-12)
			agree(t, n, wantState, gotState, 1e-12)
		}

		scatterPortable(want, &wantRows, 2, &level, 0.4)
		Scatter(got, &gotRows, 2, &level, 0.4)
		agree(t, n, wantRows, gotRows, 1e-6)
	}
}

func TestProduct(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for n := range 40 {
		a, b := noise(rng, TileRows*n), make([][TileColumns]float32, n)
		for k := range b {
			b[k] = [TileColumns]float32(noise(rng, TileColumns))
		}
		var want, got Tile
		productPortable(&want, a, b)
		Product(&got, a, b)
		agree(t, n, want, got, 1e-5)
	}
}

func TestBoundsAreChecked(t *testing.T) {
	short, long := make([]float32, 8, 64), make([]float32, 32)
	for name, call := range map[string]func(){
		"AddScaled":    func() { AddScaled(long, 1, short) },
		"Dot":          func() { Dot(long, 0, short) },
		"MinMax":       func() { MinMax(long, long, short, []int{0, 16}) },
		"MinMax order": func() { MinMax(long, long, short, []int{4, 0}) },
		"Gather":       func() { Gather(make([]Frame, 4), new([Lanes][]float32), 0, new(Frame)) },
		"Product":      func() { Product(new(Tile), short, make([][TileColumns]float32, 2)) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("went out of bounds unnoticed")
				}
			}()
			call()
		})
	}
}

// BenchmarkMinMax reduces 256 traces to 1600 columns.
func BenchmarkMinMax(b *testing.B) {
	for _, n := range []int{10240, 614400} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			src, low, high, edges := make([]float32, n), make([]float32, 1600), make([]float32, 1600), make([]int, 1601)
			for c := range edges {
				edges[c] = c * n / 1600
			}
			for b.Loop() {
				for range 256 {
					MinMax(low, high, src, edges)
				}
			}
		})
	}
}
