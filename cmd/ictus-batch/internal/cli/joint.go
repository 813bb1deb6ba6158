package cli

import (
	"fmt"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

// ofType returns the good traces whose type is accepted.
func ofType(traces []eeg.Derivation, accept func(eeg.Type) bool) []eeg.Derivation {
	return slices.DeleteFunc(slices.Clone(traces), func(d eeg.Derivation) bool { return d.Bad || !accept(d.Type) })
}

// orUnknown widens a choice of types to the channels whose labels say nothing,
// where --channels picked them or the file seems to be made of such signals.
func (s *selection) orUnknown(c console, montaged *signals.Montaged, accept func(eeg.Type) bool) func(eeg.Type) bool {
	known := len(ofType(montaged.Traces, accept))
	unknown := ofType(montaged.Traces, func(t eeg.Type) bool { return t == eeg.Other })
	voltages := slices.DeleteFunc(slices.Clone(unknown), func(d eeg.Derivation) bool { return d.Unit != eeg.Microvolts })
	if len(unknown) == 0 || (len(s.channels) == 0 && known > max(1, len(voltages))) {
		return accept
	}
	c.warn("These channels are used although their labels are not those of brain channels: " + phrase.List(signals.Names(unknown)) + ".")
	return func(t eeg.Type) bool { return t == eeg.Other || accept(t) }
}

// joint returns the traces of an analysis that takes several at once, and says
// which are left out. kind names those that are accepted.
func joint(c console, montaged *signals.Montaged, accept func(eeg.Type) bool, kind string) ([]eeg.Derivation, error) {
	traces := ofType(montaged.Traces, accept)
	if len(traces) < 2 {
		return nil, fmt.Errorf("at least two good %s channels are needed among %s: check --channels, --bad and --montage", kind, phrase.List(signals.Names(montaged.Traces)))
	}
	left := slices.DeleteFunc(slices.Clone(montaged.Traces), func(d eeg.Derivation) bool { return !d.Bad && accept(d.Type) })
	if len(left) > 0 {
		c.warn(fmt.Sprintf("Left out, being bad or not %s channels: %s.", kind, phrase.List(signals.Names(left))))
	}
	return traces, nil
}
