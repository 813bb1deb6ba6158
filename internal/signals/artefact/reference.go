package artefact

import (
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/numeric/kernel"
)

const (
	// fewestSharing is the fewest traces from which their reference can be judged.
	fewestSharing = 5
	// medianOf is the most channels whose median stands for the recorded reference.
	medianOf = 9
	// referenceShare is the share of a trace's fast power that the reference must add.
	referenceShare = 0.3
)

// reference is what some traces have in common: the recording's own reference, or an average.
type reference struct {
	// averaged lists the channels of an average, and is empty for the recorded reference.
	averaged []int
	traces   []int
	// common is, for each part, what the reference adds to each of the traces.
	common []*signal
	rest   densities
}

// references groups the traces by their reference. It cancels in the others.
func (j *judgement) references() []*reference {
	var found []*reference
	for i, trace := range j.Traces {
		if !judged(trace) || len(trace.Terms) != 1 || j.Channels[trace.Terms[0].Channel].Pair[1] != "" {
			continue
		}
		at := slices.IndexFunc(found, func(r *reference) bool {
			return j.Traces[r.traces[0]].Type == trace.Type && slices.Equal(r.averaged, trace.Reference)
		})
		if at < 0 {
			at = len(found)
			found = append(found, &reference{averaged: trace.Reference})
		}
		found[at].traces = append(found[at].traces, i)
	}
	return found
}

func (j *judgement) measureReference(r *reference) {
	for _, p := range j.parts {
		x := make([]float32, p.length)
		for _, c := range r.averaged {
			kernel.AddScaled(x, -1/float32(len(r.averaged)), p.rows[c])
		}
		if len(r.averaged) == 0 && len(r.traces) >= fewestSharing {
			var rows [][]float32
			n := min(medianOf, len(r.traces)-1+len(r.traces)%2)
			for i := range n {
				rows = append(rows, p.rows[j.Traces[r.traces[i*len(r.traces)/n]].Terms[0].Channel])
			}
			followMedianSlope(x, rows)
		}
		s := &signal{framing: j.framing}
		s.measure(x)
		r.common = append(r.common, s)
	}
	r.rest = r.common[0].atRest(j.resting)
}

// followMedianSlope makes x move at each sample by the median of what the rows move by.
func followMedianSlope(x []float32, rows [][]float32) {
	var slopes [medianOf]float32
	for i := 1; i < len(x); i++ {
		for n, row := range rows {
			slope := row[i] - row[i-1]
			for k := range n {
				slopes[k], slope = min(slopes[k], slope), max(slopes[k], slope)
			}
			slopes[n] = slope
		}
		x[i] = x[i-1] + slopes[len(rows)/2]
	}
}

// share is the reference's part in a trace, in one window.
type share struct {
	// power is the share of the fast power. It is 0 where the reference has added little since rest.
	power float64
	// misleads is set where the trace would not stand out as it does without the reference.
	misleads bool
}

// sharedPower returns the reference's share in each window of two blocks.
func (t *traceJudge) sharedPower(r *reference, common *signal) []share {
	shares := make([]share, max(0, t.blocks()-1))
	for first := range shares {
		window := interval{first, first + 2}
		own, shared := t.over(window), common.over(window)
		// Hum is looked at apart, since steady hum would hide a rise of the rest.
		for _, bins := range []interval{{bin70, min(t.top, bin110) + 1}, {bin50, bin60 + 1}} {
			if bins.length() <= 0 {
				continue
			}
			level, atRest := shared.band(bins.from, bins.to-1), r.rest.band(bins.from, bins.to-1)
			total := own.band(bins.from, bins.to-1)
			if level < 2*atRest || level-atRest <= referenceShare*total {
				continue
			}
			left := 0.0
			for k := window.from * framesPerBlock; k < window.to*framesPerBlock; k++ {
				for b := bins.from; b < bins.to; b++ {
					left += power(complex128(t.frames[k][b] - common.frames[k][b]))
				}
			}
			left /= 2 * frameBandwidth * float64(2*framesPerBlock*bins.length())
			if left >= (1-referenceShare)*total {
				continue
			}
			// A trace whose own activity stands out is doubted only where noise drowns it. A seizure
			// reaches the reference too, and is told from noise by its steeply falling spectrum.
			standsOut := left > 4*t.rest.band(bins.from, bins.to-1)
			drowned := left < total/3 && shared.band(bin30, bin40) < 5*level
			shares[first].power = max(shares[first].power, 1-left/total)
			shares[first].misleads = shares[first].misleads || !standsOut || drowned
		}
	}
	return shares
}

// findReference names the reference on the traces that follow it, at the times when most of them do.
func (j *judgement) findReference(r *reference, n int) {
	if len(r.traces) < fewestSharing {
		return
	}
	following := make([]int, len(j.shares[n][r.traces[0]]))
	for _, i := range r.traces {
		for window, share := range j.shares[n][i] {
			if share.power > 0 {
				following[window]++
			}
		}
	}
	culprits := map[int]int{}
	for _, i := range r.traces {
		shares := j.shares[n][i]
		noisy := make([]bool, len(shares))
		for window, share := range shares {
			noisy[window] = share.misleads && 2*following[window] >= len(r.traces)
		}
		for _, run := range runs(noisy) {
			if run.length() < 2 {
				continue
			}
			culprit, known := culprits[run.from]
			if !known {
				culprit = roughest(j.parts[n], r.averaged, r.common[n].blockSamples(interval{run.from, run.from + 2}))
				culprits[run.from] = culprit
			}
			// An average carries a contact's own activity to the other traces, not to its own.
			if culprit == j.Traces[i].Terms[0].Channel {
				continue
			}
			span := j.parts[n].span(r.common[n].blockSamples(interval{run.from, run.to + 1}))
			share := shares[(run.from+run.to)/2].power
			f := finding{reason: Reference, span: span, channel: culprit, strength: share * span.Duration()}
			f.evidence = referenceEvidence(span, share, following[run.from], len(r.traces))
			j.findings[i] = append(j.findings[i], f)
		}
	}
}

func referenceEvidence(span eeg.Span, share float64, following, traces int) string {
	return fmt.Sprintf(
		"From %.1f to %.1f s, %.0f %% of the fast activity comes from the reference: %d of %d traces show the same signal.",
		span.From, span.To, 100*share, following, traces)
}

// roughest returns the channel that has most of the fast activity of all of them, or noContact.
func roughest(p *part, channels []int, samples interval) int {
	culprit, most, total := noContact, 0.0, math.SmallestNonzeroFloat64
	for _, c := range channels {
		own := roughness(p.rows[c][samples.from:samples.to])
		total += own
		if own > most {
			culprit, most = c, own
		}
	}
	if most < total/2 {
		return noContact
	}
	return culprit
}
