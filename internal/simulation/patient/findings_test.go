package patient

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"ictus/analysis/eeg"
	"ictus/analysis/epileptogenicity"
	"ictus/internal/fixture"
	"ictus/internal/numeric/synth"
)

// pair is a bipolar trace.
type pair struct {
	name   string
	signal []float32
	// leaderMM is the distance to the leader, and infinite on the scalp.
	leaderMM float64
}

func (p pair) between(from, to float64) []float32 { return p.signal[int(from*rate):int(to*rate)] }

func (p pair) rms(from, to float64) float64 {
	return stat.StdDev(fixture.Widen(p.between(from, to)), nil)
}

func bipolar(p *Patient, s Seizure) []pair {
	var pairs []pair
	for _, d := range fixture.Must(eeg.Derive(s.Header.Channels, eeg.Bipolar, nil)) {
		if !d.Type.Brain() {
			continue
		}
		a, b := d.Terms[0].Channel, d.Terms[1].Channel
		trace := pair{d.Name, slices.Clone(s.Data[a]), math.Inf(1)}
		for i, v := range s.Data[b] {
			trace.signal[i] -= v
		}
		if d.Type == eeg.SEEG {
			middle := r3.Scale(0.5, r3.Add(p.Contacts[a].Position, p.Contacts[b].Position))
			trace.leaderMM = r3.Norm(r3.Sub(middle, p.Sources[0].Position))
		}
		pairs = append(pairs, trace)
	}
	return pairs
}

// ranking returns the pairs that score over the threshold, best first, and logs the best.
func ranking(t *testing.T, title string, pairs []pair, scores []float64, threshold float64) []pair {
	var order []int
	for i, score := range scores {
		if score > threshold {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(scores[b], scores[a]) })
	ranked := make([]pair, len(order))
	for rank, i := range order {
		ranked[rank] = pairs[i]
		if rank < 7 {
			title += fmt.Sprintf(" %s %.2f,", pairs[i].name, scores[i])
		}
	}
	t.Logf("%s %d of %d over %.2f", title, len(ranked), len(pairs), threshold)
	return ranked
}

func checkBesideLeader(t *testing.T, ranked []pair, most int) {
	t.Helper()
	if len(ranked) < 3 || len(ranked) > most {
		t.Fatalf("%d channels stand out, want 3 to %d", len(ranked), most)
	}
	for _, p := range ranked[:3] {
		if p.leaderMM > 20 {
			t.Errorf("%s is in the top three, %.0f mm from the leader", p.name, p.leaderMM)
		}
	}
}

func onMotorElectrode(p pair) bool { return strings.HasPrefix(p.name, "M'") }

func TestFindings(t *testing.T) {
	for seed, p := range []*Patient{fixture.Must(New(template(), 0)), demo()} {
		for i, s := range p.Seizures {
			pairs := bipolar(p, s)
			name := fmt.Sprintf("seed %d seizure %d ", seed, i+1)
			t.Run(name+"map", func(t *testing.T) { checkMap(t, s, pairs) })
			t.Run(name+"index", func(t *testing.T) { checkIndex(t, s, pairs) })
			t.Run(name+"amplitudes", func(t *testing.T) { checkAmplitudes(t, s, pairs) })
		}
	}
}

func checkMap(t *testing.T, s Seizure, pairs []pair) {
	features := fixture.Must(epileptogenicity.NewFeatures(epileptogenicity.MapSpec{Band: epileptogenicity.DefaultBand(), Mains: synth.MainsHz}, rate))
	latencies := []float64{0, 6}
	samples := epileptogenicity.Samples{Ictal: make([][][]float64, len(latencies))}
	for _, p := range pairs {
		samples.Baseline = append(samples.Baseline, features.Append(nil, p.between(s.Baseline.From, s.Baseline.To)))
		for i, latency := range latencies {
			from := s.Onset + latency
			samples.Ictal[i] = append(samples.Ictal[i], features.Append(nil, p.between(from, from+epileptogenicity.IctalSeconds)))
		}
	}
	m := fixture.Must(epileptogenicity.TestChannels(samples))
	early := ranking(t, "t at 0 s:", pairs, m.T[0], m.Threshold(0, 0.05))
	checkBesideLeader(t, early, len(pairs)/3)
	if slices.ContainsFunc(early, onMotorElectrode) {
		t.Error("the motor electrode is significant at onset")
	}
	if late := ranking(t, "t at 6 s:", pairs, m.T[1], m.Threshold(1, 0.05)); !slices.ContainsFunc(late[:min(10, len(late))], onMotorElectrode) {
		t.Error("the motor electrode is not in the top ten at 6 s")
	}
}

func checkIndex(t *testing.T, s Seizure, pairs []pair) {
	energy := fixture.Must(epileptogenicity.NewEnergyRatio(rate, synth.MainsHz))
	var ratios [][]float64
	var detections []int
	for _, p := range pairs {
		ratio := energy.Append(nil, p.between(s.Onset-10, s.Onset+30))
		ratios, detections = append(ratios, ratio), append(detections, epileptogenicity.DefaultDetector().Detect(ratio))
	}
	checkBesideLeader(t, ranking(t, "EI:", pairs, epileptogenicity.Index(ratios, detections), 0.3), 15)
}

func checkAmplitudes(t *testing.T, s Seizure, pairs []pair) {
	var resting []float64
	var spike float32
	for _, p := range pairs {
		rms := p.rms(s.Baseline.From, s.Baseline.To)
		resting = append(resting, rms)
		if p.leaderMM > 16 {
			continue
		}
		last := p.between(s.Onset-0.2, s.Onset)
		spike = max(spike, slices.Max(last)-slices.Min(last))
		if after := p.rms(s.End+1, s.End+5); after > rms/2 {
			t.Errorf("%s is not flattened: %.0f µV after the seizure and %.0f µV before", p.name, after, rms)
		}
	}
	slices.Sort(resting)
	if median := resting[len(resting)/2]; median < 15 || median > 50 || spike < 250 || spike > 1000 {
		t.Errorf("background of %.0f µV RMS and a spike of %.0f µV", median, spike)
	}
}
