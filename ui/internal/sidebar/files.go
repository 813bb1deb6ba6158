package sidebar

import (
	"context"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"ictus/internal/figure"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/internal/review/signals"
	"ictus/ui/internal/host"
)

func (v *View) listFiles(st *review.State) {
	h := v.host
	var items []item
	for _, r := range st.Recordings {
		it := item{
			title: r.Name(), hint: r.Path, bold: r.ID == st.View.Recording, icon: theme.FileIcon(),
			tap: func() { h.Session.ShowRecording(r.ID) },
			menu: func() []*fyne.MenuItem {
				return []*fyne.MenuItem{
					fyne.NewMenuItem("Details…", func() { Details(h, r) }),
					fyne.NewMenuItem("Locate…", func() { Locate(h, r) }),
					fyne.NewMenuItem("Remove from the case, with its marks", func() { h.Try(h.Session.RemoveRecording(r.ID)) }),
				}
			},
		}
		if source, err := st.SourceOf(r.ID); err != nil {
			it.detail, it.icon = "missing", theme.WarningIcon()
		} else if it.detail = figure.Duration(source.Header().Duration()); len(source.Header().Warnings) > 0 {
			it.icon, it.hint, it.tapIcon = theme.WarningIcon(), strings.Join(source.Header().Warnings, " "), func() { Details(h, r) }
		}
		items = append(items, it)
		for _, z := range st.Seizures {
			if z.Recording == r.ID {
				items = append(items, seizureItem(h, st.SeizureOf(z.ID), z.ID == st.View.Seizure))
			}
		}
	}
	v.files.setItems(h, items)
}

func seizureItem(h *host.Host, z review.Seizure, selected bool) item {
	it := item{
		title: z.Name, indent: 20, selected: selected, hint: "Click to go to this seizure; right-click to rename or delete it",
		tap: func() { h.Session.ShowSeizure(z.ID) },
		menu: func() []*fyne.MenuItem {
			return []*fyne.MenuItem{
				fyne.NewMenuItem("Rename…", func() { RenameSeizure(h, z) }),
				fyne.NewMenuItem("Delete, with its marks", func() { h.Try(h.Session.DeleteSeizure(z.ID)) }),
			}
		},
	}
	if z.Onset == nil {
		it.detail = "no onset"
	} else if z.Baseline == nil {
		it.detail = "no baseline"
	}
	return it
}

// RenameSeizure asks for a seizure's new name.
func RenameSeizure(h *host.Host, z review.Seizure) {
	h.AskText("Rename seizure", "Name", z.Name, func(name string) error { return h.Session.RenameSeizure(z.ID, name) })
}

// AddRecording asks for a recording and adds it to the case.
func AddRecording(h *host.Host) {
	h.AskFile("Add a recording to this case", func(path string) { AddPath(h, path) })
}

// AddPath adds a recording to the case.
func AddPath(h *host.Host, path string) {
	session := h.Session
	h.Go(func() func() {
		err := session.AddRecording(context.Background(), path)
		return func() { h.Fail("Cannot add that recording", err) }
	})
}

// Locate asks where a recording has moved to.
func Locate(h *host.Host, r casefile.Recording) {
	h.AskFile("Where is "+r.Name()+"?", func(path string) { h.Fail("Cannot use that file", h.Session.Relocate(r.ID, path)) })
}

// Details shows what a recording's header says, and what was odd in it.
func Details(h *host.Host, r casefile.Recording) {
	source, err := h.State().SourceOf(r.ID)
	if h.Fail(r.Name(), err) {
		return
	}
	header := source.Header()
	lines := []string{r.Path, fmt.Sprintf("%s, %s, %d channels at up to %g Hz, %d gaps, %d annotations.", header.Format,
		figure.Duration(header.Duration()), len(header.Channels), signals.TopRate(source.Traces), len(header.Gaps()), len(header.Annotations))}
	const mostWarnings = 8
	lines = append(lines, header.Warnings[:min(len(header.Warnings), mostWarnings)]...)
	if more := len(header.Warnings) - mostWarnings; more > 0 {
		lines = append(lines, fmt.Sprintf("ictus-batch info lists %d more warnings.", more))
	}
	h.Tell(r.Name(), 560, host.Paragraph(strings.Join(lines, "\n\n")))
}
