package brain

import (
	"fyne.io/fyne/v2"

	"ictus/analysis/anatomy"
	"ictus/internal/casefile"
	"ictus/internal/review"
	"ictus/ui/internal/host"
	"ictus/viewer3d"
)

func change(h *host.Host, change func(*casefile.BrainView)) {
	h.UpdateView(func(view *casefile.View) { change(&view.Brain) })
}

// Warning returns the doubt about the contacts' positions, or "".
func Warning(st *review.State) string {
	if implant := st.Implant().Value; implant != nil {
		return implant.Warning()
	}
	return ""
}

func newOpacity(h *host.Host) *host.Slider {
	return h.NewSlider(0, 1, 0.05, func(value float64) { change(h, func(b *casefile.BrainView) { b.Opacity = value }) })
}

func newViewChoice(h *host.Host) *host.Button {
	return h.NewChoice("View", "Standard views, and what is drawn", func() []*fyne.MenuItem { return viewItems(h) })
}

// CameraItems offers the camera that faces the finding, and the standard points of view.
// It hands apply the change that was picked.
func CameraItems(h *host.Host, apply func(change func(*casefile.BrainView))) []*fyne.MenuItem {
	current := h.State().View.Brain
	items := []*fyne.MenuItem{host.Item("Face the finding", !current.CameraChosen, func() { apply((*casefile.BrainView).FaceFinding) })}
	for _, side := range []viewer3d.View{viewer3d.Left, viewer3d.Right, viewer3d.Front, viewer3d.Back, viewer3d.Top, viewer3d.Bottom} {
		items = append(items, host.Item(side.String(), current.CameraChosen && side.Camera() == current.Camera, func() {
			apply(func(b *casefile.BrainView) { b.ChooseCamera(side.Camera()) })
		}))
	}
	return items
}

func viewItems(h *host.Host) []*fyne.MenuItem {
	current := h.State().View.Brain
	items := CameraItems(h, func(picked func(*casefile.BrainView)) { change(h, picked) })
	toggle := func(label string, on bool, flag func(*casefile.BrainView) *bool) *fyne.MenuItem {
		return host.Item(label, on, func() { change(h, func(b *casefile.BrainView) { *flag(b) = !*flag(b) }) })
	}
	sides := map[anatomy.Side]string{"": "Both", anatomy.Left: "Left only", anatomy.Right: "Right only"}
	return append(items, fyne.NewMenuItemSeparator(),
		host.Submenu("Hemispheres", host.Options([]anatomy.Side{"", anatomy.Left, anatomy.Right}, current.Only,
			host.Lookup(sides),
			func(s anatomy.Side) { change(h, func(b *casefile.BrainView) { b.Only = s }) })...),
		toggle("Hippocampus and amygdala", current.Deep, func(b *casefile.BrainView) *bool { return &b.Deep }),
		toggle("Scalp electrodes", current.Scalp, func(b *casefile.BrainView) *bool { return &b.Scalp }),
		toggle("EI spheres over a source", current.EISpheres, func(b *casefile.BrainView) *bool { return &b.EISpheres }),
		toggle("Second implantation", current.ShowSecondImplantation, func(b *casefile.BrainView) *bool { return &b.ShowSecondImplantation }),
		toggle("Labels", !current.HideLabels, func(b *casefile.BrainView) *bool { return &b.HideLabels }),
	)
}
