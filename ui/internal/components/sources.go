package components

import (
	"cmp"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/ui/internal/anatomy"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// sourcesView lists where the ticked components come from. A click shows one in the brain.
type sourcesView struct {
	host.Tab
	plot  *plot.Plot
	host  *host.Host
	space *host.Button
}

func newSources(h *host.Host) *sourcesView {
	v := &sourcesView{host: h, plot: plot.New(h)}
	v.space = h.NewChoice("", "Where sources are sought", func() []*fyne.MenuItem {
		return host.Options(casefile.Spaces, h.State().Settings.Sources.Space, casefile.Space.Title, func(space casefile.Space) {
			v.configure(func(s *casefile.SourceSettings) { s.Space = space })
		})
	})
	v.Tab = host.NewTab("sources", "Sources", v.plot, v.space, h.NewChoice("Head", "The head model and sLORETA's regularization", v.headItems),
		h.NewChoice("Show", "What the brain shows with the sources", v.showItems))
	rows := func() figure.Rows { return v.plot.Figure().(figure.Sources).Layout(v.plot.Bounds()) }
	v.plot.Scroll(rows, func(view *casefile.View) *int { return &view.Results.First })
	v.plot.Point(func(at paint.Point) (string, func()) {
		i, ok := rows().At(at.Y)
		if !ok {
			return "", nil
		}
		f := v.plot.Figure().(figure.Sources).Findings()[i]
		return cmp.Or(strings.Join(f.Trust.Warnings, " "), figure.DipoleText(f)), func() { h.Session.SelectComponent(f.Component, casefile.SourceMap) }
	})
	return v
}

func (v *sourcesView) configure(change func(*casefile.SourceSettings)) {
	v.host.Try(v.host.Session.Configure("change sources", func(s *casefile.Settings) { change(&s.Sources) }))
}

func (v *sourcesView) headItems() []*fyne.MenuItem {
	h, st := v.host, v.host.State()
	snr := func(snr float64) string {
		if snr == 0 {
			return "By cross-validation"
		}
		return fmt.Sprint("Signal-to-noise ratio ", snr)
	}
	skull := func(eighty bool) string { return phrase.If(eighty, "Skull 1:80", "Skull 1:40") }
	return []*fyne.MenuItem{
		host.Item("Surfaces from the anatomy", st.Content.Head == "", func() { h.Try(h.Session.SetHead("")) }),
		host.Item("BEM surfaces from a folder…", st.Content.Head != "", func() {
			h.AskFolder("Open the folder with inner_skull.surf", "", func(dir string) { h.Fail("Cannot use those surfaces", h.Session.SetHead(dir)) })
		}),
		fyne.NewMenuItemSeparator(),
		host.Submenu("sLORETA's regularization", host.Options([]float64{1, 3, 10, 0}, st.Settings.Sources.SNR, snr, func(chosen float64) {
			v.configure(func(s *casefile.SourceSettings) { s.SNR = chosen })
		})...),
		host.Submenu("Conductivity, for the scalp", host.Options([]bool{false, true}, st.Settings.Sources.Skull80, skull, func(eighty bool) {
			v.configure(func(s *casefile.SourceSettings) { s.Skull80 = eighty })
		})...),
	}
}

func (v *sourcesView) showItems() []*fyne.MenuItem {
	h, brain := v.host, v.host.State().View.Brain
	return []*fyne.MenuItem{
		host.Item("Source map and dipoles", brain.Layer == casefile.SourceMap, func() { h.ShowLayer(casefile.SourceMap) }),
		host.Item("Blind spots of this implantation", brain.Layer == casefile.BlindSpots, func() { h.ShowLayer(casefile.BlindSpots) }),
		fyne.NewMenuItemSeparator(),
		host.Item("EI spheres over the source map", brain.EISpheres, func() {
			h.UpdateView(func(view *casefile.View) { view.Brain.EISpheres = !view.Brain.EISpheres })
			h.ShowLayer(casefile.SourceMap)
		}),
		host.Submenu("Second implantation", anatomy.SecondImplantationItems(h)...),
	}
}

// BroughtToFront implements host.FrontListener: the brain shows the leader's source.
func (v *sourcesView) BroughtToFront() {
	if len(v.host.State().Ticked()) > 0 {
		v.host.ShowLayer(casefile.SourceMap)
		v.host.UpdateView(func(view *casefile.View) {
			view.Trace, view.Also, view.Components.Selected, view.HasPosition, view.Results.First = "", nil, 0, false, 0
		})
	}
}

// Update implements host.View.
func (v *sourcesView) Update(st *review.State) {
	v.space.Label(st.Settings.Sources.Space.Title())
	warning := ""
	if s := st.Sources().Value; s != nil {
		warning = strings.Join(s.Localizer.Warnings, " ")
	}
	v.plot.Set(figure.ShowSources(st), warning)
}
