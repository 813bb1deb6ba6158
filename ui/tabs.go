package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/figure/paint"
)

// tab is a title that brings a view to the front. It is smaller than Fyne's, so
// that two rows of them leave room for the view.
type tab struct {
	widget.BaseWidget
	text            string
	bold            bool
	active, hovered bool
	tapped          func()
}

func newTab(text string, bold bool, tapped func()) *tab {
	t := &tab{text: text, bold: bold, tapped: tapped}
	t.ExtendBaseWidget(t)
	return t
}

func (t *tab) Tapped(*fyne.PointEvent)      { t.tapped() }
func (*tab) Cursor() desktop.Cursor         { return desktop.PointerCursor }
func (*tab) MouseMoved(*desktop.MouseEvent) {}

func (t *tab) MouseIn(*desktop.MouseEvent) {
	t.hovered = true
	t.Refresh()
}

func (t *tab) MouseOut() {
	t.hovered = false
	t.Refresh()
}

func (t *tab) CreateRenderer() fyne.WidgetRenderer {
	r := &tabRenderer{tab: t, plate: &canvas.Rectangle{}, line: &canvas.Rectangle{}}
	r.label = &canvas.Text{Text: t.text, TextSize: 12, Alignment: fyne.TextAlignCenter, TextStyle: fyne.TextStyle{Bold: t.bold}}
	r.Refresh()
	return r
}

type tabRenderer struct {
	tab         *tab
	plate, line *canvas.Rectangle
	label       *canvas.Text
}

func (*tabRenderer) Destroy() {}

func (r *tabRenderer) Objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{r.plate, r.line, r.label}
}

func (r *tabRenderer) MinSize() fyne.Size {
	return fyne.NewSize(float32(paint.Style{Bold: r.tab.bold}.Width(r.tab.text))+11, 21)
}

func (r *tabRenderer) Layout(size fyne.Size) {
	r.plate.Resize(size)
	r.label.Resize(size)
	r.line.Move(fyne.NewPos(4, size.Height-2))
	r.line.Resize(fyne.NewSize(size.Width-8, 2))
}

func (r *tabRenderer) Refresh() {
	r.label.Color = theme.Color(theme.ColorNamePlaceHolder)
	if r.tab.active {
		r.label.Color = theme.Color(theme.ColorNamePrimary)
	}
	r.plate.FillColor, r.plate.Hidden = theme.Color(theme.ColorNameHover), !r.tab.hovered
	r.line.FillColor, r.line.Hidden = r.label.Color, !r.tab.active
	for _, o := range r.Objects() {
		canvas.Refresh(o)
	}
}
