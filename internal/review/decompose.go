package review

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/signals"
	"ictus/internal/study/components"
)

// SeizureStretch returns what is decomposed for a seizure: its whole recording if
// that is short, and else from a minute before the onset to a minute after the end.
func (st *State) SeizureStretch(montaged *signals.Montaged) eeg.Span {
	const short, margin, usual = 600, 60, 120 // s
	whole, z := eeg.Span{To: montaged.Header().Duration()}, st.Seizure()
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
// seizure's of the same modality, and ticks and pins pass to the components that match.
func (s *Session) Decompose(ctx context.Context, st *State, recipe casefile.Recipe, seizure int) error {
	montaged, err := st.Montaged()
	err = cmp.Or(s.ReadOnly, err)
	if err != nil {
		return err
	}
	recorded := montaged.Referential(recipe.Modality)
	excluded := signals.Overlapping(montaged.ArtefactsOn(st.bad[st.View.Recording], recorded...), recipe.Span)
	entry := casefile.Decomposition{Recording: st.View.Recording, Seizure: seizure, Recipe: recipe, Excluded: excluded}
	d, err := components.Decompose(ctx, montaged, recorded, recipe, entry.Excluded)
	if err != nil {
		return err
	}
	entry.File, err = d.Save(s.stored)
	if err != nil {
		return err
	}
	entry.Channels, entry.Units = d.Channels, montaged.Units(recorded)
	return s.edit("compute components", func(st *State) error {
		if recordingIndex(st.Recordings, entry.Recording) < 0 || (seizure != 0 && st.SeizureOf(seizure).ID == 0) {
			return errors.New("the seizure or its recording was removed while its components were computed")
		}
		entry.ID = st.NewID()
		st.deleteDecompositions(func(old casefile.Decomposition) bool {
			same := old.Recording == entry.Recording && old.Seizure == seizure && old.Modality == recipe.Modality &&
				old.Surface == recipe.Surface && (seizure != 0 || recipe.Surface || old.Span == recipe.Span)
			if same {
				st.passOn(old, &entry, components.Counterparts(s.stored, old.File, entry.File, d))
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

// passOn gives a decomposition the ticks and the pins of the one that it replaces.
func (st *State) passOn(old casefile.Decomposition, entry *casefile.Decomposition, counterpart func(int) int) {
	for _, was := range old.Ticked {
		if is := counterpart(was); is > 0 {
			entry.Ticked = append(entry.Ticked, is)
		}
	}
	slices.Sort(entry.Ticked)
	entry.Ticked = slices.Compact(entry.Ticked)
	follow := func(trace string) string {
		if was := components.ComponentOf(trace); was == 0 {
			return trace
		} else if is := counterpart(was); is > 0 {
			return components.ComponentName(is)
		}
		return ""
	}
	st.Pins = slices.Clone(st.Pins)
	for i := range st.Pins {
		v := &st.Pins[i].View
		if c := &v.Components; c.Decomposition == old.ID {
			c.Decomposition, c.Selected, v.Trace = entry.ID, counterpart(c.Selected), follow(v.Trace)
		}
		if old.Surface && v.Recording == old.Recording && v.Depth.Modality == old.Modality {
			v.Depth.Signal = follow(v.Depth.Signal)
		}
	}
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
