package report

import "ictus/internal/figure"

// scalpPages shows the selected seizure's rhythms on the scalp, where that was recorded.
func (g *gatherer) scalpPages(name string) []page {
	rhythms, ok := g.complete(figure.ShowRhythms).(figure.Rhythms)
	if !ok {
		return nil
	}
	g.methods.add("Scalp", rhythms.Result.Get().Method())
	return single(name+": rhythm on the scalp", rhythms)
}
