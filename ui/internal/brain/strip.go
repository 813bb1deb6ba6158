package brain

import (
	"slices"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// NewStrip returns the surface map at every latency, from the 3D brain's camera. A click
// on one goes to its time.
func NewStrip(h *host.Host) host.View {
	p, opacity := plot.New(h), newOpacity(h)
	p.Point(func(at paint.Point) (text string, tap func()) {
		f := p.Figure().(figure.Strip)
		if k := slices.IndexFunc(f.Layout(p.Bounds()), func(cell paint.Rect) bool { return cell.Contains(at) }); k >= 0 {
			tap = func() { h.Session.ShowLatency(f.Latencies()[k]) }
		}
		return "Click a latency to go to it. The 3D brain sets the point of view", tap
	})
	return &host.Funcs{
		Tab: host.NewTab("strip", "Propagation", p, newViewChoice(h), host.NewCaption("Cortex", false), host.Sized(90, 0, opacity.Slider)),
		OnUpdate: func(st *review.State) {
			opacity.Follow(st.View.Brain.Opacity)
			p.Set(figure.ShowStrip(st), Warning(st))
		},
	}
}
