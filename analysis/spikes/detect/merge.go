package detect

import (
	"cmp"
	"math"
	"slices"
)

// Event is one discharge, as seen on all channels.
type Event struct {
	// Hit is that of the dominant Channel, where the amplitude is largest.
	Hit
	Channel int
	// Channels lists all that fired, in rising order.
	Channels []int
}

// Merge joins the hits of all channels, timed on one clock, into events in time
// order. The largest hit takes those of its kind within 0.12 s, then the largest
// that is left does, and so on. No event therefore spans more than 0.24 s.
func Merge(hits [][]Hit) []Event {
	type member struct {
		*Hit
		channel int
		taken   bool
	}
	var all []member
	for channel, row := range hits {
		for i := range row {
			all = append(all, member{Hit: &row[i], channel: channel})
		}
	}
	slices.SortFunc(all, func(a, b member) int {
		return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.channel, b.channel), cmp.Compare(a.Kind, b.Kind))
	})
	bySize := make([]int, len(all))
	for i := range bySize {
		bySize[i] = i
	}
	slices.SortFunc(bySize, func(a, b int) int {
		return cmp.Or(cmp.Compare(math.Abs(all[b].Amplitude), math.Abs(all[a].Amplitude)), a-b)
	})

	var events []Event
	for _, i := range bySize {
		dominant := all[i]
		if dominant.taken {
			continue
		}
		channels := []int{dominant.channel}
		for _, step := range [...]int{-1, 1} {
			for j := i + step; j >= 0 && j < len(all) && math.Abs(all[j].Time-dominant.Time) <= sameEventSeconds; j += step {
				if m := &all[j]; !m.taken && m.Kind == dominant.Kind {
					m.taken, channels = true, append(channels, m.channel)
				}
			}
		}
		slices.Sort(channels)
		events = append(events, Event{*dominant.Hit, dominant.channel, slices.Compact(channels)})
	}
	slices.SortFunc(events, func(a, b Event) int { return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.Kind, b.Kind)) })
	return events
}
