package epileptogenicity

import (
	"math"

	"gonum.org/v1/gonum/blas/blas64"
)

// curvatures holds a region's Lipschitz-Killing curvatures: its Euler
// characteristic and its extent in one, two and three dimensions, with distance
// measured by the field's decorrelation. Entry d is the resel count R_d times
// (4 ln 2)^(d/2).
type curvatures [4]float64

// atLeast keeps holes and hollows from counting against a region. A ring that
// one channel samples has no extent and an Euler characteristic of 0, and is
// still one test.
func (c curvatures) atLeast(pieces int) curvatures {
	return curvatures{max(c[0], float64(pieces)), max(0, c[1]), max(0, c[2]), c[3]}
}

// residuals is the noise of an interpolated field.
type residuals struct {
	weights  weights
	channels *blas64.General // covariance
	norms    []float64       // each row's standard deviation
}

func newResiduals(w weights, channels *blas64.General) *residuals {
	f := &residuals{weights: w, channels: channels, norms: make([]float64, len(w.ends))}
	for row := range f.norms {
		f.norms[row] = math.Sqrt(variance(w.row(row), channels))
	}
	return f
}

func (f *residuals) sampled(row int32) bool { return f.norms[row] > 0 }

// distance is the angle between the residuals of two sampled rows. The angle is
// longer than the chord, and so does not understate a jump in the field.
func (f *residuals) distance(a, b int32) float64 {
	correlation := covariance(f.weights.row(int(a)), f.weights.row(int(b)), f.channels) / (f.norms[a] * f.norms[b])
	return math.Acos(max(-1, min(1, correlation)))
}

// pieces returns the sampled rows, each as a piece of its own.
func (f *residuals) pieces() *pieces {
	p := &pieces{parent: make([]int32, len(f.norms))}
	for row := range int32(len(f.norms)) {
		p.parent[row] = row
		if f.sampled(row) {
			p.count++
		}
	}
	return p
}

// pieces counts the connected parts of a region, as a union-find forest.
type pieces struct {
	parent []int32
	count  int
}

func (p *pieces) join(a, b int32) {
	if a, b = p.root(a), p.root(b); a != b {
		p.parent[max(a, b)] = min(a, b)
		p.count--
	}
}

func (p *pieces) root(row int32) int32 {
	for p.parent[row] != row {
		p.parent[row] = p.parent[p.parent[row]]
		row = p.parent[row]
	}
	return row
}

// triangleArea is Heron's formula.
func triangleArea(a, b, c float64) float64 {
	return math.Sqrt(max(0, (a+b+c)*(b+c-a)*(a+c-b)*(a+b-c))) / 4
}

// tetrahedronVolume takes the edges from one corner to the others, a, b and c,
// and those between the others.
func tetrahedronVolume(a, b, c, ab, ac, bc float64) float64 {
	a, b, c = a*a, b*b, c*c
	ab, ac, bc = (a+b-ab*ab)/2, (a+c-ac*ac)/2, (b+c-bc*bc)/2
	gram := a*b*c + 2*ab*ac*bc - a*bc*bc - b*ac*ac - c*ab*ab
	return math.Sqrt(max(0, gram)) / 6
}
