package epileptogenicity

import "math"

// search is the family of tests in one image.
type search struct {
	places     float64
	curvatures curvatures
	dof        float64
}

// p is the chance that noise exceeds t anywhere: the lower of the Bonferroni and
// random-field figures.
func (s search) p(t float64) float64 {
	if s.places == 0 || math.IsNaN(t) {
		return math.NaN()
	}
	if math.IsInf(t, 1) {
		return 0
	}
	p := min(1, s.places*student(s.dof).Survival(t))
	if field := s.expectedEuler(t); field < p {
		return field
	}
	return p
}

// expectedEuler is the mean Euler characteristic of the part of a t field that
// lies above t (Worsley et al. 1996). Each dimension's density is held at its
// peak for lower t, where it no longer approximates a probability, so the sum
// never rises with t. It is infinite with too few degrees of freedom.
func (s search) expectedEuler(t float64) float64 {
	nu, c := s.dof, s.curvatures
	decay := func(t float64) float64 { return math.Pow(1+t*t/nu, (1-nu)/2) }
	sum := c[0]*student(nu).Survival(t) + c[1]*decay(max(t, 0))/(2*math.Pi)
	if c[2] > 0 {
		if nu <= 2 {
			return math.Inf(1)
		}
		above, _ := math.Lgamma((nu + 1) / 2)
		below, _ := math.Lgamma(nu / 2)
		u := max(t, math.Sqrt(nu/(nu-2)))
		sum += c[2] * math.Exp(above-below) / math.Sqrt(nu/2) * u * decay(u) / math.Pow(2*math.Pi, 1.5)
	}
	if c[3] > 0 {
		if nu <= 3 {
			return math.Inf(1)
		}
		u := max(t, math.Sqrt(3*nu/(nu-3)))
		sum += c[3] * ((nu-1)/nu*u*u - 1) * decay(u) / (4 * math.Pi * math.Pi)
	}
	return sum
}

// threshold inverts p, by bisection between the thresholds of one test and of Bonferroni.
func (s search) threshold(alpha float64) float64 {
	if s.places == 0 || !(alpha > 0 && alpha < 1) {
		return math.NaN()
	}
	low, high := -student(s.dof).Quantile(alpha), -student(s.dof).Quantile(alpha/s.places)
	for range 48 {
		if middle := (low + high) / 2; s.expectedEuler(middle) < alpha {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}
