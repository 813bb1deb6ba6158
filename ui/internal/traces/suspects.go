package traces

import (
	"fyne.io/fyne/v2"

	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/ui/internal/host"
)

// SuspectItems offers to keep the selected trace of the results where it is suspect, and to exclude it.
func SuspectItems(h *host.Host) (items []*fyne.MenuItem) {
	suspect, found := h.State().SelectedSuspect()
	if !found {
		return nil
	}
	if suspect.Reason != "" && !suspect.Removed {
		label := "Keep " + suspect.Trace.Name + " despite the " + suspect.Noun()
		items = append(items, host.Item(label, suspect.Kept, func() { Keep(h, suspect) }))
	}
	return append(items,
		fyne.NewMenuItem("Exclude "+suspect.AtFault()+" from this seizure", func() { Exclude(h, suspect) }),
		fyne.NewMenuItem("Exclude "+phrase.Few(suspect.Contacts())+" from every recording", func() { ExcludeForGood(h, suspect) }),
		fyne.NewMenuItemSeparator(),
	)
}

// Keep lets a suspect count as a finding, or takes that back.
func Keep(h *host.Host, suspect review.Suspect) { h.Try(h.Session.KeepSuspect(suspect, !suspect.Kept)) }

// Exclude leaves what is at fault out of the selected seizure's results.
func Exclude(h *host.Host, suspect review.Suspect) {
	if h.Try(h.Session.Exclude(suspect.AtFault(), true)) {
		h.Say(suspect.AtFault() + " is excluded from " + h.State().Seizure().Name + ". The Analysis menu includes it again.")
	}
}

// ExcludeForGood marks what is at fault bad in every recording.
func ExcludeForGood(h *host.Host, suspect review.Suspect) {
	if h.Try(h.Session.ExcludeForGood(suspect.Contacts())) {
		h.Say("Marked bad in every recording: " + phrase.List(suspect.Contacts()))
	}
}
