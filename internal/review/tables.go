package review

import (
	"cmp"
	"strings"

	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/study/components"
	"ictus/internal/study/imaging"
	"ictus/internal/study/interictal"
	"ictus/internal/study/onset"
	"ictus/internal/study/sources"
)

// TableKind is a table that can be exported.
type TableKind struct {
	// Name goes into file names, and Title into menus.
	Name, Title string
	Make        func(st *State) (table.Table, error)
}

// Tables lists what can be exported as TSV.
func Tables() []TableKind {
	kinds := []TableKind{
		{"ranking", "Ranking", rankingTable},
		{"map", "t and p at every latency", func(st *State) (table.Table, error) { return tableOf(st.Map(), (*onset.Map).Table) }},
		{"ei", "Epileptogenicity index", func(st *State) (table.Table, error) { return tableOf(st.EI(), (*onset.EIResult).Table) }},
		{"regions", "Peaks by region", regionsTable},
		{"trust", "Ranks under other choices", func(st *State) (table.Table, error) { return tableOf(st.Robustness(), (*onset.Robustness).Table) }},
		{"components", "Components", componentsTable},
		{"h2", "h² of every pair", func(st *State) (table.Table, error) { return tableOf(st.Graph(), (*components.Graph).Table) }},
		{"sources", "Sources", sourcesTable},
		{"spikes", "Spikes and oscillations", spikesTable((*interictal.Spikes).Table)},
		{"rates", "Spike rates", spikesTable((*interictal.Spikes).RateTable)},
		{"types", "Types of spike", typesTable},
		{"spikesources", "Sources of spikes", func(st *State) (table.Table, error) {
			return tableOf(st.SpikeSources(), func(s *sources.Sources) table.Table { return s.Table("type") })
		}},
		{"summary", "Summary by region", summaryTable},
		{"contacts", "Contacts, with their regions", func(st *State) (table.Table, error) { return tableOf(st.Implant(), (*imaging.Implant).Table) }},
		{"marks", "Marks", marksTable},
	}
	kinds = append(kinds, depthTables()...)
	for i, kind := range kinds {
		kinds[i].Make = func(st *State) (table.Table, error) {
			t, err := kind.Make(st)
			if err != nil {
				return t, err
			}
			return st.resected(t)
		}
	}
	return kinds
}

func tableOf[T any](result engine.Result[T], format func(*T) table.Table) (table.Table, error) {
	value, err := result.Current()
	if err != nil {
		return table.Table{}, err
	}
	return format(value), nil
}

func rankingTable(st *State) (table.Table, error) {
	r, err := st.Ranking()
	switch {
	case r.Stale:
		return table.Table{}, engine.ErrStale
	case r.Empty():
		return table.Table{}, err
	}
	t := table.Table{Header: []string{"channel", "latency", "t", "p", "delay", "ei", "detection"}}
	latency := table.Number(st.Latencies()[r.Latency])
	for _, row := range r.Sorted(st.View.Results.Sort, st.View.Results.Reversed) {
		t.Rows = append(t.Rows, []string{
			row.Trace.Name, latency, table.Number(row.T), table.Number(row.P), table.Number(row.Delay),
			table.Number(row.EI), table.Number(row.Detection + r.Onset),
		})
	}
	return t, nil
}

func regionsTable(st *State) (table.Table, error) {
	return tableOf(st.RegionMap(), func(im *onset.Image) table.Table { return im.PeakTable(st.Settings.Alpha) })
}

func marksTable(st *State) (table.Table, error) {
	t := table.Table{Header: []string{"recording", "seizure", "kind", "onset", "duration", "channel", "text"}}
	for _, r := range st.Recordings {
		for _, m := range st.marks[r.ID] {
			t.Rows = append(t.Rows, []string{
				st.RecordingTitle(r), table.OrNone(st.SeizureOf(m.Seizure).Name), string(m.Kind), table.Number(m.From), table.Number(m.Duration()),
				table.OrNone(cmp.Or(m.Trace, strings.Join(m.ChannelNames, ","))), table.OrNone(m.Text),
			})
		}
	}
	return t, nil
}
