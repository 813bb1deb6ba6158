package review

import (
	"cmp"
	"io"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/engine"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/fileio/table"
)

// Table is a result as rows of text. Times are in seconds from the recording's
// start, except latencies and delays, which are from the onset.
type Table struct {
	Header []string
	Rows   [][]string
}

// Write writes the table as TSV.
func (t Table) Write(w io.Writer) error { return table.Write(w, t.Header, t.Rows) }

// WriteFile exports the table. A failure leaves an existing file as it was.
func (t Table) WriteFile(path string) error { return atomicfile.Write(path, t.Write) }

// Table lists t and the family-wise p of each channel at each latency.
func (m *Map) Table() Table {
	t := Table{Header: []string{"channel", "latency", "t", "p"}}
	for k, latency := range m.Inputs.Latencies {
		for i, d := range m.Traces {
			t.Rows = append(t.Rows, []string{d.Name, table.Number(latency), table.Number(m.T[k][i]), table.Number(m.P[k][i])})
		}
	}
	return t
}

// Table lists each channel's index and detection time.
func (x *EIResult) Table() Table {
	t := Table{Header: []string{"channel", "ei", "detection"}}
	for i, d := range x.Traces {
		t.Rows = append(t.Rows, []string{d.Name, table.Number(x.Indices[i]), table.Number(x.Detections[i])})
	}
	return t
}

// TableKind is a table that can be exported.
type TableKind struct {
	// Name goes into file names, and Title into menus.
	Name, Title string
	Make        func(st *State) (Table, error)
}

// Tables lists what can be exported as TSV.
func Tables() []TableKind {
	kinds := []TableKind{
		{"ranking", "Ranking", rankingTable},
		{"map", "t and p at every latency", func(st *State) (Table, error) { return tableOf(st.Map(), (*Map).Table) }},
		{"ei", "Epileptogenicity index", func(st *State) (Table, error) { return tableOf(st.EI(), (*EIResult).Table) }},
		{"regions", "Peaks by region", regionsTable},
		{"trust", "Ranks under other choices", func(st *State) (Table, error) { return tableOf(st.Robustness(), (*Robustness).Table) }},
		{"components", "Components", componentsTable},
		{"h2", "h² of every pair", func(st *State) (Table, error) { return tableOf(st.Graph(), (*Graph).Table) }},
		{"sources", "Sources", sourcesTable},
		{"spikes", "Spikes and oscillations", spikesTable((*Spikes).Table)},
		{"rates", "Spike rates", spikesTable((*Spikes).RateTable)},
		{"types", "Types of spike", typesTable},
		{"spikesources", "Sources of spikes", func(st *State) (Table, error) {
			return tableOf(st.SpikeSources(), func(s *Sources) Table { return s.Table("type") })
		}},
		{"summary", "Summary by region", summaryTable},
		{"contacts", "Contacts, with their regions", func(st *State) (Table, error) { return tableOf(st.Implant(), (*Implant).Table) }},
		{"marks", "Marks", marksTable},
	}
	kinds = append(kinds, depthTables()...)
	for i, kind := range kinds {
		kinds[i].Make = func(st *State) (Table, error) {
			t, err := kind.Make(st)
			if err != nil {
				return t, err
			}
			return st.resected(t)
		}
	}
	return kinds
}

func tableOf[T any](result engine.Result[T], format func(*T) Table) (Table, error) {
	value, err := result.Current()
	if err != nil {
		return Table{}, err
	}
	return format(value), nil
}

func rankingTable(st *State) (Table, error) {
	r, err := st.Ranking()
	switch {
	case r.Stale:
		return Table{}, engine.ErrStale
	case r.Empty():
		return Table{}, err
	}
	t := Table{Header: []string{"channel", "latency", "t", "p", "delay", "ei", "detection"}}
	latency := table.Number(st.Latencies()[r.Latency])
	for _, row := range r.Sorted(st.View.Results.Sort, st.View.Results.Reversed) {
		t.Rows = append(t.Rows, []string{
			row.Trace.Name, latency, table.Number(row.T), table.Number(row.P), table.Number(row.Delay),
			table.Number(row.EI), table.Number(row.Detection + r.Onset),
		})
	}
	return t, nil
}

func regionsTable(st *State) (Table, error) {
	return tableOf(st.RegionMap(), func(im *Image) Table { return im.peakTable(st.Settings.Alpha) })
}

func orNone(text string) string { return cmp.Or(text, "n/a") }

func yesNo(yes bool) string { return map[bool]string{false: "no", true: "yes"}[yes] }

func coordinates(p r3.Vec) []string {
	return []string{table.Number(p.X), table.Number(p.Y), table.Number(p.Z)}
}

func marksTable(st *State) (Table, error) {
	t := Table{Header: []string{"recording", "seizure", "kind", "onset", "duration", "channel", "text"}}
	for _, r := range st.Recordings {
		for _, m := range st.marks[r.ID] {
			t.Rows = append(t.Rows, []string{
				st.RecordingTitle(r), orNone(st.SeizureOf(m.Seizure).Name), string(m.Kind), table.Number(m.From), table.Number(m.Duration()),
				orNone(cmp.Or(m.Trace, strings.Join(m.ChannelNames, ","))), orNone(m.Text),
			})
		}
	}
	return t, nil
}
