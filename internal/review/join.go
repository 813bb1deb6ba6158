package review

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/formats"
	"ictus/internal/casefile"
	"ictus/internal/signals"
)

// JoinRecordings makes consecutive recordings one timeline, on which their marks
// keep their places in the signal. A channel that is bad in one is bad in all, and
// only the first video is kept.
func (s *Session) JoinRecordings(ids []int) error {
	return s.edit("join recordings", func(st *State) error {
		var parts []casefile.Recording
		for _, r := range st.Recordings {
			if !slices.Contains(ids, r.ID) {
				continue
			}
			if _, err := st.MontagedOf(r.ID); err != nil {
				return err
			}
			parts = append(parts, r)
		}
		if len(parts) < 2 {
			return errors.New("choose two recordings or more")
		}
		slices.SortStableFunc(parts, func(a, b casefile.Recording) int {
			return st.montaged[a.ID].Header().Start.Compare(st.montaged[b.ID].Header().Start)
		})
		whole, err := s.join(st, parts)
		if err != nil {
			return err
		}
		st.Recordings = slices.DeleteFunc(
			slices.Clone(st.Recordings),
			func(r casefile.Recording) bool { return r.ID != whole.ID && slices.Contains(ids, r.ID) },
		)
		st.Recordings[recordingIndex(st.Recordings, whole.ID)] = whole
		return nil
	})
}

// join moves what belongs to some recordings, given in time order, to their whole.
func (s *Session) join(st *State, parts []casefile.Recording) (casefile.Recording, error) {
	whole := parts[0]
	for _, r := range parts[1:] {
		if !maps.Equal(r.Microvolts, whole.Microvolts) {
			return whole, fmt.Errorf("%s and %s have different units set in the channel editor: set them alike first", parts[0].Name(), r.Name())
		}
		whole.Following, whole.Bad = slices.Concat(whole.Following, r.Paths()), slices.Concat(whole.Bad, r.Bad)
		whole.Signals = slices.Concat(whole.Signals, r.Signals)
		whole.Mains = cmp.Or(whole.Mains, r.Mains)
	}
	if len(whole.Signals) != len(whole.Paths()) {
		whole.Signals = nil // they are made again at the next opening
	}
	slices.Sort(whole.Bad)
	whole.Bad = slices.Compact(whole.Bad)
	joined, err := s.file(whole)
	if err != nil {
		return whole, err
	}
	for _, r := range parts {
		steps, err := shiftsOf(r, st.montaged[r.ID].File, joined)
		if err != nil {
			return whole, err
		}
		if r.Spikes.File != "" && slices.ContainsFunc(steps, func(s shift) bool { return math.Abs(s.by) > 1e-6 }) {
			return whole, fmt.Errorf(
				"%s has detected spikes, which a join would lose: remove that detection first, and detect on the whole",
				r.Name(),
			)
		}
		st.move(r.ID, whole.ID, steps)
		if whole.Video.Path == "" && r.Video.Path != "" {
			whole.Video = casefile.Video{Path: r.Video.Path, Offset: r.Video.Offset + steps[0].by}
		}
	}
	return whole, nil
}

// shift says by how many seconds the times of one file move, from its start on. A
// recording that was joined before has several, as a file put into a gap may close it.
type shift struct{ from, by float64 }

func shiftsOf(r casefile.Recording, part, whole *signals.File) ([]shift, error) {
	steps := make([]shift, len(r.Paths()))
	for i, path := range r.Paths() {
		to, err := formats.Offset(whole.Recording, path)
		if err == nil && i > 0 {
			steps[i].from, err = formats.Offset(part.Recording, path)
		}
		if err != nil {
			return nil, err
		}
		steps[i].by = to - steps[i].from
	}
	slices.SortFunc(steps, func(a, b shift) int { return cmp.Compare(a.from, b.from) })
	return steps, nil
}

// move gives what belongs to one recording to another.
func (st *State) move(from, to int, steps []shift) {
	later := func(t float64) float64 {
		by := steps[0].by
		for _, step := range steps {
			if t >= step.from {
				by = step.by
			}
		}
		return math.Round((t+by)*1e6) / 1e6
	}
	shift := func(s eeg.Span) eeg.Span { return eeg.Span{From: later(s.From), To: max(later(s.From), later(s.To))} }
	st.Marks, st.Seizures, st.Decompositions = slices.Clone(st.Marks), slices.Clone(st.Seizures), slices.Clone(st.Decompositions)
	for i := range st.Marks {
		if m := &st.Marks[i]; m.Recording == from {
			m.Recording, m.Span = to, shift(m.Span)
		}
	}
	slices.SortFunc(st.Marks, compareMarks)
	for i := range st.Seizures {
		if z := &st.Seizures[i]; z.Recording == from {
			z.Recording, z.EIDetections = to, slices.Clone(z.EIDetections)
			for k := range z.EIDetections {
				z.EIDetections[k].Time = later(z.EIDetections[k].Time)
			}
		}
	}
	for i := range st.Decompositions {
		if d := &st.Decompositions[i]; d.Recording == from {
			d.Recording, d.Span, d.Excluded = to, shift(d.Span), slices.Clone(d.Excluded)
			for k := range d.Excluded {
				d.Excluded[k] = shift(d.Excluded[k])
			}
		}
	}
	if span, ok := st.Depth.Stretches[from]; ok {
		st.Depth.Stretches = casefile.With(st.Depth.Stretches, eeg.Span{}, from)
		st.Depth.Stretches = casefile.With(st.Depth.Stretches, cmp.Or(st.Depth.Stretches[to], shift(span)), to)
	}
	st.changeViews(func(v *casefile.View) {
		if v.Recording == from {
			v.Recording, v.Traces.Start, v.Cursor = to, later(v.Traces.Start), later(v.Cursor)
		}
	})
}
