package component

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"ictus/internal/fixture"

	"gonum.org/v1/gonum/stat"
)

func describe(t *testing.T, in Inputs) Description {
	t.Helper()
	d, err := Describe(in)
	if err != nil {
		t.Fatal(err)
	}
	if !(d.Score >= 0 && d.Score <= 1) {
		t.Fatalf("score %v", d.Score)
	}
	return d
}

func everyRate(t *testing.T, test func(*testing.T, bench)) {
	for _, rate := range []float64{100, 200, 256, 499.7, 1000, 2048} {
		t.Run(fmt.Sprint(rate), func(t *testing.T) {
			for seed := range uint64(4) {
				test(t, newBench(seed, rate))
			}
		})
	}
}

func TestSpectrumOfWhiteNoise(t *testing.T) {
	everyRate(t, func(t *testing.T, b bench) {
		in := Inputs{Rate: b.rate, Seizure: make([]float32, int(40*b.rate)), Baseline: make([]float32, int(40*b.rate))}
		b.add(in.Seizure, 0, 40, func(float64) float64 { return 1000 + 10*b.NormFloat64() })
		b.add(in.Baseline, 0, 40, func(float64) float64 { return b.NormFloat64() })
		d, want := describe(t, in), 10*math.Log10(2/b.rate)
		if rest, ictal := stat.Mean(d.BaselineSpectrum[20:], nil), stat.Mean(d.Spectrum[20:], nil); math.Abs(rest-want) > 0.3 || math.Abs(ictal-want-20) > 0.3 {
			t.Errorf("%.2f and %.2f dB, want %.2f and 20 more", rest, ictal, want)
		}
		if math.Abs(d.Fast-20) > 2.5 || len(d.Flags) > 0 {
			t.Errorf("rise of %.1f dB, want 20; flags %v", d.Fast, d.Flags)
		}
	})
}

func TestSpectrumPeaksAtARhythm(t *testing.T) {
	everyRate(t, func(t *testing.T, b bench) {
		in, hz := b.inputs(), 10+b.Float64()*(topHz(b.rate)-10)
		b.chirp(in.Seizure, onset, 30, hz, hz, 10)
		d := describe(t, in)
		if peak := d.Frequencies[slices.Index(d.Spectrum, slices.Max(d.Spectrum))]; math.Abs(peak/hz-1) > 0.1 {
			t.Errorf("peak at %.1f Hz, want %.1f", peak, hz)
		}
	})
}

func TestEarlyBeatsLateBeatsSpikesBeatsRest(t *testing.T) {
	everyRate(t, func(t *testing.T, b bench) {
		hz := min(90, 0.4*b.rate)
		var scores []float64
		for _, delay := range []float64{0, 4, 15} {
			in := b.inputs()
			b.chirp(in.Seizure, onset+delay, 8, hz, 0.7*hz, 3)
			if delay == 4 {
				in.Baseline = nil
			}
			d := describe(t, in)
			if !(math.Abs(d.Start-delay) <= 0.5) || (d.BaselineSpectrum == nil) != (in.Baseline == nil) {
				t.Errorf("start at %.2f s, want %v", d.Start, delay)
			}
			scores = append(scores, d.Score)
		}
		spiking := b.inputs()
		b.spikes(spiking.Seizure, 3, 20)
		rest := describe(t, b.inputs())
		if !math.IsNaN(rest.Start) || rest.Score > 0.05 || len(rest.Flags) > 0 {
			t.Errorf("background starts at %v, scores %.2f, flags %v", rest.Start, rest.Score, rest.Flags)
		}
		scores = append(scores, describe(t, spiking).Score, rest.Score)
		if slices.Reverse(scores); !slices.IsSorted(scores) {
			t.Errorf("scores %.2f should rise", scores)
		}
	})
}

func TestInterictalScoreIsSpikiness(t *testing.T) {
	everyRate(t, func(t *testing.T, b bench) {
		for name, c := range map[string]struct {
			plant     func(x []float32)
			low, high float64
		}{
			"spikes":      {func(x []float32) { b.spikes(x, 5, -25) }, 0.5, 1},
			"fast spikes": {func(x []float32) { b.spikes(x, 0.4, 25) }, 0.4, 1},
			"alpha":       {func(x []float32) { b.chirp(x, 0, 40, 10, 10, 10) }, 0, 0.05},
			"one jolt":    {func(x []float32) { x[len(x)/2] = 1e4 }, 0, 0.05},
		} {
			in := Inputs{Rate: b.rate, Seizure: b.background(40), Onset: math.NaN()}
			c.plant(in.Seizure)
			if d := describe(t, in); d.Score != d.Spikiness || d.Score < c.low || d.Score > c.high || !math.IsNaN(d.Start) {
				t.Errorf("%s: score %.2f, spikiness %.2f, start %v", name, d.Score, d.Spikiness, d.Start)
			}
		}
	})
}

func TestFlags(t *testing.T) {
	everyRate(t, func(t *testing.T, b bench) {
		hum := func(in *Inputs, hz float64) {
			b.chirp(in.Seizure, 0, 40, hz, hz, 5)
			b.chirp(in.Baseline, 0, 40, hz, hz, 5)
		}
		for name, c := range map[string]struct {
			minRate float64
			plant   func(in *Inputs)
			want    Flag
		}{
			"mains":                {200, func(in *Inputs) { hum(in, 50.1) }, Mains},
			"unknown mains":        {200, func(in *Inputs) { in.Mains = 0; hum(in, 60) }, Mains},
			"third harmonic":       {400, func(in *Inputs) { hum(in, 150) }, Mains},
			"discharge at 50 Hz":   {200, func(in *Inputs) { b.chirp(in.Seizure, onset, 30, 50, 50, 20) }, ""},
			"the same, alone":      {200, func(in *Inputs) { in.Baseline = nil; b.chirp(in.Seizure, onset, 30, 50, 50, 20) }, ""},
			"discharge over hum":   {200, func(in *Inputs) { hum(in, 50); b.chirp(in.Seizure, onset, 10, 80, 60, 20) }, ""},
			"wide chirp":           {400, func(in *Inputs) { b.chirp(in.Seizure, onset, 30, 210, 25, 30) }, ""},
			"scalp chirp":          {200, func(in *Inputs) { in.Scalp = true; b.chirp(in.Seizure, onset, 30, 80, 20, 10) }, ""},
			"spikes":               {100, func(in *Inputs) { b.spikes(in.Seizure, 0.3, 30) }, ""},
			"scalp spikes":         {100, func(in *Inputs) { in.Scalp = true; b.spikes(in.Seizure, 0.3, 30) }, ""},
			"scalp muscle":         {100, func(in *Inputs) { in.Scalp = true; b.muscle(in.Seizure, 15) }, Muscle},
			"depth muscle":         {400, func(in *Inputs) { b.muscle(in.Seizure, 15) }, Muscle},
			"source near contacts": {100, func(in *Inputs) { in.Topography = []float64{0, 0.05, 0.2, 1, 0.25, 0.04, 0, 0, 0} }, ""},
			"popping contact": {100, func(in *Inputs) {
				in.Topography = []float64{0.13, 0.12, -0.9, 0.11, 0.14, 0.12, 0.13, 0.12}
				for at := 1.0; at < 40; at += 4 {
					b.add(in.Seizure, at, at+2, func(t float64) float64 { return 40 * math.Exp(-t/0.15) })
				}
			}, SingleContact},
		} {
			if b.rate < c.minRate {
				continue
			}
			in := b.inputs()
			c.plant(&in)
			if d := describe(t, in); fmt.Sprint(d.Flags) != "["+string(c.want)+"]" {
				t.Errorf("%s: flags %v, want [%s]", name, d.Flags, c.want)
			}
		}
	})
}

func TestScaleAndSignDoNotMatter(t *testing.T) {
	b := newBench(1, 512)
	in := b.inputs()
	b.chirp(in.Seizure, onset+2, 8, 80, 60, 1)
	b.spikes(in.Seizure, 2, 10)
	want := describe(t, in)
	for _, x := range [][]float32{in.Seizure, in.Baseline} {
		for i := range x {
			x[i] *= -1e-7
		}
	}
	if got := describe(t, in); math.Abs(got.Score-want.Score) > 1e-4 || got.Start != want.Start {
		t.Errorf("score %v from %v s, want %v from %v s", got.Score, got.Start, want.Score, want.Start)
	}
}

func TestFlatAndShort(t *testing.T) {
	everyRate(t, func(t *testing.T, b bench) {
		flat := slices.Repeat([]float32{3.3}, int(2*b.rate)+1)
		for _, at := range []float64{0, 1, 2, math.NaN()} {
			for _, baseline := range [][]float32{nil, flat[:3], flat} {
				d := describe(t, Inputs{Rate: b.rate, Seizure: flat, Baseline: baseline, Onset: at, Topography: make([]float64, 9), Scalp: true})
				if sum := stat.Mean(d.Spectrum, nil); d.Score != 0 || len(d.Flags) > 0 || math.IsNaN(sum) || math.IsInf(sum, 0) {
					t.Fatalf("flat signal: %+v", d)
				}
				describe(t, Inputs{Rate: b.rate, Seizure: b.background(2.01), Baseline: baseline, Onset: at})
			}
		}
	})
}

func TestRefusals(t *testing.T) {
	for want, spoil := range map[string]func(*Inputs){
		"100 Hz or more":  func(in *Inputs) { in.Rate = 64 },
		"rate":            func(in *Inputs) { in.Rate = math.NaN() },
		"choose 50 or 60": func(in *Inputs) { in.Mains = -1 },
		"too short":       func(in *Inputs) { in.Seizure = nil },
		"outside":         func(in *Inputs) { in.Onset = math.Inf(1) },
		"missing samples": func(in *Inputs) { in.Baseline[7] = float32(math.Inf(1)) },
	} {
		in := newBench(1, 256).inputs()
		spoil(&in)
		_, err := Describe(in)
		fixture.Refused(t, err, want)
	}
}

func BenchmarkDescribe(b *testing.B) {
	for _, rate := range []float64{512, 1024} {
		in := newBench(1, rate).inputs()
		b.Run(fmt.Sprint(rate), func(b *testing.B) {
			for b.Loop() {
				if _, err := Describe(in); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
