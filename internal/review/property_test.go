package review_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
	"ictus/internal/review"
	"ictus/internal/review/reviewtest"
	"ictus/internal/study/components"
	"ictus/internal/study/interictal"
)

// exports returns every table, or the reason why there is none.
func exports(s *review.Session) []string {
	var all []string
	for _, kind := range review.Tables() {
		table, err := kind.Make(s.State())
		for ; errors.Is(err, engine.ErrStale); table, err = kind.Make(s.State()) {
			s.Wait()
		}
		all = append(all, fmt.Sprint(kind.Name, table, err))
	}
	return all
}

// interrupted does long work, and cancels it and every other task once a share is done.
func interrupted(s *review.Session, share float64, work func(ctx context.Context) error) error {
	return s.Run("work", func(ctx context.Context) error {
		return work(engine.WithProgress(ctx, func(done float64) {
			if done >= share {
				cancelTasks(s)
			}
		}))
	})
}

// laterEdits lists what a user can do with components, spikes and the conference.
func laterEdits(t *rapid.T, s *review.Session) []func() error {
	st := s.State()
	share := func() float64 { return oneOf(t, 2, 0, 0.3, 0.97) }
	pin := func(act func(casefile.Pin) error) func() error {
		return func() error { return act(oneOf(t, append(slices.Clone(st.Pins), casefile.Pin{})...)) }
	}
	return []func() error{
		func() error { cancelTasks(s); return nil },
		func() error { return s.Tick(oneOf(t, true, false), oneOf(t, 1, 2, 3)) },
		func() error {
			found, err := st.Spikes()
			if err != nil || len(found.Events) == 0 {
				return err
			}
			return s.Judge(oneOf(t, interictal.Rejected, interictal.Accepted, interictal.Unreviewed), oneOf(t, found.Events...))
		},
		func() error { return s.SetResected(oneOf(t, nil, []string{"A1", "A2"}, []string{"B3"})) },
		func() error {
			recipe := components.DefaultRecipe(span(0, oneOf(t, 40.0, 30)), casefile.Depth)
			return interrupted(s, share(), func(ctx context.Context) error { return s.Decompose(ctx, st, recipe, st.View.Seizure) })
		},
		func() error {
			recipe := casefile.SpikeRecipe{Span: span(0, oneOf(t, 40.0, 18)), Montage: st.Settings.Montage, Detector: casefile.Envelope}
			return interrupted(s, share(), func(ctx context.Context) error { return s.DetectSpikes(ctx, st, recipe) })
		},
		func() error { return errOf(s.Pin("ranking", 0)) },
		pin(s.ShowPin),
		pin(func(p casefile.Pin) error { return s.RemovePin(p.ID) }),
		func() error {
			montaged, _ := st.Montaged()
			return s.RenameChannels(review.OnElectrode(montaged.Channels[4:8], oneOf(t, "H", "B")))
		},
		func() error {
			at := float64(rapid.IntRange(1, 39).Draw(t, "time"))
			return s.PlaceMark(casefile.Mark{Kind: casefile.Spike, Span: span(at, at), Trace: "B2-B3"})
		},
	}
}

// edits lists what a user can do. Many are refused, which must do no harm either.
func edits(t *rapid.T, s *review.Session) []func() error {
	st := s.State()
	at := func() float64 { return float64(rapid.IntRange(-2, 82).Draw(t, "time")) / 2 }
	id := func() int { return rapid.IntRange(1, st.LastID).Draw(t, "id") }
	return append([]func() error{
		func() error {
			kind := oneOf(t, casefile.Onset, casefile.Baseline, casefile.End, casefile.Bad, casefile.Note)
			return s.PlaceMark(casefile.Mark{Kind: kind, Span: span(at(), at())})
		},
		func() error { s.Undo(); return nil },
		func() error { return s.MoveMark(id(), span(at(), at())) },
		func() error { return s.SetBad([]string{oneOf(t, "A1", "A2", "B3")}, oneOf(t, true, false)) },
		func() error { return s.SetMontage(oneOf(t, eeg.Bipolar, eeg.Average, eeg.Laplacian)) },
		func() error { return s.SetMains(oneOf(t, 0.0, 50, 60)) },
		func() error {
			return s.SetEIDetection(casefile.EditedTime{Trace: oneOf(t, "A1-A2", "B1"), Time: at()})
		},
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
	}, laterEdits(t, s)...)
}

func oneOf[T any](t *rapid.T, choices ...T) T { return rapid.SampledFrom(choices).Draw(t, "choice") }

// checkEdits makes random edits to cases that have been set up.
func checkEdits(t *testing.T, checks int, setUp func(*review.Session)) {
	t.Helper()
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": fmt.Sprint(checks), "rapid.nofailfile": "true"} {
		if f := flag.Lookup(name); f.Value.String() == f.DefValue {
			check(t, flag.Set(name, value))
			t.Cleanup(func() { check(t, flag.Set(name, f.DefValue)) })
		}
	}
	path := fixture.Spiking(40, 20).Write(t, filepath.Join(t.TempDir(), "a.edf"))
	rapid.Check(t, func(rt *rapid.T) {
		s := open(t, path)
		defer os.Remove(s.Path)
		defer s.Close()
		setUp(s)
		for step := range 12 {
			before := s.State()
			text := fmt.Sprint(before.Case)
			all := edits(rt, s)
			// Drawn as it is, an index would mostly be small.
			_ = all[rand.New(rand.NewPCG(rapid.Uint64().Draw(rt, "edit"), uint64(step))).IntN(len(all))]()
			if fmt.Sprint(before.Case) != text {
				rt.Fatal("an edit altered an earlier state")
			}
			for _, kind := range review.Tables() {
				_, _ = kind.Make(s.State())
			}
			if oneOf(rt, true, false) {
				continue // the next edit meets work in progress
			}
			s.Wait()
			s.Retry() // as the button of a cancelled result does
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

func TestResultsAfterAnyEditsEqualAFreshComputation(t *testing.T) {
	checkEdits(t, 25, func(s *review.Session) {
		place(t, s, casefile.Onset, 20, 20)
		place(t, s, casefile.Baseline, 2, 12)
	})
}

func TestResultsOfAFullCaseAfterAnyEditsEqualAFreshComputation(t *testing.T) {
	if testing.Short() {
		t.Skip("it localizes sources again and again")
	}
	head := t.TempDir()
	headtest.WriteSphere(t, head, "inner_skull.surf", headtest.Radius)
	checkEdits(t, 2, func(s *review.Session) { check(t, errors.Join(reviewtest.Furnish(t, s, head, 20, span(2, 12))...)) })
}
