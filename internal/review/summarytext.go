package review

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"ictus/internal/fileio/table"
	"ictus/internal/study/summary"
)

func summaryTable(st *State) (table.Table, error) {
	result, resection := st.Summary(), st.Resection()
	result.Pending = result.Pending || resection.Pending
	columns := [summary.Measures]string{"t", "ei", "delay", "spike_rate", "component_sources", "spike_sources"}
	return tableOf(result, func(s *summary.Summary) table.Table {
		t := table.Table{Header: slices.Concat([]string{"region", "electrode", "best_channel"}, columns[:], []string{"pointing", "agree", "of", "proposed", "resected"})}
		for _, p := range s.Rows {
			row, pointing := []string{table.OrNone(p.Region), table.OrNone(p.Electrode), table.OrNone(p.Channel())}, []string{}
			for m := range summary.Measures {
				switch cell := p.Cells[m]; {
				case cell.Evidence == nil || math.IsInf(cell.Value, 0):
					row = append(row, "n/a")
				case m.OfSources():
					row = append(row, p.Text(m))
				default:
					row = append(row, table.Number(cell.Value))
				}
				if p.Cells[m].SinglesOut {
					pointing = append(pointing, columns[m])
				}
			}
			resected := "n/a"
			if inside, known := p.Resected(resection.Value); known {
				resected = table.YesNo(inside)
			}
			t.Rows = append(t.Rows, append(row, table.OrNone(strings.Join(pointing, ",")), fmt.Sprint(p.Agree), fmt.Sprint(p.Of),
				table.YesNo(slices.Contains(st.Conclusion.Zone, p.Name())), resected))
		}
		return t
	})
}
