package onset

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/measure"
	"ictus/internal/parallel"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/internal/study/onset/recruitment"
)

// Recruitments says when and how each trace joins a seizure. Times are in s from the recording's start.
type Recruitments struct {
	Span    eeg.Span
	Onset   float64
	Montage eeg.Montage
	Traces  []eeg.Derivation
	// Each, Suspects and Edited have one entry for each of the Traces.
	Each     []recruitment.Recruitment
	Suspects []signals.Suspicion
	Edited   []bool

	key      engine.Key
	warnings []string
}

func recruitmentJob(in measure.Inputs) engine.Job[Recruitments] {
	if err := CanRank(in.Seizure); err != nil {
		return engine.Blocked[Recruitments](err)
	}
	if in.Seizure.Baseline == (eeg.Span{}) {
		return engine.Blocked[Recruitments](NeedBaseline)
	}
	return RecruitmentJob(in.Seizure)
}

// RecruitmentJob returns the computation of each trace's recruitment, in the usual stretch around the onset.
func RecruitmentJob(z measure.Seizure) engine.Job[Recruitments] {
	key := engine.KeyOf(signalKey(z), z.End, z.Others)
	return engine.Job[Recruitments]{Key: key, Run: func(ctx context.Context) (*Recruitments, error) {
		warnings, err := checkBaseline(z)
		if err != nil {
			return nil, err
		}
		segment, _ := z.Montaged.SegmentAt(z.Onset) // checkBaseline has found it
		span := segment.Intersect(around(z, usualStretch))
		span.From = z.Onset - recruitment.Step*math.Floor((z.Onset-span.From)/recruitment.Step+1e-9)
		r := &Recruitments{Span: span, Onset: z.Onset, Montage: z.Montaged.Montage, key: key, warnings: warnings}
		return r, r.compute(ctx, z)
	}}
}

func (r *Recruitments) compute(ctx context.Context, z measure.Seizure) (err error) {
	r.Traces, err = z.Montaged.Analysed()
	if err != nil {
		return err
	}
	artefacts, err := examine(ctx, z, r.Span)
	if err != nil {
		return err
	}
	r.warnings = append(r.warnings, artefacts.Warnings...)
	features, err := r.features(ctx, artefacts)
	if err != nil {
		return err
	}
	// A suspect keeps the time that it has among all traces. The others are decided without
	// it, since an artefact would pass for the onset that they join.
	r.Each = recruitment.DecideFrom(z.Onset, features)
	r.Suspects, r.Edited = make([]signals.Suspicion, len(r.Traces)), make([]bool, len(r.Traces))
	for i, d := range r.Traces {
		start := z.Onset
		if r.Each[i].Recruited() {
			start = r.Each[i].Time
		}
		r.Suspects[i] = artefacts.suspicion(d, eeg.Span{From: start - judgedBefore, To: start + judgedAfter}, z.Baseline)
		if r.Suspects[i].IsOpen() {
			features[i] = nil
		}
	}
	if slices.ContainsFunc(r.Suspects, signals.Suspicion.IsOpen) {
		for i, clean := range recruitment.DecideFrom(z.Onset, features) {
			if !r.Suspects[i].IsOpen() {
				r.Each[i] = clean
			}
		}
	}
	for i, each := range r.Each {
		if isPostictal(each, z.End) {
			r.Each[i] = recruitment.Recruitment{Judged: true, Time: math.NaN()}
		}
	}
	recruitment.Rank(r.Each)
	if len(intracranial(r.Traces)) > 0 && !slices.ContainsFunc(r.Each, func(each recruitment.Recruitment) bool { return each.Judged }) {
		return errors.New("no channel has enough good signal around the onset to time its recruitment")
	}
	return nil
}

// isPostictal reports whether a change comes after a seizure's end, which is 0 where it is not
// marked, or is a flattening that starts too shortly before it to have lasted within the seizure.
func isPostictal(each recruitment.Recruitment, end float64) bool {
	const shortestChange = 3 // s
	return end > 0 && (each.Time > end || (each.Pattern == recruitment.Attenuation && each.Time > end-shortestChange))
}

// An artefact this many s before or after a trace's recruitment may have made it.
const judgedBefore, judgedAfter = 0.5, 3

// features measures each intracranial trace, less its dropouts and its marked artefacts.
func (r *Recruitments) features(ctx context.Context, artefacts examined) ([]*recruitment.Features, error) {
	z := artefacts.seizure
	plans, err := signals.PlansByRate(r.Traces, func(rate float64) (*recruitment.Measure, error) {
		return recruitment.NewMeasure(rate, z.Montaged.Mains)
	})
	if err != nil {
		return nil, err
	}
	reader := z.Montaged.Reader(r.Traces)
	reader.FindHeld = true
	key := engine.KeyOf(z.Montaged.Key, z.Baseline, z.Bad, artefacts.CleanedKey(z.Baseline))
	job := engine.Job[[]*recruitment.Baseline]{Key: key, Run: func(ctx context.Context) (*[]*recruitment.Baseline, error) {
		return measureBaselines(ctx, artefacts, reader, plans)
	}}
	baselines, err := recentBaselines.Do(ctx, job)
	if err != nil {
		return nil, err
	}
	features := make([]*recruitment.Features, len(r.Traces))
	return features, reader.Read(ctx, r.Span, func(trace int, p signals.Piece) error {
		if plan := plans[p.Rate]; plan != nil && artefacts.prepare(r.Traces[trace], p) {
			features[trace] = plan.Features((*baselines)[trace], p.Samples, r.Span.From)
		}
		return nil
	})
}

// recentBaselines spares measuring the same baseline again while the onset is dragged.
var recentBaselines engine.Shared[[]*recruitment.Baseline]

func measureBaselines(
	ctx context.Context,
	artefacts examined,
	reader signals.Reader,
	plans map[float64]*recruitment.Measure,
) (*[]*recruitment.Baseline, error) {
	parts := make([][][]float32, len(reader.Traces))
	err := reader.Read(ctx, artefacts.seizure.Baseline, func(trace int, p signals.Piece) error {
		if artefacts.prepare(reader.Traces[trace], p) {
			parts[trace] = append(parts[trace], slices.Clone(p.Samples))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	baselines := make([]*recruitment.Baseline, len(parts))
	return &baselines, parallel.TryEach(ctx, len(parts), runtime.GOMAXPROCS(0), func(_ context.Context, trace int) error {
		if plan := plans[reader.Traces[trace].Rate]; plan != nil && parts[trace] != nil {
			baselines[trace] = plan.Baseline(parts[trace]...)
		}
		return nil
	})
}

// WithEdits returns the recruitments with the times that the clinician has placed or removed.
func (r *Recruitments) WithEdits(edits []casefile.EditedTime) *Recruitments {
	edited := *r
	edited.Each, edited.Edited = slices.Clone(r.Each), slices.Clone(r.Edited)
	for i, d := range r.Traces {
		e, found := editOf(edits, r.Montage, d.Name)
		if !found {
			continue
		}
		each := &edited.Each[i]
		each.Judged, each.Time, each.OrEarlier, edited.Edited[i] = true, e.Time, false, true
		if e.Removed {
			*each = recruitment.Recruitment{Judged: true, Time: math.NaN()}
		}
	}
	recruitment.Rank(edited.Each)
	return &edited
}

// Order returns the indices of the recruited traces, the first one first.
func (r *Recruitments) Order() (order []int) {
	for i, each := range r.Each {
		if each.Recruited() {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return r.Each[a].Rank - r.Each[b].Rank })
	return order
}

// Findings is Order without the open suspects.
func (r *Recruitments) Findings() []int {
	return slices.DeleteFunc(r.Order(), func(i int) bool { return r.Suspects[i].IsOpen() })
}

// Warnings lists what weakens the order. It names the suspects that are recruited.
func (r *Recruitments) Warnings() []string {
	suspects := make([]signals.Suspicion, len(r.Traces))
	for _, i := range r.Order() {
		suspects[i] = r.Suspects[i]
	}
	return slices.Concat(signals.SuspicionWarnings(r.Traces, suspects), r.cautions())
}

// cautions is Warnings without the suspects.
func (r *Recruitments) cautions() (warnings []string) {
	findings := r.Findings()
	switch {
	case len(findings) == 0 && len(intracranial(r.Traces)) > 0:
		warnings = []string{"No channel leaves its baseline for long enough to be recruited: check the onset and the baseline."}
	case len(findings) == 0:
	case r.Each[findings[0]].Time-r.Onset > lateSeconds:
		warnings = []string{fmt.Sprintf("The first channel is recruited %.0f s after the marked onset, so it may be spread from a weak or unsampled onset.",
			r.Each[findings[0]].Time-r.Onset)}
	}
	if unsure := r.mayBeEarlier(); unsure != nil {
		warnings = append(warnings, phrase.Few(unsure)+" may start before the first channel, but cannot be timed there: check the traces.")
	}
	return slices.Concat(warnings, r.warnings)
}

// mayBeEarlier names the earliest traces of other electrodes than the first one's that have only a latest time.
func (r *Recruitments) mayBeEarlier() (names []string) {
	earliest := r.Earliest()
	for _, i := range earliest {
		if r.Each[i].OrEarlier && r.Traces[i].Electrode != r.Traces[earliest[0]].Electrode {
			names = append(names, r.Traces[i].Name)
		}
	}
	return names
}

// TimeText writes a trace's time from the onset. A star marks the clinician's, and ≤ one that may be earlier.
func (r *Recruitments) TimeText(trace int) string {
	each := r.Each[trace]
	if !each.Recruited() {
		return phrase.If(r.Edited[trace], "*–", "–")
	}
	return phrase.If(r.Edited[trace], "*", "") + phrase.If(each.OrEarlier, "≤ ", "") + phrase.Seconds(each.Time-r.Onset, 2)
}

// Table lists each channel's recruitment, in the montage's order.
func (r *Recruitments) Table() table.Table {
	t := table.Table{Header: []string{"channel", "recruited", "pattern", "rank", "suspect"}, Warnings: r.Warnings()}
	for i, d := range r.Traces {
		each, rank := r.Each[i], "n/a"
		if each.Recruited() {
			rank = fmt.Sprint(each.Rank)
		}
		t.Rows = append(t.Rows, []string{d.Name, table.Number(each.Time), table.OrNone(string(each.Pattern)), rank, r.Suspects[i].Column()})
	}
	return t
}
