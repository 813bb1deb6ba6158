package report

import (
	"cmp"
	"slices"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/study/interictal"
)

// mostTypes is how many types of spike get a page of their own.
const mostTypes = 6

// spikes shows each detection's rates, types and sources.
func (g *gatherer) spikes() {
	for _, r := range g.State().Recordings {
		if r.Spikes.File == "" {
			continue
		}
		of := g.recordingName(r.ID)
		g.start("Spikes in "+of, r.ID, 0)
		rates, ok := g.complete(figure.ShowRates).(figure.Rates)
		if !ok {
			continue
		}
		g.methods.spikes(of, rates.Spikes.Get())
		g.selectFirst(rates.Sorted())
		pages := pair("Spike rates in "+of, beside(0.55), g.brain(interictal.SpikeRate.Layer()), rates)
		g.UpdateView(func(v *casefile.View) { v.Trace = "" })
		if types, ok := g.complete(figure.ShowTypes).(figure.Types); ok {
			pages = slices.Concat(pages, g.types(of, types))
			if len(g.State().Implantation.Contacts) > 0 {
				pages = slices.Concat(pages, g.sources("Sources of spikes in "+of, figure.ShowSpikeSources, casefile.SpikeSource))
			}
		}
		g.section(g.about, pages)
	}
}

// types lists the types, and shows the commonest ones' averages. It leaves none selected.
func (g *gatherer) types(of string, types figure.Types) []page {
	averages := slices.Clone(types.Averages.Get().All)
	onScalp := slices.ContainsFunc(averages, func(f interictal.AveragedType) bool { return f.Scalp != nil })
	g.methods.types(onScalp)
	var patterns figure.Figure
	if onScalp {
		patterns = g.complete(figure.ShowPatterns)
	}
	pages := more(pair("Types of spike in "+of, beside(0.45), patterns, types), func(box paint.Rect, first int) (figure.Figure, figure.Rows) {
		types.First = first
		return types, types.Layout(box)
	})
	if len(averages) == 1 { // its own page says it all
		pages = nil
	}
	slices.SortStableFunc(averages, func(a, b interictal.AveragedType) int { return cmp.Compare(b.Count, a.Count) })
	for _, averaged := range averages[:min(len(averages), mostTypes)] {
		g.UpdateView(func(v *casefile.View) { v.Spikes.Type = averaged.ID })
		var scalp figure.Figure
		if averaged.Scalp != nil {
			scalp = g.complete(figure.ShowScalp)
		}
		pages = slices.Concat(pages, pair("Spikes in "+of+": "+averaged.Title(), above(0.54), g.complete(figure.ShowAverage), scalp))
	}
	g.UpdateView(func(v *casefile.View) { v.Spikes.Type = 0 })
	return pages
}
