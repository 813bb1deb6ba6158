package channelcheck

import (
	"fmt"
	"slices"

	"ictus/analysis/eeg"
)

// Unpaired names the brain channels, in the order of the file, that none of the traces shows.
func Unpaired(channels []eeg.Channel, traces []eeg.Derivation) []string {
	shown := make([]bool, len(channels))
	for _, d := range traces {
		for _, term := range d.Terms {
			shown[term.Channel] = true
		}
	}
	var names []string
	for i, c := range channels {
		if c.Type.Brain() && !shown[i] {
			names = append(names, c.Name)
		}
	}
	return names
}

// checkUnpaired asks about the contacts that the bipolar montage would lack.
func (c *checker) checkUnpaired(electrodes []Electrode) {
	const mostMissing = 3 // contacts that a pair is offered across

	traces, _ := eeg.Derive(c.Channels, eeg.Bipolar, nil) // that montage always exists
	unpaired := Unpaired(c.Channels, traces)
	for _, e := range electrodes {
		var alone []string
		reach := 0
		for k, name := range c.names(e) {
			if !slices.Contains(unpaired, name) {
				continue
			}
			alone = append(alone, name)
			if gap := c.nearestInRow(e, k); gap <= mostMissing+1 {
				reach = max(reach, gap)
			}
		}
		if alone == nil {
			continue
		}
		answers := []Answer{{Label: "Leave out"}}
		if reach > 1 {
			answers = slices.Insert(answers, 0, Answer{Label: "Pair across the missing contacts", Reach: reach})
		} else if owner := c.mistypedFor(e); owner != "" {
			answers = slices.Insert(answers, 0, Answer{Label: fmt.Sprint("It is ", owner, e.lowest()), Electrode: owner})
		}
		c.doubt(e, fmt.Sprintf("%s %s no recorded neighbour, and %s missing from the bipolar montage and its results.",
			inWords(alone), verb(len(alone), "has", "have"), verb(len(alone), "is", "are")), answers...)
	}
}

// nearestInRow is the difference in number between contact k and the nearest that it could
// be paired with, or 0.
func (c *checker) nearestInRow(e Electrode, k int) int {
	columns, nearest := c.first(e).Columns, 0
	for _, from := range []int{k - 1, k} {
		if from < 0 || from+1 >= len(e.Numbers) || c.Channels[e.Channels[from]].EndsChain {
			continue
		}
		a, b := e.Numbers[from], e.Numbers[from+1]
		if (columns == 0 || (a-1)/columns == (b-1)/columns) && (nearest == 0 || b-a < nearest) {
			nearest = b - a
		}
	}
	return nearest
}

// mistypedFor returns the electrode in whose run a lone contact stands, with just the
// number that is missing there: LAEX3 between ALEX2 and ALEX4.
func (c *checker) mistypedFor(e Electrode) string {
	if len(e.Channels) > 1 {
		return ""
	}
	for _, step := range []int{-1, 1} {
		i := e.Channels[0] + step
		if i < 0 || i >= len(c.Channels) {
			continue
		}
		beside := c.Channels[i]
		taken := slices.ContainsFunc(c.Channels, func(other eeg.Channel) bool {
			return other.Electrode == beside.Electrode && other.Number == e.lowest()
		})
		if beside.Type == c.first(e).Type && beside.Number == e.lowest()+step && !taken {
			return beside.Electrode
		}
	}
	return ""
}
