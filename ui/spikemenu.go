package ui

import (
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/ui/internal/spikes"
)

func (w *window) spikesMenu() menu {
	h := w.Host
	view := h.State().View.Spikes
	found := h.State().Recording().Spikes.File != ""
	return menu{"Spikes", []command{
		do("Detect…", func() { spikes.Ask(h) }),
		{label: "Views", children: w.viewItems(w.work.pane(resultsPane).sections[2].views)},
		separator,
		do("Next event", func() { spikes.Step(h, true) }, char('J')).when(found),
		do("Previous event", func() { spikes.Step(h, false) }, char('K')).when(found),
		do("Accept it", func() { spikes.Judge(h, review.Accepted) }, char('Y')).when(found),
		do("Reject it", func() { spikes.Judge(h, review.Rejected) }, char('R')).when(found),
		do("Find others like it", func() { spikes.FindLike(h) }, char('L')).ticked(view.Like > 0).when(found),
		separator,
		do("Events on the traces", func() { h.Look(func(v *casefile.View) { v.Spikes.Hide = !v.Spikes.Hide }) }).ticked(!view.Hide),
		do("Rates beside the traces", func() { h.Look(func(v *casefile.View) { v.Spikes.Rates = !v.Spikes.Rates }) }).ticked(view.Rates),
		do("Remove the detection", func() { h.Try(h.Session.RemoveSpikes()) }).when(found),
	}}
}
