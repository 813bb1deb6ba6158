package recruitment

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ictus/analysis/dsp"
	"ictus/internal/fixture"
	"ictus/internal/fixture/tracetest"
)

// layout gives the times of a baseline and of a stretch, in s.
type layout struct{ baselineFrom, baselineTo, from, to float64 }

func (l layout) trace(m *Measure, traces tracetest.Traces, c int) *Features {
	baseline := m.Baseline(traces.Cut(c, l.baselineFrom, l.baselineTo))
	return m.Features(baseline, traces.Cut(c, l.from, l.to), l.from)
}

func (l layout) features(m *Measure, traces tracetest.Traces) []*Features {
	features := make([]*Features, len(traces.Samples))
	for c := range features {
		features[c] = l.trace(m, traces, c)
	}
	return features
}

// measureFor skips the mains that a recording shows, which differs among the atlas's hospitals.
func measureFor(p tracetest.Traces) *Measure {
	var rows [][]float32
	for c := range p.Samples {
		rows = append(rows, p.Cut(c, 0, 10))
	}
	return fixture.Must(NewMeasure(p.Rate, dsp.DetectMains(rows, p.Rate)))
}

func percent(count, of int) float64 { return 100 * float64(count) / float64(of) }

func TestAtlasShams(t *testing.T) {
	tracetest.InEachState(t, func(t *testing.T, patients []tracetest.Traces) {
		for _, seconds := range []float64{20, 8} {
			var shams, onsets, large, largeOnsets int
			for _, l := range []layout{{0, seconds, 20, 60}, {60 - seconds, 60, 0, 40}} {
				var joined []*Features
				for _, p := range patients {
					features := l.features(measureFor(p), p)
					shams++
					if slices.ContainsFunc(Decide(features), Recruitment.Recruited) {
						onsets++
					}
					joined = append(joined, features...)
				}
				for ; len(joined) >= 128; joined = joined[128:] {
					large++
					if slices.ContainsFunc(Decide(joined[:128]), Recruitment.Recruited) {
						largeOnsets++
					}
				}
			}
			t.Logf("baseline of %g s: an onset in %.1f %% of %d shams, and in %d of %d sets of 128 channels",
				seconds, percent(onsets, shams), shams, largeOnsets, large)
			if percent(onsets, shams) > 10 {
				t.Error("that is over 10 %")
			}
		}
	})
}

// tally counts the outcomes of planted onsets.
type tally struct{ trials, first, found, withinStep, withinSecond, named int }

func (y tally) String() string {
	return fmt.Sprintf("first in %3.0f %% of %d; of the %3.0f %% found, %3.0f %% within 0.25 s, %3.0f %% within 1 s, %3.0f %% named",
		percent(y.first, y.trials), y.trials, percent(y.found, y.trials),
		percent(y.withinStep, y.found), percent(y.withinSecond, y.found), percent(y.named, y.found))
}

// try plants an onset on one channel, and a stronger fast discharge on up to three others 3 to 8 s later.
// Half of the onsets grow over up to 2 s, and their time is right anywhere on that ramp.
func (y *tally) try(m *Measure, p tracetest.Traces, l layout, features []*Features, kind planting, random *rand.Rand) {
	order := random.Perm(len(p.Samples))
	onset, ramp := l.from+5+5*random.Float64(), max(0, 4*random.Float64()-2)
	if math.IsNaN(float64(p.Cut(order[0], onset, l.to)[0] + p.Cut(order[0], onset+2, l.to)[0])) {
		return // it would start in padding
	}
	features, p.Samples = slices.Clone(features), slices.Clone(p.Samples)
	for i, c := range order[:min(4, len(order))] {
		rms := rmsOf(p.Cut(c, l.baselineFrom, l.baselineTo))
		p.Samples[c] = slices.Clone(p.Samples[c])
		s := site{p.Cut(c, onset, l.to), p.Rate, rms, ramp, random}
		if i == 0 {
			kind.plant(s, s.between(10, 20))
		} else {
			s.ramp = 0
			s.after(s.between(3, 8)).rhythm(15, s.between(3, 6), s.between(70, 88), 0)
		}
		features[c] = l.trace(m, p, c)
	}
	r := Decide(features)[order[0]]
	miss := max(onset-r.Time, r.Time-onset-ramp)
	count := func(total *int, so bool) {
		if so {
			*total++
		}
	}
	y.trials++
	count(&y.first, r.Rank == 1)
	count(&y.found, r.Recruited())
	count(&y.withinStep, miss <= Step)
	count(&y.withinSecond, miss <= 1)
	count(&y.named, r.Pattern == kind.want)
}

func TestAtlasPlantedOnsets(t *testing.T) {
	tracetest.InEachState(t, func(t *testing.T, patients []tracetest.Traces) {
		random, tallies := rand.New(rand.NewPCG(1, 1)), make([]tally, len(plantings))
		for _, p := range patients {
			if len(p.Samples) < 2 {
				continue
			}
			m := measureFor(p)
			for _, l := range []layout{{0, 20, 20, 60}, {40, 60, 0, 40}, {5, 25, 30, 60}} {
				features := l.features(m, p)
				for i, kind := range plantings {
					tallies[i].try(m, p, l, features, kind, random)
				}
			}
		}
		for i, y := range tallies {
			t.Logf("%-17s %v", plantings[i].name, y)
			if percent(y.first, y.trials) < 90 {
				t.Errorf("%s: under 90 %% rank first", plantings[i].name)
			}
		}
	})
}
