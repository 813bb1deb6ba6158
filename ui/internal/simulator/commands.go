package simulator

import (
	"errors"

	"fyne.io/fyne/v2"

	"ictus/analysis/simulate"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/phrase"
	"ictus/internal/study/sources"
	"ictus/ui/internal/brain"
	"ictus/ui/internal/host"
)

// ask changes the simulated source, and brings its view to the front if it is not there.
func ask(h *host.Host, change func(*casefile.SimulationView)) {
	h.UpdateView(func(v *casefile.View) { change(&v.Simulation) })
	for _, front := range h.State().View.Tabs {
		if front == name {
			return
		}
	}
	h.Show(name, false)
}

func simulateAgain(h *host.Host) { ask(h, func(p *casefile.SimulationView) { p.Draw++ }) }

func areaTitle(cm2 float64) string { return phrase.Number(cm2, 3) + " cm²" }

func modalityTitle(m casefile.Modality) string { return phrase.Capital(m.Title()) }

func areaItems(h *host.Host) []*fyne.MenuItem {
	return host.Options(casefile.SimulationAreas, h.State().SimulationView().AreaCM2, areaTitle, func(cm2 float64) {
		ask(h, func(p *casefile.SimulationView) { p.AreaCM2 = cm2 })
	})
}

func activityItems(h *host.Host) []*fyne.MenuItem {
	return host.Options(casefile.SimulationActivities, h.State().SimulationView().Activity, figure.ActivityTitle, func(a simulate.Activity) {
		ask(h, func(p *casefile.SimulationView) { p.Activity = a })
	})
}

func modalityItems(h *host.Host) []*fyne.MenuItem {
	montaged, err := h.State().Montaged()
	if err != nil {
		return nil
	}
	return host.Options(montaged.Modalities(), h.State().SimulationView().Modality, modalityTitle, func(m casefile.Modality) {
		ask(h, func(p *casefile.SimulationView) { p.Modality = m })
	})
}

func viewItems(h *host.Host) []*fyne.MenuItem {
	current := h.State().View
	items := []*fyne.MenuItem{
		host.Item("Slices, to pick a deep place", current.Simulation.Slices, func() { ask(h, func(p *casefile.SimulationView) { p.Slices = !p.Slices }) }),
		fyne.NewMenuItem("Everything, filling the window", func() { h.Show(name, true) }),
		fyne.NewMenuItemSeparator(),
	}
	return append(items, brain.CameraItems(h, func(change func(*casefile.BrainView)) {
		h.UpdateView(func(v *casefile.View) {
			change(&v.Brain)
			v.Simulation.Slices = false
		})
	})...)
}

// Items returns the commands for the Analysis menu.
func Items(h *host.Host) []*fyne.MenuItem {
	items := []*fyne.MenuItem{
		fyne.NewMenuItem(title, func() { h.Show(name, true) }),
		fyne.NewMenuItemSeparator(),
		host.Submenu("Area", areaItems(h)...),
		host.Submenu("Activity", activityItems(h)...),
	}
	if modalities := modalityItems(h); len(modalities) > 0 {
		items = append(items, host.Submenu("Electrodes", modalities...))
	}
	return append(items, fyne.NewMenuItem("Again, with other background", func() { simulateAgain(h) }))
}

// ActionFor returns the action that cures one of the view's errors, or "" and nil.
func ActionFor(h *host.Host, err error) (string, func()) {
	if !errors.Is(err, sources.NeedPosition) {
		return "", nil
	}
	return "Use the crosshair", func() {
		if implant := h.State().Implant().Value; implant != nil {
			h.Session.PickPosition(figure.Crosshair(h.State(), implant))
		}
	}
}
