package review

import (
	"context"
	"fmt"
	"slices"

	"ictus/analysis/connectivity"
	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/signals"
)

// MostNodes is the most signals that the window draws a graph of.
const MostNodes = 32

// Graph is the h² coupling between some signals.
type Graph struct {
	*connectivity.Graph
	Traces []eeg.Derivation
	Band   eeg.Band
	// Span is the stretch analysed, and Origin the time that it is counted from.
	Span   eeg.Span
	Origin float64
	// Ictal is set where the origin is a seizure's onset.
	Ictal    bool
	Warnings []string
}

// ComputeGraph measures the coupling between a reader's traces over the good parts
// of a stretch. A band replaces the reader's filter.
func ComputeGraph(ctx context.Context, montaged *Montaged, r signals.Reader, band eeg.Band, span eeg.Span, bad []eeg.Span) (*Graph, error) {
	r.Traces = oneRate(r.Traces)
	if band != (eeg.Band{}) {
		r.Filter = dsp.FilterSpec{HighPass: band.Low, LowPass: band.High, Notch: montaged.Mains}
	}
	parts, err := montaged.requireGoodParts(span, montaged.ArtefactsOn(bad, r.Traces...))
	if err != nil {
		return nil, err
	}
	options := connectivity.DefaultOptions()
	loaded, err := montaged.loadRuns(ctx, r, parts, 1, options.Window)
	if err != nil {
		return nil, err
	}
	g, err := connectivity.H2(ctx, loaded.data, signals.TopRate(r.Traces), options)
	if err != nil {
		return nil, err
	}
	return &Graph{Graph: g, Traces: r.Traces, Band: band, Span: eeg.Span{From: parts[0].From, To: parts[len(parts)-1].To}, Warnings: loaded.warnings}, nil
}

// Table lists every ordered pair. Lags are in s.
func (g *Graph) Table() Table {
	t := Table{Header: []string{"from", "to", "h2", "lag", "direction"}}
	for x, from := range g.Traces {
		for y, to := range g.Traces {
			if x != y {
				t.Rows = append(t.Rows, []string{from.Name, to.Name, table.Number(g.H2[x][y]), table.Number(g.Lag[x][y]), table.Number(g.Direction[x][y])})
			}
		}
	}
	return t
}

// Leaders names the signals with the highest out-strength.
func (g *Graph) Leaders(threshold float64) []string {
	var names []string
	for _, i := range connectivity.Leaders(g.OutStrength(threshold)) {
		names = append(names, g.Traces[i].Name)
	}
	return names
}

// Graph returns the graph of the chosen channels, or with none chosen of the
// ticked components.
func (st *State) Graph() engine.Result[Graph] {
	return st.session.slots.graph.Get(st.session.engine, st.graphJob())
}

func (st *State) graphJob() engine.Job[Graph] {
	montaged, err := st.Montaged()
	if err != nil {
		return engine.Blocked[Graph](err)
	}
	var r signals.Reader
	z, origin := st.Seizure(), 0.0
	if names := st.View.Components.Channels; len(names) > 0 {
		r = montaged.Reader(montaged.tracesWhere(func(d eeg.Derivation) bool { return !d.Bad && slices.Contains(names, d.Name) }))
		if r.Filter = (dsp.FilterSpec{HighPass: 1, Notch: montaged.Mains}); len(r.Traces) < 2 {
			return engine.Blocked[Graph](NeedChannels)
		}
		if z.Onset == nil {
			return engine.Blocked[Graph](NeedOnset)
		}
	} else {
		c, err := st.Components()
		if err != nil {
			return engine.Blocked[Graph](err)
		}
		if r, montaged, z, origin = c.Reader(st.Ticked()), c.Montaged, st.SeizureOf(c.Entry.Seizure), c.Entry.Span.From; len(r.Traces) < 2 {
			return engine.Blocked[Graph](NeedTwoTicks)
		}
	}
	if len(r.Traces) > MostNodes {
		return engine.Blocked[Graph](fmt.Errorf("a graph of %d signals cannot be read: choose at most %d", len(r.Traces), MostNodes))
	}
	if z.Onset != nil {
		origin = z.Onset.From
	}
	set, bad := st.Settings.Graph, st.bad[st.View.Recording]
	span := eeg.Span{From: origin + set.Stretch.From, To: origin + set.Stretch.To}
	return engine.Job[Graph]{Key: engine.KeyOf(montaged.Key, Names(r.Traces), set.Band, span, origin, z.Onset != nil, bad), Run: func(ctx context.Context) (*Graph, error) {
		g, err := ComputeGraph(ctx, montaged, r, set.Band, span, bad)
		if err == nil {
			g.Origin, g.Ictal = origin, z.Onset != nil
		}
		return g, err
	}}
}
