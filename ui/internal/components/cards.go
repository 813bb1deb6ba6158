package components

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/components"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
	"ictus/ui/internal/traces"
)

// cardsView is the view in which components are judged and ticked.
type cardsView struct {
	host.Tab
	plot                  *plot.Plot
	host                  *host.Host
	which, order, courses *host.Button
	scroller              *plot.Scroller
	lastRevealed          int
}

var orders = map[casefile.CardOrder]string{
	casefile.ByScore: "By ictal score", casefile.ByStart: "By earliness", casefile.ByVariance: "By variance", casefile.TickedOnly: "Ticked only",
}

func newCards(h *host.Host) *cardsView {
	v := &cardsView{host: h, plot: plot.New(h), lastRevealed: h.State().View.Components.Selected}
	// The case keeps the first card, since a row holds more of them in a wider pane.
	columns := func() int { return figure.Cards{}.Layout(v.plot.Bounds()).Columns }
	v.scroller = v.plot.ScrollWith(
		func() figure.Rows {
			_, l := v.shown()
			return l.Rows
		},
		func() int { return h.State().View.Components.First / columns() },
		func(row int) { h.UpdateView(func(view *casefile.View) { view.Components.First = row * columns() }) })
	v.which = h.NewChoice("", "The decomposition that is shown", func() []*fyne.MenuItem { return Items(h) })
	v.order = h.NewChoice("", "The score only suggests: you choose", func() []*fyne.MenuItem {
		return host.Options([]casefile.CardOrder{casefile.ByScore, casefile.ByStart, casefile.ByVariance, casefile.TickedOnly}, h.State().View.Components.Order,
			host.Lookup(orders),
			func(o casefile.CardOrder) {
				h.UpdateView(func(view *casefile.View) { view.Components.Order, view.Components.First = o, 0 })
			})
	})
	v.courses = h.NewButton("Time courses", nil, "Show the components in place of the recording, or go back (C)", func() { ToggleCourses(h) })
	v.Tab = host.NewTab("cards", "Choose", v.plot, v.which, v.order, v.courses)
	v.plot.Task, v.plot.OnShown, v.plot.OnHover, v.plot.OnTap = taskTitle, v.reveal, v.hover, v.tap
	return v
}

// Update implements host.View.
func (v *cardsView) Update(st *review.State) {
	title := "No components"
	if d := st.Decomposition(); d.ID != 0 {
		title = st.DecompositionTitle(d)
	}
	v.which.Label(host.Fit(title, 150))
	v.order.Label(orders[st.View.Components.Order])
	v.courses.Light(st.View.Traces.Signals == casefile.AllComponents)
	warning := ""
	if c, err := st.Components(); err == nil && len(c.Warnings) > 0 && len(st.Ticked()) == 0 {
		warning = strings.Join(c.Warnings, " ") // until the choice begins; then in the menu and on figures
	}
	v.plot.Set(figure.ShowCards(st), warning)
}

func (v *cardsView) shown() (figure.Cards, figure.CardLayout) {
	f := v.plot.Figure().(figure.Cards)
	return f, f.Layout(v.plot.Bounds())
}

func (v *cardsView) reveal() {
	if f, l := v.shown(); f.Selected != v.lastRevealed {
		v.lastRevealed = f.Selected
		if i := slices.Index(f.Order, f.Selected); i >= 0 {
			v.scroller.Reveal(i / l.Columns)
		}
	}
}

// ticks reports whether a point is on a card's box, or near enough.
func ticks(l figure.CardLayout, i int, at paint.Point) bool {
	return l.Tick(i).Inset(-6, -5, -5, -5).Contains(at)
}

func (v *cardsView) hover(at paint.Point) desktop.Cursor {
	f, l := v.shown()
	i, ok := f.At(l, at)
	if !ok {
		v.host.Readout("")
		return desktop.DefaultCursor
	}
	n, cards := f.Order[i], f.Result.Get()
	d := cards.Descriptions[n-1]
	v.host.Readout(fmt.Sprintf("%s    %s %% of the variance    fast activity %s dB    spikiness %.2f    T ticks it; comma and full stop step through the cards",
		components.ComponentName(n), phrase.Number(100*cards.Components.Variance[n-1], 2), phrase.Signed(phrase.Fixed(d.Fast, 0)), d.Spikiness))
	if ticks(l, i, at) {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

func (v *cardsView) tap(at paint.Point, _ fyne.KeyModifier) {
	f, l := v.shown()
	if i, ok := f.At(l, at); ok {
		if v.host.Session.SelectComponent(f.Order[i], casefile.Topography); ticks(l, i, at) {
			ToggleTick(v.host)
		}
	}
}

// ToggleTick ticks the selected component, or unticks it.
func ToggleTick(h *host.Host) {
	st := h.State()
	n := st.View.Components.Selected
	h.Try(h.Session.Tick(!slices.Contains(st.Ticked(), n), n))
}

// Step selects the next component in the order of the cards, or the previous one.
func Step(h *host.Host, by int) {
	st := h.State()
	if order := st.CardOrder(); len(order) > 0 {
		layer := casefile.Topography
		next := order[min(max(slices.Index(order, st.View.Components.Selected)+by, 0), len(order)-1)]
		if st.View.Brain.Layer == casefile.SourceMap && slices.Contains(st.Ticked(), next) {
			layer = casefile.SourceMap
		}
		h.Session.SelectComponent(next, layer)
	}
}

// ToggleCourses shows the components in place of the recording, or goes back.
func ToggleCourses(h *host.Host) {
	signals := casefile.AllComponents
	if h.State().View.Traces.Signals == signals {
		signals = casefile.AsRecorded
	}
	traces.ShowSignals(h, signals)
}
