package spikes

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"ictus/internal/numeric/kernel"
	"ictus/internal/numeric/order"
)

const (
	realignSeconds = 0.012 // the furthest that an epoch is moved
	mapSeconds     = 0.02  // the reach of the condensed maps
	largeSDs       = 3     // a single event's extreme is large from here
	activeSDs      = 2     // a channel is active from here,
	activeShare    = 0.2   // if it also has this share of the dominant amplitude
	leaderShare    = 0.5   // of the dominant amplitude, that a leader needs
	leadSeconds    = 0.002 // peaks closer than this are simultaneous
)

// Summary describes a type of spike. Background is what lies 250 ms or more
// from the peak.
type Summary struct {
	// Average is the mean of the realigned epochs, zero on unusable channels.
	Average Epoch
	// Shifts holds the samples that each epoch was moved later by: its sample i
	// is sample i+Shifts[e] of the average.
	Shifts []int
	// Dominant is the channel with the largest peak. Leader is the active one
	// that peaks first, of those with at least half that amplitude.
	Dominant, Leader int
	// Amplitude is the height in µV of the dominant peak over zero, unsigned.
	// Duration is the time in s between the zero crossings or troughs beside it.
	Amplitude, Duration float64
	// SNR and SingleSNR are 10 log10(Amplitude² / background variance), in dB,
	// with the background of the average and with that of single epochs.
	SNR, SingleSNR float64
	// SpikeToBackground is Amplitude over the standard deviation of the
	// background of single epochs, so it does not grow with their number.
	SpikeToBackground float64
	// Active marks the channels that take part: the dominant one, and those with
	// a fifth of its amplitude and twice their own single-epoch background.
	Active []bool
	// Amplitudes and Latencies are the condensed maps, event by channel: the
	// signed extreme within 20 ms of the realigned trigger in µV, and its time
	// in s. The latency is NaN unless that is a peak of 3 times the background.
	Amplitudes, Latencies [][]float32
	// Peak is the sample of greatest field power within 50 ms of the trigger.
	// From and To, both included, are the minima of field power beside it.
	From, To, Peak int
}

// Summarize realigns the epochs of one type by up to 12 ms, averages them, and
// measures the average. It does not change the epochs.
func Summarize(epochs []Epoch, rate float64) (*Summary, error) {
	t, err := timingOf(epochs, rate)
	if err != nil {
		return nil, err
	}
	stacks := stacksOf(epochs, t)
	if !slices.ContainsFunc(stacks, func(s stack) bool { return s.count > 0 }) {
		return nil, errors.New("every channel is flat or missing around these spikes: check the montage and the bad channels")
	}
	s := &Summary{Shifts: make([]int, len(epochs))}
	s.Average = average(stacks, s.Shifts, t)
	for range 2 {
		s.findChannels(stacks, t)
		s.realign(stacks, t)
		s.Average = average(stacks, s.Shifts, t)
	}
	peak := s.findChannels(stacks, t)
	row, noise := s.Average[s.Dominant], stacks[s.Dominant].noise
	s.Amplitude = float64(abs(row[peak]))
	s.Duration = (foot(row, peak, 1) - foot(row, peak, -1)) / rate
	s.SNR, s.SingleSNR = decibels(s.Amplitude, math.Sqrt(t.variance(row))), decibels(s.Amplitude, noise)
	s.SpikeToBackground = ratio(s.Amplitude, noise)
	s.condense(stacks, t)
	s.findWindow(t)
	return s, nil
}

// findChannels sets Dominant, Active and Leader, and returns the dominant peak.
func (s *Summary) findChannels(stacks []stack, t timing) int {
	first, last := t.around(peakSeconds)
	peaks, heights := make([]int, len(stacks)), make([]float64, len(stacks))
	var channels, distinct []int
	for c, row := range s.Average {
		peaks[c] = extreme(row, first, last)
		heights[c] = float64(abs(row[peaks[c]]))
		if stacks[c].count > 0 {
			channels = append(channels, c)
			// What is left of a loud background in a short average is no spike.
			if heights[c] >= stacks[c].noise*max(activeSDs, 4/math.Sqrt(float64(stacks[c].count))) {
				distinct = append(distinct, c)
			}
		}
	}
	if len(distinct) > 0 {
		channels = distinct
	}
	byHeight := func(a, b int) int { return cmp.Compare(heights[a], heights[b]) }
	s.Dominant = slices.MaxFunc(channels, byHeight)
	s.Active = make([]bool, len(stacks))
	s.Active[s.Dominant] = true
	large := []int{s.Dominant}
	for _, c := range distinct {
		s.Active[c] = heights[c] >= activeShare*heights[s.Dominant]
		// An extreme at the window's start is a slope, not an early peak.
		if heights[c] >= leaderShare*heights[s.Dominant] && peaks[c] > first {
			large = append(large, c)
		}
	}
	when := func(c int) float64 { return vertex(s.Average[c], peaks[c]) / t.rate }
	earliest := when(slices.MinFunc(large, func(a, b int) int { return cmp.Compare(when(a), when(b)) }))
	s.Leader = slices.MaxFunc(slices.DeleteFunc(large, func(c int) bool { return when(c) > earliest+leadSeconds }), byHeight)
	return peaks[s.Dominant]
}

// vertex places a peak between samples, by the parabola through three.
func vertex(row []float32, i int) float64 {
	before, here, after := float64(row[i-1]), float64(row[i]), float64(row[i+1])
	if bend := before - 2*here + after; bend*here < 0 {
		return float64(i) + min(max((before-after)/(2*bend), -0.5), 0.5)
	}
	return float64(i)
}

// realign sets the shifts that best match each epoch's active channels to the
// average. Their median is zero, so the average stays on the trigger.
func (s *Summary) realign(stacks []stack, t timing) {
	first, last := t.around(peakSeconds)
	reach := t.count(realignSeconds)
	templates := make(Epoch, len(stacks))
	for c, active := range s.Active {
		if active {
			templates[c] = withoutOffset(s.Average[c][first : last+1])
		}
	}
	for e := range s.Shifts {
		best := float32(0)
		s.Shifts[e] = 0
		for shift := -reach; shift <= reach; shift++ {
			var match float32
			for c, template := range templates {
				if row := stacks[c].rows[e]; row != nil && template != nil {
					match += kernel.Dot(row[first-shift:last+1-shift], 0, template)
				}
			}
			if match > best {
				best, s.Shifts[e] = match, shift
			}
		}
	}
	median := order.Quantile(s.Shifts, 0.5, order.Above)
	for e, shift := range s.Shifts {
		s.Shifts[e] = min(max(shift-median, -reach), reach)
	}
}

// withoutOffset returns a tapered copy that sums to zero, so that slow
// background does not pull on a match with it.
func withoutOffset(row []float32) []float32 {
	out := make([]float32, len(row))
	var sum, weight float32
	for i, v := range row {
		out[i] = float32(math.Sin(math.Pi * (float64(i) + 0.5) / float64(len(row))))
		sum += out[i] * v
		weight += out[i]
	}
	for i, v := range row {
		out[i] *= v - sum/weight
	}
	return out
}

// foot walks from a peak to the zero crossing, or to a trough below a third of
// its height if that comes first.
func foot(row []float32, peak, step int) float64 {
	i := peak
	for ; row[peak] != 0 && i+step >= 0 && i+step < len(row); i += step {
		here, next := float64(row[i]/row[peak]), float64(row[i+step]/row[peak])
		if next <= 0 {
			return float64(i) + float64(step)*here/(here-next)
		}
		if here < 1.0/3 && next >= here {
			break
		}
	}
	return float64(i)
}

func (s *Summary) condense(stacks []stack, t timing) {
	first, last := t.around(mapSeconds)
	for e, shift := range s.Shifts {
		amplitudes, latencies := make([]float32, len(stacks)), slices.Repeat([]float32{float32(math.NaN())}, len(stacks))
		for c, channel := range stacks {
			row := channel.rows[e]
			if row == nil {
				continue
			}
			i := extreme(row, first-shift, last-shift)
			amplitudes[c] = row[i]
			if height := abs(row[i]); float64(height) > largeSDs*channel.noise && height >= max(abs(row[i-1]), abs(row[i+1])) {
				latencies[c] = float32((vertex(row, i) + float64(shift-t.centre())) / t.rate)
			}
		}
		s.Amplitudes, s.Latencies = append(s.Amplitudes, amplitudes), append(s.Latencies, latencies)
	}
}

// findWindow sets Peak, From and To. A dip that stays above half the peak is
// passed over: it lies between two sources of one spike.
func (s *Summary) findWindow(t timing) {
	power := fieldPower(s.Average)
	first, last := t.around(peakSeconds)
	s.Peak = first + slices.Index(power[first:], slices.Max(power[first:last+1]))
	first, last = t.around(SignSeconds)
	minimum := func(step int) int {
		i := s.Peak
		for i > first && i < last && (power[i+step] < power[i] || power[i] > power[s.Peak]/2) {
			i += step
		}
		return i
	}
	s.From, s.To = minimum(-1), minimum(1)
}
