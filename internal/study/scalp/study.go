// Package scalp answers what a marked seizure shows on the scalp: its rhythms, each with a
// frequency, a time and a voltage map.
package scalp

import (
	"context"
	"math"
	"slices"
	"strings"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/measure"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset/rhythm"
)

// NeedElectrodes is the error of a recording that has too little scalp EEG for a map.
const NeedElectrodes engine.Need = "A scalp rhythm needs 8 good scalp electrodes with 10-10 names, and this recording has fewer"

// longestBaseline is how much of a baseline's end is used, in s.
const longestBaseline = 60

// Study holds the scalp's result, and keeps it current with the seizure that it is given.
type Study struct {
	engine  *engine.Engine
	rhythms engine.Slot[Rhythms]
}

// NewStudy returns a study whose jobs run on an engine.
func NewStudy(e *engine.Engine) *Study { return &Study{engine: e} }

// Rhythms is what one seizure shows on the scalp.
type Rhythms struct {
	rhythm.Result
	Seizure string
	Onset   float64
	// Traces are the electrodes as they were recorded, and Excerpts has one for each rhythm.
	Traces   []eeg.Derivation
	Excerpts []Excerpt
}

// Rhythms returns those of a seizure.
func (s *Study) Rhythms(z measure.Seizure) engine.Result[Rhythms] {
	return s.rhythms.Get(s.engine, rhythmsJob(z))
}

func electrodeOf(d eeg.Derivation) string { return strings.TrimSuffix(d.Name, imaging.ScalpSuffix) }

func rhythmsJob(z measure.Seizure) engine.Job[Rhythms] {
	if z.Err != nil {
		return engine.Blocked[Rhythms](z.Err)
	}
	traces := slices.DeleteFunc(z.Montaged.Referential(casefile.OnScalp), func(d eeg.Derivation) bool { return !rhythm.Known(electrodeOf(d)) })
	if len(traces) < rhythm.LeastElectrodes {
		return engine.Blocked[Rhythms](NeedElectrodes)
	}
	segment, _ := z.Montaged.SegmentAt(z.Onset)
	span := segment.Intersect(eeg.Span{From: z.Onset - rhythm.SecondsBefore, To: z.Onset + rhythm.SecondsAfter})
	if z.End > z.Onset {
		span.To = min(span.To, max(z.End, z.Onset+rhythm.LeastSecondsAfter))
	}
	baseline := z.Baseline.Intersect(eeg.Span{From: z.Baseline.To - longestBaseline, To: z.Baseline.To})
	run := func(ctx context.Context) (*Rhythms, error) {
		r := &Rhythms{Seizure: z.Name, Onset: z.Onset, Traces: signals.OneRate(traces)}
		return r, r.find(ctx, z, span, baseline)
	}
	return engine.Job[Rhythms]{Key: engine.KeyOf(z.Montaged.Key, z.Name, z.Onset, span, baseline, z.Bad), Run: run}
}

func (r *Rhythms) find(ctx context.Context, z measure.Seizure, span, baseline eeg.Span) error {
	in := rhythm.Inputs{Rate: r.Traces[0].Rate, Onset: z.Onset - span.From}
	for _, d := range r.Traces {
		in.Electrodes = append(in.Electrodes, electrodeOf(d))
	}
	var err error
	in.Seizure, err = r.read(ctx, z, span)
	if err != nil {
		return err
	}
	// A baseline that a gap divides is used from the last gap on.
	if parts := z.Montaged.GoodParts(baseline, nil); len(parts) > 0 {
		in.Baseline, err = r.read(ctx, z, parts[len(parts)-1])
		if err != nil {
			return err
		}
	}
	r.Result, err = rhythm.Find(in)
	if err != nil {
		return err
	}
	filter, err := dsp.NewFilter(dsp.FilterSpec{HighPass: ExcerptLowHz, LowPass: ExcerptHighHz}, in.Rate)
	if err != nil {
		return err
	}
	filter.Apply(in.Seizure)
	for _, found := range r.Rhythms {
		r.Excerpts = append(r.Excerpts, excerptOf(in, found))
	}
	return nil
}

// read returns the electrodes over a span, with NaN where an artefact is marked.
func (r *Rhythms) read(ctx context.Context, z measure.Seizure, span eeg.Span) ([][]float32, error) {
	rows, err := signals.Load(ctx, z.Montaged.Reader(r.Traces), []eeg.Span{span})
	for i, row := range rows {
		sample := func(t float64) int { return min(max(int((t-span.From)*r.Traces[i].Rate), 0), len(row)) }
		for _, bad := range z.Montaged.ArtefactsOn(z.Bad, r.Traces[i]) {
			for k := sample(bad.From); k < sample(bad.To); k++ {
				row[k] = float32(math.NaN())
			}
		}
	}
	return rows, err
}
