package envelope

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
)

const rate = 128

var (
	theta, beta = eeg.Band{Low: 4, High: 8}, eeg.Band{Low: 12, High: 28}
	rounds      = flag.Int("rounds", 10, "the number of recordings of each kind in TestIndependentSignals")
)

// noise returns rows of white noise, each multiplied by a gain that it asks for anew.
func noise(random *rand.Rand, rows, seconds int, gain func(*rand.Rand) func() float64) [][]float32 {
	data := make([][]float32, rows)
	for i := range data {
		next := gain(random)
		data[i] = make([]float32, seconds*rate)
		for t := range data[i] {
			data[i][t] = float32(next() * random.NormFloat64())
		}
	}
	return data
}

func steady(*rand.Rand) func() float64 { return func() float64 { return 1 } }

// waxing wanders over about a second.
func waxing(random *rand.Rand) func() float64 {
	level := 0.0
	return func() float64 {
		level += -level/rate + 0.8*math.Sqrt(2.0/rate)*random.NormFloat64()
		return math.Exp(level)
	}
}

// spiking has a burst of 60 ms about every 8 s.
func spiking(random *rand.Rand) func() float64 {
	left := 0
	return func() float64 {
		if left--; random.IntN(8*rate) == 0 {
			left = 8
		}
		if left > 0 {
			return 15
		}
		return 1
	}
}

func sets(t *testing.T, band eeg.Band, surface, depth [][][]float32) (x, y *Set) {
	t.Helper()
	x, err := Compute(t.Context(), surface, rate, band)
	fixture.Check(t, err)
	y, err = Compute(t.Context(), depth, rate, band)
	fixture.Check(t, err)
	return x, y
}

func correlate(t *testing.T, band eeg.Band, epoch float64, surface, depth [][][]float32) *Result {
	t.Helper()
	x, y := sets(t, band, surface, depth)
	result, err := Correlate(t.Context(), x, y, Options{EpochSeconds: epoch})
	fixture.Check(t, err)
	return result
}

func TestTheEnvelopeOfAModulatedTone(t *testing.T) {
	amplitude := func(s float64) float64 { return 1 + 0.5*math.Sin(2*math.Pi*0.7*s) }
	x := make([]float32, 21*rate)
	for i := range x {
		x[i] = float32(amplitude(float64(i)/rate) * math.Cos(2*math.Pi*18.5*float64(i)/rate))
	}
	s, err := Compute(t.Context(), [][][]float32{{x}}, rate, beta)
	fixture.Check(t, err)
	for k, got := range s.power[0] {
		if want := math.Pow(amplitude(edgeSeconds+float64(k)/float64(s.rate)), 2) / 1.125; math.Abs(float64(got)-want) > 0.02 {
			t.Fatalf("sample %d is %g, want %g", k, got, want)
		}
	}
	outline, err := Amplitude(x, rate)
	if fixture.Check(t, err); math.Abs(float64(outline[10*rate+30])-amplitude(10+30.0/rate)) > 0.01 {
		t.Errorf("the amplitude is %g", outline[10*rate+30])
	}
}

func TestShiftsAgreeWithPlainSums(t *testing.T) {
	for _, seconds := range []int{13, 15} { // an odd and an even number of steps
		random := rand.New(rand.NewPCG(1, 1))
		x, y := sets(t, theta, [][][]float32{noise(random, 2, seconds, waxing), noise(random, 2, 11, waxing)},
			[][][]float32{noise(random, 3, seconds, waxing), noise(random, 3, 11, waxing)})
		g := newGrid(y, 5)
		nulls, shifts, err := g.shift(t.Context(), x, y)
		fixture.Check(t, err)
		plain := func(shift int) (r float64) {
			for e, whole := range g.whole {
				a, b := make([]float64, g.length), make([]float64, g.length)
				for i := range a {
					a[i], b[i] = float64(x.power[1][(e*g.step+shift+i)%g.samples]), float64(y.power[2][(e*g.step+i)%g.samples])
				}
				if whole {
					r += stat.Correlation(a, b, nil) / float64(g.count)
				}
			}
			return r
		}
		want := null{observed: plain(0)}
		for shift := g.step; shift <= g.samples-g.step; shift++ {
			want.add(plain(shift))
		}
		got := nulls[5]
		if g.count != (seconds-5)/2+3 || shifts != g.samples-2*g.step+1 || got.above != want.above ||
			math.Abs(got.observed-want.observed) > 1e-5 || math.Abs(got.squares-want.squares) > 1e-4 || math.Abs(got.cubes-want.cubes) > 1e-4 {
			t.Errorf("%d epochs and %d shifts give %+v, want %+v", g.count, shifts, got, want)
		}
	}
}

func TestOnlyASourceThatArrivesAtOnceIsReported(t *testing.T) {
	delays := []int{0, 51, -51, 8} // samples: 400 ms either way, and 62 ms
	for _, band := range []eeg.Band{theta, {Low: 8, High: 12}, beta} {
		random := rand.New(rand.NewPCG(2, 2))
		source, surface, depth := noise(random, 1, 122, waxing)[0], noise(random, 4, 120, steady), noise(random, 2, 120, steady)
		for i := range depth[0] {
			depth[0][i] += 3 * source[rate+i]
			for k, delay := range delays {
				surface[k][i] += source[rate+i-delay]
			}
		}
		for k, row := range correlate(t, band, 10, [][][]float32{surface}, [][][]float32{depth}).Pairs {
			if p := row[0]; p.Significant != (k == 0) || math.Abs(p.Lag-float64(delays[k])/rate) > Tolerance(band)/2 || row[1].Significant {
				t.Errorf("%v, %d samples late: r %.2f, lag %.3f s, p %.2g, significant %v; with the other contact %v", band, delays[k], p.R, p.Lag, p.P, p.Significant, row[1].Significant)
			} else if k == 3 && band != beta && !p.Discovery {
				t.Errorf("%v: the pair 62 ms apart should fall to the zero-lag rule, not to its p of %g", band, p.P)
			}
		}
	}
}

// With independent signals any discovery is false, so the share of recordings with
// one is the false discovery rate. It is counted before the zero-lag rule.
func TestIndependentSignals(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	var wrong, total float64
	for k, c := range []struct {
		name          string
		gain          func(*rand.Rand) func() float64
		band          eeg.Band
		runs, seconds int
		epoch         float64
	}{
		{"steady, 3 min", steady, theta, 1, 180, 10}, {"steady, 30 s", steady, theta, 1, 30, 5}, {"waxing", waxing, theta, 1, 90, 20},
		{"spiking", spiking, beta, 1, 60, 5}, {"in 10 pieces", steady, theta, 10, 7, 5},
	} {
		random := rand.New(rand.NewPCG(3, uint64(k)))
		var some, reported, under5, under01, pairs float64
		for range *rounds {
			var surface, depth [][][]float32
			for range c.runs {
				surface, depth = append(surface, noise(random, 16, c.seconds, c.gain)), append(depth, noise(random, 8, c.seconds, c.gain))
			}
			one := map[bool]float64{true: 1}
			var discovery, significant bool
			for _, row := range correlate(t, c.band, c.epoch, surface, depth).Pairs {
				for _, p := range row {
					discovery, significant = discovery || p.Discovery, significant || p.Significant
					under5, under01, pairs = under5+one[p.P < 0.05], under01+one[p.P < 0.001], pairs+1
				}
			}
			some, reported = some+one[discovery], reported+one[significant]
		}
		n := float64(*rounds)
		t.Logf("%s: p < 0.05 in %.2f %% of pairs, p < 0.001 in %.3f %%; a discovery in %.1f %% of recordings, at zero lag in %.1f %%",
			c.name, 100*under5/pairs, 100*under01/pairs, 100*some/n, 100*reported/n)
		if share := under5 / pairs; share < 0.03 || share > 0.05+3*math.Sqrt(0.05/pairs) {
			t.Errorf("%s: p is under 0.05 in %.1f %% of pairs", c.name, 100*share)
		}
		wrong, total = wrong+some, total+n
	}
	if wrong/total > 0.05+2*math.Sqrt(0.05*0.95/total) {
		t.Errorf("%g of %g recordings have a false discovery", wrong, total)
	}
}

func TestFlatAndMissingSignalsAreNotTested(t *testing.T) {
	data := noise(rand.New(rand.NewPCG(4, 4)), 3, 30, steady)
	clear(data[1])
	data[2][1000] = float32(math.NaN())
	for i, row := range correlate(t, theta, 5, [][][]float32{data}, [][][]float32{data}).Pairs {
		for j, p := range row {
			if tested := i+j == 0; p.Significant != tested || math.IsNaN(p.R) == tested || math.IsNaN(p.P) == tested {
				t.Errorf("signals %d and %d: r %g, p %g", i, j, p.R, p.P)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	run := func(seconds int) [][][]float32 {
		return [][][]float32{noise(rand.New(rand.NewPCG(5, 5)), 1, seconds, steady)}
	}
	_, err := Compute(t.Context(), run(20), rate, eeg.Band{Low: 60, High: 100})
	fixture.Refused(t, err, "under 64 Hz")
	_, err = Compute(t.Context(), nil, rate, theta)
	fixture.Refused(t, err, "no signal")
	long, short := sets(t, theta, run(20), run(2))
	for words, options := range map[string]Options{"at most 18 s": {EpochSeconds: 20}, "from 1 s": {EpochSeconds: -1}, "rate": {FDR: 2}, "tolerance": {ToleranceSeconds: 5}} {
		_, err = Correlate(t.Context(), long, long, options)
		fixture.Refused(t, err, words)
	}
	_, err = Correlate(t.Context(), short, short, Options{})
	fixture.Refused(t, err, "too few")
	_, err = Correlate(t.Context(), long, short, Options{})
	fixture.Refused(t, err, "same stretches")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Correlate(ctx, long, long, Options{})
	fixture.Refused(t, err, "canceled")
}

func TestFocal(t *testing.T) {
	for i, c := range []struct {
		weights []float64
		focal   bool
	}{
		{[]float64{0, 1, 0.1, 0, 0, 0}, true}, {[]float64{5, 6, 4.2, 5, 5, 5.3}, true},
		{[]float64{0, 1, 0.8, 0.6, 0, 0, 0, 0}, false}, {[]float64{1, 1}, false}, {nil, false},
	} {
		if Focal(c.weights) != c.focal {
			t.Errorf("map %d: focal is not %v", i, c.focal)
		}
	}
}
