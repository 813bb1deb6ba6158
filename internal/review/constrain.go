package review

import (
	"slices"

	"ictus/internal/casefile"
	"ictus/internal/signals"
	"ictus/internal/study/components"
)

// constrainView brings the view back within what the case holds.
func (st *State) constrainView(old *State) {
	v := &st.View
	v.Recording = st.Recording().ID
	if st.Seizure().Recording != v.Recording {
		v.Seizure = 0
		if i := slices.IndexFunc(st.Seizures, func(z casefile.Seizure) bool { return z.Recording == v.Recording }); i >= 0 {
			v.Seizure = st.Seizures[i].ID
		}
	}
	if v.Mark != 0 && markIndex(st.RecordingMarks(), v.Mark) < 0 {
		v.Mark = 0
	}
	st.constrainComponentView(old)
	st.constrainLatency(old)
	v.Brain.Opacity = min(max(v.Brain.Opacity, 0), 1)
	v.Slices.Zoom, v.Slices.Window = min(max(v.Slices.Zoom, 1), 8), max(v.Slices.Window, 0.02)
	if old != nil && v.Trace != old.View.Trace && v.Position == old.View.Position {
		v.HasPosition = false // the brain follows the trace that was just selected
	}
	v.TimeFreq.Top = max(v.TimeFreq.Top, 1)
	v.Results.First = max(v.Results.First, 0)
	page := &v.Traces
	page.Seconds = min(max(page.Seconds, casefile.ShortestPage), casefile.LongestPage)
	montaged, err := st.Montaged()
	if err != nil {
		return
	}
	duration := montaged.Header().Duration()
	page.Start = max(0, min(page.Start, duration-page.Seconds))
	page.First = max(0, page.First)
	v.Cursor = min(max(v.Cursor, 0), duration)
	if _, ok := montaged.Trace(v.Trace); !ok && components.ComponentOf(v.Trace) == 0 {
		v.Trace, v.Also = successor(montaged, old, v.Trace), nil
	}
}

// successor finds the trace that stands for one of another montage.
func successor(montaged *signals.Montaged, old *State, name string) string {
	if old == nil {
		return ""
	}
	before, err := old.Montaged()
	if err != nil {
		return ""
	}
	lost, ok := before.Trace(name)
	if !ok || len(lost.Contacts) == 0 {
		return ""
	}
	return montaged.TraceAt(lost.Contacts[0])
}

// constrainComponentView shows a decomposition of the selected seizure, or one between
// seizures, and keeps the selected component and trace in step.
func (st *State) constrainComponentView(old *State) {
	v := &st.View.Components
	belongs := func(d casefile.Decomposition) bool {
		return d.Recording == st.View.Recording && (d.Seizure == 0 || d.Seizure == st.View.Seizure)
	}
	if !belongs(st.Decomposition()) {
		v.Decomposition = 0
		// The surface's are shown here only when they are asked for.
		if i := slices.IndexFunc(st.Decompositions, func(d casefile.Decomposition) bool { return belongs(d) && !d.Surface }); i >= 0 {
			v.Decomposition = st.Decompositions[i].ID
		}
	}
	c, _ := st.Components()
	changed := old != nil && old.Decomposition().File != st.Decomposition().File
	if n := components.ComponentOf(st.View.Trace); n > 0 && (changed || c == nil || n > c.Count()) {
		st.View.Trace = ""
	} else if n > 0 {
		v.Selected = n
	}
	if changed || v.Selected < 0 || (c != nil && v.Selected > c.Count()) {
		v.Selected, v.First = 0, 0
	}
}
