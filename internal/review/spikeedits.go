package review

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/study/interictal"
)

// DetectSpikes detects on a state's recording and stores the events with the case.
// Verdicts, added spikes and curated types outlast the detection that they replace.
func (s *Session) DetectSpikes(ctx context.Context, st *State, recipe casefile.SpikeRecipe) error {
	montaged, err := st.montagedIn(recipe.Montage)
	err = cmp.Or(s.ReadOnly, err, casefile.CheckSensitivity(recipe.Sensitivity))
	if err != nil {
		return err
	}
	recording := st.Recording()
	earlier := s.interictal.Detection(s.stored, recording.Spikes.File).Renamed(montaged)
	d, err := interictal.Detect(engine.Part(ctx, 0, 0.6), montaged, recipe, st.RecordingMarks(), st.bad[recording.ID], earlier)
	if err != nil {
		return err
	}
	if err := d.Examine(engine.Part(ctx, 0.6, 0.98), montaged); err != nil {
		return err
	}
	types, err := interictal.CarryOver(engine.Part(ctx, 0.98, 1), montaged, d, earlier, recording.Spikes.Verdicts, st.RecordingMarks())
	if err != nil {
		return err
	}
	return s.setDetection("detect spikes", recording.ID, recording.Spikes.File, recipe, d, types)
}

// setDetection replaces the detection in the file old, and retypes some marks.
func (s *Session) setDetection(
	name string,
	recording int,
	old string,
	recipe casefile.SpikeRecipe,
	d *interictal.Detection,
	markTypes map[int]int,
) error {
	if s.ReadOnly != nil {
		return s.ReadOnly
	}
	file, err := d.Store(s.stored)
	if err != nil {
		return err
	}
	return s.edit(name, func(st *State) error {
		i := recordingIndex(st.Recordings, recording)
		if i < 0 || st.Recordings[i].Spikes.File != old {
			return errors.New("the spikes were changed meanwhile: try again")
		}
		st.Recordings, st.Marks = slices.Clone(st.Recordings), slices.Clone(st.Marks)
		st.Recordings[i].Spikes.SpikeRecipe, st.Recordings[i].Spikes.File = recipe, file
		for k, m := range st.Marks {
			if id, ok := markTypes[m.ID]; ok {
				st.Marks[k].Type = id
			}
		}
		st.derived = s.derive(st.Content, st.derived) // a damaged file is mended under its old name
		st.View.Spikes.Like = 0
		if d.TypeIndex(st.View.Spikes.Type) < 0 {
			st.View.Spikes.Type = 0
		}
		return nil
	})
}

// SetSpikeSensitivity changes which events of the screened detector count, with no new detection.
func (s *Session) SetSpikeSensitivity(sensitivity int) error {
	return s.changeRecording("change sensitivity", s.State().View.Recording, func(r *casefile.Recording) error {
		if r.Spikes.Detector != casefile.Screened {
			return errors.New("only the screened detector has a sensitivity: detect again with it")
		}
		r.Spikes.Sensitivity = sensitivity
		return casefile.CheckSensitivity(sensitivity)
	})
}

// LeaveSeizuresOut says whether the spikes of marked seizures count, with no new detection.
func (s *Session) LeaveSeizuresOut(without bool) error {
	return s.changeRecording("choose the spikes that count", s.State().View.Recording, func(r *casefile.Recording) error {
		r.Spikes.WithoutSeizures = without
		return nil
	})
}

// RemoveSpikes takes the detection and its verdicts out of the case. Marks stay.
func (s *Session) RemoveSpikes() error {
	return s.changeRecording("remove detection", s.State().View.Recording, func(r *casefile.Recording) error {
		r.Spikes = casefile.Spikes{}
		return nil
	})
}

// Judge accepts or rejects events, or with Unreviewed takes the verdict back. An
// added one that is rejected is deleted.
func (s *Session) Judge(status interictal.Status, events ...interictal.Spike) error {
	return s.edit("review spikes", func(st *State) error {
		st.Recordings = slices.Clone(st.Recordings)
		entry := &st.Recordings[recordingIndex(st.Recordings, st.View.Recording)].Spikes
		verdicts, unmarked := interictal.Judged(entry.Verdicts, status, events)
		entry.Verdicts = verdicts
		st.deleteMarks(func(m casefile.Mark) bool { return unmarked[m.ID] })
		return nil
	})
}

// Snap returns the spike mark for the sharp peak nearest to a time: on the named
// trace, or with none on the visible trace where it is largest.
func (st *State) Snap(ctx context.Context, t float64, trace string) (casefile.Mark, error) {
	montaged, err := st.Montaged()
	if err != nil {
		return casefile.Mark{}, err
	}
	_, named := montaged.Trace(trace)
	traces := montaged.TracesWhere(func(d eeg.Derivation) bool {
		return d.Name == trace || (!named && d.Type.Brain() && !d.Bad && !st.View.Traces.Hidden[d.Name])
	})
	m, err := interictal.Snap(ctx, montaged, traces, t)
	if err != nil {
		return m, err
	}
	m.Trace = cmp.Or(m.Trace, trace)
	if found, err := st.Spikes(); err == nil {
		m.Type, err = found.TypeAt(ctx, m.From)
		return m, err
	}
	return m, nil
}

// curate stores a change of the types of a state's recording.
func (s *Session) curate(name string, st *State, change func(*interictal.Spikes) (interictal.Curation, error)) error {
	found, err := st.Spikes()
	if err != nil {
		return err
	}
	curated, err := change(found)
	if err != nil {
		return err
	}
	return s.setDetection(name, st.View.Recording, st.Recording().Spikes.File, found.Recipe, curated.Detection, curated.MarkTypes)
}

// NameType names a type.
func (s *Session) NameType(id int, name string) error {
	return s.curate("name type", s.State(), func(found *interictal.Spikes) (interictal.Curation, error) { return found.NameType(id, name) })
}

// MergeTypes moves the spikes of one type into another.
func (s *Session) MergeTypes(id, into int) error {
	return s.curate("merge types", s.State(), func(found *interictal.Spikes) (interictal.Curation, error) { return found.MergeTypes(id, into) })
}

// SplitType divides a type of a state's recording in two, as well as it can be.
func (s *Session) SplitType(ctx context.Context, st *State, id int) error {
	return s.curate("split type", st, func(found *interictal.Spikes) (interictal.Curation, error) { return found.SplitType(ctx, id) })
}
