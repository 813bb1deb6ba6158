package signals

import (
	"cmp"
	"fmt"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/phrase"
)

// ChannelArtefact is a marked artefact that holds for some recorded channels only.
type ChannelArtefact struct {
	eeg.Span
	// channels are named as in the file.
	channels []string
}

// ChannelArtefacts returns those among one recording's marks.
func ChannelArtefacts(marks []casefile.Mark) (artefacts []ChannelArtefact) {
	for _, m := range marks {
		if m.Kind == casefile.Bad && len(m.Channels) > 0 {
			artefacts = append(artefacts, ChannelArtefact{m.Span, m.Channels})
		}
	}
	return artefacts
}

// WithArtefacts returns the recording with the artefacts that hold for some of its channels only.
func (s *Montaged) WithArtefacts(artefacts []ChannelArtefact) *Montaged {
	next := *s
	next.Key, next.artefacts = engine.KeyOf(s.Key, artefacts), map[int][]eeg.Span{}
	index := map[string]int{}
	for i, c := range s.Header().Channels {
		index[c.Name] = i
	}
	for _, a := range artefacts {
		for _, name := range a.channels {
			if i, ok := index[name]; ok {
				next.artefacts[i] = append(next.artefacts[i], a.Span)
			}
		}
	}
	return &next
}

// ArtefactsOn adds to the artefacts that hold for every channel those that hold for a channel of
// one of the traces. An average reference does not count, since one channel weighs little in it.
func (s *Montaged) ArtefactsOn(common []eeg.Span, traces ...eeg.Derivation) []eeg.Span {
	if len(s.artefacts) == 0 {
		return common
	}
	spans := slices.Clone(common)
	seen := map[int]bool{}
	for _, d := range traces {
		for _, term := range d.Terms {
			if !seen[term.Channel] {
				seen[term.Channel] = true
				spans = append(spans, s.artefacts[term.Channel]...)
			}
		}
	}
	slices.SortFunc(spans, func(a, b eeg.Span) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return slices.Compact(spans)
}

// ArtefactWarnings names the traces on which an artefact of their own touches some stretches.
func (s *Montaged) ArtefactWarnings(traces []eeg.Derivation, used ...eeg.Span) []string {
	var names []string
	for _, d := range traces {
		touches := func(artefact eeg.Span) bool { return slices.ContainsFunc(used, artefact.Overlaps) }
		if slices.ContainsFunc(s.ArtefactsOn(nil, d), touches) {
			names = append(names, d.Name)
		}
	}
	if names == nil {
		return nil
	}
	return []string{fmt.Sprintf("A marked artefact is left out on %s only, which may lower the result there.", phrase.ListUpTo(4, names))}
}

// Touches reports whether a mark concerns a trace: one that names channels does if the trace uses one.
func (s *Montaged) Touches(m casefile.Mark, d eeg.Derivation) bool {
	return len(m.Channels) == 0 || slices.ContainsFunc(d.Terms, func(term eeg.Term) bool {
		return slices.Contains(m.Channels, s.Header().Channels[term.Channel].Name)
	})
}

// PresentNames returns the names that some channels now have, given those in the file.
func (s *Montaged) PresentNames(filed []string) []string {
	names := slices.Clone(filed)
	for i, c := range s.Header().Channels {
		if at := slices.Index(filed, c.Name); at >= 0 {
			names[at] = s.Channels[i].Name
		}
	}
	return names
}
