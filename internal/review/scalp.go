package review

import (
	"ictus/internal/engine"
	"ictus/internal/study/scalp"
)

// ScalpRhythms returns what the selected seizure shows on the scalp.
func (st *State) ScalpRhythms() engine.Result[scalp.Rhythms] {
	return st.session.scalp.Rhythms(st.measured(st.Seizure()))
}
