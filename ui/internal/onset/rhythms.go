package onset

import (
	"strings"

	"fyne.io/fyne/v2"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// newRhythms returns the view of the scalp's rhythms. A click on one goes to it in the traces.
func newRhythms(h *host.Host) host.View {
	p := plot.New(h)
	p.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		f := p.Figure().(figure.Rhythms)
		i, ok := f.At(p.Bounds(), at)
		if !ok {
			return
		}
		r := f.Result.Get()
		if montaged, err := h.State().Montaged(); err == nil {
			h.Session.SelectTrace(montaged.Counterpart(r.Traces[r.Rhythms[i].Largest]))
		}
		h.Session.GoTo(r.Onset + r.Rhythms[i].From)
	}
	return &host.Funcs{
		Tab: host.NewTab("rhythm", "Scalp", p),
		OnUpdate: func(st *review.State) {
			shown, cautions := figure.ShowRhythms(st), ""
			if f, ok := shown.Figure.(figure.Rhythms); ok {
				cautions = strings.Join(f.Result.Get().Cautions(), " ")
			}
			p.Set(shown, cautions)
		},
	}
}
