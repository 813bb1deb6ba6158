package component

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"ictus/analysis/anatomy"
	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/analysis/ica"
	"ictus/formats"
	"ictus/internal/fixture"
)

func TestMuscleEarnsNothing(t *testing.T) {
	for _, scalp := range []bool{false, true} {
		b := newBench(1, 512)
		in := b.inputs()
		in.Scalp = scalp
		for from := range 3 {
			b.muscle(in.Seizure[(onset+from)*512:], 15)
		}
		if d := describe(t, in); !slices.Contains(d.Flags, Muscle) || d.Fast < 20 || d.Score != 0 || !math.IsNaN(d.Start) {
			t.Errorf("on the scalp %t: flags %v, %.0f dB from %g s, score %.2f", scalp, d.Flags, d.Fast, d.Start, d.Score)
		}
	}
}

func TestOnTheScalpAnEarlyRhythmLeads(t *testing.T) {
	b := newBench(2, 256)
	var scores []float64
	for _, plant := range []func(x []float32){
		func(x []float32) { b.chirp(x, onset, 30, 90, 60, 3) },
		func(x []float32) { b.chirp(x, onset+12, 15, 7, 5, 4) },
		func(x []float32) { b.chirp(x, onset+1, 15, 7, 5, 4) },
	} {
		in := b.inputs()
		in.Scalp = true
		plant(in.Seizure)
		scores = append(scores, describe(t, in).Score)
	}
	if scores[0] != 0 || scores[1] < 0.3 || scores[2] < scores[1]+0.1 {
		t.Errorf("fast activity, a late rhythm and an early one score %.2f", scores)
	}
}

// The notes of this seizure put it on the right, and there is much muscle behind the left ear.
func TestRealScalpSeizureHasNoLeaderBehindTheLeftEar(t *testing.T) {
	const rate, seconds = 200, 100
	recording := fixture.Must(formats.Open(fixture.Shared(t, "scalp/seizure.edf")))
	defer recording.Close()
	var names []string
	var channels []int
	var rows [][]float32
	for i, c := range recording.Header().Channels {
		if c.Type == eeg.Scalp {
			names, channels, rows = append(names, c.Name), append(channels, i), append(rows, make([]float32, seconds*rate))
		}
	}
	fixture.Check(t, recording.Read(rows, channels, 0, 0))
	fixture.Must(dsp.NewFilter(dsp.FilterSpec{HighPass: 1}, rate)).Apply(rows)
	decomposition := fixture.Must(ica.Decompose(t.Context(), rows, ica.Options{Method: ica.Infomax}))
	courses := make([][]float32, decomposition.Rank)
	for i := range courses {
		courses[i] = make([]float32, seconds*rate)
	}
	fixture.Check(t, ica.Apply(courses, decomposition.Unmixing, rows))

	type card struct {
		Description
		strongest string
	}
	for _, at := range []float64{0, 9} {
		var cards []card
		for i, x := range courses {
			weights := mat.Col(nil, i, decomposition.Mixing)
			d := describe(t, Inputs{Rate: rate, Mains: 60, Seizure: x[:int(at+30)*rate], Onset: at, Topography: weights, Scalp: true})
			cards = append(cards, card{d, names[floats.MaxIdx(weights)]})
		}
		slices.SortStableFunc(cards, func(a, b card) int { return cmp.Compare(b.Score, a.Score) })
		for rank, c := range cards[:4] {
			place, _ := anatomy.ScalpPosition(c.strongest)
			if place.X < 0 && place.Y < -30 || c.Score == 0 || len(c.Flags) > 0 {
				t.Errorf("onset at %g s: %s has the rank %d, the score %.2f and the flags %v", at, c.strongest, rank+1, c.Score, c.Flags)
			}
		}
		if !slices.ContainsFunc(cards[:2], func(c card) bool { return c.strongest == "T10" && math.Abs(at+c.Start-10) < 2 }) {
			t.Errorf("onset at %g s: the right temporal rhythm of 10 s is not among the first two", at)
		}
	}
}
