package review

import (
	"cmp"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/study/onset"
)

// Ranking returns the selected seizure's results at the cursor's latency. The
// error says what is missing; with it there may still be half a ranking.
func (st *State) Ranking() (onset.Ranking, error) { return st.rank(st.Map(), st.EI()) }

func (st *State) rank(m engine.Result[onset.Map], x engine.Result[onset.EIResult]) (onset.Ranking, error) {
	r := onset.Ranking{Map: m.Value, EI: x.Value, Alpha: st.Settings.Alpha, Seizure: st.Seizure().Name, Stale: m.Pending || x.Pending}
	if r.Map != nil {
		r.Latency = min(st.Latency(), len(r.Map.T)-1)
	}
	if onset := st.Seizure().Onset; onset != nil {
		r.Onset = onset.From
	}
	if montaged, err := st.Montaged(); err == nil && !r.Empty() {
		r.Cautions = montaged.Cautions(r.Traces())
	}
	return r, cmp.Or(m.Err, x.Err)
}

// Focus names the trace that the time-frequency map is about: the selected one, or
// with none selected the best ranked. It is "" where there is none.
func (st *State) Focus() string {
	if st.View.Trace != "" {
		return st.View.Trace
	}
	if visible := st.Visible(); len(visible) > 0 && visible[0].Type == eeg.Component {
		return visible[0].Name
	}
	if r, _ := st.Ranking(); !r.Empty() {
		best := r.Sorted(casefile.ByT, false)[0].Trace.Name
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
