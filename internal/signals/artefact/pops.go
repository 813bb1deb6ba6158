package artefact

import (
	"fmt"
	"math"
	"slices"
)

const (
	// popSeconds is how long a pop is taken to last.
	popSeconds = 0.25
	// trainPulses is the fewest evenly spaced edges that make a train.
	trainPulses = 4
)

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

func isPlain(e edge) bool { return e.plain }

// trainFrom returns the evenly spaced edges that start with the first, and their period in samples.
// A few pulses may be missing, and other edges may lie between. It returns none where there are too few.
func trainFrom(edges []edge, first int, rate float64) (members []int, period float64) {
	const longestPeriod, mostMissed = 5, 3 // s, and pulses
	tolerance := max(1.9, 0.002*rate)
	for second := first + 1; second < min(len(edges), first+4); second++ {
		period = float64(edges[second].start - edges[first].start)
		if period > longestPeriod*rate {
			break
		}
		members = []int{first, second}
		beats := 1.0
		for i := second + 1; i < len(edges); i++ {
			gap := float64(edges[i].start - edges[members[len(members)-1]].start)
			steps := math.Round(gap / period)
			if steps > mostMissed+1 {
				break
			}
			if steps >= 1 && math.Abs(gap-steps*period) <= tolerance {
				members = append(members, i)
				beats += steps
				period = float64(edges[i].start-edges[first].start) / beats
			}
		}
		// Three pulses are enough where the trace has no other edge.
		enough := len(members) >= trainPulses || (len(members) == 3 && len(edges) == 3 && slices.ContainsFunc(edges, isPlain))
		// A few spikes of a seizure may come evenly by chance.
		enough = enough && (beats*period >= 1.5*rate || len(members) >= 2*trainPulses)
		others := offTheBeat(edges, members, int(2*period))
		if enough && float64(len(members)) > beats/2 && 2*others < len(members) {
			return members, period
		}
	}
	return nil, 0
}

// offTheBeat counts the abrupt edges of like size that lie among the members of a train, or within so many samples of it.
func offTheBeat(edges []edge, members []int, margin int) int {
	from, _ := slices.BinarySearchFunc(edges, edges[members[0]].at-margin, byTime)
	to, _ := slices.BinarySearchFunc(edges, edges[members[len(members)-1]].at+margin, byTime)
	others := 0
	for i := from; i < to; i++ {
		_, member := slices.BinarySearch(members, i)
		if edges[i].abrupt && !member && edges[i].height > edges[members[0]].height/3 {
			others++
		}
	}
	return others
}

// withoutSwitching drops the edges that hum makes as it switches on or off.
func withoutSwitching(edges []edge, hums []finding, p *part) []edge {
	return slices.DeleteFunc(edges, func(e edge) bool {
		return slices.ContainsFunc(hums, func(f finding) bool {
			return e.height < 1.5*f.strength && widen(f.span, popSeconds).Contains(p.time(e.at))
		})
	})
}
