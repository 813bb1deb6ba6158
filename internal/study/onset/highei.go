package onset

import (
	"slices"

	"ictus/analysis/eeg"
)

// HighEIContacts is the seizure onset zone: the contacts of the channels whose epileptogenicity
// index is 0.3 or more in any seizure of the case.
type HighEIContacts map[string]bool

// Includes reports whether a trace has a contact in the zone.
func (z HighEIContacts) Includes(d eeg.Derivation) bool {
	return slices.ContainsFunc(d.Contacts, func(contact string) bool { return z[contact] })
}
