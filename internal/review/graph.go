package review

import (
	"context"
	"fmt"
	"slices"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/components"
	"ictus/internal/study/onset"
)

// Graph returns the graph of the chosen channels, or with none chosen of the
// ticked components.
func (st *State) Graph() engine.Result[components.Graph] {
	return st.session.slots.graph.Get(st.session.engine, st.graphJob())
}

func (st *State) graphJob() engine.Job[components.Graph] {
	montaged, err := st.Montaged()
	if err != nil {
		return engine.Blocked[components.Graph](err)
	}
	var r signals.Reader
	z, origin := st.Seizure(), 0.0
	if names := st.View.Components.Channels; len(names) > 0 {
		r = montaged.Reader(montaged.TracesWhere(func(d eeg.Derivation) bool { return !d.Bad && slices.Contains(names, d.Name) }))
		if r.Filter = (dsp.FilterSpec{HighPass: 1, Notch: montaged.Mains}); len(r.Traces) < 2 {
			return engine.Blocked[components.Graph](components.NeedChannels)
		}
		if z.Onset == nil {
			return engine.Blocked[components.Graph](onset.NeedOnset)
		}
	} else {
		c, err := st.Components()
		if err != nil {
			return engine.Blocked[components.Graph](err)
		}
		if r, montaged, z, origin = c.Reader(st.Ticked()), c.Montaged, st.SeizureOf(c.Entry.Seizure), c.Entry.Span.From; len(r.Traces) < 2 {
			return engine.Blocked[components.Graph](components.NeedTwoTicks)
		}
	}
	if len(r.Traces) > components.MostNodes {
		return engine.Blocked[components.Graph](fmt.Errorf("a graph of %d signals cannot be read: choose at most %d", len(r.Traces), components.MostNodes))
	}
	if z.Onset != nil {
		origin = z.Onset.From
	}
	set, bad := st.Settings.Graph, st.bad[st.View.Recording]
	span := eeg.Span{From: origin + set.Stretch.From, To: origin + set.Stretch.To}
	return engine.Job[components.Graph]{Key: engine.KeyOf(montaged.Key, signals.Names(r.Traces), set.Band, span, origin, z.Onset != nil, bad), Run: func(ctx context.Context) (*components.Graph, error) {
		g, err := components.ComputeGraph(ctx, montaged, r, set.Band, span, bad)
		if err == nil {
			g.Origin, g.Ictal = origin, z.Onset != nil
		}
		return g, err
	}}
}
