package review

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/measure"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
	"ictus/internal/study/summary"
)

// Summary returns the case's.
func (st *State) Summary() engine.Result[summary.Summary] {
	return engine.Then(st.Anatomy().Fresh(), func(a *imaging.Anatomy) engine.Result[summary.Summary] {
		// The inputs are remembered, since their keys hash every spike mark and verdict.
		inputs := *st.session.memos.summaryInputs.Get(summaryKey{st.derived, a, st.View.Spikes.Modality}, func() *[]summary.Input {
			return new(st.summaryInputs(a))
		})
		if slices.ContainsFunc(inputs, func(in summary.Input) bool { return in.Localizes }) && st.Head().Pending {
			return engine.Result[summary.Summary]{Pending: true} // so that the head is made once for all
		}
		if inputs == nil && st.hasOnlyScalp(st.Seizure()) {
			return engine.Result[summary.Summary]{Err: onset.NeedIntracranial}
		}
		return st.session.summary.Summary(a, inputs)
	})
}

func (st *State) hasOnlyScalp(z Seizure) bool {
	return errors.Is(onset.CanRank(st.measured(z)), onset.NeedIntracranial)
}

type summaryKey struct {
	derived  *derived
	anatomy  *imaging.Anatomy
	modality casefile.Modality
}

// summaryInputs lists the seizures, the decompositions with ticks, and the detections. Each is
// collected in a fork of the session that shows it.
func (st *State) summaryInputs(a *imaging.Anatomy) (inputs []summary.Input) {
	add := func(in summary.Input, shown casefile.View, collect func(*Session, *summary.Contribution)) {
		montaged, err := st.AnalysedOf(shown.Recording)
		recording := engine.KeyOf(cmp.Or(montaged, signals.NoRecording).Key, fmt.Sprint(err), st.bad[shown.Recording])
		in.Key = engine.KeyOf(in.Key, in.Title, recording, a.Key, st.implantation.Key)
		shown.Spikes.Modality = st.View.Spikes.Modality
		in.Collect = func(ctx context.Context, c *summary.Contribution) {
			fork := st.ReadOnlyFork(ctx)
			fork.UpdateView(func(v *casefile.View) { *v = shown })
			collect(fork, c)
			fork.Wait()
		}
		inputs = append(inputs, in)
	}
	for _, entry := range st.Seizures {
		if z := st.SeizureOf(entry.ID); z.Onset != nil && !st.hasOnlyScalp(z) {
			add(summary.Input{ID: z.ID, Title: z.Name, Key: st.seizureKey(z)}, casefile.View{Recording: z.Recording, Seizure: z.ID}, collectSeizure)
		}
	}
	for _, d := range st.Decompositions {
		if len(d.Ticked) > 0 {
			key := engine.KeyOf(d, st.SeizureOf(d.Seizure).spans(), st.Settings.Graph, st.sourceInputs())
			shown := casefile.View{Recording: d.Recording, Seizure: d.Seizure, Components: casefile.ComponentView{Decomposition: d.ID}}
			add(summary.Input{ID: d.ID, Title: "Components of " + st.DecompositionTitle(d), Key: key, Localizes: true}, shown, collectComponents)
		}
	}
	for _, r := range st.Recordings {
		if r.Spikes.File != "" {
			added := slices.DeleteFunc(slices.Clone(st.marks[r.ID]), func(m casefile.Mark) bool { return m.Kind != casefile.Spike })
			key := engine.KeyOf(r.Spikes, added, st.View.Spikes.Modality, st.sourceInputs())
			in := summary.Input{ID: r.ID, Title: "Spikes of " + st.RecordingTitle(r), Key: key, Localizes: len(st.Implantation.Contacts) > 0}
			add(in, casefile.View{Recording: r.ID}, collectSpikes)
		}
	}
	return inputs
}

// seizureKey identifies all that the measures of one seizure depend on.
func (st *State) seizureKey(z Seizure) (key engine.Key) {
	in := measure.Inputs{Seizure: st.measured(z), Settings: st.Settings}
	for _, m := range onset.Measures {
		key = engine.KeyOf(key, m.Key(in))
	}
	return key
}

func collectSeizure(s *Session, c *summary.Contribution) {
	view := s.State().View
	implant, _ := Await(s, (*State).Implant) // without it there are no regions
	defer noteDoubts(s, c)
	for _, m := range onset.Measures {
		if m.InSummary == nil {
			continue
		}
		scores, err := Await(s, func(st *State) engine.Result[measure.Scores] { return s.onset.Scores(m, st.onsetInputs()) })
		if !c.Lacks(m.Noun, err) {
			c.AddScores(summary.Evidence{Recording: view.Recording, Seizure: view.Seizure}, scores, implant)
		}
	}
}

// noteDoubts adds what would change the reading of a seizure's evidence: that its earliest and
// fastest channels differ, and which suspects are left out.
func noteDoubts(s *Session, c *summary.Contribution) {
	ranking, _ := s.State().Ranking() // its results have been waited for
	c.Note(ranking.Recruitments.DifferenceFrom(ranking.EI))
	var withheld []string
	for _, row := range ranking.Sorted(onset.T.Sort(), false) {
		if slices.ContainsFunc(onset.Measures, func(m *measure.Measure) bool { return row.Score(m).Withheld }) {
			withheld = append(withheld, row.Trace.Name+" ("+row.Suspect.Noun()+")")
		}
	}
	if withheld != nil {
		c.Note("Suspect, and not counted: " + phrase.ListUpTo(4, withheld) + ".")
	}
}

func collectComponents(s *Session, c *summary.Contribution) {
	found, err := Await(s, (*State).Sources)
	if c.Lacks("sources", err) {
		return
	}
	_, _ = Await(s, (*State).Graph) // with no graph there is no leader
	leaders, _ := s.State().Leaders()
	d := s.State().Decomposition()
	c.AddSources(summary.Evidence{Measure: summary.ComponentSources, Recording: d.Recording, Seizure: d.Seizure, Decomposition: d.ID}, found, leaders)
}

func collectSpikes(s *Session, c *summary.Contribution) {
	detected, err := s.State().Spikes()
	if c.Lacks("rates", err) {
		return
	}
	recording := s.State().View.Recording
	implant, _ := Await(s, (*State).Implant) // without it there are no regions
	for _, scores := range detected.Rates {
		if scores.Measure.InSummary != nil {
			c.AddScores(summary.Evidence{Recording: recording}, scores, implant)
		}
	}
	if len(s.State().Implantation.Contacts) == 0 {
		return
	}
	found, err := Await(s, (*State).SpikeSources)
	if !c.Lacks("sources", err) {
		c.AddSources(summary.Evidence{Measure: summary.SpikeSources, Recording: recording}, found, nil)
	}
}

// ShowEvidence leads from a cell of the summary back to its signal or its source.
func (s *Session) ShowEvidence(e summary.Evidence) {
	if v := s.State().View; e.Seizure != 0 {
		s.ShowSeizure(e.Seizure)
	} else if v.Recording != e.Recording {
		s.ShowRecording(e.Recording)
	}
	switch e.Measure {
	case summary.ComponentSources:
		s.UpdateView(func(v *casefile.View) { v.Components.Decomposition = e.Decomposition })
		s.SelectComponent(e.Item, casefile.SourceMap)
	case summary.SpikeSources:
		s.SelectType(e.Item, casefile.SpikeSource)
	default:
		if montaged, err := s.State().Montaged(); err == nil {
			s.SelectTrace(montaged.Counterpart(e.Trace))
		}
		s.UpdateView(func(v *casefile.View) {
			v.Brain.Layer, v.Group, v.Spikes.Rates = e.Measure.Layer(), false, e.Measure.Scope == measure.OfDetection
		})
	}
}
