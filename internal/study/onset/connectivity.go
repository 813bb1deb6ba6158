package onset

import (
	"context"
	"errors"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/epileptogenicity"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/measure"
	"ictus/internal/signals"
	"ictus/internal/study/onset/cei"
)

// OutDegrees holds how many other traces each one drives around the onset, with the energy
// ratios that the connectivity EI also needs.
type OutDegrees struct {
	Ratios *Ratios
	Span   eeg.Span
	// Degrees and Suspects have one entry for each of the ratios' traces.
	Degrees  []float64
	Suspects []signals.Suspicion
}

// OutDegreeJob returns their computation. The stretch is that of EI, in s from the onset.
func OutDegreeJob(z measure.Seizure, eiStretch eeg.Span) engine.Job[OutDegrees] {
	ratios := RatioJobAround(z, eiStretch)
	key := engine.KeyOf("out-degrees", ratios.Key)
	return engine.Job[OutDegrees]{Key: key, Err: ratios.Err, Title: "Connectivity EI", Run: func(ctx context.Context) (*OutDegrees, error) {
		r, err := ratios.Do(ctx)
		if err != nil {
			return nil, err
		}
		segment, _ := z.Montaged.SegmentAt(z.Onset) // the ratios have found it
		d := &OutDegrees{Ratios: r, Span: segment.Intersect(around(z, cei.DefaultStretch()))}
		return d, d.compute(ctx, z)
	}}
}

func (d *OutDegrees) compute(ctx context.Context, z measure.Seizure) error {
	const shortestSeconds = 6
	if d.Span.Duration() < shortestSeconds {
		return errors.New("the connectivity EI needs at least 6 s of signal around the onset")
	}
	artefacts, err := examine(ctx, z, d.Span)
	if err != nil {
		return err
	}
	traces := d.Ratios.Traces
	thinned := make([]cei.Trace, len(traces))
	reader := z.Montaged.Reader(traces)
	reader.FindHeld = true
	err = reader.Read(ctx, d.Span, func(trace int, p signals.Piece) (err error) {
		if artefacts.prepare(traces[trace], p) {
			thinned[trace], err = cei.Thin(p.Samples, p.Rate)
		}
		return err
	})
	if err != nil {
		return err
	}
	// The out-degree is a median over the stretch, which an artefact moves only where it fills
	// much of that. One at its start is taken for such.
	start := eeg.Span{From: d.Span.From, To: z.Onset + summedSeconds}
	for _, trace := range traces {
		d.Suspects = append(d.Suspects, artefacts.suspicion(trace, start))
	}
	if len(intracranial(traces)) == 0 {
		d.Degrees = slices.Repeat([]float64{math.NaN()}, len(traces))
		return nil
	}
	d.Degrees, err = cei.OutDegrees(ctx, thinned, z.Montaged.Mains, engine.Progress(ctx))
	return err
}

// ConnectivityEI is the connectivity epileptogenicity index of each trace.
type ConnectivityEI struct {
	*OutDegrees
	EI       *EIResult
	Indices  []float64
	Suspects []signals.Suspicion
}

// Index joins the out-degrees with EI.
func (d *OutDegrees) Index(detector epileptogenicity.Detector, edits []casefile.EditedTime) *ConnectivityEI {
	c := &ConnectivityEI{OutDegrees: d, EI: d.Ratios.EI(detector, edits), Suspects: slices.Clone(d.Suspects)}
	for i, ei := range c.EI.Indices {
		if ei > 0 {
			c.Suspects[i] = graver(c.Suspects[i], c.EI.Suspects[i])
		}
	}
	c.Indices, _ = cei.Index(c.EI.Indices, d.Degrees) // both have an entry for each trace
	return c
}

// drives reports whether any trace that is not suspect drives another.
func (c *ConnectivityEI) drives() bool {
	for i, degree := range c.Degrees {
		if degree > 0 && !c.Suspects[i].IsOpen() {
			return true
		}
	}
	return false
}

// cautions lists what weakens the index, apart from the suspects.
func (c *ConnectivityEI) cautions() []string {
	switch {
	case !c.EI.IsMeasured():
		return nil
	case !c.EI.StandsOut && !c.drives():
		return []string{"No fast discharge stands out and no channel drives another, so cEI is no finding here."}
	case !c.EI.StandsOut:
		return []string{"No fast discharge stands out. cEI gives some channel 1 in normal signal too, so read it only where the traces show a seizure."}
	case !c.drives():
		return []string{"No channel drives another, so cEI is EI alone."}
	}
	return nil
}

// Table lists each channel's EI, out-degree and cEI.
func (c *ConnectivityEI) Table() table.Table {
	t := table.Table{
		Header:   []string{"channel", "ei", "outdegree", "cei", "suspect"},
		Warnings: slices.Concat(signals.SuspicionWarnings(c.EI.Traces, c.Suspects), c.cautions(), c.EI.cautions()),
	}
	for i, d := range c.EI.Traces {
		t.Rows = append(t.Rows, []string{
			d.Name, table.Number(c.EI.Indices[i]), table.Number(c.Degrees[i]), table.Number(c.Indices[i]), c.Suspects[i].Column(),
		})
	}
	return t
}
