package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"ictus/internal/figure"
	"ictus/internal/review"
	"ictus/ui/internal/host"
)

// section is a tab of a pane. Where it has several views, they are tabs under it.
type section struct {
	title string
	views []host.View
	// last is the view that was in front when the section was left.
	last host.View
}

func one(view host.View) *section { return &section{title: view.Title(), views: []host.View{view}} }

// pane frames one view, or several as tabs, under a bar with its controls.
type pane struct {
	// id names it in preferences and in the case, and title in the menu.
	id, title string
	sections  []*section
	views     []host.View
	hidden    bool

	content                       fyne.CanvasObject
	body, controls, tabs, subtabs *fyne.Container
	export, maximize              *host.Button
	current                       host.View
	show                          func(host.View)
}

func tight(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedHBoxLayout(0), objects...)
}

func (ws *workspace) newPane(id, title string, sections ...*section) *pane {
	w := ws.window
	p := &pane{id: id, title: title, sections: sections, show: ws.showView, hidden: w.app.Preferences().Bool("hide." + id)}
	p.body, p.controls, p.tabs, p.subtabs = container.NewStack(), container.NewStack(), tight(), tight()
	for _, s := range sections {
		p.views, s.last = append(p.views, s.views...), s.views[0]
	}
	p.export = w.NewButton("", theme.DownloadIcon(), "Export this view", func() { w.exportFigure(p.current.Name()) })
	p.maximize = w.NewButton("", theme.ViewFullScreenIcon(), "Fill the window with this pane, or go back", func() { ws.toggleMaximized(p) })
	buttons := tight(p.export)
	if id != casePane {
		buttons.Add(p.maximize)
	}
	if id != tracesPane {
		buttons.Add(w.NewButton("", theme.WindowMinimizeIcon(), "Collapse this pane. The View menu brings it back", func() { ws.toggleHidden(p) }))
	}
	bar := container.NewBorder(nil, nil, host.NewCaption(title, true), buttons, p.controls)
	if id == timeFreqPane { // it is wide and low
		bar = container.NewBorder(nil, nil, p.tabs, buttons, p.controls)
	} else if len(p.views) > 1 {
		bar = container.New(layout.NewCustomPaddedVBoxLayout(0), container.NewBorder(nil, nil, nil, buttons, container.NewHScroll(p.tabs)), p.subtabs, p.controls)
	}
	p.content = container.NewBorder(bar, nil, nil, nil, p.body)
	return p
}

func (p *pane) update(st *review.State) {
	view := p.views[max(0, slices.IndexFunc(p.views, func(v host.View) bool { return v.Name() == st.View.Tabs[p.id] }))]
	if view != p.current {
		p.bringForward(view)
	}
	view.Update(st)
}

func (p *pane) bringForward(view host.View) {
	p.current = view
	p.body.Objects, p.controls.Objects, p.tabs.Objects, p.subtabs.Objects = []fyne.CanvasObject{view.Content()}, nil, nil, nil
	if controls := view.Controls(); controls != nil {
		p.controls.Objects = []fyne.CanvasObject{controls}
	}
	for _, s := range p.sections {
		t := newTab(s.title, true, func() { p.show(s.last) })
		p.tabs.Objects = append(p.tabs.Objects, t)
		if t.active = slices.Contains(s.views, view); !t.active || len(s.views) == 1 {
			continue
		}
		s.last = view
		for _, v := range s.views {
			sub := newTab(v.Title(), false, func() { p.show(v) })
			sub.active = v == view
			p.subtabs.Objects = append(p.subtabs.Objects, sub)
		}
	}
	_, exportable := figure.ViewNamed(view.Name())
	p.export.Hidden = !exportable
	p.content.Refresh()
}
