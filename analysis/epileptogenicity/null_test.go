package epileptogenicity_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"ictus/analysis/eeg"
	"ictus/analysis/epileptogenicity"
	"ictus/internal/fixture"
	"ictus/internal/fixture/tracetest"
)

func bandFeatures(band eeg.Band, rate float64) *epileptogenicity.Features {
	return fixture.Must(epileptogenicity.NewFeatures(epileptogenicity.MapSpec{Band: band, Mains: 60}, rate))
}

// samplesOf measures a baseline from 0 s, and one latency.
func samplesOf(traces tracetest.Traces, band eeg.Band, baselineEnd, onset, seconds float64) epileptogenicity.Samples {
	f := bandFeatures(band, traces.Rate)
	s := epileptogenicity.Samples{Ictal: make([][][]float64, 1), Noise: f.Noise()}
	for c := range traces.Samples {
		s.Baseline = append(s.Baseline, f.Append(nil, traces.Cut(c, 0, baselineEnd)))
		s.Ictal[0] = append(s.Ictal[0], f.Append(nil, traces.Cut(c, onset, onset+seconds)))
	}
	return s
}

func TestDerivedOverlapIsThatOfNoise(t *testing.T) {
	x := pinkNoise(4, 1<<20)()
	for _, band := range []eeg.Band{{Low: 2, High: 4}, {Low: 4, High: 8}, {Low: 13, High: 30}, {Low: 70, High: 100}} {
		f := bandFeatures(band, 250)
		y := f.Append(nil, x)
		for k, derived := range f.Noise().Overlap() {
			measured := stat.Correlation(y[k+1:], y[:len(y)-k-1], nil)
			t.Logf("%v, lag %d: derived %.3f, measured %.3f", band, k+1, derived, measured)
			if !(math.Abs(derived-measured) < 0.04) {
				t.Error("they differ by more than 0.04")
			}
		}
	}
}

func TestTheBandMovesPAndNotT(t *testing.T) {
	plain, low := worked(), worked()
	low.Noise = bandFeatures(eeg.Band{Low: 2, High: 40}, 256).Noise()
	want, got := testChannels(t, plain), testChannels(t, low)
	near(t, "t", got.T[0], want.T[0])
	near(t, "threshold", []float64{got.Threshold(0, got.P[0][0])}, got.T[0][:1])
	if got.P[0][0] <= want.P[0][0] {
		t.Errorf("p is %g in a band of waxing and waning rhythms, and %g in the default one", got.P[0][0], want.P[0][0])
	}
}

func TestThresholdServesTheChannelWithTheLeastBaseline(t *testing.T) {
	short := randomSamples(1, 3, 1)
	short.Baseline[1] = short.Baseline[1][:8]
	for i := range short.Ictal[0][1] {
		short.Ictal[0][1][i] += 2
	}
	m := testChannels(t, short)
	near(t, "threshold", []float64{m.Threshold(0, m.P[0][1]/100)}, []float64{shortest(t, short).Threshold(0, m.P[0][1]/100)})
	literal := epileptogenicity.Map{T: m.T, P: m.P, DoF: m.DoF}
	whole := testChannels(t, randomSamples(0, 3, 1))
	near(t, "threshold of a literal", []float64{literal.Threshold(0, 0.05)}, []float64{whole.Threshold(0, 0.05)})
}

// shortest tests the samples with every baseline cut to the shortest.
func shortest(t *testing.T, s epileptogenicity.Samples) *epileptogenicity.Map {
	windows := len(slices.MinFunc(s.Baseline, func(a, b []float64) int { return len(a) - len(b) }))
	cut := epileptogenicity.Samples{Ictal: s.Ictal}
	for _, y := range s.Baseline {
		cut.Baseline = append(cut.Baseline, y[:windows])
	}
	return testChannels(t, cut)
}

// drifting is noise whose amplitude wanders by about 8 % over some seconds.
func drifting(random *rand.Rand, draw func() []float32, rate float64) []float32 {
	x, level := draw(), random.NormFloat64()
	keep := math.Exp(-1 / (3 * rate))
	for i := range x {
		level = keep*level + math.Sqrt(1-keep*keep)*random.NormFloat64()
		x[i] *= float32(1 + 0.08*level)
	}
	return x
}

func TestFalseMapsOnDriftingNoise(t *testing.T) {
	const rate, maps = 256, 150
	random, draw := rand.New(rand.NewPCG(1, 2)), pinkNoise(7, 32*rate)
	var least leastPs
	var nominal int
	for range maps {
		traces := tracetest.Traces{Rate: rate}
		for range 8 {
			traces.Samples = append(traces.Samples, drifting(random, draw, rate))
		}
		m := testChannels(t, samplesOf(traces, epileptogenicity.DefaultBand(), 20, 25, 3))
		least.add(m)
		if slices.Max(m.T[0]) > 2.58 { // Bonferroni's threshold for 8 of Student's t with 60 degrees of freedom
			nominal++
		}
	}
	least.check(t, "drifting noise")
	if nominal < maps/8 {
		t.Errorf("only %d of %d maps are false with no allowance: the noise drifts too little to test it", nominal, maps)
	}
}

func TestSlowRhythmIsFoundInALowBand(t *testing.T) {
	const rate = 256
	draw := pinkNoise(8, 32*rate)
	traces := tracetest.Traces{Samples: [][]float32{draw(), draw(), draw()}, Rate: rate}
	addSine(traces.Cut(1, 22, 32), 2.7/rate, 3*stat.StdDev(fixture.Widen(traces.Samples[1]), nil))
	for _, seconds := range []float64{epileptogenicity.MinIctalSeconds, 5, epileptogenicity.MaxIctalSeconds} {
		fixture.Check(t, epileptogenicity.CheckIctalSeconds(seconds))
		p := testChannels(t, samplesOf(traces, eeg.Band{Low: 2, High: 4}, 20, 22, seconds)).P[0]
		if !(p[1] < 0.01 && p[0] > 0.05 && p[2] > 0.05) {
			t.Errorf("over %g s p is %.2g, and only the second should be significant", seconds, p)
		}
	}
	for _, seconds := range []float64{1.5, 11, nan} {
		fixture.Refused(t, epileptogenicity.CheckIctalSeconds(seconds), "choose 2 to 10 s")
	}
}

func TestRealLeadersStaySignificant(t *testing.T) {
	band := epileptogenicity.DefaultBand()
	pt01 := tracetest.Shared(t, "pt01/seizure.edf")
	m := testChannels(t, samplesOf(pt01, band, 8, 10, 3))
	t.Logf("pt01: threshold %.2f, p %.2g", m.Threshold(0, 0.05), m.P[0])
	for c, name := range pt01.Names {
		if (name[:2] == "AD" && !(m.P[0][c] < 0.05)) || (name[:3] == "MLT" && m.P[0][c] < 0.05) {
			t.Errorf("%s has p = %g", name, m.P[0][c])
		}
	}
	var group []epileptogenicity.Samples
	check := func(name string, m *epileptogenicity.Map) {
		tenth := slices.Sorted(slices.Values(m.P[0]))[9]
		t.Logf("%s: threshold %.2f, tenth least p %.2g", name, m.Threshold(0, 0.05), tenth)
		if !(tenth < 0.001) {
			t.Errorf("%s has under ten channels at 0.001", name)
		}
	}
	for _, name := range []string{"kramer/seizure3.edf", "kramer/seizure4.edf", "kramer/seizure5.edf"} {
		s := samplesOf(tracetest.Shared(t, name), band, 9.5, 10.5, 3)
		check(name, testChannels(t, s))
		group = append(group, s)
	}
	check("the group", testChannels(t, group...))
}
