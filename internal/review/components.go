package review

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/review/casefile"
	"ictus/internal/review/engine"
	"ictus/internal/review/signals"
)

// Components is a decomposition that is current with the case. It is immutable.
type Components struct {
	*ICA
	// Entry has no ticks, which change more often: see State.Ticked.
	Entry casefile.Decomposition
	// Source has the components as its traces.
	Source *Source
	// Recorded holds the channels that were decomposed.
	Recorded []eeg.Derivation
}

// Reader reads components, counted from 1, with the filter that they were found under.
func (c *Components) Reader(components []int) signals.Reader {
	r := c.Source.Reader(nil)
	r.Filter = dsp.FilterSpec{HighPass: c.Entry.HighPass, LowPass: c.Entry.LowPass}
	for _, component := range components {
		r.Traces = append(r.Traces, c.Source.Traces[component-1])
	}
	return r
}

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

// settleComponents shows a decomposition of the selected seizure, or one between
// seizures, and keeps the selected component and trace in step.
func (st *State) settleComponents(old *State) {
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
	if n := ComponentOf(st.View.Trace); n > 0 && (changed || c == nil || n > c.Count()) {
		st.View.Trace = ""
	} else if n > 0 {
		v.Selected = n
	}
	if changed || v.Selected < 0 || (c != nil && v.Selected > c.Count()) {
		v.Selected, v.First = 0, 0
	}
}

// newComponents checks a stored decomposition against the case as it is now.
func (s *Session) newComponents(x *index, entry casefile.Decomposition, old *Components) (*Components, error) {
	source := x.sources[entry.Recording]
	if source == nil {
		return nil, x.failures[entry.Recording]
	}
	recorded := source.Referential(entry.Modality)
	if !slices.Equal(Names(recorded), entry.Channels) || !maps.Equal(source.units(recorded), entry.Units) ||
		!slices.Equal(within(x.bad[entry.Recording], entry.Span), entry.Excluded) {
		return nil, NeedRecompute
	}
	key := engine.KeyOf(source.Key, entry.File, entry.Seizure)
	if old != nil && old.Source.Key == key {
		return old, nil
	}
	d, err := loadICA(casefile.DataDir(s.Path), entry.File)
	if err != nil || !slices.Equal(d.Channels, entry.Channels) {
		return nil, NeedStored
	}
	entry.Ticked = nil
	c := &Components{ICA: d, Entry: entry, Source: source.Only(d.TimeCourses(recorded)), Recorded: recorded}
	c.Source.Key = key
	return c, nil
}

func within(spans []eeg.Span, whole eeg.Span) []eeg.Span {
	return slices.DeleteFunc(slices.Clone(spans), func(s eeg.Span) bool { return !s.Overlaps(whole) })
}

// Components returns the decomposition that is shown.
func (st *State) Components() (*Components, error) {
	if _, err := st.Source(); err != nil {
		return nil, err
	}
	id := st.View.Components.Decomposition
	if st.components[id] == nil && st.failures[id] == nil {
		return nil, NeedComponents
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

// SeizureStretch returns what is decomposed for a seizure: its whole recording if
// that is short, and else from a minute before the onset to a minute after the end.
func (st *State) SeizureStretch(source *Source) eeg.Span {
	const short, margin, usual = 600, 60, 120 // s
	whole, z := eeg.Span{To: source.Header().Duration()}, st.Seizure()
	switch {
	case whole.To <= short:
		return whole
	case z.Onset == nil:
		return whole.Intersect(eeg.Span{From: st.View.Traces.Start, To: st.View.Traces.Start + short})
	case z.End == nil:
		return whole.Intersect(eeg.Span{From: z.Onset.From - margin, To: z.Onset.From + usual + margin})
	}
	return whole.Intersect(eeg.Span{From: z.Onset.From - margin, To: z.End.From + margin})
}

// Decompose computes components of the recording on screen, for a seizure or with 0
// for a stretch between seizures, and stores them with the case. They replace that
// seizure's of the same modality, and ticks pass to the components that match.
func (s *Session) Decompose(ctx context.Context, st *State, recipe casefile.Recipe, seizure int) error {
	source, err := st.Source()
	if err = cmp.Or(s.ReadOnly, err); err != nil {
		return err
	}
	entry := casefile.Decomposition{Recording: st.View.Recording, Seizure: seizure, Recipe: recipe, Excluded: within(st.bad[st.View.Recording], recipe.Span)}
	d, err := Decompose(ctx, source, source.Referential(recipe.Modality), recipe, entry.Excluded)
	if err != nil {
		return err
	}
	dir := casefile.DataDir(s.Path)
	if entry.File, err = d.save(dir); err != nil {
		return err
	}
	entry.Channels, entry.Units = d.Channels, source.units(source.Referential(recipe.Modality))
	return s.edit("compute components", func(st *State) error {
		if recordingIndex(st.Recordings, entry.Recording) < 0 || (seizure != 0 && st.SeizureOf(seizure).ID == 0) {
			return errors.New("the seizure or its recording was removed while its components were computed")
		}
		entry.ID = st.NewID()
		st.Decompositions = slices.DeleteFunc(slices.Clone(st.Decompositions), func(old casefile.Decomposition) bool {
			same := old.Recording == entry.Recording && old.Seizure == seizure && old.Modality == recipe.Modality &&
				old.Surface == recipe.Surface && (seizure != 0 || recipe.Surface || old.Span == recipe.Span)
			if same {
				entry.Ticked = carryTicks(dir, old, entry.File, d)
			}
			return same
		})
		st.Decompositions = append(st.Decompositions, entry)
		if !recipe.Surface {
			st.View.Components.Decomposition = entry.ID
		}
		return nil
	})
}

// carryTicks finds the old ticked components among the new, by their topographies.
func carryTicks(dir string, old casefile.Decomposition, file string, d *ICA) []int {
	const alike = 0.9 // correlation
	if old.File == file {
		return old.Ticked
	}
	before, err := loadICA(dir, old.File)
	if err != nil {
		return nil
	}
	common := func(of *ICA, component int) []float64 {
		var weights []float64
		for _, name := range d.Channels {
			if slices.Contains(before.Channels, name) {
				weights = append(weights, of.Mixing.At(slices.Index(of.Channels, name), component-1))
			}
		}
		return weights
	}
	var ticked []int
	for _, was := range old.Ticked {
		best, match := alike, 0
		for is := 1; is <= d.Count() && was >= 1 && was <= before.Count(); is++ {
			if r := math.Abs(stat.Correlation(common(before, was), common(d, is), nil)); r > best {
				best, match = r, is
			}
		}
		if match > 0 {
			ticked = append(ticked, match)
		}
	}
	slices.Sort(ticked)
	return slices.Compact(ticked)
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

// RemoveDecomposition takes the decomposition that is shown out of the case.
func (s *Session) RemoveDecomposition() error {
	return s.edit("remove components", func(st *State) error {
		st.deleteDecompositions(func(d casefile.Decomposition) bool { return d.ID == st.View.Components.Decomposition })
		return nil
	})
}

func (st *State) deleteDecompositions(doomed func(casefile.Decomposition) bool) {
	st.Decompositions = slices.DeleteFunc(slices.Clone(st.Decompositions), doomed)
}

// SelectComponent selects a component, and shows it in the brain as a layer.
func (s *Session) SelectComponent(component int, layer casefile.Layer) {
	s.Look(func(v *casefile.View) {
		v.Trace, v.Also, v.HasPosition = ComponentName(component), nil, false
		v.Brain.Layer, v.Slices.Layer = layer, layer
	})
}

// SelectFinding selects a trace by name. A component is shown as its source.
func (s *Session) SelectFinding(name string) {
	if n := ComponentOf(name); n > 0 {
		s.SelectComponent(n, casefile.SourceMap)
	} else if name != "" {
		s.SelectTrace(name)
	}
}
