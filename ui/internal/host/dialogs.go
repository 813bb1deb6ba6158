package host

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

const dialogWidth = 480

// Paragraph returns text that wraps.
func Paragraph(text string) *widget.Label {
	label := widget.NewLabel(text)
	label.Wrapping = fyne.TextWrapWord
	return label
}

// Dialog shows content over the window, with a row of buttons under it. The
// caller hides it.
func (h *Host) Dialog(title string, width float32, content fyne.CanvasObject, buttons ...fyne.CanvasObject) *dialog.CustomDialog {
	d := dialog.NewCustomWithoutButtons(title, container.New(layout.NewCustomPaddedLayout(0, 8, 6, 6), content), h.Window)
	for _, object := range buttons {
		if b, ok := object.(*widget.Button); ok {
			b.OnTapped = h.Guarded(b.OnTapped)
		}
	}
	d.SetButtons(buttons)
	d.Show()
	// Wrapped text knows its height only once it has its width.
	d.Resize(fyne.NewSize(width, 0))
	d.Resize(fyne.NewSize(width, 0))
	return d
}

// Primary returns the button that a dialog is for.
func Primary(text string, tapped func()) *widget.Button {
	return &widget.Button{Text: text, Importance: widget.HighImportance, OnTapped: tapped}
}

// Tell shows content until it is closed by its button, Enter or Escape.
func (h *Host) Tell(title string, width float32, content fyne.CanvasObject) {
	var d *dialog.CustomDialog
	hide := func() { d.Hide() }
	closer := newKeyButton("Close", hide, hide)
	d = h.Dialog(title, width, content, closer)
	h.Window.Canvas().Focus(closer)
}

// keyButton is a dialog's main button. It takes Enter and Escape for the dialog,
// and does not look focused.
type keyButton struct {
	widget.Button
	escape func()
}

func newKeyButton(text string, tapped, escape func()) *keyButton {
	b := &keyButton{escape: escape}
	b.Text, b.Importance, b.OnTapped = text, widget.HighImportance, tapped
	b.ExtendBaseWidget(b)
	return b
}

func (*keyButton) FocusGained() {}

func (b *keyButton) TypedKey(e *fyne.KeyEvent) {
	switch e.Name {
	case fyne.KeyReturn, fyne.KeyEnter, fyne.KeySpace:
		b.OnTapped()
	case fyne.KeyEscape:
		b.escape()
	}
}

// Inform shows some notes in a dialog, if there are any.
func (h *Host) Inform(title string, notes ...string) {
	if len(notes) > 0 {
		text := Paragraph(strings.Join(notes, "\n"))
		lines := 0
		for _, note := range notes {
			lines += 1 + len(note)/80
		}
		h.Tell(title, 600, Sized(0, min(float32(18*lines+20), 360), container.NewVScroll(text)))
	}
}

// Fail shows an error in a dialog, and reports whether there was one.
func (h *Host) Fail(title string, err error) bool {
	if err != nil {
		h.Tell(title, dialogWidth, Paragraph(Sentence(err)))
	}
	return err != nil
}

// Answer is a button of a question.
type Answer struct {
	Text   string
	Action func()
}

// Choose asks a question, which can also be cancelled. The last answer stands out.
func (h *Host) Choose(title, question string, answers ...Answer) {
	var d *dialog.CustomDialog
	buttons := []fyne.CanvasObject{widget.NewButton("Cancel", func() { d.Hide() })}
	for _, answer := range answers {
		buttons = append(buttons, widget.NewButton(answer.Text, func() {
			d.Hide()
			h.Guard(answer.Action)
		}))
	}
	buttons[len(answers)].(*widget.Button).Importance = widget.HighImportance
	d = h.Dialog(title, dialogWidth, Paragraph(question), buttons...)
}
