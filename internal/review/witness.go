package review

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/inverse"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
	"ictus/internal/study/sources"
	"ictus/internal/study/summary"
)

// testimony is all the evidence of one witness, and why some of it is missing.
type testimony struct {
	key      engine.Key
	evidence []summary.Evidence
	notes    []string
}

// witness is a seizure, a decomposition or a detection, to be heard in a session
// of its own.
type witness struct {
	// id stays the same through edits, and key follows the inputs.
	id    int
	title string
	key   engine.Key
	look  func(v *casefile.View)
	hear  func(s *Session, t *testimony)
	// localizes is set where it needs the head.
	localizes bool
}

type witnessesKey struct {
	derived  *derived
	anatomy  *imaging.Anatomy
	modality casefile.Modality
}

// witnesses is remembered, since its keys hash every spike mark and verdict.
func (st *State) witnesses(a *imaging.Anatomy) []witness {
	return *st.session.slots.witnesses.Get(witnessesKey{st.derived, a, st.View.Spikes.Modality}, func() *[]witness {
		all := st.listWitnesses(a)
		return &all
	})
}

func (st *State) listWitnesses(a *imaging.Anatomy) (all []witness) {
	set := st.Settings
	add := func(w witness, recording int, inputs engine.Key) {
		montaged, err := st.MontagedOf(recording)
		look := w.look
		w.look = func(v *casefile.View) {
			v.Recording, v.Group, v.HasCursor, v.Components.Channels = recording, false, false, nil
			look(v)
		}
		w.key = engine.KeyOf(w.title, inputs, a.Key, st.implantation, cmp.Or(montaged, signals.NoRecording).Key, fmt.Sprint(err), st.bad[recording])
		all = append(all, w)
	}
	for _, entry := range st.Seizures {
		if z := st.SeizureOf(entry.ID); z.Onset != nil {
			add(witness{id: z.ID, title: z.Name, look: func(v *casefile.View) { v.Seizure = z.ID }, hear: hearSeizure}, z.Recording,
				engine.KeyOf(z.spans(), st.otherSeizures(z), z.EIDetections, set.Band, st.Latencies(), set.Alpha, set.Detector, set.EIStretch))
		}
	}
	for _, d := range st.Decompositions {
		if len(d.Ticked) > 0 {
			look := func(v *casefile.View) { v.Seizure, v.Components.Decomposition = d.Seizure, d.ID }
			add(witness{id: d.ID, title: "Components of " + st.DecompositionTitle(d), look: look, hear: hearComponents, localizes: true}, d.Recording,
				engine.KeyOf(d, st.SeizureOf(d.Seizure).spans(), set.Graph, set.Sources, st.Content.Head))
		}
	}
	for _, r := range st.Recordings {
		if r.Spikes.File != "" {
			added := slices.DeleteFunc(slices.Clone(st.marks[r.ID]), func(m casefile.Mark) bool { return m.Kind != casefile.Spike })
			add(witness{id: r.ID, title: "Spikes of " + st.RecordingTitle(r), look: func(*casefile.View) {}, hear: hearSpikes, localizes: len(st.Implantation.Contacts) > 0}, r.ID,
				engine.KeyOf(r.Spikes, added, st.View.Spikes.Modality, set.Sources, st.Content.Head))
		}
	}
	return all
}

// spans returns those of the marks that are set.
func (z Seizure) spans() map[casefile.Kind]eeg.Span {
	spans := map[casefile.Kind]eeg.Span{}
	for _, m := range []*casefile.Mark{z.Onset, z.Baseline, z.End} {
		if m != nil {
			spans[m.Kind] = m.Span
		}
	}
	return spans
}

// testify hears a witness, unless its inputs are those of the last time.
func (st *State) testify(ctx context.Context, w witness) (*testimony, error) {
	kept := &st.session.root().slots.testimonies
	if last, ok := kept.Load(w.id); ok && last.(*testimony).key == w.key {
		return last.(*testimony), nil
	}
	s, t := st.ReadOnlyFork(ctx), &testimony{key: w.key}
	s.UpdateView(w.look)
	w.hear(s, t)
	if s.Wait(); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	for i, note := range t.notes {
		t.notes[i] = w.title + ": " + note
	}
	if t.notes == nil { // a failure may pass
		kept.Store(w.id, t)
	}
	return t, nil
}

// failed notes why some measures are missing, and reports whether they are.
func (t *testimony) failed(what string, err error) bool {
	if err != nil {
		t.notes = append(t.notes, fmt.Sprintf("no %s. %s.", what, phrase.Sentence(err)))
	}
	return err != nil
}

// addTraces adds a value for each intracranial trace that has one. With none of
// those in the recording, it takes the scalp's.
func (t *testimony) addTraces(s *Session, like summary.Evidence, traces []eeg.Derivation, values []float64, points func(i int, best float64) bool) {
	implant, _ := Await(s, (*State).Implant) // without it there are no regions
	inside := slices.ContainsFunc(traces, func(d eeg.Derivation) bool { return d.Type.Intracranial() })
	var counted []int
	for i, d := range traces {
		if d.Type.Intracranial() == inside && !math.IsNaN(values[i]) {
			counted = append(counted, i)
		}
	}
	if counted == nil {
		return
	}
	best := values[slices.MinFunc(counted, func(a, b int) int { return like.Measure.Compare(values[a], values[b]) })]
	for _, i := range counted {
		e := like
		e.Recording, e.Trace, e.Value, e.SinglesOut = s.State().View.Recording, traces[i], values[i], points(i, best)
		if implant != nil && inside {
			if p, ok := implant.Position(e.Trace); ok {
				e.Region = implant.Anatomy.Region(p)
			}
		}
		t.evidence = append(t.evidence, e)
	}
}

func hearSeizure(s *Session, t *testimony) {
	seizure, alpha := s.State().View.Seizure, s.State().Settings.Alpha
	if m, err := Await(s, (*State).Map); !t.failed("t or delay", err) {
		t.addTraces(s, summary.Evidence{Measure: summary.OnsetT, Seizure: seizure}, m.Traces, m.T[0], func(i int, best float64) bool {
			return m.P[0][i] < alpha && m.T[0][i] >= best/2
		})
		delays := m.Delays(alpha)
		for i, delay := range delays {
			if math.IsNaN(delay) && !math.IsNaN(m.T[0][i]) {
				delays[i] = math.Inf(1)
			}
		}
		t.addTraces(s, summary.Evidence{Measure: summary.OnsetDelay, Seizure: seizure}, m.Traces, delays, func(i int, best float64) bool {
			return delays[i] == best && !math.IsInf(best, 1)
		})
	}
	if x, err := Await(s, (*State).EI); !t.failed("EI", err) {
		t.addTraces(s, summary.Evidence{Measure: summary.OnsetIndex, Seizure: seizure}, x.Traces, x.Indices, func(i int, _ float64) bool { return x.Indices[i] >= onset.EIThreshold })
	}
}

func hearComponents(s *Session, t *testimony) {
	if sources, err := Await(s, (*State).Sources); !t.failed("sources", err) {
		_, _ = Await(s, (*State).Graph) // with no graph there is no leader
		leaders, _ := s.State().Leaders()
		d := s.State().Decomposition()
		t.addSources(summary.Evidence{Measure: summary.ComponentSources, Recording: d.Recording, Seizure: d.Seizure, Decomposition: d.ID}, sources, leaders)
	}
}

func hearSpikes(s *Session, t *testimony) {
	found, err := s.State().Spikes()
	if t.failed("rates", err) {
		return
	}
	rates := make([]float64, len(found.Traces))
	for i := range rates {
		rates[i] = found.Rates[i][0]
	}
	t.addTraces(s, summary.Evidence{Measure: summary.SpikeRate}, found.Traces, rates, func(i int, best float64) bool { return best > 0 && rates[i] >= best/2 })
	if len(s.State().Implantation.Contacts) == 0 {
		return
	}
	if sources, err := Await(s, (*State).SpikeSources); !t.failed("sources", err) {
		t.addSources(summary.Evidence{Measure: summary.SpikeSources, Recording: s.State().View.Recording}, sources, nil)
	}
}

func (t *testimony) addSources(like summary.Evidence, found *sources.Sources, leaders []int) {
	sites := found.Localizer.Inputs.Sites
	for _, f := range found.Findings {
		e := like
		e.Name, e.Item, e.Position, e.Region, e.Value = f.Name, f.Component, f.Dipole.Position, f.Region, f.Dipole.Fit
		e.SinglesOut, e.Leader = f.Dipole.Fit >= inverse.ConclusiveFit, slices.Contains(leaders, f.Component)
		e.Trace = eeg.Derivation{Name: f.Nearest, Electrode: sites[slices.IndexFunc(sites, func(s sources.Site) bool { return s.Name == f.Nearest })].Electrode}
		t.evidence = append(t.evidence, e)
	}
}
