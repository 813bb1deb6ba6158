package spikes

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"ictus/internal/casefile"
	"ictus/internal/review"
	"ictus/internal/study/interictal"
	"ictus/ui/internal/host"
)

// sensitivity is the screened detector's slider, with its value.
type sensitivity struct {
	box    fyne.CanvasObject
	slider *host.Slider
	text   *host.Caption
}

func newSensitivity(h *host.Host) sensitivity {
	s := sensitivity{text: host.NewCaption("", false)}
	s.slider = h.NewSlider(casefile.LeastSensitive, casefile.MostSensitive, 1, func(value float64) {
		h.Try(h.Session.SetSpikeSensitivity(int(math.Round(value))))
	})
	s.box = container.NewHBox(host.Sized(88, 0, s.text), host.Sized(110, 0, s.slider.Slider))
	return s
}

func (s sensitivity) follow(st *review.State) {
	recipe := st.Recording().Spikes.SpikeRecipe
	host.Visible(s.box, recipe.Detector == casefile.Screened)
	s.slider.Follow(float64(recipe.Sensitivity))
	s.text.Set("Sensitivity " + interictal.SensitivityText(recipe.Sensitivity))
}

// countingItems offers the choices of which events count that need no new detection.
func countingItems(h *host.Host) []*fyne.MenuItem {
	recipe := h.State().Recording().Spikes.SpikeRecipe
	items := []*fyne.MenuItem{
		host.Item("Leave out marked seizures", recipe.WithoutSeizures, func() { h.Try(h.Session.LeaveSeizuresOut(!recipe.WithoutSeizures)) }),
	}
	if recipe.Sensitivity != 0 && recipe.Detector == casefile.Screened {
		items = append(items, fyne.NewMenuItem("Default sensitivity", func() { h.Try(h.Session.SetSpikeSensitivity(0)) }))
	}
	return items
}
