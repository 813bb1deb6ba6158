package artefact_test

import (
	"flag"
	"fmt"
	"math"
	"sort"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
	"ictus/internal/signals/artefact"
	"ictus/internal/signals/artefact/artefacttest"
)

var seedOffset = flag.Int("plantings", 0, "a number that chooses other contacts, lengths and noise for the planted artefacts")

func judge(tb testing.TB, in artefact.Input) artefact.Verdict {
	tb.Helper()
	verdict, err := artefact.Judge(tb.Context(), in)
	fixture.Check(tb, err)
	return verdict
}

// tally counts trials, and those that went wrong.
type tally struct{ trials, wrong int }

func (c *tally) add(wrong bool) {
	c.trials++
	if wrong {
		c.wrong++
	}
}

func (c *tally) check(t *testing.T, what string, mostPercent float64) {
	t.Helper()
	percent := 100 * float64(c.wrong) / float64(c.trials)
	t.Logf("%s: %d of %d (%.1f %%)", what, c.wrong, c.trials, percent)
	if !(percent <= mostPercent) {
		t.Errorf("%s: over %g %%", what, mostPercent)
	}
}

// misses counts planted artefacts, also for each of their strengths.
type misses struct {
	tally
	byStrength [3]tally
}

func (m *misses) check(t *testing.T, what string, mostPercent float64) {
	t.Helper()
	s := m.byStrength
	t.Logf("%s, weakest first: %d, %d and %d of %d", what, s[0].wrong, s[1].wrong, s[2].wrong, s[0].trials)
	m.tally.check(t, what, mostPercent)
}

// trial is one planting on one trace.
type trial struct {
	seizure  artefacttest.Seizure
	planting artefacttest.Planting
	montage  eeg.Montage
	trace    int
	channels []int
	span     eeg.Span
	seed     uint64
}

func newTrial(z artefacttest.Seizure, p artefacttest.Planting, seed int) trial {
	r := trial{seizure: z, planting: p, montage: eeg.Bipolar, seed: uint64(seed)}
	r.span = eeg.Span{From: z.Onset, To: z.Onset + float64(4+seed%6)}
	if p.Reason == artefact.Reference {
		r.montage = eeg.Recorded
	}
	traces := z.Traces(r.montage)
	r.trace = seed * 7 % len(traces)
	terms := traces[r.trace].Terms
	r.channels = []int{terms[seed%len(terms)].Channel}
	return r
}

func (r trial) planted(size float64) artefacttest.Seizure {
	return r.seizure.Plant(r.planting, size, r.span, r.seed, r.channels...)
}

// leastSize returns the size, in steps of √2, from which the planting raises the trace's t by 3 or doubles its
// fast activity. A planting that does neither, such as a flat stretch, gets 100 µV.
func (r trial) leastSize() (size float64, raises bool) {
	z := r.seizure
	trace, features := z.Traces(r.montage)[r.trace], z.NewFeatures()
	cleanT, cleanLevel := z.T(features, z.Derived(trace)), z.Level(features, z.Derived(trace))
	sizeAt := func(step int) float64 { return 2 * math.Pow(math.Sqrt2, float64(step)) }
	const steps = 27
	step := sort.Search(steps, func(step int) bool {
		x := r.planted(sizeAt(step)).Derived(trace)
		return z.T(features, x) >= cleanT+3 || z.Level(features, x) >= cleanLevel+math.Ln2
	})
	if step == steps || r.planting.Reason == artefact.Disconnected {
		return 100, false
	}
	return sizeAt(step), true
}

// missed plants the artefact at three strengths, and counts the times when it is not the trace's first reason in
// the first 3 s of the seizure, or is laid to the wrong contact. Clipping that raises nothing may be called harmless.
func (r trial) missed(t *testing.T, count *misses) {
	least, raises := r.leastSize()
	if r.planting.Reason == artefact.Reference {
		r.channels = nil
		for c := range r.seizure.Channels {
			r.channels = append(r.channels, c)
		}
	}
	span := r.span
	span.To = span.From + 3
	for k, factor := range []float64{1, 2.5, 8} {
		in := r.planted(factor * least).Input(r.montage)
		// The traces far from the contact play no part, and take time.
		first := max(0, r.trace-8)
		in.Traces = in.Traces[first:min(len(in.Traces), r.trace+8)]
		verdict := judge(t, in)
		found := verdict.During(r.trace-first, span)
		if !raises && len(found) == 0 {
			found = artefact.Verdict{Suspects: verdict.Harmless}.During(r.trace-first, r.span)
		}
		right := len(found) > 0 && found[0].Reason == r.planting.Reason
		right = right && (found[0].Contact == "" || found[0].Contact == r.seizure.Channels[r.channels[0]].Name)
		count.add(!right)
		count.byStrength[k].add(!right)
		if !right {
			t.Logf("%s, %s, %s at %.0f µV (%g times the least): %s", r.seizure.Name, in.Traces[r.trace-first].Name,
				r.planting.Name, factor*least, factor, describe(found))
		}
	}
}

func describe(suspects []artefact.Suspect) string {
	text := ""
	for _, s := range suspects {
		text += fmt.Sprintf("[%s %s: %s]", s.Reason, s.Contact, s.Evidence)
	}
	return text
}

func TestPlantedArtefactsAreNamed(t *testing.T) {
	pt01 := artefacttest.PT01(t)
	var count misses
	for i, z := range append(artefacttest.Kramer(t), pt01, pt01, pt01) {
		for k, p := range artefacttest.Artefacts() {
			newTrial(z, p, 5*i+k+*seedOffset).missed(t, &count)
		}
	}
	count.check(t, "missed or misnamed", 5)
}

func TestPlantedArtefactsAreNamedAtOtherRates(t *testing.T) {
	pt01 := artefacttest.PT01(t)
	// Under 350 Hz muscle and pops cannot always be told from a seizure, so the bounds only guard what is reached.
	mostPercent := []float64{25, 12, 5, 5}
	for i, rate := range []float64{200, 256, 512, 2048} {
		t.Run(fmt.Sprint(rate), func(t *testing.T) {
			z := pt01.Resampled(rate)
			var count misses
			for k, p := range artefacttest.Artefacts() {
				newTrial(z, p, 3*i+k+*seedOffset).missed(t, &count)
			}
			count.check(t, "missed or misnamed", mostPercent[i])
		})
	}
}
