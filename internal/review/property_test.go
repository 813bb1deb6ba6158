package review_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/internal/review/engine"
)

// exports returns every table, or the reason why there is none.
func exports(s *review.Session) []string {
	var all []string
	for _, kind := range review.Tables() {
		table, err := kind.Make(s.State())
		for ; errors.Is(err, engine.ErrStale); table, err = kind.Make(s.State()) {
			s.Wait()
		}
		all = append(all, fmt.Sprint(table, err))
	}
	return all
}

// edits lists what a user can do. Many are refused, which must do no harm either.
func edits(t *rapid.T, s *review.Session) []func() error {
	st := s.State()
	at := func() float64 { return float64(rapid.IntRange(-2, 82).Draw(t, "time")) / 2 }
	id := func() int { return rapid.IntRange(1, st.LastID).Draw(t, "id") }
	return []func() error{
		func() error {
			kind := oneOf(t, casefile.Onset, casefile.Baseline, casefile.End, casefile.Bad, casefile.Note)
			return s.PlaceMark(casefile.Mark{Kind: kind, Span: span(at(), at())})
		},
		func() error { s.Undo(); return nil },
		func() error { return s.MoveMark(id(), span(at(), at())) },
		func() error { return s.SetBad([]string{oneOf(t, "A1", "A2", "B3")}, oneOf(t, true, false)) },
		func() error { return s.SetMontage(oneOf(t, eeg.Bipolar, eeg.Average, eeg.Laplacian)) },
		func() error { return s.SetMains(oneOf(t, 0.0, 50, 60)) },
		func() error { return s.SetDetection(casefile.Detection{Trace: oneOf(t, "A1-A2", "B1"), Time: at()}) },
		func() error {
			return s.Configure("settings", func(set *casefile.Settings) {
				set.Band.Low, set.Detector.Threshold, set.LatencyStep = oneOf(t, 60.0, 90, 200), oneOf(t, 5.0, 500), oneOf(t, 2.0, 5)
			})
		},
		func() error {
			return s.EditChannels(map[string]casefile.ChannelEdit{oneOf(t, "A3", "B2"): {Type: eeg.EMG}})
		},
		func() error { s.Redo(); return nil },
		func() error { return s.DeleteMark(id()) },
		s.AddSeizure,
		func() error { return s.DeleteSeizure(id()) },
		func() error { s.ShowSeizure(id()); return nil },
	}
}

func oneOf[T any](t *rapid.T, choices ...T) T { return rapid.SampledFrom(choices).Draw(t, "choice") }

func TestResultsAfterAnyEditsEqualAFreshComputation(t *testing.T) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "25", "rapid.nofailfile": "true"} {
		if f := flag.Lookup(name); f.Value.String() == f.DefValue {
			check(t, flag.Set(name, value))
		}
	}
	path := fixture.Seizures(40, 20).Write(t, filepath.Join(t.TempDir(), "a.edf"))
	rapid.Check(t, func(rt *rapid.T) {
		s := open(t, path)
		defer os.Remove(s.Path)
		defer s.Close()
		place(t, s, casefile.Onset, 20, 20)
		place(t, s, casefile.Baseline, 2, 12)
		for range 12 {
			before := s.State()
			text := fmt.Sprint(before.Case)
			all := edits(rt, s)
			_ = all[rapid.IntRange(0, len(all)-1).Draw(rt, "edit")]()
			if fmt.Sprint(before.Case) != text {
				rt.Fatal("an edit altered an earlier state")
			}
			if _, _ = s.State().Ranking(); oneOf(rt, true, false) {
				continue // the next edit meets work in progress
			}
			check(t, s.Flush())
			fresh, err := review.OpenReadOnly(s.Path)
			if err != nil {
				rt.Fatal(err)
			}
			diff := cmp.Diff(fresh.State().Case, s.State().Case, cmpopts.EquateEmpty()) + cmp.Diff(exports(fresh), exports(s))
			if check(t, fresh.Close()); diff != "" {
				rt.Fatal(diff)
			}
		}
	})
}
