package spikes

import (
	"fyne.io/fyne/v2"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// View is one of the tabs of spikes. They differ only in what they are given here.
type View struct {
	Plot *plot.Plot

	host        *host.Host
	name, title string
	controls    fyne.CanvasObject
	show        func(*review.State) figure.Shown
	// follow brings the controls up to date, and raised follows a click on the tab.
	follow func(*review.State)
	raised func()
}

func newView(h *host.Host, name, title string, show func(*review.State) figure.Shown) *View {
	return &View{Plot: plot.New(h), host: h, name: name, title: title, show: show, follow: func(*review.State) {}, raised: func() {}}
}

// Views returns the tabs in order.
func Views(h *host.Host) []host.View {
	return []host.View{newRates(h), newEvent(h), newTypes(h), newAverage(h), newSources(h), newScalp(h), newPatterns(h)}
}

// Title implements host.View.
func (v *View) Title() string { return v.title }

// Figure implements host.View.
func (v *View) Figure() string { return v.name }

// Content implements host.View.
func (v *View) Content() fyne.CanvasObject { return v.Plot }

// Controls implements host.View.
func (v *View) Controls() fyne.CanvasObject { return v.controls }

// Raised implements host.Raiser.
func (v *View) Raised() {
	if _, err := v.host.State().Spikes(); err == nil {
		v.host.Look(func(view *casefile.View) { view.Spikes.Rates, view.Spikes.First = true, 0 })
		v.raised()
	}
}

// Update implements host.View.
func (v *View) Update(st *review.State) {
	v.follow(st)
	shown := v.show(st)
	if v.host.Running(taskTitle) {
		if shown.Stale = true; shown.Figure == nil {
			shown.Err = nil
		}
	}
	v.Plot.Set(shown, "")
}

// list makes the view's rows scroll, and answer to a click.
func (v *View) list(rows func() figure.Rows, tap func(row int)) {
	h := v.host
	scroller := &plot.Scroller{
		First:    func() int { return h.State().View.Spikes.First },
		SetFirst: func(first int) { h.Look(func(view *casefile.View) { view.Spikes.First = first }) },
	}
	v.Plot.OnScroll = func(_ paint.Point, _, down float64, _ fyne.KeyModifier) { scroller.Wheel(rows(), down) }
	v.Plot.OnDrag = func(from paint.Point, _ fyne.KeyModifier) plot.Drag { return scroller.Grab(rows(), from) }
	v.Plot.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		if row, ok := rows().At(at.Y); !scroller.Tap(rows(), at) && ok {
			tap(row)
		}
	}
}
