package review

import (
	"fmt"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

// channelFinder finds the recorded channels that another tool's events name.
type channelFinder struct {
	filed, edited []eeg.Channel
	found         map[string][]int
	// unknown lists the names that match nothing.
	unknown []string
}

func newChannelFinder(filed []eeg.Channel, edits map[string]casefile.ChannelEdit) *channelFinder {
	edited, _ := signals.EditedChannels(filed, edits) // with none, only the file's names match
	return &channelFinder{filed: filed, edited: edited, found: map[string][]int{}}
}

// channels returns the names in the file of the channels for which an artefact holds.
// If one of its names is unknown it holds for all, since that could be any of them.
func (f *channelFinder) channels(names []string) (filed []string) {
	var indexes []int
	complete := true
	for _, name := range names {
		name = strings.TrimSpace(name)
		own, seen := f.found[name]
		if !seen {
			own = f.find(name)
			f.found[name] = own
		}
		if !seen && own == nil {
			f.unknown = append(f.unknown, name)
		}
		indexes, complete = append(indexes, own...), complete && own != nil
	}
	slices.Sort(indexes)
	indexes = slices.Compact(indexes)
	if !complete {
		return nil
	}
	for _, i := range indexes {
		filed = append(filed, f.filed[i].Name)
	}
	return filed
}

// find takes a name for a channel, a pair, a whole electrode, or several with spaces between.
func (f *channelFinder) find(name string) []int {
	for _, channels := range [][]eeg.Channel{f.filed, f.edited} {
		if found := findChannels(name, channels); found != nil {
			return found
		}
	}
	parts := strings.Fields(name)
	if len(parts) < 2 {
		return nil
	}
	var found []int
	for _, part := range parts {
		own := f.find(part)
		if own == nil {
			return nil
		}
		found = append(found, own...)
	}
	return found
}

func findChannels(name string, channels []eeg.Channel) (found []int) {
	match := func(name string) int { return matchChannels([]string{strings.TrimSpace(name)}, channels)[0] }
	whole := match(name)
	if whole >= 0 && (channels[whole].Label == name || channels[whole].Pair[0] != "") {
		return []int{whole}
	}
	// A name such as RF-A1 has a hyphen of its own, so each is tried as the pair's.
	for at, r := range name {
		if r != '-' {
			continue
		}
		first, reference := match(name[:at]), name[at+1:]
		if first < 0 {
			continue
		}
		if strings.Trim(reference, "0123456789") == "" { // as in A1-2
			reference = channels[first].Electrode + reference
		}
		if second := match(reference); second >= 0 {
			return []int{first, second}
		}
		if strings.EqualFold(reference, "AVG") {
			return []int{first}
		}
	}
	if whole >= 0 {
		return []int{whole}
	}
	for i, c := range channels {
		if name != "" && (c.Electrode == name || slices.Contains(c.Pair[:], name)) {
			found = append(found, i)
		}
	}
	return found
}

func (f *channelFinder) notes() []string {
	if f.unknown == nil {
		return nil
	}
	return []string{fmt.Sprintf("The recording has no channel %s, so the artefacts that name one hold for all channels.", phrase.List(f.unknown))}
}
