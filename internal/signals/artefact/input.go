package artefact

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/numeric/kernel"
	"ictus/internal/numeric/spectrum"
)

// lowestRate is the least sampling rate that is judged, in Hz.
const lowestRate = 50

// Stretch is a continuous piece of a recording.
type Stretch struct {
	// Start is the time of the first sample.
	Start float64
	// Samples has a row for each of Input.Channels, as recorded, in µV. The rows have one length,
	// but that of a channel which no judged trace uses may be empty. They are never written.
	Samples [][]float32
}

// Input is what a result was computed from, at one sampling rate.
type Input struct {
	Rate     float64 // Hz
	Channels []eeg.Channel
	// Traces that are Bad, or do not record the brain, are passed over.
	Traces []eeg.Derivation
	// Baseline is optional. It shows the traces at rest, and is judged too.
	Baseline Stretch
	Stretch  Stretch
	// Onset is the time of the seizure's onset. Without a baseline, the part of the stretch before it
	// shows the traces at rest. Where that is under 2 s, or Onset is NaN, their quieter moments do.
	Onset float64
}

func judged(trace eeg.Derivation) bool {
	return !trace.Bad && trace.Type.Brain() && len(trace.Terms) > 0
}

func checkRate(rate float64) error {
	err := spectrum.CheckRate(rate)
	if err == nil && rate < lowestRate {
		return fmt.Errorf("artefacts cannot be judged at %g Hz: at least %d Hz is needed", rate, lowestRate)
	}
	return err
}

// usedChannels lists the channels that the judged traces are made of.
func (in *Input) usedChannels() ([]int, error) {
	used := make([]bool, len(in.Channels))
	for _, trace := range in.Traces {
		if !judged(trace) {
			continue
		}
		channels := slices.Clone(trace.Reference)
		for _, term := range trace.Terms {
			channels = append(channels, term.Channel)
		}
		for _, c := range channels {
			if c < 0 || c >= len(used) {
				return nil, fmt.Errorf("the trace %s uses channel %d, and there are %d", trace.Name, c+1, len(used))
			}
			used[c] = true
		}
	}
	var list []int
	for c := range used {
		if used[c] {
			list = append(list, c)
		}
	}
	return list, nil
}

// part is the baseline or the stretch.
type part struct {
	start, rate float64
	length      int
	rows        [][]float32
}

func (in *Input) newPart(name string, s Stretch, used []int) (*part, error) {
	if len(s.Samples) != len(in.Channels) {
		return nil, fmt.Errorf("the %s has %d rows for %d channels", name, len(s.Samples), len(in.Channels))
	}
	if math.IsNaN(s.Start) || math.IsInf(s.Start, 0) {
		return nil, errors.New("the " + name + " has no starting time")
	}
	p := &part{start: s.Start, rate: in.Rate, length: len(s.Samples[used[0]]), rows: slices.Clone(s.Samples)}
	for _, c := range used {
		if len(p.rows[c]) != p.length {
			return nil, fmt.Errorf("the %s has %d samples of %s and %d of %s",
				name, p.length, in.Channels[used[0]].Name, len(p.rows[c]), in.Channels[c].Name)
		}
	}
	return p, nil
}

func (p *part) time(sample int) float64 { return p.start + float64(sample)/p.rate }

// span returns the times of a range of samples, cut to the part.
func (p *part) span(samples interval) eeg.Span {
	return eeg.Span{From: p.time(max(0, samples.from)), To: p.time(min(p.length, samples.to))}
}

// samples is the inverse of span.
func (p *part) samples(span eeg.Span) interval {
	return interval{max(0, count(span.From-p.start, p.rate)), min(p.length, count(span.To-p.start, p.rate))}
}

// count is the number of samples in so many seconds.
func count(seconds, rate float64) int { return int(math.Round(seconds * rate)) }

// withoutGaps returns x, or a copy in which each sample that is not finite repeats the one before it.
func withoutGaps(x []float32) []float32 {
	if kernel.Finite(kernel.Dot(x, 0, x)) {
		return x
	}
	x = slices.Clone(x)
	var last float32
	for i, v := range x {
		if kernel.Finite(v) {
			last = v
		}
		x[i] = last
	}
	return x
}

// resting says where in the first part the traces are at rest, and which quantile of a measure there
// stands for its level at rest.
type resting struct {
	samples  int
	quantile float64
}

// level returns the resting level of a measure that has a value every step samples.
func (r resting) level(values []float64, step int) float64 {
	return quantile(values[:min(len(values), max(1, r.samples/step))], r.quantile)
}
