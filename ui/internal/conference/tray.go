package conference

import (
	"errors"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

var errEmpty = errors.New("point at a view and press P to pin it here for the report")

// Tray lists the pinned figures. A click restores one's view, and a drag moves it.
type Tray struct {
	Plot *plot.Plot

	host            *host.Host
	traces          *plot.Plot
	controls        fyne.CanvasObject
	caption, remove *host.Button
	scroller        plot.Scroller
	thumbnails      thumbnails
	// selected is a pin's ID, and first the top row.
	selected, first int
}

// NewTray returns the view. It is given the plot of traces, to pin just the rows on it.
func NewTray(h *host.Host, traces *plot.Plot) *Tray {
	v := &Tray{host: h, traces: traces, Plot: plot.New(h), thumbnails: thumbnails{host: h}}
	v.Plot.LeastWidth = 120
	v.scroller.First = func() int { return v.first }
	v.scroller.SetFirst = func(first int) {
		v.first = first
		h.Changed()
	}
	v.caption = h.NewButton("", theme.DocumentCreateIcon(), "Caption the selected figure", func() { v.askCaption(v.selected) })
	v.remove = h.NewButton("", theme.DeleteIcon(), "Remove the selected figure", func() { h.Try(h.Session.RemovePin(v.selected)) })
	v.controls = host.Strip(h.NewChoice("Pin", "Pin one of the views on screen. P pins the one under the pointer", v.pinItems), v.caption, v.remove)
	v.Plot.OnScroll = func(_ paint.Point, _, down float64, _ fyne.KeyModifier) { v.scroller.Wheel(v.rows(), down) }
	v.Plot.OnDrag, v.Plot.OnMenu = v.drag, v.menu
	v.Plot.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		if pin, ok := v.pinAt(at); !v.scroller.Tap(v.rows(), at) && ok {
			v.restore(pin)
		}
	}
	v.Plot.OnHover = func(at paint.Point) desktop.Cursor {
		text := ""
		if pin, ok := v.pinAt(at); ok {
			text = title(h.State(), pin) + "    Click to go back to it, drag to move it"
		}
		h.Readout(text)
		return desktop.DefaultCursor
	}
	return v
}

func viewNamed(name string) (figure.View, bool) {
	views := figure.Views()
	i := slices.IndexFunc(views, func(v figure.View) bool { return v.Name == name })
	return views[max(i, 0)], i >= 0
}

// title is a pin's caption, or else what it shows.
func title(st *review.State, pin casefile.Pin) string {
	view, _ := viewNamed(pin.Figure)
	if name := st.SeizureOf(pin.View.Seizure).Name; pin.Caption == "" && name != "" {
		return view.Title + ", " + name
	} else if pin.Caption == "" {
		return view.Title
	}
	return pin.Caption
}

func (v *Tray) pinItems() (items []*fyne.MenuItem) {
	for _, name := range append([]string{figure.Views()[0].Name}, v.host.Onstage()...) {
		if view, ok := viewNamed(name); ok {
			items = append(items, fyne.NewMenuItem(view.Title, func() { v.Pin(name) }))
		}
	}
	return items
}

// Pin pins a view by name. For one that is no figure it pins the main views together.
func (v *Tray) Pin(name string) {
	h := v.host
	view, _ := viewNamed(name)
	if shown := view.Show(h.State()); shown.Figure == nil && !shown.Stale {
		h.Say("There is nothing to pin yet. " + host.Sentence(shown.Err))
		return
	}
	id, err := h.Session.Pin(view.Name, v.traceRows())
	if !h.Try(err) {
		return
	}
	count := len(h.State().Pins)
	v.selected, v.first = id, count
	if h.Say(fmt.Sprintf("Pinned as figure %d: %s", count, view.Title)); count == 1 && slices.Contains(h.Onstage(), "case") {
		h.Show(v.Figure(), false)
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

func (v *Tray) rows() figure.Rows { return v.Plot.Figure().(shelf).layout(v.Plot.Bounds()) }

func (v *Tray) pinAt(at paint.Point) (casefile.Pin, bool) {
	if i, ok := v.rows().At(at.Y); ok {
		st := v.host.State()
		if k := st.PinIndex(v.Plot.Figure().(shelf).Slides[i].ID); k >= 0 {
			return st.Pins[k], true
		}
	}
	return casefile.Pin{}, false
}

func (v *Tray) drag(from paint.Point, _ fyne.KeyModifier) plot.Drag {
	rows := v.rows()
	pin, ok := v.pinAt(from)
	if bar := v.scroller.Grab(rows, from); bar != nil || !ok {
		return bar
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

// Title implements host.View.
func (*Tray) Title() string { return "Figures" }

// Figure implements host.View.
func (*Tray) Figure() string { return "tray" }

// Content implements host.View.
func (v *Tray) Content() fyne.CanvasObject { return v.Plot }

// Controls implements host.View.
func (v *Tray) Controls() fyne.CanvasObject { return v.controls }

// Update implements host.View.
func (v *Tray) Update(st *review.State) {
	host.Visible(v.caption, st.PinIndex(v.selected) >= 0)
	host.Visible(v.remove, st.PinIndex(v.selected) >= 0)
	if len(st.Pins) == 0 {
		v.Plot.Set(figure.Shown{Err: errEmpty}, "")
		return
	}
	v.thumbnails.update(st)
	f := shelf{First: v.first, Selected: v.selected}
	for _, pin := range st.Pins {
		f.Slides = append(f.Slides, slide{pin.ID, title(st, pin), v.thumbnails.of(pin.ID)})
	}
	v.Plot.Set(figure.Shown{Figure: f}, "")
}
