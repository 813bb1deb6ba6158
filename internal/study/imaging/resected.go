package imaging

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fileio/table"
	"ictus/internal/signals"
)

// AddColumn adds the column "resected" to a table of one recording's results. It goes by the
// table's x, y and z, or else by its channel. A table that has neither stays as it is.
func (r *Resection) AddColumn(t table.Table, montaged *signals.Montaged) table.Table {
	x := slices.Index(t.Header, "x")
	channel := max(slices.Index(t.Header, "dominant"), slices.Index(t.Header, "channel"))
	if slices.Contains(t.Header, "electrode") { // a contact beside a ticked one is not ticked
		x, channel = -1, slices.Index(t.Header, "name")
	}
	if max(x, channel) < 0 || slices.Contains(t.Header, "recording") {
		return t
	}
	t.Header = append(t.Header, "resected")
	for i, row := range t.Rows {
		var inside, known bool
		if x >= 0 {
			mm := r.Distance(parsePosition(row[x:]))
			inside, known = mm == 0, !math.IsNaN(mm)
		} else if d, ok := montaged.Trace(row[channel]); ok {
			inside, known = r.Includes(d)
		} else {
			inside, known = r.Includes(eeg.Derivation{Contacts: signals.ContactsIn(row[channel])})
		}
		cell := "n/a"
		if known {
			cell = table.YesNo(inside)
		}
		t.Rows[i] = append(row, cell)
	}
	return t
}

// parsePosition reads the first three cells, with NaN for one that is no number.
func parsePosition(cells []string) r3.Vec {
	var p casefile.Point
	for axis := range p {
		value, err := strconv.ParseFloat(cells[axis], 64)
		if err != nil {
			value = math.NaN()
		}
		p[axis] = value
	}
	return p.Vec()
}
