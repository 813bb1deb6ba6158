package components

import (
	"context"
	"fmt"

	"ictus/analysis/connectivity"
	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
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
func ComputeGraph(ctx context.Context, montaged *signals.Montaged, r signals.Reader, band eeg.Band, span eeg.Span, bad []eeg.Span) (*Graph, error) {
	r.Traces = signals.OneRate(r.Traces)
	if band != (eeg.Band{}) {
		r.Filter = dsp.FilterSpec{HighPass: band.Low, LowPass: band.High, Notch: montaged.Mains}
	}
	parts, err := montaged.RequireGoodParts(span, montaged.ArtefactsOn(bad, r.Traces...))
	if err != nil {
		return nil, err
	}
	options := connectivity.DefaultOptions()
	loaded, err := montaged.LoadRuns(ctx, r, parts, 1, options.Window)
	if err != nil {
		return nil, err
	}
	g, err := connectivity.H2(ctx, loaded.Data, signals.TopRate(r.Traces), options)
	if err != nil {
		return nil, err
	}
	return &Graph{
		Graph:    g,
		Traces:   r.Traces,
		Band:     band,
		Span:     eeg.Span{From: parts[0].From, To: parts[len(parts)-1].To},
		Warnings: loaded.Warnings,
	}, nil
}

// Table lists every ordered pair. Lags are in s.
func (g *Graph) Table() table.Table {
	t := table.Table{Header: []string{"from", "to", "h2", "lag", "direction"}}
	for x, from := range g.Traces {
		for y, to := range g.Traces {
			if x != y {
				t.Rows = append(
					t.Rows,
					[]string{from.Name, to.Name, table.Number(g.H2[x][y]), table.Number(g.Lag[x][y]), table.Number(g.Direction[x][y])},
				)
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

// graphJob counts the settings' stretch from an origin, which is a seizure's onset if ictal is set.
func graphJob(
	montaged *signals.Montaged,
	r signals.Reader,
	origin float64,
	ictal bool,
	settings casefile.GraphSettings,
	bad []eeg.Span,
) engine.Job[Graph] {
	if len(r.Traces) > MostNodes {
		return engine.Blocked[Graph](fmt.Errorf("a graph of %d signals cannot be read: choose at most %d", len(r.Traces), MostNodes))
	}
	span := eeg.Span{From: origin + settings.Stretch.From, To: origin + settings.Stretch.To}
	key := engine.KeyOf(montaged.Key, signals.Names(r.Traces), settings.Band, span, origin, ictal, bad)
	return engine.Job[Graph]{Key: key, Run: func(ctx context.Context) (*Graph, error) {
		g, err := ComputeGraph(ctx, montaged, r, settings.Band, span, bad)
		if err == nil {
			g.Origin, g.Ictal = origin, ictal
		}
		return g, err
	}}
}
