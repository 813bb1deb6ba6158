package review

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"ictus/internal/engine"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
	"ictus/internal/study/summary"
)

// Summary returns the case's.
func (st *State) Summary() engine.Result[summary.Summary] {
	return engine.Then(st.Anatomy().Fresh(), func(a *imaging.Anatomy) engine.Result[summary.Summary] {
		witnesses := st.witnesses(a)
		job := engine.Job[summary.Summary]{Title: "Summary", Run: func(ctx context.Context) (*summary.Summary, error) {
			s := &summary.Summary{Anatomy: a}
			var evidence []summary.Evidence
			for i, w := range witnesses {
				t, err := st.testify(ctx, w)
				if err != nil {
					return nil, err
				}
				evidence, s.Notes = append(evidence, t.evidence...), append(s.Notes, t.notes...)
				engine.Progress(ctx)(float64(i+1) / float64(len(witnesses)))
			}
			if evidence == nil {
				return nil, fmt.Errorf("there is no result to summarize. %s", strings.Join(s.Notes, " "))
			}
			s.Gather(evidence)
			return s, nil
		}}
		for _, w := range witnesses {
			job.Key = engine.KeyOf(job.Key, w.key)
		}
		if witnesses == nil {
			job.Err = onset.NeedOnset
		}
		if slices.ContainsFunc(witnesses, func(w witness) bool { return w.localizes }) && st.Head().Pending {
			return engine.Result[summary.Summary]{Pending: true} // so that it is made once for all
		}
		return st.session.slots.summary.Get(st.session.engine, job)
	})
}
