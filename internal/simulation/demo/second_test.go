package demo_test

import (
	"encoding/json"
	"math"
	"math/cmplx"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"

	"ictus/analysis/eeg"
	"ictus/formats/edf"
	"ictus/internal/fixture"
	"ictus/internal/fixture/tracetest"
	"ictus/internal/numeric/synth"
	"ictus/internal/review"
	"ictus/internal/signals/artefact"
	"ictus/internal/signals/artefact/artefacttest"
	"ictus/internal/simulation/demo"
	"ictus/internal/study/onset/recruitment"
)

// written is one of the second patient's recordings, read back from its file, with its truth.
type written struct {
	artefacttest.Seizure
	truth demo.SeizureTruth
	pairs tracetest.Traces
}

// nearestElectrode is where a reader would look for each source.
var nearestElectrode = map[string]string{
	"Right Rolandic face area": "R", "Right supplementary motor area": "SA", "Right hippocampus": "B", "Left hippocampus": "B'",
}

func TestSecondDemo(t *testing.T) {
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	path, err := demo.EnsureSecond(t.Context())
	fixture.Check(t, err)
	dir := filepath.Dir(path)
	var truth demo.SecondTruth
	fixture.Check(t, json.Unmarshal(fixture.Contents(t, filepath.Join(dir, demo.TruthName)), &truth))
	tonic, slow := readBack(t, dir, truth.Seizures[0]), readBack(t, dir, truth.Seizures[1])

	t.Run("opens marked and simulated", func(t *testing.T) { checkSecondCase(t, path, truth) })
	t.Run("only one contact pops", func(t *testing.T) {
		checkPops(t, tonic)
		checkPops(t, slow)
	})
	t.Run("muscle is on the outer contacts", func(t *testing.T) { checkMuscle(t, tonic) })
	t.Run("theta on the right precedes fast activity on the left", func(t *testing.T) { checkSlowOnset(t, slow) })
	t.Run("the artefacts are named, and nothing else", func(t *testing.T) {
		checkSuspects(t, tonic)
		checkSuspects(t, slow)
	})
	t.Run("the fast onset is timed", func(t *testing.T) { checkFastRecruitment(t, tonic) })
	t.Run("the slow onset leads the fast discharge", func(t *testing.T) { checkSlowRecruitment(t, slow) })
	t.Run("it is not written over the first patient", func(t *testing.T) {
		first := t.TempDir()
		fixture.Put(t, filepath.Join(first, demo.TruthName), []byte(`{"frame": "MNI, mm, simulated"}`))
		_, err := demo.WriteSecond(t.Context(), first, demo.Seed)
		fixture.Refused(t, err, "choose an empty folder")
	})
	t.Run("the seed decides the files", func(t *testing.T) {
		again := filepath.Dir(fixture.Must(demo.WriteSecond(t.Context(), t.TempDir(), demo.Seed)))
		for _, z := range truth.Seizures {
			if !slices.Equal(fixture.Contents(t, filepath.Join(dir, z.Recording)), fixture.Contents(t, filepath.Join(again, z.Recording))) {
				t.Errorf("%s differs for the same seed", z.Recording)
			}
		}
	})
}

func readBack(t *testing.T, dir string, truth demo.SeizureTruth) written {
	recording, err := edf.Open(filepath.Join(dir, truth.Recording))
	fixture.Check(t, err)
	defer recording.Close()
	header := recording.Header()
	z := artefacttest.Seizure{Rate: synth.Rate, Channels: header.Channels, Baseline: eeg.Span{From: 2, To: 27}, Onset: truth.Onset}
	var all []int
	for i := range header.Channels {
		all = append(all, i)
		z.Samples = append(z.Samples, make([]float32, header.Samples(0, i)))
	}
	fixture.Check(t, recording.Read(z.Samples, all, 0, 0))
	return written{Seizure: z, truth: truth, pairs: tracetest.Bipolar(z.Channels, z.Samples)}
}

func checkSecondCase(t *testing.T, path string, truth demo.SecondTruth) {
	s, err := review.Open(t.Context(), path)
	fixture.Check(t, err)
	defer s.Close()
	if st := s.State(); !st.Simulated || st.Label != "Demo 2" || len(st.Seizures) != 2 || len(st.Marks) != 6 {
		t.Fatalf("it opens as %+v", st.Case)
	}
	for i, z := range s.State().Seizures {
		s.ShowSeizure(z.ID)
		if marked := s.State().Seizure().Onset.From; marked != truth.Seizures[i].Onset {
			t.Errorf("%s is marked at %g s, and starts at %g s", z.Name, marked, truth.Seizures[i].Onset)
		}
	}
}

// jumps returns the times at which a signal rises by over 150 µV in 6 ms, and has kept half of that 30 ms later.
func jumps(x []float32) []float64 {
	var times []float64
	for i := 3; i+18 < len(x); i++ {
		rise := x[i+3] - x[i]
		fromRest := math.Abs(float64(x[i]-x[i-3])) < 0.2*float64(rise)
		if rise > 150 && fromRest && x[i+18]-x[i] > rise/2 {
			times = append(times, float64(i)/synth.Rate)
			i += synth.Rate / 4
		}
	}
	return times
}

func checkPops(t *testing.T, z written) {
	pops := z.truth.Pops
	for i, c := range z.Channels {
		found := jumps(z.Samples[i])
		switch {
		case c.Name == pops.Contact:
			if !slices.EqualFunc(found, pops.Times, func(a, b float64) bool { return math.Abs(a-b) < 0.01 }) {
				t.Errorf("%s jumps at %.2f, want %.2f", c.Name, found, pops.Times)
			}
		case c.Electrode == "PI" && len(found) > 0:
			t.Errorf("%s, on the same electrode, jumps at %.2f", c.Name, found)
		}
	}
	for _, span := range []eeg.Span{z.Baseline, {From: z.Onset, To: z.Onset + 0.5}, {From: z.Onset + 1, To: z.truth.End}} {
		if !slices.ContainsFunc(pops.Times, span.Contains) {
			t.Errorf("%s has no pop in %v", z.truth.Recording, span)
		}
	}
}

// bandRMS is a signal's RMS in µV between two frequencies, over the 4 s from a time.
func bandRMS(x []float32, from, lowHz, highHz float64) float64 {
	const seconds, hannPower = 4, 3.0 / 8
	const n = seconds * synth.Rate
	tapered := window.Hann(fixture.Widen(x[int(from*synth.Rate):][:n]))
	var power float64
	for _, z := range fourier.NewFFT(n).Coefficients(nil, tapered)[int(lowHz*seconds):int(highHz*seconds)] {
		power += 2 * math.Pow(cmplx.Abs(z)/n, 2)
	}
	return math.Sqrt(power / hannPower)
}

// rise is how many times stronger a band is in the 4 s from a time than in the baseline.
func (z written) rise(x []float32, from, lowHz, highHz float64) float64 {
	var resting float64
	const stretches = 6
	for i := range stretches {
		resting += bandRMS(x, z.Baseline.From+4*float64(i), lowHz, highHz) / stretches
	}
	return bandRMS(x, from, lowHz, highHz) / resting
}

func checkMuscle(t *testing.T, z written) {
	muscle := z.truth.Muscle
	if delay := muscle.Span.From - z.Onset; delay < 0 || delay > 0.5 {
		t.Errorf("the contraction starts %g s after the onset", delay)
	}
	for i, c := range z.Channels {
		if c.Electrode != "A'" {
			continue
		}
		x, during := z.Samples[i], muscle.Span.From+1
		broad := z.rise(x, during, 60, 120) > 2 && z.rise(x, during, 120, 200) > 2
		if broad != slices.Contains(muscle.Contacts, c.Name) {
			t.Errorf("%s rises %.1f times at 120-200 Hz", c.Name, z.rise(x, during, 120, 200))
		}
		if z.rise(x, z.Onset-4, 120, 200) > 1.5 || z.rise(x, muscle.Span.To, 120, 200) > 1.5 {
			t.Errorf("%s has muscle outside the contraction", c.Name)
		}
		if rms := bandRMS(x, during, 20, 256); c.Name == muscle.Contacts[0] && math.Abs(rms-40) > 6 {
			t.Errorf("%s has %.0f µV RMS of muscle, want 40", c.Name, rms)
		}
	}
}

func checkSlowOnset(t *testing.T, z written) {
	// greatest returns the pair on which a band rises most in the 4 s from a time.
	greatest := func(from, lowHz, highHz float64) (name string, rise float64) {
		for i, x := range z.pairs.Samples {
			own := z.rise(x, from, lowHz, highHz)
			if own > rise && !strings.Contains(z.pairs.Names[i], z.truth.Pops.Contact) {
				name, rise = z.pairs.Names[i], own
			}
		}
		t.Logf("%g-%g Hz from %+.1f s rises most on %s, %.1f times", lowHz, highHz, from-z.Onset, name, rise)
		return name, rise
	}
	// The rhythm grows out of the hippocampus's own theta, and has doubled it before the left side starts.
	firstName, firstRise := greatest(z.Onset, 4, 8)
	nextName, nextRise := greatest(z.Onset+4, 4, 8)
	if electrodeOf(firstName) != "B" || electrodeOf(nextName) != "B" || nextRise < max(2, firstRise) {
		t.Error("no theta builds up on the right from the onset")
	}
	for _, from := range []float64{z.Onset, z.Onset + 3} {
		if _, rise := greatest(from, 30, 200); rise > 1.5 {
			t.Error("the onset has fast activity")
		}
	}
	if name, rise := greatest(z.truth.Discharges[1].Start, 60, 100); electrodeOf(name) != "B'" || rise < 3 {
		t.Error("no fast discharge follows on the left")
	}
}

// electrodeOf returns the electrode of a bipolar pair.
func electrodeOf(pair string) string { return pair[:strings.IndexAny(pair, "0123456789")] }

// planted returns the artefact that was put on either contact of a bipolar pair, if any.
func (z written) planted(pair string) artefact.Reason {
	for contact := range strings.SplitSeq(pair, "-") {
		if contact == z.truth.Pops.Contact {
			return artefact.Pop
		}
		if z.truth.Muscle != nil && slices.Contains(z.truth.Muscle.Contacts, contact) {
			return artefact.Muscle
		}
	}
	return ""
}

// suspects returns the gravest artefact that is found on each bipolar pair in the 4 s from the onset.
func (z written) suspects(t *testing.T) map[string]artefact.Suspect {
	in := z.Input(eeg.Bipolar)
	verdict, err := artefact.Judge(t.Context(), in)
	fixture.Check(t, err)
	found := map[string]artefact.Suspect{}
	for i, trace := range in.Traces {
		if during := verdict.During(i, eeg.Span{From: z.Onset, To: z.Onset + 4}); len(during) > 0 {
			found[trace.Name] = during[0]
		}
	}
	return found
}

func checkSuspects(t *testing.T, z written) {
	found := z.suspects(t)
	for _, pair := range z.pairs.Names {
		s := found[pair]
		if s.Reason != "" {
			t.Logf("%s: %s has %s on %s. %s", z.truth.Recording, pair, s.Reason, s.Contact, s.Evidence)
		}
		if s.Reason != z.planted(pair) || s.Reason == artefact.Pop && s.Contact != z.truth.Pops.Contact {
			t.Errorf("%s: %s is judged %q on %q, and holds %q", z.truth.Recording, pair, s.Reason, s.Contact, z.planted(pair))
		}
	}
}

// recruited returns, for each planted discharge, the first recruitment on its electrode.
// It leaves out the pairs that are judged to hold an artefact, as the recruitment package asks.
func (z written) recruited(t *testing.T) []recruitment.Recruitment {
	measure := fixture.Must(recruitment.NewMeasure(z.Rate, synth.MainsHz))
	suspects := z.suspects(t)
	features := make([]*recruitment.Features, len(z.pairs.Names))
	for i, pair := range z.pairs.Names {
		if suspects[pair].Reason == "" {
			baseline := measure.Baseline(z.pairs.Cut(i, z.Baseline.From, z.Baseline.To))
			features[i] = measure.Features(baseline, z.pairs.Cut(i, z.Onset-10, z.Onset+30), z.Onset-10)
		}
	}
	results := recruitment.DecideFrom(z.Onset, features)
	var firsts []recruitment.Recruitment
	for _, d := range z.truth.Discharges {
		first := -1
		for i, r := range results {
			near := electrodeOf(z.pairs.Names[i]) == nearestElectrode[d.Source.Name]
			if near && r.Recruited() && (first < 0 || r.Rank < results[first].Rank) {
				first = i
			}
		}
		if first < 0 {
			t.Fatalf("%s is not recruited", d.Source.Name)
		}
		r := results[first]
		t.Logf("%s starts at %+.2f s: %s has rank %d, at %+.2f s (or earlier: %t), as %s",
			d.Source.Name, d.Start-z.Onset, z.pairs.Names[first], r.Rank, r.Time-z.Onset, r.OrEarlier, r.Pattern)
		firsts = append(firsts, r)
	}
	return firsts
}

func checkFastRecruitment(t *testing.T, z written) {
	for i, r := range z.recruited(t) {
		d := z.truth.Discharges[i]
		if math.Abs(r.Time-d.Start) > recruitment.Step || r.Pattern != recruitment.Fast || (r.Rank == 1) != (i == 0) {
			t.Errorf("%s is not found as it was planted", d.Source.Name)
		}
	}
}

// checkSlowRecruitment asks for the right order, and not for the theta's true time. The rhythm grows out of
// the resting theta and is timed seconds late. docs/methods/demo.md states that miss.
func checkSlowRecruitment(t *testing.T, z written) {
	firsts := z.recruited(t)
	right, left := firsts[0], firsts[1]
	if right.Rank != 1 || right.Pattern != recruitment.ThetaAlpha || right.Time < z.Onset-recruitment.Step || right.Time > left.Time-1 {
		t.Errorf("the right hippocampus is %+v", right)
	}
	if left.Pattern != recruitment.Fast || math.Abs(left.Time-z.truth.Discharges[1].Start) > recruitment.Step {
		t.Errorf("the left hippocampus is %+v", left)
	}
}
