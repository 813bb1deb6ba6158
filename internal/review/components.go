package review

import (
	"fmt"
	"maps"
	"slices"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/components"
)

// Decomposition returns the entry of the one shown. Its ID is 0 where there is none.
func (st *State) Decomposition() casefile.Decomposition {
	if i := decompositionIndex(st.Decompositions, st.View.Components.Decomposition); i >= 0 {
		return st.Decompositions[i]
	}
	return casefile.Decomposition{}
}

func decompositionIndex(all []casefile.Decomposition, id int) int {
	return slices.IndexFunc(all, func(d casefile.Decomposition) bool { return d.ID == id })
}

// DecompositionTitle names a decomposition for the user.
func (st *State) DecompositionTitle(d casefile.Decomposition) string {
	of := st.SeizureOf(d.Seizure).Name
	if of == "" {
		of = fmt.Sprintf("%.0f–%.0f s", d.Span.From, d.Span.To)
	}
	if d.Surface {
		return of + ", " + d.Modality.Title() + ", for depth and surface"
	}
	return of + ", " + d.Modality.Title()
}

// newComponents checks a stored decomposition against the case as it is now.
func (s *Session) newComponents(x *derived, entry casefile.Decomposition, old *components.Components) (*components.Components, error) {
	montaged := x.montaged[entry.Recording]
	if montaged == nil {
		return nil, x.failures[entry.Recording]
	}
	recorded := montaged.Referential(entry.Modality)
	if !slices.Equal(signals.Names(recorded), entry.Channels) || !maps.Equal(montaged.Units(recorded), entry.Units) ||
		!slices.Equal(signals.Overlapping(montaged.ArtefactsOn(x.bad[entry.Recording], recorded...), entry.Span), entry.Excluded) {
		return nil, components.NeedRecompute
	}
	key := engine.KeyOf(montaged.Key, entry.File, entry.Seizure)
	if old != nil && old.Montaged.Key == key {
		return old, nil
	}
	d, err := components.LoadICA(s.stored, entry.File)
	if err != nil || !slices.Equal(d.Channels, entry.Channels) {
		return nil, components.NeedStored
	}
	entry.Ticked = nil
	c := &components.Components{ICA: d, Entry: entry, Montaged: montaged.Only(d.TimeCourses(recorded)), Recorded: recorded}
	c.Montaged.Key = key
	return c, nil
}

// Components returns the decomposition that is shown.
func (st *State) Components() (*components.Components, error) {
	if _, err := st.Montaged(); err != nil {
		return nil, err
	}
	id := st.View.Components.Decomposition
	if st.components[id] == nil && st.failures[id] == nil {
		return nil, components.NeedComponents
	}
	return st.components[id], st.failures[id]
}

// Ticked returns the ticked components, counted from 1, in order.
func (st *State) Ticked() []int {
	c, err := st.Components()
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(st.Decomposition().Ticked), func(n int) bool { return n < 1 || n > c.Count() })
}

// Tick ticks components of the decomposition that is shown, or unticks them.
func (s *Session) Tick(on bool, components ...int) error {
	return s.edit("tick components", func(st *State) error {
		c, err := st.Components()
		if err != nil {
			return err
		}
		ticked := slices.DeleteFunc(st.Ticked(), func(n int) bool { return slices.Contains(components, n) })
		for _, n := range components {
			if on && n >= 1 && n <= c.Count() {
				ticked = append(ticked, n)
			}
		}
		slices.Sort(ticked)
		st.Decompositions = slices.Clone(st.Decompositions)
		st.Decompositions[decompositionIndex(st.Decompositions, c.Entry.ID)].Ticked = slices.Compact(ticked)
		return nil
	})
}

// SelectComponent selects a component, and shows it in the brain as a layer.
func (s *Session) SelectComponent(component int, layer casefile.Layer) {
	s.UpdateView(func(v *casefile.View) {
		v.Trace, v.Also, v.HasPosition = components.ComponentName(component), nil, false
		v.Brain.Layer, v.Slices.Layer = layer, layer
	})
}

// SelectFinding selects a trace by name. A component is shown as its source.
func (s *Session) SelectFinding(name string) {
	if n := components.ComponentOf(name); n > 0 {
		s.SelectComponent(n, casefile.SourceMap)
	} else if name != "" {
		s.SelectTrace(name)
	}
}
