// Package components holds the views that lead from independent components to
// their sources: the cards, the h² graph and the list of sources.
package components

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"ictus/analysis/ica"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/study/components"
	"ictus/ui/internal/host"
)

const taskTitle = "ICA"

// Views returns the tabs in order.
func Views(h *host.Host) []host.View { return []host.View{newCards(h), newGraph(h), newSources(h)} }

var methods = map[ica.Method]string{
	ica.Infomax: "Infomax", ica.Extended: "Extended infomax, for steady rhythms too", ica.FastICA: "FastICA", ica.Icasso: "Icasso: 100 runs of FastICA (slow)",
}

func run(h *host.Host, recipe casefile.Recipe, seizure int) {
	if h.Running(taskTitle) {
		h.Say("ICA is already being computed")
		return
	}
	st := h.State()
	h.Run(taskTitle, func(ctx context.Context) error { return h.Session.Decompose(ctx, st, recipe, seizure) }, func() {
		if c, err := h.State().Components(); err == nil {
			h.Say(fmt.Sprintf("%d components of %d channels (rank %d). Tick the ictal ones", c.Count(), len(c.Channels), c.Rank))
		}
	})
}

// Recompute computes the decomposition that is shown again, as it was asked for.
func Recompute(h *host.Host) {
	if d := h.State().Decomposition(); d.ID != 0 {
		run(h, d.Recipe, d.Seizure)
	}
}

// Ask asks how to decompose the recording on screen, and starts it.
func Ask(h *host.Host) {
	const title = "Cannot compute components"
	st := h.State()
	montaged, err := st.Montaged()
	if h.Fail(title, err) || h.Fail(title, h.Session.ReadOnly) {
		return
	}
	modalities := montaged.Modalities()
	if modalities == nil {
		h.Fail(title, errors.New("this recording has no two good channels of the brain"))
		return
	}
	recipe, seizure := components.DefaultRecipe(st.SeizureStretch(montaged), modalities[0]), st.View.Seizure
	recipe.Span.From, recipe.Span.To = math.Floor(recipe.Span.From), math.Ceil(recipe.Span.To)
	count := 0.0
	form := h.NewForm()
	host.Pick(form, "Of", slices.Compact([]int{seizure, 0}), &seizure, func(id int) string {
		if id == 0 {
			return "A stretch between seizures"
		}
		return st.SeizureOf(id).Name
	})
	form.Numbers("From, to (s)", &recipe.Span.From, &recipe.Span.To)
	host.Pick(form, "Channels", modalities, &recipe.Modality, func(m casefile.Modality) string {
		return fmt.Sprintf("%d good %s channels", len(montaged.Referential(m)), m.Title())
	})
	host.Pick(form, "Method", []ica.Method{ica.Infomax, ica.Extended, ica.FastICA, ica.Icasso}, &recipe.Method, host.Lookup(methods))
	form.Numbers("High-pass, low-pass (Hz)", &recipe.HighPass, &recipe.LowPass)
	form.Numbers("Components", &count)
	form.Note("0 turns a filter off, and asks for all components. Bad channels and stretches are left out. Between seizures, take 10 to 30 min.")
	form.Show("Independent components", "Compute", func() error {
		switch recipe.Components = int(count); {
		case recipe.Span.Duration() == 0:
			return errors.New("the stretch must end after it starts")
		case count < 0 || count == 1 || float64(recipe.Components) != count:
			return errors.New("ask for two components or more, or 0 for all")
		}
		h.Show("cards", false)
		run(h, recipe, seizure)
		return nil
	})
}

// Items offers the recording's decompositions, and what can be done about them.
func Items(h *host.Host) []*fyne.MenuItem {
	st := h.State()
	var items []*fyne.MenuItem
	for _, d := range st.Decompositions {
		items = append(items, host.Item(st.DecompositionTitle(d), d.ID == st.View.Components.Decomposition, func() {
			if d.Seizure != 0 && d.Seizure != h.State().View.Seizure {
				h.Session.ShowSeizure(d.Seizure)
			} else if d.Recording != h.State().View.Recording {
				h.Session.ShowRecording(d.Recording)
			}
			h.UpdateView(func(v *casefile.View) { v.Components.Decomposition = d.ID })
		}))
	}
	c, err := st.Components()
	return append(items,
		fyne.NewMenuItem("Compute components…", func() { Ask(h) }),
		&fyne.MenuItem{Label: "About these components…", Disabled: err != nil, Action: func() { about(h, c) }},
		&fyne.MenuItem{Label: "Untick all", Disabled: len(st.Ticked()) == 0, Action: func() { h.Try(h.Session.Tick(false, h.State().Ticked()...)) }},
		&fyne.MenuItem{Label: "Remove these components", Disabled: st.Decomposition().ID == 0, Action: func() { h.Try(h.Session.RemoveDecomposition()) }},
	)
}

func about(h *host.Host, c *components.Components) {
	h.Tell("These components", 520, host.Paragraph(strings.Join(append([]string{figure.ICACaption(c)}, c.Warnings...), "\n\n")))
}
