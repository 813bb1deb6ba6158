package gemm

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"testing"

	"golang.org/x/sys/cpu"
	"golang.org/x/sys/unix"
	"gonum.org/v1/gonum/blas"

	"ictus/internal/numeric/kernel"
)

// job adds an m x k by k x n product to a matrix, or factors one. Its kind is that of
// testdata/openblas.py.
type job struct {
	use, kind string
	m, n, k   int
}

var jobs = []job{
	{"ICA", "sn", 120, 128, 128}, {"ICA", "st", 128, 128, 120}, // a sweep's two products, on each core
	{"ICA", "sn", 120, 200, 200}, {"ICA", "st", 200, 200, 120},
	{"ICA", "dn", 240, 128, 128}, {"ICA", "dt", 128, 128, 240}, // whitening and covariance
	{"LU", "dn", 2562, 80, 80}, {"LU", "dn", 2242, 320, 320}, {"LU", "dn", 1282, 1282, 1280}, // steps of the recursion
	{"LU", "sn", 1282, 1282, 1280}, {"LU", "lu", 2562, 2562, 2562},
}

func productWork[T kernel.Float](e *Engine[T], j job) func() {
	rng := rand.New(rand.NewPCG(8, 8))
	filled := func(rows, cols int) Matrix[T] {
		m := New[T](rows, cols)
		m.copyFrom(random[T](rng, blas.NoTrans, rows, cols))
		return m
	}
	a, b, c := filled(j.m, j.k), filled(j.k, j.n), filled(j.m, j.n)
	if j.kind[1] == 't' {
		a = filled(j.k, j.m).T()
	}
	return func() { e.Product(c, 1, a, b, 1) }
}

func (j job) work() (run func(), operations float64) {
	operations = 2 * float64(j.m*j.n*j.k)
	switch j.kind[0] {
	case 's':
		return productWork(Float32, j), operations
	case 'd':
		return productWork(Float64, j), operations
	}
	source := random[float64](rand.New(rand.NewPCG(7, 7)), blas.NoTrans, j.m, j.n)
	a, pivots := source.clone(), make([]int, j.n)
	return func() {
		copy(a.Data, source.Data)
		LU(general(a), pivots)
	}, operations / 3
}

// peer returns the seconds of the fastest of OpenBLAS's kernels.
func (j job) peer(b *testing.B, threads int) (least float64, best string) {
	cores := []string{""} // its own choice, which is poor on processors that it does not know
	if cpu.X86.HasAVX512F {
		cores = []string{"SkylakeX", "Haswell"}
	} else if cpu.X86.HasAVX2 {
		cores = []string{"Haswell"}
	}
	least = math.Inf(1)
	for _, core := range cores {
		cmd := exec.Command(cmp.Or(os.Getenv("PYTHON"), "/usr/bin/python3"), "testdata/openblas.py", fmt.Sprint(threads), j.kind, fmt.Sprint(j.m), fmt.Sprint(j.n), fmt.Sprint(j.k))
		if core != "" {
			cmd.Env = append(os.Environ(), "OPENBLAS_CORETYPE="+core)
		}
		out, err := cmd.Output()
		if err != nil {
			b.Skip("this needs SciPy on OpenBLAS, in the Python that PYTHON names: ", err)
		}
		var seconds float64
		if _, err := fmt.Sscan(string(out), &seconds, &core); err != nil {
			b.Fatal(string(out), err)
		}
		if seconds < least {
			least, best = seconds, core
		}
	}
	return least, best
}

// BenchmarkAgainstOpenBLAS compares the best times of both. On one thread they are the
// processor's, which other programs disturb less.
func BenchmarkAgainstOpenBLAS(b *testing.B) {
	for _, threads := range slices.Compact([]int{1, runtime.GOMAXPROCS(0)}) {
		for _, j := range jobs {
			if threads > 1 && j.use == "ICA" {
				continue
			}
			b.Run(fmt.Sprintf("threads=%d/%s/%s-%dx%dx%d", threads, j.use, j.kind, j.m, j.n, j.k), func(b *testing.B) {
				peer, core := j.peer(b, threads)
				run, operations := j.work()
				defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
				runtime.LockOSThread()
				defer runtime.UnlockOSThread()
				now := func() float64 {
					var at unix.Timespec
					if err := unix.ClockGettime(map[bool]int32{true: unix.CLOCK_THREAD_CPUTIME_ID, false: unix.CLOCK_MONOTONIC}[threads == 1], &at); err != nil {
						b.Fatal(err)
					}
					return float64(at.Nano()) / 1e9
				}
				least, batch := math.Inf(1), max(1, 1e8/(j.m*j.n*j.k))
				for b.Loop() {
					start := now()
					for range batch {
						run()
					}
					least = min(least, (now()-start)/float64(batch))
				}
				b.ReportMetric(least*1e9, "ns/op")
				b.ReportMetric(operations/least/1e9, "GFLOP/s")
				b.ReportMetric(100*peer/least, "%-of-"+core)
			})
		}
	}
}
