package epileptogenicity_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ictus/analysis/eeg"
	"ictus/analysis/epileptogenicity"
	"ictus/internal/fixture"
	"ictus/internal/fixture/tracetest"
)

// atlasSeconds is the least length of a recording of the atlas.
const atlasSeconds = 60

// measured holds the features of a whole normal recording, channel x window.
type measured struct {
	features [][]float64
	noise    epileptogenicity.Noise
}

func measure(patients []tracetest.Traces, band eeg.Band) []measured {
	f := fixture.Must(epileptogenicity.NewFeatures(epileptogenicity.MapSpec{Band: band, Mains: 60}, fixture.AtlasRate))
	all := make([]measured, len(patients))
	for i, p := range patients {
		all[i].noise = f.Noise()
		for _, x := range p.Samples {
			all[i].features = append(all[i].features, f.Append(nil, x))
		}
	}
	return all
}

// windows returns the windows wholly inside a stretch of whole seconds, less those in padding.
func (m measured) windows(from, seconds int) [][]float64 {
	var rows [][]float64
	for _, y := range m.features {
		rows = append(rows, slices.DeleteFunc(slices.Clone(y[5*from:5*(from+seconds)-4]), math.IsNaN))
	}
	return rows
}

// sham takes a baseline, and a latency for each sham onset.
func (m measured) sham(from, baseline, ictal int, onsets ...int) epileptogenicity.Samples {
	s := epileptogenicity.Samples{Baseline: m.windows(from, baseline), Noise: m.noise}
	for _, onset := range onsets {
		s.Ictal = append(s.Ictal, m.windows(onset, ictal))
	}
	return s
}

// shams starts a baseline every 12 s, and puts an onset every 3 s from 2 to 30 s after it.
func (m measured) shams(baseline, ictal int) []epileptogenicity.Samples {
	var all []epileptogenicity.Samples
	for from := 0; from+baseline+2+ictal <= atlasSeconds; from += 12 {
		var onsets []int
		for onset := from + baseline + 2; onset <= min(atlasSeconds-ictal, from+baseline+30); onset += 3 {
			onsets = append(onsets, onset)
		}
		all = append(all, m.sham(from, baseline, ictal, onsets...))
	}
	return all
}

// leastPs gathers the least family-wise p of each sham map.
type leastPs []float64

func (l *leastPs) add(m *epileptogenicity.Map) {
	for _, p := range m.P {
		p = slices.DeleteFunc(slices.Clone(p), math.IsNaN)
		if len(p) > 0 {
			*l = append(*l, slices.Min(p))
		}
	}
}

func (l leastPs) percentUnder(alpha float64) float64 {
	return 100 * float64(floats.Count(func(p float64) bool { return p < alpha }, l)) / float64(len(l))
}

func (l leastPs) check(t *testing.T, name string) {
	t.Helper()
	t.Logf("%-36s %5d maps: %.1f %% at 0.05, %.1f %% at 0.01, %.2f %% at 0.001",
		name, len(l), l.percentUnder(0.05), l.percentUnder(0.01), l.percentUnder(0.001))
	if !(l.percentUnder(0.05) <= 7) {
		t.Errorf("%s: over 7 %% of sham maps are significant at 0.05", name)
	}
}

func TestAtlasShamMaps(t *testing.T) {
	tracetest.InEachState(t, func(t *testing.T, patients []tracetest.Traces) {
		run := func(recordings []measured, band eeg.Band, baseline, ictal int) {
			var least leastPs
			for _, r := range recordings {
				for _, s := range r.shams(baseline, ictal) {
					least.add(testChannels(t, s))
				}
			}
			least.check(t, fmt.Sprintf("%g-%g Hz, %d s against %d s", band.Low, band.High, ictal, baseline))
		}
		band := epileptogenicity.DefaultBand()
		recordings := measure(patients, band)
		for _, seconds := range [][2]int{{20, 3}, {5, 3}, {10, 3}, {30, 3}, {20, 2}, {20, 6}, {20, 10}, {5, 10}} {
			run(recordings, band, seconds[0], seconds[1])
		}
		for _, hz := range [][2]float64{{2, 4}, {4, 8}, {8, 13}, {13, 30}, {2, 40}, {30, 45}, {70, 80}, {40, 100}} {
			band := eeg.Band{Low: hz[0], High: hz[1]}
			recordings := measure(patients, band)
			run(recordings, band, 20, 3)
			run(recordings, band, 5, 3)
		}
	})
}

// joined deals all channels into overlapping sets of one size, since no patient of the atlas has a whole implantation.
func joined(recordings []measured, count int) []measured {
	var channels [][]float64
	for _, r := range recordings {
		channels = append(channels, r.features...)
	}
	var sets []measured
	for first := 0; first+count <= len(channels); first += max(count/8, min(count, 4)) {
		sets = append(sets, measured{channels[first:][:count], recordings[0].noise})
	}
	return sets
}

func TestAtlasShamChannelCounts(t *testing.T) {
	tracetest.InEachState(t, func(t *testing.T, patients []tracetest.Traces) {
		recordings := measure(patients, epileptogenicity.DefaultBand())
		for _, count := range []int{1, 4, 128} {
			var least leastPs
			for _, r := range joined(recordings, count) {
				for _, s := range r.shams(20, 3) {
					least.add(testChannels(t, s))
				}
			}
			least.check(t, fmt.Sprintf("%d channels", count))
		}
	})
}

// A group's sham seizures are separate parts of one recording.
func TestAtlasShamGroups(t *testing.T) {
	tracetest.InEachState(t, func(t *testing.T, patients []tracetest.Traces) {
		recordings := measure(patients, epileptogenicity.DefaultBand())
		for _, size := range []int{2, 3, 4} {
			var least leastPs
			part := atlasSeconds / size
			for _, r := range recordings {
				for baseline := 5; baseline+5 <= part; baseline += 3 {
					var group []epileptogenicity.Samples
					for from := 0; from < atlasSeconds; from += part {
						group = append(group, r.sham(from, baseline, 3, from+baseline+1, from+part-3))
					}
					least.add(testChannels(t, group...))
				}
			}
			least.check(t, fmt.Sprintf("groups of %d", size))
		}
	})
}

// The channels are laid along made-up shafts, close together or far apart.
func TestAtlasShamImages(t *testing.T) {
	tracetest.InEachState(t, func(t *testing.T, patients []tracetest.Traces) {
		least := map[string]leastPs{}
		recordings := measure(patients, epileptogenicity.DefaultBand())
		for i, r := range slices.Concat(recordings, joined(recordings, 128)) {
			channels := len(r.features)
			positions := shafts((channels+7)/8, 8, []float64{9, 22}[i%2])[:channels]
			for name, sampling := range samplings(positions) {
				if channels == 128 {
					name += ", 128 channels"
				}
				for _, s := range r.shams(20, 3) {
					image := testImage(t, sampling, s)
					for latency, values := range image.T {
						values := slices.DeleteFunc(fixture.Widen(values), math.IsNaN)
						if len(values) > 0 {
							least[name] = append(least[name], image.P(latency, slices.Max(values)))
						}
					}
				}
			}
		}
		for _, name := range slices.Sorted(maps.Keys(least)) {
			least[name].check(t, name)
		}
	})
}
