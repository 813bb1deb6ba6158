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
	// Seconds is the length of the stretch that is tested at each latency.
	Seconds float64
}

// highestScalpHz is the top of the bands in which a recording of the scalp alone is mapped.
const highestScalpHz = 30

// Tests reports whether the map of some traces tests one of them. Scalp channels are never ranked
// among intracranial ones, nor by fast activity.
func (in MapInputs) Tests(d eeg.Derivation, among []eeg.Derivation) bool {
	if d.Type.Intracranial() {
		return true
	}
	return in.Band.High <= highestScalpHz && len(intracranial(among)) == 0
}

// Map is the epileptogenicity of each trace at each latency.
type Map struct {
	*epileptogenicity.Map
	Key     engine.Key
	Inputs  MapInputs
	Traces  []eeg.Derivation
	Samples []epileptogenicity.Samples // a seizure each
	// Suspects is latency x trace, as T is.
	Suspects [][]signals.Suspicion
	// Warnings hold for every latency. WarningsAt adds the suspects.
	Warnings []string
}

// Significant reports whether a trace is a finding at a latency: its p is low enough, and it is not suspect.
func (m *Map) Significant(latency, trace int, alpha float64) bool {
	return m.P[latency][trace] < alpha && !m.Suspects[latency][trace].IsOpen()
}

// WarningsAt lists what weakens the map at some latencies, or with none given at any.
func (m *Map) WarningsAt(latencies ...int) []string {
	suspects := make([]signals.Suspicion, len(m.Traces))
	for k, row := range m.Suspects {
		if len(latencies) > 0 && !slices.Contains(latencies, k) {
			continue
		}
		for i, s := range row {
			suspects[i] = graver(suspects[i], s)
		}
	}
	return slices.Concat(signals.SuspicionWarnings(m.Traces, suspects), m.Warnings)
}

// graver returns the first of two suspicions, unless the second matters more.
func graver(first, second signals.Suspicion) signals.Suspicion {
	if first.Reason == "" || (second.IsOpen() && !first.IsOpen()) {
		return second
	}
	return first
}

// Job returns the computation of the map.
func (in MapInputs) Job() engine.Job[Map] {
	key := engine.KeyOf(in.Band, in.Latencies, in.Seconds)
	for _, z := range in.Seizures {
		key = engine.KeyOf(key, z.Name, signalKey(z), z.End, z.Others)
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
	for range in.Latencies {
		m.Suspects = append(m.Suspects, make([]signals.Suspicion, len(m.Traces)))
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
		artefacts, err := examine(ctx, z, in.mapped(z))
		if err != nil {
			return fmt.Errorf("%s%w", prefix, err)
		}
		m.addSuspects(artefacts, prefix)
		warnings = slices.Concat(warnings, artefacts.Warnings, artefacts.TrimmedWarnings(m.Traces, in.ictalSpan(z, 0)))
		samples, dropped, err := sampleFeatures(ctx, artefacts, m.Traces, in)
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
	if !in.Tests(m.Traces[0], m.Traces) && len(intracranial(m.Traces)) == 0 {
		return nil // all are of the scalp, which ScalpNote says
	}
	reason := "no channel could be tested: they are flat, or too little good signal follows the onset"
	if len(m.Warnings) > 0 {
		reason += ". " + m.Warnings[0]
	}
	return errors.New(reason)
}

// addSuspects notes one seizure's artefacts in the stretch of each latency and in the baseline.
func (m *Map) addSuspects(artefacts examined, prefix string) {
	z := artefacts.seizure
	for i, named := range m.Traces {
		d, _ := z.Montaged.Trace(named.Name)
		for k, latency := range m.Inputs.Latencies {
			s := artefacts.suspicion(d, m.Inputs.ictalSpan(z, latency), z.Baseline)
			if s.Reason != "" {
				s.Evidence = prefix + s.Evidence
			}
			m.Suspects[k][i] = graver(m.Suspects[k][i], s)
		}
	}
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
func (in MapInputs) ictalSpan(z measure.Seizure, latency float64) eeg.Span {
	return eeg.Span{From: z.Onset + latency, To: z.Onset + latency + in.Seconds}
}

// mapped is the stretch that all the latencies test.
func (in MapInputs) mapped(z measure.Seizure) eeg.Span {
	return around(z, eeg.Span{From: slices.Min(in.Latencies), To: slices.Max(in.Latencies) + in.Seconds})
}

// Nearest returns the index of the latency that is nearest to one in s.
func Nearest(latencies []float64, latency float64) int {
	nearest := 0
	for k, each := range latencies {
		if math.Abs(each-latency) < math.Abs(latencies[nearest]-latency) {
			nearest = k
		}
	}
	return nearest
}

// checkMarks refuses marks that give no map, and warns of those that weaken it.
func checkMarks(z measure.Seizure, in MapInputs) (warnings []string, err error) {
	warnings, err = checkBaseline(z)
	if err != nil {
		return nil, err
	}
	mapped := in.mapped(z)
	warnings = append(warnings, z.Montaged.ArtefactWarnings(z.Montaged.Traces, z.Baseline, mapped)...)
	if early := mapped.Intersect(eeg.Span{From: mapped.From, To: z.Onset}); early.Overlaps(z.Baseline) {
		warnings = append(warnings, "The baseline overlaps the latencies before the onset, which lowers their t: end it earlier.")
	}
	for _, latency := range in.Latencies {
		if signals.TotalDuration(z.Montaged.GoodParts(in.ictalSpan(z, latency), z.Bad)) < in.Seconds-1e-6 {
			warnings = append(warnings, fmt.Sprintf("Signal is missing at %+g s (end of file, gap or bad stretch).", latency))
			break
		}
	}
	if nyquist := signals.TopRate(z.Montaged.Traces) / 2; in.Band.High > nyquist {
		warnings = append(warnings, fmt.Sprintf("The band stops at %g Hz, half the sampling rate.", nyquist))
	}
	return warnings, nil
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
	t := table.Table{Header: []string{"channel", "latency", "t", "p", "suspect"}, Warnings: m.WarningsAt()}
	for k, latency := range m.Inputs.Latencies {
		for i, d := range m.Traces {
			t.Rows = append(t.Rows, []string{
				d.Name, table.Number(latency), table.Number(m.T[k][i]), table.Number(m.P[k][i]), m.Suspects[k][i].Column(),
			})
		}
	}
	return t
}

// Latencies returns the map's latencies under some settings, in s from the onset.
func Latencies(settings casefile.Settings) []float64 {
	before := math.Floor(-settings.FirstLatency/settings.LatencyStep + 1e-9)
	return Steps(0-before*settings.LatencyStep, settings.LastLatency, settings.LatencyStep)
}

func mapInputs(in measure.Inputs) (MapInputs, error) {
	mapped := MapInputs{
		Seizures: []measure.Seizure{in.Seizure}, Band: in.Settings.Band, Latencies: Latencies(in.Settings), Seconds: in.Settings.WindowSeconds,
	}
	if in.Grouped {
		mapped.Seizures = in.Group
		if len(in.Group) < 2 {
			return mapped, NeedGroup
		}
	}
	for _, z := range mapped.Seizures {
		if err := CanRank(z); err != nil {
			return mapped, err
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
