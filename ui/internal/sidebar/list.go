package sidebar

import (
	"image/color"
	"reflect"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/figure/paint"
	"ictus/ui/internal/host"
)

const rowHeight = 19

// item is one line of a list.
type item struct {
	title, detail, hint string
	ink                 color.NRGBA // of the swatch, which is left out if clear
	icon                fyne.Resource
	indent              float32
	bold, faint         bool
	selected            bool

	// tapIcon, where set, takes the clicks on the icon.
	tap, tapIcon func()
	menu         func() []*fyne.MenuItem
}

// list builds only the items that are on screen, so it may be very long.
type list struct {
	*widget.List
	length int
	item   func(i int) item
	// key is what the items were last built from.
	key any
}

func newList(h *host.Host) *list {
	l := &list{}
	l.List = widget.NewList(
		func() int { return l.length },
		func() fyne.CanvasObject {
			r := &row{host: h}
			r.ExtendBaseWidget(r)
			return r
		},
		func(i widget.ListItemID, o fyne.CanvasObject) {
			if i < l.length {
				o.(*row).item = l.item(i)
				o.Refresh()
			}
		},
	)
	l.HideSeparators = true
	return l
}

// set replaces the items, and repaints if the key is new. Each list has a key of
// its own type.
func (l *list) set(key any, length int, item func(i int) item) {
	l.length, l.item = length, item
	if !reflect.DeepEqual(key, l.key) {
		l.key = key
		l.Refresh()
	}
}

// setItems shows a short list that is built whole.
func (l *list) setItems(h *host.Host, items []item) {
	looks := make([]item, len(items))
	for i, it := range items {
		it.tap, it.tapIcon, it.menu = nil, nil, nil
		looks[i] = it
	}
	l.set([]any{looks, h.Theme, h.State().Settings.Montage}, len(items), func(i int) item { return items[i] })
}

// row shows an item. It takes the clicks itself, so the list never takes the keys.
type row struct {
	widget.BaseWidget
	host    *host.Host
	item    item
	hovered bool
}

func (r *row) Tapped(e *fyne.PointEvent) {
	switch {
	case r.item.tapIcon != nil && e.Position.X < r.item.indent+24:
		r.host.Guard(r.item.tapIcon)
	case r.item.tap != nil:
		r.host.Guard(r.item.tap)
	default:
		r.TappedSecondary(e)
	}
}

func (r *row) TappedSecondary(e *fyne.PointEvent) {
	if r.item.menu != nil {
		r.host.Guard(func() { r.host.Menu(r, e.Position, r.item.menu()) })
	}
}

func (r *row) MouseIn(*desktop.MouseEvent) {
	r.hovered = true
	r.host.Readout(r.item.hint)
	r.Refresh()
}

func (*row) MouseMoved(*desktop.MouseEvent) {}

func (r *row) MouseOut() {
	r.hovered = false
	r.host.Readout("")
	r.Refresh()
}

func (r *row) CreateRenderer() fyne.WidgetRenderer {
	return &rowRenderer{
		row: r, plate: &canvas.Rectangle{CornerRadius: 3}, swatch: &canvas.Rectangle{CornerRadius: 2}, icon: widget.NewIcon(nil),
		title: &canvas.Text{TextSize: 12}, detail: &canvas.Text{TextSize: 11, Alignment: fyne.TextAlignTrailing},
	}
}

type rowRenderer struct {
	row           *row
	plate, swatch *canvas.Rectangle
	icon          *widget.Icon
	title, detail *canvas.Text
}

func (*rowRenderer) Destroy() {}

func (*rowRenderer) MinSize() fyne.Size { return fyne.NewSize(120, rowHeight) }

func (r *rowRenderer) Objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{r.plate, r.icon, r.swatch, r.title, r.detail}
}

func (r *rowRenderer) Refresh() {
	it, colors := r.row.item, r.row.host.Theme
	r.plate.FillColor = color.Transparent
	if it.selected {
		r.plate.FillColor = paint.Alpha(colors.Accent, 0.16)
	} else if r.row.hovered {
		r.plate.FillColor = theme.Color(theme.ColorNameHover)
	}
	r.swatch.FillColor, r.title.Color, r.detail.Color = it.ink, colors.Ink, colors.Muted
	if it.faint {
		r.title.Color = colors.Muted
	}
	r.title.TextStyle.Bold, r.detail.Text = it.bold, it.detail
	if r.icon.Resource != it.icon {
		r.icon.SetResource(it.icon)
	}
	r.Layout(r.row.Size())
	for _, o := range []fyne.CanvasObject{r.plate, r.swatch, r.title, r.detail} {
		o.Refresh()
	}
}

func (r *rowRenderer) Layout(size fyne.Size) {
	it := r.row.item
	r.plate.Resize(size)
	x := 5 + it.indent
	r.icon.Move(fyne.NewPos(x, (size.Height-16)/2))
	r.icon.Resize(fyne.NewSquareSize(16))
	if it.icon != nil {
		x += 20
	}
	r.swatch.Move(fyne.NewPos(x, (size.Height-9)/2))
	r.swatch.Resize(fyne.NewSquareSize(9))
	if it.ink.A > 0 {
		x += 14
	}
	room := float64(size.Width-x-14) - paint.Style{Size: 11}.Width(it.detail)
	r.title.Text = paint.Style{Bold: it.bold}.Fit(it.title, room)
	r.title.Move(fyne.NewPos(x, 0))
	r.title.Resize(fyne.NewSize(size.Width-x, size.Height))
	r.detail.Resize(fyne.NewSize(size.Width-9, size.Height))
}
