package depth

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"ictus/analysis/envelope"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/figure"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/depth"
	"ictus/ui/internal/channels"
	"ictus/ui/internal/host"
)

const taskTitle = "Icasso"

// Items returns the commands for the Analysis menu.
func Items(h *host.Host) []*fyne.MenuItem {
	show := func(label, view string) *fyne.MenuItem {
		return fyne.NewMenuItem(label, func() { h.Show(view, false) })
	}
	return append([]*fyne.MenuItem{
		show("Correlations", "depth"), show("The selected pair", "pair"), show("Distances of the dipoles", "distances"), show("Table of distances", "dipoles"),
		fyne.NewMenuItemSeparator(),
	}, commands(h)...)
}

func commands(h *host.Host) []*fyne.MenuItem {
	return []*fyne.MenuItem{
		fyne.NewMenuItem("Choose the stretch and decompose…", func() { ask(h) }),
		fyne.NewMenuItem("Band, epochs and test…", func() { editSettings(h) }),
		fyne.NewMenuItem("About these correlations…", func() { about(h) }),
	}
}

// ActionFor returns the action that cures one of these views' errors, or "" and nil.
func ActionFor(h *host.Host, err error) (string, func()) {
	switch need, _ := errors.AsType[engine.Need](err); need {
	case depth.NeedSurfaceICA, depth.NeedSurfaceAgain:
		return "Decompose the surface…", func() { ask(h) }
	case depth.NeedDepthAndSurface:
		return "Edit the channels…", func() { channels.Edit(h) }
	case depth.NeedSurfaceDipoles:
		return "Use components", func() { configure(h, func(s *casefile.DepthStudy) { s.Channels = false }) }
	}
	return "", nil
}

// candidates returns the IDs of the recordings that have depth and surface, and the one
// to suggest: that on screen, unless it has a seizure and another has none.
func candidates(st *review.State) (ids []int, suggested int) {
	atRest := func(id int) bool {
		return !slices.ContainsFunc(st.Seizures, func(z casefile.Seizure) bool { return z.Recording == id })
	}
	for _, r := range st.Recordings {
		if montaged, err := st.MontagedOf(r.ID); err == nil && depth.SurfaceModalities(montaged) != nil {
			if ids = append(ids, r.ID); suggested == 0 || (atRest(r.ID) && !atRest(suggested)) || (r.ID == st.View.Recording && atRest(r.ID) == atRest(suggested)) {
				suggested = r.ID
			}
		}
	}
	return ids, suggested
}

// ask asks for the stretch, and decomposes its surfaces.
func ask(h *host.Host) {
	const title = "Cannot compare depth and surface"
	st := h.State()
	ids, id := candidates(st)
	if ids == nil {
		h.Fail(title, depth.NeedDepthAndSurface)
		return
	} else if h.Fail(title, h.Session.ReadOnly) {
		return
	}
	span, raw, count := st.DepthStretch(id), false, 0.0
	form := h.NewForm()
	recordings := host.Pick(form, "Recording", ids, &id, func(id int) string {
		i := slices.IndexFunc(st.Recordings, func(r casefile.Recording) bool { return r.ID == id })
		return fmt.Sprintf("%d. %s", i+1, st.Recordings[i].Name())
	})
	ends := form.Numbers("From, to (s)", &span.From, &span.To)
	recordings.Then(func() {
		ends[0].SetText(fmt.Sprint(st.DepthStretch(id).From))
		ends[1].SetText(fmt.Sprint(st.DepthStretch(id).To))
	})
	host.Pick(form, "Compare with", []bool{false, true}, &raw, func(raw bool) string {
		return phrase.If(raw, "The surface's channels, at once", "The surface's components (Icasso)")
	})
	form.Numbers("Components", &count)
	form.Note("Take 2 to 10 min of quiet rest; bad channels and stretches are left out. Subdural and scalp channels are decomposed apart. " +
		"0 asks for all components, and fewer are quicker for a large grid.")
	form.Show("Depth and surface", "Compute", func() error {
		switch {
		case h.Running(taskTitle):
			return errors.New("the surface is already being decomposed")
		case span.Duration() > depth.LongestDepthStretch:
			return fmt.Errorf("choose a stretch of at most %d min", depth.LongestDepthStretch/60)
		case count < 0 || count == 1 || float64(int(count)) != count:
			return errors.New("ask for two components or more, or 0 for all")
		}
		if err := h.Session.ConfigureDepth(func(s *casefile.DepthStudy) { s.Stretches, s.Channels = casefile.With(s.Stretches, span, id), raw }); err != nil {
			return err
		}
		if id != h.State().View.Recording {
			h.Session.ShowRecording(id)
		}
		h.UpdateView(func(v *casefile.View) { v.Depth = casefile.DepthView{Modality: v.Depth.Modality} })
		if h.Show("depth", false); !raw {
			st := h.State()
			h.Run(taskTitle, func(ctx context.Context) error { return h.Session.DecomposeSurfaces(ctx, st, int(count)) }, func() {
				if slices.Contains(h.VisibleViews(), "depth") {
					h.ShowLayer(casefile.DepthPair)
				}
				h.Say("Click a cell to see its pair, and the component's dipole in the brain")
			})
		}
		return nil
	})
}

func editSettings(h *host.Host) {
	study := h.State().Depth.Filled()
	milliseconds := 1e3 * study.Tolerance
	form := h.NewForm()
	form.Numbers("Band (Hz)", &study.Band.Low, &study.Band.High)
	form.Numbers("Epoch (s)", &study.Epoch)
	form.Numbers("False discovery rate", &study.FDR)
	form.Numbers("Zero lag, within (ms)", &milliseconds)
	form.Note(fmt.Sprintf("0 ms follows the band: %.0f ms for theta and alpha, %.0f ms for beta. The depth contacts are in the montage of the traces.",
		1e3*envelope.Tolerance(casefile.Theta), 1e3*envelope.Tolerance(casefile.Beta)))
	form.Show("Band, epochs and test", "OK", func() error {
		return h.Session.ConfigureDepth(func(s *casefile.DepthStudy) {
			s.Band, s.Epoch, s.FDR, s.Tolerance = study.Band, study.Epoch, study.FDR, milliseconds/1e3
		})
	})
}

func about(h *host.Host) {
	c, err := h.State().Correlations().Current()
	if h.Fail("There are no correlations yet", err) {
		return
	}
	paragraphs := []string{
		"A signal of the surface whose power rises and falls with a depth contact's, at the same moment, sees the same source through volume conduction. " +
			"One that follows or leads it is propagation, and does not count.",
		figure.CorrelationCaption(c),
	}
	if components := c.Inputs.Surface.Components; components != nil {
		paragraphs = append(paragraphs, components.Warnings...)
	}
	h.Tell("These correlations", 520, host.Paragraph(strings.Join(paragraphs, "\n\n")))
}
