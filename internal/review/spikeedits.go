package review

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/analysis/spikes"
	"ictus/analysis/spikes/detect"
	"ictus/internal/review/casefile"
	"ictus/internal/review/engine"
	"ictus/internal/review/signals"
)

// DetectSpikes detects on a state's recording and stores the events with the case.
// Verdicts, added spikes and curated types outlast the detection that they replace.
func (s *Session) DetectSpikes(ctx context.Context, st *State, recipe casefile.SpikeRecipe) error {
	source, err := st.sourceIn(recipe.Montage)
	if err = cmp.Or(s.ReadOnly, err); err != nil {
		return err
	}
	recording := st.Recording()
	earlier := retrieve[Detection](casefile.DataDir(s.Path), "spikes", recording.Spikes.File)
	d, err := Detect(engine.Part(ctx, 0, 0.98), source, recipe, st.bad[recording.ID], earlier)
	if err != nil {
		return err
	}
	fresh, err := NewSpikes(source, casefile.Spikes{SpikeRecipe: recipe}, d, st.RecordingMarks(), nil)
	if err != nil {
		return err
	}
	types := map[int]int{} // by mark
	for _, e := range fresh.Events {
		if i := d.typeIndex(e.Type); e.Status == Added && (i < 0 || !d.Types[i].Curated) {
			signatures, err := fresh.signatures(engine.Part(ctx, 1, 1), []float64{e.Time})
			if err != nil {
				return err
			}
			types[e.Mark] = d.likest(signatures[0])
		}
	}
	return s.setDetection("detect spikes", recording.ID, recording.Spikes.File, recipe, d, types)
}

// setDetection replaces the detection in the file old, and retypes some marks.
func (s *Session) setDetection(name string, recording int, old string, recipe casefile.SpikeRecipe, d *Detection, markTypes map[int]int) error {
	if s.ReadOnly != nil {
		return s.ReadOnly
	}
	file, err := store(casefile.DataDir(s.Path), "spikes", d)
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
		if st.View.Spikes.Like = 0; d.typeIndex(st.View.Spikes.Type) < 0 {
			st.View.Spikes.Type = 0
		}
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
func (s *Session) Judge(status Status, events ...Spike) error {
	return s.edit("review spikes", func(st *State) error {
		st.Recordings = slices.Clone(st.Recordings)
		entry := &st.Recordings[recordingIndex(st.Recordings, st.View.Recording)].Spikes
		entry.Verdicts = slices.Clone(entry.Verdicts)
		unmarked := map[int]bool{}
		for _, e := range events {
			v := casefile.Verdict{Time: e.Time, Accepted: status == Accepted}
			if e.Kind != detect.Spike {
				v.Kind = string(e.Kind)
			}
			unmarked[e.Mark] = status != Accepted
			entry.Verdicts = slices.DeleteFunc(entry.Verdicts, func(old casefile.Verdict) bool { return old.Kind == v.Kind && math.Abs(old.Time-v.Time) <= sameEvent })
			if status != Unreviewed && e.Status != Added {
				entry.Verdicts = append(entry.Verdicts, v)
			}
		}
		st.deleteMarks(func(m casefile.Mark) bool { return unmarked[m.ID] })
		return nil
	})
}

// Snap returns the spike mark for the sharp peak nearest to a time: on the named
// trace, or with none on the visible trace where it is largest.
func (st *State) Snap(ctx context.Context, t float64, trace string) (casefile.Mark, error) {
	source, err := st.Source()
	if err != nil {
		return casefile.Mark{}, err
	}
	m := casefile.Mark{Kind: casefile.Spike, Span: eeg.Span{From: t, To: t}, Trace: trace}
	r := source.Reader(source.where(func(d eeg.Derivation) bool {
		_, named := source.Trace(trace)
		return d.Name == trace || (!named && d.Type.Brain() && !d.Bad && !st.View.Traces.Hidden[d.Name])
	}))
	r.Filter = spikeFilter(source.Mains)
	segment, _ := source.segmentAt(t)
	times, sizes := make([]float64, len(r.Traces)), make([]float64, len(r.Traces))
	err = r.Read(ctx, segment.Intersect(eeg.Span{From: t - spikes.EpochSeconds, To: t + spikes.EpochSeconds}), func(i int, p signals.Piece) error {
		peak := detect.Peak(p.Samples, p.Rate, int(math.Round((t-p.Start)*p.Rate)))
		times[i], sizes[i] = p.Start+float64(peak)/p.Rate, math.Abs(float64(p.Samples[peak]))
		return nil
	})
	if err != nil {
		return m, err
	}
	if len(sizes) > 0 && slices.Max(sizes) > 0 {
		best := slices.Index(sizes, slices.Max(sizes))
		m.From, m.To, m.Trace = times[best], times[best], r.Traces[best].Name
	}
	if found, err := st.Spikes(); err == nil {
		signatures, err := found.signatures(ctx, []float64{m.From})
		if err != nil {
			return m, err
		}
		m.Type = found.Stored.likest(signatures[0])
	}
	return m, nil
}

// retype changes a copy of the detection of the recording on screen. The change
// returns the new type of each spike that it moves, by time.
func (s *Session) retype(name string, st *State, id int, change func(d *Detection, t int, members []Spike) (map[float64]int, error)) error {
	found, err := st.Spikes()
	if err != nil {
		return err
	}
	d := *found.Stored
	d.Events, d.Types = slices.Clone(d.Events), slices.Clone(d.Types)
	t := d.typeIndex(id)
	if t < 0 {
		return errors.New("select a type first")
	}
	d.Types[t].Curated = true
	members := slices.DeleteFunc(slices.Clone(found.Events), func(e Spike) bool { return e.Type != id })
	moved, err := change(&d, t, members)
	if err != nil {
		return err
	}
	for i, e := range d.Events {
		if to, ok := moved[e.Time]; ok && e.Type == id {
			d.Events[i].Type = to
		}
	}
	marks := map[int]int{}
	for _, e := range members {
		if to, ok := moved[e.Time]; ok && e.Status == Added {
			marks[e.Mark] = to
		}
	}
	return s.setDetection(name, st.View.Recording, st.Recording().Spikes.File, found.Recipe, &d, marks)
}

// NameType names a type.
func (s *Session) NameType(id int, name string) error {
	return s.retype("name type", s.State(), id, func(d *Detection, t int, _ []Spike) (map[float64]int, error) {
		name = strings.TrimSpace(name)
		if slices.ContainsFunc(d.Types, func(other SpikeType) bool { return other.ID != id && other.Title() == name }) {
			return nil, errors.New("another type has that name")
		}
		d.Types[t].Name = name
		return nil, nil
	})
}

// MergeTypes moves the spikes of one type into another.
func (s *Session) MergeTypes(id, into int) error {
	return s.retype("merge types", s.State(), id, func(d *Detection, t int, members []Spike) (map[float64]int, error) {
		other := d.typeIndex(into)
		if other < 0 || other == t {
			return nil, errors.New("choose another type to merge it with")
		}
		d.Types[other].Curated = true
		d.Types = slices.Delete(d.Types, t, t+1)
		moved := map[float64]int{}
		for _, e := range d.Events {
			moved[e.Time] = into
		}
		for _, e := range members {
			moved[e.Time] = into
		}
		return moved, nil
	})
}

// SplitType divides a type of a state's recording in two, as well as it can be.
func (s *Session) SplitType(ctx context.Context, st *State, id int) error {
	return s.retype("split type", st, id, func(d *Detection, t int, members []Spike) (map[float64]int, error) {
		found, _ := st.Spikes()
		signatures, err := found.signatures(ctx, timesOf(members))
		if err != nil {
			return nil, err
		}
		var halves [2][]spikes.Signature
		sides := spikes.Split(signatures)
		for i, side := range sides {
			halves[side] = append(halves[side], signatures[i])
		}
		if len(halves[1]) == 0 {
			return nil, errors.New("these spikes do not differ enough to be split")
		}
		d.Types[t].Signature = spikes.Mean(halves[0])
		added, moved := d.addType(SpikeType{Curated: true, Signature: spikes.Mean(halves[1])}), map[float64]int{}
		for i, side := range sides {
			if side == 1 {
				moved[members[i].Time] = added
			}
		}
		return moved, nil
	})
}

func timesOf(events []Spike) []float64 {
	times := make([]float64, len(events))
	for i, e := range events {
		times[i] = e.Time
	}
	return times
}
