package figure

import (
	"image/color"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/study/onset"
)

// tagStyle is that of the words beside a suspect's name.
func tagStyle(t paint.Theme, s signals.Suspicion) paint.Style {
	if s.IsOpen() {
		return paint.Style{Size: 9.5, Bold: true, Ink: t.Warning}
	}
	return paint.Style{Size: 9.5, Ink: t.Muted}
}

// suspectShade lies behind a suspect's row, and behind the artefact on its trace.
func suspectShade(t paint.Theme) color.NRGBA { return paint.Alpha(t.Warning, 0.14) }

// rowTag returns the words beside a row's name, or "".
func rowTag(row onset.Row) string {
	if row.Trace.Type == eeg.Scalp {
		return "scalp"
	}
	return row.Suspect.Tag()
}

// tagsWidth is the room for the longest of the rows' tags.
func tagsWidth(rows []onset.Row) (width float64) {
	for _, row := range rows {
		if tag := rowTag(row); tag != "" {
			width = max(width, tagStyle(paint.Light(), row.Suspect).Width(tag)+4)
		}
	}
	return width
}

// drawSuspectCell writes a value that may be an artefact's in a cell of a table.
func drawSuspectCell(c paint.Canvas, box paint.Rect, value string, s signals.Suspicion) {
	c.Fill(box, c.Background)
	c.Fill(box, suspectShade(c.Theme))
	style := tagStyle(c.Theme, s)
	style.Align = paint.Middle
	if style.Width(value+"?") > box.W {
		value = ""
	}
	c.Text(box.Center().X, box.Center().Y, value+"?", style)
}

// Suspects returns those of the results, by the name of the trace on screen that shows each.
func (f Traces) Suspects() map[string]review.Suspect {
	suspects := map[string]review.Suspect{}
	for _, row := range f.Results.Ranking().Rows() {
		if row.Suspect.Reason == "" {
			continue
		}
		name := row.Trace.Name
		if _, shown := f.Montaged.Get().Trace(name); !shown && row.Suspect.Contact != "" {
			name = f.Montaged.Get().TraceAt(row.Suspect.Contact)
		} else if !shown {
			name = f.Montaged.Get().Counterpart(row.Trace)
		}
		if !suspects[name].IsOpen() {
			suspects[name] = review.Suspect{Trace: row.Trace, Suspicion: row.Suspect}
		}
	}
	return suspects
}

// isExcluded reports whether the selected seizure's results leave out a trace or one of its contacts.
func (f Traces) isExcluded(d eeg.Derivation) bool {
	return slices.ContainsFunc(f.Excluded, func(name string) bool { return name == d.Name || slices.Contains(d.Contacts, name) })
}

// drawSuspects shades each suspect's artefact and names it at the start of its trace, and dims the excluded traces.
func (f Traces) drawSuspects(c paint.Canvas, l TraceLayout) {
	suspects := f.Suspects()
	for i := l.Rows.First; l.Rows.Shows(i); i++ {
		if f.isExcluded(f.Traces[i]) {
			c.Fill(paint.Rect{X: l.Plot.X, Y: l.Rows.Box(i).Y, W: l.Plot.W, H: l.Rows.Height}, paint.Alpha(c.Background, 0.6))
			c.Tag(l.Plot.X+5, l.Rows.Box(i).Center().Y, "excluded", muted(c, paint.Style{Size: 9.5, Bold: true}), c.Background)
		}
		s, found := suspects[f.Traces[i].Name]
		if !found {
			continue
		}
		row := l.Rows.Box(i)
		if s.Span.Overlaps(f.Page) && !s.Removed {
			over := l.Over(s.Span)
			box := paint.Rect{X: over.X - 1, Y: row.Y, W: over.W + 2, H: row.H}
			c.Fill(box, suspectShade(c.Theme))
			c.Frame(box, 1, paint.Alpha(c.Warning, 0.7))
		}
		c.Tag(l.Plot.X+5, row.Center().Y, s.Tag(), tagStyle(c.Theme, s.Suspicion), paint.Alpha(c.Background, 0.9))
	}
}

// withheld returns the suspects that the brain would have coloured, the leading one first.
func (s BrainContent) withheld() (suspects []review.Suspect) {
	if field, ok := s.Field.(mapField); ok {
		m := field.image.Get().Map
		for k := range m.T {
			if k != field.latency && !field.delay {
				continue
			}
			for _, i := range byT(m, k) {
				listed := slices.ContainsFunc(suspects, func(other review.Suspect) bool { return other.Trace.Name == m.Traces[i].Name })
				if m.P[k][i] < field.alpha && m.Suspects[k][i].IsOpen() && !listed {
					suspects = append(suspects, review.Suspect{Trace: m.Traces[i], Suspicion: m.Suspects[k][i]})
				}
			}
		}
		return suspects
	}
	scores := s.Rates.Get()
	if scores == nil {
		scores = s.onContacts()
	}
	if scores == nil {
		return nil
	}
	for i, score := range scores.Scores {
		if score.Withheld {
			suspects = append(suspects, review.Suspect{Trace: scores.Traces[i], Suspicion: score.Suspect})
		}
	}
	slices.SortStableFunc(suspects, func(a, b review.Suspect) int {
		return scores.Measure.Compare(scores.Of(a.Trace.Name).Value, scores.Of(b.Trace.Name).Value)
	})
	return suspects
}

// withheldNote names them under the picture, or is "".
func (s BrainContent) withheldNote() string {
	var names []string
	for _, suspect := range s.withheld() {
		names = append(names, suspect.Trace.Name+" ("+suspect.Noun()+")")
	}
	if names == nil {
		return ""
	}
	return "Suspect, so not coloured: " + phrase.Few(names)
}

// ringSuspects rings the withheld suspects on the brain, and names the artefact of the first few.
func (f Brain) ringSuspects(c paint.Canvas, labels *labeller, markers []Marker) {
	const mostNamed = 3
	for n, suspect := range f.withheld() {
		at := slices.IndexFunc(markers, func(m Marker) bool { return m.Trace == suspect.Trace.Name && !m.far })
		if at < 0 {
			continue
		}
		marker := markers[at]
		c.Ring(marker.At, marker.Radius+2.5, 1.5, c.Warning)
		if n < mostNamed && !f.View.HideLabels {
			labels.put(marker.At, marker.Radius+8, suspect.Tag(), tagStyle(c.Theme, suspect.Suspicion))
		}
	}
}
