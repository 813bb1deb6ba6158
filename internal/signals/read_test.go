package signals_test

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/formats"
	"ictus/internal/fixture"
	"ictus/internal/signals"
)

var gapped = []eeg.Span{{To: 10}, {From: 15, To: 25}}

func open(t *testing.T, segments []eeg.Span, channels ...fixture.Signal) signals.Reader {
	t.Helper()
	recording, err := formats.Open(fixture.Recording{Signals: channels, Segments: segments}.Write(t, filepath.Join(t.TempDir(), "a.edf")))
	fixture.Check(t, err)
	t.Cleanup(func() { recording.Close() })
	return through(t, signals.Reader{Recording: recording}, eeg.Recorded, nil)
}

func through(t *testing.T, r signals.Reader, montage eeg.Montage, bad map[string]bool) signals.Reader {
	t.Helper()
	var err error
	r.Traces, err = eeg.Derive(r.Recording.Header().Channels, montage, bad)
	fixture.Check(t, err)
	return r
}

func signal(label string, rate float64, at func(float64) float64) fixture.Signal {
	return fixture.Signal{Label: label, Rate: rate, At: at}
}

func level(value float64) func(float64) float64 { return func(float64) float64 { return value } }

// pieces returns each trace's pieces.
func pieces(t *testing.T, r signals.Reader, from, to float64) [][]signals.Piece {
	t.Helper()
	all := make([][]signals.Piece, len(r.Traces))
	fixture.Check(t, r.Read(t.Context(), eeg.Span{From: from, To: to}, func(trace int, p signals.Piece) error {
		p.Samples = slices.Clone(p.Samples)
		all[trace] = append(all[trace], p)
		return nil
	}))
	return all
}

// departure is the largest difference between a piece and a function of time.
func departure(p signals.Piece, want func(float64) float64) float64 {
	worst := 0.0
	for i, v := range p.Samples {
		worst = max(worst, math.Abs(float64(v)-want(p.Start+float64(i)/p.Rate)))
	}
	return worst
}

func TestWindowsAreSlicesOfTheWhole(t *testing.T) {
	const rate, tolerance = 512, 0.1 // µV, of signals of about 40
	r := open(t, []eeg.Span{{To: 60}}, fixture.Contacts(2, 10, rate)...)
	for _, r.Filter = range []dsp.FilterSpec{{}, {HighPass: 1, LowPass: 120, Notch: 50}, {HighPass: 0.3}, {LowPass: 30}} {
		whole := pieces(t, r, 0, 60)
		for _, span := range []eeg.Span{{To: 0.5}, {From: 20.013, To: 30.013}, {From: 31, To: 31.01}, {From: 55, To: 70}} {
			for trace, got := range pieces(t, r, span.From, span.To) {
				first, end := int(math.Ceil(span.From*rate)), int(math.Ceil(min(span.To, 60)*rate))
				if len(got[0].Samples) != end-first || got[0].Start != float64(first)/rate {
					t.Fatalf("%v has %d samples from %g s", span, len(got[0].Samples), got[0].Start)
				}
				want := func(at float64) float64 { return float64(whole[trace][0].Samples[int(at*rate)]) }
				if d := departure(got[0], want); d > tolerance {
					t.Fatalf("%+v over %v is off by %g µV", r.Filter, span, d)
				}
			}
		}
	}
}

func TestMontages(t *testing.T) {
	r := open(t, []eeg.Span{{To: 2}},
		signal("A1", 256, level(10)), signal("A2", 256, level(30)), signal("A3", 256, level(70)), signal("A4", 256, level(150)),
		signal("Fz", 256, level(1)), signal("Cz", 256, level(5)), signal("ECG", 256, level(900)))
	for _, c := range []struct {
		montage eeg.Montage
		bad     string
		want    map[string]float64
	}{
		{eeg.Recorded, "", map[string]float64{"A1": 10, "A4": 150, "Cz": 5, "ECG": 900}},
		{eeg.Bipolar, "", map[string]float64{"A1-A2": -20, "A2-A3": -40, "A3-A4": -80, "Fz-Cz": -4, "ECG": 900}},
		{eeg.Transverse, "", map[string]float64{"A1-A2": -20, "ECG": 900}},
		{eeg.Average, "", map[string]float64{"A1": 10 - 65, "A4": 150 - 65, "Fz": -2, "Cz": 2, "ECG": 900}},
		{eeg.Average, "A3", map[string]float64{"A1": 10 - 190.0/3, "A3": 70 - 190.0/3}},
		{eeg.Laplacian, "", map[string]float64{"A1": -20, "A2": 30 - 40, "A3": 70 - 90, "A4": 80}},
		{eeg.Laplacian, "A3", map[string]float64{"A2": 20}},
	} {
		r = through(t, r, c.montage, map[string]bool{c.bad: true})
		for i, got := range pieces(t, r, 0.5, 1) {
			name := r.Traces[i].Name
			if want, ok := c.want[name]; ok && departure(got[0], level(want)) > 1e-3 {
				t.Errorf("%s %s is %g, want %g", c.montage, name, got[0].Samples[0], want)
			}
			delete(c.want, name)
		}
		if len(c.want) > 0 {
			t.Errorf("%s lacks %v", c.montage, c.want)
		}
	}
}

func TestMixedRatesStayInPhase(t *testing.T) {
	fast, slow := fixture.Sine(7, 100), fixture.Sine(31, 100)
	r := open(t, gapped, signal("A1", 1000, fast), signal("A2", 256, slow))
	pair := pieces(t, through(t, r, eeg.Bipolar, nil), 17.3, 19)[0][0]
	if d := departure(pair, func(at float64) float64 { return fast(at) - slow(at) }); pair.Rate != 1000 || d > 0.05 {
		t.Errorf("the pair is at %g Hz and off by %g µV", pair.Rate, d)
	}
	r.Traces[0].Rate = 256
	if d := departure(pieces(t, r, 17.3, 19)[0][0], fast); d > 0.05 {
		t.Errorf("slowed down, the channel is off by %g µV", d)
	}
}

func TestNothingIsFilteredAcrossAGap(t *testing.T) {
	step := func(at float64) float64 { return math.Copysign(3000, at-12) }
	r := open(t, gapped, signal("A1", 256, step), signal("DC01", 256, step))
	r.Filter = dsp.FilterSpec{HighPass: 0.5, LowPass: 70, Notch: 50}
	got := pieces(t, r, 8, 17)
	if len(got[0]) != 2 || got[0][1].Start != 15 || len(got[0][0].Samples) != 512 {
		t.Fatalf("got %d pieces", len(got[0]))
	}
	for k := range 2 {
		if brain, dc := departure(got[0][k], level(0)), departure(got[1][k], step); brain > 0.01 || dc > 0.1 {
			t.Errorf("the step leaves %g µV, and the DC channel is off by %g", brain, dc)
		}
	}
	if got := pieces(t, r, 11, 14); got[0] != nil {
		t.Error("the gap has samples")
	}
}

func TestReadFailures(t *testing.T) {
	r := open(t, gapped, fixture.Contacts(1, 2, 256)...)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	fault := func(int, signals.Piece) error { panic("boom") }
	if err := r.Read(ctx, gapped[0], fault); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled read gave %v", err)
	}
	fixture.Refused(t, r.Read(t.Context(), gapped[0], fault), "boom")
	r.Filter.HighPass = 200
	fixture.Refused(t, r.Check(), "cannot filter A1")
}

func TestMainsAndActivity(t *testing.T) {
	for _, hz := range []float64{0, 50, 60} {
		noise, hum := fixture.Background(1), fixture.Sine(hz, 20)
		r := open(t, gapped, signal("A1", 512, func(at float64) float64 { return noise(at) + hum(at) }))
		if got, err := signals.Mains(t.Context(), r.Recording); got != hz || err != nil {
			t.Errorf("found mains at %g Hz, want %g: %v", got, hz, err)
		}
	}
	activity, err := open(t, gapped, signal("A1", 512, fixture.Sine(10, 100))).Activity(t.Context(), 5)
	fixture.Check(t, err)
	// A sinusoid travels four times its amplitude in each cycle.
	if !(math.Abs(activity[4]/4000-1) < 0.02) || !math.IsNaN(activity[2]) {
		t.Errorf("the line lengths are %v", activity)
	}
}
