package ui

import (
	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/review"
	"ictus/internal/study/interictal"
	"ictus/ui/internal/components"
	"ictus/ui/internal/conference"
	"ictus/ui/internal/depth"
	"ictus/ui/internal/host"
	"ictus/ui/internal/onset"
	"ictus/ui/internal/simulator"
	"ictus/ui/internal/spikes"
	"ictus/ui/internal/traces"
)

// viewItems offers some of a pane's views.
func (w *window) viewItems(views []host.View) []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, view := range views {
		items = append(items, fyne.NewMenuItem(view.Title(), func() { w.work.showView(view) }))
	}
	return items
}

func (w *window) componentsMenu() menu {
	h := w.Host
	st := h.State()
	_, err := st.Components()
	return menu{"Components", []command{
		do("Compute ICA…", func() { components.Ask(h) }, char('I')),
		{label: "Decompositions", children: components.Items(h)},
		{label: "Views", children: w.viewItems(w.work.pane(resultsPane).sections[1].views)},
		separator,
		do("Next component", func() { components.Step(h, 1) }, char('.')).when(err == nil),
		do("Previous component", func() { components.Step(h, -1) }, char(',')).when(err == nil),
		do("Tick or untick it", func() { components.ToggleTick(h) }, char('T')).when(err == nil && st.View.Components.Selected > 0),
		separator,
		do("Components' time courses", func() { components.ToggleCourses(h) }, char('C')).ticked(st.View.Traces.Signals == casefile.AllComponents).
			when(err == nil || st.View.Traces.Signals == casefile.AllComponents),
		{label: "Traces show", children: traces.SignalItems(h)},
		separator,
		do("Graph of the selected channels", func() { components.GraphSelected(h) }),
		do("Blind spots", func() {
			h.ShowLayer(casefile.BlindSpots)
			w.work.reveal(w.work.pane(brainPane))
		}),
	}}
}

func (w *window) analysisMenu() menu {
	h := w.Host
	st := h.State()
	suspect, ranked := st.SelectedSuspect()
	// The menu bar outlives a change of the selection, so each command looks for itself.
	onSelected := func(act func(*host.Host, review.Suspect)) func() {
		return func() {
			if selected, found := h.State().SelectedSuspect(); found {
				act(h, selected)
			}
		}
	}
	hasOnset := st.Seizure().Onset != nil
	var excluded []*fyne.MenuItem
	for _, name := range st.Seizure().Excluded {
		excluded = append(excluded, fyne.NewMenuItem(name, func() { h.Try(h.Session.Exclude(name, false)) }))
	}
	return menu{"Analysis", []command{
		{label: "Onset", children: w.viewItems(w.work.pane(resultsPane).sections[0].views)},
		{label: "Brain", children: w.viewItems(w.work.pane(brainPane).views)},
		{label: "Depth and surface", children: depth.Items(h)},
		{label: "Simulate a source", children: simulator.Items(h)},
		do("Summary", func() { h.Show("summary", false) }),
		do("Conclusion…", func() { conference.EditConclusion(h) }),
		do("Video", func() { w.work.showView(w.work.video) }),
		separator,
		do("Next latency", func() { h.Session.StepLatency(1) }, char('>')).when(hasOnset),
		do("Previous latency", func() { h.Session.StepLatency(-1) }, char('<')).when(hasOnset),
		do("Recruitment on the traces", func() {
			h.UpdateView(func(v *casefile.View) { v.Traces.HideRecruitment = !v.Traces.HideRecruitment })
		}).ticked(!st.View.Traces.HideRecruitment),
		do("Connectivity EI in the ranking", func() { onset.ToggleSlow(h) }).ticked(st.View.Results.Slow),
		separator,
		do("Keep the suspect channel", onSelected(traces.Keep), char('V')).ticked(suspect.Kept).when(suspect.Reason != "" && !suspect.Removed),
		do("Exclude it from this seizure", onSelected(traces.Exclude), char('Q')).when(ranked),
		do("Exclude it from every recording", onSelected(traces.ExcludeForGood), char('Z')).when(ranked),
		{label: "Include again", children: excluded},
		separator,
		do("Group map", func() { toggleGroup(h) }, char('G')).ticked(h.State().View.Group),
		do("Choose the group's seizures…", func() { chooseGroup(h) }).when(len(h.State().Seizures) > 1),
		do("Settings…", func() { onset.EditSettings(h) }),
		do("Reset the edited detections of EI", func() { h.Try(h.Session.ResetEIDetections("")) }).when(len(h.State().Seizure().EIDetections) > 0),
	}}
}

// figureItems offers each view to export. They are grouped as their tabs are, since one
// list of them is taller than a small screen.
func (w *window) figureItems() (items []*fyne.MenuItem) {
	offer := func(items []*fyne.MenuItem, name string) []*fyne.MenuItem {
		if view, ok := figure.ViewNamed(name); ok {
			return append(items, fyne.NewMenuItem(view.Title+"…", func() { w.exportFigure(name) }))
		}
		return items
	}
	for _, p := range w.work.panes {
		for _, s := range p.sections {
			var own []*fyne.MenuItem
			for _, view := range s.views {
				own = offer(own, view.Name())
			}
			if len(own) > 1 {
				own = []*fyne.MenuItem{host.Submenu(s.title, own...)}
			}
			items = append(items, own...)
		}
	}
	return offer(items, "overview")
}

func (w *window) exportMenu() menu {
	var tables []*fyne.MenuItem
	for _, table := range review.Tables() {
		tables = append(tables, fyne.NewMenuItem(table.Title+"…", func() { w.exportTable(table) }))
	}
	return menu{"Export", []command{
		do("Figure…", func() { w.exportFigure("") }, control(fyne.KeyE)),
		{label: "One view", children: w.figureItems()},
		{label: "Table as TSV", children: tables},
		do("Propagation as GIF or MP4…", w.exportPropagation),
		do("Maps as NIfTI and GIFTI…", w.exportMaps),
		{label: "For other tools", children: w.exchangeItems()},
		separator,
		do("Pin this view to the figure tray", func() { w.work.tray.Pin(w.work.pointed()) }, char('P')),
		do("Figure tray", func() { w.work.showView(w.work.tray) }),
		do("Report, as PDF or PowerPoint…", w.exportReport, control(fyne.KeyR)),
	}}
}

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
		do("Accept it", func() { spikes.Judge(h, interictal.Accepted) }, char('Y')).when(found),
		do("Reject it", func() { spikes.Judge(h, interictal.Rejected) }, char('R')).when(found),
		do("Find others like it", func() { spikes.FindLike(h) }, char('L')).ticked(view.Like > 0).when(found),
		separator,
		do("Events on the traces", func() { h.UpdateView(func(v *casefile.View) { v.Spikes.Hide = !v.Spikes.Hide }) }).ticked(!view.Hide),
		do("Rates beside the traces", func() { h.UpdateView(func(v *casefile.View) { v.Spikes.Rates = !v.Spikes.Rates }) }).ticked(view.Rates),
		do("Remove the detection", func() { h.Try(h.Session.RemoveSpikes()) }).when(found),
	}}
}
