package onset

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/epileptogenicity"
	"ictus/internal/engine"
	"ictus/internal/measure"
	"ictus/internal/signals"
)

// EIThreshold is the index from which a channel is by convention called
// epileptogenic.
const EIThreshold = 0.3

// Ratios is the energy ratio of each trace over one continuous stretch.
type Ratios struct {
	Span    eeg.Span
	Montage eeg.Montage
	Traces  []eeg.Derivation
	// Values is traces x windows, with NaN for windows in a bad stretch.
	Values   [][]float64
	Warnings []string

	key       engine.Key
	artefacts examined
}

// Time returns the time of a window's centre.
func (r *Ratios) Time(window int) float64 {
	return r.Span.From + epileptogenicity.RatioWindow/2.0 + float64(window)*epileptogenicity.RatioStep
}

// Window returns the window whose centre is nearest to the time t.
func (r *Ratios) Window(t float64) int {
	return int(math.Round((t - r.Time(0)) / epileptogenicity.RatioStep))
}

func ratioJob(in measure.Inputs) engine.Job[Ratios] {
	if err := CanRank(in.Seizure); err != nil {
		return engine.Blocked[Ratios](err)
	}
	return RatioJobAround(in.Seizure, in.Settings.EIStretch)
}

// RatioJobAround returns the job for a stretch in s from the onset, cut down to the continuous
// part that holds the onset.
func RatioJobAround(z measure.Seizure, stretch eeg.Span) engine.Job[Ratios] {
	segment, ok := z.Montaged.SegmentAt(z.Onset)
	if !ok {
		return engine.Blocked[Ratios](errors.New("the onset lies in a gap or at the very end of the recording: move it"))
	}
	return RatioJob(z, segment.Intersect(around(z, stretch)))
}

// RatioJob returns the computation of the energy ratios over a stretch. The seizure's onset
// may be NaN and its baseline empty: they only help to find artefacts.
func RatioJob(z measure.Seizure, span eeg.Span) engine.Job[Ratios] {
	montaged, key := z.Montaged, engine.KeyOf(signalKey(z), span)
	return engine.Job[Ratios]{Key: key, Run: func(ctx context.Context) (*Ratios, error) {
		parts := montaged.GoodParts(span, nil)
		switch {
		case len(parts) > 1:
			return nil, fmt.Errorf(
				"the stretch crosses a gap from %g to %g s, and the index cannot: choose one side of it",
				parts[0].To,
				parts[1].From,
			)
		case signals.TotalDuration(parts) < 2*epileptogenicity.RatioWindow:
			return nil, fmt.Errorf(
				"the stretch from %g to %g s holds under 2 s of the recording, which lasts %g s",
				span.From,
				span.To,
				montaged.Header().Duration(),
			)
		}
		r := &Ratios{Span: parts[0], Montage: montaged.Montage, key: key}
		if r.Span != span {
			r.Warnings = append(r.Warnings, fmt.Sprintf("Only %g to %g s of the stretch was recorded.", r.Span.From, r.Span.To))
		}
		return r, r.compute(ctx, z)
	}}
}

func (r *Ratios) compute(ctx context.Context, z measure.Seizure) (err error) {
	montaged, bad := z.Montaged, z.Bad
	r.Traces, err = montaged.Analysed()
	if err != nil {
		return err
	}
	r.artefacts, err = examine(ctx, z, r.Span)
	if err != nil {
		return err
	}
	r.Warnings = append(r.Warnings, r.artefacts.Warnings...)
	plans, err := signals.PlansByRate(r.Traces, func(rate float64) (*epileptogenicity.EnergyRatio, error) {
		return epileptogenicity.NewEnergyRatio(rate, montaged.Mains)
	})
	if err != nil {
		return err
	}
	r.Values = make([][]float64, len(r.Traces))
	reader, dropped, used := montaged.Reader(r.Traces), make(signals.Dropouts, len(r.Traces)), r.Span.Without(bad)
	reader.FindHeld, bad = true, signals.Overlapping(bad, r.Span)
	err = reader.Read(ctx, r.Span, func(trace int, p signals.Piece) error {
		if plans[p.Rate] == nil || !r.Traces[trace].Type.Intracranial() {
			return nil
		}
		r.artefacts.Clean(r.Traces[trace].Name, p)
		dropped.Blank(trace, p, used)
		values := plans[p.Rate].Append(nil, p.Samples)
		artefacts := montaged.ArtefactsOn(bad, r.Traces[trace])
		for k := range values {
			window := eeg.Span{From: r.Time(k) - epileptogenicity.RatioWindow/2.0, To: r.Time(k) + epileptogenicity.RatioWindow/2.0}
			if slices.ContainsFunc(artefacts, window.Overlaps) {
				values[k] = math.NaN()
			}
		}
		r.Values[trace] = values
		return nil
	})
	r.Warnings = append(r.Warnings, montaged.ArtefactWarnings(r.Traces, r.Span)...)
	r.Warnings = append(r.Warnings, dropped.Warnings(r.Traces, "The index leaves that out, and may be too low there.")...)
	return err
}
