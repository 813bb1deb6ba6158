package anatomy

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"ictus/analysis/anatomy"
	"ictus/internal/electrodes/laterality"
	"ictus/internal/figure"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
	"ictus/ui/internal/channels"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
	"ictus/viewer3d"
)

// AskContacts asks for a table of positions and checks it.
func AskContacts(h *host.Host) {
	h.AskFile("Load contact positions: a table, BIDS electrodes.tsv or Slicer .fcsv", func(path string) { LoadContacts(h, path) })
}

// LoadContacts reads a table of positions and has the user check it.
func LoadContacts(h *host.Host, path string) {
	check(h, "Loading the contacts", func(ctx context.Context, a *imaging.Anatomy) (*imaging.Import, error) {
		return imaging.ReadContacts(ctx, a, path)
	})
}

// CheckContacts shows the check again for the case's own contacts, with any notes.
func CheckContacts(h *host.Host, notes ...string) {
	saved := h.State().Implantation
	check(h, "Checking the contacts", func(ctx context.Context, a *imaging.Anatomy) (*imaging.Import, error) {
		in, err := imaging.NewImport(ctx, a, saved)
		if err == nil {
			in.Notes = slices.Concat(in.Notes, notes)
		}
		return in, err
	})
}

// check has the user accept contacts as the case's own.
func check(h *host.Host, title string, read func(context.Context, *imaging.Anatomy) (*imaging.Import, error)) {
	withAnatomy(h, title+" failed", func(a *imaging.Anatomy) {
		var in *imaging.Import
		h.Run(title, func(ctx context.Context) (err error) {
			in, err = read(ctx, a)
			return err
		}, func() {
			montaged, err := h.State().Montaged()
			if h.Fail(title+" failed", err) {
				return
			}
			checkOn(h, a, montaged, in, func(implant *imaging.Implant) error {
				found := implant.CheckChannels(montaged)
				if len(found.Doubts) > 0 {
					channels.OfferCheck(h)
				}
				return h.Session.SetContacts(in.Implantation, found)
			})
		})
	})
}

// contactCheck shows contacts on the brain, in a frame that can be changed, with the names
// that did not match and the doubts about their sides.
type contactCheck struct {
	anatomy  *imaging.Anatomy
	montaged *signals.Montaged
	in       *imaging.Import
	opening  string

	// implant is nil where problem says why.
	implant *imaging.Implant
	problem error

	pictures  []*plot.Plot
	questions *fyne.Container
	report    *widget.Label
}

var (
	errNoFrame   = errors.New("choose a frame for the contacts, or cancel and open the anatomy that they were measured on")
	errNoPicture = errors.New("no frame is chosen")
)

func checkOn(h *host.Host, a *imaging.Anatomy, montaged *signals.Montaged, in *imaging.Import, accept func(*imaging.Implant) error) {
	c := &contactCheck{anatomy: a, montaged: montaged, in: in, opening: introduction(in), questions: container.NewVBox(), report: host.Paragraph("")}
	titles := map[anatomy.Frame]string{}
	var frames []anatomy.Frame
	for _, fit := range in.Fits {
		frames, titles[fit.Frame] = append(frames, fit.Frame), imaging.FitText(fit)
	}
	pictures := container.NewGridWithColumns(3)
	for range 3 {
		c.pictures = append(c.pictures, plot.New(h))
		pictures.Add(c.pictures[len(c.pictures)-1])
	}
	form := h.NewForm()
	form.Width = min(900, h.Window.Canvas().Size().Width-40)
	form.Above(host.Sized(0, 270, pictures))
	frame := in.Frame
	host.Pick(form, "Frame", frames, &frame, host.Lookup(titles)).Then(func() {
		in.Choose(frame)
		c.show()
	})
	form.Below(host.Sized(0, 170, container.NewVScroll(container.NewVBox(c.questions, c.report))))
	c.show()
	form.Show("Are the contacts where they belong?", "Use these positions", func() error {
		if c.problem != nil {
			return c.problem
		}
		return accept(c.implant)
	})
}

func (c *contactCheck) show() {
	c.questions.RemoveAll()
	c.implant, c.problem = nil, errNoFrame
	if c.in.Frame != "" {
		c.implant, c.problem = imaging.NewImplant(c.anatomy, c.montaged, c.in.Implantation)
	}
	if c.problem != nil {
		for _, picture := range c.pictures {
			picture.Set(figure.Shown{Err: errNoPicture}, "")
		}
		c.report.SetText(strings.Join(append([]string{phrase.Sentence(c.problem) + "."}, c.in.Notes...), "\n"))
		return
	}
	views := []viewer3d.View{viewer3d.Top, viewer3d.Front, viewer3d.Left}
	if figure.BusierSide(c.implant) == anatomy.Right {
		views[2] = viewer3d.Right
	}
	for i, view := range views {
		c.pictures[i].Set(figure.Shown{Figure: figure.Preview(c.implant, c.montaged, view.Camera())}, "")
	}
	for _, d := range c.implant.SideDoubts {
		c.questions.Add(c.question(d))
	}
	for _, warning := range c.implant.PlaceWarnings() {
		c.questions.Add(host.Caution(warning))
	}
	c.report.SetText(strings.Join(append([]string{c.opening}, c.findings()...), "\n"))
}

// question shows a doubt about a side, with its answers as buttons.
func (c *contactCheck) question(d laterality.Doubt) fyne.CanvasObject {
	answers := container.NewHBox()
	offer := func(text string, change func()) {
		answers.Add(widget.NewButton(text, func() {
			change()
			c.show()
		}))
	}
	switch {
	case d.Mirrored():
		offer("Swap left and right", c.in.Mirror)
	case d.Twin != "":
		offer("Exchange it with "+d.Twin, func() { c.in.SwapTwins(c.implant, d) })
	}
	offer("The positions are correct", func() { c.in.ConfirmSide(d) })
	return container.NewBorder(nil, nil, nil, container.NewCenter(answers), host.Caution(d.Text))
}

func introduction(in *imaging.Import) string {
	switch {
	case in.Declared:
		return "Check left and right. The frame is the one that came with the positions."
	case in.Frame == "":
		return "Check left and right."
	case in.FrameIsCertain():
		return "Check left and right. " + phrase.Capital(in.Undeclared()) + "; the frame chosen fits best."
	}
	return phrase.Capital(in.Undeclared()) + ", and no frame fits clearly best: choose one, and check left and right."
}

func (c *contactCheck) findings() []string {
	count := len(c.in.Contacts)
	if c.montaged == signals.NoRecording {
		return append([]string{fmt.Sprintf("The table has %d contacts.", count)}, c.in.Notes...)
	}
	lines := []string{fmt.Sprintf("%d of %d contacts match a channel.", count-len(c.implant.Unmatched), count)}
	if len(c.implant.Unmatched) > 0 {
		lines = append(lines, "No channel is named "+phrase.List(c.implant.Unmatched)+".")
	}
	if len(c.implant.Unplaced) > 0 {
		lines = append(lines, "These channels have no position: "+phrase.List(c.implant.Unplaced)+".")
	}
	return slices.Concat(lines, c.in.Notes, c.implant.CheckChannels(c.montaged).Findings())
}
