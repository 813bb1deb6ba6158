package sources

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/analysis/simulate"
	"ictus/internal/numeric/kernel"
	"ictus/internal/signals"
)

// SimulatedTrace is a simulated trace, in µV, for SimulatedReachSeconds on each side of a spike's peak
// or of a moment of fast activity.
type SimulatedTrace struct {
	Name string
	// Recorded is all of it, and Own the source's part.
	Recorded, Own []float32
	// Microvolts is a spike's height or the fast activity's RMS, and Ratio is that over
	// the RMS of the background in the same band.
	Microvolts, Ratio float64
	// Order is its place in the montage.
	Order int
}

// SimulatedReachSeconds is how far a simulated trace runs on each side of its peak.
const SimulatedReachSeconds = 1.0

// Visibility says how well a source shows on the traces.
type Visibility int

// A Faint source shows only in an average of spikes, or in a spectrum.
const (
	Unseen Visibility = iota
	Faint
	Plain
)

// The errors, in mm, up to which a source counts as found, and as roughly found.
const (
	FoundMM = 10
	RoughMM = 20
)

// Thresholds returns the Ratio from which the source is Faint, and that from which it
// is Plain. Background seldom reaches 4 times its RMS, and averaging lowers it.
func (p *Simulation) Thresholds() (faint, plain float64) {
	if p.Averaged == 0 {
		return 0.5, 2
	}
	return 4 / math.Sqrt(float64(p.Averaged)), 4
}

// Visibility judges by the best trace.
func (p *Simulation) Visibility() Visibility {
	switch faint, plain := p.Thresholds(); {
	case p.Traces[0].Ratio >= plain:
		return Plain
	case p.Traces[0].Ratio >= faint:
		return Faint
	}
	return Unseen
}

// Verdict answers in a sentence, and says whether the source is both plain and found.
func (p *Simulation) Verdict() (text string, good bool) {
	mm, seen := p.PeakErrorMM(), "Yes"
	switch visibility := p.Visibility(); {
	case visibility == Unseen:
		return "No: these electrodes would miss it", false
	case visibility == Faint && p.Averaged == 0:
		seen = "Only in a spectrum"
	case visibility == Faint:
		seen = "Only after averaging"
	}
	switch {
	case mm <= FoundMM:
		return fmt.Sprintf("%s, and localized within %.0f mm", seen, math.Ceil(mm)), p.Visibility() == Plain
	case mm <= RoughMM:
		return fmt.Sprintf("%s, but localized roughly: %.0f mm off", seen, mm), false
	}
	return fmt.Sprintf("%s, but misplaced by %.0f mm", seen, mm), false
}

// weights returns a trace as a sum of simulated channels, or nil if it needs others. An
// average reference makes do with those that there are.
func weights(s *signals.Montaged, d eeg.Derivation, simulated map[string]int) []float64 {
	weights := make([]float64, len(simulated))
	add := func(channel int, weight float64) bool {
		c := s.Channels[channel]
		first, ok := simulated[cmp.Or(c.Pair[0], c.Name)]
		second, also := simulated[c.Pair[1]]
		if !ok || (c.Pair[0] != "" && !also) {
			return false
		}
		weights[first] += weight
		if c.Pair[0] != "" {
			weights[second] -= weight
		}
		return true
	}
	for _, term := range d.Terms {
		if !add(term.Channel, float64(term.Weight)) {
			return nil
		}
	}
	reference := slices.DeleteFunc(slices.Clone(d.Reference), func(channel int) bool { return !add(channel, 0) })
	for _, channel := range reference {
		add(channel, -1/float64(len(reference)))
	}
	return weights
}

// read measures the source against the background on each trace of the montage.
func (p *Simulation) read(r *simulate.Recording, montaged *signals.Montaged) error {
	const kept = 16
	band := p.Asked.Activity.Band()
	measuring, err := dsp.NewFilter(dsp.FilterSpec{HighPass: band.Low, LowPass: band.High}, p.Rate)
	showing, also := dsp.NewFilter(dsp.FilterSpec{HighPass: 1, LowPass: 70, Notch: 50}, p.Rate)
	err = cmp.Or(err, also)
	if err != nil {
		return err
	}
	simulated := map[string]int{}
	for i, c := range r.Header.Channels {
		simulated[c.Name] = i
	}
	course := make([]float32, len(p.Truth.Course))
	for i, mv := range p.Truth.Course {
		course[i] = float32(mv)
	}
	size, middle := p.typical(course, measuring)
	reach := int(SimulatedReachSeconds * p.Rate)
	excerpt := func(x []float32) []float32 {
		x = slices.Clone(x)
		showing.Apply([][]float32{x})
		return slices.Clone(x[middle-reach : middle+reach+1])
	}

	var gains []float32
	var backgrounds [][]float32
	for _, d := range montaged.Traces {
		weights := weights(montaged, d, simulated)
		if d.Bad || !p.Asked.Modality.Has(d.Type) || weights == nil {
			continue
		}
		background, gain := make([]float32, len(course)), 0.0
		for i, w := range weights {
			if w != 0 {
				kernel.AddScaled(background, float32(w), r.Data[i])
				gain += w * p.Truth.Field[i]
			}
		}
		kernel.AddScaled(background, float32(-gain), course)
		p.Traces = append(
			p.Traces,
			SimulatedTrace{Name: d.Name, Microvolts: math.Abs(gain) * size, Order: len(gains), Recorded: slices.Clone(background)},
		)
		gains, backgrounds = append(gains, float32(gain)), append(backgrounds, background)
	}
	if len(p.Traces) == 0 {
		return errors.New("this montage has no good trace whose contacts all have positions: choose another montage")
	}
	measuring.Apply(backgrounds)
	_, plain := p.Thresholds()
	for i, background := range backgrounds {
		p.Traces[i].Ratio = p.Traces[i].Microvolts / max(signals.RootMeanSquare(background), 1e-3)
		if p.Traces[i].Ratio >= plain {
			p.Showing++
		}
	}
	slices.SortStableFunc(p.Traces, func(a, b SimulatedTrace) int { return cmp.Compare(b.Ratio, a.Ratio) })
	p.Traces = slices.Clone(p.Traces[:min(kept, len(p.Traces))])
	shape := excerpt(course)
	for i := range p.Traces {
		t := &p.Traces[i]
		t.Recorded, t.Own = excerpt(t.Recorded), make([]float32, len(shape))
		kernel.AddScaled(t.Own, gains[t.Order], shape)
		kernel.AddScaled(t.Recorded, 1, t.Own)
	}
	return nil
}

// typical returns the size of the source's course in its band, and the sample to show:
// that of the spike of median height.
func (p *Simulation) typical(course []float32, band *dsp.Filter) (size float64, at int) {
	course = slices.Clone(course)
	band.Apply([][]float32{course})
	margin := int(2 * SimulatedReachSeconds * p.Rate)
	var peaks []int
	for _, t := range p.Truth.Spikes {
		if i := int(t * p.Rate); i >= margin && i < len(course)-margin {
			peaks = append(peaks, i)
		}
	}
	if len(peaks) == 0 {
		from := int(p.Truth.Patch.From*p.Rate) + margin
		return signals.RootMeanSquare(course[from : len(course)-margin]), (from + len(course)) / 2
	}
	slices.SortStableFunc(peaks, func(a, b int) int { return cmp.Compare(course[a], course[b]) })
	at = peaks[len(peaks)/2]
	return float64(course[at]), at
}
