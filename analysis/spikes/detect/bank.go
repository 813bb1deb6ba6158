package detect

import (
	"math"
	"math/cmplx"

	"ictus/internal/numeric/spectrum"
)

// A block has this many parts, each of a second or a little more. The first and
// last are margins, which the neighbouring blocks cover.
const blockParts = 16

// notchHz is the SD of the Gaussian mains notches, which ring for less than a margin.
const notchHz = 0.8

// bank is a set of analytic band-pass filters, applied by overlap-save. Each band
// comes back through a short inverse FFT, at a rate that suits its width.
type bank struct {
	rate, mains float64
	part        int // samples
	// fft is half a block long: even samples are its real input, and odd ones its imaginary.
	fft   *spectrum.FFT
	turns []complex128 // untangle the two, up to the highest bin in use
	bands []band
}

type band struct {
	rate     float64 // of the output, Hz
	part     int     // output samples
	firstBin int
	gains    []float64
	fft      *spectrum.FFT
}

// bankWork is the memory of one caller.
type bankWork struct {
	a, b, bins []complex128
	block      []float32
}

func newBank(rate, mains float64) *bank {
	part := spectrum.FastLength(int(math.Ceil(rate)))
	return &bank{rate: rate, mains: mains, part: part, fft: spectrum.NewFFT(part * blockParts / 2)}
}

// add adds a band that has the given gain from lowHz to highHz, less the mains and
// its harmonics, and whose output has at least outputRate.
func (b *bank) add(lowHz, highHz, outputRate float64, gain func(hz float64) float64) {
	n := b.part * blockParts
	binHz := b.rate / float64(n)
	part := spectrum.FastLength(int(math.Ceil(outputRate * float64(b.part) / b.rate)))
	added := band{rate: binHz * float64(part*blockParts), part: part, firstBin: max(1, int(lowHz/binHz))}
	for k := added.firstBin; k < min(n/2, int(highHz/binHz)); k++ {
		hz := float64(k) * binHz
		// A cliff at the Nyquist frequency would ring.
		g := gain(hz) * math.Pow(math.Sin(math.Pi/2*min(1, (0.5-hz/b.rate)/0.05)), 2)
		if b.mains > 0 {
			off := (hz - b.mains*max(1, math.Round(hz/b.mains))) / notchHz
			g *= 1 - math.Exp(-off*off/2)
		}
		added.gains = append(added.gains, g/float64(n))
	}
	for k := len(b.turns); k < added.firstBin+len(added.gains); k++ {
		b.turns = append(b.turns, spectrum.Turn(-float64(k)/float64(n)-0.25))
	}
	if last := len(b.bands) - 1; last >= 0 && b.bands[last].part == part {
		added.fft = b.bands[last].fft
	} else {
		added.fft = spectrum.NewFFT(part * blockParts)
	}
	b.bands = append(b.bands, added)
}

// outputs is the number of values that a band gives for so many samples.
func (b *bank) outputs(band, samples int) int {
	return int(int64(samples-1)*int64(b.bands[band].part)/int64(b.part)) + 1
}

// apply filters x, which is mirrored beyond its ends. visit receives each band's
// output in pieces, with the index of a piece's first value. A sinusoid of
// amplitude A gives the modulus A times the gain; the phase is conjugated.
func (b *bank) apply(w *bankWork, x []float32, visit func(band, first int, z []complex128)) {
	const kept = blockParts - 2
	for parts := 0; parts*b.part < len(x); parts += kept {
		b.transform(w, x, (parts-1)*b.part)
		for i, band := range b.bands {
			n := band.part * blockParts
			w.a, w.b = resized(w.a, n), resized(w.b, n)
			clear(w.a)
			at := band.firstBin % n
			for k, g := range band.gains {
				w.a[at] += spectrum.Scale(g, w.bins[band.firstBin+k])
				if at++; at == n {
					at = 0
				}
			}
			z, _ := band.fft.Transform(w.a, w.b)
			if first := parts * band.part; first < b.outputs(i, len(x)) {
				visit(i, first, z[band.part:][:min(kept*band.part, b.outputs(i, len(x))-first)])
			}
		}
	}
}

// transform sets w.bins to twice the conjugated spectrum of the block that starts
// at first. Conjugated, it is inverted by a forward FFT.
func (b *bank) transform(w *bankWork, x []float32, first int) {
	half := b.part * blockParts / 2
	block := mirrored(&w.block, x, first, 2*half)
	w.a, w.b, w.bins = resized(w.a, half), resized(w.b, half), resized(w.bins, len(b.turns))
	for i := range w.a {
		w.a[i] = complex(float64(block[2*i]), float64(block[2*i+1]))
	}
	z, _ := b.fft.Transform(w.a, w.b)
	for k := 1; k < len(w.bins); k++ {
		opposite := cmplx.Conj(z[half-k])
		w.bins[k] = cmplx.Conj(z[k] + opposite + b.turns[k]*(z[k]-opposite))
	}
}

// mirrored returns n samples of x from first, using spare if they pass an end. x is
// reflected in its end points, which keeps its slope, and then held.
func mirrored(spare *[]float32, x []float32, first, n int) []float32 {
	if first >= 0 && first+n <= len(x) {
		return x[first:][:n]
	}
	*spare = resized(*spare, n)
	out, last := *spare, len(x)-1
	before := max(0, -first)
	for i := range before {
		out[i] = 2*x[0] - x[min(before-i, last)]
	}
	end := before + copy(out[before:], x[first+before:])
	for i := range out[end:] {
		out[end+i] = 2*x[last] - x[max(last-1-i, 0)]
	}
	return out
}
