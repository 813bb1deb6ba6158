package spectrum

import "math"

// radices are the factors that a length may have, in the order of their passes.
var radices = [...]int{5, 3, 4, 2}

// FastLength returns the least length from n on that an FFT can have: one with no
// prime factor over 5.
func FastLength(n int) int {
	for n = max(1, n); ; n++ {
		rest := n
		for _, radix := range radices {
			for rest%radix == 0 {
				rest /= radix
			}
		}
		if rest == 1 {
			return n
		}
	}
}

// Turn is exp(2πi cycles).
func Turn(cycles float64) complex128 {
	sin, cos := math.Sincos(2 * math.Pi * (cycles - math.Round(cycles)))
	return complex(cos, sin)
}

// FFT is a Stockham mixed-radix transform. It stands in for gonum's, which takes
// several times as long and cannot be shared between goroutines.
type FFT struct{ passes []pass }

// pass splits each of stride interleaved transforms into radix shorter ones.
type pass struct {
	radix, stride int
	twiddles      []complex128 // radix-1 for each butterfly of one transform
}

// NewFFT plans the transform of FastLength(n) values.
func NewFFT(n int) *FFT {
	f, stride := new(FFT), 1
	n = FastLength(n)
	for _, radix := range radices {
		for ; n%radix == 0; n, stride = n/radix, stride*radix {
			twiddles := make([]complex128, 0, n-n/radix)
			for p := range n / radix {
				w := Turn(-float64(p) / float64(n))
				for j, power := 1, w; j < radix; j, power = j+1, power*w {
					twiddles = append(twiddles, power)
				}
			}
			f.passes = append(f.passes, pass{radix, stride, twiddles})
		}
	}
	return f
}

// Transform computes X[k] = Σ x[n] exp(-2πi nk/N). Both slices have the planned
// length and are overwritten; the one that holds X is returned first.
func (f *FFT) Transform(x, scratch []complex128) (result, spare []complex128) {
	for _, p := range f.passes {
		switch p.radix {
		case 2:
			p.radix2(scratch, x)
		case 3:
			p.radix3(scratch, x)
		case 4:
			p.radix4(scratch, x)
		case 5:
			p.radix5(scratch, x)
		}
		x, scratch = scratch, x
	}
	return x, scratch
}

// Scale is k*z in two multiplications.
func Scale(k float64, z complex128) complex128 { return complex(k*real(z), k*imag(z)) }

// clockwise is -i*z.
func clockwise(z complex128) complex128 { return complex(imag(z), -real(z)) }

func (p pass) radix2(dst, src []complex128) {
	s, m := p.stride, len(src)/2
	for i, t := 0, 0; i < m; i, t = i+s, t+1 {
		w := p.twiddles[t]
		x0, x1, y0, y1 := src[i:][:s], src[i+m:][:s], dst[2*i:][:s], dst[2*i+s:][:s]
		for q, a := range x0 {
			y0[q], y1[q] = a+x1[q], w*(a-x1[q])
		}
	}
}

func (p pass) radix3(dst, src []complex128) {
	const sin = 0.86602540378443864676 // of a third of a turn
	s, m := p.stride, len(src)/3
	for i, t := 0, 0; i < m; i, t = i+s, t+2 {
		w := (*[2]complex128)(p.twiddles[t:])
		for q := range s {
			a, b, c := src[i+q], src[i+q+m], src[i+q+2*m]
			even, odd := a-Scale(0.5, b+c), clockwise(Scale(sin, b-c))
			o := 3*i + q
			dst[o], dst[o+s], dst[o+2*s] = a+(b+c), w[0]*(even+odd), w[1]*(even-odd)
		}
	}
}

func (p pass) radix4(dst, src []complex128) {
	s, m := p.stride, len(src)/4
	for i, t := 0, 0; i < m; i, t = i+s, t+3 {
		w := (*[3]complex128)(p.twiddles[t:])
		x0, x1, x2, x3 := src[i:][:s], src[i+m:][:s], src[i+2*m:][:s], src[i+3*m:][:s]
		y0, y1, y2, y3 := dst[4*i:][:s], dst[4*i+s:][:s], dst[4*i+2*s:][:s], dst[4*i+3*s:][:s]
		for q, a := range x0 {
			b, c, d := x1[q], x2[q], x3[q]
			sum0, sum1, even, odd := a+c, b+d, a-c, clockwise(b-d)
			y0[q] = sum0 + sum1
			y1[q] = w[0] * (even + odd)
			y2[q] = w[1] * (sum0 - sum1)
			y3[q] = w[2] * (even - odd)
		}
	}
}

func (p pass) radix5(dst, src []complex128) {
	// Of one and two fifths of a turn.
	const (
		cos1, sin1 = 0.30901699437494742410, 0.95105651629515357212
		cos2, sin2 = -0.80901699437494742410, 0.58778525229247312917
	)
	s, m := p.stride, len(src)/5
	for i, t := 0, 0; i < m; i, t = i+s, t+4 {
		w := (*[4]complex128)(p.twiddles[t:])
		for q := range s {
			a, b, c, d, e := src[i+q], src[i+q+m], src[i+q+2*m], src[i+q+3*m], src[i+q+4*m]
			sum1, sum2, diff1, diff2 := b+e, c+d, clockwise(b-e), clockwise(c-d)
			o := 5*i + q
			dst[o] = a + sum1 + sum2
			even, odd := a+Scale(cos1, sum1)+Scale(cos2, sum2), Scale(sin1, diff1)+Scale(sin2, diff2)
			dst[o+s] = w[0] * (even + odd)
			dst[o+4*s] = w[3] * (even - odd)
			even, odd = a+Scale(cos2, sum1)+Scale(cos1, sum2), Scale(sin2, diff1)-Scale(sin1, diff2)
			dst[o+2*s] = w[1] * (even + odd)
			dst[o+3*s] = w[2] * (even - odd)
		}
	}
}
