package onset

import (
	"context"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/epileptogenicity"
	"ictus/internal/signals"
)

// sampleFeatures computes the feature's windows in the baseline and at each latency.
func sampleFeatures(
	ctx context.Context,
	artefacts examined,
	named []eeg.Derivation,
	in MapInputs,
) (epileptogenicity.Samples, signals.Dropouts, error) {
	z := artefacts.seizure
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
	if plan := plans[signals.TopRate(traces)]; plan != nil {
		out.Noise = plan.Noise()
	}
	r := z.Montaged.Reader(traces)
	r.FindHeld = true
	dropped, dead := make(signals.Dropouts, len(traces)), slices.Repeat([]int{-1}, len(traces))
	// gather appends to rows[i] the windows of parts[i], all in one read.
	gather := func(whole eeg.Span, parts [][]eeg.Span, rows [][][]float64) error {
		used := slices.Concat(parts...)
		return r.Read(ctx, whole, func(trace int, p signals.Piece) error {
			if !in.Tests(traces[trace], traces) {
				return nil
			}
			artefacts.Clean(traces[trace].Name, p)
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
		parts[i], out.Ictal[i] = in.ictalSpan(z, latency).Without(z.Bad), make([][]float64, len(traces))
	}
	whole := in.mapped(z)
	return out, dropped, gather(whole, parts, out.Ictal)
}
