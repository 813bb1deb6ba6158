package anatomy

import (
	"fmt"
	"math"
	"strings"

	"fyne.io/fyne/v2/container"

	"ictus/analysis/anatomy"
	"ictus/internal/figure"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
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
	const title = "Cannot load the contacts"
	withAnatomy(h, title, func(a *review.Anatomy) {
		h.Go(func() func() {
			in, err := review.ReadContacts(a, path)
			return func() {
				if !h.Fail(title, err) {
					check(h, a, in)
				}
			}
		})
	})
}

// CheckContacts shows the check again for the case's own contacts.
func CheckContacts(h *host.Host) {
	withAnatomy(h, "Cannot check the contacts", func(a *review.Anatomy) { check(h, a, review.NewImport(a, h.State().Implantation)) })
}

// check has the user accept contacts as the case's own.
func check(h *host.Host, a *review.Anatomy, in *review.Import) {
	source, err := h.State().Source()
	if h.Fail("Cannot check the contacts", err) {
		return
	}
	checkOn(h, a, source, in, func(implant *review.Implant) error {
		if len(h.State().Implantation.Contacts) == 0 { // the first sight of them is from their side
			h.Look(func(v *casefile.View) { v.Brain.Camera = busierSide(implant).Camera() })
		}
		return h.Session.SetContacts(in.Implantation, implant.CheckChannels(source))
	})
}

// checkOn shows contacts on the brain, in a frame that can be changed, with the names
// that did not match.
func checkOn(h *host.Host, a *review.Anatomy, source *review.Source, in *review.Import, accept func(*review.Implant) error) {
	var err error
	fits := map[anatomy.Frame]string{in.Frame: in.Frame.Title()}
	var frames []anatomy.Frame
	for _, fit := range in.Fits {
		frames, fits[fit.Frame] = append(frames, fit.Frame), review.FitText(fit)
	}
	views := []viewer3d.View{viewer3d.Top, viewer3d.Front, viewer3d.Left}
	pictures := container.NewGridWithColumns(len(views))
	for range views {
		pictures.Add(plot.New(h))
	}
	report := host.Paragraph("")
	var implant *review.Implant
	opening := introduction(in)
	show := func() {
		if implant, err = review.NewImplant(a, source, in.Implantation); err != nil {
			report.SetText(review.Sentence(err))
			return
		}
		views[2] = busierSide(implant)
		for i, view := range views {
			pictures.Objects[i].(*plot.Plot).Set(figure.Shown{Figure: figure.Preview(implant, source, view.Camera())}, "")
		}
		report.SetText(strings.Join(append([]string{opening}, findings(in, implant, source)...), "\n"))
	}
	form := h.NewForm()
	form.Width = min(900, h.Window.Canvas().Size().Width-40)
	form.Above(host.Sized(0, 270, pictures))
	host.Pick(form, "Frame", frames, &in.Frame, host.Lookup(fits)).Then(show)
	form.Below(host.Sized(0, 130, container.NewVScroll(report)))
	show()
	form.Show("Are the contacts where they belong?", "Use these positions", func() error {
		if err != nil {
			return err
		}
		return accept(implant)
	})
}

func introduction(in *review.Import) string {
	switch {
	case in.Declared:
		return "Check left and right. The frame is the one that came with the positions."
	case in.Settled():
		return "Check left and right. The file does not give its frame; the one chosen fits best."
	}
	return "The file does not give its frame, and more than one fits: choose the right one, and check left and right."
}

func findings(in *review.Import, implant *review.Implant, source *review.Source) []string {
	if source == review.NoRecording {
		return append([]string{fmt.Sprintf("%d contacts. %s", len(in.Contacts), implant.Warning())}, in.Notes...)
	}
	lines := []string{fmt.Sprintf("%d of %d contacts match a channel.", len(in.Contacts)-len(implant.Unmatched), len(in.Contacts))}
	if warning := implant.Warning(); warning != "" {
		lines = append(lines, warning)
	}
	if len(implant.Unmatched) > 0 {
		lines = append(lines, "No channel is named "+review.List(implant.Unmatched)+".")
	}
	if len(implant.Unplaced) > 0 {
		lines = append(lines, "These channels have no position: "+review.List(implant.Unplaced)+".")
	}
	return append(append(lines, implant.CheckChannels(source).Findings()...), in.Notes...)
}

// busierSide returns the view of the hemisphere that has more contacts.
func busierSide(implant *review.Implant) viewer3d.View {
	right := 0.0
	for _, e := range implant.Electrodes {
		for _, c := range e.Contacts {
			right += math.Copysign(1, c.Position.X-implant.Anatomy.Bounds.Center().X)
		}
	}
	if right > 0 {
		return viewer3d.Right
	}
	return viewer3d.Left
}
