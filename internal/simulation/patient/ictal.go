package patient

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/numeric/synth"
)

// node is a source of the seizures.
type node struct {
	name    string
	seed    r3.Vec
	areaCM2 float64
	// density is the height of a full spike, in nA·m/mm².
	density float64
	delay   float64
	// driver is the place in network of the node that this one follows, lagSamples later.
	driver, lagSamples int
	// fast is the height of the node's own fast discharge, as a part of a spike's.
	// It falls from fromHz towards toHz. Without those it is a neural mass's, which
	// reaches only 28 Hz.
	fast, fromHz, toHz float64
	// silencing is the part of the nearby background that the discharge suppresses.
	silencing float64
}

// network lists each driver before its followers. The lags keep the nodes' spikes
// over 25 ms apart: sources that spike together are one component to ICA.
var network = []node{
	{name: "Central operculum", seed: mni(-47, -9, 15), areaCM2: 3.5, density: 4, fast: 0.085, fromHz: 112, toHz: 58, silencing: 0.8},
	{name: "Motor cortex", seed: mni(-39, -16, 50), areaCM2: 3, density: 0.65, delay: 4, lagSamples: 15, fast: 0.04, fromHz: 92, toHz: 62, silencing: 0.4},
	{name: "Supplementary motor area", seed: mni(-1, 4, 58), areaCM2: 3, density: 1.4, delay: 9, driver: 1, lagSamples: 29, fast: 0.03, fromHz: 74, toHz: 45, silencing: 0.4},
	{name: "Parietal cortex", seed: mni(-48, -42, 42), areaCM2: 3, density: 0.7, delay: 13, lagSamples: 30, fast: 0.02, silencing: 0.3},
}

// ictalActivity returns each node's time course, in which a full spike is about
// 1 high. Spikes point upwards here; they are negative on the pial side.
func ictalActivity(c course, random *rand.Rand) [][]float64 {
	activity := make([][]float64, len(network))
	for i, n := range network {
		x := make([]float64, c.samples)
		if n.lagSamples == 0 {
			addPreictalSpikes(x, c, random)
			addRhythmicSpikes(x, c, random)
		} else {
			follow(x, activity[n.driver], n, c, random)
			addLocalSpikes(x, n, c, random)
		}
		addFastDischarge(x, n, c, random)
		activity[i] = x
	}
	return activity
}

// paint adds to x a shape that lasts from before to after seconds about the time at.
func paint(x []float64, at, before, after float64, shape func(t float64) float64) {
	for i := max(0, int((at-before)*rate)); i < min(len(x), int((at+after)*rate)); i++ {
		x[i] += shape(float64(i)/rate - at)
	}
}

// addSpike adds a spike that carries a brief fast ripple, and a slow wave that
// lasts about waveSeconds.
func addSpike(x []float64, at, height, waveSeconds float64, random *rand.Rand) {
	width, wave := synth.Between(random, 0.007, 0.011), synth.Between(random, 0.22, 0.33)
	ripple, rippleHz := synth.Between(random, 0.03, 0.08), synth.Between(random, 65, 95)
	paint(x, at, 0.08, 0.15+2*waveSeconds, func(t float64) float64 {
		return height * (sharpWave(t, width) - wave*slowWave(t, waveSeconds) + ripple*synth.Bump(t, 0.005, 0.018)*math.Sin(2*math.Pi*rippleHz*t))
	})
}

// sharpWave is a peak at 0 whose SD is width, between two shallow troughs.
func sharpWave(t, width float64) float64 {
	return synth.Bump(t, 0, width) - 0.12*synth.Bump(t, -2.2*width, width) - 0.15*synth.Bump(t, 2.4*width, width)
}

// slowWave is the wave that follows a spike at 0 for about so many seconds.
func slowWave(t, seconds float64) float64 {
	return synth.Bump(t, 0.06+0.4*seconds, 0.2*seconds) - 0.45*synth.Bump(t, 0.06+0.95*seconds, 0.27*seconds)
}

// addPreictalSpikes adds spikes that come ever faster, and the slow shift on
// which the fast discharge starts.
func addPreictalSpikes(x []float64, c course, random *rand.Rand) {
	for at := c.spiking; at < c.onset-0.6; {
		progress := (at - c.spiking) / (c.onset - c.spiking)
		addSpike(x, at, synth.Between(random, 0.55, 0.85)+0.25*progress, synth.Between(random, 0.26, 0.36), random)
		at += (1.5 - progress) * synth.Between(random, 0.7, 1.3)
	}
	addSpike(x, c.onset-0.12, 1.15, 0.3, random)
	paint(x, c.onset, 0, 8, func(t float64) float64 { return 0.2 * synth.Ramp(t, 0, 0.7) * math.Exp(-t) })
}

// addRhythmicSpikes adds the spikes that grow out of the fast discharge, slow
// from 8 Hz to about 1 Hz and turn into polyspikes.
func addRhythmicSpikes(x []float64, c course, random *rand.Rand) {
	start, last := c.onset+7*c.tempo, c.end-0.5
	for at := start; ; {
		progress := (at - start) / (last - start)
		period := 0.12 * math.Pow(7, math.Pow(progress, 1.5)) * math.Exp(0.13*random.NormFloat64())
		height := (0.1 + 0.5*synth.Ramp(progress, 0, 0.25) + 0.5*synth.Ramp(progress, 0.2, 0.7)) * synth.Between(random, 0.75, 1.2)
		wave := min(0.75*period, 0.4)
		addSpike(x, at, height, wave, random)
		for extra := at; extra < at+0.1 && random.Float64() < 1.4*(progress-0.45); {
			extra += synth.Between(random, 0.04, 0.06)
			addSpike(x, extra, height*synth.Between(random, 0.45, 0.8), wave, random)
		}
		if at == last {
			return
		}
		at += period
		if at > last-0.5 {
			at = last
		}
	}
}

// addLocalSpikes adds the spikes that a recruited node fires by itself.
func addLocalSpikes(x []float64, n node, c course, random *rand.Rand) {
	start := c.onset + (n.delay+4)*c.tempo
	for at := start; at < c.end-1; at += 0.25 + 0.6*random.ExpFloat64() {
		addSpike(x, at, (0.3+0.7*synth.Ramp(at, start, start+6))*synth.Between(random, 0.5, 1), 0.2, random)
	}
}

// addFastDischarge adds a low-voltage chirp whose pitch and strength waver, or a neural
// mass's fast activity.
func addFastDischarge(x []float64, n node, c course, random *rand.Rand) {
	pitch, strength := synth.NewWander(0.02*rate), synth.NewWander(0.12*rate)
	detune, phase := synth.Between(random, 0.96, 1.04), 0.0
	carrier := func() float64 { return math.Sin(phase) }
	if n.fromHz == 0 {
		const peakMV = 0.47 // of a sinusoid with its power
		own := rand.New(rand.NewPCG(math.Float64bits(detune), 0))
		m := synth.Settled(synth.Fast, own)
		carrier = func() float64 {
			_, mv := m.Next(0, own)
			return mv / peakMV
		}
	}
	paint(x, c.onset+n.delay*c.tempo, 0, 15*c.tempo, func(t float64) float64 {
		t /= c.tempo
		hz := detune * (n.toHz + (n.fromHz-n.toHz)*math.Exp(-t/3.5))
		phase += 2 * math.Pi * hz * (1 + 0.06*pitch.Next(random)) / rate
		height := synth.Ramp(t, 0, 0.2) * (0.7 + 0.5*synth.Ramp(t, 0, 6)) * (1 - synth.Ramp(t, 7, 15))
		return n.fast * height * math.Exp(0.2*strength.Next(random)) * carrier()
	})
}

// follow adds a node's response to its driver, once it is recruited: excitation
// that is a delayed, rectified and saturating function of the driver, less the
// slow inhibition that this excitation sets off.
func follow(x, driver []float64, n node, c course, random *rand.Rand) {
	const inhibitionSeconds, adaptationSeconds = 0.06, 0.3
	excitability := synth.NewWander(0.5 * rate)
	var rising, inhibition, level float64
	for i := n.lagSamples; i < len(x); i++ {
		input := driver[i-n.lagSamples]
		recruited := synth.Ramp(c.stage(float64(i)/rate), n.delay, n.delay+0.6)
		excitation := recruited * math.Exp(0.12*excitability.Next(random)) * math.Tanh(1.2*max(input, -0.15*input))
		rising += (excitation - rising) / (inhibitionSeconds * rate)
		inhibition += (rising - inhibition) / (inhibitionSeconds * rate)
		response := excitation - 1.5*inhibition
		level += (response - level) / (adaptationSeconds * rate)
		x[i] += 1.3 * (response - level)
	}
}
