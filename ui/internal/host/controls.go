package host

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/figure/paint"
)

// Button is a button that explains itself on the status line.
type Button struct {
	widget.Button
	host *Host
	Hint string
}

// NewButton returns a flat button. It may lack its text or its icon.
func (h *Host) NewButton(text string, icon fyne.Resource, hint string, tapped func()) *Button {
	b := &Button{host: h, Hint: hint}
	b.Text, b.Icon, b.OnTapped, b.Importance = text, icon, h.Guarded(tapped), widget.LowImportance
	b.ExtendBaseWidget(b)
	return b
}

// MouseIn implements desktop.Hoverable.
func (b *Button) MouseIn(e *desktop.MouseEvent) {
	b.Button.MouseIn(e)
	b.host.Readout(b.Hint)
}

// MouseOut implements desktop.Hoverable.
func (b *Button) MouseOut() {
	b.Button.MouseOut()
	b.host.Readout("")
}

// Label sets the text, and repaints only if it is new.
func (b *Button) Label(text string) {
	if b.Text != text {
		b.SetText(text)
	}
}

// Fit cuts a button's text down to a width.
func Fit(text string, width float64) string {
	return paint.Style{Size: 13, Bold: true}.Fit(text, width)
}

// Light highlights the button, or makes it flat again.
func (b *Button) Light(on bool) {
	importance := widget.LowImportance
	if on {
		importance = widget.HighImportance
	}
	if b.Importance != importance {
		b.Importance = importance
		b.Refresh()
	}
}

// NewChoice returns a button that drops a menu. Unlike Fyne's Select it never
// keeps the keys, so an arrow always pages and never changes the choice.
func (h *Host) NewChoice(text, hint string, items func() []*fyne.MenuItem) *Button {
	b := h.NewButton(text, theme.MenuDropDownIcon(), hint, nil)
	b.IconPlacement = widget.ButtonIconTrailingText
	b.OnTapped = h.Guarded(func() { h.Menu(b, fyne.NewPos(0, b.Size().Height), items()) })
	return b
}

// Slider is a slider that follows the case without reporting that as a change.
type Slider struct {
	*widget.Slider
	following bool
}

// NewSlider returns a slider. The edits of one drag are one step of the history.
func (h *Host) NewSlider(low, high, step float64, changed func(float64)) *Slider {
	s := &Slider{Slider: widget.NewSlider(low, high)}
	s.Step = step
	dragging := false
	s.OnChanged = func(value float64) {
		if s.following {
			return
		}
		if !dragging {
			dragging = true
			h.Session.BeginGesture()
		}
		h.Guard(func() { changed(value) })
	}
	s.OnChangeEnded = func(float64) {
		if !s.following {
			dragging = false
			h.Session.EndGesture()
			h.Unfocus()
		}
	}
	return s
}

// Follow moves the slider to a value.
func (s *Slider) Follow(value float64) {
	s.following = true
	s.SetValue(value)
	s.following = false
}

// Caption is a line of small text that takes no more room than it needs.
type Caption struct {
	widget.BaseWidget
	text *canvas.Text
	// Color names the theme's colour for the text.
	Color fyne.ThemeColorName
}

// NewCaption returns a caption.
func NewCaption(text string, bold bool) *Caption {
	c := &Caption{text: canvas.NewText(text, nil), Color: theme.ColorNameForeground}
	c.text.TextStyle.Bold, c.text.TextSize = bold, 12
	c.ExtendBaseWidget(c)
	return c
}

// Text returns what the caption says.
func (c *Caption) Text() string { return c.text.Text }

// Set changes the text, and repaints only if it is new.
func (c *Caption) Set(text string) {
	if c.text.Text != text {
		c.text.Text = text
		c.Refresh()
	}
}

// Refresh implements fyne.Widget.
func (c *Caption) Refresh() {
	c.text.Color = theme.Color(c.Color)
	c.BaseWidget.Refresh()
}

// CreateRenderer implements fyne.Widget.
func (c *Caption) CreateRenderer() fyne.WidgetRenderer {
	c.text.Color = theme.Color(c.Color)
	return widget.NewSimpleRenderer(container.New(layout.NewCustomPaddedLayout(0, 0, 4, 4), c.text))
}

// Sized gives an object a least size.
func Sized(width, height float32, object fyne.CanvasObject) fyne.CanvasObject {
	strut := canvas.NewRectangle(nil)
	strut.SetMinSize(fyne.NewSize(width, height))
	return container.NewStack(strut, object)
}

// Visible shows or hides an object, and does nothing if it already is so.
func Visible(object fyne.CanvasObject, visible bool) {
	switch {
	case visible == object.Visible():
	case visible:
		object.Show()
		object.Refresh()
	default:
		object.Hide()
	}
}
