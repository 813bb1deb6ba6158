package spikes

import (
	"errors"
	"fmt"
	"math"

	"ictus/internal/numeric/kernel"
)

// Epoch is the signal around an event, channel by sample, in µV. It has an odd
// number of samples, of which the middle one is the event's peak, and is
// high-passed at about 1 Hz. A row that is flat or not wholly finite is ignored.
type Epoch = [][]float32

const (
	// EpochSeconds is how far an epoch reaches on each side of the peak.
	EpochSeconds = 0.5
	// FewestInType is the number of events from which a type is averaged.
	FewestInType = 3

	// backgroundSeconds is the distance from the peak at which background begins.
	backgroundSeconds = 0.25
	// peakSeconds is how far from the trigger an average's peak is looked for.
	peakSeconds = 0.05
)

// timing places times in the rows of an epoch.
type timing struct {
	rate    float64
	samples int
}

func (t timing) centre() int               { return t.samples / 2 }
func (t timing) count(seconds float64) int { return int(math.Round(seconds * t.rate)) }

// around returns the first and last sample within so many seconds of the peak.
func (t timing) around(seconds float64) (first, last int) {
	return t.centre() - t.count(seconds), t.centre() + t.count(seconds)
}

// background returns the two ends of a row.
func (t timing) background(row []float32) [2][]float32 {
	first, last := t.around(backgroundSeconds)
	return [2][]float32{row[:first+1], row[last:]}
}

// variance is that of a row's background.
func (t timing) variance(row []float32) float64 {
	var sum, squares, n float64
	for _, part := range t.background(row) {
		n += float64(len(part))
		for _, v := range part {
			sum += float64(v)
			squares += float64(v) * float64(v)
		}
	}
	return max(squares/n-sum*sum/(n*n), 0)
}

// timingOf checks that the epochs are of one shape, and long enough.
func timingOf(epochs []Epoch, rate float64) (timing, error) {
	if len(epochs) == 0 || len(epochs[0]) == 0 {
		return timing{}, errors.New("there are no spikes to average: detect or mark some first")
	}
	if !(rate >= 64) {
		return timing{}, fmt.Errorf("a sampling rate of %g Hz is too low to show spikes: use a recording of 64 Hz or more", rate)
	}
	t := timing{rate, len(epochs[0][0])}
	if t.samples%2 == 0 || float64(t.centre()+1) < EpochSeconds*rate {
		return timing{}, fmt.Errorf("an epoch needs an odd number of samples that covers %g s on each side of the spike, not %d at %g Hz", EpochSeconds, t.samples, rate)
	}
	for i, epoch := range epochs {
		same := len(epoch) == len(epochs[0])
		for _, row := range epoch {
			same = same && len(row) == t.samples
		}
		if !same {
			return timing{}, fmt.Errorf("epoch %d differs from the first in its channels or length: cut all from one montage", i+1)
		}
	}
	return t, nil
}

// usable reports whether a row is finite and not flat.
func usable(row []float32) bool {
	varies := false
	for _, v := range row {
		if !(abs(v) < 1e12) {
			return false
		}
		varies = varies || v != row[0]
	}
	return varies
}

// stack is one channel of many epochs. Rows that are not usable are nil.
type stack struct {
	rows  [][]float32
	count int     // of usable rows
	noise float64 // the background's standard deviation in a single epoch
}

func stacksOf(epochs []Epoch, t timing) []stack {
	stacks := make([]stack, len(epochs[0]))
	for c := range stacks {
		s := &stacks[c]
		s.rows = make([][]float32, len(epochs))
		for e, epoch := range epochs {
			if usable(epoch[c]) {
				s.rows[e] = epoch[c]
				s.count++
				s.noise += t.variance(epoch[c])
			}
		}
		s.noise = math.Sqrt(s.noise / float64(max(s.count, 1)))
	}
	return stacks
}

// average is each channel's mean, with epoch e moved later by shifts[e] samples.
// A moved row keeps its end values. A channel with no usable row is zero.
func average(stacks []stack, shifts []int, t timing) Epoch {
	mean := make(Epoch, len(stacks))
	for c, s := range stacks {
		sum := make([]float32, t.samples)
		for e, row := range s.rows {
			if row == nil {
				continue
			}
			share, later, earlier := 1/float32(s.count), max(shifts[e], 0), max(-shifts[e], 0)
			kernel.AddScaled(sum[later:t.samples-earlier], share, row[earlier:])
			for i := range later {
				sum[i] += share * row[0]
			}
			for i := range earlier {
				sum[t.samples-1-i] += share * row[t.samples-1]
			}
		}
		mean[c] = sum
	}
	return mean
}

// fieldPower is the root mean square over the usable channels, by sample.
func fieldPower(mean Epoch) []float64 {
	power, channels := make([]float64, len(mean[0])), 0.0
	for _, row := range mean {
		if usable(row) {
			channels++
			for i, v := range row {
				power[i] += float64(v) * float64(v)
			}
		}
	}
	for i, sum := range power {
		power[i] = math.Sqrt(sum / max(channels, 1))
	}
	return power
}

// extreme returns the sample from first to last that is furthest from zero.
func extreme(row []float32, first, last int) int {
	best := first
	for i := first; i <= last; i++ {
		if abs(row[i]) > abs(row[best]) {
			best = i
		}
	}
	return best
}

// ratio is |amplitude| / noise, kept within ±120 dB so that it is always finite.
func ratio(amplitude, noise float64) float64 {
	if amplitude == 0 {
		return 1e-6
	}
	return min(max(math.Abs(amplitude)/noise, 1e-6), 1e6)
}

func decibels(amplitude, noise float64) float64 { return 20 * math.Log10(ratio(amplitude, noise)) }

func abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }
