package onset

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/epileptogenicity"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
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

	key engine.Key
}

// Time returns the time of a window's centre.
func (r *Ratios) Time(window int) float64 {
	return r.Span.From + epileptogenicity.RatioWindow/2.0 + float64(window)*epileptogenicity.RatioStep
}

// Window returns the window whose centre is nearest to the time t.
func (r *Ratios) Window(t float64) int {
	return int(math.Round((t - r.Time(0)) / epileptogenicity.RatioStep))
}

// ratioJob returns the job for the settings' stretch around the onset, cut down to the
// continuous part that holds the onset.
func ratioJob(in measure.Inputs) engine.Job[Ratios] {
	z, stretch := in.Seizure, in.Settings.EIStretch
	if z.Err != nil {
		return engine.Blocked[Ratios](z.Err)
	}
	segment, ok := z.Montaged.SegmentAt(z.Onset)
	if !ok {
		return engine.Blocked[Ratios](errors.New("the onset lies in a gap or at the very end of the recording: move it"))
	}
	return RatioJob(z.Montaged, segment.Intersect(eeg.Span{From: z.Onset + stretch.From, To: z.Onset + stretch.To}), z.Bad)
}

// RatioJob returns the computation of the energy ratios over a stretch.
func RatioJob(montaged *signals.Montaged, span eeg.Span, bad []eeg.Span) engine.Job[Ratios] {
	key := engine.KeyOf(montaged.Key, span, bad)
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
		return r, r.compute(ctx, montaged, bad)
	}}
}

func (r *Ratios) compute(ctx context.Context, montaged *signals.Montaged, bad []eeg.Span) (err error) {
	r.Traces, err = montaged.Analysed()
	if err != nil {
		return err
	}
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
		if plans[p.Rate] == nil {
			return nil
		}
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

// EIResult is the epileptogenicity index of each trace.
type EIResult struct {
	*Ratios
	Detector epileptogenicity.Detector
	// Indices is NaN for a trace with no energy ratio at all, such as a flat one.
	Indices []float64
	// Detections are times in s, and NaN where there is none.
	Detections []float64
	// Edited is set where the clinician moved or removed the detection.
	Edited []bool
}

// EI detects the fast discharge on each trace, except where the clinician has
// placed or removed the detection, and computes the index.
func (r *Ratios) EI(detector epileptogenicity.Detector, edits []casefile.EIDetection) *EIResult {
	n := len(r.Traces)
	x := &EIResult{Ratios: r, Detector: detector, Detections: make([]float64, n), Edited: make([]bool, n)}
	windows := make([]int, n)
	for i, d := range r.Traces {
		windows[i] = detector.Detect(r.Values[i])
		for _, e := range edits {
			if e.Montage != r.Montage || e.Trace != d.Name {
				continue
			}
			if k := r.Window(e.Time); e.Removed {
				windows[i], x.Edited[i] = -1, true
			} else if k >= 0 && k < len(r.Values[i]) {
				windows[i], x.Edited[i] = k, true
			}
		}
		x.Detections[i] = math.NaN()
		if windows[i] >= 0 {
			x.Detections[i] = r.Time(windows[i])
		}
	}
	x.Indices = epileptogenicity.Index(r.Values, windows)
	for i, values := range r.Values {
		if !slices.ContainsFunc(values, func(v float64) bool { return !math.IsNaN(v) }) {
			x.Indices[i] = math.NaN()
		}
	}
	return x
}

// Table lists each channel's index and detection time.
func (x *EIResult) Table() table.Table {
	t := table.Table{Header: []string{"channel", "ei", "detection"}}
	for i, d := range x.Traces {
		t.Rows = append(t.Rows, []string{d.Name, table.Number(x.Indices[i]), table.Number(x.Detections[i])})
	}
	return t
}
