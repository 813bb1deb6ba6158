package ui

import (
	"math"
	"strings"

	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/internal/signals"
	"ictus/ui/internal/anatomy"
	"ictus/ui/internal/channels"
	"ictus/ui/internal/host"
	"ictus/ui/internal/sidebar"
	"ictus/ui/internal/timeline"
	"ictus/ui/internal/traces"
	"ictus/ui/internal/video"
)

var separator command

// menus lists every command as it stands now. Keys, the menu bar and the list of
// keys all come from it, so every key has a menu item.
func (w *window) menus() []menu {
	help := menu{"Help", []command{do("Keys and mouse", w.showKeys, char('?'), plain(fyne.KeyF1)), do("What each result means", w.explain), do("About Ictus", w.showAbout)}}
	if w.work == nil {
		return []menu{w.fileMenu(), {"View", []command{w.themeCommand()}}, help}
	}
	return []menu{w.fileMenu(), w.editMenu(), w.viewMenu(), w.goMenu(), w.marksMenu(), w.analysisMenu(), w.componentsMenu(), w.spikesMenu(), w.exportMenu(), help}
}

func (w *window) fileMenu() menu {
	var recent []*fyne.MenuItem
	for _, path := range w.recent() {
		recent = append(recent, fyne.NewMenuItem(path, func() { w.open(path) }))
	}
	commands := []command{
		do("Open…", w.askOpen, control(fyne.KeyO)),
		do("Open a BIDS or other folder…", w.askFolder),
		{label: "Open recent", children: recent},
		do("Open the demo", w.openDemo),
		do("Open the demo with artefacts", w.openSecondDemo),
		separator,
	}
	if h := w.Host; w.work != nil {
		commands = append(commands,
			command{label: "Add to this case", children: sidebar.AddItems(h)},
			do("Join recordings into one timeline…", func() { sidebar.Join(h) }).when(len(h.State().Recordings) > 1),
			command{label: "Import", children: w.importItems()},
			do("Recording details…", func() { sidebar.Details(h, h.State().Recording()) }),
			command{label: "Anatomy", children: anatomy.BrainItems(h)},
			command{label: "Contacts", children: anatomy.ContactItems(h)},
			command{label: "Post-implantation scan", children: anatomy.ScanItems(h)},
			command{label: "Resection", children: anatomy.ResectionItems(h)},
			command{label: "Video", children: video.Items(h)},
			do("Rename the case…", func() { w.askLabel("Rename the case") }),
			do("Save the case elsewhere…", func() { w.saveElsewhere(nil) }),
			separator,
			do("Close the case", w.showWelcome, control(fyne.KeyW)),
		)
	}
	return menu{"File", append(commands, do("Quit", w.quit, control(fyne.KeyQ)))}
}

func (w *window) editMenu() menu {
	h := w.Host
	undo, redo := h.Session.History()
	selected := h.State().View.Trace != ""
	return menu{"Edit", []command{
		do(strings.TrimSpace("Undo "+undo), func() { h.Say("Undone: " + h.Session.Undo()) }, control(fyne.KeyZ)).when(undo != ""),
		do(strings.TrimSpace("Redo "+redo), func() { h.Say("Redone: " + h.Session.Redo()) }, control(fyne.KeyY)).when(redo != ""),
		separator,
		do("Channels…", func() { channels.Edit(h) }, control(fyne.KeyK)),
		do("Channel check…", func() { channels.Check(h) }),
		do("Custom montage…", func() { channels.EditMontage(h) }),
		do("Mark selected channels bad, or good", func() { traces.ToggleBad(h, h.State().Selected()) }, char('D')).when(selected),
		do("Hide selected channels", func() { traces.Hide(h, signals.Names(h.State().Selected()), true) }, char('H')).when(selected),
		do("Show all channels", func() { h.UpdateView(func(v *casefile.View) { v.Traces.Hidden = nil }) }, char('A')),
		separator,
		do("Cancel, or clear the cursor and selection", w.escape, plain(fyne.KeyEscape)),
	}}
}

// escape undoes the most recent kind of pending thing: a tool, a maximized pane,
// and then the selection.
func (w *window) escape() {
	switch {
	case w.Tool != "":
		w.Arm("")
	case w.work.maximized != nil:
		w.work.toggleMaximized(w.work.maximized)
	default:
		w.work.traces.ClearRuler()
		w.UpdateView(func(v *casefile.View) { v.Trace, v.Also, v.Mark, v.HasCursor, v.HasPosition = "", nil, 0, false, false })
	}
}

func (w *window) themeCommand() command {
	names := map[look]string{systemLook: "As the system", lightLook: "Light", darkLook: "Dark"}
	preferences := w.app.Preferences()
	return command{label: "Theme", children: host.Options([]look{systemLook, lightLook, darkLook}, look(preferences.String(themePreference)),
		host.Lookup(names),
		func(l look) {
			preferences.SetString(themePreference, string(l))
			w.applyTheme()
			w.Changed()
		})}
}

func (w *window) viewMenu() menu {
	h, ws := w.Host, w.work
	view := h.State().View
	var panes []*fyne.MenuItem
	for _, p := range ws.panes {
		if p.id != tracesPane {
			panes = append(panes, host.Item(p.title, ws.shows(p), func() { ws.toggleHidden(p) }))
		}
	}
	change := func(change func(*casefile.TraceView)) func() {
		return func() { h.UpdateView(func(v *casefile.View) { change(&v.Traces) }) }
	}
	return menu{"View", []command{
		{label: "Montage", children: traces.MontageItems(h)},
		do("Filters…", func() { traces.EditFilters(h) }),
		separator,
		do("Larger traces", func() { traces.Enlarge(h, 1) }, plain(fyne.KeyUp), char('+'), char('=')),
		do("Smaller traces", func() { traces.Enlarge(h, -1) }, plain(fyne.KeyDown), char('-')),
		do("Larger selected traces", func() { traces.EnlargeSelected(h, 1) }, shift(fyne.KeyUp)).when(view.Trace != ""),
		do("Smaller selected traces", func() { traces.EnlargeSelected(h, -1) }, shift(fyne.KeyDown)).when(view.Trace != ""),
		do("Fit gains to this page", func() { traces.FitGains(h) }, char('F')),
		do("Negative up", change(func(v *casefile.TraceView) { v.PositiveUp = !v.PositiveUp })).ticked(!view.Traces.PositiveUp),
		separator,
		do("Longer page", func() { traces.StepPage(h, true) }, control(fyne.KeyDown)),
		do("Shorter page", func() { traces.StepPage(h, false) }, control(fyne.KeyUp)),
		do("The file's own annotations", change(func(v *casefile.TraceView) { v.HideAnnotations = !v.HideAnnotations })).ticked(!view.Traces.HideAnnotations),
		do("Regions beside the traces", change(func(v *casefile.TraceView) { v.HideRegions = !v.HideRegions })).ticked(!view.Traces.HideRegions),
		separator,
		{label: "Panes", children: append(panes, fyne.NewMenuItemSeparator(), fyne.NewMenuItem("Reset the layout", ws.resetLayout))},
		w.themeCommand(),
	}}
}

func (w *window) goMenu() menu {
	h := w.Host
	move := func(pages, seconds float64) func() {
		return func() { h.UpdateView(func(v *casefile.View) { v.Traces.Start += pages*v.Traces.Seconds + seconds }) }
	}
	return menu{"Go", []command{
		do("Next page", move(1, 0), plain(fyne.KeyRight)),
		do("Previous page", move(-1, 0), plain(fyne.KeyLeft)),
		do("One second on", move(0, 1), shift(fyne.KeyRight)),
		do("One second back", move(0, -1), shift(fyne.KeyLeft)),
		do("Start of the recording", move(0, math.Inf(-1)), plain(fyne.KeyHome)),
		do("End of the recording", move(0, math.MaxFloat32), plain(fyne.KeyEnd)),
		do("Time…", w.askTime, control(fyne.KeyG)),
		separator,
		do("Play or pause", w.work.player.toggle, char(' ')),
		{label: "Speed", children: w.work.player.speedItems()},
		separator,
		do("Next channels", func() { w.work.traces.ScrollPages(1) }, plain(fyne.KeyPageDown)),
		do("Previous channels", func() { w.work.traces.ScrollPages(-1) }, plain(fyne.KeyPageUp)),
	}}
}

var markKeys = map[casefile.Kind]rune{
	casefile.Onset: 'O', casefile.Baseline: 'B', casefile.End: 'E', casefile.Bad: 'X', casefile.Spike: 'S', casefile.Note: 'N',
}

func markLabel(kind casefile.Kind) string {
	if kind.Stretch() {
		return kind.Title() + ", by dragging"
	}
	return kind.Title() + " at the cursor"
}

func (w *window) startMark(kind casefile.Kind) {
	if !w.work.timed() {
		w.work.reveal(w.work.pane(tracesPane))
	}
	timeline.Start(w.Host, kind)
}

func (w *window) marksMenu() menu {
	h := w.Host
	var commands []command
	for _, kind := range timeline.Kinds {
		commands = append(commands, do(markLabel(kind), func() { w.startMark(kind) }, char(markKeys[kind])))
	}
	step := func(forward bool) func() {
		return func() {
			if !h.Session.StepEvent(forward) {
				h.Say("No more marks that way")
			}
		}
	}
	onMark := func(act func(casefile.Mark)) func() {
		return func() {
			if m, ok := h.State().Mark(h.State().View.Mark); ok {
				act(m)
			}
		}
	}
	marked, seizure := h.State().View.Mark != 0, h.State().View.Seizure != 0
	return menu{"Marks", append(commands,
		separator,
		do("Next mark", step(true), char(']')),
		do("Previous mark", step(false), char('[')),
		do("Edit the selected mark…", onMark(func(m casefile.Mark) { timeline.Edit(h, m) }), plain(fyne.KeyF2)).when(marked),
		do("Delete the selected mark", onMark(func(m casefile.Mark) {
			if h.Try(h.Session.DeleteMark(m.ID)) {
				h.Say("Deleted " + m.Title() + ". " + control(fyne.KeyZ).String() + " brings it back")
			}
		}), plain(fyne.KeyDelete), plain(fyne.KeyBackspace)).when(marked),
		separator,
		do("New seizure in this recording", func() { h.Try(h.Session.AddSeizure()) }),
		do("Seizures in the notes…", func() { sidebar.NotedSeizures(h) }),
		do("Rename this seizure…", func() { sidebar.RenameSeizure(h, h.State().Seizure()) }).when(seizure),
		do("Delete this seizure", func() { h.Try(h.Session.DeleteSeizure(h.State().View.Seizure)) }).when(seizure),
	)}
}
