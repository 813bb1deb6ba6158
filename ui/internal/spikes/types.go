package spikes

import (
	"cmp"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/study/interictal"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// selectType also selects the type's dominant trace, which leads back to the signal.
func selectType(h *host.Host, t interictal.AveragedType) {
	h.Session.SelectType(t.ID, "")
	selectTrace(h, t.Traces[t.Dominant])
}

func newTypes(h *host.Host) host.View {
	v, p := tab{name: "types", title: "Types", show: figure.ShowTypes}, plot.New(h)
	v.controls = []fyne.CanvasObject{editChoice(h)}
	shown := func() figure.Types { return p.Figure().(figure.Types) }
	list(p, func() figure.Rows { return shown().Layout(p.Bounds()) }, func(row int) { selectType(h, shown().Averages.Get().All[row]) })
	p.OnMenu = func(at paint.Point) []*fyne.MenuItem {
		p.OnTap(at, 0)
		return typeItems(h)
	}
	return v.on(h, p)
}

func newAverage(h *host.Host) host.View {
	v, p := tab{name: "average", title: "Average", show: figure.ShowAverage}, plot.New(h)
	which := newTypeChoice(h, func() casefile.Layer { return "" })
	v.controls, v.follow = []fyne.CanvasObject{which.Button, editChoice(h)}, which.follow
	p.Point(func(at paint.Point) (string, func()) {
		f := p.Figure().(figure.TypeAverage)
		t, trace, ok := f.At(f.Layout(p.Bounds()), at)
		if !ok {
			return "", nil
		}
		d := f.Featured().Traces[trace]
		return fmt.Sprintf("%s    the spike at %.3f s    Click to see it", d.Name, t), func() {
			selectTrace(h, d)
			h.Session.GoTo(t)
		}
	})
	return v.on(h, p)
}

func newSources(h *host.Host) host.View {
	v, p := tab{name: "spikesources", title: "Sources", show: figure.ShowSpikeSources}, plot.New(h)
	layer := func() casefile.Layer {
		if h.State().View.Brain.Layer == casefile.SpikeMusic {
			return casefile.SpikeMusic
		}
		return casefile.SpikeSource
	}
	from := func(m casefile.Modality) string { return "From " + cmp.Or(m.Title(), "no") + " channels" }
	modality := h.NewChoice("", "The channels that the averages are localized from", func() []*fyne.MenuItem {
		montaged, err := h.State().Montaged()
		if err != nil {
			return nil
		}
		return host.Options(montaged.Modalities(), h.State().SpikeModality(), from, func(m casefile.Modality) {
			h.UpdateView(func(view *casefile.View) { view.Spikes.Modality = m })
		})
	})
	methods := map[casefile.Layer]string{casefile.SpikeSource: "sLORETA map", casefile.SpikeMusic: "MUSIC map"}
	method := h.NewChoice("", "The map on the brain. The arrow is always MUSIC's dipole", func() []*fyne.MenuItem {
		return host.Options([]casefile.Layer{casefile.SpikeSource, casefile.SpikeMusic}, layer(), host.Lookup(methods),
			func(l casefile.Layer) { h.Session.SelectType(h.State().View.Spikes.Type, l) })
	})
	v.controls = []fyne.CanvasObject{modality, method}
	v.follow = func(st *review.State) {
		modality.Label(from(st.SpikeModality()))
		method.Label(methods[layer()])
	}
	v.raised = func() { h.Session.SelectType(h.State().View.Spikes.Type, layer()) }
	shown := func() figure.Sources { return p.Figure().(figure.Sources) }
	list(p, func() figure.Rows { return shown().Layout(p.Bounds()) }, func(row int) { h.Session.SelectType(shown().Findings()[row].Component, layer()) })
	p.OnHover = func(at paint.Point) desktop.Cursor {
		text := ""
		if row, ok := shown().Layout(p.Bounds()).At(at.Y); ok {
			text = strings.Join(shown().Findings()[row].Trust.Warnings, " ")
		}
		h.Readout(text)
		return desktop.DefaultCursor
	}
	return v.on(h, p)
}

func newScalp(h *host.Host) host.View {
	v, p := tab{name: "scalp", title: "Scalp", show: figure.ShowScalp}, plot.New(h)
	which := newTypeChoice(h, func() casefile.Layer { return casefile.ScalpMap })
	v.controls, v.follow = []fyne.CanvasObject{which.Button}, which.follow
	v.raised = func() { h.UpdateView(func(view *casefile.View) { view.Brain.Layer = casefile.ScalpMap }) }
	return v.on(h, p)
}

func newPatterns(h *host.Host) host.View {
	v, p := tab{name: "patterns", title: "Patterns", show: figure.ShowPatterns}, plot.New(h)
	p.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		rows, leaves, _, _, order := p.Figure().(figure.Patterns).Layout(p.Bounds())
		if row, ok := rows.At(at.Y); ok {
			selectType(h, leaves[order[row]])
		}
	}
	return v.on(h, p)
}
