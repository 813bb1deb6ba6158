package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/ui/internal/channels"
	"ictus/ui/internal/host"
	"ictus/ui/internal/timeline"
	"ictus/ui/internal/traces"
)

// toolbar holds what a reader changes most: the seizure, how traces are shown, and
// the marks.
type toolbar struct {
	host                                 *host.Host
	content                              fyne.CanvasObject
	seizure, montage, filter, gain, page *host.Button
	marks                                map[casefile.Kind]*host.Button
	simulated                            *host.Caption
}

func newToolbar(w *window, player *player) *toolbar {
	h := w.Host
	t := &toolbar{host: h, marks: map[casefile.Kind]*host.Button{}, simulated: host.NewCaption(figure.Simulated, true)}
	t.simulated.Color = theme.ColorNameWarning
	t.seizure = h.NewChoice("", "The seizure that marks and results belong to", t.seizureItems)
	t.montage = h.NewChoice("", "The montage of the traces on screen. The results keep their own", func() []*fyne.MenuItem {
		return append(traces.MontageItems(h), fyne.NewMenuItemSeparator(),
			fyne.NewMenuItem("Build a custom montage…", func() { channels.EditMontage(h) }), fyne.NewMenuItem("Edit the channels…", func() { channels.Edit(h) }))
	})
	t.filter = h.NewChoice("", "Display filters. They do not affect the analyses", func() []*fyne.MenuItem { return traces.FilterItems(h) })
	t.gain = h.NewChoice("", "Gain and polarity (Up and Down)", func() []*fyne.MenuItem { return traces.TypeGainItems(h) })
	t.page = h.NewChoice("", "The page's length (Ctrl and the wheel)", func() []*fyne.MenuItem { return traces.PageItems(h) })
	objects := []fyne.CanvasObject{t.seizure, t.montage, t.filter, t.gain, t.page}
	for _, o := range objects {
		o.(*host.Button).Importance = widget.MediumImportance
	}
	objects = append(objects, player.button, host.NewCaption(" Mark", false))
	for _, kind := range timeline.Kinds {
		t.marks[kind] = h.NewButton(kind.Title(), nil, markLabel(kind)+" ("+string(markKeys[kind])+")", func() { w.startMark(kind) })
		objects = append(objects, t.marks[kind])
	}
	export := h.NewButton("Export", theme.DownloadIcon(), "Export a figure (Ctrl+E)", func() { w.exportFigure("") })
	t.content = container.NewPadded(container.NewBorder(nil, nil, nil, container.NewHBox(t.simulated, export), container.NewHScroll(container.NewHBox(objects...))))
	return t
}

func (t *toolbar) seizureItems() []*fyne.MenuItem {
	h := t.host
	var items []*fyne.MenuItem
	for _, z := range h.State().Seizures {
		items = append(items, host.Item(z.Name, z.ID == h.State().View.Seizure, func() { h.Session.ShowSeizure(z.ID) }))
	}
	items = append(items, fyne.NewMenuItem("New seizure in this recording", func() { h.Try(h.Session.AddSeizure()) }))
	return append(items, groupItems(h)...)
}

func (t *toolbar) update(st *review.State) {
	name := st.Seizure().Name
	if name == "" {
		name = "No seizure yet"
		if len(st.Seizures) > 0 {
			name = "No seizure here"
		}
	}
	if name = host.Fit(name, 120); st.View.Group {
		name += ", group map"
	}
	view := st.View.Traces
	t.seizure.Label(name)
	t.montage.Label(traces.MontageName(st.Settings.Montage))
	t.filter.Label(figure.FilterText(st.Filter()))
	t.page.Label(phrase.Duration(view.Seconds))
	// The gain shown is that of the selected trace's type, or of the top one's.
	if visible := st.Visible(); len(visible) > 0 {
		shown := append(st.Selected(), visible[min(view.First, len(visible)-1)])[0].Type
		t.gain.Label(figure.TypeName(shown) + " " + figure.GainText(shown, view.TypeGain(shown)) + "/cm")
	}
	for kind, button := range t.marks {
		button.Light(kind == t.host.Tool)
	}
	host.Visible(t.simulated, st.Simulated)
}
