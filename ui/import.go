package ui

import (
	"path/filepath"

	"fyne.io/fyne/v2"

	"ictus/ui/internal/channels"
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

func (w *window) importMarks(path string) {
	if notes, err := w.Session.ImportEvents(path); !w.Fail("Cannot import the marks", err) {
		w.Inform("Imported "+filepath.Base(path), notes...)
	}
}

func (w *window) importChannels(path string) {
	if notes, err := w.Session.ImportChannels(path); !w.Fail("Cannot import the channels", err) {
		if notes == nil {
			notes = []string{"It changes nothing."}
		}
		w.Inform("Imported "+filepath.Base(path), notes...)
	}
}
