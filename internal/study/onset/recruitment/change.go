package recruitment

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"ictus/internal/numeric/order"
)

// Lengths in judged frames.
const (
	// A change has to hold for holdFrames, or for lastFrames where the stretch then ends.
	holdFrames = int(6 / Step)
	lastFrames = int(4 / Step)
	// briefFrames are enough for a change that is intense and unbroken, or that leads into another.
	briefFrames = int(3 / Step)
	// A change's start is sought within searchFrames of where its level crossed the threshold.
	searchFrames = int(2 / Step)
	// Changes that start within togetherFrames of each other are one change, seen in several views.
	togetherFrames = int(1 / Step)
)

const (
	// heldShare is the part of those frames that has to lie over the threshold.
	heldShare = 0.8
	// intenseFactor raises the threshold for a brief change.
	intenseFactor = 1.8
	// chanceFactor raises it for a lead that is briefer still.
	chanceFactor = 1.3
)

// course is one view of a trace, frame by frame, in spreads from its baseline's mean.
type course struct {
	view       view
	spread     float64
	own, level []float64
}

func (f *Features) courses() []course {
	courses := make([]course, len(views))
	n := len(f.frames)
	values := make([]float64, 2*n*len(views))
	for i, v := range views {
		norm := f.baseline.norms[i]
		c := course{v, norm.spread, values[2*i*n:][:n], values[(2*i+1)*n:][:n]}
		for k := range f.frames {
			c.own[k] = (v.of(&f.frames[k].own) - norm.mean) / norm.spread
			c.level[k] = (v.of(&f.frames[k].level) - norm.mean) / norm.spread
		}
		courses[i] = c
	}
	return courses
}

// holds reports whether the scores start over the threshold, and heldShare of them lie over it.
func holds(scores []float64, threshold float64) bool {
	if !(scores[0] > threshold) {
		return false
	}
	var over float64
	for _, z := range scores {
		if z > threshold {
			over++
		}
	}
	return over >= heldShare*float64(len(scores))
}

// lasting returns the first frame from which the level holds for holdFrames, and on up to the frame until; or -1.
func (c course) lasting(threshold float64, until int) int {
	for k := 0; k+lastFrames <= len(c.level); k++ {
		end := min(len(c.level), k+holdFrames)
		if holds(c.level[k:end], threshold) && holds(c.level[k:max(end, until)], threshold) {
			return k
		}
	}
	return -1
}

// intense returns the first frame of a brief, intense change, or -1. It judges each frame's
// own power, since a level would let two or three large spikes pass for a discharge.
func (c course) intense(threshold float64) int {
	for k := 0; k+briefFrames <= len(c.own); k++ {
		if holds(c.own[k:k+briefFrames], intenseFactor*threshold) {
			return k
		}
	}
	return -1
}

// surely returns the first frame of a lasting or an intense change, or -1.
func (c course) surely(threshold float64) int {
	return sooner(c.lasting(threshold, 0), c.intense(threshold))
}

// leading returns the first frame from which the level holds, for briefFrames or more, up to the frame next; or -1.
func (c course) leading(threshold float64, next int) int {
	for k := 0; k+briefFrames <= next; k++ {
		if holds(c.level[k:k+briefFrames], threshold) && holds(c.level[k:next], threshold) {
			return k
		}
	}
	return -1
}

// change is the start of a lasting change in one view.
type change struct {
	frame    int
	course   course
	strength float64
	// orEarlier is set where the change was held back to this frame.
	orEarlier bool
}

// strength is the median level over briefFrames from a frame.
func (c course) strength(frame int) float64 {
	return order.Quantile(c.level[frame:min(len(c.level), frame+briefFrames)], 0.5, order.Above)
}

// locate finds the start of the change whose level crossed the threshold at a frame. A level is
// smoothed over a second and crosses early or late, so this goes by each frame's own power: the start
// is the likeliest frame at which the share of high frames steps from the background's to the change's.
func (c course) locate(crossing int) change {
	// A frame is high some way up to the change's level. The cap, in spreads, catches a ramp near its foot.
	const highShare, highCap = 0.6, 3
	// A frame's own power scatters more than a level does, and real background holds bursts at any height.
	const ownScatter, leastBackground = 1.3, 0.02
	high := min(highCap, highShare*c.strength(crossing))
	end := min(len(c.own), crossing+briefFrames)
	var during float64
	for _, z := range c.own[crossing:end] {
		if z > high {
			during += 1 / float64(end-crossing)
		}
	}
	before := max(leastBackground, distuv.UnitNormal.Survival(high/ownScatter))
	during = min(0.9, max(during, 2*before))
	forHigh, forLow := math.Log(during/before), math.Log((1-during)/(1-before))

	start, best := crossing, math.Inf(-1)
	var sum float64
	for k := end - 1; k >= max(0, crossing-searchFrames); k-- {
		if c.own[k] > high {
			sum += forHigh
		} else {
			sum += forLow
		}
		if sum > best && k <= crossing+searchFrames {
			start, best = k, sum
		}
	}
	start = c.nearestCentre(start)
	return change{frame: start, course: c, strength: c.strength(start)}
}

// nearestCentre moves from the first frame that shows a change to the one whose centre lies nearest to it.
func (c course) nearestCentre(first int) int {
	// A frame holds this part of a discharge's power when the discharge starts half a Step after its centre.
	const edgeShare = 0.04
	switch {
	case c.view.falls:
		// Power is seen to fall only once little of the background is left in the frame.
		return max(0, first-1)
	case first+1 < len(c.own) && c.spread*(c.own[first]-c.own[first+1]) < math.Log(edgeShare):
		return first + 1
	}
	return first
}

// earliest returns the first change among those that a rule finds in the courses. The rule returns the frame
// of a crossing, or -1. Where several views show the change, the strongest gives its time.
func earliest(courses []course, sure float64, rule func(course) int) (change, bool) {
	var changes []change
	for _, c := range courses {
		crossing := rule(c)
		if crossing >= 0 {
			changes = append(changes, c.locate(crossing))
		}
	}
	if len(changes) == 0 {
		return change{}, false
	}
	slices.SortStableFunc(changes, func(a, b change) int { return a.frame - b.frame })
	best := changes[0]
	for _, c := range changes[1:] {
		together := c.frame <= changes[0].frame+togetherFrames
		if c.strength > best.strength && (together || best.mayBeChance(c.frame, sure)) {
			best = c
		}
	}
	return best, true
}

// mayBeChance reports whether a change's lead over a later frame is too short and too weak
// to be told from a burst of background that runs into what starts there.
func (c change) mayBeChance(later int, sure float64) bool {
	lead := c.course.level[c.frame:later]
	return len(lead) < briefFrames && stat.Mean(lead, nil) < chanceFactor*sure
}

// fromStartOfGlide moves a change back through the unbroken fast activity that leads into it. A fast
// discharge often slows, and leaves the band that it starts in too soon to count as a change there.
func (c change) fromStartOfGlide(courses []course, sure float64) change {
	const leastFrames = 2
	start, first := c.frame, course{}
	for ; start > 0 && start > c.frame-briefFrames; start-- {
		highest := slices.MaxFunc(courses[beta:highGamma+1], func(a, b course) int { return cmp.Compare(a.own[start-1], b.own[start-1]) })
		if !(highest.own[start-1] > intenseFactor*sure) {
			break
		}
		first = highest
	}
	if start < c.frame && !c.orEarlier && c.frame-first.nearestCentre(start) >= leastFrames {
		c.frame = first.nearestCentre(start)
	}
	return c
}

// sooner returns the earlier of two frames, either of which may be -1 for none.
func sooner(a, b int) int {
	if a < 0 || b < 0 {
		return max(a, b)
	}
	return min(a, b)
}
