package detect

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ictus/internal/fixture"
)

// tally counts planted discharges and those that were found.
type tally struct{ found, planted int }

func (t tally) percent() float64 { return 100 * float64(t.found) / float64(t.planted) }

// add counts one discharge. A polyspike may be found at any of its peaks.
func (t *tally) add(hits []Hit, f family, at float64) {
	from, to := at-0.05, at+0.05
	if f.name == polyFamily.name {
		from, to = at-0.15, at+0.3
	}
	t.planted++
	if slices.ContainsFunc(hits, func(h Hit) bool { return h.Time > from && h.Time < to }) {
		t.found++
	}
}

// TestAtlas counts the hits in normal recordings, which are all false, and then plants
// discharges of 5 to 9 SDs of the unfiltered channel.
func TestAtlas(t *testing.T) {
	families := []family{spikeFamily, spikeFamily, sharpFamily, polyFamily}
	all := detectors(fixture.AtlasRate, 0)
	all["sensitive"] = fixture.Must(NewScreened(fixture.AtlasRate, Options{Threshold: math.Pow(1.07, -3)}))
	for _, state := range fixture.AtlasStates {
		recordings := fixture.Atlas(t, state)
		for _, name := range []string{"screened", "sensitive", "envelope"} {
			d := all[name]
			random := rand.New(rand.NewPCG(11, 1))
			tallies := map[string]*tally{spikeFamily.name: {}, sharpFamily.name: {}, polyFamily.name: {}}
			var falseHits, minutes float64
			for _, r := range recordings {
				for _, trace := range r.Samples {
					sd, length := signalOf(trace, fixture.AtlasRate)
					falseHits, minutes = falseHits+float64(len(d.Find(nil, trace))), minutes+length
					x, times := slices.Clone(trace), plantable(random, trace, fixture.AtlasRate)
					for i, at := range times {
						plant(x, fixture.AtlasRate, at, eitherSign(random)*between(random, 5, 9)*sd, families[i%len(families)].draw(random))
					}
					hits := d.Find(nil, x)
					for i, at := range times {
						f := families[i%len(families)]
						tallies[f.name].add(hits, f, at)
					}
				}
			}
			report := fmt.Sprintf("%s, %s: %.3f false a channel-minute in %.0f", state, name, falseHits/minutes, math.Round(minutes))
			for _, f := range families[1:] {
				report += fmt.Sprintf("; %.1f %% of %d %s", tallies[f.name].percent(), tallies[f.name].planted, f.name)
			}
			t.Log(report)
			if name == "screened" && (falseHits/minutes > 0.2 || tallies[spikeFamily.name].percent() < 82) {
				t.Error(report)
			}
		}
	}
}
