package traces

import (
	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/ui/internal/plot"
)

// triangleAt finds the recruitment under the pointer. Many lie on the onset's line, where a drag
// is meant for the mark unless the trace is selected.
func triangleAt(f figure.Traces, l figure.TraceLayout, at paint.Point) (index int, found bool) {
	index, found = f.RecruitmentAt(l, at)
	return index, found && (grip(f, l, at).Event.ID == 0 || f.Selected[f.Recruitments().Traces[index].Name])
}

// recruitmentText describes the triangle under the pointer, or is "".
func recruitmentText(f figure.Traces, l figure.TraceLayout, at paint.Point) string {
	i, found := triangleAt(f, l, at)
	if !found {
		return ""
	}
	r := f.Recruitments()
	return r.Traces[i].Name + " is recruited at " + r.TimeText(i) + "    " + r.Each[i].Pattern.Phrase() + "    Drag to correct the time"
}

// dragRecruitment moves the triangle under the pointer, and is nil where there is none.
func (v *View) dragRecruitment(f figure.Traces, l figure.TraceLayout, from paint.Point) plot.Drag {
	i, found := triangleAt(f, l, from)
	if !found || v.host.Tool != "" {
		return nil
	}
	name := f.Recruitments().Traces[i].Name
	v.host.Session.SelectTrace(name)
	return func(to paint.Point, _ bool) {
		v.host.Try(v.host.Session.SetRecruitment(casefile.EditedTime{Trace: name, Time: l.Time(to.X)}))
		v.host.Readout(name + " is recruited at " + f.Relative(l.Time(to.X)) + ", to the nearest quarter of a second")
	}
}

// recruitmentItems offers to place, remove or reset a row's recruitment.
func (v *View) recruitmentItems(f figure.Traces, row int, time float64) []*fyne.MenuItem {
	i := f.RecruitmentOf(row)
	if i < 0 || !f.Traces[row].Type.Intracranial() {
		return nil
	}
	h, r, name := v.host, f.Recruitments(), f.Traces[row].Name
	return []*fyne.MenuItem{
		fyne.NewMenuItem(name+" is recruited here", func() { h.Try(h.Session.SetRecruitment(casefile.EditedTime{Trace: name, Time: time})) }),
		{Label: "It is not recruited", Disabled: !r.Each[i].Recruited(), Action: func() {
			h.Try(h.Session.SetRecruitment(casefile.EditedTime{Trace: name, Removed: true}))
		}},
		{Label: "Time it automatically", Disabled: !r.Edited[i], Action: func() { h.Try(h.Session.ResetRecruitments(name)) }},
	}
}
