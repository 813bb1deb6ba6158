package report

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ictus/internal/figure"
	"ictus/internal/review"
)

// summary sets all results side by side, and then the clinician's conclusion.
func (g *gatherer) summary() {
	g.start("Summary", g.own.Recording, 0)
	if f, ok := g.withoutNotes(g.complete(figure.ShowSummary)).(figure.Summary); ok {
		s := f.Result.Get()
		header, rows := s.Sheet()
		caption := strings.Replace(f.Caption(), ", which have a dot each", "", 1) // in the figure, but not in this table
		g.methods.add("Summary", caption)
		g.section("Summary", tabulate("Summary", []paragraph{plain(s.Verdict(), bodySize)}, caption, header, rows))
	}
	const size = 18
	var words []paragraph
	conclusion := g.State().Conclusion
	if len(conclusion.Zone) > 0 {
		words = append(words, subheading("Proposed onset zone", size))
		for _, place := range conclusion.Zone {
			words = append(words, plain(place, size))
		}
	}
	if written := typed(conclusion.Text, size); written != nil {
		words = slices.Concat(words, []paragraph{subheading("The clinician's conclusion", size)}, written)
	}
	g.section("Conclusion", flow("Conclusion", words))
}

// withoutNotes takes a summary's notes out of its caption, since they name files.
func (g *gatherer) withoutNotes(f figure.Figure) figure.Figure {
	summary, ok := f.(figure.Summary)
	if !ok {
		return f
	}
	s := *summary.Result.Get()
	for _, note := range s.Notes {
		g.note(errors.New(note))
	}
	if s.Notes != nil {
		s.Notes = []string{"Some results could not be computed, and are not counted."}
	}
	summary.Result = figure.RefTo(&s)
	return summary
}

// pins shows the tray's figures as they were pinned. A short caption is the title.
func (g *gatherer) pins() {
	st := g.State()
	var pages []page
	for i, pin := range st.Pins {
		g.about = fmt.Sprint("Pinned figure ", i+1)
		view, known := figure.ViewNamed(pin.Figure)
		err := st.Orphaned(pin)
		if !known {
			err = errors.New("this version of Ictus has no such view")
		}
		if err != nil {
			g.note(err)
			continue
		}
		pinned := st.AsPinned(pin)
		f, err := figure.Await(g.Session, func(*review.State) figure.Shown { return view.Show(pinned) })
		if err != nil {
			g.note(err)
			continue
		}
		of := " · " + cmp.Or(pinned.Seizure().Name, g.recordingName(pin.View.Recording))
		if _, whole := f.(figure.Summary); whole {
			of = ""
		} else if pin.View.Group {
			of += fmt.Sprintf(" · t of a group of %d seizures", len(st.Grouped()))
		}
		title, lead := view.Title+of, typed(pin.Caption, bodySize)
		if _, style, _ := (page{title: pin.Caption}).heading(); len(lead) == 1 && style.Size >= 18 {
			title, lead = lead[0].text, []paragraph{secondary(title, 12)}
		} else if heightOf(lead, bodyBox.W) > bodyBox.H/5 {
			pages, lead = slices.Concat(pages, flow(title, lead)), nil
		}
		pages = slices.Concat(pages, single(title, g.withoutNotes(f), lead...))
	}
	if pages != nil {
		g.methods.add("Pinned figures", "Each has the montage, filters and view with which it was pinned, and its parameters in its caption.")
	}
	g.section("Pinned figures", pages)
}
