package recruitment

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// Thresholds, in spreads of a trace's baseline.
const (
	// sureThreshold serves referenceTraces. More traces give background more chances to
	// reach it, so it rises by thresholdSlope times the logarithm of their number.
	sureThreshold   = 3.1
	referenceTraces = 16
	fewestTraces    = 8
	thresholdSlope  = 0.35
	// Once some trace has reached that, there is a seizure, and this part of it is enough for the others.
	joiningShare = 0.67
	// A trace needs these parts of it to be put ahead of that one. Spikes need less, since
	// a train that is plain to the eye moves its level less than a rhythm does.
	aheadShare, spikesAheadShare = 0.86, 0.74
)

// markSlack is how late, in s, a marked onset may be.
const markSlack = 1

// Recruitment says when and how one trace joins the seizure.
type Recruitment struct {
	// Judged is false for a trace with too little usable baseline or stretch, of which nothing is known.
	Judged bool
	// Time is the start of the change, on the clock of the stretch's start and a whole number of
	// Steps after that. It is NaN where the trace is not recruited.
	Time float64
	// OrEarlier is set where the change is already there as the stretch begins or as missing signal
	// ends, or where it seems to start earlier but is too weak there to be put ahead of the other traces.
	OrEarlier bool
	// Pattern is a suggestion, and is empty where the trace is not recruited.
	Pattern Pattern
	// Strength is the size of the change over its first 3 s, in spreads of the baseline, or 0.
	Strength float64
	// Rank is 1 for the first trace recruited, and 0 for one that is not.
	Rank int
}

// Recruited reports whether the trace has a time.
func (r Recruitment) Recruited() bool { return !math.IsNaN(r.Time) }

// Decide returns the recruitment of each trace. A nil trace is not judged. The traces are judged
// together: none is recruited unless one of them changes more than normal background would on so many.
// Leave out those that hold an artefact at the onset, since it would pass for such a change.
func Decide(traces []*Features) []Recruitment { return DecideFrom(math.Inf(1), traces) }

// DecideFrom is Decide for a seizure whose onset the clinician has marked. From that time on there
// is a seizure by their word, so a lesser change that leads into the first sure one keeps its own time.
func DecideFrom(marked float64, traces []*Features) []Recruitment {
	results := make([]Recruitment, len(traces))
	courses := make([][]course, len(traces))
	var judged float64
	for i, f := range traces {
		results[i] = Recruitment{Judged: f != nil && len(f.frames) >= lastFrames, Time: math.NaN()}
		if results[i].Judged {
			courses[i] = f.courses()
			judged++
		}
	}
	sure := sureThreshold + thresholdSlope*math.Log(max(judged, fewestTraces)/referenceTraces)
	onset := math.Inf(1)
	for i, f := range traces {
		c, found := earliest(courses[i], sure, func(c course) int { return c.surely(sure) })
		if found {
			onset = min(onset, f.time(c.frame))
		}
	}
	if math.IsInf(onset, 1) {
		return results
	}
	for i, f := range traces {
		if !results[i].Judged {
			continue
		}
		c, found := joining(courses[i], sure, f.frameAt(onset), f.frameAt(marked-markSlack))
		if found {
			results[i] = f.describe(c.fromStartOfGlide(courses[i], sure))
		}
	}
	Rank(results)
	return results
}

// joining finds a trace's first change in a seizure that is surely under way at the frame onset.
// A lesser change counts too. It takes more to put a trace ahead of that frame, since it then names the onset zone,
// unless the change starts from the frame marked on.
func joining(courses []course, sure float64, onset, marked int) (change, bool) {
	ahead := func(c course) float64 {
		if c.view.from == sharp {
			return spikesAheadShare * sure
		}
		return aheadShare * sure
	}
	first, found := earliest(courses, sure, func(c course) int { return sooner(c.surely(sure), c.lasting(joiningShare*sure, onset)) })
	if !found {
		return first, false
	}
	if first.frame < onset {
		// No sure change starts before the onset, so this one is a lesser one.
		lead, found := earliest(courses, sure, func(c course) int { return sooner(c.surely(sure), c.lasting(ahead(c), onset)) })
		switch {
		case found && (lead.frame == onset || lead.frame <= onset-searchFrames):
			first = lead
		case first.frame >= marked && first.frame <= onset-searchFrames:
		case onset < len(first.course.level):
			first = change{frame: onset, course: first.course, strength: first.course.strength(onset), orEarlier: true}
		default:
			return first, false // the trace ends before the seizure is under way
		}
	}
	// One pattern may give way to another before it has held for long, as spikes do to fast activity.
	prelude, found := earliest(courses, sure, func(c course) int { return c.leading(ahead(c), first.frame) })
	if found && prelude.frame < first.frame {
		return prelude, true
	}
	return first, true
}

func (f *Features) time(frame int) float64 { return f.start + centre(f.frames[frame].index) }

// frameAt returns the first frame from a time on, or the number of frames.
func (f *Features) frameAt(t float64) int {
	return sort.Search(len(f.frames), func(k int) bool { return f.time(k) >= t })
}

func (f *Features) describe(c change) Recruitment {
	unseen := c.frame == 0 || f.frames[c.frame].index > f.frames[c.frame-1].index+1
	r := Recruitment{Judged: true, Time: f.time(c.frame), OrEarlier: unseen || c.orEarlier, Pattern: f.pattern(c), Strength: c.strength}
	if r.Pattern == Fast && !r.OrEarlier {
		start, found := f.shiftLeading(centre(f.frames[c.frame].index))
		if found {
			r.Time, r.Pattern = f.start+start, ShiftThenFast
		}
	}
	return r
}

// Rank sets each Rank: by time to the nearest Step from the earliest, then by strength, then by place
// in the slice, so that there are no ties. Call it again after moving or removing a time.
func Rank(traces []Recruitment) {
	var order []int
	first := math.Inf(1)
	for i, r := range traces {
		traces[i].Rank = 0
		if r.Recruited() {
			order = append(order, i)
			first = min(first, r.Time)
		}
	}
	steps := func(i int) float64 { return math.Round((traces[i].Time - first) / Step) }
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(steps(a), steps(b)), cmp.Compare(traces[b].Strength, traces[a].Strength))
	})
	for place, i := range order {
		traces[i].Rank = place + 1
	}
}
