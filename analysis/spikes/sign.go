package spikes

import (
	"math"
	"slices"

	"ictus/analysis/dsp"
	"ictus/internal/numeric/kernel"
	"ictus/internal/numeric/order"
)

// SignSeconds is how much of an epoch [Sign] reads on each side of the peak.
const SignSeconds = 0.15

// Lengths in samples at shapeRate.
const (
	traceCentre  = 36
	traceSamples = 2*traceCentre + 1
	slowReach    = 12 // half the moving average that is taken away
	coreReach    = 10 // half the spike proper
	spreadReach  = 6  // the greatest delay between channels
	flankStart   = 16 // from the centre to what counts as background
	shapeCentre  = 28
)

// fieldSDs is how many times its background a channel must reach to be in a field.
const fieldSDs = 3

// trace is a channel's fast activity around an event.
type trace [traceSamples]float32

// Sign reduces an event to its signature. The epoch may be as short as
// SignSeconds on each side.
//
// The channel that stands out most gives a template. Each channel's weight is
// its best match with that within 24 ms, shrunk to zero where the background
// matches as well, and the shape is the weighted sum of the channels in step.
func Sign(epoch Epoch, rate float64) Signature {
	if !(rate > 0 && rate < 1e7) || len(epoch) == 0 {
		return Signature{}
	}
	epoch = epoch[:min(len(epoch), math.MaxUint16)]
	traces, peaks, noise := make([]trace, len(epoch)), make([]float32, len(epoch)), make([]float32, len(epoch))
	reach := int(math.Round(SignSeconds * rate))
	var s *sampler
	for c, row := range epoch {
		cut := max(len(row)/2-reach, 0)
		if row = row[cut : len(row)-cut]; usable(row) {
			if s == nil || len(s.sums) != len(row)+1 {
				s = newSampler(len(row), rate)
			}
			s.read(&traces[c], row)
			peaks[c] = abs(traces[c][extreme(traces[c][:], traceCentre-spreadReach, traceCentre+spreadReach)])
			noise[c] = traces[c].flanks()
		}
	}
	clearest := clearestOf(peaks, noise)
	if peaks[clearest] == 0 {
		return Signature{}
	}
	centre := int(math.Round(traces[clearest].middle()))
	template := withoutOffset(traces[clearest][centre-coreReach : centre+coreReach+1])
	if !normalize(template) {
		return Signature{}
	}
	field, lags := make([]float32, len(epoch)), make([]int, len(epoch))
	model := traces[clearest].match(template)
	for c := range traces {
		matched := traces[c].match(template)
		at := extreme(matched[:], centre-spreadReach, centre+spreadReach)
		field[c], lags[c], noise[c] = matched[at], at-centre, matched.flanks()
		// A broad spike reaches into the flanks, and is not its own background.
		matched.add(-field[c]/model[centre], &model, -lags[c])
		if rest := matched.flanks(); rest < noise[c] {
			noise[c] = rest
		}
	}
	typical := typicalOf(noise)
	var sum trace
	for c, v := range field {
		floor := fieldSDs * max(noise[c], typical)
		if c == clearest {
			floor = min(floor, 0.7*abs(v))
		}
		if field[c] = 0; abs(v) > floor {
			field[c] = v - floor*(floor/v)
			sum.add(field[c]/peaks[clearest], &traces[c], lags[c])
		}
	}
	return newSignature(field, sum.shape())
}

// clearestOf picks the channel with the largest peak, of those that stand out
// from their background nearly as well as any.
func clearestOf(peaks, noise []float32) int {
	typical, scores := typicalOf(noise), make([]float32, len(peaks))
	for c, peak := range peaks {
		if peak > 0 {
			scores[c] = peak / (noise[c] + 2*typical + 1e-3*peak)
		}
	}
	clearest := extreme(scores, 0, len(scores)-1)
	least := 0.6 * scores[clearest]
	for c, score := range scores {
		if score >= least && peaks[c] > peaks[clearest] {
			clearest = c
		}
	}
	return clearest
}

// sampler turns centred rows into traces: means over 8 ms, less the mean over 100 ms.
type sampler struct {
	sums []float64 // of a row before each sample
	// A step of a trace begins at a fraction of a sample of the row.
	samples   [traceSamples + 2]int
	fractions [traceSamples + 2]float64
	// fast and slow are 1 over the widths of the two means, or 0 beyond the row.
	fast, slow [traceSamples]float64
}

func newSampler(samples int, rate float64) *sampler {
	s := &sampler{sums: make([]float64, samples+1)}
	var places [traceSamples + 2]float64
	for k := range places {
		places[k] = min(max(float64(samples)/2+float64(k-1-traceCentre)*rate/shapeRate, 0), float64(samples))
		s.samples[k] = min(int(places[k]), samples-1)
		s.fractions[k] = places[k] - float64(s.samples[k])
	}
	for k := range s.fast {
		if width := places[k+2] - places[k]; width > 0 {
			lo, hi := slowSpan(k)
			s.fast[k], s.slow[k] = 1/width, 1/(places[hi]-places[lo])
		}
	}
	return s
}

func slowSpan(k int) (lo, hi int) { return max(k+1-slowReach, 0), min(k+1+slowReach, traceSamples+1) }

func (s *sampler) read(t *trace, row []float32) {
	sum, sums := 0.0, s.sums[1:][:len(row)]
	for i, v := range row {
		sum += float64(v)
		sums[i] = sum
	}
	var integrals [traceSamples + 2]float64
	for k, i := range &s.samples {
		integrals[k] = s.sums[i] + s.fractions[k]*float64(row[i])
	}
	for k := range t {
		lo, hi := slowSpan(k)
		t[k] = float32((integrals[k+2]-integrals[k])*s.fast[k] - (integrals[hi]-integrals[lo])*s.slow[k])
	}
}

// flanks is the root mean square away from the centre.
func (t *trace) flanks() float32 {
	before, after := t[:traceCentre-flankStart+1], t[traceCentre+flankStart:]
	return float32(math.Sqrt(float64(kernel.Dot(before, 0, before)+kernel.Dot(after, 0, after)) / float64(2*len(after))))
}

// typicalOf is the median of the values above zero.
func typicalOf(values []float32) float32 {
	positive := slices.DeleteFunc(slices.Clone(values), func(v float32) bool { return !(v > 0) })
	return order.Quantile(positive, 0.5, order.Lower)
}

// add adds another trace, weighted and moved earlier by lag samples.
func (t *trace) add(weight float32, other *trace, lag int) {
	kernel.AddScaled(t[max(-lag, 0):traceSamples-max(lag, 0)], weight, other[max(lag, 0):])
}

// match correlates the trace with a template that is centred on each sample.
func (t *trace) match(template []float32) (matched trace) {
	for k, weight := range template {
		matched.add(weight, t, k-len(template)/2)
	}
	return matched
}

// middle is the spike's centre of mass, which unlike its peak does not jump
// between the lobes of a biphasic spike.
func (t *trace) middle() float64 {
	var moment, mass float64
	for k := -coreReach; k <= coreReach; k++ {
		square := float64(t[traceCentre+k]) * float64(t[traceCentre+k])
		moment += float64(k) * square * square
		mass += square * square
	}
	if mass == 0 {
		return traceCentre
	}
	return traceCentre + moment/mass
}

// shape centres the trace, and tapers it, since noise outlasts the spike.
func (t *trace) shape() (shape [shapeSamples]float32) {
	dsp.Resample(shape[:], t[:], t.middle()-shapeCentre, 1)
	for i := range shape {
		side := shapeCentre
		if i > shapeCentre {
			side = shapeSamples - shapeCentre
		}
		shape[i] *= float32(1+math.Cos(math.Pi*float64(i-shapeCentre)/float64(side))) / 2
	}
	return shape
}
