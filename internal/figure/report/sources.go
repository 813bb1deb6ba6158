package report

import (
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/signals"
)

// components shows each decomposition, with the ticked components' graph and sources.
func (g *gatherer) components() {
	for _, d := range g.State().Decompositions {
		if d.Surface && len(d.Ticked) == 0 { // it is shown with the depth contacts
			continue
		}
		of := g.State().DecompositionTitle(d)
		g.start("Components of "+of, d.Recording, d.Seizure)
		g.UpdateView(func(v *casefile.View) { v.Components.Decomposition = d.ID })
		cards, ok := g.complete(figure.ShowCards).(figure.Cards)
		if !ok {
			continue
		}
		var ticked, others []int
		for _, component := range cards.Order {
			if slices.Contains(d.Ticked, component) {
				ticked = append(ticked, component)
			} else {
				others = append(others, component)
			}
		}
		cards.Order = slices.Concat(ticked, others)
		g.methods.components(of, cards.Result.Get().Components, d.Ticked)
		graph := g.complete(figure.ShowGraph)
		g.methods.graph(of, graph)
		pages := slices.Concat(single(g.about, cards), pair("Ticked components of "+of, beside(0.58), g.tickedTraces(d), graph))
		if len(g.State().Implantation.Contacts) > 0 || d.Modality == casefile.OnScalp {
			pages = slices.Concat(pages, g.sources("Sources of the components of "+of, figure.ShowSources, casefile.SourceMap))
		}
		g.section(g.about, pages)
	}
}

// tickedTraces shows the ticked components around the onset, or from their start.
func (g *gatherer) tickedTraces(d casefile.Decomposition) figure.Figure {
	if len(d.Ticked) == 0 {
		return nil
	}
	const height, spreadsInARow = 420, 24
	start, usual := d.Span.From, g.State().View
	if onset := g.State().SeizureOf(d.Seizure).Onset; onset != nil {
		start = onset.From - before
	}
	defer g.UpdateView(func(v *casefile.View) { *v = usual })
	g.UpdateView(func(v *casefile.View) {
		v.Components.Order, v.Traces.Signals, v.Traces.Rows = casefile.TickedOnly, casefile.AllComponents, len(d.Ticked)
		v.Traces.Start, v.Traces.Seconds, v.Traces.LowPass = start, min(before+after, d.Span.Duration()), 0
		v.Traces.Gains = map[eeg.Type]float64{eeg.Component: signals.StepGain(spreadsInARow*paint.CM*float64(len(d.Ticked))/height, 0)}
	})
	return g.complete(figure.ShowTraces)
}

// sources lists some sources beside the brain, and shows the first one in the volume.
func (g *gatherer) sources(title string, show func(*review.State) figure.Shown, layer casefile.Layer) []page {
	list, ok := g.complete(show).(figure.Sources)
	if !ok {
		return nil
	}
	g.methods.sources(title, list.Result.Get().Localizer, layer == casefile.SpikeSource)
	g.UpdateView(func(v *casefile.View) { v.Brain.HideLabels = true }) // the electrodes' would cover the dipoles
	pages := pair(title, beside(0.5), g.brain(layer), list)
	pages = more(pages, func(box paint.Rect, first int) (figure.Figure, figure.Rows) {
		list.First = first
		return list, list.Layout(box)
	})
	if planes, ok := g.slices(layer).(figure.Slices); ok {
		pages = slices.Concat(pages, single("Source of "+planes.Featured.Get().Name+", on the MRI", planes))
	}
	return pages
}

// more repeats a page whose last figure is a list, until every row has been shown.
func more(pages []page, scrolled func(box paint.Rect, first int) (figure.Figure, figure.Rows)) []page {
	p, last := pages[0], len(pages[0].panels)-1
	for first := 0; ; {
		f, rows := scrolled(p.panels[last].box, first)
		if first > 0 {
			next := p
			next.title, next.panels = continued(p.title, 1), slices.Clone(p.panels)
			next.panels[last].figure = f
			pages = append(pages, next)
		}
		if first += rows.Count; first >= rows.Total {
			return pages
		}
	}
}
