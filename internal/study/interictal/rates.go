package interictal

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"ictus/analysis/spikes/detect"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/measure"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

// SpikeRate is how many spikes a channel has in a minute.
var SpikeRate = func() *measure.Measure {
	m := rateMeasure("rate", "Spikes", "spike")
	m.InSummary = &measure.InSummary{
		Order: 100, Column: "spike_rate", Rule: "the spike rate is at least half the highest", Wrapped: [2]string{"Spikes", "/min"},
	}
	return m
}()

// eventRate is the rate of one kind of event, with its column in the table of rates.
type eventRate struct {
	kind    detect.Kind
	column  string
	measure *measure.Measure
}

// rates lists them in the order of their columns. Only the first is known to every detector.
var rates = []eventRate{
	{detect.Spike, "spikes", SpikeRate},
	{detect.Gamma, "gamma", rateMeasure("gammaRate", "Gamma", "gamma")},
	{detect.Ripple, "ripples", rateMeasure("rippleRate", "Ripples", "ripple")},
	{detect.FastRipple, "fast_ripples", rateMeasure("fastRippleRate", "Fast ripples", "fast ripple")},
}

// Measures lists the measures of a detection.
var Measures = func() (all []*measure.Measure) {
	for _, rate := range rates {
		all = append(all, rate.measure)
	}
	return all
}()

// NeedOscillations is the error of a rate that the detector did not look for.
const NeedOscillations engine.Need = "Only the time-frequency detector finds oscillations: detect again with it"

func rateMeasure(id, heading, event string) *measure.Measure {
	return &measure.Measure{
		ID: id, Title: heading + " a minute", Noun: event + " rate", Heading: heading, Unit: "/min",
		LayerName: phrase.Capital(event) + " rate", Help: "How many of these events the channel has in a minute",
		Scope: measure.OfDetection, Higher: measure.MoreEpileptogenic, Format: measure.Decimals(1), Below: "none", Bar: true,
	}
}

// Rate returns the values of one of the Measures.
func (s *Spikes) Rate(m *measure.Measure) (*measure.Scores, error) {
	for _, scores := range s.Rates {
		if scores.Measure == m {
			return scores, nil
		}
	}
	return nil, NeedOscillations
}

// count works out the rates of the kinds of event that the detector looks for.
func (s *Spikes) count() {
	sought := rates[:1]
	if s.Recipe.Detector == casefile.TimeFrequency {
		sought = rates
	}
	minutes := make([]float64, len(s.Traces))
	for i := range minutes {
		minutes[i] = s.minutesOn(i)
	}
	for _, rate := range sought {
		values := make([]float64, len(s.Traces))
		for _, e := range s.Events {
			if e.Kind == rate.kind && s.counts(e) {
				for _, trace := range e.Fired {
					values[trace]++
				}
			}
		}
		floats.Div(values, minutes)
		scores := &measure.Scores{
			Measure: rate.measure, Traces: s.Traces, Hottest: math.Ceil(max(1, measure.Highest(values))),
			SinglesOut: measure.HalfTheBest, Caption: s.Caption(),
		}
		for i, value := range values {
			scores.Scores = append(scores.Scores, measure.Score{Value: value, Detail: math.NaN(), StandsOut: value > 0, Suspect: s.suspects[i]})
		}
		scores.WithholdSuspects()
		s.Rates = append(s.Rates, scores)
	}
}

// minutesOn returns the time in which a trace had a signal. It is NaN on a bad trace, or where
// that is under a tenth of the whole.
func (s *Spikes) minutesOn(trace int) float64 {
	minutes := s.Minutes()
	if lost := s.Montaged.ArtefactsOn(s.Stored.Lost[trace], s.Traces[trace]); lost != nil {
		minutes = 0
		for _, part := range s.Parts {
			minutes += signals.TotalDuration(part.Without(lost)) / 60
		}
	}
	if s.Traces[trace].Bad || minutes < s.Minutes()/10 {
		return math.NaN()
	}
	return minutes
}

// Caption gives the detection's parameters.
func (s *Spikes) Caption() string {
	return strings.TrimSpace(fmt.Sprintf("Spikes: %s, %s montage, %s of good signal; rejected events are left out. %s",
		s.DetectorText(), s.Recipe.Montage, phrase.Duration(60*s.Minutes()), s.SeizureNote()))
}

// DetectorText names the detector with its setting.
func (s *Spikes) DetectorText() string {
	switch s.Recipe.Detector {
	case casefile.Screened:
		return "screened detector, sensitivity " + SensitivityText(s.Recipe.Sensitivity)
	case casefile.TimeFrequency:
		return "time-frequency detector, threshold " + phrase.Plain(cmp.Or(s.Recipe.Threshold, detect.DefaultTimeFrequencyThreshold))
	}
	return "envelope detector, threshold " + phrase.Plain(cmp.Or(s.Recipe.Threshold, detect.DefaultEnvelopeThreshold))
}

// SensitivityText writes a sensitivity with its sign.
func SensitivityText(sensitivity int) string {
	switch {
	case sensitivity > 0:
		return fmt.Sprint("+", sensitivity)
	case sensitivity < 0:
		return fmt.Sprint("−", -sensitivity)
	}
	return "0"
}

// RateTable lists each channel's events a minute.
func (s *Spikes) RateTable() table.Table {
	t := table.Table{Header: []string{"channel"}}
	for _, rate := range rates[:len(s.Rates)] {
		t.Header = append(t.Header, rate.column)
	}
	t.Header = append(t.Header, "suspect")
	for i, d := range s.Traces {
		row := []string{d.Name}
		for _, scores := range s.Rates {
			row = append(row, table.Number(scores.Scores[i].Value))
		}
		t.Rows = append(t.Rows, append(row, s.Artefacts[i].Column()))
	}
	return t
}
