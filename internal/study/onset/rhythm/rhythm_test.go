package rhythm

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/formats"
	"ictus/internal/fixture"
)

var tenTwenty = strings.Fields("Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2")

// scene is a simulated minute, with its onset at 20 s.
type scene struct {
	Inputs
	random *rand.Rand
}

// newScene has a source of 1/f² noise under each electrode, and a reference that is as noisy.
func newScene(seed uint64, rate float64) scene {
	s := scene{Inputs{Electrodes: tenTwenty, Rate: rate, Onset: 20}, rand.New(rand.NewPCG(seed, 1))}
	for range tenTwenty {
		s.Seizure = append(s.Seizure, make([]float32, int(60*rate)))
	}
	for _, name := range tenTwenty {
		s.add(name, 35, -20, 40, s.noise(12, 2))
	}
	s.add("Cz", 1e6, -20, 40, s.noise(12, 2))
	return s
}

func (s scene) noise(microvolts, cornerHz float64) func(float64) float64 {
	keep, v := math.Exp(-2*math.Pi*cornerHz/s.Rate), 0.0
	return func(float64) float64 {
		v = keep*v + math.Sqrt(1-keep*keep)*s.random.NormFloat64()
		return microvolts * v
	}
}

func field(centre, electrode string, widthMM float64) float64 {
	a, _ := anatomy.ScalpPosition(centre)
	b, _ := anatomy.ScalpPosition(electrode)
	return math.Exp(-r3.Norm2(r3.Sub(a, b)) / (2 * widthMM * widthMM))
}

// add spreads a signal about an electrode, between two times from the onset.
func (s scene) add(centre string, widthMM, from, to float64, signal func(t float64) float64) {
	var gains []float64
	for _, name := range s.Electrodes {
		gains = append(gains, field(centre, name, widthMM))
	}
	for i := int((s.Onset + from) * s.Rate); i < int((s.Onset+to)*s.Rate); i++ {
		v := signal(float64(i)/s.Rate - s.Onset - from)
		for e, gain := range gains {
			s.Seizure[e][i] += float32(gain * v)
		}
	}
}

// soil adds muscle on the left, blinks, movement and a rhythmically popping electrode, all from the onset.
func (s scene) soil() {
	for _, name := range []string{"T7", "P7", "O1"} {
		s.add(name, 25, 0, 30, s.noise(40*math.Sqrt(s.Rate/200), s.Rate))
	}
	for at := 0.0; at < 30; at += 0.6 + 2*s.random.Float64() {
		s.add("Fpz", 45, at, at+0.3, func(t float64) float64 { return 200 * math.Pow(math.Sin(math.Pi*t/0.3), 2) })
	}
	s.add("P3", 60, 1, 6, s.noise(80, 0.2))
	s.add("C3", 1, 0, 20, func(t float64) float64 { return 500 * math.Mod(4*t, 1) })
}

// fromOnset drops all before the onset.
func (s scene) fromOnset() Inputs {
	in := s.Inputs
	in.Seizure, in.Onset = nil, 0
	for _, row := range s.Seizure {
		in.Seizure = append(in.Seizure, row[int(s.Onset*s.Rate):])
	}
	return in
}

func TestPlantedRhythmIsMeasured(t *testing.T) {
	for i, hz := range []float64{1.75, 3, 6.2, 11, 18, 24} {
		s := newScene(uint64(i), []float64{200, 256, 499.7}[i%3])
		s.add("T8", 50, 4, 30, fixture.Sine(hz, 80))
		var mean float64
		for _, name := range tenTwenty {
			mean += field("T8", name, 50) / float64(len(tenTwenty))
		}
		result := fixture.Must(Find(s.Inputs))
		if len(result.Rhythms) != 1 {
			t.Fatalf("%g Hz: %v", hz, result.Findings())
		}
		r := result.Rhythms[0]
		if math.Abs(r.Hz-hz) > 0.26 || math.Abs(r.From-4) > 1 || r.Side != Right || tenTwenty[r.Largest] != "T8" {
			t.Errorf("%g Hz: %v", hz, result.Findings())
		}
		for e, name := range tenTwenty {
			if want := 80 * (field("T8", name, 50) - mean); math.Abs(r.Microvolts[e]-want) > 12 {
				t.Errorf("%g Hz: %.0f µV at %s, want %.0f", hz, r.Microvolts[e], name, want)
			}
		}
	}
}

func TestArtefactsNeitherMakeNorMoveARhythm(t *testing.T) {
	for seed := range uint64(5) {
		s := newScene(seed, 200)
		s.soil()
		for _, in := range []Inputs{s.Inputs, s.fromOnset()} {
			if result := fixture.Must(Find(in)); len(result.Rhythms) > 0 || !strings.HasPrefix(result.Findings()[0], "No rhythm") {
				t.Errorf("seed %d, artefacts alone: %v", seed, result.Findings())
			}
		}
		s.add("F8", 50, 3, 30, func(t float64) float64 { return 60 * math.Sin(2*math.Pi*t*(8-0.08*t)) })
		for _, in := range []Inputs{s.Inputs, s.fromOnset()} {
			result := fixture.Must(Find(in))
			if len(result.Rhythms) != 1 || result.Rhythms[0].Side != Right || result.Leading(result.Rhythms[0])[0] != "F8" || !slices.Contains(result.Faulty(), "C3") {
				t.Errorf("seed %d: %v %v", seed, result.Findings(), result.Cautions())
			}
		}
	}
}

func TestWhatIsSaid(t *testing.T) {
	for want, arrange := range map[string]func(s scene) Inputs{
		"at the onset and is left-sided": func(s scene) Inputs {
			s.add("T7", 50, 0, 30, fixture.Sine(5, 60))
			return s.Inputs
		},
		"has no clear side": func(s scene) Inputs {
			s.add("F3", 50, 0, 30, fixture.Sine(3, 100))
			s.add("F4", 50, 0, 30, fixture.Sine(3, 85))
			return s.Inputs
		},
		"5 Hz, appears at the onset and has no clear side": func(s scene) Inputs {
			s.add("T8", 50, 0, 30, fixture.Sine(5, 60))
			clear(s.Seizure[slices.Index(tenTwenty, "T7")])
			return s.Inputs
		},
		"both sides": func(s scene) Inputs {
			s.add("T7", 50, 0, 30, fixture.Sine(7, 40))
			s.add("T8", 50, 10, 30, fixture.Sine(4, 120))
			return s.Inputs
		},
		"comes late": func(s scene) Inputs {
			s.add("T7", 50, 20, 40, fixture.Sine(7, 60))
			return s.Inputs
		},
		"No rhythm stands out": func(s scene) Inputs {
			s.add("O1", 50, -20, 40, fixture.Sine(10, 60))
			return s.Inputs
		},
		"names no side. A posterior rhythm": func(s scene) Inputs {
			s.add("O1", 50, -20, 40, fixture.Sine(10, 60))
			return s.fromOnset()
		},
		"names no side. A slow rhythm above both eyes": func(s scene) Inputs {
			s.add("Fpz", 45, 0, 30, fixture.Sine(3, 150))
			return s.Inputs
		},
		"No rhythm stands out on": func(s scene) Inputs {
			s.add("T7", 50, 5, 6.5, fixture.Sine(6, 200))
			return s.Inputs
		},
		"12 s after the onset and is right-sided": func(s scene) Inputs {
			s.add("T8", 50, 12, 30, fixture.Sine(5, 60))
			s.add("Cz", 1e6, 2, 4, func(float64) float64 { return math.NaN() })
			return s.Inputs
		},
	} {
		result := fixture.Must(Find(arrange(newScene(1, 256))))
		if said := strings.Join(append(result.Findings(), result.Cautions()...), " "); !strings.Contains(said, want) {
			t.Errorf("%q lacks %q", said, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, spoil := range map[string]func(*Inputs){
		"100 Hz or more":  func(in *Inputs) { in.Rate = 64 },
		"needs 8":         func(in *Inputs) { in.Electrodes = in.Electrodes[:5] },
		"no place":        func(in *Inputs) { in.Electrodes = append([]string{"Q7"}, in.Electrodes[1:]...) },
		"one length":      func(in *Inputs) { in.Seizure[3] = nil },
		"after the onset": func(in *Inputs) { in.Onset = 58 },
	} {
		in := newScene(1, 128).Inputs
		spoil(&in)
		_, err := Find(in)
		fixture.Refused(t, err, want)
	}
}

// realSeizure has these notes: rhythmic delta at F4 and C4 at 1 s, and right temporal theta at 9 s.
func realSeizure(tb testing.TB, onset float64) Inputs {
	recording := fixture.Must(formats.Open(fixture.Shared(tb, "scalp/seizure.edf")))
	defer recording.Close()
	in := Inputs{Rate: 200, Onset: min(onset, SecondsBefore)}
	var channels []int
	for i, c := range recording.Header().Channels {
		if c.Type == eeg.Scalp && Known(c.Name) {
			in.Electrodes, channels = append(in.Electrodes, c.Name), append(channels, i)
			in.Seizure = append(in.Seizure, make([]float32, int((in.Onset+SecondsAfter)*in.Rate)))
		}
	}
	fixture.Check(tb, recording.Read(in.Seizure, channels, 0, int64((onset-in.Onset)*in.Rate)))
	return in
}

func TestRealSeizureIsRightSided(t *testing.T) {
	for _, onset := range []float64{0, 1, 2.3, 5, 9, 12, 16, 20} {
		result := fixture.Must(Find(realSeizure(t, onset)))
		t.Log(onset, result.Findings(), result.Cautions())
		if len(result.Rhythms) == 0 || result.Rhythms[0].Side != Right {
			t.Errorf("onset at %g s: %v", onset, result.Findings())
		}
		for _, r := range result.Rhythms {
			for _, name := range result.Leading(r) {
				if place, _ := anatomy.ScalpPosition(name); place.X < -12 {
					t.Errorf("onset at %g s: %s leads at %g s", onset, name, r.From)
				}
			}
		}
	}
}

func TestRealRestHasNoSide(t *testing.T) {
	for _, onset := range []float64{100, 130, 160} {
		result := fixture.Must(Find(realSeizure(t, onset)))
		if slices.ContainsFunc(result.Rhythms, func(r Rhythm) bool { return r.Side != NoSide }) {
			t.Errorf("a sham onset at %g s: %v", onset, result.Findings())
		}
	}
}

func BenchmarkFind(b *testing.B) {
	in := realSeizure(b, 20)
	for b.Loop() {
		fixture.Must(Find(in))
	}
}
