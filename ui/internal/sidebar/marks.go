package sidebar

import (
	"fyne.io/fyne/v2"

	"ictus/internal/figure"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/ui/internal/timeline"
)

func (v *View) listMarks(st *review.State) {
	h, events := v.host, st.Events()
	if len(events) == 0 {
		v.marks.setItems(h, []item{{title: "None yet", faint: true}})
		return
	}
	current := func(e review.Event) bool {
		if e.ID != 0 {
			return e.ID == st.View.Mark
		}
		return st.View.Mark == 0 && st.View.HasCursor && e.From == st.View.Cursor
	}
	selected := -1
	for i, e := range events {
		if current(e) {
			selected = i
			break
		}
	}
	if selected != v.selectedMark && selected >= 0 {
		defer v.marks.ScrollTo(selected)
	}
	v.selectedMark = selected
	v.marks.set([]any{events, selected, h.Theme}, len(events), func(i int) item {
		e := events[i]
		it := item{
			title: e.Title(), detail: phrase.Fixed(e.From, 2) + " s", ink: figure.MarkColor(h.Theme, e), selected: i == selected,
			hint: e.Title() + ": " + timeline.Times(e) + "    Right-click to edit or delete it",
			tap:  func() { h.Session.ShowEvent(e) },
			menu: func() []*fyne.MenuItem { return timeline.EventItems(h, e) },
		}
		if e.ID == 0 {
			it.faint, it.ink = true, h.Theme.Grid
			it.hint = e.Title() + ": " + timeline.Times(e) + "    The file's own annotation. Right-click to turn it into a mark"
		}
		return it
	})
}
