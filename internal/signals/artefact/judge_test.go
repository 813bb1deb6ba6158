package artefact_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
	"ictus/internal/signals/artefact"
	"ictus/internal/signals/artefact/artefacttest"
)

// quiet returns two electrodes of eight contacts at rest, with a sham onset at 20 s.
func quiet(rate, seconds float64) artefacttest.Seizure {
	z := artefacttest.Seizure{Name: "quiet", Rate: rate, Baseline: eeg.Span{To: 10}, Onset: 20}
	for _, s := range fixture.Contacts(2, 8, rate) {
		row := make([]float32, int(rate*seconds))
		for i := range row {
			row[i] = float32(s.At(float64(i) / rate))
		}
		z.Samples = append(z.Samples, row)
		z.Channels = append(z.Channels, eeg.Channel{Label: s.Label, Rate: rate, Unit: eeg.Microvolts})
	}
	eeg.Identify(z.Channels)
	return z
}

func planting(name string) artefacttest.Planting {
	all := artefacttest.Artefacts()
	return all[slices.IndexFunc(all, func(p artefacttest.Planting) bool { return p.Name == name })]
}

func TestSuspectsTellTheContactAndTheTime(t *testing.T) {
	z, span := quiet(512, 40), eeg.Span{From: 24, To: 30}
	for _, name := range []string{"60 Hz", "tonic muscle", "irregular pops", "zeros", "floating", "waves clipped", "50 Hz, biphasic"} {
		p := planting(name)
		in := z.Plant(p, 400, span, 1, 2).Input(eeg.Bipolar)
		baseline := in.Baseline
		for _, onset := range []float64{z.Onset, z.Onset, math.NaN()} {
			in.Baseline, in.Onset, baseline = baseline, onset, artefact.Stretch{}
			verdict := judge(t, in)
			for i, trace := range in.Traces {
				found := verdict.During(i, always)
				if !slices.Contains(trace.Contacts, "A3") {
					if len(found) > 0 {
						t.Errorf("%s on A3, %s: %s", name, trace.Name, describe(found))
					}
					continue
				}
				if len(found) == 0 || found[0].Reason != p.Reason || found[0].Contact != "A3" {
					t.Fatalf("%s, %s: %s", name, trace.Name, describe(found))
				}
				s := found[0]
				if math.Abs(s.Spans[0].From-span.From) > 1 || math.Abs(s.Spans[len(s.Spans)-1].To-span.To) > 1 {
					t.Errorf("%s holds over %v", name, s.Spans)
				}
				if s.Touches(eeg.Span{From: 20, To: 23}) || !strings.ContainsAny(s.Evidence, "0123456789") {
					t.Errorf("%s: %v, %s", name, s.Spans, s.Evidence)
				}
			}
		}
	}
}

func TestEvidenceIsOfTheStretchAskedFor(t *testing.T) {
	hum := planting("60 Hz")
	z := quiet(512, 50).Plant(hum, 100, eeg.Span{From: 20, To: 25}, 1, 0).Plant(hum, 900, eeg.Span{From: 38, To: 44}, 1, 1)
	verdict := judge(t, z.Input(eeg.Bipolar))
	early, whole := verdict.During(0, eeg.Span{From: 20, To: 23}), verdict.During(0, always)
	if len(early) != 1 || early[0].Contact != "A1" || len(early[0].Spans) != 1 {
		t.Errorf("at the onset: %s", describe(early))
	}
	if len(whole) != 1 || whole[0].Contact != "A2" || len(whole[0].Spans) != 2 {
		t.Errorf("in all: %s", describe(whole))
	}
}

func TestNoiseOnTheReference(t *testing.T) {
	z, span, muscle := quiet(512, 40), eeg.Span{From: 20, To: 26}, planting("tonic muscle")
	shared := z.Plant(muscle, 100, span, 1, z.Traces(eeg.Average)[0].Reference...)
	for _, montage := range []eeg.Montage{eeg.Bipolar, eeg.Average, eeg.Laplacian} {
		suspects := judge(t, shared.Input(montage)).Suspects
		if len(suspects) > 0 {
			t.Errorf("it cancels in %s: %s", montage, describe(suspects))
		}
	}
	recorded := judge(t, shared.Input(eeg.Recorded)).Suspects
	if len(recorded) != 16 || slices.ContainsFunc(recorded, func(s artefact.Suspect) bool { return s.Reason != artefact.Reference }) {
		t.Errorf("as recorded: %s", describe(recorded))
	}
	// An average carries one contact's noise to all the others.
	verdict := judge(t, z.Plant(muscle, 2000, span, 1, 4).Input(eeg.Average))
	for i := range z.Channels {
		found, wanted := verdict.During(i, span), artefact.Reference
		if i == 4 {
			wanted = artefact.Muscle
		}
		if len(found) != 1 || found[0].Reason != wanted || found[0].Contact != "A5" {
			t.Errorf("against the average, %s: %s", z.Channels[i].Name, describe(found))
		}
	}
}

func TestTrimmedSpikesAreHarmless(t *testing.T) {
	in := artefacttest.Kramer(t)[0].Input(eeg.Bipolar)
	verdict := judge(t, in)
	i := slices.IndexFunc(in.Traces, func(d eeg.Derivation) bool { return d.Name == "G12-G13" })
	at := slices.IndexFunc(verdict.Harmless, func(s artefact.Suspect) bool { return s.Trace == i })
	if at < 0 || verdict.Harmless[at].Contact != "G12" || len(verdict.During(i, always)) > 0 {
		t.Errorf("harmless: %s", describe(verdict.Harmless))
	}
}

func TestLongStretchIsJudgedInChunks(t *testing.T) {
	z := quiet(256, 170)
	z = z.Plant(planting("1 Hz, biphasic with recovery"), 2000, eeg.Span{From: 50, To: 65}, 1, 0)
	z = z.Plant(planting("tonic muscle"), 100, eeg.Span{From: 140, To: 150}, 1, 15)
	in := artefact.Input{Rate: z.Rate, Channels: z.Channels, Traces: z.Traces(eeg.Bipolar)}
	longest := 0.0
	verdict, err := artefact.JudgeLong(t.Context(), in, []eeg.Span{{To: 170}}, func(span eeg.Span) (artefact.Stretch, error) {
		longest = max(longest, span.Duration())
		return z.Stretch(span), nil
	})
	fixture.Check(t, err)
	s := verdict.Suspects
	if len(s) != 2 || s[0].Reason != artefact.Stimulation || s[1].Reason != artefact.Muscle || longest > 64 {
		t.Fatalf("in chunks of up to %g s: %s", longest, describe(s))
	}
	if len(s[0].Spans) != 1 || math.Abs(s[0].Spans[0].Duration()-14.25) > 0.1 {
		t.Errorf("the train across two chunks holds over %v", s[0].Spans)
	}
	_, err = artefact.JudgeLong(t.Context(), in, []eeg.Span{{To: 170}}, func(eeg.Span) (artefact.Stretch, error) {
		return artefact.Stretch{}, errors.New("the file is gone")
	})
	fixture.Refused(t, err, "the file is gone")
}

func TestBadInputIsRefused(t *testing.T) {
	z := quiet(256, 30)
	for words, spoil := range map[string]func(*artefact.Input){
		"not a usable sampling rate": func(in *artefact.Input) { in.Rate = math.NaN() },
		"at least 50 Hz":             func(in *artefact.Input) { in.Rate = 10 },
		"15 rows for 16 channels":    func(in *artefact.Input) { in.Baseline.Samples = in.Baseline.Samples[1:] },
		"0 of A4":                    func(in *artefact.Input) { in.Stretch.Samples[3] = nil },
		"uses channel 100":           func(in *artefact.Input) { in.Traces[0].Terms[0].Channel = 99 },
		"no starting time":           func(in *artefact.Input) { in.Stretch.Start = math.Inf(1) },
	} {
		in := z.Input(eeg.Bipolar)
		spoil(&in)
		_, err := artefact.Judge(t.Context(), in)
		fixture.Refused(t, err, words)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := artefact.Judge(ctx, z.Input(eeg.Bipolar))
	fixture.Refused(t, err, "canceled")
}

func TestMissingSamplesAreADisconnection(t *testing.T) {
	z := quiet(256, 30)
	for i := 21 * 256; i < 23*256; i++ {
		z.Samples[0][i] = float32(math.NaN())
	}
	found := judge(t, z.Input(eeg.Bipolar)).Suspects
	if len(found) != 1 || found[0].Reason != artefact.Disconnected || !math.IsNaN(float64(z.Samples[0][22*256])) {
		t.Error(describe(found))
	}
}

// Any length, rate and mixture of artefacts gives spans that lie in the signal, and evidence with real numbers.
func TestOddSignalsGiveSoundVerdicts(t *testing.T) {
	random, plantings := rand.New(rand.NewPCG(1, 1)), artefacttest.Artefacts()
	for trial := range 108 {
		rate := []float64{50, 100, 128, 173.61, 200, 250, 333, 500, 1024}[trial%9]
		seconds := 0.01 + 14*math.Pow(random.Float64(), 2)
		z := quiet(rate, seconds+2/rate)
		z.Baseline, z.Onset = eeg.Span{To: seconds * random.Float64()}, seconds*random.Float64()
		for range 6 {
			span := eeg.Span{From: max(0, seconds*(random.Float64()-0.4)), To: seconds * (0.6 + random.Float64())}
			p := plantings[random.IntN(len(plantings))]
			if rate > 100 && span.Intersect(eeg.Span{To: seconds}).Duration() > 0.2 {
				z = z.Plant(p, math.Pow(10, 5*random.Float64()), span, uint64(trial), random.IntN(3))
			}
		}
		clear(z.Samples[5])
		z.Samples[6][random.IntN(len(z.Samples[6]))] = []float32{float32(math.Inf(1)), 3e38, -1e20}[trial%3]
		montage := []eeg.Montage{eeg.Bipolar, eeg.Recorded, eeg.Average, eeg.Laplacian}[trial%4]
		for _, s := range judge(t, z.Input(montage)).Suspects {
			first, last := s.Spans[0], s.Spans[len(s.Spans)-1]
			if first.From < 0 || last.To > z.Duration()+1/rate || first.Duration() <= 0 || strings.Contains(s.Evidence, "NaN") {
				t.Errorf("trial %d: %v, %s", trial, s.Spans, s.Evidence)
			}
		}
		for _, row := range z.Samples[:7] {
			removal := artefact.RemoveLine(row, rate)
			isNaN := func(v float32) bool { return math.IsNaN(float64(v)) }
			if len(removal.Samples) != len(row) || slices.ContainsFunc(removal.Samples, isNaN) {
				t.Errorf("trial %d: line noise was removed badly", trial)
			}
		}
	}
}
