package artefact

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"ictus/internal/numeric/kernel"
)

const (
	// edgeSeconds is the longest that an edge takes, unless that is under five samples.
	edgeSeconds = 0.008
	// edgeSurround is the time on either side, in s, in which nothing else may be nearly as steep.
	edgeSurround = 0.025
	// edgeShare is the share of an edge's steepest slope that counts as nearly as steep.
	edgeShare = 0.35
	// edgeContrast is how many times the usual change of slope around it an edge's slope must be.
	edgeContrast = 6
	// A pop must be plainer than a pulse that belongs to a train. It has popContrast, and bends popLead
	// times more sharply than all but edges within popSurround s.
	popContrast, popLead, popSurround = 12, 2, 1
	// edgeMicrovolts is the height of the smallest edge.
	edgeMicrovolts = 30
	// popSeconds is how long a pop is taken to last.
	popSeconds = 0.25
	// trainPulses is the fewest evenly spaced edges that make a train.
	trainPulses = 4
)

// edge is a jump or a pulse that is too abrupt for the brain.
type edge struct {
	at      int     // the sample that ends the steepest step
	height  float64 // µV
	seconds float64
	// pulse is set where the signal comes back at once.
	pulse bool
	// abrupt is set where it is too short for a spike, and plain where it also stands out from all around it.
	abrupt, plain bool
	channel       int // at fault, or noContact
}

// edges returns the edges of the trace in time order.
func (t *traceJudge) edges() []edge {
	surround := count(edgeSurround, t.rate)
	bounds := t.bounds[:0]
	for i := 0; i <= len(t.slope); i += surround {
		bounds = append(bounds, i)
	}
	t.bounds = bounds
	pieces := len(bounds) - 1
	t.low, t.high = resize(t.low, pieces), resize(t.high, pieces)
	kernel.MinMax(t.low, t.high, t.slope, bounds)
	steepest := t.high
	for i, low := range t.low {
		steepest[i] = max(steepest[i], -low)
	}
	gentlest := float32(edgeMicrovolts / max(2, edgeSeconds*t.rate))
	var found []edge
	for i := 1; i+1 < pieces; i++ {
		peak := steepest[i]
		if peak < gentlest || peak <= steepest[i-1] || peak < steepest[i+1] {
			continue
		}
		// An edge reaches into one neighbouring piece at most.
		if min(steepest[i-1], steepest[i+1]) > 0.5*peak {
			continue
		}
		at := bounds[i] + slices.IndexFunc(t.slope[bounds[i]:], func(v float32) bool { return abs(v) == peak })
		e, ok := t.edgeAt(at, surround)
		if ok {
			found = append(found, e)
		}
	}
	for i := range found {
		found[i].plain = found[i].plain && t.outdoesSpikes(found, i)
	}
	return found
}

// outdoesSpikes reports whether an edge bends far more sharply than the signal around it. The sharpest
// spike of a seizure has others nearly as sharp beside it.
func (t *traceJudge) outdoesSpikes(edges []edge, i int) bool {
	sharpest := func(from, to int) (bend float32) {
		for k := max(2, from); k < min(len(t.slope), to); k++ {
			bend = max(bend, abs(t.slope[k]-t.slope[k-1]))
		}
		return bend
	}
	at, reach, own := edges[i].at, count(popSurround, t.rate), count(edgeSurround, t.rate)
	rival, from := float32(0), at-reach
	for _, other := range edges {
		if other.abrupt && other.at+own > from && other.at-own < at+reach {
			rival = max(rival, sharpest(from, other.at-own))
			from = other.at + own
		}
	}
	return sharpest(at-own, at+own) > popLead*max(rival, sharpest(from, at+reach))
}

// steepAround returns the samples near one whose slope has more than a share of its own.
func (t *traceJudge) steepAround(at, surround int, share float32) interval {
	steep := interval{at, at + 1}
	for i := max(1, at-surround); i <= at+surround && i < len(t.slope); i++ {
		if abs(t.slope[i]) > share*abs(t.slope[at]) {
			steep = interval{min(steep.from, i), max(steep.to, i+1)}
		}
	}
	return steep
}

func (t *traceJudge) edgeAt(at, surround int) (edge, bool) {
	peak := abs(t.slope[at])
	steep := t.steepAround(at, surround, edgeShare)
	if steep.length() > max(5, int(edgeSeconds*t.rate)) || steep.from < 1 || steep.to+surround > len(t.x) {
		return edge{}, false
	}
	before := t.x[steep.from-1]
	var height float32
	for _, v := range t.x[steep.from:steep.to] {
		height = max(height, abs(v-before))
	}
	if height < edgeMicrovolts {
		return edge{}, false
	}
	var bends []float64
	for i := max(1, at-3*surround); i < min(len(t.slope), at+3*surround); i++ {
		bends = append(bends, float64(abs(t.slope[i]-t.slope[i-1])))
	}
	contrast := float64(peak) / quantile(bends, 0.5)
	if contrast < edgeContrast {
		return edge{}, false
	}
	e := edge{at: at, height: float64(height), seconds: float64(steep.length()) / t.rate}
	e.pulse = abs(t.x[steep.to]-before) < 0.5*height
	// A pulse of two phases has three flanks. Any other edge that takes over 3 ms must be far steeper than all around.
	twoPhases := t.slope[at]*t.slope[steep.from] < 0 && t.slope[at]*t.slope[steep.to-1] < 0
	e.abrupt = steep.length() <= max(1, int(0.003*t.rate)) || (e.pulse && steep.length() <= 2) || twoPhases ||
		t.steepAround(at, surround, 0.22).length() <= max(2, int(0.004*t.rate)) ||
		t.steepAround(at, surround, 0.1).length() <= max(3, int(0.01*t.rate))
	e.plain = e.abrupt && contrast >= popContrast
	// The brain's spikes are no shorter than this, however evenly they come.
	if !e.abrupt && (!e.pulse || e.seconds > 0.016) {
		return edge{}, false
	}
	e.channel = t.blame(interval{at - 1, at + 1}, func(x []float32) float64 { return float64(abs(x[1] - x[0])) })
	return e, true
}

// coincidences lists the edges of all traces in one part, by time.
type coincidences struct {
	edges  []edge
	near   int // samples
	traces int
}

func newCoincidences(byTrace [][]edge, traces int, rate float64) *coincidences {
	c := &coincidences{edges: slices.Concat(byTrace...), near: max(2, count(edgeSeconds, rate)), traces: traces}
	slices.SortFunc(c.edges, func(a, b edge) int { return a.at - b.at })
	return c
}

// with returns the edges at the time of e, which is among them.
func (c *coincidences) with(e edge) []edge {
	byTime := func(e edge, at int) int { return cmp.Compare(e.at, at) }
	from, _ := slices.BinarySearchFunc(c.edges, e.at-c.near, byTime)
	to, _ := slices.BinarySearchFunc(c.edges, e.at+c.near+1, byTime)
	return c.edges[from:to]
}

// everywhere reports whether an edge is on so many traces that it is no one contact's.
func (c *coincidences) everywhere(e edge) bool {
	var heights []float64
	for _, other := range c.with(e) {
		heights = append(heights, other.height)
	}
	// An average reference spreads a small copy of one contact's pop over all traces.
	return len(heights) >= max(6, c.traces/10) && e.height < float64(max(4, c.traces/3))*quantile(heights, 0.5)
}

// severalContacts reports whether more than one contact has the edge.
func (c *coincidences) severalContacts(e edge) bool {
	with := c.with(e)
	return len(with) > 1 && slices.ContainsFunc(with, func(other edge) bool { return other.channel != e.channel })
}

// edgeFindings names the edges of a trace: stimulation where they come by the clock, and otherwise pops.
func edgeFindings(edges []edge, all *coincidences, p *part) []finding {
	var found []finding
	inTrain := make([]bool, len(edges))
	for first := range edges {
		if inTrain[first] {
			continue
		}
		members, period := trainFrom(edges, first, p.rate)
		stimuli := 0
		for _, i := range members {
			if edges[i].pulse || all.severalContacts(edges[i]) {
				stimuli++
			}
		}
		if 2*stimuli <= len(members) {
			continue
		}
		for _, i := range members {
			inTrain[i] = true
		}
		e, last := edges[first], edges[members[len(members)-1]]
		f := finding{reason: Stimulation, channel: e.channel, strength: e.height}
		f.span = p.span(interval{e.at - 1, last.at + count(popSeconds, p.rate)})
		f.evidence = fmt.Sprintf("From %.1f s, %d pulses of about %.0f µV come at exactly %.3g Hz, as in stimulation.",
			f.span.From, len(members), e.height, p.rate/period)
		found = append(found, f)
	}
	// A jump or two on many traces are joins in the recording. A loose cable makes more.
	joins := 0
	for _, e := range edges {
		if all.everywhere(e) {
			joins++
		}
	}
	for i, e := range edges {
		if inTrain[i] || !e.plain || (joins <= 2 && all.everywhere(e)) {
			continue
		}
		f := finding{reason: Pop, channel: e.channel, strength: e.height}
		f.span = p.span(interval{e.at - 1, e.at + count(popSeconds, p.rate)})
		f.evidence = fmt.Sprintf("At %.2f s the signal jumps by %.0f µV within %.0f ms, which is too abrupt for the brain.",
			p.time(e.at), e.height, math.Ceil(1000*e.seconds))
		found = append(found, f)
	}
	return found
}

// trainFrom returns the evenly spaced edges that start with the first, and their period in samples.
// A few pulses may be missing, and other edges may lie between. It returns none where there are too few.
func trainFrom(edges []edge, first int, rate float64) (members []int, period float64) {
	const longestPeriod, mostMissed = 5, 3 // s, and pulses
	tolerance := max(2, 0.004*rate)
	for second := first + 1; second < min(len(edges), first+4); second++ {
		period = float64(edges[second].at - edges[first].at)
		if period > longestPeriod*rate {
			break
		}
		members = []int{first, second}
		beats := 1.0
		for i := second + 1; i < len(edges); i++ {
			gap := float64(edges[i].at - edges[members[len(members)-1]].at)
			steps := math.Round(gap / period)
			if steps > mostMissed+1 {
				break
			}
			if steps >= 1 && math.Abs(gap-steps*period) <= tolerance {
				members = append(members, i)
				beats += steps
				period = float64(edges[i].at-edges[first].at) / beats
			}
		}
		// Three pulses are enough where the trace has no other edge.
		enough := len(members) >= trainPulses || (len(members) == 3 && len(edges) == 3 && edges[first].plain)
		others := members[len(members)-1] - first + 1 - len(members)
		if enough && float64(len(members)) > beats/2 && others < len(members) {
			return members, period
		}
	}
	return nil, 0
}
