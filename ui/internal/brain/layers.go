package brain

import (
	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/ui/internal/host"
)

var layers = []struct {
	layer casefile.Layer
	name  string
}{
	{casefile.ContactT, "t on contacts"}, {casefile.ContactIndex, "EI on contacts"}, {casefile.ContactDelay, "Delay on contacts"},
	{casefile.MapT, "t map"}, {casefile.MapDelay, "Delay map"},
	{casefile.Topography, "Topography"}, {casefile.SourceMap, "Source"}, {casefile.BlindSpots, "Blind spots"},
	{casefile.SpikeRate, "Spike rate"}, {casefile.SpikeSource, "Spike source"}, {casefile.SpikeMusic, "Spike, MUSIC"}, {casefile.ScalpMap, "Spike on the scalp"},
	{casefile.DepthPair, "Depth & surface"}, {casefile.Electrodes, "Electrodes only"},
}

// LayerChoice picks the result that a view of the brain shows.
type LayerChoice struct {
	*host.Button
	layer func(*casefile.View) *casefile.Layer
}

// NewLayerChoice returns the control for one of the view's layers.
func NewLayerChoice(h *host.Host, layer func(*casefile.View) *casefile.Layer) LayerChoice {
	return LayerChoice{layer: layer, Button: h.NewChoice("", "The result that is shown", func() []*fyne.MenuItem {
		view := h.State().View
		var items []*fyne.MenuItem
		for _, l := range layers {
			items = append(items, host.Item(l.name, l.layer == *layer(&view), func() { h.UpdateView(func(v *casefile.View) { *layer(v) = l.layer }) }))
		}
		return items
	})}
}

// Follow shows the view's layer.
func (c LayerChoice) Follow(view casefile.View) {
	for _, l := range layers {
		if l.layer == *c.layer(&view) {
			c.Label(l.name)
		}
	}
}
