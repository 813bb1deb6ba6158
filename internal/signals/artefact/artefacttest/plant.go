package artefacttest

import (
	"math"
	"math/rand/v2"
	"slices"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/fixture"
	"ictus/internal/signals/artefact"
)

// Wave alters the samples x, at a rate in Hz. Its size is in µV.
type Wave func(x []float32, rate, size float64, random *rand.Rand)

// Planting is one way to make an artefact, or a true discharge.
type Planting struct {
	Name string
	// Reason is empty for a true discharge.
	Reason artefact.Reason
	Wave   Wave
}

// Plant returns the seizure with a planting on some channels, the same on each, over a span. The channels are
// then rounded to 16 bits of their range, as an EDF would hold them.
func (z Seizure) Plant(p Planting, size float64, span eeg.Span, seed uint64, channels ...int) Seizure {
	z.Samples = slices.Clone(z.Samples)
	for _, c := range channels {
		row := slices.Clone(z.Samples[c])
		p.Wave(z.cut(row, span), z.Rate, size, rand.New(rand.NewPCG(seed, 1)))
		step := max(0.1, float64(slices.Max(row)-slices.Min(row))/65535)
		for i, v := range row {
			row[i] = float32(math.RoundToEven(float64(v)/step) * step)
		}
		z.Samples[c] = row
	}
	return z
}

func sine(hz, t float64) float64 { return math.Sin(2 * math.Pi * hz * t) }

func steady(float64) float64 { return 1 }

// Added is the wave that adds a function of the time from its start.
func Added(at func(t float64) float64) Wave {
	return func(x []float32, rate, size float64, _ *rand.Rand) {
		for i := range x {
			x[i] += float32(size * at(float64(i)/rate))
		}
	}
}

// Hum is line noise with an envelope, and the amplitudes of its harmonics from the first on.
func Hum(hz float64, envelope func(t float64) float64, harmonics ...float64) Wave {
	return func(x []float32, rate, size float64, random *rand.Rand) {
		for k, amplitude := range harmonics {
			own, delay := hz*float64(k+1), random.Float64()
			if own < rate/2 {
				Added(func(t float64) float64 { return envelope(t) * sine(own, t+delay) })(x, rate, size*amplitude, nil)
			}
		}
	}
}

// Noise is Gaussian noise in a band, with an envelope. Its size is its RMS.
func Noise(band eeg.Band, envelope func(t float64) float64) Wave {
	return func(x []float32, rate, size float64, random *rand.Rand) {
		noise := make([]float32, len(x))
		for i := range noise {
			noise[i] = float32(random.NormFloat64())
		}
		fixture.Must(dsp.NewFilter(dsp.FilterSpec{HighPass: band.Low, LowPass: band.High}, rate)).Apply([][]float32{noise})
		addScaled(x, noise, rate, size, envelope)
	}
}

func addScaled(x, noise []float32, rate, rms float64, envelope func(t float64) float64) {
	sum := 0.0
	for _, v := range noise {
		sum += float64(v * v)
	}
	gain := rms / math.Sqrt(sum/float64(len(noise)))
	for i, v := range noise {
		x[i] += v * float32(gain*envelope(float64(i)/rate))
	}
}

// recorded makes a wave at a high rate, and adds what an amplifier's anti-aliasing filter leaves of it.
func recorded(wave Wave) Wave {
	return func(x []float32, rate, size float64, random *rand.Rand) {
		factor := int(math.Ceil(4000 / rate))
		fine, coarse := make([]float32, len(x)*factor), make([]float32, len(x))
		wave(fine, rate*float64(factor), size, random)
		dsp.Resample(coarse, fine, 0, float64(factor))
		for i, v := range coarse {
			x[i] += v
		}
	}
}

// motorUnits is muscle as the sum of many biphasic action potentials, of several widths.
func motorUnits(x []float32, rate, size float64, random *rand.Rand) {
	sum := make([]float32, len(x))
	for at := 0.0; at < float64(len(x)); at += random.ExpFloat64() * rate / 400 {
		width, height := (0.0008+0.0022*random.Float64())*rate, random.NormFloat64()
		for i := max(0, int(at-4*width)); i < min(len(x), int(at+4*width)); i++ {
			u := (float64(i) - at) / width
			sum[i] += float32(height * u * math.Exp(-u*u/2))
		}
	}
	addScaled(x, sum, rate, size, steady)
}

// Pops are jumps that rise and decay in so many seconds, about every so many, give or take a fraction of that.
func Pops(rise, decay, every, jitter float64) Wave {
	return func(x []float32, rate, size float64, random *rand.Rand) {
		for at := 0.6; at*rate < float64(len(x)); at += every * (1 + jitter*(2*random.Float64()-1)) {
			rest := x[int(at*rate):]
			shape := func(t float64) float64 { return min(1, (t+1/rate)/rise) * math.Exp(-t/decay) }
			Added(shape)(rest[:min(len(rest), int(12*decay*rate))], rate, size*(1+jitter*(random.Float64()-0.5)), nil)
		}
	}
}

// Pulses is stimulation. Each phase lasts so many seconds, or a sample. The second has the given size against
// the first, as has the recovery that follows.
func Pulses(hz, phaseSeconds, second, recovery float64) Wave {
	return func(x []float32, rate, size float64, _ *rand.Rand) {
		width, decay := max(1, int(phaseSeconds*rate)), min(0.05, 0.25/hz)*rate
		for at := 0.3; at*rate < float64(len(x)); at += 1 / hz {
			rest := x[int(at*rate+1e-6):]
			for i := range min(len(rest), int(10*decay)) {
				switch {
				case i < width:
					rest[i] += float32(size)
				case i < 2*width && second != 0:
					rest[i] += float32(size * second)
				default:
					rest[i] += float32(size * recovery * math.Exp(-float64(i)/decay))
				}
			}
		}
	}
}

// floating is a contact that keeps a share of its EEG, drifts and hums.
func floating(kept, hz float64) Wave {
	return func(x []float32, rate, size float64, random *rand.Rand) {
		drift := 0.0
		for i := range x {
			t := float64(i) / rate
			drift += size * random.NormFloat64() / math.Sqrt(rate)
			x[i] = float32(kept*float64(x[i]) + drift + size*(4*sine(0.2, t)+sine(hz, t)) + random.NormFloat64())
		}
	}
}

// clipPeaks cuts off the given share of the samples at either extreme.
func clipPeaks(share float64) Wave {
	return func(x []float32, _, _ float64, _ *rand.Rand) {
		sorted := slices.Sorted(slices.Values(x))
		cut := max(5, int(share*float64(len(x))))
		for i, v := range x {
			x[i] = min(max(v, sorted[cut]), sorted[len(x)-1-cut])
		}
	}
}

// hitRail sends the signal to a rail for so many samples, twice a second.
func hitRail(samples int) Wave {
	return func(x []float32, rate, size float64, _ *rand.Rand) {
		rail := slices.Max(x) + float32(size)
		for at := int(0.6 * rate); at+samples < len(x); at += int(rate / 2) {
			for i := range samples {
				x[at+i] = rail
			}
			at += at % 37
		}
	}
}

func replaced(value func(first float32, random *rand.Rand) float32) Wave {
	return func(x []float32, _, _ float64, random *rand.Rand) {
		first := x[0]
		for i := range x {
			x[i] = value(first, random)
		}
	}
}

// Artefacts returns several ways to make each kind of artefact. Those of the Reference belong on all channels.
func Artefacts() []Planting {
	chewing := func(t float64) float64 { return max(0, sine(1.5, t)) }
	swelling := func(t float64) float64 { return 1 + 0.6*sine(0.7, t) }
	return []Planting{
		{"60 Hz", artefact.Line, Hum(60, steady, 1)},
		{"50 Hz with harmonics", artefact.Line, Hum(50, steady, 1, 0.4, 0.3, 0.1, 0.1)},
		{"59.85 Hz, swelling", artefact.Line, Hum(59.85, swelling, 1, 0.2, 0.3)},
		{"60.05 Hz, fluttering", artefact.Line, Hum(60.05, func(t float64) float64 { return 1 + sine(3, t) }, 1)},
		{"60 Hz, on and off", artefact.Line, Hum(60, func(t float64) float64 { return math.Ceil(sine(0.4, t)) }, 1, 0, 0.2)},
		{"tonic muscle", artefact.Muscle, Noise(eeg.Band{Low: 20, High: 300}, steady)},
		{"chewing", artefact.Muscle, Noise(eeg.Band{Low: 30, High: 200}, chewing)},
		{"white muscle, swelling", artefact.Muscle, Noise(eeg.Band{Low: 15}, swelling)},
		{"motor units", artefact.Muscle, recorded(motorUnits)},
		{"irregular pops", artefact.Pop, Pops(1e-6, 0.1, 0.5, 0.7)},
		{"regular pops", artefact.Pop, Pops(1e-6, 0.03, 0.7, 0)},
		{"filtered pops", artefact.Pop, recorded(Pops(0.002, 0.25, 0.8, 0.5))},
		{"zeros", artefact.Disconnected, replaced(func(float32, *rand.Rand) float32 { return 0 })},
		{"last value held", artefact.Disconnected, replaced(func(first float32, _ *rand.Rand) float32 { return first })},
		{"amplifier noise", artefact.Disconnected, replaced(func(_ float32, r *rand.Rand) float32 { return float32(2 * r.NormFloat64()) })},
		{"floating", artefact.Disconnected, floating(0, 60)},
		{"loose", artefact.Disconnected, floating(0.15, 50)},
		{"tips clipped", artefact.Clipped, clipPeaks(0.003)},
		{"waves clipped", artefact.Clipped, clipPeaks(0.15)},
		{"rail for 3 samples", artefact.Clipped, hitRail(3)},
		{"rail for 40 samples", artefact.Clipped, hitRail(40)},
		{"1 Hz, biphasic with recovery", artefact.Stimulation, Pulses(1, 0.001, -1, 0.2)},
		{"1 Hz, filtered", artefact.Stimulation, recorded(Pulses(1, 0.002, 0, 0.05))},
		{"50 Hz, biphasic", artefact.Stimulation, Pulses(50, 0.001, -1, 0)},
		{"50 Hz, filtered, with recovery", artefact.Stimulation, recorded(Pulses(50, 0.001, 0, -0.05))},
		{"muscle on the reference", artefact.Reference, Noise(eeg.Band{Low: 20, High: 300}, swelling)},
		{"gamma on the reference", artefact.Reference, Noise(eeg.Band{Low: 55, High: 95}, steady)},
		{"hum on the reference", artefact.Reference, Hum(60, steady, 1, 0, 0.2)},
	}
}

// rhythm is a true discharge whose frequency, in Hz, follows a course and wanders by so many Hz about it.
// Its shape is a function of the phase in cycles. It builds up over a quarter of a second.
func rhythm(course func(t float64) float64, wander float64, shape func(cycles float64) float64) Wave {
	return func(x []float32, rate, size float64, random *rand.Rand) {
		const memory = 0.3 // s
		var cycles, off float64
		for i := range x {
			t := float64(i) / rate
			off += -off/(memory*rate) + wander*math.Sqrt(2/(memory*rate))*random.NormFloat64()
			cycles += (course(t) + off) / rate
			x[i] += float32(size * min(1, 4*t, 4*float64(len(x)-i)/rate) * shape(cycles))
		}
	}
}

// Discharges returns true onsets of several patterns, which are no artefacts. They last up to 12 s.
func Discharges() []Planting {
	at := func(hz float64) func(float64) float64 { return func(float64) float64 { return hz } }
	slowing := func(from, to, seconds float64) func(float64) float64 {
		return func(t float64) float64 { return to + (from-to)*math.Exp(-t/seconds) }
	}
	smooth := func(cycles float64) float64 { return sine(1, cycles) }
	sharp := func(cycles float64) float64 { return sine(1, cycles) + 0.5*sine(2, cycles) + 0.25*sine(3, cycles) }
	spikeWave := func(cycles float64) float64 {
		u := cycles - math.Floor(cycles)
		spike, wave := (u-0.2)/0.02, (u-0.5)/0.15
		return 5*math.Exp(-spike*spike) - 2*math.Exp(-wave*wave)
	}
	buildUp := func(t float64) float64 { return min(1, 2*t, max(0, 23.5-2*t)) }
	return []Planting{
		{Name: "steady 80 Hz", Wave: rhythm(at(80), 0, smooth)},
		{Name: "steady 58 Hz", Wave: rhythm(at(58), 0, smooth)},
		{Name: "wandering about 60 Hz", Wave: rhythm(at(60), 1.5, smooth)},
		{Name: "wandering about 50 Hz", Wave: rhythm(at(50), 1.5, smooth)},
		{Name: "chirp from 90 to 35 Hz", Wave: rhythm(slowing(90, 35, 5), 0, smooth)},
		{Name: "slow chirp from 64 to 55 Hz", Wave: rhythm(slowing(64, 55, 8), 0, smooth)},
		{Name: "fast activity at 60-90 Hz", Wave: Noise(eeg.Band{Low: 60, High: 90}, buildUp)},
		{Name: "fast activity at 45-130 Hz", Wave: Noise(eeg.Band{Low: 45, High: 130}, buildUp)},
		{Name: "sharp beta", Wave: rhythm(at(20), 0.3, sharp)},
		{Name: "sharp theta", Wave: rhythm(at(6), 0, sharp)},
		{Name: "spikes at 2 Hz", Wave: rhythm(at(2), 0, spikeWave)},
	}
}
