package spikes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ictus/internal/fixture"
)

func TestSummaryRecoversWhatWasPlanted(t *testing.T) {
	const rate, count, height = 1000, 150, 12
	rng := rand.New(rand.NewPCG(11, 11))
	o := pinkWithAlpha(rng, 8, 1<<18, rate)
	network := kind{
		shape:  func(t float64) float64 { return -bell(t, 0.012) * math.Cos(math.Pi*t/0.04) }, // zero at ±20 ms
		field:  map[int]float64{1: 0.3, 2: -0.7, 3: 1, 4: 0.08},
		delays: map[int]float64{1: -0.015, 2: -0.008},
	}
	var epochs []Epoch
	var late []int
	for e := range count {
		late = append(late, e%13-6)
		epoch := network.plant(o.view(rng), rate, height, float64(late[e])/rate)
		epoch[6], epoch[7] = make([]float32, rate+1), slices.Repeat([]float32{float32(math.NaN())}, rate+1)
		epochs = append(epochs, epoch)
	}
	epochs[0][3][0] = float32(math.Inf(1))
	s, err := Summarize(epochs, rate)
	fixture.Check(t, err)
	if s.Dominant != 3 || s.Leader != 2 || !slices.Equal(s.Active, []bool{false, true, true, true, false, false, false, false}) {
		t.Errorf("dominant %d, leader %d, active %v", s.Dominant, s.Leader, s.Active)
	}
	var misplaced, lead, amplitude, quiet float64
	for e, latencies := range s.Latencies {
		misplaced += math.Abs(float64(s.Shifts[e]+late[e])) / count
		lead += float64(latencies[2]) / count
		amplitude += float64(s.Amplitudes[e][2]) / count
		if math.IsNaN(float64(latencies[0])) && math.IsNaN(float64(latencies[7])) {
			quiet += 1.0 / count
		}
	}
	for name, c := range map[string]struct{ got, want, within float64 }{
		"amplitude":           {s.Amplitude, height, 0.3},
		"duration":            {s.Duration, 0.04, 0.002},
		"single SNR":          {s.SingleSNR, 20 * math.Log10(height), 0.5},
		"SNR":                 {s.SNR, 10 * math.Log10(height*height*count), 3},
		"spike to background": {s.SpikeToBackground, height, 0.6},
		"misplacement":        {misplaced, 0, 0.6},
		"leader's latency":    {lead, -0.008, 0.001},
		"leader's amplitude":  {amplitude, 0.7 * height, 1},
		"quiet share":         {quiet, 1, 0.1},
		"peak":                {float64(s.Peak), 498, 3},
		"from":                {float64(s.From), 465, 15},
		"to":                  {float64(s.To), 520, 5},
	} {
		if !(math.Abs(c.got-c.want) <= c.within) {
			t.Errorf("%s: got %.4g, want %.4g", name, c.got, c.want)
		}
	}
}

func TestSummarizeRefuses(t *testing.T) {
	good := usual.plant(silence(6, 256), 256, 100, 0)
	for words, epochs := range map[string][]Epoch{
		"no spikes":  nil,
		"flat":       {silence(6, 256)},
		"odd number": {silence(6, 200)},
		"epoch 2":    {good, good[:5]},
	} {
		_, err := Summarize(epochs, 256)
		fixture.Refused(t, err, words)
	}
	_, err := Summarize([]Epoch{good}, math.NaN())
	fixture.Refused(t, err, "sampling rate")
}

func TestActiveAreaCountsOnlyAdjacentContacts(t *testing.T) {
	// On 4 columns, 3 and 4 end the first row, 6 touches 3 by a corner, and 13 lies apart.
	numbers, active := []int{3, 4, 6, 13, 9, 0}, []bool{true, true, true, true, false, true}
	for dominant, want := range map[int]float64{0: 3, 3: 1, 4: 0, 5: 0, 6: 0, -1: 0} {
		if got := ActiveArea(active, numbers, 4, dominant, 10); got != want {
			t.Errorf("from channel %d: %g cm², want %g", dominant, got, want)
		}
	}
	if got := ActiveArea([]bool{true, true}, []int{4, 5}, 4, 0, 5); got != 0.25 {
		t.Errorf("across the end of a row: %g cm², want 0.25", got)
	}
}

func TestClassify(t *testing.T) {
	for want, regions := range map[Class][]string{
		Mesial:      {"Left hippocampus", "Left parahippocampal gyrus", "Left white matter", "Left entorhinal cortex", "Left amygdala", ""},
		Neocortical: {"Right fusiform gyrus", "Right insula"},
		Both:        {"Left collateral and lingual sulci", "Left middle temporal gyrus"},
		"":          {"", "Left lateral ventricle, temporal horn", "Left thalamus"},
	} {
		if got := Classify(regions); got != want {
			t.Errorf("%q: got %q, want %q", regions, got, want)
		}
	}
}
