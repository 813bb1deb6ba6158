package timeline

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/review"
	"ictus/ui/internal/host"
)

// Kinds lists the marks that can be placed, in the order of menus.
var Kinds = []casefile.Kind{casefile.Onset, casefile.Baseline, casefile.End, casefile.Bad, casefile.Spike, casefile.Note}

// Times writes when an event is, in seconds from the recording's start.
func Times(e review.Event) string {
	if e.Duration() > 0 {
		return fmt.Sprintf("%.3f to %.3f s", e.From, e.To)
	}
	return fmt.Sprintf("%.3f s", e.From)
}

// Start begins a mark as its key does. A moment goes at the time cursor if that
// is on the page, or else under the pointer. A stretch, or a moment with neither,
// waits for the pointer.
func Start(h *host.Host, kind casefile.Kind) {
	v := h.State().View
	switch {
	case !h.Try(h.Session.ReadOnly):
	case h.Tool == kind:
		h.Arm("")
	case !kind.Stretch() && v.HasCursor && v.Traces.Page().Contains(v.Cursor):
		mark(h, kind, eeg.Span{From: v.Cursor, To: v.Cursor})
	case !kind.Stretch() && h.Pointing:
		mark(h, kind, eeg.Span{From: h.Pointer, To: h.Pointer})
	default:
		h.Arm(kind)
	}
}

// mark places a mark and puts the tool away. A note first asks for its text, and a
// spike snaps to its peak.
func mark(h *host.Host, kind casefile.Kind, span eeg.Span) {
	h.Arm("")
	m := casefile.Mark{Kind: kind, Span: span}
	switch kind {
	case casefile.Note:
		h.AskText("Note at "+Times(m), "Text", "", func(text string) error {
			if m.Text = text; text == "" {
				return errors.New("type the note's text")
			}
			return h.Session.PlaceMark(m)
		})
		return
	case casefile.Spike:
		st := h.State()
		h.Go(func() func() {
			snapped, err := st.Snap(context.Background(), span.From, st.View.Trace)
			return func() {
				if h.Try(err) && h.State().View.Recording == st.View.Recording {
					place(h, snapped)
				}
			}
		})
		return
	}
	place(h, m)
}

func place(h *host.Host, m casefile.Mark) {
	if !h.Try(h.Session.PlaceMark(m)) {
		return
	}
	st := h.State()
	m, _ = st.Mark(st.View.Mark)
	of := ""
	if m.Seizure != 0 {
		of = " of " + st.Seizure().Name
	}
	message := m.Title() + of + " marked: " + Times(m)
	if warnings := st.BaselineWarnings(st.Seizure()); m.Seizure != 0 && warnings != nil {
		message += ". " + warnings[0]
	}
	h.Say(message)
}

// Edit opens the dialog for a mark's exact times and its text.
func Edit(h *host.Host, m casefile.Mark) {
	form := h.NewForm()
	length := m.Duration()
	if m.Kind == casefile.Note {
		form.Text("Text", &m.Text)
	}
	if m.Kind.Stretch() || length > 0 {
		form.Numbers("From, to (s from start)", &m.From, &m.To)
	} else {
		form.Numbers("Time (s from start)", &m.From)
	}
	channels := strings.Join(m.ChannelNames, ", ")
	if m.Kind == casefile.Bad {
		form.Text("Only on", &channels).SetPlaceHolder("all channels")
		form.Note("Name contacts, pairs or electrodes, with commas between them, for an artefact that the other channels do not have.")
	}
	form.Show("Edit "+strings.ToLower(m.Kind.Title()), "OK", func() error {
		if length == 0 {
			m.To = m.From
		}
		h.Session.BeginGesture()
		defer h.Session.EndGesture()
		if m.Kind == casefile.Bad {
			names := strings.FieldsFunc(channels, func(r rune) bool { return r == ',' || r == ';' })
			if err := h.Session.SetMarkChannels(m.ID, names); err != nil {
				return err
			}
		}
		return h.Session.EditMark(m.ID, m.Span, m.Text)
	})
}

// EventItems returns what can be done with a mark or with an annotation.
func EventItems(h *host.Host, e review.Event) []*fyne.MenuItem {
	if e.ID != 0 {
		name := strings.ToLower(e.Kind.Title())
		return append([]*fyne.MenuItem{
			fyne.NewMenuItem("Edit "+name+"…", func() { Edit(h, e) }),
			fyne.NewMenuItem("Delete "+name, func() { h.Try(h.Session.DeleteMark(e.ID)) }),
		}, ownerItems(h, e)...)
	}
	var items []*fyne.MenuItem
	for _, kind := range Kinds {
		if !kind.Stretch() || e.Duration() > 0 {
			items = append(items, fyne.NewMenuItem("Turn into "+strings.ToLower(kind.Title()), func() {
				place(h, casefile.Mark{Kind: kind, Span: e.Span, Text: e.Text})
			}))
		}
	}
	return items
}

// ownerItems offers to give an onset, a baseline or an end to another seizure of its recording.
func ownerItems(h *host.Host, m casefile.Mark) []*fyne.MenuItem {
	seizures := h.State().SeizuresOf(m.Recording)
	if !m.Kind.OfSeizure() || len(seizures) < 2 {
		return nil
	}
	var items []*fyne.MenuItem
	for _, z := range seizures {
		items = append(items, host.Item(z.Name, z.ID == m.Seizure, func() { h.Try(h.Session.GiveMark(m.ID, z.ID)) }))
	}
	return []*fyne.MenuItem{host.Submenu("Belongs to", items...)}
}

// MarkItems returns the items that mark a moment, or a stretch where the span has
// a duration.
func MarkItems(h *host.Host, span eeg.Span) []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, kind := range Kinds {
		name := strings.ToLower(kind.Title())
		label := "Mark " + name + " here"
		if kind.Stretch() {
			label = "Mark the measured stretch as " + strings.TrimSuffix(name, " stretch")
		}
		if kind.Stretch() == (span.Duration() > 0) {
			items = append(items, fyne.NewMenuItem(label, func() { mark(h, kind, span) }))
		}
	}
	return items
}
