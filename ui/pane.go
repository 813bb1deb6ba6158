package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"ictus/internal/review"
	"ictus/ui/internal/host"
)

// pane frames one view, or several as tabs, under a bar with its controls.
type pane struct {
	// id names it in preferences and in the case, and title in the menu.
	id, title string
	views     []host.View
	hidden    bool

	content        fyne.CanvasObject
	body, controls *fyne.Container
	tabs           []*host.Button
	maximize       *host.Button
	current        host.View
}

func (ws *workspace) newPane(id, title string, views ...host.View) *pane {
	w := ws.window
	p := &pane{id: id, title: title, views: views, body: container.NewStack(), controls: container.NewStack()}
	p.hidden = w.app.Preferences().Bool("hide." + id)
	tight := func(objects ...fyne.CanvasObject) *fyne.Container {
		return container.New(layout.NewCustomPaddedHBoxLayout(0), objects...)
	}
	buttons := tight()
	p.maximize = w.NewButton("", theme.ViewFullScreenIcon(), "Fill the window with this pane, or go back", func() { ws.toggleMaximized(p) })
	if views[0].Figure() != "" {
		buttons.Add(w.NewButton("", theme.DownloadIcon(), "Export this view", func() { w.exportFigure(p.current.Figure()) }))
		buttons.Add(p.maximize)
	}
	if id != tracesPane {
		buttons.Add(w.NewButton("", theme.WindowMinimizeIcon(), "Collapse this pane. The View menu brings it back", func() { ws.toggleHidden(p) }))
	}
	bar := container.NewBorder(nil, nil, host.NewCaption(title, true), buttons, p.controls)
	if len(views) > 1 {
		var tabs []fyne.CanvasObject
		for _, view := range views {
			p.tabs = append(p.tabs, w.NewButton(view.Title(), nil, "", func() { ws.showView(view) }))
			tabs = append(tabs, p.tabs[len(p.tabs)-1])
		}
		bar = container.New(layout.NewCustomPaddedVBoxLayout(0), container.NewBorder(nil, nil, nil, buttons, host.Strip(tabs...)), p.controls)
	}
	p.content = container.NewBorder(bar, nil, nil, nil, p.body)
	return p
}

func (p *pane) update(st *review.State) {
	view := p.views[0]
	for _, v := range p.views {
		if v.Figure() == st.View.Tabs[p.id] {
			view = v
		}
	}
	if view != p.current {
		p.current = view
		p.body.Objects, p.controls.Objects = []fyne.CanvasObject{view.Content()}, []fyne.CanvasObject{view.Controls()}
		for i, tab := range p.tabs {
			tab.Light(p.views[i] == view)
		}
		p.content.Refresh()
	}
	view.Update(st)
}
