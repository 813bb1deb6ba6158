package review

import (
	"cmp"
	"strings"

	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/study/components"
	"ictus/internal/study/depth"
	"ictus/internal/study/imaging"
	"ictus/internal/study/interictal"
	"ictus/internal/study/onset"
	"ictus/internal/study/scalp"
	"ictus/internal/study/sources"
	"ictus/internal/study/summary"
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
		{"recruitment", "Order of recruitment", func(st *State) (table.Table, error) { return tableOf(st.Recruitments(), (*onset.Recruitments).Table) }},
		{"regions", "Peaks by region", regionsTable},
		{"trust", "Ranks under other choices", func(st *State) (table.Table, error) { return tableOf(st.Robustness(), (*onset.Robustness).Table) }},
		{"rhythm", "Rhythms on the scalp", func(st *State) (table.Table, error) { return tableOf(st.ScalpRhythms(), (*scalp.Rhythms).Table) }},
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
		{"correlations", "Depth and surface: every pair", correlationsTable},
		{"distances", "Depth and surface: distances", func(st *State) (table.Table, error) {
			return tableOf(st.Distances(), func(d *depth.Distances) table.Table { return d.Table(st.Label) })
		}},
	}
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
	return r.Table(st.View.Results, st.Latencies()[st.Latency()]), nil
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

func componentsTable(st *State) (table.Table, error) {
	return tableOf(st.Cards(), func(cards *components.Cards) table.Table { return cards.Table(st.CardOrder(), st.Ticked()) })
}

func sourcesTable(st *State) (table.Table, error) {
	leaders, pending := st.Leaders()
	result := st.Sources()
	result.Pending = result.Pending || pending
	return tableOf(result, func(s *sources.Sources) table.Table { return s.ComponentTable(leaders) })
}

func spikesTable(format func(*interictal.Spikes) table.Table) func(*State) (table.Table, error) {
	return func(st *State) (table.Table, error) {
		found, err := st.Spikes()
		if err != nil {
			return table.Table{}, err
		}
		return format(found), nil
	}
}

func typesTable(st *State) (table.Table, error) {
	averages, highEI, implant := st.AveragedTypes(), st.HighEIContacts(), st.Implant()
	averages.Pending = averages.Pending || highEI.Pending || implant.Pending
	return tableOf(averages, func(f *interictal.AveragedTypes) table.Table {
		montaged, _ := st.Montaged() // there is one, since it has spikes
		return f.Table(montaged, implant.Value, highEI.Value)
	})
}

func summaryTable(st *State) (table.Table, error) {
	result, resection := st.Summary(), st.Resection()
	result.Pending = result.Pending || resection.Pending
	return tableOf(result, func(s *summary.Summary) table.Table { return s.Table(st.Conclusion.Zone, resection.Value) })
}

func correlationsTable(st *State) (table.Table, error) {
	modalities, err := st.surfaceModalities()
	all := make([]*depth.Correlations, len(modalities))
	for i, m := range modalities {
		c, failed := st.correlations(m).Current()
		all[i], err = c, cmp.Or(err, failed)
	}
	if err != nil {
		return table.Table{}, err
	}
	return depth.CorrelationTable(all...), nil
}
