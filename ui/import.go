package ui

import (
	"path/filepath"

	"fyne.io/fyne/v2"

	"ictus/internal/review"
	"ictus/ui/internal/channels"
	"ictus/ui/internal/host"
	"ictus/ui/internal/sidebar"
)

func (w *window) importItems() []*fyne.MenuItem {
	h := w.Host
	ask := func(label, title string, load func(string)) *fyne.MenuItem {
		return fyne.NewMenuItem(label+"…", func() { h.AskFile(title, load) })
	}
	return []*fyne.MenuItem{
		ask("Marks", "Import marks: AnyWave .mrk, BIDS events.tsv or a table", w.importMarks),
		ask("Bad channels and types", "Import channels: AnyWave .bad, BIDS channels.tsv or a table", w.importChannels),
		ask("AnyWave montage", "Import an AnyWave .mtg", func(path string) { channels.LoadMontage(h, path) }),
	}
}

// importMarks first asks how a table counts time, where the recording's gaps make that matter.
func (w *window) importMarks(path string) {
	counted := func(counting review.Counting) func() {
		return func() {
			notes, err := w.Session.ImportEvents(path, counting)
			if !w.Fail("Cannot import the marks", err) {
				w.Inform("Imported "+filepath.Base(path), notes...)
				sidebar.OfferNotedSeizures(w.Host, w.State().View.Recording)
			}
		}
	}
	if !w.State().CountingInDoubt(path) {
		counted(review.AsItsFormat)()
		return
	}
	w.Ask("Do its times include the gaps?", "This recording has gaps. BIDS tables and Ictus count the time that passes in them. "+
		"AnyWave and some vendors' exports count only the recorded signal.",
		host.Answer{Text: "They skip the gaps", Action: counted(review.WithoutGaps)},
		host.Answer{Text: "They include the gaps", Action: counted(review.WithGaps)})
}

func (w *window) importChannels(path string) {
	if notes, err := w.Session.ImportChannels(path); !w.Fail("Cannot import the channels", err) {
		if notes == nil {
			notes = []string{"It changes nothing."}
		}
		w.Inform("Imported "+filepath.Base(path), notes...)
	}
}
