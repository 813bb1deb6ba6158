package artefact

import (
	"context"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/numeric/kernel"
	"ictus/internal/parallel"
)

// shortestPart is the least signal, in s, in which anything is judged, and shortestRest the least that
// shows a trace at rest.
const shortestPart, shortestRest = 0.5, 2

// Judge finds the artefacts in the baseline and the stretch. Under half a second of signal gives none.
func Judge(ctx context.Context, in Input) (Verdict, error) {
	var verdict Verdict
	j, err := newJudgement(in)
	if j == nil {
		return verdict, err
	}
	err = j.judgeContacts(ctx)
	if err != nil {
		return verdict, err
	}
	err = j.judgeTraces(ctx)
	if err != nil {
		return verdict, err
	}
	for i, findings := range j.findings {
		verdict.add(i, findings, in.Channels)
	}
	return verdict, nil
}

// judgement is one call of Judge.
type judgement struct {
	Input
	used []int // channels, in order
	// parts holds the baseline, if there is one, and the stretch.
	parts   []*part
	resting resting
	framing *framing

	restActivity []float64   // by channel
	contacts     [][]contact // part x channel
	edges        [][][]edge  // part x trace
	shares       [][][]share // part x trace x window, from sharedPower
	findings     [][]finding // by trace
}

// newJudgement returns nil where the input is wrong, or holds nothing to judge.
func newJudgement(in Input) (*judgement, error) {
	err := checkRate(in.Rate)
	if err != nil {
		return nil, err
	}
	used, err := in.usedChannels()
	if len(used) == 0 {
		return nil, err
	}
	stretch, err := in.newPart("stretch", in.Stretch, used)
	if err != nil || stretch.length < count(shortestPart, in.Rate) {
		return nil, err
	}
	j := &judgement{Input: in, used: used, parts: []*part{stretch}, framing: newFraming(in.Rate)}
	j.resting = resting{stretch.length, 0.25}
	if in.Onset >= stretch.start+shortestRest && in.Onset < stretch.time(stretch.length) {
		j.resting = resting{count(in.Onset-stretch.start, in.Rate), 0.5}
	}
	if len(in.Baseline.Samples) > 0 {
		baseline, err := in.newPart("baseline", in.Baseline, used)
		if err != nil {
			return nil, err
		}
		if baseline.length >= count(shortestRest, in.Rate) {
			j.parts, j.resting = []*part{baseline, stretch}, resting{baseline.length, 0.5}
		}
	}
	j.restActivity, j.findings = make([]float64, len(in.Channels)), make([][]finding, len(in.Traces))
	for range j.parts {
		j.contacts = append(j.contacts, make([]contact, len(in.Channels)))
		j.edges = append(j.edges, make([][]edge, len(in.Traces)))
		j.shares = append(j.shares, make([][]share, len(in.Traces)))
	}
	return j, nil
}

// judgeContacts finds what only a recorded channel shows: clipping and disconnection.
func (j *judgement) judgeContacts(ctx context.Context) error {
	window := hann(count(0.1, j.Rate))
	err := parallel.Blocks(ctx, len(j.used), 1, func(i, _ int) {
		c := j.used[i]
		for n, p := range j.parts {
			p.rows[c] = withoutGaps(p.rows[c])
			j.contacts[n][c] = newContact(p.rows[c], window, slowHop(j.Rate))
			j.contacts[n][c].findings = heldFindings(p, c, j.Channels[c].Name)
			j.excuseTrimmedTips(p, c, j.contacts[n][c].findings)
		}
	})
	if err == nil {
		j.findSilence()
	}
	return err
}

// judgeTraces finds the rest on the traces themselves, since what cancels in a trace does it no harm.
func (j *judgement) judgeTraces(ctx context.Context) error {
	references := j.references()
	referenceOf := make([]*reference, len(j.Traces))
	for _, r := range references {
		j.measureReference(r)
		for _, i := range r.traces {
			referenceOf[i] = r
		}
	}
	var traces []int
	for i, trace := range j.Traces {
		if judged(trace) {
			traces = append(traces, i)
		}
	}
	workers := make([]traceJudge, parallel.Workers(len(traces)))
	for w := range workers {
		workers[w] = traceJudge{signal: signal{framing: j.framing}, combs: newCombFinder(j.Rate)}
	}
	parallel.Spread(len(workers), len(traces), func(worker, task int) {
		if ctx.Err() == nil {
			j.judgeTrace(&workers[worker], traces[task], referenceOf[traces[task]])
		}
	})
	if ctx.Err() != nil {
		return ctx.Err()
	}
	for n, p := range j.parts {
		all := newCoincidences(j.edges[n], len(traces), j.Rate)
		for _, i := range traces {
			j.findings[i] = append(j.findings[i], edgeFindings(j.edges[n][i], all, p)...)
		}
		for _, r := range references {
			j.findReference(r, n)
		}
	}
	return nil
}

// traceJudge is a worker's view of the trace and part in hand, with its memory.
type traceJudge struct {
	signal
	trace eeg.Derivation
	part  *part
	// rest is the trace's spectrum at rest, and restSlope the energy of its slope in a block.
	rest      densities
	restSlope float64

	combs                    *combFinder
	derived, bend, low, high []float32
	bounds                   []int
}

func (j *judgement) judgeTrace(t *traceJudge, i int, r *reference) {
	t.trace = j.Traces[i]
	for n, p := range j.parts {
		t.part = p
		t.derived = resize(t.derived, p.length)
		clear(t.derived)
		for _, term := range t.trace.Terms {
			kernel.AddScaled(t.derived, term.Weight, p.rows[term.Channel])
			j.findings[i] = append(j.findings[i], j.contacts[n][term.Channel].findings...)
		}
		if r != nil && len(r.averaged) > 0 {
			kernel.AddScaled(t.derived, 1, r.common[n].x)
		} else {
			for _, c := range t.trace.Reference {
				kernel.AddScaled(t.derived, -1/float32(len(t.trace.Reference)), p.rows[c])
			}
		}
		t.measure(t.derived)
		slopes := t.blockSlopes()
		if n == 0 {
			t.rest, t.restSlope = t.atRest(j.resting), j.resting.level(slopes, t.block())
		}
		hums := t.lineFindings()
		for _, f := range slices.Concat(hums, t.muscleFindings()) {
			j.findings[i] = append(j.findings[i], j.floating(n, f))
		}
		j.findings[i] = append(j.findings[i], t.trainFindings(slopes)...)
		j.edges[n][i] = withoutSwitching(t.edges(), hums, p)
		if r != nil {
			j.shares[n][i] = t.sharedPower(r, r.common[n])
		}
	}
}

// blame returns the channel of the trace on which an artefact is clearly the largest, or noContact.
func (t *traceJudge) blame(samples interval, size func(x []float32) float64) int {
	if len(t.trace.Terms) == 1 {
		return t.trace.Terms[0].Channel
	}
	culprit, largest, second := noContact, 0.0, math.SmallestNonzeroFloat64
	for _, term := range t.trace.Terms {
		own := size(t.part.rows[term.Channel][samples.from:samples.to])
		second = max(second, min(own, largest))
		if own > largest {
			culprit, largest = term.Channel, own
		}
	}
	if largest < 1.5*second {
		return noContact
	}
	return culprit
}
