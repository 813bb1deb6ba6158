package host

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/phrase"
	"ictus/internal/review"
)

const dialogWidth = 480

// Paragraph returns text that wraps.
func Paragraph(text string) *widget.Label {
	label := widget.NewLabel(text)
	label.Wrapping = fyne.TextWrapWord
	return label
}

// Caution is a Paragraph in the colour of a warning.
func Caution(text string) *widget.Label {
	label := Paragraph(text)
	label.Importance = widget.WarningImportance
	return label
}

// modal is what an open dialog answers to. Each function may be nil.
type modal struct {
	enter, escape func()
	watch         func(*review.State)
}

// opened notes what the dialog that was just shown answers to.
func (h *Host) opened(m *modal) {
	if h.modals == nil {
		h.modals = map[fyne.CanvasObject]*modal{}
	}
	h.modals[h.Window.Canvas().Overlays().Top()] = m
}

// DialogKey gives Enter or Escape to the dialog on top, and reports whether it took it.
func (h *Host) DialogKey(e *fyne.KeyEvent) bool {
	m := h.modals[h.Window.Canvas().Overlays().Top()]
	if m == nil {
		return false
	}
	action := map[fyne.KeyName]func(){fyne.KeyReturn: m.enter, fyne.KeyEnter: m.enter, fyne.KeyEscape: m.escape}[e.Name]
	if action != nil {
		h.Guard(action)
	}
	return action != nil
}

// Watch has a function called at every update, for as long as the dialog that is now
// on top stays open.
func (h *Host) Watch(watch func(*review.State)) {
	h.modals[h.Window.Canvas().Overlays().Top()].watch = watch
	h.Changed()
}

// CallWatchers is the window's part of Watch.
func (h *Host) CallWatchers(st *review.State) {
	for overlay, m := range h.modals {
		if !slices.Contains(h.Window.Canvas().Overlays().List(), overlay) {
			delete(h.modals, overlay)
		} else if m.watch != nil {
			m.watch(st)
		}
	}
}

// dialog shows content over the window, with a row of buttons under it. Escape closes
// it, and Enter runs enter unless that is nil.
func (h *Host) dialog(title string, width float32, content fyne.CanvasObject, enter func(), buttons ...*widget.Button) *dialog.CustomDialog {
	d := dialog.NewCustomWithoutButtons(title, container.New(layout.NewCustomPaddedLayout(0, 8, 6, 6), content), h.Window)
	var row []fyne.CanvasObject
	for _, b := range buttons {
		b.OnTapped = h.Guarded(b.OnTapped)
		row = append(row, b)
	}
	d.SetButtons(row)
	d.SetOnClosed(func() { h.Post(h.showNext) })
	d.Show()
	h.opened(&modal{enter: enter, escape: d.Hide})
	fit(d, width)
	return d
}

// fit resizes twice, since wrapped text knows its height only once it has its width.
func fit(d dialog.Dialog, width float32) {
	d.Resize(fyne.NewSize(width, 0))
	d.Resize(fyne.NewSize(width, 0))
}

// Primary returns the button that a dialog is for.
func Primary(text string, tapped func()) *widget.Button {
	return &widget.Button{Text: text, Importance: widget.HighImportance, OnTapped: tapped}
}

// Tell shows content until it is closed by its button, Enter or Escape. Each further
// button closes it too.
func (h *Host) Tell(title string, width float32, content fyne.CanvasObject, answers ...Answer) {
	var d *dialog.CustomDialog
	hide := func() { d.Hide() }
	var buttons []*widget.Button
	for _, answer := range answers {
		buttons = append(buttons, widget.NewButton(answer.Text, func() {
			hide()
			answer.Action()
		}))
	}
	d = h.dialog(title, width, content, hide, append(buttons, Primary("Close", hide))...)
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
		h.Tell(title, dialogWidth, Paragraph(phrase.Sentence(err)))
	}
	return err != nil
}

// Answer is a button of a question.
type Answer struct {
	Text   string
	Action func()
}

// Choose asks a question, which can also be cancelled. The last answer stands out,
// but Enter gives none: each has consequences.
func (h *Host) Choose(title, question string, answers ...Answer) {
	buttons := h.Ask(title, question, answers...)
	buttons[len(answers)-1].Importance = widget.HighImportance
	buttons[len(answers)-1].Refresh()
}

// Ask is Choose for answers of which none is to be preferred. It returns their buttons.
func (h *Host) Ask(title, question string, answers ...Answer) []*widget.Button {
	var d *dialog.CustomDialog
	buttons := []*widget.Button{widget.NewButton("Cancel", func() { d.Hide() })}
	for _, answer := range answers {
		buttons = append(buttons, widget.NewButton(answer.Text, func() {
			d.Hide()
			answer.Action()
		}))
	}
	d = h.dialog(title, dialogWidth, Paragraph(question), nil, buttons...)
	return buttons[1:]
}
