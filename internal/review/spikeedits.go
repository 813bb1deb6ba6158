package review

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/spikes"
	"ictus/analysis/spikes/detect"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/interictal"
)

// DetectSpikes detects on a state's recording and stores the events with the case.
// Verdicts, added spikes and curated types outlast the detection that they replace.
func (s *Session) DetectSpikes(ctx context.Context, st *State, recipe casefile.SpikeRecipe) error {
	montaged, err := st.montagedIn(recipe.Montage)
	if err = cmp.Or(s.ReadOnly, err); err != nil {
		return err
	}
	recording := st.Recording()
	earlier := casefile.Retrieve[interictal.Detection](s.stored, "spikes", recording.Spikes.File).Renamed(montaged)
	d, err := interictal.Detect(engine.Part(ctx, 0, 0.98), montaged, recipe, st.bad[recording.ID], earlier)
	if err != nil {
		return err
	}
	types, err := interictal.CarryOver(engine.Part(ctx, 0.98, 1), montaged, d, earlier, recording.Spikes.Verdicts, st.RecordingMarks())
	if err != nil {
		return err
	}
	return s.setDetection("detect spikes", recording.ID, recording.Spikes.File, recipe, d, types)
}

// setDetection replaces the detection in the file old, and retypes some marks.
func (s *Session) setDetection(name string, recording int, old string, recipe casefile.SpikeRecipe, d *interictal.Detection, markTypes map[int]int) error {
	if s.ReadOnly != nil {
		return s.ReadOnly
	}
	file, err := casefile.Store(s.stored, "spikes", d)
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
		if st.View.Spikes.Like = 0; d.TypeIndex(st.View.Spikes.Type) < 0 {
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
func (s *Session) Judge(status interictal.Status, events ...interictal.Spike) error {
	return s.edit("review spikes", func(st *State) error {
		st.Recordings = slices.Clone(st.Recordings)
		entry := &st.Recordings[recordingIndex(st.Recordings, st.View.Recording)].Spikes
		unmarked, judged := map[int]bool{}, interictal.Detection{}
		var verdicts []casefile.Verdict
		for _, e := range events {
			v := casefile.Verdict{Time: e.Time, Accepted: status == interictal.Accepted}
			if e.Kind != detect.Spike {
				v.Kind = string(e.Kind)
			}
			unmarked[e.Mark], judged.Events = status != interictal.Accepted, append(judged.Events, e.Detected)
			if status != interictal.Unreviewed && e.Status != interictal.Added {
				verdicts = append(verdicts, v)
			}
		}
		judged.Order()
		entry.Verdicts = append(slices.DeleteFunc(slices.Clone(entry.Verdicts), func(old casefile.Verdict) bool { return judged.At(old.Time, interictal.JudgedKind(old)) >= 0 }), verdicts...)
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
	m := casefile.Mark{Kind: casefile.Spike, Span: eeg.Span{From: t, To: t}, Trace: trace}
	r := montaged.Reader(montaged.TracesWhere(func(d eeg.Derivation) bool {
		_, named := montaged.Trace(trace)
		return d.Name == trace || (!named && d.Type.Brain() && !d.Bad && !st.View.Traces.Hidden[d.Name])
	}))
	r.Filter = interictal.SpikeFilter(montaged.Mains)
	segment, _ := montaged.SegmentAt(t)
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
		m.Type, err = found.TypeAt(ctx, m.From)
		return m, err
	}
	return m, nil
}
