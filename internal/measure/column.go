package measure

import (
	"math"

	"ictus/internal/casefile"
	"ictus/internal/phrase"
)

// Column is a column of a table of measures: a measure's value, or its Detail.
type Column struct {
	Measure  *Measure
	IsDetail bool
}

// Columns lists those of some measures, each Detail after its value.
func Columns(measures []*Measure) (columns []Column) {
	for _, m := range measures {
		columns = append(columns, Column{Measure: m})
		if m.Detail != nil {
			columns = append(columns, Column{Measure: m, IsDetail: true})
		}
	}
	return columns
}

// ID names the column in saved cases and in tables.
func (c Column) ID() casefile.Column {
	if c.IsDetail {
		return casefile.Column(c.Measure.Detail.ID)
	}
	return c.Measure.Sort()
}

// Help explains the column in one line.
func (c Column) Help() string {
	if c.IsDetail {
		return c.Measure.Detail.Help
	}
	return c.Measure.Help
}

// Descending reports whether the most epileptogenic number is the highest.
func (c Column) Descending() bool { return !c.IsDetail && c.Measure.Higher == MoreEpileptogenic }

// HasBar reports whether the column draws its numbers as bars too.
func (c Column) HasBar() bool { return !c.IsDetail && c.Measure.Bar }

// Number returns the column's part of a score.
func (c Column) Number(s Score) float64 {
	if c.IsDetail {
		return s.Detail
	}
	return s.Value
}

// Text writes the column's part of a score. A star marks a time that the clinician edited.
func (c Column) Text(s Score) string {
	text := "–"
	if !c.IsDetail {
		text = phrase.If(s.AtMost, "≤ ", "") + c.Measure.Text(s.Value)
	} else if !math.IsNaN(s.Detail) {
		text = c.Measure.Detail.Format(s.Detail)
	}
	if s.Edited && c.FromOnset() {
		return "*" + text
	}
	return text
}

// FromOnset reports whether the column holds times from the onset that tables count from the recording's start.
func (c Column) FromOnset() bool {
	if c.IsDetail {
		return c.Measure.Detail.FromOnset
	}
	return c.Measure.FromOnset
}
