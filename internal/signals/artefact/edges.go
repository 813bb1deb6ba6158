package artefact

import (
	"cmp"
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
	edgeMicrovolts = 20
)

// edge is a jump or a pulse that is too abrupt for the brain.
type edge struct {
	at      int     // the sample that ends the steepest step
	start   int     // the sample that ends its first steep step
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
	t.bend = resize(t.bend, len(t.slope))
	difference(t.bend, t.slope)
	var found []edge
	for _, at := range t.lonePeaks(t.slope, surround, float32(edgeMicrovolts/max(2, edgeSeconds*t.rate))) {
		e, ok := t.edgeAt(at, surround)
		if ok {
			found = append(found, e)
		}
	}
	if t.rate < kinkRate {
		for _, at := range t.lonePeaks(t.bend, surround, kinkMicrovolts) {
			e, ok := t.kinkAt(at, surround)
			if ok {
				found = withEdge(found, e, surround)
			}
		}
	}
	for i := range found {
		found[i].plain = found[i].plain && t.unlikeSpike(found[i]) && t.outdoesSpikes(found, i)
	}
	return found
}

// withEdge adds an edge to those in time order, unless one lies within so many samples of it.
func withEdge(edges []edge, e edge, near int) []edge {
	i, _ := slices.BinarySearchFunc(edges, e.at-near, byTime)
	if i == len(edges) || edges[i].at > e.at+near {
		return slices.Insert(edges, i, e)
	}
	edges[i].abrupt, edges[i].plain = true, edges[i].plain || e.plain
	return edges
}

func byTime(e edge, at int) int { return cmp.Compare(e.at, at) }

// lonePeaks returns the samples at which the size of a series is at least least, and is unmatched in
// the pieces of the given length on either side.
func (t *traceJudge) lonePeaks(series []float32, length int, least float32) []int {
	t.bounds = t.bounds[:0]
	for i := 0; i <= len(series); i += length {
		t.bounds = append(t.bounds, i)
	}
	pieces := len(t.bounds) - 1
	t.low, t.high = resize(t.low, pieces), resize(t.high, pieces)
	kernel.MinMax(t.low, t.high, series, t.bounds)
	sizes := t.high
	for i, low := range t.low {
		sizes[i] = max(sizes[i], -low)
	}
	var peaks []int
	for i := 1; i+1 < pieces; i++ {
		peak := sizes[i]
		// An edge reaches into one neighbouring piece at most.
		if peak >= least && peak > sizes[i-1] && peak >= sizes[i+1] && min(sizes[i-1], sizes[i+1]) <= 0.5*peak {
			peaks = append(peaks, t.bounds[i]+slices.IndexFunc(series[t.bounds[i]:], func(v float32) bool { return abs(v) == peak }))
		}
	}
	return peaks
}

// usualBend is the median size of the second difference around a sample.
func (t *traceJudge) usualBend(at, surround int) float64 {
	var bends []float64
	for _, v := range t.bend[max(0, at-4*surround):min(len(t.bend), at+4*surround)] {
		bends = append(bends, float64(abs(v)))
	}
	return quantile(bends, 0.5)
}

// unlikeSpike reports whether an edge has the shape of a pop. At a low sampling rate a spike too rises
// in a sample or two, but it soon falls back, where a pop decays slowly or leaves from a sharp corner.
func (t *traceJudge) unlikeSpike(e edge) bool {
	const soon = 0.04 // s
	later := e.at + count(soon, t.rate)
	if t.rate >= kinkRate || e.at < 3 || later >= len(t.x) {
		return t.rate >= kinkRate
	}
	own := t.slope[e.at]
	before, after := t.slope[e.at-1], t.slope[e.at+1]
	oneSample := max(abs(before-t.slope[e.at-2]), abs(after-t.slope[e.at+2])) < 0.15*abs(own-(before+after)/2)
	if oneSample {
		return true
	}
	direction := float32(math.Copysign(1, float64(own)))
	for _, v := range t.x[e.at+1 : later] {
		if float64(direction*(v-t.x[e.at-2])) < 0.4*e.height {
			return false
		}
	}
	return true
}

// outdoesSpikes reports whether an edge bends far more sharply than the signal around it. The sharpest
// spike of a seizure has others nearly as sharp beside it.
func (t *traceJudge) outdoesSpikes(edges []edge, i int) bool {
	sharpest := func(from, to int) (bend float32) {
		for k := max(2, from); k < min(len(t.slope), to); k++ {
			bend = max(bend, abs(t.bend[k]))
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

// standingOut returns the range, near a sample, in which a series has more than a share of its size there.
func standingOut(series []float32, at, surround int, share float32) interval {
	steep := interval{at, at + 1}
	for i := max(1, at-surround); i <= at+surround && i < len(series); i++ {
		if abs(series[i]) > share*abs(series[at]) {
			steep = interval{min(steep.from, i), max(steep.to, i+1)}
		}
	}
	return steep
}

func (t *traceJudge) edgeAt(at, surround int) (edge, bool) {
	peak := abs(t.slope[at])
	steep := standingOut(t.slope, at, surround, edgeShare)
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
	contrast := float64(peak) / t.usualBend(at, surround)
	if contrast < edgeContrast {
		return edge{}, false
	}
	e := edge{at: at, start: steep.from, height: float64(height), seconds: float64(steep.length()) / t.rate}
	e.pulse = abs(t.x[steep.to]-before) < 0.5*height
	// A pulse of two phases has three flanks. Any other edge that takes over 3 ms must be far steeper than all around.
	twoPhases := t.slope[at]*t.slope[steep.from] < 0 && t.slope[at]*t.slope[steep.to-1] < 0
	e.abrupt = steep.length() <= max(1, int(0.003*t.rate)) || (e.pulse && steep.length() <= 2) || twoPhases ||
		standingOut(t.slope, at, surround, 0.22).length() <= max(2, int(0.004*t.rate)) ||
		standingOut(t.slope, at, surround, 0.1).length() <= max(3, int(0.01*t.rate))
	e.plain = e.abrupt && contrast >= popContrast
	// The brain's spikes are no shorter than this, however evenly they come.
	if !e.abrupt && (!e.pulse || e.seconds > 0.016) {
		return edge{}, false
	}
	e.channel = t.blame(interval{at - 1, at + 1}, func(x []float32) float64 { return float64(abs(x[1] - x[0])) })
	return e, true
}
