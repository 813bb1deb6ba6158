package spikes

import (
	"strings"

	"fyne.io/fyne/v2"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// Views returns the tabs in order.
func Views(h *host.Host) []host.View {
	return []host.View{newRates(h), newEvent(h), newTypes(h), newAverage(h), newSources(h), newScalp(h), newPatterns(h)}
}

// tab describes one of the views. Its follow and raised may be nil.
type tab struct {
	name, title string
	show        func(*review.State) figure.Shown
	controls    []fyne.CanvasObject
	// follow brings the controls up to date, and raised follows a click on the tab.
	follow func(*review.State)
	raised func()
}

// on returns the view that shows the tab on a plot.
func (t tab) on(h *host.Host, p *plot.Plot) host.View {
	p.Task = taskTitle
	return &host.Funcs{
		Tab: host.NewTab(t.name, t.title, p, t.controls...),
		OnUpdate: func(st *review.State) {
			if t.follow != nil {
				t.follow(st)
			}
			shown := t.show(st)
			cautions := "" // only the rates have any
			if rates, ok := shown.Figure.(figure.Rates); ok {
				cautions = strings.TrimSpace(rates.Spikes.Get().SeizureNote() + " " + rates.Cautions)
			}
			p.Set(shown, cautions)
		},
		OnBroughtToFront: func() {
			if _, err := h.State().Spikes(); err != nil {
				return
			}
			if h.UpdateView(func(view *casefile.View) { view.Spikes.Rates, view.Spikes.First = true, 0 }); t.raised != nil {
				t.raised()
			}
		},
	}
}

// list makes a plot's rows scroll, and answer to a click.
func list(p *plot.Plot, rows func() figure.Rows, tap func(row int)) {
	p.Scroll(rows, func(view *casefile.View) *int { return &view.Spikes.First })
	p.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		if row, ok := rows().At(at.Y); ok {
			tap(row)
		}
	}
}

// selectTrace selects what stands for a detection's trace in the montage on screen.
func selectTrace(h *host.Host, d eeg.Derivation) {
	if montaged, err := h.State().Montaged(); err == nil {
		h.Session.SelectTrace(montaged.Counterpart(d))
	}
}
