package spectrum

import (
	"fmt"
	"math"
	"sync"

	"ictus/internal/numeric/kernel"
)

// maxTable bounds the basis, in values, to 128 MB.
const maxTable = 1 << 25

// CheckRate refuses what cannot be a sampling rate in Hz.
func CheckRate(rate float64) error {
	if !(rate > 0 && rate <= 1e6) {
		return fmt.Errorf("%g Hz is not a usable sampling rate: check the recording's header", rate)
	}
	return nil
}

// panel is the basis of TileColumns frequencies over half a window.
type panel struct{ cos, sin [][kernel.TileColumns]float32 }

// Sliding is a short-time Fourier transform with a Hann window of one second,
// from which the least-squares line is removed first.
//
// The analyses need a few dozen bins of a window whose length may be prime, so
// the transform is a matrix product. Cosines are even about the window's centre
// and sines odd, which halves the work. It is safe for concurrent use.
type Sliding struct {
	length, bins int
	hop          float64 // samples
	panels       []panel
	work         sync.Pool
}

// workspace holds TileRows windows and their spectra.
type workspace struct {
	even, odd []float32
	power     []float64
	re, im    kernel.Tile
}

// NewSliding plans windows every step seconds, measured at the frequencies hz.
func NewSliding(rate, step float64, hz []int) (*Sliding, error) {
	s := &Sliding{length: max(2, int(math.Round(rate))), bins: len(hz), hop: step * rate}
	if s.length*len(hz) > maxTable {
		return nil, fmt.Errorf("at %g Hz a band can be at most %d Hz wide: choose a narrower band", rate, maxTable/s.length)
	}
	half := (s.length + 1) / 2
	taper := make([]float64, half)
	for i := range taper {
		sin := math.Sin(math.Pi * (float64(i) + 0.5) / float64(s.length))
		taper[i] = sin * sin * 4 / float64(s.length)
	}
	wave := make([]complex128, half)
	for b, f := range hz {
		if b%kernel.TileColumns == 0 {
			s.panels = append(s.panels, panel{make([][kernel.TileColumns]float32, half), make([][kernel.TileColumns]float32, half)})
		}
		s.fillBasis(wave, taper, 2*math.Pi*float64(f)/rate)
		p := s.panels[len(s.panels)-1]
		for i, w := range wave {
			p.cos[i][b%kernel.TileColumns], p.sin[i][b%kernel.TileColumns] = float32(real(w)), float32(imag(w))
		}
	}
	return s, nil
}

// fillBasis writes the first half of a tapered wave of omega radians a sample,
// made blind to a constant and to a ramp.
func (s *Sliding) fillBasis(wave []complex128, taper []float64, omega float64) {
	centre := float64(s.length-1) / 2
	// The middle sample of an odd window is folded onto itself.
	share := func(i int) float64 { return min(1, centre-float64(i)+0.5) }
	var sum, moment, spread float64
	for i := range wave {
		t := float64(i) - centre
		sin, cos := math.Sincos(omega * t)
		wave[i] = complex(taper[i]*cos, taper[i]*sin)
		sum += share(i) * real(wave[i])
		moment += t * imag(wave[i])
		spread += t * t
	}
	mean, slope := 2*sum/float64(s.length), moment/spread
	for i, w := range wave {
		wave[i] = complex(share(i)*(real(w)-mean), imag(w)-slope*(float64(i)-centre))
	}
}

// Each calls visit, in time order, for every window wholly inside x; window k
// starts at sample round(k*step*rate). A sinusoid of amplitude A has the power
// A² at its frequency. The powers are 0 for a flat window and not finite for
// one that holds a NaN. They are valid during the call only.
func (s *Sliding) Each(x []float32, visit func(power []float64)) {
	half := (s.length + 1) / 2
	w, _ := s.work.Get().(*workspace)
	if w == nil {
		w = &workspace{
			even:  make([]float32, kernel.TileRows*half),
			odd:   make([]float32, kernel.TileRows*half),
			power: make([]float64, kernel.TileRows*s.bins),
		}
	}
	defer s.work.Put(w)
	for k := 0; ; k += kernel.TileRows {
		rows := 0
		for ; rows < kernel.TileRows; rows++ {
			start := int(math.Round(float64(k+rows) * s.hop))
			if start+s.length > len(x) {
				break
			}
			fold(w.even[rows*half:][:half], w.odd[rows*half:][:half], x[start:][:s.length])
		}
		if rows == 0 {
			return
		}
		s.transform(w)
		for r := range rows {
			visit(w.power[r*s.bins:][:s.bins])
		}
	}
}

// fold splits a window, less its middle value, into its even and odd parts.
func fold(even, odd, window []float32) {
	level := window[len(window)/2]
	odd = odd[:len(even)]
	for i, v := range window[:len(even)] {
		early, late := v-level, window[len(window)-1-i]-level
		even[i], odd[i] = early+late, early-late
	}
}

func (s *Sliding) transform(w *workspace) {
	for p, basis := range s.panels {
		kernel.Product(&w.re, w.even, basis.cos)
		kernel.Product(&w.im, w.odd, basis.sin)
		first := p * kernel.TileColumns
		for r := range kernel.TileRows {
			for c := range min(kernel.TileColumns, s.bins-first) {
				re, im := float64(w.re[r][c]), float64(w.im[r][c])
				w.power[r*s.bins+first+c] = re*re + im*im
			}
		}
	}
}
