package onset

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/analysis/epileptogenicity"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/measure"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

// ShortBaseline is the length, in s, under which a baseline is warned of.
const ShortBaseline = 5

// MapInputs determine an epileptogenicity map: of one seizure, or of a group.
type MapInputs struct {
	Seizures  []measure.Seizure
	Band      eeg.Band
	Latencies []float64 // s from the onset
}

// Map is the epileptogenicity of each trace at each latency.
type Map struct {
	*epileptogenicity.Map
	Key      engine.Key
	Inputs   MapInputs
	Traces   []eeg.Derivation
	Samples  []epileptogenicity.Samples // a seizure each
	Warnings []string
}

// Job returns the computation of the map.
func (in MapInputs) Job() engine.Job[Map] {
	key := engine.KeyOf(in.Band, in.Latencies)
	for _, z := range in.Seizures {
		key = engine.KeyOf(key, z.Name, z.Montaged.Key, z.Onset, z.End, z.Baseline, z.Bad, z.Others)
	}
	return engine.Job[Map]{Key: key, Run: func(ctx context.Context) (*Map, error) {
		m := &Map{Key: key, Inputs: in}
		if err := m.compute(ctx); err != nil {
			return nil, err
		}
		return m, nil
	}}
}

func (m *Map) compute(ctx context.Context) (err error) {
	in := m.Inputs
	m.Traces, err = m.commonTraces()
	if err != nil {
		return err
	}
	var warned []string
	about := map[string][]string{} // the seizures of each warning
	for _, z := range in.Seizures {
		prefix := ""
		if len(in.Seizures) > 1 {
			prefix = z.Name + ": "
		}
		warnings, err := checkMarks(z, in)
		if err != nil {
			return fmt.Errorf("%s%w", prefix, err)
		}
		samples, dropped, err := sampleFeatures(ctx, z, m.Traces, in)
		if err != nil {
			return fmt.Errorf("%s%w", prefix, err)
		}
		for _, w := range append(dropped.Warnings(m.Traces, "What depends on it is not tested: mark it as a bad stretch to test the rest."), warnings...) {
			about[w] = append(about[w], z.Name)
			if len(about[w]) == 1 {
				warned = append(warned, w)
			}
		}
		m.Samples = append(m.Samples, samples)
	}
	for _, w := range warned {
		if len(about[w]) < len(in.Seizures) {
			w = phrase.List(about[w]) + ": " + w
		}
		m.Warnings = append(m.Warnings, w)
	}
	m.Map, err = epileptogenicity.TestChannels(m.Samples...)
	if err != nil {
		return err
	}
	for _, row := range m.T {
		if slices.ContainsFunc(row, func(t float64) bool { return !math.IsNaN(t) }) {
			return nil
		}
	}
	return errors.New(
		strings.Join(
			append(
				[]string{"no channel could be tested: they are flat, or too little good signal follows the onset"},
				m.Warnings[:min(1, len(m.Warnings))]...),
			". ",
		),
	)
}

// commonTraces returns the traces that are good in every seizure.
func (m *Map) commonTraces() ([]eeg.Derivation, error) {
	traces, err := m.Inputs.Seizures[0].Montaged.Analysed()
	if err != nil {
		return nil, err
	}
	all := len(traces)
	for _, z := range m.Inputs.Seizures[1:] {
		traces = slices.DeleteFunc(traces, func(d eeg.Derivation) bool {
			other, ok := z.Montaged.Trace(d.Name)
			return !ok || other.Bad
		})
	}
	if len(traces) == 0 {
		return nil, errors.New("these seizures have no good channel in common")
	}
	if len(traces) < all {
		m.Warnings = append(m.Warnings, fmt.Sprintf("%d channels are left out, being bad or absent in one of the seizures.", all-len(traces)))
	}
	return traces, nil
}

// ictalSpan is the stretch that a latency tests.
func ictalSpan(z measure.Seizure, latency float64) eeg.Span {
	return eeg.Span{From: z.Onset + latency, To: z.Onset + latency + epileptogenicity.IctalSeconds}
}

// checkMarks refuses marks that give no map, and warns of those that weaken it.
func checkMarks(z measure.Seizure, in MapInputs) (warnings []string, err error) {
	if _, ok := z.Montaged.SegmentAt(z.Onset); !ok {
		return nil, fmt.Errorf("the onset at %g s lies in a gap or outside the recording, which lasts %g s", z.Onset, z.Montaged.Header().Duration())
	}
	switch length := signals.TotalDuration(z.Montaged.GoodParts(z.Baseline, z.Bad)); {
	case length < signals.ShortestBaseline:
		return nil, fmt.Errorf(
			"the baseline holds %.1f s of good signal, and at least %d s are needed: lengthen it, ideally to 20 s",
			length,
			signals.ShortestBaseline,
		)
	case length < ShortBaseline:
		warnings = append(warnings, fmt.Sprintf("The baseline holds only %.1f s of good signal; about 20 s is advised.", length))
	}
	mapped := eeg.Span{From: ictalSpan(z, slices.Min(in.Latencies)).From, To: ictalSpan(z, slices.Max(in.Latencies)).To}
	warnings = append(warnings, z.Montaged.ArtefactWarnings(z.Montaged.Traces, z.Baseline, mapped)...)
	warnings = append(warnings, BaselineWarnings(z.Baseline, SeizureSpan(z.Onset, z.End), z.Others)...)
	for _, latency := range in.Latencies {
		if signals.TotalDuration(z.Montaged.GoodParts(ictalSpan(z, latency), z.Bad)) < epileptogenicity.IctalSeconds-1e-6 {
			warnings = append(warnings, fmt.Sprintf("Signal is missing at %+g s (end of file, gap or bad stretch).", latency))
			break
		}
	}
	if nyquist := signals.TopRate(z.Montaged.Traces) / 2; in.Band.High > nyquist {
		warnings = append(warnings, fmt.Sprintf("The band stops at %g Hz, half the sampling rate.", nyquist))
	}
	return warnings, nil
}

// sampleFeatures computes the feature's windows in the baseline and at each latency.
func sampleFeatures(
	ctx context.Context,
	z measure.Seizure,
	named []eeg.Derivation,
	in MapInputs,
) (epileptogenicity.Samples, signals.Dropouts, error) {
	traces := make([]eeg.Derivation, len(named))
	for i, d := range named {
		traces[i], _ = z.Montaged.Trace(d.Name)
	}
	out := epileptogenicity.Samples{Baseline: make([][]float64, len(traces)), Ictal: make([][][]float64, len(in.Latencies))}
	plans, err := signals.PlansByRate(traces, func(rate float64) (*epileptogenicity.Features, error) {
		return epileptogenicity.NewFeatures(epileptogenicity.MapSpec{Band: in.Band, Mains: z.Montaged.Mains}, rate)
	})
	if err != nil {
		return out, nil, err
	}
	r := z.Montaged.Reader(traces)
	r.FindHeld = true
	dropped, dead := make(signals.Dropouts, len(traces)), slices.Repeat([]int{-1}, len(traces))
	// gather appends to rows[i] the windows of parts[i], all in one read.
	gather := func(whole eeg.Span, parts [][]eeg.Span, rows [][][]float64) error {
		used := slices.Concat(parts...)
		return r.Read(ctx, whole, func(trace int, p signals.Piece) error {
			if dead[trace] < 0 {
				dead[trace] = len(p.Held.Dead)
			}
			// A contact that is dead on one side only changes the trace's level.
			if piece := (eeg.Span{From: p.Start, To: p.Start + float64(len(p.Samples))/p.Rate}); len(p.Held.Dead) > dead[trace] {
				p.Held.Spans = []eeg.Span{piece}
			} else if len(p.Held.Dead) < dead[trace] {
				p.Held.Spans, dropped[trace] = []eeg.Span{piece}, z.Baseline
			}
			dropped.Blank(trace, p, used)
			if plan := plans[p.Rate]; plan != nil {
				own := z.Montaged.ArtefactsOn(nil, traces[trace])
				for i, spans := range parts {
					for _, span := range spans {
						for _, good := range span.Without(own) {
							rows[i][trace] = plan.Append(rows[i][trace], p.Cut(good).Samples)
						}
					}
				}
			}
			return nil
		})
	}
	if err := gather(z.Baseline, [][]eeg.Span{z.Baseline.Without(z.Bad)}, [][][]float64{out.Baseline}); err != nil {
		return out, nil, err
	}
	parts := make([][]eeg.Span, len(in.Latencies))
	for i, latency := range in.Latencies {
		parts[i], out.Ictal[i] = ictalSpan(z, latency).Without(z.Bad), make([][]float64, len(traces))
	}
	whole := eeg.Span{From: ictalSpan(z, slices.Min(in.Latencies)).From, To: ictalSpan(z, slices.Max(in.Latencies)).To}
	return out, dropped, gather(whole, parts, out.Ictal)
}

// Delays returns each trace's first latency, in s, that is significant twice
// running, and NaN where there is none.
func (m *Map) Delays(alpha float64) []float64 {
	return epileptogenicity.Delay(m.P, m.Inputs.Latencies, alpha)
}

// Steps returns first, first + step and so on, up to last included.
func Steps(first, last, step float64) []float64 {
	steps := make([]float64, int((last-first)/step+1e-9)+1)
	for i := range steps {
		steps[i] = math.Round((first+float64(i)*step)*1e9) / 1e9
	}
	return steps
}

// Table lists t and the family-wise p of each channel at each latency.
func (m *Map) Table() table.Table {
	t := table.Table{Header: []string{"channel", "latency", "t", "p"}}
	for k, latency := range m.Inputs.Latencies {
		for i, d := range m.Traces {
			t.Rows = append(t.Rows, []string{d.Name, table.Number(latency), table.Number(m.T[k][i]), table.Number(m.P[k][i])})
		}
	}
	return t
}

// Latencies returns the map's latencies under some settings, in s from the onset.
func Latencies(settings casefile.Settings) []float64 {
	return Steps(0, settings.LastLatency, settings.LatencyStep)
}

func mapInputs(in measure.Inputs) (MapInputs, error) {
	mapped := MapInputs{Seizures: []measure.Seizure{in.Seizure}, Band: in.Settings.Band, Latencies: Latencies(in.Settings)}
	if in.Grouped {
		mapped.Seizures = in.Group
		if len(in.Group) < 2 {
			return mapped, NeedGroup
		}
	}
	for _, z := range mapped.Seizures {
		if z.Err != nil {
			return mapped, z.Err
		}
		if z.Baseline == (eeg.Span{}) {
			return mapped, NeedBaseline
		}
	}
	return mapped, nil
}

func mapJob(in measure.Inputs) engine.Job[Map] {
	mapped, err := mapInputs(in)
	if err != nil {
		return engine.Blocked[Map](err)
	}
	return mapped.Job()
}
