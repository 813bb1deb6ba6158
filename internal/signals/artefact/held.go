package artefact

import (
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/numeric/kernel"
)

const (
	// Equal samples are clipping where the odds against chance pass these natural logarithms: the
	// first at the highest or lowest value of the whole part, and the second at any other peak.
	railOdds, peakOdds = 8, 15
	// flatSeconds is the time for which a value that is no peak must be held to be a dropout, and
	// stillSeconds that time where the signal comes to it gently.
	flatSeconds, stillSeconds = 0.1, 0.5
	// peakSurround is the time on either side, in s, in which nothing passes a clipped peak.
	peakSurround = 0.1
)

// plateau gathers the peaks of a channel that have one value.
type plateau struct {
	value float32
	runs  []interval
	odds  float64
}

// heldFindings names the samples of a recorded channel that repeat a value: clipping at a peak,
// and a disconnection elsewhere.
func heldFindings(p *part, channel int, name string) []finding {
	x := p.rows[channel]
	var low, high [1]float32
	kernel.MinMax(low[:], high[:], x, []int{0, len(x)})
	step := resolution(x)
	// An input that is cut off reads 0, which may be the extreme of a channel with an offset.
	isRail := func(value float32) bool { return (value == low[0] || value == high[0]) && abs(value) > step }
	var flats []interval
	var plateaus []plateau
	for _, run := range repeats(x, low[0], high[0]) {
		value, seconds := x[run.from], float64(run.length())/p.rate
		// A sample equals its neighbour by chance once in as many times as it usually moves by steps.
		steps := float64(approach(x, run) / step)
		if steps < 4 && seconds < stillSeconds {
			continue
		}
		peak := run.length() < len(x) && isRail(value)
		peak = peak || (seconds < stillSeconds && abs(value) > step && isPeak(x, run, count(peakSurround, p.rate)))
		if peak {
			plateaus = withPeak(plateaus, value, run, steps)
		} else if seconds >= flatSeconds {
			flats = append(flats, run)
		}
	}
	var found []finding
	for _, level := range plateaus {
		if level.odds < peakOdds && (level.odds < railOdds || !isRail(level.value)) {
			continue
		}
		// A flat stretch at the level of the clipping is more of it.
		same := func(run interval) bool { return x[run.from] == level.value }
		for _, run := range flats {
			if same(run) {
				level.runs = append(level.runs, run)
			}
		}
		flats = slices.DeleteFunc(flats, same)
		found = append(found, level.findings(p, channel, name)...)
	}
	for _, run := range flats {
		f := finding{reason: Disconnected, span: p.span(run), channel: channel, strength: p.span(run).Duration()}
		f.evidence = fmt.Sprintf("%s records nothing for %.1f s from %.1f s: its value does not change.", name, f.strength, f.span.From)
		found = append(found, f)
	}
	return found
}

// withPeak adds a run to the plateau of its value. The signal approaches it by so many steps a sample.
func withPeak(plateaus []plateau, value float32, run interval, steps float64) []plateau {
	i := slices.IndexFunc(plateaus, func(other plateau) bool { return other.value == value })
	repeated := run.length()
	if i < 0 {
		i = len(plateaus)
		plateaus = append(plateaus, plateau{value: value})
		repeated--
	}
	plateaus[i].runs = append(plateaus[i].runs, run)
	plateaus[i].odds += float64(repeated) * math.Log(min(max(steps, 2), 1000))
	return plateaus
}

func (level plateau) findings(p *part, channel int, name string) []finding {
	samples := 0
	for _, run := range level.runs {
		samples += run.length()
	}
	first := p.time(level.runs[0].from)
	evidence := fmt.Sprintf("%s is cut off at %.0f µV for %d samples, first at %.2f s.", name, level.value, samples, first)
	var found []finding
	for _, run := range level.runs {
		found = append(found, finding{reason: Clipped, span: p.span(run), channel: channel, strength: float64(samples), evidence: evidence})
	}
	return found
}

// excuseTrimmedTips marks as harmless the clipping that trims the tips of a discharge. There it is brief,
// the fast activity stands out without it, and most of that activity is not its doing.
func (j *judgement) excuseTrimmedTips(p *part, channel int, findings []finding) {
	const (
		surround   = 1.5  // s on either side
		corner     = 0.01 // s on either side of a clipped run, which its corners may roughen
		longestTip = 0.08 // s
	)
	var clipped, corners []eeg.Span
	for _, f := range findings {
		if f.reason == Clipped {
			clipped, corners = append(clipped, f.span), append(corners, widen(f.span, corner))
		}
	}
	if len(clipped) == 0 {
		return
	}
	x, block := p.rows[channel], j.framing.block()
	var blocks []float64
	for piece := range slices.Chunk(j.parts[0].rows[channel], block) {
		blocks = append(blocks, roughness(piece)/float64(len(piece)))
	}
	atRest := j.resting.level(blocks, block)
	clipped, corners = union(clipped), union(corners)
	excused := map[int]bool{} // by the block in which the clipping starts
	for i, f := range findings {
		at := p.samples(f.span).from / block
		_, known := excused[at]
		if !known {
			around := p.samples(widen(f.span, surround))
			var unclipped, away int
			var ownRoughness float64
			for _, span := range p.span(around).Without(clipped) {
				unclipped += p.samples(span).length()
			}
			for _, span := range p.span(around).Without(corners) {
				v := p.samples(span)
				away += v.length()
				ownRoughness += roughness(x[v.from:v.to])
			}
			excused[at] = 10*unclipped > 9*around.length() && ownRoughness > 6*atRest*float64(away) &&
				10*ownRoughness > roughness(x[around.from:around.to])
		}
		findings[i].harmless = f.reason == Clipped && f.span.Duration() < longestTip && excused[at]
	}
}

// repeats returns the runs of two or more equal samples, and the single samples at either extreme.
func repeats(x []float32, low, high float32) []interval {
	var found []interval
	for i := 0; i < len(x); i++ {
		v := x[i]
		if v != low && v != high && (i+1 == len(x) || v != x[i+1]) {
			continue
		}
		first := i
		for i+1 < len(x) && x[i+1] == v {
			i++
		}
		// A pair on a flank is chance, and there are many.
		onFlank := i == first+1 && first > 0 && i+1 < len(x) && (x[first-1] < v) != (x[i+1] < v)
		if !onFlank {
			found = append(found, interval{first, i + 1})
		}
	}
	return found
}

// resolution estimates the step between the values that a channel can have, in µV.
func resolution(x []float32) float32 {
	const looked = 2000
	step := float32(math.MaxFloat32)
	stride := max(1, len(x)/looked)
	for i := 2; i < len(x); i += stride {
		for _, change := range [...]float32{abs(x[i] - x[i-1]), abs(x[i] - x[i-2])} {
			if change > 0 && change < step {
				step = change
			}
		}
	}
	if step == math.MaxFloat32 {
		return 1
	}
	return step
}

// approach is the mean size of the steps into and out of a run.
func approach(x []float32, run interval) float32 {
	value := x[run.from]
	return (abs(x[max(0, run.from-1)]-value) + abs(x[min(len(x)-1, run.to)]-value)) / 2
}

// isPeak reports whether no sample near a run lies beyond it, on one side.
func isPeak(x []float32, run interval, surround int) bool {
	value := x[run.from]
	var above, below bool
	for i := 1; i <= surround && (!above || !below); i++ {
		before, after := x[max(0, run.from-i)], x[min(len(x)-1, run.to-1+i)]
		above = above || before > value || after > value
		below = below || before < value || after < value
	}
	return above != below
}
