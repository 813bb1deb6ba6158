package artefact

import (
	"fmt"
	"math"
	"slices"

	"ictus/internal/numeric/kernel"
)

const (
	// slowStep is the time between the samples of a contact's slow signal, in s.
	slowStep = 0.025
	// slowBlock is the number of them in which its activity is measured.
	slowBlock = 20
	// silentShare is the share of its activity at rest under which a contact records no EEG.
	silentShare = 0.1
	// deadShare is the share of the usual contact's activity under which one records none at rest.
	deadShare = 0.015
	// floatingSeconds is how much of a noisy stretch is looked at to tell whether its contact floats.
	floatingSeconds = 6
)

// contact is a recorded channel over one part.
type contact struct {
	// slow is the signal under about 10 Hz, free of hum, and rhythm is its second difference, free of drift.
	slow, rhythm []float32
	// activity is the RMS of rhythm in each block.
	activity []float64
	findings []finding
}

func slowHop(rate float64) int { return count(slowStep, rate) }

// newContact measures a channel. The window is a Hann window of 0.1 s, which is blind to 50 and 60 Hz.
func newContact(x, window []float32, hop int) contact {
	n := max(0, (len(x)-len(window))/hop+1)
	c := contact{slow: make([]float32, n), rhythm: make([]float32, n), activity: make([]float64, n/slowBlock)}
	for k := range c.slow {
		piece := x[k*hop:][:len(window)]
		c.slow[k] = piece[0] + kernel.Dot(piece, piece[0], window)
		if k >= 2 {
			c.rhythm[k] = c.slow[k] - 2*c.slow[k-1] + c.slow[k-2]
		}
	}
	for block := range c.activity {
		c.activity[block] = math.Sqrt(energy(c.rhythm[block*slowBlock:][:slowBlock]) / slowBlock)
	}
	return c
}

// findSilence names the contacts whose EEG stops while that of the others goes on.
func (j *judgement) findSilence() {
	block := slowBlock * slowHop(j.Rate)
	for _, c := range j.used {
		j.restActivity[c] = j.resting.level(j.contacts[0][c].activity, block)
	}
	for _, c := range j.used {
		var usual []float64
		for _, other := range j.neighbours(c) {
			usual = append(usual, j.restActivity[other])
		}
		dead := deadShare * quantile(usual, 0.25)
		for n, p := range j.parts {
			own := &j.contacts[n][c]
			silent := make([]bool, len(own.activity))
			for b, activity := range own.activity {
				faint := silentShare * j.restActivity[c]
				fallen := activity < faint && activity < 2*faint*j.usualChange(n, c, interval{b, b + 1})
				silent[b] = fallen || activity < dead
			}
			for _, run := range runs(silent) {
				if run.length() < 3 {
					continue
				}
				samples := run.times(block)
				f := finding{reason: Disconnected, span: p.span(interval{samples.from - block/2, samples.to + block/2}), channel: c}
				share := mean(own.activity[run.from:run.to]) / max(j.restActivity[c], quantile(usual, 0.25))
				f.evidence = fmt.Sprintf("From %.1f to %.1f s the EEG on %s falls to %.0f %% of the usual, while its neighbours' goes on.",
					f.span.From, f.span.To, j.Channels[c].Name, 100*share)
				own.findings = append(own.findings, f)
			}
		}
	}
}

// neighbours returns the few used channels of the same type that are nearest to c in the recording's order,
// and those of the next rows on a grid.
func (j *judgement) neighbours(c int) []int {
	at, _ := slices.BinarySearch(j.used, c)
	offsets := []int{-3, -2, -1, 1, 2, 3}
	columns := j.Channels[c].Columns
	if columns > 3 {
		offsets = append(offsets, -columns, columns)
	}
	var near []int
	for _, offset := range offsets {
		i := at + offset
		if i >= 0 && i < len(j.used) && j.Channels[j.used[i]].Type == j.Channels[c].Type {
			near = append(near, j.used[i])
		}
	}
	return near
}

// usualChange is the median, over the neighbours of c, of their activity in some blocks over that at rest.
func (j *judgement) usualChange(n, c int, blocks interval) float64 {
	var changes []float64
	for _, other := range j.neighbours(c) {
		if j.restActivity[other] > 0 {
			changes = append(changes, mean(j.contacts[n][other].activity[blocks.from:blocks.to])/j.restActivity[other])
		}
	}
	return quantile(changes, 0.5)
}

// floating renames hum or noise as a disconnection where it comes from a contact that is loose. Such a
// contact has lost its EEG, or no longer follows its neighbours, or drifts far as it hums.
func (j *judgement) floating(n int, f finding) finding {
	if f.channel == noContact || f.span.Duration() < 2 || (f.reason == Muscle && f.span.Duration() < 3) {
		return f
	}
	c, own := f.channel, j.contacts[n][f.channel]
	block := slowBlock * slowHop(j.Rate)
	samples := j.parts[n].samples(f.span)
	blocks := interval{samples.from/block + 1, min(len(own.activity), samples.to/block-1)}
	blocks.to = min(blocks.to, blocks.from+int(floatingSeconds*j.Rate)/block)
	if blocks.length() < 2 {
		return f
	}
	now := blocks.times(slowBlock)
	rest := interval{0, min(len(j.contacts[0][c].slow), j.resting.samples/slowHop(j.Rate))}
	var likeness, likenessAtRest float64
	for _, other := range j.neighbours(c) {
		likeness = max(likeness, correlation(own.rhythm, j.contacts[n][other].rhythm, now))
		likenessAtRest = max(likenessAtRest, correlation(j.contacts[0][c].rhythm, j.contacts[0][other].rhythm, rest))
	}
	// A seizure soon brings activity and drift of its own, so the start is also looked at by itself.
	change := func(v interval) float64 { return mean(own.activity[v.from:v.to]) / j.restActivity[c] }
	first := interval{blocks.from, blocks.from + 2}
	ownDrift := max(j.loneDrift(n, c, blocks), j.loneDrift(n, c, interval{blocks.from, min(blocks.to, blocks.from+5)}))
	var sign string
	switch {
	case change(blocks) < 0.4*min(1, j.usualChange(n, c, blocks)) || change(first) < 0.3*min(1, j.usualChange(n, c, first)):
		sign = fmt.Sprintf("its EEG falls to %.0f %% of that at rest", 100*min(change(blocks), change(first)))
	case blocks.length() >= 4 && likenessAtRest > 0.45 && likeness < min(0.25, likenessAtRest/2.5):
		sign = fmt.Sprintf("its correlation with its neighbours falls from %.2f to %.2f", likenessAtRest, likeness)
	case f.reason == Line && ownDrift > 0:
		sign = fmt.Sprintf("it drifts by %.0f µV", ownDrift)
	default:
		return f
	}
	f.reason = Disconnected
	f.evidence = fmt.Sprintf("From %.1f s %s picks up noise as a loose contact does, and %s.", f.span.From, j.Channels[c].Name, sign)
	return f
}

// loneDrift is how far a channel drifts over some blocks, in µV. It is 0 unless that is far more
// than at rest, and than any neighbour does.
func (j *judgement) loneDrift(n, c int, blocks interval) float64 {
	v := blocks.times(slowBlock)
	own := drift(j.contacts[n][c].slow, v)
	rivals := func(other int) bool { return 2*drift(j.contacts[n][other].slow, v) > own }
	if own < 3*j.driftAtRest(c, v.length()) || slices.ContainsFunc(j.neighbours(c), rivals) {
		return 0
	}
	return own
}

// driftAtRest is how far a channel drifts at rest in so many samples of its slow signal.
func (j *judgement) driftAtRest(c, length int) float64 {
	slow := j.contacts[0][c].slow
	end := min(len(slow), j.resting.samples/slowHop(j.Rate))
	var drifts []float64
	for first := 0; first == 0 || first+length <= end; first += slowBlock {
		drifts = append(drifts, drift(slow, interval{first, min(end, first+length)}))
	}
	return quantile(drifts, j.resting.quantile)
}

// correlation is the size of the correlation of two signals without a mean, over a range.
func correlation(a, b []float32, v interval) float64 {
	a, b = a[v.from:v.to], b[v.from:v.to]
	return math.Abs(dot(a, b)) / math.Sqrt(energy(a)*energy(b)+math.SmallestNonzeroFloat32)
}

// drift is the range, in µV, of the means of a slow signal's blocks.
func drift(slow []float32, v interval) float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for first := v.from; first+slowBlock <= v.to; first += slowBlock {
		level := 0.0
		for _, value := range slow[first:][:slowBlock] {
			level += float64(value) / slowBlock
		}
		low, high = min(low, level), max(high, level)
	}
	return max(0, high-low)
}
