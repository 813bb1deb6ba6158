package report

import "ictus/internal/figure"

// scalpPages shows the selected seizure's rhythms on the scalp, where that was recorded.
func (g *gatherer) scalpPages(name string) []page {
	rhythms, ok := g.complete(figure.ShowRhythms).(figure.Rhythms)
	if !ok {
		return nil
	}
	found := rhythms.Result.Get()
	g.methods.add("Scalp", found.Method())
	return single(name+": rhythm on the scalp, "+found.Verdict(), rhythms)
}

// scalpFinding says what the selected seizure shows on the scalp, where that was recorded.
func (g *gatherer) scalpFinding(name string) []paragraph {
	rhythms, ok := g.complete(figure.ShowRhythms).(figure.Rhythms)
	if !ok {
		return nil
	}
	return []paragraph{plain(name+". "+rhythms.Result.Get().Findings()[0], captionSize+1)}
}
