package review

import (
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/engine"
	"ictus/internal/study/onset"
	"ictus/internal/study/spectrogram"
)

// TimeFreq returns the map of the page on screen.
func (st *State) TimeFreq() engine.Result[spectrogram.TimeFreq] {
	request := spectrogram.Request{
		View: st.View.TimeFreq, Page: st.View.Traces.Page(), Bad: st.bad[st.View.Recording], Cycles: st.Settings.Cycles,
	}
	if baseline := st.Seizure().Baseline; baseline != nil {
		request.Baseline = baseline.Span
	}
	_, request.Err = st.Montaged()
	if request.Err == nil {
		var found bool
		request.Montaged, request.Focus, found = st.lookUp(st.Focus())
		if !found {
			request.Err = spectrogram.NeedTrace
		}
	}
	return st.session.spectrogram.TimeFreq(request)
}

// Focus names the trace that the time-frequency map is about: the selected one, or
// with none selected the best ranked that is not suspect. It is "" where there is none.
func (st *State) Focus() string {
	if st.View.Trace != "" {
		return st.View.Trace
	}
	if visible := st.Visible(); len(visible) > 0 && visible[0].Type == eeg.Component {
		return visible[0].Name
	}
	if r, _ := st.Ranking(); !r.Empty() {
		rows := r.Sorted(onset.T.Sort(), false)
		first := max(0, slices.IndexFunc(rows, func(row onset.Row) bool { return !row.Suspect.IsOpen() }))
		best := st.shownTrace(rows[first].Trace.Name)
		if _, _, ok := st.lookUp(best); ok { // a stale ranking may be of another montage
			return best
		}
	}
	if montaged, err := st.Montaged(); err == nil {
		if traces, err := montaged.Analysed(); err == nil {
			return traces[0].Name
		}
	}
	return ""
}
