package review

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/spikes"
	"ictus/analysis/spikes/detect"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
)

// DetectSpikes detects on a state's recording and stores the events with the case.
// Verdicts, added spikes and curated types outlast the detection that they replace.
func (s *Session) DetectSpikes(ctx context.Context, st *State, recipe casefile.SpikeRecipe) error {
	montaged, err := st.montagedIn(recipe.Montage)
	if err = cmp.Or(s.ReadOnly, err); err != nil {
		return err
	}
	recording := st.Recording()
	earlier := retrieve[Detection](s.stored, "spikes", recording.Spikes.File).renamed(montaged)
	d, err := Detect(engine.Part(ctx, 0, 0.98), montaged, recipe, st.bad[recording.ID], earlier)
	if err != nil {
		return err
	}
	types, err := carryOver(engine.Part(ctx, 0.98, 1), montaged, d, earlier, recording.Spikes.Verdicts, st.RecordingMarks())
	if err != nil {
		return err
	}
	return s.setDetection("detect spikes", recording.ID, recording.Spikes.File, recipe, d, types)
}

// carryOver puts the accepted events that a new detection missed into it, and returns
// the type of each spike mark, by its ID.
func carryOver(ctx context.Context, montaged *Montaged, d, earlier *Detection, verdicts []casefile.Verdict, marks []casefile.Mark) (map[int]int, error) {
	fresh, err := NewSpikes(montaged, casefile.Spikes{}, d, marks, nil)
	if err != nil {
		return nil, err
	}
	typeOf := func(e Detected) (int, error) {
		if i := d.typeIndex(e.Type); e.Kind != detect.Spike || i >= 0 && d.Types[i].Curated {
			return e.Type, nil
		}
		return fresh.typeAt(engine.Part(ctx, 0, 0), e.Time)
	}
	types := map[int]int{}
	for _, e := range fresh.Events {
		if e.Status == Added {
			if e.Type, err = typeOf(e.Detected); err != nil {
				return nil, err
			}
		}
		types[e.Mark] = e.Type
	}
	if earlier == nil {
		return types, nil
	}
	kept := map[int]Detected{}
	for _, v := range verdicts {
		if i := earlier.at(v.Time, judgedKind(v)); i >= 0 && v.Accepted {
			if e, missed := d.missed(earlier, earlier.Events[i]); missed {
				if e.Type, err = typeOf(e); err != nil {
					return nil, err
				}
				kept[i] = e
			}
		}
	}
	for _, i := range slices.Sorted(maps.Keys(kept)) {
		d.Events = append(d.Events, kept[i])
	}
	d.order()
	return types, nil
}

func judgedKind(v casefile.Verdict) detect.Kind { return cmp.Or(detect.Kind(v.Kind), detect.Spike) }

// typeAt returns the type that the signal at a time is like, or 0.
func (s *Spikes) typeAt(ctx context.Context, t float64) (int, error) {
	signatures, err := s.signatures(ctx, []float64{t})
	if err != nil {
		return 0, err
	}
	return mostSimilarType(s.Stored.Types, signatures[0], spikes.Alike).ID, nil
}

// setDetection replaces the detection in the file old, and retypes some marks.
func (s *Session) setDetection(name string, recording int, old string, recipe casefile.SpikeRecipe, d *Detection, markTypes map[int]int) error {
	if s.ReadOnly != nil {
		return s.ReadOnly
	}
	file, err := store(s.stored, "spikes", d)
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
		unmarked, judged := map[int]bool{}, Detection{}
		var verdicts []casefile.Verdict
		for _, e := range events {
			v := casefile.Verdict{Time: e.Time, Accepted: status == Accepted}
			if e.Kind != detect.Spike {
				v.Kind = string(e.Kind)
			}
			unmarked[e.Mark], judged.Events = status != Accepted, append(judged.Events, e.Detected)
			if status != Unreviewed && e.Status != Added {
				verdicts = append(verdicts, v)
			}
		}
		judged.order()
		entry.Verdicts = append(slices.DeleteFunc(slices.Clone(entry.Verdicts), func(old casefile.Verdict) bool { return judged.at(old.Time, judgedKind(old)) >= 0 }), verdicts...)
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
	r := montaged.Reader(montaged.tracesWhere(func(d eeg.Derivation) bool {
		_, named := montaged.Trace(trace)
		return d.Name == trace || (!named && d.Type.Brain() && !d.Bad && !st.View.Traces.Hidden[d.Name])
	}))
	r.Filter = spikeFilter(montaged.Mains)
	segment, _ := montaged.segmentAt(t)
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
		m.Type, err = found.typeAt(ctx, m.From)
		return m, err
	}
	return m, nil
}
