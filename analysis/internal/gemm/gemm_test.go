package gemm

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas32"
	"gonum.org/v1/gonum/blas/blas64"
	blasgonum "gonum.org/v1/gonum/blas/gonum"
	lapackgonum "gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"

	"ictus/internal/numeric/kernel"
)

var transposes = []blas.Transpose{blas.NoTrans, blas.Trans}

// random returns a matrix with gaps between its rows and nothing after the last.
func random[T kernel.Float](rng *rand.Rand, t blas.Transpose, rows, cols int) Matrix[T] {
	if t == blas.Trans {
		return random[T](rng, blas.NoTrans, cols, rows).T()
	}
	m := View[T](nil, rows, cols, cols+rng.IntN(3))
	m.Data = make([]T, m.span())
	for i := range m.Data {
		m.Data[i] = T(2*rng.Float64() - 1)
	}
	return m
}

func (m Matrix[T]) clone() Matrix[T] {
	m.Data = slices.Clone(m.Data)
	return m
}

func near[T kernel.Float](t *testing.T, name string, want, got []T, tolerance float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(float64(want[i]-got[i])) <= tolerance) {
			t.Fatalf("%s: element %d is %v, want %v", name, i, got[i], want[i])
		}
	}
}

func testProducts[T kernel.Float](t *testing.T, multipliers []kernel.Multiplier[T], tolerance float64) {
	rng := rand.New(rand.NewPCG(1, 1))
	shapes := [][3]int{{1, 1, 1}, {6, 64, 1}, {13, 530, 270}, {300, 17, 520}, {128, 128, 128}}
	for n := 1; n <= 81; n++ {
		shapes = append(shapes, [3]int{1 + n%14, n, 1 + rng.IntN(20)})
	}
	for s, shape := range shapes {
		for form := range 4 {
			m, n, k := shape[0], shape[1], shape[2]
			a, b := random[T](rng, transposes[form/2], m, k), random[T](rng, transposes[form%2], k, n)
			c, beta := random[T](rng, blas.NoTrans, m, n), []T{0, 1, -0.5}[(s+form)%3]
			want := c.clone()
			for i := range m {
				for j := range n {
					var sum float64
					for l := range k {
						sum += float64(a.Data[i*a.RowStep+l*a.ColStep]) * float64(b.Data[l*b.RowStep+j*b.ColStep])
					}
					want.Row(i)[j] = T(0.75*sum) + beta*c.Row(i)[j]
					if beta == 0 {
						c.Row(i)[j] = T(math.NaN())
					}
				}
			}
			for i := range multipliers {
				got := c.clone()
				newEngine(&multipliers[i]).Product(got, 0.75, a, b, beta)
				near(t, fmt.Sprint(multipliers[i].Name, shape, form), want.Data, got.Data, tolerance)
			}
		}
	}
}

func TestEveryKernelMatchesTheDefinition(t *testing.T) {
	testProducts(t, kernel.Multipliers32, 5e-5)
	testProducts(t, kernel.Multipliers64, 1e-12)
}

func TestProcessorsDoNotChangeTheResult(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(7))
	rng := rand.New(rand.NewPCG(2, 2))
	a, b := random[float32](rng, blas.Trans, 211, 300), random[float32](rng, blas.NoTrans, 300, 613)
	want := random[float32](rng, blas.NoTrans, 211, 613)
	got := want.clone()
	Float32.Serial(want, 0.3, a, b, 0.7)
	blas32.Implementation().Sgemm(blas.Trans, blas.NoTrans, 211, 613, 300, 0.3, a.Data, a.ColStep, b.Data, b.RowStep, 0.7, got.Data, got.RowStep)
	near(t, "parallel", want.Data, got.Data, 0)
}

func TestTrianglesMatchGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	var plain blasgonum.Implementation
	for _, shape := range [][2]int{{1, 9}, {9, 1}, {17, 40}, {150, 71}} {
		for form := range 16 {
			m, n := shape[0], shape[1]
			side, size := []blas.Side{blas.Left, blas.Right}[form&1], shape[form&1]
			ul, tA, diag := []blas.Uplo{blas.Upper, blas.Lower}[form>>1&1], transposes[form>>2&1], []blas.Diag{blas.Unit, blas.NonUnit}[form>>3]
			a, want := random[float64](rng, blas.NoTrans, size, size), random[float64](rng, blas.NoTrans, m, n)
			a.scale(0.2)
			for i := range size {
				a.Row(i)[i] += 2
			}
			got := want.clone()
			plain.Dtrsm(side, ul, tA, diag, m, n, 0.6, a.Data, a.RowStep, want.Data, want.RowStep)
			fastBLAS{}.Dtrsm(side, ul, tA, diag, m, n, 0.6, a.Data, a.RowStep, got.Data, got.RowStep)
			near(t, fmt.Sprint("Dtrsm", shape, form), want.Data, got.Data, 1e-12)

			a, want = random[float64](rng, tA, m, n), random[float64](rng, blas.NoTrans, m, m)
			got = want.clone()
			plain.Dsyrk(ul, tA, m, n, 0.6, a.Data, a.RowStep*a.ColStep, float64(form&1)/2, want.Data, want.RowStep)
			fastBLAS{}.Dsyrk(ul, tA, m, n, 0.6, a.Data, a.RowStep*a.ColStep, float64(form&1)/2, got.Data, got.RowStep)
			near(t, fmt.Sprint("Dsyrk", shape, form), want.Data, got.Data, 1e-12)
		}
	}
}

func general(m Matrix[float64]) blas64.General {
	return blas64.General{Rows: m.Rows, Cols: m.Cols, Stride: m.RowStep, Data: m.Data}
}

func TestLUMatchesUnblockedElimination(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for _, shape := range [][2]int{{1, 1}, {8, 8}, {9, 9}, {5, 30}, {70, 21}, {21, 70}, {301, 301}} {
		for _, singular := range []bool{false, true} {
			m, n := shape[0], shape[1]
			want := random[float64](rng, blas.NoTrans, m, n)
			if singular {
				want.Part(0, min(m, n)/2, m, 1).scale(0)
			}
			got, wantPivots, gotPivots := want.clone(), make([]int, min(m, n)), make([]int, min(m, n))
			lapackgonum.Implementation{}.Dgetf2(m, n, want.Data, want.RowStep, wantPivots)
			if LU(general(got), gotPivots) == singular || !slices.Equal(wantPivots, gotPivots) {
				t.Fatalf("%v, singular %v: wrong verdict or pivots", shape, singular)
			}
			near(t, fmt.Sprint(shape), want.Data, got.Data, 1e-10)
		}
	}
}

func TestGonumSolvesOnTheseKernels(t *testing.T) {
	if _, ok := blas64.Implementation().(fastBLAS); !ok {
		t.Fatal("not installed")
	}
	rng := rand.New(rand.NewPCG(5, 5))
	var a, x, b, got mat.Dense
	a.SetRawMatrix(general(random[float64](rng, blas.NoTrans, 200, 400)))
	x.SetRawMatrix(general(random[float64](rng, blas.NoTrans, 200, 30)))
	var square mat.SymDense
	square.SymOuterK(1, &a)
	b.Mul(&square, &x)
	if err := got.Solve(&square, &b); err != nil || !mat.EqualApprox(&got, &x, 1e-11) {
		t.Errorf("LU misses the solution (%v)", err)
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(&square) || cholesky.SolveTo(&got, &b) != nil || !mat.EqualApprox(&got, &x, 1e-11) {
		t.Error("Cholesky misses the solution")
	}
}

func reportRate(b *testing.B, operations float64) {
	b.ReportMetric(operations*float64(b.N)/b.Elapsed().Seconds()/1e9, "GFLOP/s")
}

func benchmarkProduct[T kernel.Float](b *testing.B, e *Engine[T]) {
	for _, shape := range [][3]int{{8192, 128, 128}, {128, 128, 8192}, {2562, 2562, 256}, {2048, 2048, 2048}} {
		b.Run(fmt.Sprintf("%dx%dx%d", shape[0], shape[1], shape[2]), func(b *testing.B) {
			m, n, k := shape[0], shape[1], shape[2]
			rng := rand.New(rand.NewPCG(6, 6))
			left, right, c := New[T](m, k), New[T](k, n), New[T](m, n)
			left.copyFrom(random[T](rng, blas.NoTrans, m, k))
			right.copyFrom(random[T](rng, blas.NoTrans, k, n))
			for b.Loop() {
				e.Product(c, 1, left, right, 0)
			}
			reportRate(b, 2*float64(m)*float64(n)*float64(k))
		})
	}
}

func BenchmarkProduct32(b *testing.B) { benchmarkProduct(b, Float32) }
func BenchmarkProduct64(b *testing.B) { benchmarkProduct(b, Float64) }

func BenchmarkLU(b *testing.B) {
	const n = 2562
	source := random[float64](rand.New(rand.NewPCG(7, 7)), blas.NoTrans, n, n)
	a, pivots := source.clone(), make([]int, n)
	for b.Loop() {
		copy(a.Data, source.Data)
		LU(general(a), pivots)
	}
	reportRate(b, 2.0/3*n*n*n)
}
