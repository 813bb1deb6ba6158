package artefact

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"ictus/internal/numeric/spectrum"
)

const (
	// mainsTolerance is how far the mains may be from their nominal frequency, as a fraction of it.
	mainsTolerance = 0.006
	// faintestHum is the amplitude, in µV, of the weakest line that counts.
	faintestHum = 2.5
	// steadyHumMicrovolts is the amplitude under which hum that is also there at rest is let pass.
	steadyHumMicrovolts = 25
)

// phaseLocks lists the windows in which a line's phase must hold. A longer one can tell a weaker line.
var phaseLocks = []struct {
	blocks int
	// prominence is how many times the power beside it the line must have, and quadrature the share
	// of its power that may be out of phase. Noise has one half.
	prominence, quadrature float64
}{{4, 4, 0.08}, {8, 2, 0.18}}

// mainsLine is a frequency at which hum is sought.
type mainsLine struct {
	bin, below, above int
	mains             float64 // Hz
}

// The third harmonic is sought by itself too, since it outlasts a notch filter.
var mainsLines = []mainsLine{
	{bin50, bin40, bin70, 50}, {bin60, bin40, bin70, 60},
	{bin150, bin140, bin160, 50}, {bin180, bin170, bin190, 60},
}

// hum is a stretch over which a line keeps its phase.
type hum struct {
	mainsLine
	frames    interval
	offset    float64 // Hz from the nominal frequency
	amplitude float64 // µV
}

// hums returns the lines that are strong enough to weigh on the fast activity of the signal.
func (s *signal) hums() []hum {
	var found []hum
	for _, line := range mainsLines {
		if !s.measures(binHz[line.bin]) {
			continue
		}
		var z []complex128
		locked := make([]bool, s.blocks())
		for _, lock := range phaseLocks {
			for first := 0; first+lock.blocks <= s.blocks(); first++ {
				window := interval{first, first + lock.blocks}
				if !s.prominent(line, window, lock.prominence) {
					continue
				}
				if z == nil {
					z = s.demodulated(line.bin)
				}
				if s.quadrature(z[window.from*framesPerBlock:window.to*framesPerBlock], binHz[line.bin]) <= lock.quadrature {
					for block := window.from; block < window.to; block++ {
						locked[block] = true
					}
				}
			}
		}
		for _, run := range runs(locked) {
			h := s.newHum(line, z, run.times(framesPerBlock))
			if h.amplitude >= faintestHum && !s.driftsAway(h, z) && !s.isOvertone(h) {
				found = append(found, h)
			}
		}
	}
	return found
}

func (s *signal) prominent(line mainsLine, blocks interval, prominence float64) bool {
	level := func(bin int) float64 { return mean(s.density[bin][blocks.from:blocks.to]) }
	own := level(line.bin)
	// A line under this adds less than a fifth to the power between 65 and 100 Hz.
	if own <= (level(bin70)+level(bin80)+level(bin90))/3 {
		return false
	}
	below, above := level(line.below), level(line.above)
	if own <= prominence*min(below, above) {
		return false
	}
	// The spectrum beside the line is taken to follow a power law.
	along := math.Log(binHz[line.bin]/binHz[line.below]) / math.Log(binHz[line.above]/binHz[line.below])
	return own > prominence*below*math.Pow(above/below, along)
}

// demodulated returns a bin's amplitudes with their phases at one time, so that a tone at its frequency is constant.
func (s *signal) demodulated(bin int) []complex128 {
	z := make([]complex128, len(s.frames))
	turn, step := complex(1, 0), spectrum.Turn(-binHz[bin]*float64(s.hop)/s.rate)
	for k := range z {
		z[k] = complex128(s.frames[k][bin]) * turn
		turn *= step
	}
	return z
}

// rotation returns the frequency in Hz at which z turns, from values lag frames apart, and how steadily, from 0 to 1.
func (f *framing) rotation(z []complex128, lag int) (hz, steadiness float64) {
	var sum complex128
	total := math.SmallestNonzeroFloat64
	for k := lag; k < len(z); k++ {
		sum += z[k] * cmplx.Conj(z[k-lag])
		total += (power(z[k]) + power(z[k-lag])) / 2
	}
	return cmplx.Phase(sum) / (2 * math.Pi) * f.rate / float64(lag*f.hop), cmplx.Abs(sum) / total
}

// offset returns the frequency in Hz at which z turns, if that is under about 1.5 Hz.
func (f *framing) offset(z []complex128) float64 {
	rough, _ := f.rotation(z, 3)
	lag := min(len(z)/2, 10)
	fine, steadiness := f.rotation(z, lag)
	if lag <= 3 || steadiness < 0.3 {
		return rough
	}
	// The longer lag is more exact, and leaves open a whole number of turns.
	turn := f.rate / float64(lag*f.hop)
	return fine + turn*math.Round((rough-fine)/turn)
}

// quadrature returns the share of the power of z that is out of phase with a tone near a mains frequency,
// whose amplitude may vary at will. It is 1 where z is no such tone.
func (f *framing) quadrature(z []complex128, hz float64) float64 {
	offset := f.offset(z)
	if math.Abs(offset) > mainsTolerance*hz {
		return 1
	}
	var sum, squares complex128
	var total, totalSquared float64
	turn, step := complex(1, 0), spectrum.Turn(-offset*float64(f.hop)/f.rate)
	for _, v := range z {
		v *= turn
		turn *= step
		sum += v
		squares += v * v
		total += power(v)
		totalSquared += power(v) * power(v)
	}
	// A spike or a brief burst has one phase too, but fills few frames.
	filled := total * total / totalSquared
	if filled < 7 || power(sum) < 0.75*filled*total {
		return 1
	}
	return (1 - cmplx.Abs(squares)/total) / 2
}

// newHum cuts off the frames at either end in which the line is absent, and measures it.
func (f *framing) newHum(line mainsLine, z []complex128, frames interval) hum {
	const looked = 60 // frames, more than the longest window
	h := hum{mainsLine: line, offset: f.offset(z[frames.from:frames.to])}
	head := f.aligned(z[frames.from:min(frames.to, frames.from+looked)], h.offset)
	frames.from += absentAtStart(head)
	tail := f.aligned(z[max(frames.from, frames.to-looked):frames.to], h.offset)
	slices.Reverse(tail)
	frames.to -= absentAtStart(tail)
	z = z[frames.from:frames.to]
	h.frames, h.offset, h.amplitude = frames, f.offset(z), quantile(sizes(z), 0.7)
	return h
}

func sizes(z []complex128) []float64 {
	all := make([]float64, len(z))
	for k, v := range z {
		all[k] = math.Sqrt(power(v))
	}
	return all
}

// aligned turns z so that a tone at the offset, in Hz, is real and positive.
func (f *framing) aligned(z []complex128, offset float64) []complex128 {
	turned := make([]complex128, len(z))
	usual := quantile(sizes(z), 0.8)
	var sum complex128
	for k, v := range z {
		turned[k] = v * spectrum.Turn(-offset*float64(k*f.hop)/f.rate)
		// No frame counts for more than the usual, so that a spike does not decide.
		sum += spectrum.Scale(min(1, usual/math.Sqrt(power(v)+1e-12)), turned[k])
	}
	back := cmplx.Rect(1, -cmplx.Phase(sum))
	for k := range turned {
		turned[k] *= back
	}
	return turned
}

// absentAtStart counts the first amplitudes that, taken together, fall short of the later ones. It leaves one at least.
func absentAtStart(amplitudes []complex128) int {
	inPhase := make([]float64, len(amplitudes))
	for k, amplitude := range amplitudes {
		inPhase[k] = real(amplitude)
	}
	enough := 0.3 * math.Abs(quantile(inPhase, 0.8))
	absent, least, sum := 0, 0.0, 0.0
	for k, amplitude := range amplitudes[:len(amplitudes)-1] {
		// What is far out of phase is the brain's, and tells nothing.
		if math.Abs(imag(amplitude)) < 1.5*enough {
			sum += min(max(real(amplitude)-enough, -enough), enough)
		} else {
			sum -= enough / 4
		}
		if sum < least {
			absent, least = k+1, sum
		}
	}
	return absent
}

// driftsAway reports whether a short hum is part of a rhythm that goes on at another frequency,
// as a discharge does that slows down through that of the mains.
func (f *framing) driftsAway(h hum, z []complex128) bool {
	const beside, brief, longest = 10, 30, 100 // frames
	exact := h.frames.length() >= brief && f.quadrature(z[h.frames.from:h.frames.to], binHz[h.bin]) < 0.02
	if exact || h.frames.length() > longest {
		return false
	}
	before := z[max(0, h.frames.from-beside):h.frames.from]
	after := z[h.frames.to:min(len(z), h.frames.to+beside)]
	for _, side := range [][]complex128{before, after} {
		level := 0.0
		for _, v := range side {
			level += power(v) / beside
		}
		offset, steadiness := f.rotation(side, 1)
		drifts := steadiness > 0.7 && math.Abs(offset-h.offset) > 0.25
		if level > h.amplitude*h.amplitude/8 && (drifts || (h.frames.length() < brief && level > h.amplitude*h.amplitude/2)) {
			return true
		}
	}
	return false
}

// isOvertone reports whether the hum is a harmonic of a stronger rhythm, or one of the many that evenly spaced spikes have.
func (s *signal) isOvertone(h hum) bool {
	samples := s.humSamples(h)
	x := s.x[samples.from:min(samples.to, samples.from+count(8, s.rate))]
	hz := binHz[h.bin] + h.offset
	own := max(h.amplitude/2, toneAmplitude(x, hz, s.rate))
	for _, spacing := range []float64{2, 3, 5} {
		if min(toneAmplitude(x, hz-spacing, s.rate), 2*toneAmplitude(x, hz-2*spacing, s.rate)) > 0.8*own {
			return true
		}
	}
	return toneAmplitude(x, hz/2, s.rate) > 1.5*own || (binHz[h.bin] == h.mains && toneAmplitude(x, hz/3, s.rate) > 2.5*own)
}

// isPulseTrain reports whether the hum's harmonics, even and odd, are about as strong as its fundamental.
func (s *signal) isPulseTrain(h hum) bool {
	samples := s.humSamples(h)
	x := s.x[samples.from:min(samples.to, samples.from+count(3, s.rate))]
	hz := h.actualMains()
	first, second := toneAmplitude(x, hz, s.rate), toneAmplitude(x, 2*hz, s.rate)
	if 2*h.mains > s.rate/2 || second < 0.7*first {
		return false
	}
	third := toneAmplitude(x, 3*hz, s.rate)
	return !s.measures(3*h.mains) || (third > 0.6*first && second > 0.45*third)
}

// actualMains is the frequency of the hum's fundamental, in Hz.
func (h hum) actualMains() float64 { return h.mains * (1 + h.offset/binHz[h.bin]) }

func (f *framing) humSamples(h hum) interval {
	return interval{h.frames.from*f.hop + f.hop/2, h.frames.to*f.hop + f.hop/2}
}

// toneAmplitude is the amplitude at one frequency, over the whole of x.
func toneAmplitude(x []float32, hz, rate float64) float64 {
	var sum complex128
	turn, step := complex(1, 0), spectrum.Turn(-hz/rate)
	for i := 1; i < len(x); i++ {
		sum += spectrum.Scale(float64(x[i]-x[i-1]), turn)
		turn *= step
	}
	return cmplx.Abs(sum) / (float64(len(x)) * math.Sin(math.Pi*hz/rate))
}

// lineFindings names hum that is new, or that drowns the trace. Most recordings have a little
// steady hum, which changes no result.
func (t *traceJudge) lineFindings() []finding {
	var found []finding
	for _, h := range t.hums() {
		density := h.amplitude * h.amplitude / (2 * frameBandwidth)
		grown := density > 3*t.rest[h.bin]
		// The hum has four times the power of all else from 20 to 100 Hz.
		drowns := h.amplitude > steadyHumMicrovolts && density*frameBandwidth > 4*80*t.rest.band(bin20, bin90)
		if !grown && !drowns {
			continue
		}
		samples, hz := t.humSamples(h), binHz[h.bin]
		f := finding{reason: Line, span: t.part.span(samples), strength: h.amplitude}
		samples.to = min(samples.to, samples.from+count(3, t.rate))
		f.channel = t.blame(samples, func(x []float32) float64 { return toneAmplitude(x, hz+h.offset, t.rate) })
		f.evidence = fmt.Sprintf("Line noise of %.0f µV keeps its phase at %.0f Hz from %.1f to %.1f s.",
			h.amplitude, hz, f.span.From, f.span.To)
		if t.isPulseTrain(h) {
			f.reason, f.evidence = Stimulation, trainEvidence(f.span, h.mains)
		}
		found = append(found, f)
	}
	return found
}
