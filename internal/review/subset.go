package review

import (
	"ictus/analysis/eeg"
	"ictus/internal/review/engine"
)

// Only returns the source cut down to some of its traces, in their order. Each
// is still derived from all the channels.
func (s *Source) Only(traces []eeg.Derivation) *Source {
	part := *s
	part.Key, part.Traces, part.byName = engine.KeyOf(s.Key, Names(traces)), traces, map[string]int{}
	for i, d := range traces {
		part.byName[d.Name] = i
	}
	return &part
}
