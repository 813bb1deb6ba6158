package conference

import (
	"errors"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

var errEmpty = errors.New("point at a view and press P to pin it here for the report")

// Tray lists the pinned figures. A click restores one's view, and a drag moves it.
type Tray struct {
	host.Tab
	plot            *plot.Plot
	host            *host.Host
	traces          *plot.Plot
	caption, remove *host.Button
	thumbnails      thumbnails
	// selected is a pin's ID, and first the top row.
	selected, first int
}

// NewTray returns the view. It is given the plot of traces, to pin just the rows on it.
func NewTray(h *host.Host, traces *plot.Plot) *Tray {
	v := &Tray{host: h, traces: traces, plot: plot.New(h), thumbnails: thumbnails{host: h}}
	v.plot.LeastWidth = 120
	v.plot.ScrollOwn(v.rows, &v.first)
	v.caption = h.NewButton("", theme.DocumentCreateIcon(), "Caption the selected figure", func() { v.askCaption(v.selected) })
	v.remove = h.NewButton("", theme.DeleteIcon(), "Remove the selected figure", func() { h.Try(h.Session.RemovePin(v.selected)) })
	v.Tab = host.NewTab("tray", "Figures", v.plot, h.NewChoice("Pin", "Pin one of the views on screen. P pins the one under the pointer", v.pinItems), v.caption, v.remove)
	v.plot.OnDrag, v.plot.OnMenu = v.drag, v.menu
	v.plot.Point(func(at paint.Point) (string, func()) {
		pin, ok := v.pinAt(at)
		if !ok {
			return "", nil
		}
		return title(h.State(), pin) + "    Click to go back to it, drag to move it", func() { v.restore(pin) }
	})
	return v
}

// title is a pin's caption, or else what it shows.
func title(st *review.State, pin casefile.Pin) string {
	view, _ := figure.ViewNamed(pin.Figure)
	if name := st.SeizureOf(pin.View.Seizure).Name; pin.Caption == "" && name != "" {
		return view.Title + ", " + name
	} else if pin.Caption == "" {
		return view.Title
	}
	return pin.Caption
}

func (v *Tray) pinItems() (items []*fyne.MenuItem) {
	for _, name := range append([]string{figure.Views()[0].Name}, v.host.VisibleViews()...) {
		if view, ok := figure.ViewNamed(name); ok {
			items = append(items, fyne.NewMenuItem(view.Title, func() { v.Pin(name) }))
		}
	}
	return items
}

// Pin pins a view by name. For one that is no figure it pins the main views together.
func (v *Tray) Pin(name string) {
	h := v.host
	view, _ := figure.ViewNamed(name)
	if shown := view.Show(h.State()); shown.Figure == nil && !shown.Stale {
		h.Say("There is nothing to pin yet. " + phrase.Sentence(shown.Err))
		return
	}
	id, err := h.Session.Pin(view.Name, v.traceRows())
	if !h.Try(err) {
		return
	}
	count := len(h.State().Pins)
	v.selected, v.first = id, count
	if h.Say(fmt.Sprintf("Pinned as figure %d: %s", count, view.Title)); count == 1 && slices.Contains(h.VisibleViews(), "case") {
		h.Show(v.Name(), false)
	}
}

func (v *Tray) traceRows() int {
	if f, ok := v.traces.Figure().(figure.Traces); ok {
		return f.Layout(v.traces.Bounds()).Rows.Count
	}
	return 0
}

func (v *Tray) restore(pin casefile.Pin) {
	v.selected = pin.ID
	before := v.host.State().Settings.Montage
	if !v.host.Try(v.host.Session.ShowPin(pin)) {
		return
	}
	v.host.Front(pin.Figure)
	if before != pin.Montage {
		v.host.Say("The montage is now this figure's: " + string(pin.Montage))
	}
}

func (v *Tray) rows() figure.Rows { return v.plot.Figure().(shelf).layout(v.plot.Bounds()) }

func (v *Tray) pinAt(at paint.Point) (casefile.Pin, bool) {
	if i, ok := v.rows().At(at.Y); ok {
		st := v.host.State()
		if k := st.PinIndex(v.plot.Figure().(shelf).Slides[i].ID); k >= 0 {
			return st.Pins[k], true
		}
	}
	return casefile.Pin{}, false
}

func (v *Tray) drag(from paint.Point, _ fyne.KeyModifier) plot.Drag {
	rows := v.rows()
	pin, ok := v.pinAt(from)
	if !ok {
		return nil
	}
	v.selected = pin.ID
	return func(to paint.Point, _ bool) {
		row, _ := rows.At(to.Y)
		v.host.Try(v.host.Session.MovePin(pin.ID, row))
	}
}

func (v *Tray) menu(at paint.Point) []*fyne.MenuItem {
	h := v.host
	pin, ok := v.pinAt(at)
	if !ok {
		return v.pinItems()
	}
	v.selected = pin.ID
	h.Changed()
	move := func(label string, to int) *fyne.MenuItem {
		item := fyne.NewMenuItem(label, func() { h.Try(h.Session.MovePin(pin.ID, to)) })
		item.Disabled = to < 0 || to >= len(h.State().Pins)
		return item
	}
	i := h.State().PinIndex(pin.ID)
	return []*fyne.MenuItem{
		fyne.NewMenuItem("Caption…", func() { v.askCaption(pin.ID) }), move("Move up", i-1), move("Move down", i+1),
		fyne.NewMenuItem("Remove", func() { h.Try(h.Session.RemovePin(pin.ID)) }),
	}
}

func (v *Tray) askCaption(id int) {
	h := v.host
	if i := h.State().PinIndex(id); i >= 0 {
		h.AskText(fmt.Sprint("Figure ", i+1), "Caption", h.State().Pins[i].Caption, func(text string) error { return h.Session.CaptionPin(id, text) })
	}
}

// Close stops the drawing of thumbnails.
func (v *Tray) Close() { v.thumbnails.stop() }

// Update implements host.View.
func (v *Tray) Update(st *review.State) {
	host.Visible(v.caption, st.PinIndex(v.selected) >= 0)
	host.Visible(v.remove, st.PinIndex(v.selected) >= 0)
	if len(st.Pins) == 0 {
		v.plot.Set(figure.Shown{Err: errEmpty}, "")
		return
	}
	v.thumbnails.update(st)
	f := shelf{First: v.first, Selected: v.selected}
	for _, pin := range st.Pins {
		f.Slides = append(f.Slides, slide{pin.ID, title(st, pin), v.thumbnails.of(pin.ID)})
	}
	v.plot.Set(figure.Shown{Figure: f}, "")
}
