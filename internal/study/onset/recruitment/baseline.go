package recruitment

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// MinBaselineSeconds is the least baseline against which a trace is judged.
const MinBaselineSeconds = 2

const (
	// Some tens of seconds tell little of how far a channel can wander, so its own variance has only
	// the share ownShare in a norm's spread, and that of a typical channel has the rest.
	ownShare = 0.4
	// shortBaseline, in seconds, widens the spread by the root of 1 + shortBaseline/length, for the error of the mean.
	shortBaseline = 4
)

// Baseline is one trace's background. It does not depend on the onset, so it can be kept while that moves.
type Baseline struct {
	// weights divides each bin by its mean power and averages it into its band.
	weights []float64
	// usual is the mean power of a bin in each band, and rms that of the whole signal about its mean.
	usual       bandPowers
	rms         float64
	spikeFilter spikeFilter
	norms       [len(views)]norm
}

// norm is the mean level of a view in the baseline, and the unit in which departures from it are counted.
type norm struct{ mean, spread float64 }

// Baseline measures the continuous parts of one trace's baseline. NaN samples and flat frames are left out.
// It returns nil where less than MinBaselineSeconds remain.
func (m *Measure) Baseline(parts ...[]float32) *Baseline {
	spectra := make([][]float64, len(parts)) // of each part, frame after frame
	sums := make([]float64, len(m.bins))
	var usable float64
	for i, part := range parts {
		spectra[i] = make([]float64, 0, m.mostFrames(part)*len(m.bins))
		m.frames.Each(part, func(power []float64) {
			spectra[i] = append(spectra[i], power...)
			if judged(power[0]) {
				usable++
				floats.Add(sums, power)
			}
		})
	}
	b := m.whitening(sums, usable)
	var frames []frame
	var squares float64
	for i, part := range parts {
		powers := make([]bandPowers, 0, m.mostFrames(part))
		for power := range slices.Chunk(spectra[i], len(m.bins)) {
			powers = append(powers, m.whiten(power, b.weights))
		}
		w := newWaveform(part, m.rate)
		own := judgedFrames(powers, b.spikeFilter.apply(w))
		if len(own) > 0 {
			frames = append(frames, own...)
			_, variance := moments(w.x)
			squares += float64(len(own)) * variance
		}
	}
	seconds := float64(len(frames)-1)*Step + frameSeconds
	if seconds < MinBaselineSeconds {
		return nil
	}
	b.rms = math.Sqrt(squares / float64(len(frames)))
	levels := make([]float64, len(frames))
	for i, v := range views {
		for k := range frames {
			levels[k] = v.of(&frames[k].level)
		}
		mean, variance := stat.MeanVariance(levels, nil)
		variance = ownShare*variance + (1-ownShare)*v.usualSpread*v.usualSpread
		b.norms[i] = norm{mean, math.Sqrt(variance * (1 + shortBaseline/seconds))}
	}
	return b
}

// whitening starts a baseline from each bin's power, summed over some frames.
func (m *Measure) whitening(sums []float64, frames float64) *Baseline {
	b := &Baseline{weights: make([]float64, len(m.bins)), spikeFilter: m.spikeBasis.matched(sums)}
	var counts bandPowers
	for _, in := range m.bandOf {
		counts[in]++
	}
	for i, in := range m.bandOf {
		mean := sums[i] / frames
		b.weights[i] = 1 / (mean * counts[in])
		b.usual[in] += mean / counts[in]
	}
	return b
}
