package synth

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/numeric/kernel"
	"ictus/internal/parallel"
)

// MainsHz is the frequency of the hum.
const MainsHz = 50

// The RMS of each channel's own white noise, in µV. On the skin it includes muscle tone.
const depthNoise, skinNoise = 2.0, 3.0

// Cortex is what makes the background.
type Cortex struct {
	// Ictal holds the patches whose seizures flatten the Background around them.
	Ictal, Background []Patch
	// Masses has neural masses make the background, in place of noise and rhythms.
	Masses bool
}

// Trace is a signal known in advance, which puts Gain times Field µV on each channel.
type Trace struct {
	Signal, Field []float64
	Gain          float64
}

// Recorder fills a recording block by block.
type Recorder struct {
	channels   []eeg.Channel
	data       [][]float32
	traces     []Trace
	generators []generator
	// signals holds the present block of the generators, then of the traces.
	signals []block
	// weights is channels x signals, padded to whole tiles.
	weights []float32
}

// NewRecorder prepares a recording of the background and some traces.
func (m *Cortex) NewRecorder(channels []eeg.Channel, samples int, traces []Trace, random *rand.Rand) Recorder {
	r := Recorder{channels: channels, traces: traces, signals: make([]block, len(m.Background)+len(traces))}
	for _, p := range m.Background {
		g := newGenerator(p, m.Ictal, random)
		if m.Masses {
			g.mass = Settled(Resting, random)
		}
		r.generators = append(r.generators, g)
	}
	r.weights = make([]float32, (len(channels)+kernel.TileRows)*len(r.signals))
	for channel := range channels {
		r.data = append(r.data, make([]float32, samples))
		row := r.weights[channel*len(r.signals):]
		for i, p := range m.Background {
			row[i] = float32(backgroundDensity * p.Field[channel])
		}
		for i, t := range traces {
			row[len(r.generators)+i] = float32(t.Gain * t.Field[channel])
		}
	}
	return r
}

// Record returns the recording, channel x sample. flattening, unless nil, gives at each
// time in s how far each ictal patch silences its surroundings, and how deep the postictal
// depression is, all from 0 to 1.
func (r Recorder) Record(ctx context.Context, flattening func(t float64) (silencing []float64, postictal float64), random *rand.Rand) ([][]float32, error) {
	const warmUp = Rate // samples in which the generators settle
	var silencing []float64
	var postictal float64
	for at := -warmUp; at < len(r.data[0]); at += kernel.TileColumns {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if flattening != nil {
			silencing, postictal = flattening(float64(at) / Rate)
		}
		if r.advance(silencing, postictal, random); at >= 0 {
			r.write(at, random)
		}
	}
	return r.data, nil
}

// AtRest records an undisturbed background, its two halves at once. Each block
// has a seed of its own, so the generators of the second half, started early,
// have fallen in with those of the first by the time they take over.
func (r Recorder) AtRest(random *rand.Rand) [][]float32 {
	const parts, warmUp = 2, 8 * Rate / kernel.TileColumns
	blocks := len(r.data[0]) / kernel.TileColumns
	seeds := make([][2]uint64, warmUp+blocks)
	for i := range seeds {
		seeds[i] = [2]uint64{random.Uint64(), random.Uint64()}
	}
	var work parallel.Group
	for part := range parts {
		work.Go(func() {
			own := r
			own.generators, own.signals = slices.Clone(r.generators), slices.Clone(r.signals)
			// The padding keeps the two sources out of one cache line.
			var source struct {
				rand.PCG
				_ [112]byte
			}
			random := rand.New(&source.PCG)
			first := part * blocks / parts
			for b := first - warmUp; b < (part+1)*blocks/parts; b++ {
				source.Seed(seeds[warmUp+b][0], seeds[warmUp+b][1])
				own.advance(nil, 0, random)
				if b >= first {
					own.write(b*kernel.TileColumns, random)
				}
			}
		})
	}
	work.Wait()
	return r.data
}

// advance makes the background's next block.
func (r *Recorder) advance(silencing []float64, postictal float64, random *rand.Rand) {
	for i := range r.generators {
		r.generators[i].fill(&r.signals[i], silencing, postictal, random)
	}
}

// write records the present block from the sample at: on every channel, the
// weighted signals and its own noise.
func (r *Recorder) write(at int, random *rand.Rand) {
	for i, t := range r.traces {
		for j := range kernel.TileColumns {
			r.signals[len(r.generators)+i][j] = float32(t.Signal[at+j])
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

// Mains is the hum, which each electrode picks up according to its impedance.
func Mains(channels []eeg.Channel, samples int, random *rand.Rand) Trace {
	hum := Trace{make([]float64, samples), make([]float64, len(channels)), 1}
	for i := range hum.Signal {
		phase := 2 * math.Pi * MainsHz * float64(i) / Rate
		hum.Signal[i] = math.Sin(phase) + 0.15*math.Sin(3*phase)
	}
	for i := range channels {
		hum.Field[i] = 3 * math.Exp(0.45*random.NormFloat64())
	}
	return hum
}
