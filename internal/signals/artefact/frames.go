package artefact

import (
	"math"

	"ictus/internal/numeric/kernel"
	"ictus/internal/numeric/spectrum"
)

const (
	// frameStep is the time from one frame to the next, in s. A frame is a Hann window of twice that
	// length, which is blind to a steady tone any multiple of 10 Hz away.
	frameStep = 0.1
	// frameBandwidth is the noise bandwidth of a frame, in Hz.
	frameBandwidth = 7.5
	framesPerBlock = 5
	binsPerPanel   = kernel.TileColumns / 2
)

// binHz lists the frequencies that are measured. The first broadBins lie between the harmonics of
// both mains frequencies, and the rest lie on them.
var binHz = [...]float64{20, 30, 40, 70, 80, 90, 110, 130, 140, 160, 170, 190, 50, 60, 150, 180}

const broadBins = 12

// Indices in binHz.
const (
	bin20, bin30, bin40, bin70, bin80, bin90 = 0, 1, 2, 3, 4, 5
	bin110, bin130, bin140, bin160, bin170   = 6, 7, 8, 9, 10
	bin190, bin50, bin60, bin150, bin180     = 11, 12, 13, 14, 15
)

// frame holds the complex amplitude at each of binHz, in µV, with its phase at the frame's start.
type frame [len(binHz)]complex64

// framing is a short-time Fourier transform. It is safe for concurrent use.
type framing struct {
	rate   float64
	hop    int // samples
	panels [len(binHz) / binsPerPanel][][kernel.TileColumns]float32
	// top is the last of the broad bins that the sampling rate allows.
	top int
}

func newFraming(rate float64) *framing {
	f := &framing{rate: rate, hop: count(frameStep, rate)}
	for p := range f.panels {
		f.panels[p] = make([][kernel.TileColumns]float32, 2*f.hop)
	}
	for b, hz := range binHz {
		if !f.measures(hz) {
			continue
		}
		if b < broadBins {
			f.top = b
		}
		// The transform is of the first difference, which keeps slow waves out, so its gain is undone.
		gain := 1 / (1 - spectrum.Turn(-hz/rate))
		for i, weight := range hann(2 * f.hop) {
			w := spectrum.Scale(2*float64(weight), gain*spectrum.Turn(-hz*float64(i)/rate))
			row := &f.panels[b/binsPerPanel][i]
			row[2*(b%binsPerPanel)], row[2*(b%binsPerPanel)+1] = float32(real(w)), float32(imag(w))
		}
	}
	return f
}

func (f *framing) measures(hz float64) bool { return hz <= 0.455*f.rate }

// block is the number of samples in a block of frames, about half a second.
func (f *framing) block() int { return framesPerBlock * f.hop }

// hann returns a Hann window whose sum is 1.
func hann(n int) []float32 {
	window := make([]float32, n)
	for i := range window {
		sin := math.Sin(math.Pi * (float64(i) + 0.5) / float64(n))
		window[i] = float32(2 * sin * sin / float64(n))
	}
	return window
}

// signal is one trace over one part, with what the rules measure on it. Its memory is reused.
type signal struct {
	*framing
	x      []float32
	slope  []float32 // x[i]-x[i-1]
	frames []frame   // frame k starts at the sample k*hop
	// density is the power in µV²/Hz in each bin, block by block.
	density [len(binHz)][]float64
}

func (s *signal) blocks() int { return len(s.frames) / framesPerBlock }

// blockSamples returns the samples that some blocks stand for.
func (s *signal) blockSamples(blocks interval) interval {
	v := blocks.times(s.block())
	return interval{v.from + s.hop/2, v.to + s.hop/2}
}

// measure fills in the signal from x, which it keeps.
func (s *signal) measure(x []float32) {
	s.x = x
	length := 2 * s.hop
	tile := kernel.TileRows * length
	padded := resize(s.slope, len(x)+tile)
	clear(padded[len(x):])
	s.slope = padded[:len(x)]
	difference(s.slope, x)

	s.frames = resize(s.frames, max(0, len(x)/s.hop-1))
	var product kernel.Tile
	// Every second frame starts where another ends, so the signal is a matrix as it lies.
	for parity := range 2 {
		for first := parity; first < len(s.frames); first += 2 * kernel.TileRows {
			for p, panel := range s.panels {
				kernel.Product(&product, padded[first*s.hop:][:tile], panel)
				for r := 0; r < kernel.TileRows && first+2*r < len(s.frames); r++ {
					row, bins := &product[r], s.frames[first+2*r][p*binsPerPanel:][:binsPerPanel]
					for b := range binsPerPanel {
						bins[b] = complex(row[2*b], row[2*b+1])
					}
				}
			}
		}
	}
	for b := range s.density {
		s.density[b] = resize(s.density[b], s.blocks())
		for block := range s.density[b] {
			sum := 0.0
			for k := block * framesPerBlock; k < (block+1)*framesPerBlock; k++ {
				sum += power(complex128(s.frames[k][b]))
			}
			s.density[b][block] = sum / (2 * frameBandwidth * framesPerBlock)
		}
	}
}

// densities is a power spectrum at binHz, in µV²/Hz.
type densities [len(binHz)]float64

// band is the mean over the bins from first to last.
func (d *densities) band(first, last int) float64 { return mean(d[first : last+1]) }

// over returns the mean spectrum of some blocks.
func (s *signal) over(blocks interval) densities {
	var d densities
	for b := range d {
		d[b] = mean(s.density[b][blocks.from:blocks.to])
	}
	return d
}

// atRest returns the spectrum at rest. The signal must be of the first part.
func (s *signal) atRest(rest resting) densities {
	var d densities
	for b := range d {
		d[b] = rest.level(s.density[b], s.block())
		if rest.quantile < 0.5 {
			// The lower quartile of a block's power in steady noise is two thirds of its mean.
			d[b] *= 1.5
		}
	}
	return d
}
