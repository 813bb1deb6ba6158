package anatomy

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/study/imaging"
	"ictus/ui/internal/host"
)

// ResectionItems offers the ways to say what was removed or coagulated.
func ResectionItems(h *host.Host) []*fyne.MenuItem {
	saved := h.State().Content.Resection
	return []*fyne.MenuItem{
		fyne.NewMenuItem("Tick the contacts concerned…", func() { tickResected(h) }),
		fyne.NewMenuItem("Load a mask…", func() {
			h.AskFile("Load a resection or coagulation mask, in the space of the anatomy's MRI", func(path string) {
				runOriented(h, "Opening the mask", func(context.Context) error { return h.Session.SetMask(path) }, func() {
					h.Show("slices", false)
					h.Say("Check on the slices that the mask, in pink, lies where it should")
				})
			})
		}),
		{Label: "Remove the mask", Disabled: saved.Mask == "", Action: func() { h.Try(h.Session.SetMask("")) }},
		{Label: "Untick all contacts", Disabled: len(saved.Contacts) == 0, Action: func() { h.Try(h.Session.SetResected(nil)) }},
	}
}

func tickResected(h *host.Host) {
	const title, perRow = "Resected or coagulated contacts", 18
	montaged, err := h.State().Montaged()
	if h.Fail(title, err) {
		return
	}
	ticked := slices.Clone(h.State().Content.Resection.Contacts)
	rows, height := container.NewVBox(), float32(0)
	for _, electrode := range imaging.ContactsByElectrode(montaged) {
		buttons := container.NewGridWrap(fyne.NewSize(31, 22))
		for _, contact := range electrode.Contacts {
			button := &widget.Button{Text: fmt.Sprint(contact.Number)}
			paint := func() {
				if button.Importance = widget.MediumImportance; slices.Contains(ticked, contact.Name) {
					button.Importance = widget.HighImportance
				}
				button.Refresh()
			}
			button.OnTapped = func() {
				if i := slices.Index(ticked, contact.Name); i >= 0 {
					ticked = slices.Delete(ticked, i, i+1)
				} else {
					ticked = append(ticked, contact.Name)
				}
				paint()
			}
			paint()
			buttons.Add(button)
		}
		lines := float32((len(electrode.Contacts) + perRow - 1) / perRow)
		height += 24.5 * lines
		rows.Add(container.NewBorder(nil, nil, host.Sized(64, 0, host.NewCaption(electrode.Name, true)), nil, host.Sized(0, 24.5*lines-2.5, buttons)))
	}
	if len(rows.Objects) == 0 {
		h.Fail(title, errors.New("this recording has no intracranial contact"))
		return
	}
	form := h.NewForm()
	form.Width = 730
	form.Above(host.Sized(0, min(height, h.Window.Canvas().Size().Height-220), container.NewVScroll(rows)))
	form.Note("A channel is inside where one of its contacts is ticked. A source is inside within 5 mm of one.")
	form.Show(title, "OK", func() error { return h.Session.SetResected(ticked) })
}
