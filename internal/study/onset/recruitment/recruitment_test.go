package recruitment

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/assets"
	"ictus/internal/fixture"
	"ictus/internal/fixture/tracetest"
	"ictus/internal/parallel"
	"ictus/internal/simulation/patient"
)

var nan = float32(math.NaN())

// usual has a baseline of 20 s and a stretch of 40 s.
var usual = layout{0, 20, 20, 60}

// background is a minute of noise whose power falls with frequency, as that of EEG does.
func background(random *rand.Rand, channels int, rate float64) tracetest.Traces {
	traces := tracetest.Traces{Rate: rate}
	keep := math.Exp(-2 * math.Pi * 3 / rate)
	for range channels {
		x := make([]float32, int(60*rate))
		var slow, smooth float64
		for i := range x {
			slow = keep*slow + 40*math.Sqrt(1-keep*keep)*random.NormFloat64()
			smooth += (1 - math.Pow(keep, 8)) * (slow - smooth)
			x[i] = float32(smooth)
		}
		traces.Samples = append(traces.Samples, x)
	}
	return traces
}

func siteAt(traces tracetest.Traces, c int, onset float64, random *rand.Rand) site {
	return site{traces.Cut(c, onset, 60), traces.Rate, rmsOf(traces.Cut(c, 0, 20)), 0, random}
}

func decide(traces tracetest.Traces, l layout, mains float64) []Recruitment {
	return Decide(l.features(fixture.Must(NewMeasure(traces.Rate, mains)), traces))
}

func TestEachPatternLeadsALaterFastDischarge(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, kind := range plantings {
		var timed, named int
		rates := []float64{200, 256, 499.7, 1024, 2048}
		for _, rate := range rates {
			traces, onset := background(random, 3, rate), 27+random.Float64()
			kind.plant(siteAt(traces, 1, onset, random), 15)
			siteAt(traces, 0, onset+8, random).rhythm(15, 5, 85, 0)
			r := decide(traces, usual, 50)
			if r[1].Rank != 1 || r[0].Rank != 2 || r[2].Recruited() || !(math.Abs(r[0].Time-onset-8) <= Step) {
				t.Errorf("%s at %.2f s and %g Hz: %+v", kind.name, onset, rate, r)
			}
			if math.Abs(r[1].Time-onset) <= Step {
				timed++
			}
			if r[1].Pattern == kind.want && r[1].Pattern.Phrase() != "" {
				named++
			}
		}
		if timed < len(rates)-1 || named < len(rates)-2 {
			t.Errorf("%s: %d of %d are timed to a Step, and %d are named", kind.name, timed, len(rates), named)
		}
	}
}

// A window sees a large discharge from further away than a small one.
func TestTimeDoesNotDependOnSize(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, amplitude := range []float64{0.5, 5, 50} {
		var bias float64
		for onset := 30.0; onset < 30.249; onset += 0.025 {
			traces := background(random, 1, 256)
			siteAt(traces, 0, onset, random).rhythm(10, amplitude, 75, 0)
			miss := decide(traces, usual, 50)[0].Time - onset
			bias += miss / 10
			if !(math.Abs(miss) <= Step) {
				t.Errorf("amplitude %g at %.3f s is timed %+.3f s off", amplitude, onset, miss)
			}
		}
		if math.Abs(bias) > 0.08 {
			t.Errorf("amplitude %g is timed %+.3f s off on average", amplitude, bias)
		}
	}
}

func TestWhatIsNoOnset(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	hum := func(hz float64) func(site) {
		return func(s site) { s.add(30, 5, func(t float64) float64 { return math.Sin(2 * math.Pi * hz * t) }) }
	}
	for name, c := range map[string]struct {
		mains float64
		plant func(site)
	}{
		"background":           {50, func(site) {}},
		"a spindle":            {50, func(s site) { s.rhythm(1.5, 4, 13, 0) }},
		"three large spikes":   {50, func(s site) { s.spikes(2.5, 20, 1) }},
		"line noise":           {60, hum(60)},
		"its harmonic":         {50, hum(100)},
		"a flat line":          {50, func(s site) { clear(s.x) }},
		"missing signal":       {50, func(s site) { s.add(9, 1, func(float64) float64 { return math.NaN() }) }},
		"an infinite sample":   {50, func(s site) { s.x[9] = float32(math.Inf(1)) }},
		"a step to a DC level": {50, func(s site) { s.add(30, 1000, func(float64) float64 { return 1 }) }},
	} {
		traces := background(random, 2, 512)
		c.plant(siteAt(traces, 0, 30, random))
		r := decide(traces, usual, c.mains)[0]
		if r.Recruited() || !r.Judged || r.Rank != 0 || r.Pattern != "" {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

func TestMissingSignal(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	traces := background(random, 7, 256)
	for c := range traces.Samples {
		siteAt(traces, c, 30, random).rhythm(30, 3, 20, 0)
	}
	blank := func(c int, from, to float64) {
		x := traces.Cut(c, from, to)
		copy(x, slices.Repeat([]float32{nan}, len(x)))
	}
	blank(0, 32, 34)
	blank(1, 29, 33)
	blank(2, 1, 20)
	blank(3, 21, 60)
	clear(traces.Samples[4])
	traces.Samples[5] = traces.Cut(5, 0, 35)
	for i := range traces.Samples[6] {
		traces.Samples[6][i] += 1e5
	}
	r := decide(traces, usual, 50)
	for _, c := range []int{0, 5, 6} {
		if r[c].Time != 30 || r[c].OrEarlier || r[c].Pattern != Beta {
			t.Errorf("trace %d: %+v", c, r[c])
		}
	}
	if r[1].Time != 33.25 || !r[1].OrEarlier {
		t.Errorf("an onset in missing signal: %+v", r[1])
	}
	for _, c := range []int{2, 3, 4} {
		if r[c].Judged || r[c].Recruited() {
			t.Errorf("trace %d has too little signal: %+v", c, r[c])
		}
	}
	late := decide(traces, layout{0, 20, 35, 60}, 50)[0]
	if late.Time != 35.25 || !late.OrEarlier {
		t.Errorf("a stretch that starts in the seizure: %+v", late)
	}
}

func TestBaselineInParts(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	traces, m := background(random, 1, 128), fixture.Must(NewMeasure(128, 50))
	siteAt(traces, 0, 30, random).rhythm(10, 4, 7, 0)
	baseline := m.Baseline(traces.Cut(0, 0, 3), nil, traces.Cut(0, 5, 5.1), traces.Cut(0, 9, 14))
	r := Decide([]*Features{nil, m.Features(baseline, traces.Cut(0, 20, 60), 120), m.Features(baseline, nil, 120)})
	if r[0].Judged || r[2].Judged || !(math.Abs(r[1].Time-130) <= Step) || r[1].Pattern != ThetaAlpha {
		t.Errorf("got %+v", r)
	}
	if m.Baseline() != nil || m.Baseline(traces.Cut(0, 0, 1.5)) != nil || len(Decide(nil)) != 0 {
		t.Error("too little baseline, or no trace, gives a result")
	}
}

func TestRankHasNoTies(t *testing.T) {
	r := []Recruitment{{Time: 2, Strength: 9}, {Time: 1, Strength: 3}, {Time: math.NaN(), Rank: 1}, {Time: 1.01, Strength: 4}, {Time: 1, Strength: 3}}
	Rank(r)
	for i, want := range []int{4, 2, 0, 1, 3} {
		if r[i].Rank != want {
			t.Errorf("trace %d has the rank %d, want %d", i, r[i].Rank, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	_, err := NewMeasure(32, 50)
	fixture.Refused(t, err, "64 Hz or more")
	_, err = NewMeasure(math.NaN(), 50)
	fixture.Refused(t, err, "sampling rate")
	_, err = NewMeasure(256, -1)
	fixture.Refused(t, err, "50 or 60")
}

func TestOnsetZoneOfARealSeizure(t *testing.T) {
	pt01 := tracetest.Shared(t, "pt01/seizure.edf")
	for _, from := range []float64{0, 5, 8} {
		for c, r := range decide(pt01, layout{0, 8, from, 30}, 60) {
			outside := strings.HasPrefix(pt01.Names[c], "MLT")
			if (outside && r.Time < 15) || (!outside && !(math.Abs(r.Time-10) <= 1 && r.Rank <= 7)) {
				t.Errorf("from %g s, %s: %+v", from, pt01.Names[c], r)
			}
		}
	}
}

// The demo's leader spikes for some seconds before its fast discharge, and the motor cortex follows about 4 s after that.
func TestDemoPatient(t *testing.T) {
	p := fixture.Must(patient.New(fixture.Must(assets.Template()), 1))
	for i, s := range p.Seizures {
		traces := tracetest.Bipolar(s.Header.Channels, s.Data)
		results := decide(traces, layout{s.Baseline.From, s.Baseline.To, s.Onset - 10, s.Onset + 30}, 50)
		motor := math.Inf(1)
		for c, r := range results {
			name := traces.Names[c]
			if r.Recruited() && strings.HasPrefix(name, "M'") {
				motor = min(motor, r.Time-s.Onset)
			}
			if r.Rank == 0 || r.Rank > 3 {
				continue
			}
			first, _, _ := strings.Cut(name, "-")
			contact := p.Contacts[slices.IndexFunc(p.Contacts, func(c anatomy.Contact) bool { return c.Name == first })]
			mm := r3.Norm(r3.Sub(contact.Position, p.Sources[0].Position))
			if mm > 20 || r.Pattern != SpikesThenFast {
				t.Errorf("seizure %d: %s, %.0f mm from the leader, is %+v", i+1, name, mm, r)
			}
		}
		delay := p.Sources[1].DelaySeconds
		if !(math.Abs(motor-delay) <= 0.12*delay+Step) {
			t.Errorf("seizure %d reaches the motor cortex at %+.2f s, want about %g", i+1, motor, delay)
		}
	}
}

// BenchmarkRecruitment measures 128 channels at 1024 Hz, with a baseline of 20 s and a stretch of 40 s. Half of them seize.
func BenchmarkRecruitment(b *testing.B) {
	random := rand.New(rand.NewPCG(6, 6))
	traces := background(random, 128, 1024)
	for c := range 64 {
		plantings[c%len(plantings)].plant(siteAt(traces, c, 30+float64(c)/4, random), 20)
	}
	features := make([]*Features, len(traces.Samples))
	for b.Loop() {
		m := fixture.Must(NewMeasure(traces.Rate, 50))
		parallel.Each(len(features), func(c int) { features[c] = usual.trace(m, traces, c) })
		Decide(features)
	}
}
