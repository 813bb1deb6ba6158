package spikes

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"ictus/analysis/dsp"
	"ictus/formats"
	"ictus/internal/fixture"
	"ictus/internal/numeric/kernel"
)

var (
	focal = map[int]float64{3: 0.5, 4: 1, 5: 0.5}
	usual = kind{shape: spikeAndWave, field: focal}
)

func broad(centre int) map[int]float64 {
	field := map[int]float64{}
	for c := range 24 {
		field[c] = bell(float64(c-centre), 5)
	}
	return field
}

var pairs = []struct {
	name string
	a, b kind
}{
	{"apart", usual, kind{shape: spikeAndWave, field: map[int]float64{14: 1, 15: -0.7}}},
	{"neighbours", usual, kind{shape: spikeAndWave, field: map[int]float64{4: 0.5, 5: 1, 6: 0.5}}},
	{"gradient", kind{shape: spikeAndWave, field: map[int]float64{3: 1, 4: 0.7, 5: 0.3}}, kind{shape: spikeAndWave, field: map[int]float64{3: 0.3, 4: 0.7, 5: 1}}},
	{"reversal", kind{shape: spikeAndWave, field: map[int]float64{3: 1, 4: 1}}, kind{shape: spikeAndWave, field: map[int]float64{3: 1, 4: -1}}},
	{"spread", usual, kind{spikeAndWave, map[int]float64{3: 0.5, 4: 1, 5: 0.5, 12: 0.95, 13: -0.6}, map[int]float64{12: 0.015, 13: 0.015}}},
	{"polarity", usual, kind{shape: func(t float64) float64 { return -spikeAndWave(t) }, field: focal}},
	{"width", usual, kind{shape: sharpWave, field: focal}},
	{"phases", kind{shape: loneSpike, field: focal}, kind{shape: biphasic, field: focal}},
	{"broad", kind{shape: spikeAndWave, field: broad(8)}, kind{shape: spikeAndWave, field: broad(15)}},
}

func events(rng *rand.Rand, o ongoing, kinds []kind, counts ...int) (signatures []Signature, truth []int) {
	for k, n := range counts {
		truth = append(truth, slices.Repeat([]int{k}, n)...)
	}
	rng.Shuffle(len(truth), func(i, j int) { truth[i], truth[j] = truth[j], truth[i] })
	for _, k := range truth {
		signatures = append(signatures, kinds[k].event(rng, o))
	}
	return signatures, truth
}

// agreement gives the worst purity of the planted kinds' main types, and the
// least share of a kind that its main type holds.
func agreement(types, truth []int) (purity, whole float64) {
	purity, whole = 1, 1
	for k := range slices.Max(truth) + 1 {
		own, all, total := make([]float64, len(types)), make([]float64, len(types)), 0.0
		for i, number := range types {
			if all[number]++; truth[i] == k {
				own[number]++
				total++
			}
		}
		most := slices.Max(own)
		purity, whole = min(purity, most/all[slices.Index(own, most)]), min(whole, most/total)
	}
	return purity, whole
}

func checkPairs(t *testing.T, rng *rand.Rand, o ongoing, wanted float64, counts ...int) {
	for _, pair := range pairs {
		signatures, truth := events(rng, o, []kind{pair.a, pair.b}, counts...)
		types, err := Cluster(t.Context(), signatures)
		fixture.Check(t, err)
		purity, whole := agreement(types, truth)
		report := t.Logf
		if purity < 0.95 || whole < wanted {
			report = t.Errorf
		}
		report("%s at %g Hz, %v events: %.3f pure, %.3f whole, %d types", pair.name, o.rate, counts, purity, whole, slices.Max(types)+1)
	}
}

func TestPlantedTypesArePureAndWhole(t *testing.T) {
	for i, rate := range []float64{200, 512, 1024} {
		rng := rand.New(rand.NewPCG(1, uint64(i)))
		o := pinkWithAlpha(rng, 32, 1<<16, rate)
		checkPairs(t, rng, o, 0.95, 100, 100)
		checkPairs(t, rng, o, 0.9, 200, 40)
	}
}

func TestPlantedTypesInARealBackground(t *testing.T) {
	recording, err := formats.Open(fixture.Shared(t, "pt01/interictal.edf"))
	fixture.Check(t, err)
	defer recording.Close()
	o, channels := ongoing{rate: recording.Header().Channels[0].Rate}, []int{}
	for c, channel := range recording.Header().Channels {
		if channel.Type.Intracranial() {
			channels, o.rows = append(channels, c), append(o.rows, make([]float32, int(15*o.rate)))
		}
	}
	fixture.Check(t, recording.Read(o.rows, channels, 0, 0))
	for c := range len(o.rows) - 1 {
		kernel.AddScaled(o.rows[c], -1, o.rows[c+1])
	}
	o.rows = o.rows[:len(o.rows)-1]
	filter, err := dsp.NewFilter(dsp.FilterSpec{HighPass: 1, Notch: 60}, o.rate)
	fixture.Check(t, err)
	filter.Apply(o.rows)
	var loudness []float64
	for _, row := range o.rows[3:6] {
		loudness = append(loudness, math.Sqrt(timing{0, len(row)}.variance(row)))
	}
	for _, row := range o.rows { // one gain for all, so channels stay unequal
		kernel.AddScaled(row, float32(1/stat.Mean(loudness, nil)-1), slices.Clone(row))
	}
	checkPairs(t, rand.New(rand.NewPCG(2, 2)), o, 0.85, 100, 100)
}

func TestOneTypeStaysWhole(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	o := pinkWithAlpha(rng, 32, 1<<16, 256)
	for _, pair := range pairs {
		for _, n := range []int{4, 12, 30, 500} {
			signatures, truth := events(rng, o, []kind{pair.b}, n)
			types, err := Cluster(t.Context(), signatures)
			fixture.Check(t, err)
			if _, whole := agreement(types, truth); whole < 0.95 {
				t.Errorf("%s, %d events: %.2f in the main type", pair.name, n, whole)
			}
		}
	}
}

func TestAlikeFindsOthersAndSplitParts(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	o := pinkWithAlpha(rng, 32, 1<<16, 512)
	for _, pair := range pairs {
		signatures, truth := events(rng, o, []kind{pair.a, pair.b}, 60, 40)
		if purity, _ := agreement(Split(signatures), truth); purity < 0.95 {
			t.Errorf("%s: split %.2f pure", pair.name, purity)
		}
		var found, tried [2]float64 // of the same kind, and of the other
		for i, a := range signatures {
			for j, b := range signatures[:i] {
				if tried[truth[i]^truth[j]]++; Similarity(a, b) >= Alike {
					found[truth[i]^truth[j]]++
				}
			}
		}
		t.Logf("%s: alike %.2f within, %.2f between", pair.name, found[0]/tried[0], found[1]/tried[1])
		if found[0] < 0.9*tried[0] || slices.Contains([]string{"apart", "reversal", "polarity"}, pair.name) && found[1] > 0.01*tried[1] {
			t.Errorf("%s: alike are %v of %v pairs", pair.name, found, tried)
		}
	}
}

func silence(channels int, rate float64) Epoch {
	return ongoing{slices.Repeat([][]float32{make([]float32, int(2*rate))}, channels), rate}.at(0)
}

func TestSignatureIgnoresGainJitterAndDeadChannels(t *testing.T) {
	a := Sign(usual.plant(silence(8, 512), 512, 100, 0), 512)
	moved := usual.plant(silence(8, 2048), 2048, 3, 0.007)
	moved[0] = slices.Repeat([]float32{float32(math.NaN())}, len(moved[0]))
	moved[1] = nil
	if got := Similarity(a, Sign(moved, 2048)); got < 0.99 {
		t.Errorf("similarity %.3f", got)
	}
	if got := Similarity(a, Mean([]Signature{{}, a, a})); got < 0.9999 {
		t.Errorf("similarity to its mean %.5f", got)
	}
	for _, empty := range []Signature{Sign(nil, 512), Sign(silence(3, 512), 512), Sign(moved, math.NaN()), Mean(nil)} {
		if empty != (Signature{}) || Similarity(empty, a) != 0 {
			t.Error("no signal should give the zero signature")
		}
	}
	types, err := Cluster(t.Context(), []Signature{{}, a, {}, a, a})
	if fmt.Sprint(types, Split([]Signature{a, a}), Split([]Signature{{}, {}}), err) != "[1 0 2 0 0] [0 0] [0 0] <nil>" {
		t.Errorf("types %v, %v", types, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Cluster(ctx, []Signature{a}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want it cancelled", err)
	}
}

func BenchmarkSign(b *testing.B) {
	epoch := usual.plant(pinkWithAlpha(rand.New(rand.NewPCG(5, 5)), 256, 2048, 1024).at(0), 1024, 10, 0)
	for b.Loop() {
		Sign(epoch, 1024)
	}
}

// BenchmarkCluster has 45,000 events of 12 kinds, and 5,000 of noise.
func BenchmarkCluster(b *testing.B) {
	rng := rand.New(rand.NewPCG(6, 6))
	o := pinkWithAlpha(rng, 64, 1<<17, 200)
	var kinds []kind
	for k := range 12 {
		field := map[int]float64{4 * k: 1, 4*k + 1: -0.7, 4*k + 4: 0.4}
		kinds = append(kinds, kind{shape: spikeAndWave, field: field})
	}
	signatures, _ := events(rng, o, kinds, slices.Repeat([]int{3750}, 12)...)
	for range 5000 {
		signatures = append(signatures, Sign(o.view(rng), o.rate))
	}
	for b.Loop() {
		_, err := Cluster(b.Context(), signatures)
		fixture.Check(b, err)
	}
}
