package channelcheck

import (
	"fmt"
	"slices"

	"ictus/analysis/eeg"
)

// Hold takes back what the check changed of the electrodes that the user has settled, given
// the channels as they were before it. Where the check disagrees about one's rows, or about
// its being an electrode, that becomes a doubt. Other doubts about it are dropped.
func (r Result) Hold(before []eeg.Channel, settled func(name string) bool) Result {
	c := &checker{Result: r}
	c.Channels = slices.Clone(r.Channels)
	c.Doubts = slices.DeleteFunc(slices.Clone(r.Doubts), func(d Doubt) bool { return slices.ContainsFunc(d.Channels, settled) })
	for _, e := range slices.Concat(Electrodes(r.Channels), leftOut(r.Channels)) {
		if !slices.ContainsFunc(c.names(e), settled) {
			continue
		}
		was, likely := before[e.Channels[0]], c.first(e)
		c.Notes = slices.DeleteFunc(slices.Clone(c.Notes), func(n Note) bool { return n.Electrode == e.Name })
		for _, i := range e.Channels {
			c.Channels[i] = before[i]
		}
		if was.Columns != likely.Columns || was.Type.Intracranial() != likely.Type.Intracranial() {
			c.doubt(e, fmt.Sprintf("The case has %s as %s, but that looks like %s.", c.span(e), Shape(was), Shape(likely)),
				answerFor(likely), Answer{Label: "Keep as it is"})
		}
	}
	return c.Result
}

// Shape says in a few words what a channel is part of.
func Shape(c eeg.Channel) string {
	switch {
	case c.Type == eeg.Scalp:
		return "scalp channels"
	case !c.Type.Intracranial():
		return "no electrode"
	case c.Columns > 0:
		return fmt.Sprintf("a grid with rows of %d", c.Columns)
	case c.Type == eeg.ECoG:
		return "a strip"
	}
	return "a depth electrode"
}

func answerFor(c eeg.Channel) Answer {
	switch {
	case !c.Type.Intracranial():
		return spareAnswer
	case c.Columns > 0:
		return gridAnswer(c.Columns)
	case c.Type == eeg.ECoG:
		return stripAnswer
	}
	return shaftAnswer
}
