package onset

import (
	"fmt"
	"math"

	"ictus/internal/engine"
	"ictus/internal/measure"
	"ictus/internal/phrase"
)

const balatskaya = "Balatskaya A, Roehri N, Lagarde S, et al. (2020). The Connectivity Epileptogenicity Index (cEI). Clin Neurophysiol 131:1947–55."

// CEI is the connectivity epileptogenicity index: EI, and how many other channels a channel drives.
var CEI = &measure.Measure{
	ID: "cei", Title: "Connectivity EI", Noun: "cEI", Heading: "cEI", Unit: "cEI", LayerName: "Connectivity EI on contacts",
	Help:   "cEI: EI plus the number of channels that this one drives at 12–45 Hz, scaled from 0 to 1",
	Higher: measure.MoreEpileptogenic, Format: measure.Decimals(2), Below: "under " + phrase.Plain(EIThreshold), Bar: true, Slow: true,
	Topic: "Connectivity EI", References: []string{balatskaya},
	Computation: measure.FromJob(outDegreeJob, eiOptionsOf, scoreCEI),
}

func outDegreeJob(in measure.Inputs) engine.Job[OutDegrees] {
	if err := CanRank(in.Seizure); err != nil {
		return engine.Blocked[OutDegrees](err)
	}
	return OutDegreeJob(in.Seizure, in.Settings.EIStretch)
}

func scoreCEI(d *OutDegrees, options eiOptions) *measure.Scores {
	c := d.Index(options.detector, options.edits)
	s := &measure.Scores{
		Traces: c.EI.Traces, Hottest: 1, Warnings: c.cautions(),
		Caption: fmt.Sprintf("cEI: EI and the out-degree at 12–45 Hz, from %s to %s.",
			phrase.Seconds(d.Span.From-options.onset, 0), phrase.Seconds(d.Span.To-options.onset, 0)),
		Method: "The out-degree is the median number of channels that one leads with an h² of 0.2 or more, at 12–45 Hz, in windows of 3 s. " +
			"cEI is the sum of that and EI, each scaled to 1, scaled to 1 (after Balatskaya 2020).",
	}
	counts := c.EI.StandsOut || c.drives()
	for i, index := range c.Indices {
		s.Scores = append(s.Scores, measure.Score{Value: index, Detail: math.NaN(), StandsOut: counts && index >= EIThreshold, Suspect: c.Suspects[i]})
	}
	return s
}
