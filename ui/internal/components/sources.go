package components

import (
	"cmp"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/ui/internal/anatomy"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// Sources lists where the ticked components come from. A click shows one in the brain.
type Sources struct {
	Plot *plot.Plot

	host     *host.Host
	controls fyne.CanvasObject
	space    *host.Button
	scroller plot.Scroller
}

// NewSources returns the view.
func NewSources(h *host.Host) *Sources {
	v := &Sources{host: h, Plot: plot.New(h)}
	v.scroller.First = func() int { return h.State().View.Results.First }
	v.scroller.SetFirst = func(first int) { h.Look(func(view *casefile.View) { view.Results.First = first }) }
	v.space = h.NewChoice("", "Where sources are sought", func() []*fyne.MenuItem {
		return host.Options(casefile.Spaces, h.State().Settings.Sources.Space, casefile.Space.Title, func(space casefile.Space) {
			v.configure(func(s *casefile.SourceSettings) { s.Space = space })
		})
	})
	v.controls = host.Strip(v.space, h.NewChoice("Head", "The head model and sLORETA's regularization", v.headItems),
		h.NewChoice("Show", "What the brain shows with the sources", v.showItems))
	rows := func() figure.Rows { return v.Plot.Figure().(figure.Sources).Layout(v.Plot.Bounds()) }
	v.Plot.OnScroll = func(_ paint.Point, _, down float64, _ fyne.KeyModifier) { v.scroller.Wheel(rows(), down) }
	v.Plot.OnDrag = func(from paint.Point, _ fyne.KeyModifier) plot.Drag { return v.scroller.Grab(rows(), from) }
	v.Plot.OnHover = func(at paint.Point) desktop.Cursor {
		text := ""
		if i, ok := rows().At(at.Y); ok {
			f := v.Plot.Figure().(figure.Sources).Findings()[i]
			text = cmp.Or(strings.Join(f.Trust.Warnings, " "), figure.DipoleText(f))
		}
		h.Readout(text)
		return desktop.DefaultCursor
	}
	v.Plot.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		if i, ok := rows().At(at.Y); !v.scroller.Tap(rows(), at) && ok {
			h.Session.SelectComponent(v.Plot.Figure().(figure.Sources).Findings()[i].Component, casefile.SourceMap)
		}
	}
	return v
}

func (v *Sources) configure(change func(*casefile.SourceSettings)) {
	v.host.Try(v.host.Session.Configure("change sources", func(s *casefile.Settings) { change(&s.Sources) }))
}

func (v *Sources) headItems() []*fyne.MenuItem {
	h, st := v.host, v.host.State()
	snr := func(snr float64) string {
		if snr == 0 {
			return "By cross-validation"
		}
		return fmt.Sprint("Signal-to-noise ratio ", snr)
	}
	skull := func(eighty bool) string { return map[bool]string{false: "Skull 1:40", true: "Skull 1:80"}[eighty] }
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

func (v *Sources) showItems() []*fyne.MenuItem {
	h, brain := v.host, v.host.State().View.Brain
	return []*fyne.MenuItem{
		host.Item("Source map and dipoles", brain.Layer == casefile.SourceMap, func() { h.ShowLayer(casefile.SourceMap) }),
		host.Item("Blind spots of this implantation", brain.Layer == casefile.BlindSpots, func() { h.ShowLayer(casefile.BlindSpots) }),
		fyne.NewMenuItemSeparator(),
		host.Item("EI spheres over the source map", brain.Index, func() {
			h.Look(func(view *casefile.View) { view.Brain.Index = !view.Brain.Index })
			h.ShowLayer(casefile.SourceMap)
		}),
		host.Submenu("Second implantation", anatomy.SecondItems(h)...),
	}
}

// Raised implements host.Raiser: the brain shows the leader's source.
func (v *Sources) Raised() {
	if len(v.host.State().Ticked()) > 0 {
		v.host.ShowLayer(casefile.SourceMap)
		v.host.Look(func(view *casefile.View) {
			view.Trace, view.Also, view.Components.Selected, view.HasPosition = "", nil, 0, false
		})
	}
}

// Title implements host.View.
func (*Sources) Title() string { return "Sources" }

// Figure implements host.View.
func (*Sources) Figure() string { return "sources" }

// Content implements host.View.
func (v *Sources) Content() fyne.CanvasObject { return v.Plot }

// Controls implements host.View.
func (v *Sources) Controls() fyne.CanvasObject { return v.controls }

// Update implements host.View.
func (v *Sources) Update(st *review.State) {
	v.space.Label(st.Settings.Sources.Space.Title())
	warning := ""
	if s := st.Sources().Value; s != nil {
		warning = strings.Join(s.Localizer.Warnings, " ")
	}
	v.Plot.Set(figure.ShowSources(st), warning)
}
