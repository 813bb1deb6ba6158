package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/review"
	"ictus/ui/internal/brain"
	"ictus/ui/internal/components"
	"ictus/ui/internal/conference"
	"ictus/ui/internal/depth"
	"ictus/ui/internal/host"
	"ictus/ui/internal/mri"
	"ictus/ui/internal/onset"
	"ictus/ui/internal/plot"
	"ictus/ui/internal/sidebar"
	"ictus/ui/internal/simulator"
	"ictus/ui/internal/spikes"
	"ictus/ui/internal/timefreq"
	"ictus/ui/internal/traces"
	"ictus/ui/internal/video"
)

// The panes' ids.
const (
	casePane     = "case"
	tracesPane   = "traces"
	timeFreqPane = "timefreq"
	brainPane    = "brain"
	resultsPane  = "results"
)

// defaultSplits gives the first side's share of each divider.
var defaultSplits = map[string]float64{"sidebar": 0.135, "columns": 0.61, "signals": 0.69, "findings": 0.53}

// workspace is the window's page while a case is open.
type workspace struct {
	window   *window
	content  fyne.CanvasObject
	toolbar  *toolbar
	notice   *notice
	traces   *traces.View
	overview *plot.Plot
	player   *player
	video    *video.View
	tray     *conference.Tray

	panes     []*pane
	maximized *pane
	paneArea  *fyne.Container
	splits    map[string]*container.Split
}

func newWorkspace(w *window) *workspace {
	h := w.Host
	player := newPlayer(h)
	ws := &workspace{window: w, player: player, video: video.New(h), toolbar: newToolbar(w, player), traces: traces.New(h), overview: traces.NewOverview(h), paneArea: container.NewStack()}
	ws.tray = conference.NewTray(h, ws.traces.Plot)
	ws.panes = []*pane{
		ws.newPane(casePane, "Case", one(sidebar.New(h)), one(ws.tray)),
		ws.newPane(tracesPane, "Traces", one(ws.traces)),
		ws.newPane(timeFreqPane, "Time-frequency", one(timefreq.New(h)), one(ws.video)),
		ws.newPane(brainPane, "Brain", one(brain.New(h)), one(mri.New(h)), one(brain.NewStrip(h)), one(simulator.New(h))),
		ws.newPane(resultsPane, "Results",
			&section{title: "Onset", views: onset.Views(h)},
			&section{title: "Components", views: components.Views(h)},
			&section{title: "Spikes", views: spikes.Views(h)},
			&section{title: "Depth & surface", views: depth.Views(h)},
			one(conference.NewSummary(h))),
	}
	ws.notice = newNotice(w)
	ws.content = container.NewBorder(container.NewVBox(ws.toolbar.content, ws.notice.content), nil, nil, nil, ws.paneArea)
	ws.arrange()
	return ws
}

func (ws *workspace) pane(id string) *pane {
	return ws.panes[slices.IndexFunc(ws.panes, func(p *pane) bool { return p.id == id })]
}

func (ws *workspace) shows(p *pane) bool {
	return p == ws.maximized || (ws.maximized == nil && !p.hidden)
}

// timed reports whether a pane with the page's time axis is on screen.
func (ws *workspace) timed() bool {
	return ws.shows(ws.pane(tracesPane)) || ws.shows(ws.pane(timeFreqPane))
}

// arrange builds the dividers between the panes that are shown.
func (ws *workspace) arrange() {
	preferences := ws.window.app.Preferences()
	ws.splits = map[string]*container.Split{}
	shown := func(id string) fyne.CanvasObject {
		if p := ws.pane(id); ws.shows(p) {
			return p.content
		}
		return nil
	}
	split := func(name string, horizontal bool, first, second fyne.CanvasObject) fyne.CanvasObject {
		if first == nil {
			return second
		}
		if second == nil {
			return first
		}
		s := container.NewVSplit(first, second)
		s.Horizontal, s.Offset = horizontal, preferences.FloatWithFallback("split."+name, defaultSplits[name])
		ws.splits[name] = s
		return s
	}
	signals := split("signals", false, shown(tracesPane), shown(timeFreqPane))
	if ws.timed() {
		signals = container.NewBorder(nil, ws.overview, nil, nil, signals)
	}
	findings := split("findings", false, shown(brainPane), shown(resultsPane))
	ws.paneArea.Objects = []fyne.CanvasObject{split("sidebar", true, shown(casePane), split("columns", true, signals, findings))}
	for _, p := range ws.panes {
		if p.maximize.Icon = theme.ViewFullScreenIcon(); p == ws.maximized {
			p.maximize.Icon = theme.ViewRestoreIcon()
		}
	}
	ws.paneArea.Refresh()
	ws.window.Changed()
}

func (ws *workspace) saveLayout() {
	preferences := ws.window.app.Preferences()
	for name, s := range ws.splits {
		preferences.SetFloat("split."+name, s.Offset)
	}
	for _, p := range ws.panes {
		preferences.SetBool("hide."+p.id, p.hidden)
	}
}

// rearrange keeps the dividers' places through a change of the panes shown.
func (ws *workspace) rearrange(change func()) {
	change()
	ws.saveLayout()
	ws.arrange()
}

func (ws *workspace) toggleHidden(p *pane) {
	ws.rearrange(func() { p.hidden, ws.maximized = ws.shows(p), nil })
}

func (ws *workspace) toggleMaximized(p *pane) {
	if ws.maximized == p {
		p = nil
	}
	ws.rearrange(func() { ws.maximized = p })
}

func (ws *workspace) resetLayout() {
	ws.rearrange(func() {
		ws.maximized, ws.splits = nil, nil
		for name := range defaultSplits {
			ws.window.app.Preferences().RemoveValue("split." + name)
		}
		for _, p := range ws.panes {
			p.hidden = false
		}
	})
}

// reveal makes sure that a pane is on screen.
func (ws *workspace) reveal(p *pane) {
	if !ws.shows(p) {
		ws.toggleHidden(p)
	}
}

// front brings a view's tab to the front by its name. For the sheet of the main views
// it brings all of theirs.
func (ws *workspace) front(name string) {
	if name == "review" {
		ws.front("brain")
		ws.front("timefreq")
		ws.front("ranking")
	}
	for _, p := range ws.panes {
		if slices.ContainsFunc(p.views, func(v host.View) bool { return v.Name() == name }) {
			ws.reveal(p)
			ws.window.UpdateView(func(v *casefile.View) { v.Tabs = casefile.With(v.Tabs, name, p.id) })
		}
	}
}

// showView is front at the user's own choice, on which the view may act.
func (ws *workspace) showView(view host.View) {
	ws.front(view.Name())
	if listener, ok := view.(host.FrontListener); ok {
		listener.BroughtToFront()
	}
}

// show is showView by name, with the view's pane maximized or not.
func (ws *workspace) show(name string, maximized bool) {
	for _, p := range ws.panes {
		for _, view := range p.views {
			if view.Name() == name {
				if ws.showView(view); maximized != (ws.maximized == p) {
					ws.toggleMaximized(p)
				}
			}
		}
	}
}

// visibleViews names the views that can be seen.
func (ws *workspace) visibleViews() (names []string) {
	for _, p := range ws.panes {
		if ws.shows(p) && p.current != nil {
			names = append(names, p.current.Name())
		}
	}
	return names
}

// pointed names the view that fills the window, or else the one under the pointer.
// It is "" where there is none.
func (ws *workspace) pointed() string {
	driver, hovered := ws.window.app.Driver(), ws.window.Hovered
	for _, p := range ws.panes {
		if p == ws.maximized {
			return p.current.Name()
		}
		if hovered != nil && ws.shows(p) {
			at, size := driver.AbsolutePositionForObject(hovered).Subtract(driver.AbsolutePositionForObject(p.body)), p.body.Size()
			if at.X > -1 && at.Y > -1 && at.X < size.Width && at.Y < size.Height {
				return p.current.Name()
			}
		}
	}
	return ""
}

// close stops what would outlive the case.
func (ws *workspace) close() {
	ws.saveLayout()
	ws.player.stop()
	ws.video.Close()
	ws.tray.Close()
}

func (ws *workspace) update(st *review.State) {
	ws.toolbar.update(st)
	if ws.notice.update(st) {
		ws.content.Refresh()
	}
	ws.player.update()
	// The panel for placing electrodes needs the whole window.
	ws.window.Placing = ws.window.Placing && ws.maximized == ws.pane(brainPane)
	for _, p := range ws.panes {
		if ws.shows(p) {
			ws.window.Guard(func() { p.update(st) })
		}
	}
	if ws.timed() {
		overview := figure.ShowOverview(st)
		host.Visible(ws.overview, overview.Figure != nil)
		ws.overview.Set(overview, "")
	}
}
