package component

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"ictus/internal/numeric/kernel"
	"ictus/internal/numeric/spectrum"
	"ictus/internal/study/onset/rhythm"
)

// Inputs is one component.
type Inputs struct {
	// Rate is the sampling rate, 100 Hz or more. Mains is the mains frequency,
	// or 0 to try both 50 and 60 Hz.
	Rate, Mains float64
	// Baseline is the time course at rest. It may be empty.
	Baseline []float32
	// Seizure is the time course from about 10 s before onset, for up to 40 s,
	// or over an interictal stretch.
	Seizure []float32
	// Onset is in seconds into Seizure, and NaN for an interictal stretch.
	Onset float64
	// Topography holds the component's weight on each channel. It may be empty.
	Topography []float64
	// Scalp is set where the channels are on the scalp.
	Scalp bool
}

// Description is what helps to judge a component.
type Description struct {
	// Frequencies rise in equal ratios, in Hz. Spectrum is Welch's power density
	// from onset on, or over the interictal stretch, in dB re 1 unit²/Hz.
	// BaselineSpectrum is nil with no baseline.
	Frequencies, Spectrum, BaselineSpectrum []float64
	// Fast is the greatest lasting rise of fast activity in dB, against the
	// baseline or else the time before onset. It is 0 with neither, and for an
	// interictal stretch.
	Fast float64
	// Start is when that activity starts, in seconds from onset, or NaN for never.
	// On the scalp it is when a rhythm starts, and muscle never starts.
	Start float64
	// Spikiness runs from 0 for noise or a rhythm to 1 for tall, repeated spikes.
	Spikiness float64
	// Score runs from 0 to 1 and combines Fast, Start and Spikiness. With no
	// onset, or nothing to compare the seizure with, it is Spikiness. On the scalp
	// a seizure is scored by its rhythm instead. Muscle scores 0.
	Score float64
	Flags []Flag
}

const (
	minRate    = 100
	minSeconds = 2
)

// Describe measures one component.
func Describe(in Inputs) (Description, error) {
	if err := in.check(); err != nil {
		return Description{}, err
	}
	plan := newPlan(in.Rate)
	seizure, baseline := plan.spectrogram(in.Seizure), plan.spectrogram(in.Baseline)
	d := Description{Frequencies: logFrequencies(in.Rate), Start: math.NaN(), Spikiness: spikiness(in.Seizure, in.Rate)}
	d.Score = d.Spikiness
	if len(baseline) > 0 {
		d.BaselineSpectrum = plan.decibels(baseline.mean(), d.Frequencies)
	}
	ictal, rest := seizure, baseline
	if !math.IsNaN(in.Onset) {
		ictal = seizure[min(plan.frameFrom(in.Onset), len(seizure)-1):]
		if len(rest) < minRestFrames {
			rest = seizure[:max(0, plan.frameFrom(in.Onset-earliestStart-plan.seconds()))]
		}
		if len(rest) >= minRestFrames {
			d.Fast, d.Start = plan.fastActivity(seizure, rest, in.Onset)
			d.Score = score(d.Fast, d.Start, d.Spikiness)
		}
	}
	d.Spectrum = plan.decibels(ictal.mean(), d.Frequencies)
	d.Flags = plan.flags(in, seizure, rest)
	switch {
	case slices.Contains(d.Flags, Muscle), in.Scalp && slices.Contains(d.Flags, SingleContact):
		d.Score, d.Start = 0, math.NaN()
	case in.Scalp && !math.IsNaN(in.Onset):
		d.Score, d.Start = rhythmScore(in)
	}
	return d, nil
}

// rhythmScore returns the score and the start of a component on the scalp. Fast activity earns
// nothing there, being mostly muscle, and nor do spikes, which blinks and pops resemble.
func rhythmScore(in Inputs) (float64, float64) {
	prominenceDB, start, found := rhythm.InSignal(in.Seizure, in.Baseline, in.Rate, in.Onset)
	if !found {
		return 0, math.NaN()
	}
	return credit(prominenceDB, start), start
}

func (in Inputs) check() error {
	if err := spectrum.CheckRate(in.Rate); err != nil {
		return err
	}
	seconds := float64(len(in.Seizure)) / in.Rate
	missing := func(v float32) bool { return !kernel.Finite(v) }
	switch {
	case in.Rate < minRate:
		return fmt.Errorf("a recording at %g Hz shows no fast activity: components need %d Hz or more", in.Rate, minRate)
	case in.Mains != 0 && !(in.Mains >= 40 && in.Mains <= 70):
		return fmt.Errorf("the mains frequency cannot be %g Hz: choose 50 or 60", in.Mains)
	case seconds < minSeconds:
		return fmt.Errorf("%.2g s is too short to describe a component: choose %d s or more", seconds, minSeconds)
	case in.Onset < 0 || in.Onset > seconds:
		return errors.New("the onset lies outside the component's time course: move the onset or choose a stretch around it")
	case slices.ContainsFunc(in.Seizure, missing) || slices.ContainsFunc(in.Baseline, missing):
		return errors.New("the component has missing samples: choose a stretch with no gap")
	}
	return nil
}

func (in Inputs) mainsCandidates() []float64 {
	if in.Mains == 0 {
		return []float64{50, 60}
	}
	return []float64{in.Mains}
}

// score lets early fast activity outweigh everything else: it marks the onset
// zone, whereas spikes also mark wherever the seizure spreads.
func score(fast, start, spikiness float64) float64 {
	const spikingShare = 0.25
	return (1-spikingShare)*credit(fast, start) + spikingShare*spikiness
}

// credit runs from 0 to 1 for a discharge of some dB that starts so many seconds after the onset.
func credit(db, start float64) float64 {
	const (
		halfDB      = 10  // the rise that earns half of the credit
		halfSeconds = 5   // the delay that halves the credit for earliness
		lateShare   = 0.4 // the credit that the latest discharge keeps
	)
	earliness := 0.0
	if !math.IsNaN(start) {
		earliness = 1 / (1 + max(start, 0)/halfSeconds)
	}
	strength := db * db / (db*db + halfDB*halfDB)
	return strength * (lateShare + (1-lateShare)*earliness)
}
