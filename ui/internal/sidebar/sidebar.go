// Package sidebar lists what a case holds: recordings and seizures, marks, and
// electrodes.
package sidebar

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/casefile"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/ui/internal/host"
	"ictus/ui/internal/traces"
)

// mostCaseRows is how many rows the list of recordings grows to before it scrolls.
const mostCaseRows = 7

// View is the column of lists.
type View struct {
	host.Tab
	host                              *host.Host
	files, marks, electrodes, anatomy *list
	strut                             *canvas.Rectangle
	selectedMark                      int
}

// New returns the view.
func New(h *host.Host) *View {
	v := &View{host: h, files: newList(h), marks: newList(h), electrodes: newList(h), anatomy: newList(h), strut: &canvas.Rectangle{}}
	annotations := h.NewButton("", theme.VisibilityIcon(), "Show or hide the file's own annotations", func() {
		h.UpdateView(func(view *casefile.View) { view.Traces.HideAnnotations = !view.Traces.HideAnnotations })
	})
	all := func(hidden bool) func() {
		return func() {
			if montaged, err := h.State().Montaged(); h.Try(err) {
				traces.Hide(h, signals.Names(montaged.Traces), hidden)
			}
		}
	}
	section := func(title string, l *list, buttons ...fyne.CanvasObject) fyne.CanvasObject {
		return container.NewBorder(container.NewBorder(nil, nil, host.NewCaption(title, true), container.NewHBox(buttons...)), nil, nil, nil, l.List)
	}
	split := container.NewVSplit(section("Marks", v.marks, annotations), section("Electrodes", v.electrodes,
		h.NewButton("All", nil, "Show every channel", all(false)), h.NewButton("None", nil, "Hide every channel", all(true))))
	split.Offset = 0.42
	content := container.NewBorder(container.NewStack(v.strut, v.files.List), container.NewVBox(widget.NewSeparator(), host.Sized(0, 4*(rowHeight+theme.Padding()), v.anatomy.List)), nil, nil, split)
	v.Tab = host.NewTab("case", "Case", content, h.NewChoice("Add", "Add a recording or a seizure to the case", func() []*fyne.MenuItem { return AddItems(h) }))
	return v
}

// Update implements host.View.
func (v *View) Update(st *review.State) {
	v.listFiles(st)
	v.listMarks(st)
	v.listElectrodes(st)
	v.listAnatomy(st)
	size := fyne.NewSize(0, float32(min(v.files.length, mostCaseRows))*(rowHeight+theme.Padding()))
	if v.strut.MinSize().Height != size.Height {
		v.strut.SetMinSize(size)
		v.Content().Refresh()
	}
}
