package onset

import (
	"fmt"
	"strings"

	"ictus/analysis/epileptogenicity"
	"ictus/internal/casefile"
	"ictus/internal/measure"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

const bartolomei = "Bartolomei F, Chauvel P, Wendling F (2008). Epileptogenicity of brain structures in human temporal lobe epilepsy: a quantified study from intracerebral EEG. Brain 131:1818–30."

// EI is the epileptogenicity index: how early and how strong a channel's fast discharge is.
var EI = &measure.Measure{
	ID: "ei", Title: "Epileptogenicity index", Noun: "EI", Heading: "EI", Unit: "EI", LayerName: "EI on contacts",
	Help:   "EI: how early and how strong the fast discharge is, from 0 to 1",
	Higher: measure.MoreEpileptogenic, Format: measure.Decimals(2), Below: "under " + phrase.Plain(EIThreshold), Bar: true,
	Detail: &measure.Detail{
		ID: "detection", Heading: "EI time", Help: "EI time: when the index detected the fast discharge, from the onset",
		Format: func(seconds float64) string { return phrase.Seconds(seconds, 2) }, FromOnset: true, ExtraWidth: 8,
	},
	InSummary: &measure.InSummary{Order: 20, Rule: "EI is 0.3 or more, in a fast discharge that starts within 5 s"},
	Topic:     "Epileptogenicity index (EI)", References: []string{bartolomei},
	Computation: measure.FromJob(ratioJob, eiOptionsOf, scoreEI),
}

type eiOptions struct {
	detector epileptogenicity.Detector
	edits    []casefile.EditedTime
	onset    float64
}

func eiOptionsOf(in measure.Inputs) eiOptions {
	return eiOptions{in.Settings.Detector, in.Seizure.EIDetections, in.Seizure.Onset}
}

func scoreEI(r *Ratios, options eiOptions) *measure.Scores {
	x := r.EI(options.detector, options.edits)
	s := &measure.Scores{
		Traces: x.Traces, Hottest: 1, Caption: x.Caption(options.onset), Method: x.method(), Applied: x.applied(options.onset),
		Warnings: x.cautions(),
	}
	if !x.StandsOut {
		s.Title = "EI: no fast discharge stands out"
	}
	if x.lateness() > lateSeconds {
		s.SinglesOut = func(_, _ float64) bool { return false } // spread must not outvote the onset
	}
	for i, ei := range x.Indices {
		s.Scores = append(s.Scores, measure.Score{
			Value: ei, Detail: x.Detections[i] - options.onset, Edited: x.Edited[i], Suspect: x.Suspects[i],
			StandsOut: ei >= EIThreshold && (x.StandsOut || x.Suspects[i].IsOpen()),
		})
	}
	return s
}

func (x *EIResult) editedTraces() (names []string) {
	for i, d := range x.Traces {
		if x.Edited[i] {
			names = append(names, d.Name)
		}
	}
	return names
}

func (x *EIResult) spanText(onset float64) string {
	return phrase.Seconds(x.Span.From-onset, 1) + " to " + phrase.Seconds(x.Span.To-onset, 1)
}

// Caption gives the index's parameters, with times from the onset.
func (x *EIResult) Caption(onset float64) string {
	text := fmt.Sprintf("EI: %s, bias %s, threshold %s", x.spanText(onset), phrase.Plain(x.Detector.Bias), phrase.Plain(x.Detector.Threshold))
	if edited := x.editedTraces(); edited != nil {
		text += fmt.Sprintf(", %d of the detections edited (*)", len(edited))
	}
	return text + "."
}

func (x *EIResult) method() string {
	return fmt.Sprintf("A rise in the ratio of the energies at 12.4–97 and 3.5–12.4 Hz is detected by the Page-Hinkley test, "+
		"with a bias of %s and a threshold of %s, for which no values are published. "+
		"EI is that ratio over the next 5 s, weighted by how early it rises and scaled to the highest channel (Bartolomei 2008).",
		phrase.Plain(x.Detector.Bias), phrase.Plain(x.Detector.Threshold))
}

func (x *EIResult) applied(onset float64) string {
	text := x.spanText(onset)
	if nyquist := signals.TopRate(x.Traces) / 2; nyquist < 97 {
		text += ", with no signal above " + phrase.Plain(nyquist) + " Hz"
	}
	if edited := x.editedTraces(); edited != nil {
		text += ", with the detection edited on " + phrase.List(edited)
	}
	return strings.Join(append([]string{text + "."}, x.AllWarnings()...), " ")
}
