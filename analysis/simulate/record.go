package simulate

import (
	"math"
	"math/rand/v2"

	"ictus/analysis/eeg"
	"ictus/analysis/internal/kernel"
)

const mainsHz = 50

// The RMS of each channel's own white noise, in µV. On the skin it includes muscle tone.
const depthNoise, skinNoise = 2.0, 3.0

// model holds the fields of all patches; ictal is in the order of network.
type model struct {
	ictal, background []patch
	// masses has neural masses make the background.
	masses bool
}

// trace is a signal known in advance, with its gain in µV on each channel.
type trace struct {
	signal, field []float64
	gain          float64
}

// record returns one seizure's recording, channel x sample.
func (m *model) record(channels []eeg.Channel, c course, random *rand.Rand) [][]float32 {
	traces := []trace{mains(channels, c, random), heart(channels, c, random)}
	for i, signal := range ictalActivity(c, random) {
		traces = append(traces, trace{signal, m.ictal[i].field, -network[i].density})
	}
	r := m.newRecorder(channels, c.samples, traces, random)
	silencing := make([]float64, len(network))
	const warmUp = rate // samples in which the generators settle
	for at := -warmUp; at < c.samples; at += kernel.TileColumns {
		t := float64(at) / rate
		for i, n := range network {
			since := c.stage(t) - n.delay
			silencing[i] = ramp(since, -0.3, 0.2) * n.silencing * (1 - 0.6*ramp(since, 6, 12)) * (1 - ramp(t, c.end, c.end+1))
		}
		r.advance(silencing, c.postictal(t), random)
		if at >= 0 {
			r.write(at, random)
		}
	}
	return r.data
}

// recorder fills a recording block by block.
type recorder struct {
	channels   []eeg.Channel
	data       [][]float32
	traces     []trace
	generators []generator
	// signals holds the present block of the generators, then of the traces.
	signals []block
	// weights is channels x signals, padded to whole tiles.
	weights []float32
}

func (m *model) newRecorder(channels []eeg.Channel, samples int, traces []trace, random *rand.Rand) recorder {
	r := recorder{channels: channels, traces: traces, signals: make([]block, len(m.background)+len(traces))}
	for _, p := range m.background {
		g := newGenerator(p, m.ictal, random)
		if m.masses {
			g.mass = settled(Background, random)
		}
		r.generators = append(r.generators, g)
	}
	r.weights = make([]float32, (len(channels)+kernel.TileRows)*len(r.signals))
	for channel := range channels {
		r.data = append(r.data, make([]float32, samples))
		row := r.weights[channel*len(r.signals):]
		for i, p := range m.background {
			row[i] = float32(backgroundDensity * p.field[channel])
		}
		for i, t := range traces {
			row[len(r.generators)+i] = float32(t.gain * t.field[channel])
		}
	}
	return r
}

// advance makes the background's next block.
func (r *recorder) advance(silencing []float64, postictal float64, random *rand.Rand) {
	for i := range r.generators {
		r.generators[i].fill(&r.signals[i], silencing, postictal, random)
	}
}

// write records the present block from the sample at: on every channel, the
// weighted signals and its own noise.
func (r *recorder) write(at int, random *rand.Rand) {
	for i, t := range r.traces {
		for j := range kernel.TileColumns {
			r.signals[len(r.generators)+i][j] = float32(t.signal[at+j])
		}
	}
	var tile kernel.Tile
	var noise block
	for channel, row := range r.data {
		if channel%kernel.TileRows == 0 {
			kernel.Product(&tile, r.weights[channel*len(r.signals):][:kernel.TileRows*len(r.signals)], r.signals)
		}
		fillNoise(&noise, random)
		level := float32(skinNoise)
		if r.channels[channel].Type.Intracranial() {
			level = depthNoise
		}
		for j, sum := range &tile[channel%kernel.TileRows] {
			row[at+j] = sum + level*noise[j]
		}
	}
}

// mains is the hum, which each electrode picks up according to its impedance.
func mains(channels []eeg.Channel, c course, random *rand.Rand) trace {
	hum := trace{make([]float64, c.samples), make([]float64, len(channels)), 1}
	for i := range hum.signal {
		phase := 2 * math.Pi * mainsHz * float64(i) / rate
		hum.signal[i] = math.Sin(phase) + 0.15*math.Sin(3*phase)
	}
	for i := range channels {
		hum.field[i] = 3 * math.Exp(0.45*random.NormFloat64())
	}
	return hum
}

// heart is the ECG, which speeds up during the seizure.
func heart(channels []eeg.Channel, c course, random *rand.Rand) trace {
	ecg := trace{make([]float64, c.samples), make([]float64, len(channels)), 900}
	for i, channel := range channels {
		if channel.Type == eeg.ECG {
			ecg.field[i] = 1
		}
	}
	resting := between(random, 64, 74)
	for at := random.Float64(); at < float64(c.samples)/rate+1; {
		breath := math.Sin(2 * math.Pi * at / 4.2)
		perMinute := resting + 2.5*breath + 42*ramp(c.stage(at), 2, 16)*(1-ramp(at, c.end-4, c.end+30))
		period := 60 / perMinute * (1 + 0.012*random.NormFloat64())
		paint(ecg.signal, at, 0.3, 0.55, func(t float64) float64 {
			qrs := bump(t, 0, 0.009) - 0.1*bump(t, -0.025, 0.008) - 0.25*bump(t, 0.027, 0.01)
			return (1+0.05*breath)*qrs + 0.1*bump(t, -0.16, 0.022) + 0.24*bump(t, 0.28*math.Sqrt(period), 0.042)
		})
		at += period
	}
	return ecg
}
