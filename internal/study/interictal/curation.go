package interictal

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
	"ictus/internal/casefile"
	"ictus/internal/signals"
)

// Curation is a detection whose types the clinician has changed.
type Curation struct {
	Detection *Detection
	// MarkTypes gives the new type of each added spike that moved, by the ID of its mark.
	MarkTypes map[int]int
}

// curate changes a copy of the detection. The change is given the index of the type and its
// spikes, and returns the new type of each spike that it moves, by time.
func (s *Spikes) curate(id int, change func(d *Detection, t int, members []Spike) (map[float64]int, error)) (Curation, error) {
	d := *s.Stored
	d.Events, d.Types = slices.Clone(d.Events), slices.Clone(d.Types)
	t := d.TypeIndex(id)
	if t < 0 {
		return Curation{}, errors.New("select a type first")
	}
	d.Types[t].Curated = true
	members := slices.DeleteFunc(slices.Clone(s.Events), func(e Spike) bool { return e.Type != id })
	moved, err := change(&d, t, members)
	if err != nil {
		return Curation{}, err
	}
	for i, e := range d.Events {
		if to, ok := moved[e.Time]; ok && e.Type == id {
			d.Events[i].Type = to
		}
	}
	marks := map[int]int{}
	for _, e := range members {
		if to, ok := moved[e.Time]; ok && e.Mark != 0 {
			marks[e.Mark] = to
		}
	}
	return Curation{&d, marks}, nil
}

// NameType names a type.
func (s *Spikes) NameType(id int, name string) (Curation, error) {
	return s.curate(id, func(d *Detection, t int, _ []Spike) (map[float64]int, error) {
		name = strings.TrimSpace(name)
		if slices.ContainsFunc(d.Types, func(other SpikeType) bool { return other.ID != id && other.Title() == name }) {
			return nil, errors.New("another type has that name")
		}
		d.Types[t].Name = name
		return nil, nil
	})
}

// MergeTypes moves the spikes of one type into another.
func (s *Spikes) MergeTypes(id, into int) (Curation, error) {
	return s.curate(id, func(d *Detection, t int, members []Spike) (map[float64]int, error) {
		other := d.TypeIndex(into)
		if other < 0 || other == t {
			return nil, errors.New("choose another type to merge it with")
		}
		d.Types[other].Curated, d.Types[other].Signatures = true, slices.Concat(d.Types[other].Signatures, d.Types[t].Signatures)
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

// SplitType divides a type in two, as well as it can be.
func (s *Spikes) SplitType(ctx context.Context, id int) (Curation, error) {
	return s.curate(id, func(d *Detection, t int, members []Spike) (map[float64]int, error) {
		signatures, err := s.signatures(ctx, timesOf(members))
		if err != nil {
			return nil, err
		}
		var single []spikes.Signature // those that decide the division
		for i, e := range members {
			if !e.Poly && e.Status != Rejected && signatures[i] != (spikes.Signature{}) {
				single = append(single, signatures[i])
			}
		}
		var halves [2][]spikes.Signature
		for i, side := range spikes.Split(single) {
			halves[side] = append(halves[side], single[i])
		}
		if len(halves[1]) == 0 {
			return nil, errors.New("these spikes do not differ enough to be split")
		}
		d.Types[t].Signatures = []spikes.Signature{spikes.Mean(halves[0])}
		d.addType(SpikeType{Curated: true, Signatures: []spikes.Signature{spikes.Mean(halves[1])}})
		parts, moved := []SpikeType{d.Types[t], d.Types[len(d.Types)-1]}, map[float64]int{}
		for i, e := range members {
			moved[e.Time] = cmp.Or(mostSimilarType(parts, signatures[i], 0).ID, id)
		}
		return moved, nil
	})
}

// Judged returns some verdicts with those on some events replaced. Unreviewed takes them back.
// It also returns the IDs of the marks of added events, which go unless they are accepted.
func Judged(earlier []casefile.Verdict, status Status, events []Spike) (verdicts []casefile.Verdict, unmarked map[int]bool) {
	var judged Detection
	unmarked = map[int]bool{}
	for _, e := range events {
		v := casefile.Verdict{Time: e.Time, Accepted: status == Accepted}
		if e.Kind != detect.Spike {
			v.Kind = string(e.Kind)
		}
		unmarked[e.Mark] = status != Accepted
		judged.Events = append(judged.Events, e.Detected)
		if status != Unreviewed && e.Status != Added {
			verdicts = append(verdicts, v)
		}
	}
	judged.order()
	kept := slices.DeleteFunc(slices.Clone(earlier), func(old casefile.Verdict) bool { return judged.at(old.Time, judgedKind(old)) >= 0 })
	return append(kept, verdicts...), unmarked
}

// Snap returns the spike mark for the largest sharp peak near a time, on any of some traces.
// Where they are flat, the mark stays at that time, with no trace.
func Snap(ctx context.Context, montaged *signals.Montaged, traces []eeg.Derivation, t float64) (casefile.Mark, error) {
	r := montaged.Reader(traces)
	r.Filter = spikeFilter(montaged.Mains)
	segment, _ := montaged.SegmentAt(t)
	around := segment.Intersect(eeg.Span{From: t - spikes.EpochSeconds, To: t + spikes.EpochSeconds})
	times, sizes := make([]float64, len(traces)), make([]float64, len(traces))
	err := r.Read(ctx, around, func(i int, p signals.Piece) error {
		peak := detect.Peak(p.Samples, p.Rate, int(math.Round((t-p.Start)*p.Rate)))
		times[i], sizes[i] = p.Start+float64(peak)/p.Rate, math.Abs(float64(p.Samples[peak]))
		return nil
	})
	m := casefile.Mark{Kind: casefile.Spike, Span: eeg.Span{From: t, To: t}}
	if err == nil && len(sizes) > 0 && slices.Max(sizes) > 0 {
		best := slices.Index(sizes, slices.Max(sizes))
		m.From, m.To, m.Trace = times[best], times[best], traces[best].Name
	}
	return m, err
}
