package brain

import (
	"slices"

	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/internal/measure"
	"ictus/internal/study/interictal"
	"ictus/internal/study/onset"
	"ictus/ui/internal/host"
)

type namedLayer struct {
	layer casefile.Layer
	name  string
}

var layers = slices.Concat(
	measureLayers(onset.Measures),
	[]namedLayer{
		{casefile.MapT, "t map"}, {casefile.MapDelay, "Delay map"},
		{casefile.Topography, "Topography"}, {casefile.SourceMap, "Source"}, {casefile.BlindSpots, "Blind spots"},
	},
	measureLayers(interictal.Measures),
	[]namedLayer{
		{casefile.SpikeSource, "Spike source"}, {casefile.SpikeMusic, "Spike, MUSIC"}, {casefile.ScalpMap, "Spike on the scalp"},
		{casefile.DepthPair, "Depth & surface"}, {casefile.Electrodes, "Electrodes only"},
	},
)

func measureLayers(measures []*measure.Measure) (named []namedLayer) {
	for _, m := range measures {
		named = append(named, namedLayer{m.Layer(), m.LayerName})
	}
	return named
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
