// Package mri is the view of three planes through the MRI, on which electrodes
// are also placed.
package mri

import (
	"errors"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
	"ictus/ui/internal/brain"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// View is the slices.
type View struct {
	host.Tab
	plot          *plot.Plot
	host          *host.Host
	layer         brain.LayerChoice
	window, level *host.Slider
	placing       *placing
}

// New returns the view.
func New(h *host.Host) *View {
	v := &View{host: h, plot: plot.New(h), placing: newPlacing(h)}
	v.layer = brain.NewLayerChoice(h, func(view *casefile.View) *casefile.Layer { return &view.Slices.Layer })
	v.window = h.NewSlider(0.05, 2, 0.01, func(value float64) { v.change(func(s *casefile.SliceView) { s.Window = value }) })
	v.level = h.NewSlider(0, 1.2, 0.01, func(value float64) { v.change(func(s *casefile.SliceView) { s.Level = value }) })
	v.Tab = host.NewTab("slices", "MRI slices", container.NewBorder(nil, nil, nil, v.placing.content, v.plot), h.NewChoice("View", "Convention, scan and zoom", v.viewItems), v.layer.Button,
		host.NewCaption("Window", false), host.Sized(62, 0, v.window.Slider), host.NewCaption("Level", false), host.Sized(62, 0, v.level.Slider))
	p := v.plot
	p.OnHover, p.OnTap, p.OnDrag, p.OnScroll = v.hover, v.tap, v.drag, v.scroll
	p.OnMenu = func(paint.Point) []*fyne.MenuItem { return v.viewItems() }
	return v
}

// Update implements host.View.
func (v *View) Update(st *review.State) {
	v.layer.Follow(st.View)
	v.window.Follow(st.View.Slices.Window)
	v.level.Follow(st.View.Slices.Level)
	if v.placing.content.Visible() != v.host.Placing {
		v.placing.content.Hidden = !v.host.Placing
		v.layer.Hidden = v.host.Placing // no result is shown meanwhile
		v.Content().Refresh()
		v.Controls().Refresh()
	}
	if !v.host.Placing {
		v.plot.Set(figure.ShowSlices(st), brain.Warning(st))
		return
	}
	v.placing.update(st)
	bare := *st
	bare.View.Slices.Layer = casefile.Electrodes
	shown := figure.ShowSlices(&bare)
	if f, ok := shown.Figure.(figure.Slices); ok {
		f.Projected, f.Pins = st.Content.Scan.Checked, v.placing.pins()
		shown.Figure = f
		if errors.Is(shown.Err, imaging.NeedContacts) {
			shown.Err = nil
		}
	}
	v.plot.Set(shown, "")
}

func (v *View) change(change func(*casefile.SliceView)) {
	v.host.UpdateView(func(view *casefile.View) { change(&view.Slices) })
}

func (v *View) viewItems() []*fyne.MenuItem {
	st := v.host.State()
	conventions := map[bool]string{false: "Neurological: left on the left", true: "Radiological: left on the right"}
	items := host.Options([]bool{false, true}, st.View.Slices.Radiological,
		host.Lookup(conventions),
		func(radiological bool) { v.change(func(s *casefile.SliceView) { s.Radiological = radiological }) })
	if st.Content.Scan.Path != "" {
		blends := map[casefile.Blend]string{
			casefile.OnlyT1: "T1 alone", casefile.Fused: "Scan over the T1", casefile.Chequers: "Scan and T1 in squares", casefile.OnlyScan: "Scan alone",
		}
		items = append(append(items, fyne.NewMenuItemSeparator()),
			host.Options([]casefile.Blend{casefile.OnlyT1, casefile.Fused, casefile.Chequers, casefile.OnlyScan}, st.View.Slices.Blend,
				host.Lookup(blends),
				func(b casefile.Blend) { v.change(func(s *casefile.SliceView) { s.Blend = b }) })...)
	}
	return append(items, fyne.NewMenuItemSeparator(), fyne.NewMenuItem("Reset zoom, window and level", func() {
		defaults := casefile.DefaultView().Slices
		v.change(func(s *casefile.SliceView) {
			s.Zoom, s.Window, s.Level = defaults.Zoom, defaults.Window, defaults.Level
		})
	}))
}

func (v *View) planeAt(at paint.Point) (figure.Slices, figure.Plane, bool) {
	f := v.plot.Figure().(figure.Slices)
	plane, ok := f.Layout(v.plot.Bounds()).At(at)
	return f, plane, ok
}

func (v *View) hover(at paint.Point) desktop.Cursor {
	f, plane, ok := v.planeAt(at)
	if !ok {
		v.host.Readout("")
		return desktop.DefaultCursor
	}
	v.host.Readout(strings.Join(f.Describe(plane.World(at)), "    ") + "    Wheel: next slice. Ctrl + wheel: zoom. Shift-drag: window and level")
	return desktop.CrosshairCursor
}

func (v *View) tap(at paint.Point, _ fyne.KeyModifier) {
	if f, plane, ok := v.planeAt(at); ok {
		v.host.Session.PickPosition(f.Pick(plane, at))
	}
}

func (v *View) drag(from paint.Point, held fyne.KeyModifier) plot.Drag {
	f, plane, ok := v.planeAt(from)
	switch {
	case !ok:
		return nil
	case held != 0:
		return func(to paint.Point, _ bool) {
			v.change(func(s *casefile.SliceView) {
				s.Window, s.Level = min(f.View.Window+(to.X-from.X)/200, 2), min(max(f.View.Level+(to.Y-from.Y)/300, 0), 1.2)
			})
		}
	}
	return func(to paint.Point, _ bool) {
		if plane.Box.Contains(to) {
			v.host.Session.PickPosition(plane.World(to))
		}
	}
}

// scroll steps through the slices by a millimetre, or with Ctrl zooms.
func (v *View) scroll(at paint.Point, _, down float64, held fyne.KeyModifier) {
	f, plane, ok := v.planeAt(at)
	if !ok {
		return
	}
	v.host.UpdateView(func(view *casefile.View) {
		position := f.Position
		if view.HasPosition { // the picture may lag behind the wheel
			position = view.Position.Vec()
		}
		if held&fyne.KeyModifierShortcutDefault != 0 {
			view.Slices.Zoom, view.Slices.Anchor = view.Slices.Zoom*math.Pow(1.2, -down), casefile.Triple(position)
		} else {
			view.Position, view.HasPosition = casefile.Triple(r3.Sub(position, r3.Scale(down, plane.Normal))), true
		}
	})
}
