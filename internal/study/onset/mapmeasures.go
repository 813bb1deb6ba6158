package onset

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"ictus/internal/measure"
	"ictus/internal/phrase"
)

const mapTopic = "Epileptogenicity map"

// The works that describe the map.
const (
	david     = "David O, Blauwblomme T, Job A-S, et al. (2011). Imaging the seizure onset zone with stereo-electroencephalography. Brain 134:2898–911."
	frauscher = "Frauscher B, von Ellenrieder N, Zelmann R, et al. (2018). Atlas of the normal intracranial electroencephalogram. Brain 141:1130–44."
	ayoubian  = "Ayoubian L, Tadel F, David O (2020). Epileptogenicity mapping: a quantitative approach to identify the seizure onset. doi:10.1016/j.nec.2020.03.006"
)

// T is how far a channel's fast activity stands above its baseline, at one latency.
var T = &measure.Measure{
	ID: "t", Title: "t", Noun: "t", Heading: "t", Unit: "t", LayerName: "t on contacts",
	Help:   "t: how far the band's power at this latency stands above the baseline",
	Higher: measure.MoreEpileptogenic, Format: measure.Decimals(1), Below: "not significant", Bar: true,
	Detail: &measure.Detail{
		ID: "p", Heading: "p", Help: "p: one-sided, and corrected for the number of channels and for the drift of real background", Format: phrase.PText, ExtraWidth: 4,
	},
	InSummary: &measure.InSummary{Order: 10, Rule: "t at onset is significant and at least half the highest"},
	Topic:     mapTopic, References: []string{david, ayoubian, frauscher},
	Computation: measure.FromJob(mapJob, tOptionsOf, scoreT),
}

// Delay is the first latency at which a channel is significant twice running.
var Delay = &measure.Measure{
	ID: "delay", Title: "Delay from onset", Noun: "delay", Heading: "Delay", Unit: "s", LayerName: "Delay on contacts",
	Help:   "Delay: the first latency that is significant twice running",
	Higher: measure.LessEpileptogenic, Format: func(seconds float64) string { return phrase.Plain(seconds) + " s" }, Below: "never significant",
	Optional:    true,
	InSummary:   &measure.InSummary{Order: 30, Rule: "the delay is the shortest, and at most 5 s"},
	Topic:       mapTopic,
	Computation: measure.FromJob(mapJob, func(in measure.Inputs) float64 { return in.Settings.Alpha }, scoreDelay),
}

type tOptions struct {
	latency float64
	alpha   float64
}

func tOptionsOf(in measure.Inputs) tOptions { return tOptions{in.Latency, in.Settings.Alpha} }

func scoreT(m *Map, options tOptions) *measure.Scores {
	k := Nearest(m.Inputs.Latencies, options.latency)
	clean := slices.Clone(m.T[k]) // the colours are not spent on an artefact
	for i, suspect := range m.Suspects[k] {
		if suspect.IsOpen() {
			clean[i] = math.NaN()
		}
	}
	s := &measure.Scores{
		Traces: m.Traces, Title: m.Title(k), Hottest: HottestT(clean), SinglesOut: measure.HalfTheBest,
		Caption: m.Caption(options.alpha), Method: m.method(options.alpha), Applied: m.applied(k), Warnings: m.Warnings,
	}
	if m.Inputs.Latencies[k] != 0 {
		s.Heading = "t " + phrase.Signed(phrase.Plain(m.Inputs.Latencies[k])) + " s"
	}
	for i, t := range m.T[k] {
		s.Scores = append(s.Scores, measure.Score{Value: t, Detail: m.P[k][i], StandsOut: m.P[k][i] < options.alpha, Suspect: m.Suspects[k][i]})
	}
	if !slices.ContainsFunc(s.Scores, func(score measure.Score) bool { return score.StandsOut && !score.Suspect.IsOpen() }) {
		s.Warnings = slices.Concat([]string{"No channel is significant at " + LatencyText(m.Inputs.Latencies[k], m.Inputs.Seconds) + ", so their order by t is no finding."}, s.Warnings)
	}
	return s
}

func scoreDelay(m *Map, alpha float64) *measure.Scores {
	s := &measure.Scores{
		Traces: m.Traces, Coldest: m.ColdestDelay(), Hottest: m.Inputs.Latencies[0],
		SinglesOut: func(delay, shortest float64) bool { return delay == shortest && delay <= lateSeconds },
		Caption:    m.Caption(alpha), Method: "The delay is the first latency that is significant twice running.",
	}
	for i, delay := range m.Delays(alpha) {
		recruited := !math.IsNaN(delay)
		score := measure.Score{Value: delay, Detail: math.NaN(), StandsOut: recruited, Never: !recruited && !math.IsNaN(m.T[0][i])}
		if recruited {
			k := Nearest(m.Inputs.Latencies, delay)
			score.Suspect = graver(m.Suspects[k][i], m.Suspects[k+1][i])
		}
		s.Scores = append(s.Scores, score)
	}
	return s
}

// HottestT is the top of the colour scale for some rows of t.
func HottestT(t ...[]float64) float64 { return math.Ceil(max(measure.Highest(t...), 5)) }

// ColdestDelay is the far end of the colour scale of the map's delays, in s.
func (m *Map) ColdestDelay() float64 { return max(m.Inputs.Latencies[len(m.Inputs.Latencies)-1], 1) }

// LatencyText writes the stretch of some seconds that a latency tests, such as "+2 to +5 s".
func LatencyText(latency, seconds float64) string {
	return phrase.Signed(phrase.Plain(latency)) + " to " + phrase.Signed(phrase.Plain(latency+seconds)) + " s"
}

// Title names the map at one of its latencies.
func (m *Map) Title(latency int) string {
	title := "t at " + LatencyText(m.Inputs.Latencies[latency], m.Inputs.Seconds)
	if len(m.Inputs.Seizures) > 1 {
		return "Group " + title
	}
	return title
}

// Caption gives the map's parameters.
func (m *Map) Caption(alpha float64) string {
	in := m.Inputs
	baseline := "a baseline of " + baselineText(in.Seizures[0])
	if len(in.Seizures) > 1 {
		baseline = fmt.Sprintf("the baselines of %d seizures (fixed effects)", len(in.Seizures))
	}
	return fmt.Sprintf("t: %s–%s Hz against %s, %s montage, family-wise p < %s.",
		phrase.Plain(in.Band.Low), phrase.Plain(in.Band.High), baseline, in.Seizures[0].Montaged.Montage, phrase.Plain(alpha))
}

func baselineText(z measure.Seizure) string {
	return phrase.Seconds(z.Baseline.From-z.Onset, 1) + " to " + phrase.Seconds(z.Baseline.To-z.Onset, 1)
}

func (m *Map) method(alpha float64) string {
	in := m.Inputs
	latencies := "at the onset"
	if n := len(in.Latencies); n > 1 {
		latencies = fmt.Sprintf("from each latency of %s to %s s, in steps of %s s",
			phrase.Plain(in.Latencies[0]), phrase.Plain(in.Latencies[n-1]), phrase.Plain(in.Latencies[1]-in.Latencies[0]))
	}
	return fmt.Sprintf("The log amplitude at %s–%s Hz, in windows of 1 s every 0.2 s, is compared between the baseline and the %s s %s, "+
		"by a one-sided t test corrected for the windows' overlap (David 2011; Ayoubian 2020). Channels are significant at a family-wise p < %s "+
		"(Bonferroni, at each latency); p is widened for the drift of real background, as measured on normal recordings (Frauscher 2018).",
		phrase.Plain(in.Band.Low), phrase.Plain(in.Band.High), phrase.Plain(in.Seconds), latencies, phrase.Plain(alpha))
}

func (m *Map) applied(latency int) string {
	first := fmt.Sprintf("%d channels, baseline from %s.", len(intracranial(m.Traces)), baselineText(m.Inputs.Seizures[0]))
	return strings.Join(append([]string{first}, m.WarningsAt(latency)...), " ")
}
