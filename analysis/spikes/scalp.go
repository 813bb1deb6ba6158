package spikes

import (
	"context"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/dsp"
	"ictus/analysis/stats"
)

// Verdict tells whether an intracranial spike shows on the scalp.
type Verdict string

// The verdicts.
const (
	Visible  Verdict = "visible"
	Averaged Verdict = "detectable after averaging"
	Neither  Verdict = "neither"
)

const (
	artifactMicrovolts = 150
	level              = 0.05 // of each test
	// visibleRatio is the spike-to-background ratio from which a single spike
	// stands out: 8.9 dB.
	visibleRatio = 2.8
	// walshRate is the rate at which Walsh's test reads the background, whatever
	// the recording's, since its threshold depends on the number of samples.
	walshRate = 512
)

// Scalp is the scalp correlate of a type of intracranial spike.
type Scalp struct {
	// Average is the mean of the epochs used, zero on unusable electrodes.
	Average        Epoch
	Used, Rejected int
	// Peak and Best are the sample, within 50 ms of the trigger, and the
	// electrode at which the average stands highest over its background.
	Peak, Best int
	// Amplitudes holds each electrode's average at Peak, in µV.
	Amplitudes []float64
	// Signs is +1 or -1 where Walsh's test finds a positive or negative peak, else
	// 0. By chance it is not 0 at most 5 % of the time, for each electrode.
	Signs []int
	// SNRBefore and SNRAfter compare the peak at Best with the background of
	// single epochs and of the average, in dB.
	SNRBefore, SNRAfter float64
	// Power is the global field power of the average by sample, in µV.
	Power []float64
	// Consistent marks the samples at which the epochs share a topography, at a
	// false discovery rate of 5 %.
	Consistent []bool
	// P is the chance of so high a peak with no spike, over all electrodes and
	// latencies together.
	P float64
	// Verdict is Visible if SNRBefore is 8.9 dB or more in at least 3 epochs, and
	// else Averaged if an electrode passes Walsh's test and has such a P ≤ 0.05.
	Verdict Verdict
}

// Correlate averages scalp epochs cut on an intracranial trigger, and tests the
// average. The epochs should be in average reference and filtered to 1.5-30 Hz.
// Those that exceed 150 µV are rejected.
//
// Chance is measured by averaging again with the signs of random epochs
// reversed. That keeps the background's correlation in time and between
// electrodes, and repeats the search for the peak. It takes 6 epochs to reach 5 %.
func Correlate(ctx context.Context, epochs []Epoch, rate float64, seed uint64) (*Scalp, error) {
	t, err := timingOf(epochs, rate)
	if err != nil {
		return nil, err
	}
	clean := slices.DeleteFunc(slices.Clone(epochs), spoiled)
	if len(clean) == 0 {
		return nil, fmt.Errorf("all %d scalp epochs are flat or exceed %d µV: mark noisy scalp electrodes as bad, or use a quieter stretch", len(epochs), artifactMicrovolts)
	}
	stacks := stacksOf(clean, t)
	s := &Scalp{Average: average(stacks, make([]int, len(clean)), t), Used: len(clean), Rejected: len(epochs) - len(clean), Verdict: Neither}
	s.Power = fieldPower(s.Average)
	null, err := reverseSigns(ctx, stacks, t, seed)
	if err != nil {
		return nil, err
	}
	s.Consistent = null.consistent(t)

	first, last := t.around(peakSeconds)
	highest := -1.0
	for c, row := range s.Average {
		i := extreme(row, first, last)
		if score := float64(abs(row[i])) * stacks[c].precision(); score > highest {
			highest, s.Best, s.Peak = score, c, i
		}
	}
	best, peak := stacks[s.Best], float64(s.Average[s.Best][s.Peak])
	s.SNRBefore, s.SNRAfter = decibels(peak, best.noise), decibels(peak, math.Sqrt(t.variance(s.Average[s.Best])))
	s.P = chance(null.overall, null.overall[0])
	if best.count >= FewestInType && ratio(peak, best.noise) >= visibleRatio {
		s.Verdict = Visible
	}
	for c, row := range s.Average {
		sign, err := stats.Walsh(float64(row[s.Peak]), walshBackground(row, t), level)
		if err != nil {
			return nil, err
		}
		// Reversals are scored on fewer samples, and so must this electrode be.
		score := min(null.peaks[c][0], float32(float64(abs(row[s.Peak]))*stacks[c].precision()))
		if s.Verdict != Visible && chance(null.peaks[c], score) > level {
			sign = 0
		}
		if s.Verdict == Neither && sign != 0 && chance(null.overall, score) <= level {
			s.Verdict = Averaged
		}
		s.Amplitudes, s.Signs = append(s.Amplitudes, float64(row[s.Peak])), append(s.Signs, sign)
	}
	return s, nil
}

// spoiled reports whether an epoch has an artifact, or no signal.
func spoiled(epoch Epoch) bool {
	empty := true
	for _, row := range epoch {
		if usable(row) {
			if abs(row[extreme(row, 0, len(row)-1)]) > artifactMicrovolts {
				return true
			}
			empty = false
		}
	}
	return empty
}

// precision is one over the standard error of the average, or 0 with no signal.
func (s stack) precision() float64 { return math.Sqrt(float64(s.count)) / max(s.noise, 1e-6) }

func walshBackground(row []float32, t timing) []float64 {
	part := make([]float32, (EpochSeconds-backgroundSeconds)*walshRate)
	var values []float64
	for _, start := range []float64{-EpochSeconds + 1.0/walshRate, backgroundSeconds} {
		dsp.Resample(part, row, float64(t.centre())+start*t.rate, t.rate/walshRate)
		for _, v := range part {
			values = append(values, float64(v))
		}
	}
	return values
}
