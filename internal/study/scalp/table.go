package scalp

import (
	"fmt"

	"ictus/internal/fileio/table"
	"ictus/internal/study/onset/rhythm"
)

// Method says how the rhythms were found.
func (r *Rhythms) Method() string {
	compared := ""
	if r.Compared {
		compared = ", and that the signal at rest lacks"
	}
	return fmt.Sprintf("A scalp rhythm is a narrow spectral peak of %g–%g Hz that lasts 3 s or more on neighbouring electrodes%s. "+
		"Its map is its amplitude over its first 5 s, against the average reference. "+
		"It has a side if its maximum is 1.5 times any amplitude on the other. Its later spread is not shown.",
		rhythm.LowHz, rhythm.HighHz, compared)
}

// Table has a row for each rhythm and electrode. Times are from the onset.
func (r *Rhythms) Table() table.Table {
	t := table.Table{Header: []string{"rhythm", "frequency", "from", "to", "side", "channel", "amplitude", "voltage"}}
	for n, found := range r.Rhythms {
		for i, d := range r.Traces {
			t.Rows = append(t.Rows, []string{
				fmt.Sprint(n + 1), table.Number(found.Hz), table.Number(found.From), table.Number(found.To), table.OrNone(string(found.Side)),
				d.Name, table.Number(found.Amplitudes[i]), table.Number(found.Microvolts[i]),
			})
		}
	}
	return t
}
