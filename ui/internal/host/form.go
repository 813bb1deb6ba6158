package host

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/phrase"
)

// Form is a dialog of labelled fields. It stays open, and says why, until what
// was typed is accepted.
type Form struct {
	// Width is the dialog's.
	Width float32

	above   []fyne.CanvasObject
	host    *Host
	rows    *fyne.Container
	notes   []fyne.CanvasObject
	entries []*Entry
	readers []func() error
	problem *widget.Label
	dialog  *dialog.CustomDialog
}

// NewForm starts a form.
func (h *Host) NewForm() *Form {
	f := &Form{Width: dialogWidth, host: h, rows: container.New(layout.NewFormLayout()), problem: Paragraph("")}
	f.problem.Importance = widget.DangerImportance
	f.problem.Hide()
	return f
}

// NewEntry returns a field for the caller to lay out.
func (f *Form) NewEntry(text string) *Entry {
	e := &Entry{host: f.host}
	e.Text, e.Wrapping, e.Scroll = text, fyne.TextWrap(fyne.TextTruncateClip), container.ScrollHorizontalOnly
	e.ExtendBaseWidget(e)
	f.entries = append(f.entries, e)
	return e
}

// Row adds a labelled control.
func (f *Form) Row(label string, control fyne.CanvasObject) {
	f.rows.Add(widget.NewLabelWithStyle(label, fyne.TextAlignTrailing, fyne.TextStyle{}))
	f.rows.Add(control)
}

// Note adds an explanation under the fields.
func (f *Form) Note(text string) { f.Below(Paragraph(text)) }

// Below adds something under the fields.
func (f *Form) Below(object fyne.CanvasObject) { f.notes = append(f.notes, object) }

// Above adds something over the fields.
func (f *Form) Above(object fyne.CanvasObject) { f.above = append(f.above, object) }

// Text adds a field that is stored in value on acceptance.
func (f *Form) Text(label string, value *string) *Entry {
	e := f.NewEntry(*value)
	f.Row(label, e)
	f.readers = append(f.readers, func() error {
		*value = strings.TrimSpace(e.Text)
		return nil
	})
	return e
}

// Lines is Text for several lines, in which Enter starts a new one.
func (f *Form) Lines(label string, value *string, lines int) *Entry {
	e := f.Text(label, value)
	e.SetLines(lines)
	return e
}

// Numbers adds a row of numeric fields, stored in the values on acceptance.
func (f *Form) Numbers(label string, values ...*float64) []*Entry {
	row := container.NewGridWithColumns(len(values))
	var entries []*Entry
	for _, value := range values {
		e := f.NewEntry(strconv.FormatFloat(*value, 'f', -1, 64))
		row.Add(e)
		entries = append(entries, e)
		f.readers = append(f.readers, func() (err error) {
			if *value, err = ParseNumber(e.Text); err != nil {
				return fmt.Errorf("%s: %w", label, err)
			}
			return nil
		})
	}
	f.Row(label, row)
	return entries
}

// ParseNumber reads a finite number, with a decimal point or comma.
func ParseNumber(text string) (float64, error) {
	value, err := strconv.ParseFloat(strings.NewReplacer(",", ".", "−", "-").Replace(strings.TrimSpace(text)), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return value, nil
}

// Pick adds a list to choose from, which keeps value up to date.
func Pick[T comparable](f *Form, label string, values []T, value *T, name func(T) string) *List {
	list := &List{host: f.host}
	list.ExtendBaseWidget(list)
	for _, v := range values {
		list.Options = append(list.Options, name(v))
		if v == *value {
			list.Selected = name(v)
		}
	}
	list.OnChanged = func(string) { *value = values[list.SelectedIndex()] }
	f.Row(label, list)
	list.keepOnCanvas()
	return list
}

// Indexes returns 0, 1 and so on, for picking among values that cannot be compared.
func Indexes[T any](values []T) []int {
	indexes := make([]int, len(values))
	for i := range indexes {
		indexes[i] = i
	}
	return indexes
}

// Ticks adds a list of boxes to tick, which keep ticked up to date.
func (f *Form) Ticks(label string, names []string, ticked []bool) []*Tick {
	checks := make([]*Tick, len(names))
	column := container.NewVBox()
	for i, name := range names {
		box := &Tick{host: f.host}
		box.Text, box.Checked, box.OnChanged = name, ticked[i], func(on bool) { ticked[i] = on }
		box.ExtendBaseWidget(box)
		checks[i] = box
		column.Add(box)
	}
	f.Row(label, Sized(0, min(column.MinSize().Height, 300), container.NewVScroll(column)))
	return checks
}

// Show opens the form. It closes once accept returns nil.
func (f *Form) Show(title, verb string, accept func() error, extra ...*widget.Button) {
	submit := func() {
		for _, step := range append(f.readers, accept) {
			var refusal error
			fault := attempt(func() { refusal = step() })
			if err := cmp.Or(fault, refusal); err != nil {
				f.problem.SetText(phrase.Sentence(err))
				f.problem.Show()
				fit(f.dialog, f.Width)
				return
			}
		}
		f.Close()
	}
	content := container.NewVBox(slices.Concat(f.above, []fyne.CanvasObject{f.rows}, f.notes, []fyne.CanvasObject{f.problem})...)
	f.dialog = f.host.dialog(title, f.Width, content, submit, append(extra, widget.NewButton("Cancel", f.Close), Primary(verb, submit))...)
	if len(f.entries) > 0 {
		if f.host.Window.Canvas().Focus(f.entries[0]); !f.entries[0].MultiLine {
			f.entries[0].TypedShortcut(&fyne.ShortcutSelectAll{})
		}
	}
}

// Close closes the form.
func (f *Form) Close() { f.dialog.Hide() }

// AskText asks for one line of text.
func (h *Host) AskText(title, label, text string, accept func(string) error) {
	form := h.NewForm()
	form.Text(label, &text)
	form.Show(title, "OK", func() error { return accept(text) })
}
