package spikes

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
	"ictus/ui/internal/host"
)

func editChoice(h *host.Host) *host.Button {
	return h.NewChoice("Name, merge or split", "What can be done with the selected type", func() []*fyne.MenuItem { return TypeItems(h) })
}

// selectType also selects the type's dominant trace, which leads back to the signal.
func selectType(h *host.Host, t review.Family) {
	h.Session.SelectType(t.ID, "")
	if source, err := h.State().Source(); err == nil {
		h.Session.SelectTrace(source.Standing(t.Traces[t.Dominant]))
	}
}

func newTypes(h *host.Host) *View {
	v := newView(h, "types", "Types", figure.ShowTypes)
	v.controls = host.Strip(editChoice(h))
	shown := func() figure.Types { return v.Plot.Figure().(figure.Types) }
	v.list(func() figure.Rows { return shown().Layout(v.Plot.Bounds()) }, func(row int) { selectType(h, shown().Families.Get().All[row]) })
	v.Plot.OnMenu = func(at paint.Point) []*fyne.MenuItem {
		v.Plot.OnTap(at, 0)
		return TypeItems(h)
	}
	return v
}

func newAverage(h *host.Host) *View {
	v := newView(h, "average", "Average", figure.ShowAverage)
	which := newTypeChoice(h, func() casefile.Layer { return "" })
	v.controls, v.follow = host.Strip(which.Button, editChoice(h)), which.follow
	single := func(at paint.Point) (float64, review.Family, int, bool) {
		f := v.Plot.Figure().(figure.TypeAverage)
		t, trace, ok := f.At(f.Layout(v.Plot.Bounds()), at)
		return t, f.Featured(), trace, ok
	}
	v.Plot.OnHover = func(at paint.Point) desktop.Cursor {
		t, family, trace, ok := single(at)
		if !ok {
			h.Readout("")
			return desktop.DefaultCursor
		}
		h.Readout(fmt.Sprintf("%s    the spike at %.3f s    Click to see it", family.Traces[trace].Name, t))
		return desktop.PointerCursor
	}
	v.Plot.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		if t, family, trace, ok := single(at); ok {
			if source, err := h.State().Source(); err == nil {
				h.Session.SelectTrace(source.Standing(family.Traces[trace]))
			}
			h.Session.GoTo(t)
		}
	}
	return v
}

func newSources(h *host.Host) *View {
	v := newView(h, "spikesources", "Sources", figure.ShowSpikeSources)
	layer := func() casefile.Layer {
		if h.State().View.Brain.Layer == casefile.SpikeMusic {
			return casefile.SpikeMusic
		}
		return casefile.SpikeSource
	}
	from := func(m casefile.Modality) string { return "From " + cmp.Or(m.Title(), "no") + " channels" }
	modality := h.NewChoice("", "The channels that the averages are localized from", func() []*fyne.MenuItem {
		source, err := h.State().Source()
		if err != nil {
			return nil
		}
		return host.Options(source.Modalities(), h.State().SpikeModality(), from, func(m casefile.Modality) {
			h.Look(func(view *casefile.View) { view.Spikes.Modality = m })
		})
	})
	methods := map[casefile.Layer]string{casefile.SpikeSource: "sLORETA map", casefile.SpikeMusic: "MUSIC map"}
	method := h.NewChoice("", "The map on the brain. The arrow is always MUSIC's dipole", func() []*fyne.MenuItem {
		return host.Options([]casefile.Layer{casefile.SpikeSource, casefile.SpikeMusic}, layer(), func(l casefile.Layer) string { return methods[l] },
			func(l casefile.Layer) { h.Session.SelectType(h.State().View.Spikes.Type, l) })
	})
	v.controls = host.Strip(modality, method)
	v.follow = func(st *review.State) {
		modality.Label(from(st.SpikeModality()))
		method.Label(methods[layer()])
	}
	v.raised = func() { h.Session.SelectType(h.State().View.Spikes.Type, layer()) }
	shown := func() figure.Sources { return v.Plot.Figure().(figure.Sources) }
	v.list(func() figure.Rows { return shown().Layout(v.Plot.Bounds()) }, func(row int) { h.Session.SelectType(shown().Findings()[row].Component, layer()) })
	v.Plot.OnHover = func(at paint.Point) desktop.Cursor {
		text := ""
		if row, ok := shown().Layout(v.Plot.Bounds()).At(at.Y); ok {
			text = strings.Join(shown().Findings()[row].Trust.Warnings, " ")
		}
		h.Readout(text)
		return desktop.DefaultCursor
	}
	return v
}

func newScalp(h *host.Host) *View {
	v := newView(h, "scalp", "Scalp", figure.ShowScalp)
	which := newTypeChoice(h, func() casefile.Layer { return casefile.ScalpMap })
	v.controls, v.follow = host.Strip(which.Button), which.follow
	v.raised = func() { h.Look(func(view *casefile.View) { view.Brain.Layer = casefile.ScalpMap }) }
	return v
}

func newPatterns(h *host.Host) *View {
	v := newView(h, "patterns", "Patterns", figure.ShowPatterns)
	v.Plot.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		rows, leaves, _, _, order := v.Plot.Figure().(figure.Patterns).Layout(v.Plot.Bounds())
		if row, ok := rows.At(at.Y); ok {
			selectType(h, leaves[order[row]])
		}
	}
	return v
}
