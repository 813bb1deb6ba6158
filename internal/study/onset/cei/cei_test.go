package cei_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"ictus/analysis/dsp"
	"ictus/analysis/epileptogenicity"
	"ictus/internal/fixture"
	"ictus/internal/fixture/tracetest"
	"ictus/internal/study/onset/cei"
)

var nan = math.NaN()

func equal(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if !cmp.Equal(got, want, cmpopts.EquateNaNs(), cmpopts.EquateApprox(1e-9, 0)) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func noise(random *rand.Rand, channels, samples int) [][]float32 {
	rows := make([][]float32, channels)
	for c := range rows {
		for range samples {
			rows[c] = append(rows[c], float32(random.NormFloat64()))
		}
	}
	return rows
}

func thin(rows [][]float32, rate float64) []cei.Trace {
	var traces []cei.Trace
	for _, x := range rows {
		traces = append(traces, fixture.Must(cei.Thin(x, rate)))
	}
	return traces
}

// drive adds to y the driver, delayed and saturated.
func drive(y, driver []float32, lag int, gain float64) {
	sd := stat.StdDev(fixture.Widen(driver), nil)
	for i := lag; i < len(y); i++ {
		y[i] += float32(gain * math.Tanh(0.7*float64(driver[i-lag])/sd))
	}
}

func TestPlantedDriver(t *testing.T) {
	for _, rate := range []float64{200, 499.7, 2048} {
		rows := noise(rand.New(rand.NewPCG(1, 1)), 9, int(12*rate))
		for i, seconds := range []float64{0.015, 0.04, 0.07} {
			drive(rows[i], rows[3], int(seconds*rate), 3)
		}
		drive(rows[5], rows[4], 0, 5) // volume conduction
		for i := range rows[0] {
			// The mains reaches two channels with different phases, and one channel is flat.
			phase := 2 * math.Pi * 50 * float64(i) / rate
			rows[6][i] += float32(10 * math.Sin(phase))
			rows[7][i] += float32(10 * math.Cos(phase))
			rows[8][i] = 0
		}
		rows[3][int(rate)] = float32(nan)
		traces := append(thin(rows, rate), cei.Trace{})
		// Each follower also leads those that follow later.
		equal(t, "out-degrees", fixture.Must(cei.OutDegrees(t.Context(), traces, 50, nil)), []float64{2, 1, 0, 3, 0, 0, 0, 0, nan, nan})
	}
}

func TestIndex(t *testing.T) {
	equal(t, "both", fixture.Must(cei.Index([]float64{1, 0, 0.5, nan, 0}, []float64{1, 4, 4, 0, nan})), []float64{1.25 / 1.5, 1 / 1.5, 1, nan, nan})
	equal(t, "no fast discharge", fixture.Must(cei.Index([]float64{0, 0}, []float64{1, 4})), []float64{0.25, 1})
	equal(t, "nothing", fixture.Must(cei.Index([]float64{0, 0}, []float64{0, 0})), []float64{0, 0})
}

func TestProgressAndCancel(t *testing.T) {
	traces := thin(noise(rand.New(rand.NewPCG(2, 2)), 3, 60*200), 200)
	var shares []float64
	fixture.Must(cei.OutDegrees(t.Context(), traces, 0, func(done float64) { shares = append(shares, done) }))
	if len(shares) != 114 || !slices.IsSorted(shares) || shares[113] != 1 {
		t.Errorf("progress was %v", shares)
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err := cei.OutDegrees(ctx, traces, 0, func(float64) { cancel() })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}

func TestRefusals(t *testing.T) {
	_, err := cei.Thin(nil, 64)
	fixture.Refused(t, err, "100 Hz or more")
	_, err = cei.Thin(nil, nan)
	fixture.Refused(t, err, "sampling rate")
	_, err = cei.OutDegrees(t.Context(), nil, 50, nil)
	fixture.Refused(t, err, "two channels")
	_, err = cei.OutDegrees(t.Context(), make([]cei.Trace, 2), 50, nil)
	fixture.Refused(t, err, "3.2 s")
	_, err = cei.Index([]float64{1}, nil)
	fixture.Refused(t, err, "same traces")
}

func TestOnsetZoneOfARealSeizure(t *testing.T) {
	pt01, stretch := tracetest.Shared(t, "pt01/seizure.edf"), cei.DefaultStretch()
	measure := fixture.Must(epileptogenicity.NewEnergyRatio(pt01.Rate, 60))
	var ratios [][]float64
	var rows [][]float32
	for c, x := range pt01.Samples {
		ratios = append(ratios, measure.Append(nil, x))
		rows = append(rows, pt01.Cut(c, 10+stretch.From, 10+stretch.To))
	}
	var detections []int
	for _, ratio := range ratios {
		detections = append(detections, epileptogenicity.DefaultDetector().Detect(ratio))
	}
	ei := epileptogenicity.Index(ratios, detections)
	degrees := fixture.Must(cei.OutDegrees(t.Context(), thin(rows, pt01.Rate), 60, nil))
	index := fixture.Must(cei.Index(ei, degrees))
	t.Logf("%v\nout-degree %v\ncEI %.2f", pt01.Names, degrees, index)
	outside := slices.IndexFunc(pt01.Names, func(name string) bool { return strings.HasPrefix(name, "MLT") })
	if slices.Min(index[:outside]) <= slices.Max(index[outside:]) {
		t.Error("a channel outside the onset zone scores as high as one inside")
	}
}

// A 13-30 Hz rhythm, three times as large as the band's background, drives three channels 20 to 60 ms later.
func TestAtlasPlantedDriver(t *testing.T) {
	const rate, samples = fixture.AtlasRate, 25 * fixture.AtlasRate
	beta := fixture.Must(dsp.NewFilter(dsp.FilterSpec{HighPass: 13, LowPass: 30}, rate))
	size := func(x []float32) float64 {
		x = slices.Clone(x)
		beta.Apply([][]float32{x})
		return stat.StdDev(slices.DeleteFunc(fixture.Widen(x), math.IsNaN), nil)
	}
	for _, state := range fixture.AtlasStates {
		patients, random := tracetest.Normal(t, state), rand.New(rand.NewPCG(3, 3))
		var trials, first, coupled int
		for _, p := range patients {
			if len(p.Samples) < 6 {
				continue
			}
			var rows [][]float32
			for c := range min(16, len(p.Samples)) {
				rows = append(rows, p.Samples[c][:samples])
			}
			if slices.Max(fixture.Must(cei.OutDegrees(t.Context(), thin(rows, rate), 60, nil))) > 0 {
				coupled++
			}
			source, order := noise(random, 1, samples), random.Perm(len(rows))
			beta.Apply(source)
			for i, c := range order[:4] {
				drive(rows[c][3*rate:], source[0], min(i, 1)*(4+random.IntN(9)), 6*size(rows[c]))
			}
			degrees := fixture.Must(cei.OutDegrees(t.Context(), thin(rows, rate), 60, nil))
			own := degrees[order[0]]
			trials++
			if floats.Count(func(d float64) bool { return d >= own }, degrees) == 1 {
				first++
			}
		}
		t.Logf("%s: the driver alone is highest in %d of %d; with none planted, some out-degree is over 0 in %d", state, first, trials, coupled)
		if first < trials*8/10 {
			t.Errorf("%s: that is under 80 %%", state)
		}
	}
}

// BenchmarkOutDegrees measures 25 s of 128 channels at 1024 Hz.
func BenchmarkOutDegrees(b *testing.B) {
	rows := noise(rand.New(rand.NewPCG(4, 4)), 128, 25*1024)
	for b.Loop() {
		fixture.Must(cei.OutDegrees(b.Context(), thin(rows, 1024), 50, nil))
	}
}
