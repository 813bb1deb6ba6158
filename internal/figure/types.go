package figure

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
	"ictus/internal/study/interictal"
	"ictus/internal/study/onset"
)

// Typed is what the views of spike types share.
type Typed struct {
	Averages Ref[interictal.AveragedTypes]
	Spikes   Ref[interictal.Spikes]
	// Implant, Zone and Resection may each be nil.
	Implant   Ref[imaging.Implant]
	Zone      Ref[onset.HighEIContacts]
	Resection Ref[imaging.Resection]
	// Selected is a type's ID.
	Selected, First int
	PositiveUp      bool
}

func showTyped(st *review.State, build func(Typed) (Figure, error)) Shown {
	averages := st.AveragedTypes()
	if averages.Value == nil {
		return awaiting(averages)
	}
	found, _ := st.Spikes() // there are some, since they have types
	implant, zone, resection := st.Implant(), st.HighEIContacts(), st.Resection()
	shown := Shown{Stale: averages.Pending || implant.Pending || zone.Pending || resection.Pending}
	shown.Figure, shown.Err = build(Typed{
		RefTo(averages.Value), RefTo(found), RefTo(implant.Value), RefTo(zone.Value), RefTo(resection.Value),
		averages.Value.Featured(st.View.Spikes.Type).ID, st.View.Spikes.First, st.View.Traces.PositiveUp,
	})
	return shown
}

// Featured returns the selected type, or else the first.
func (t Typed) Featured() interictal.AveragedType { return t.Averages.Get().Featured(t.Selected) }

// place says which cortex a type involves, and whether it lies in the onset zone and
// in the resection, as far as each is known.
func (t Typed) place(a interictal.AveragedType) string {
	dominant := a.Traces[a.Dominant]
	parts := []string{string(a.Class(t.Implant.Get()))}
	if zone := t.Zone.Get(); zone != nil {
		parts = append(parts, phrase.If(zone.Includes(dominant), "in the onset zone", "outside the onset zone"))
	}
	if r := t.Resection.Get(); r != nil {
		if inside, known := r.Includes(dominant); known {
			parts = append(parts, phrase.If(inside, "resected", "not resected"))
		}
	}
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), ", ")
}

func (t Typed) caption() string {
	parts := []string{"Polyspikes are not averaged.", t.Spikes.Get().Caption()}
	if t.Zone.Get() != nil {
		parts = append(parts, "The onset zone is where EI is 0.3 or more in any seizure.")
	}
	if implant := t.Implant.Get(); implant != nil && implant.Intracranial() {
		parts = append(parts, anatomyCaption(implant.Anatomy))
	}
	return sentences(parts...)
}

// Types lists the types of spike, each with its average.
type Types struct{ Typed }

// ShowTypes returns the list.
func ShowTypes(st *review.State) Shown {
	return showTyped(st, func(t Typed) (Figure, error) { return Types{t}, nil })
}

// Caption implements Figure.
func (f Types) Caption() string {
	return sentences("Each type's average on its dominant channel, over ±250 ms and scaled to fit.", f.caption())
}

// Layout returns the rows that fit.
func (f Types) Layout(bounds paint.Rect) Rows {
	return FitRows(bounds, f.First, len(f.Averages.Get().All), 50, 64)
}

// Draw implements Figure.
func (f Types) Draw(_ context.Context, c paint.Canvas) error {
	const left = 92
	averages, rows := f.Averages.Get(), f.Layout(c.Bounds)
	width := c.Bounds.W - left - scrollWidth - 4
	for i := rows.First; rows.Shows(i); i++ {
		a, box := averages.All[i], rows.Box(i)
		if a.ID == f.Selected && c.Screen {
			rows.DrawSelection(c, i)
		}
		c.HLine(0, c.Bounds.W, box.Bottom(), 1, c.Grid)
		w := wave{box: paint.Rect{X: 6, Y: box.Y + 2, W: left - 14, H: box.H - 4}, reach: 0.25, rate: a.Rate()}
		w.fit(a.Amplitude, 0.46*w.box.H, f.PositiveUp)
		c.Traces(w.box, []paint.Trace{w.line(c, a.Average.Average[a.Dominant], w.box.Center().Y, 1.4, typeInk(c.Theme, a.ID))})
		count := fmt.Sprintf("%d spikes, %s/min", a.Count, phrase.Number(float64(a.Count)/averages.Minutes, 2))
		title := paint.Style{Bold: true, Ink: typeInk(c.Theme, a.ID)}
		c.Text(left, box.Y+11, title.Fit(a.Title()+" on "+a.Traces[a.Dominant].Name, width-small.Width(count)-8), title)
		c.Text(left+width, box.Y+11, count, smallRight)
		measures := fmt.Sprintf("%s, %.0f ms, led by %s", voltage(a.Amplitude), 1000*a.Duration, a.Traces[a.Leader].Name)
		if a.Scalp != nil {
			measures += "; scalp: " + strings.Replace(string(a.Scalp.Verdict), "detectable ", "", 1)
		}
		c.Text(left, box.Y+26, small.Fit(measures, width), small)
		c.Text(left, box.Y+40, small.Fit(f.place(a), width), muted(c, small))
	}
	rows.DrawScrollBar(c)
	return nil
}
