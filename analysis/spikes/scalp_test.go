package spikes

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"ictus/analysis/dsp"
	"ictus/internal/fixture"
)

// scalpBackground is about 10 µV of 1/f noise, filtered and in average reference,
// with an alpha rhythm of so many µV that all electrodes share.
func scalpBackground(tb testing.TB, rng *rand.Rand, electrodes int, rate, alpha float64) ongoing {
	const samples = 1 << 17
	o := pinkWithAlpha(rng, electrodes, samples, rate)
	for i, rhythm := range coloured(rng, samples, rate, alphaBand) {
		var mean float32
		for c, row := range o.rows {
			row[i] = 12*row[i] + float32(alpha*rhythm*math.Cos(math.Pi*float64(c)/float64(electrodes-1)))
			mean += row[i] / float32(electrodes)
		}
		for _, row := range o.rows {
			row[i] -= mean
		}
	}
	filter, err := dsp.NewFilter(dsp.FilterSpec{HighPass: 1.5, LowPass: 30}, rate)
	fixture.Check(tb, err)
	filter.Apply(o.rows)
	return o
}

// triggered cuts epochs that do not overlap, and plants a spike of so many µV.
func triggered(rng *rand.Rand, o ongoing, count int, amplitude float64) (epochs []Epoch) {
	length := len(o.at(0)[0])
	offset := rng.IntN(length)
	spike := kind{shape: func(t float64) float64 { return -bell(t, 0.015) }, field: map[int]float64{2: 1, 3: 0.5, 6: -0.8}}
	for _, slot := range rng.Perm(len(o.rows[0])/length - 1)[:count] {
		epoch := o.at(offset + slot*length)
		if amplitude != 0 {
			epoch = spike.plant(epoch, o.rate, amplitude, 0.01)
		}
		epochs = append(epochs, epoch)
	}
	return epochs
}

func TestRandomTriggersFireNoMoreThanStated(t *testing.T) {
	const trials, electrodes = 100, 8
	var allConsistent, allVerdicts, all float64
	for _, rate := range []float64{200, 256, 512, 1024} {
		for _, alpha := range []float64{0, 25} {
			rng := rand.New(rand.NewPCG(uint64(rate), uint64(alpha)))
			o := scalpBackground(t, rng, electrodes, rate, alpha)
			var signs, consistent, verdicts float64
			for range trials {
				s, err := Correlate(t.Context(), triggered(rng, o, 20, 0), rate, rng.Uint64())
				fixture.Check(t, err)
				signs += cityBlock(s.Signs, nil) / electrodes
				if slices.Contains(s.Consistent, true) {
					consistent++
				}
				if s.Verdict != Neither {
					verdicts++
				}
			}
			t.Logf("%g Hz, alpha %g µV: Walsh %.3f, consistency %.3f, verdict %.3f", rate, alpha, signs/trials, consistent/trials, verdicts/trials)
			// A count may exceed its expectation by three standard deviations.
			if limit := level*trials + 3*math.Sqrt(level*trials); signs > level*trials || max(consistent, verdicts) > limit {
				t.Errorf("%g Hz, alpha %g µV: too many false alarms", rate, alpha)
			}
			allConsistent, allVerdicts, all = allConsistent+consistent, allVerdicts+verdicts, all+trials
		}
	}
	if max(allConsistent, allVerdicts) > level*all {
		t.Errorf("of %g trials, %g were consistent and %g had a verdict", all, allConsistent, allVerdicts)
	}
}

func TestVerdicts(t *testing.T) {
	for _, rate := range []float64{200, 512} {
		rng := rand.New(rand.NewPCG(8, 8))
		o := scalpBackground(t, rng, 12, rate, 10)
		for _, c := range []struct {
			count     int
			amplitude float64
			want      Verdict
		}{{200, 7, Averaged}, {200, 50, Visible}, {4, 80, Visible}} {
			s, err := Correlate(t.Context(), triggered(rng, o, c.count, c.amplitude), rate, 1)
			fixture.Check(t, err)
			if s.Verdict != c.want || s.Signs[2] != -1 || s.Signs[6] != 1 || s.Best != 2 && s.Best != 6 {
				t.Errorf("%v: %s at %d, signs %v", c, s.Verdict, s.Best, s.Signs)
			}
			if latency := float64(s.Peak)/rate - EpochSeconds; math.Abs(latency-0.01) > 0.008 || math.Abs(s.Amplitudes[2]/c.amplitude+1) > 0.35 {
				t.Errorf("%v: %.1f µV at %.3f s", c, s.Amplitudes[2], latency)
			}
			if gain := s.SNRAfter - s.SNRBefore; math.Abs(gain-10*math.Log10(float64(c.count))) > 4.5 {
				t.Errorf("%v: averaging gains %.1f dB", c, gain)
			}
			if c.count > 6 && (!s.Consistent[s.Peak] || s.Power[s.Peak] < 2*s.Power[0]) {
				t.Errorf("%v: the peak's topography is not consistent", c)
			}
		}
	}
}

func TestCorrelateRejectsArtifactsAndSurvivesDeadElectrodes(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	epochs := triggered(rng, scalpBackground(t, rng, 8, 256, 0), 30, 20)
	for _, epoch := range epochs {
		epoch[0], epoch[1] = make([]float32, 257), slices.Repeat([]float32{float32(math.NaN())}, 257)
	}
	epochs[5][2][7] = -151
	s, err := Correlate(t.Context(), epochs, 256, 1)
	fixture.Check(t, err)
	if s.Used != 29 || s.Rejected != 1 || s.Verdict != Averaged || s.Signs[0] != 0 || s.Signs[1] != 0 || math.IsNaN(s.Power[0]) {
		t.Errorf("used %d, rejected %d, %s, signs %v", s.Used, s.Rejected, s.Verdict, s.Signs)
	}
	_, err = Correlate(t.Context(), epochs[5:6], 256, 1)
	fixture.Refused(t, err, "150 µV")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Correlate(ctx, epochs, 256, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want it cancelled", err)
	}
}

func TestDendrogramMatchesSciPy(t *testing.T) {
	joins, order := Dendrogram([][]int{
		{1, -1, -1, -1, -1, 1}, {1, 0, -1, -1, -1, 0}, {0, 0, -1, -1, 1, 1}, {-1, -1, 0, 0, 1, 0}, {0, 0, 0, 0, -1, 1},
		{1, 1, 1, -1, -1, 0}, {0, 1, 1, -1, 1, -1}, {-1, 1, 1, -1, -1, -1}, {-1, 1, 0, 0, -1},
	})
	var got [][3]float64
	for _, join := range joins {
		got = append(got, [3]float64{float64(join.A), float64(join.B), join.Height})
	}
	want := [][3]float64{{0, 1, 2}, {4, 8, 3}, {5, 7, 3}, {6, 11, 3.5}, {2, 9, 4}, {3, 10, 4.5}, {13, 14, 5.555556}, {12, 15, 6.111111}}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-6)); diff != "" || !slices.Equal(order, []int{6, 5, 7, 2, 0, 1, 3, 4, 8}) {
		t.Errorf("order %v\n%s", order, diff)
	}
	if joins, order := Dendrogram([][]int{{1}}); len(joins) != 0 || !slices.Equal(order, []int{0}) {
		t.Errorf("one pattern gives %v, %v", joins, order)
	}
}

func BenchmarkCorrelate(b *testing.B) {
	rng := rand.New(rand.NewPCG(10, 10))
	epochs := triggered(rng, scalpBackground(b, rng, 21, 512, 10), 200, 7)
	for b.Loop() {
		_, err := Correlate(b.Context(), epochs, 512, 1)
		fixture.Check(b, err)
	}
}
