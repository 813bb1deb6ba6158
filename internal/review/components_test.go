package review_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/study/components"
)

var (
	cardsOf, graphOf       = (*review.State).Cards, (*review.State).Graph
	sourcesOf, localizerOf = (*review.State).Sources, (*review.State).Localizer
	// planted are the places of three dipoles, the strongest first.
	planted = []r3.Vec{{X: -31, Y: -13, Z: -8}, {X: -42, Y: 17, Z: 8}, {X: -20, Y: -14, Z: 5}}
)

// dipoles opens 40 s of the planted dipoles in a spherical head, with an onset at
// 10 s. The second follows the first's rectified signal by 1/32 s.
func dipoles(t *testing.T) *review.Session {
	t.Helper()
	const rate, lag = 256, 8
	random := rand.New(rand.NewPCG(5, 6))
	laplace := func() float64 { return random.ExpFloat64() - random.ExpFloat64() }
	courses := make([][3]float64, 40*rate)
	for i := range courses {
		courses[i] = [3]float64{6 * laplace(), 0.5*math.Abs(courses[max(0, i-lag)][0]) + laplace(), laplace()}
	}
	r := fixture.Recording{Segments: []eeg.Span{{To: 40}}, Signals: []fixture.Signal{{Label: "ECG", Rate: rate / 2, At: fixture.Sine(1, 300)}}}
	for _, c := range headtest.Contacts() {
		var gains [3]float64
		for k, p := range planted {
			gains[k] = headtest.Potential(c.Position, p, r3.Vec{X: 30, Y: 80, Z: -50})
		}
		r.Signals = append(r.Signals, fixture.Signal{Label: c.Name, Rate: rate, At: func(at float64) float64 {
			v := courses[int(math.Round(at*rate))]
			return gains[0]*v[0] + gains[1]*v[1] + gains[2]*v[2] + random.NormFloat64()
		}})
	}
	dir := filepath.Join(t.TempDir(), "patient")
	check(t, os.Mkdir(dir, 0o777))
	s := open(t, r.Write(t, filepath.Join(dir, "a.edf")))
	place(t, s, casefile.Onset, 10, 10)
	place(t, s, casefile.Baseline, 1, 8)
	return s
}

func threeComponents() casefile.Recipe {
	recipe := components.DefaultRecipe(span(0, 40), casefile.Depth)
	recipe.Components = 3
	return recipe
}

// decompose separates the planted dipoles for the seizure, and ticks some.
func decompose(t *testing.T, s *review.Session, ticks ...int) *components.Components {
	t.Helper()
	check(t, s.Decompose(t.Context(), s.State(), threeComponents(), s.State().View.Seizure))
	check(t, s.Tick(true, ticks...))
	c, err := s.State().Components()
	check(t, err)
	return c
}

func wantTicks(t *testing.T, s *review.Session, when string, want ...int) {
	t.Helper()
	if _, err := s.State().Components(); err != nil || !slices.Equal(s.State().Ticked(), want) {
		t.Fatalf("%s, the ticks are %v (%v), want %v", when, s.State().Ticked(), err, want)
	}
}

// wantNeed checks that nothing that follows from the components is to be had.
func wantNeed(t *testing.T, s *review.Session, need engine.Need) {
	t.Helper()
	st := s.State()
	for _, err := range []error{errOf(st.Components()), st.Cards().Err, st.Graph().Err, st.Sources().Err} {
		if !errors.Is(err, need) {
			t.Fatalf("got %v, want %v", err, need)
		}
	}
}

func TestTicksUndo(t *testing.T) {
	s := dipoles(t)
	wantNeed(t, s, components.NeedComponents)
	refused(t, s.Tick(true, 1), "Separate")
	decompose(t, s, 3, 1, 0, 4)
	wantTicks(t, s, "at first", 1, 3)
	check(t, s.Tick(false, 3))
	wantTicks(t, s, "unticked", 1)
	if err := s.State().Graph().Err; !errors.Is(err, components.NeedTwoTicks) {
		t.Errorf("one tick gives a graph: %v", err)
	}
	s.Undo()
	wantTicks(t, s, "undone", 1, 3)
	s.Undo()
	wantTicks(t, s, "undone twice")
	s.Undo()
	wantNeed(t, s, components.NeedComponents)
	s.Redo()
	s.Redo()
	wantTicks(t, s, "redone", 1, 3)
	s.SelectComponent(3, casefile.SourceMap)
	check(t, s.DeleteSeizure(s.State().View.Seizure))
	if st := s.State(); len(st.Decompositions) > 0 || st.View.Trace != "" {
		t.Errorf("without its seizure, %v and %q are left", st.Decompositions, st.View.Trace)
	}
	s.Undo()
	check(t, s.RemoveDecomposition())
	wantNeed(t, s, components.NeedComponents)
	s.Undo()
	wantTicks(t, s, "brought back", 1, 3)
}

func TestComponentsAreStored(t *testing.T) {
	s := dipoles(t)
	c := decompose(t, s, 2)
	check(t, s.Close())
	s = open(t, s.Path)
	wantTicks(t, s, "reopened", 2)
	check(t, s.Close())
	moved := filepath.Join(t.TempDir(), "moved")
	check(t, os.Rename(filepath.Dir(s.Path), moved))
	s = open(t, filepath.Join(moved, filepath.Base(s.Path)))
	wantTicks(t, s, "moved", 2)
	if again, _ := s.State().Components(); !slices.Equal(again.Topography(2), c.Topography(2)) {
		t.Error("the stored topography differs")
	}
	file := filepath.Join(casefile.DataDir(s.Path), c.Entry.File)
	damaged := fixture.Contents(t, file)
	damaged[slices.Index(damaged, '.')+1] ^= 1
	for _, harm := range []func(){func() { fixture.Put(t, file, damaged) }, func() { check(t, os.Remove(file)) }} {
		check(t, s.Close())
		harm()
		s = open(t, s.Path)
		wantNeed(t, s, components.NeedStored)
		decompose(t, s)
		wantTicks(t, s, "computed again", 2)
	}
}

func TestBadMarksOutdateComponents(t *testing.T) {
	s := dipoles(t)
	decompose(t, s, 1, 3)
	for _, mark := range []func(){func() { check(t, s.SetBad([]string{"B3"}, true)) }, func() { place(t, s, casefile.Bad, 20, 23) }} {
		await(t, s, cardsOf)
		await(t, s, graphOf)
		mark()
		wantNeed(t, s, components.NeedRecompute)
		s.Undo()
		wantTicks(t, s, "undone", 1, 3)
		s.Redo()
		if c := decompose(t, s); slices.Contains(c.Channels, "B3") || len(s.State().Decompositions) != 1 {
			t.Errorf("it was computed again on %v", c.Channels)
		}
		wantTicks(t, s, "computed again", 1, 3)
	}
	check(t, s.SetBad([]string{"ECG"}, true))
	check(t, s.SetMontage(eeg.Average))
	wantTicks(t, s, "after edits that do not bear on it", 1, 3)
}

func displayed(t *testing.T, s *review.Session, shown casefile.Signals) ([]eeg.Derivation, [][]float32) {
	t.Helper()
	s.UpdateView(func(v *casefile.View) { v.Traces.Signals = shown })
	montaged, err := s.State().Displayed()
	check(t, err)
	data, err := signals.Load(t.Context(), montaged.Reader(montaged.Traces), []eeg.Span{span(12, 13)})
	check(t, err)
	return montaged.Traces, data
}

func TestDisplayedPartsSumToTheRecording(t *testing.T) {
	s := dipoles(t)
	check(t, s.SetBad([]string{"C4"}, true))
	decompose(t, s)
	for _, montage := range []eeg.Montage{eeg.Recorded, eeg.Bipolar, eeg.Transverse, eeg.Average, eeg.Laplacian} {
		check(t, s.SetMontage(montage))
		traces, recording := displayed(t, s, casefile.AsRecorded)
		_, untouched := displayed(t, s, casefile.WithoutTicked)
		check(t, s.Tick(true, 1, 3))
		_, only := displayed(t, s, casefile.OnlyTicked)
		_, without := displayed(t, s, casefile.WithoutTicked)
		check(t, s.Tick(false, 1, 3))
		var whole, left float64
		for c, d := range traces {
			for i, want := range recording[c] {
				sum := without[c][i]
				if d.Type.Brain() && !d.Bad { // the others are shown as they are
					sum += only[c][i]
					whole, left = whole+float64(want*want), left+float64(without[c][i]*without[c][i])
				}
				if math.Hypot(float64(untouched[c][i]-want), float64(sum-want)) > 0.01 {
					t.Fatalf("%s in %s: %g with none removed and %g in sum, want %g", d.Name, montage, untouched[c][i], sum, want)
				}
			}
		}
		if left > whole/2 || left < whole/100 {
			t.Errorf("in %s, %g of the power is left", montage, left/whole)
		}
	}
	check(t, s.Tick(true, 2))
	if traces, _ := displayed(t, s, casefile.TickedAbove); traces[0].Name != "IC 2" || traces[1].Name != "A1" {
		t.Errorf("the page starts with %v", signals.Names(traces[:2]))
	}
	if traces, _ := displayed(t, s, casefile.AllComponents); len(traces) != 3 {
		t.Errorf("the components are %v", signals.Names(traces))
	}
}

func TestGraphs(t *testing.T) {
	s := dipoles(t)
	decompose(t, s, 1, 2, 3)
	g := await(t, s, graphOf)
	if leaders, _ := s.State().Leaders(); !slices.Equal(leaders, []int{1}) || g.Lag[0][1] != 1.0/32 || g.Span != span(10, 40) || !g.Ictal {
		t.Errorf("%v lead by %g s over %v", leaders, g.Lag[0][1], g.Span)
	}
	s.UpdateView(func(v *casefile.View) { v.Components.Channels = []string{"F5-F6", "A3-A4", "A4-A5"} })
	g = await(t, s, graphOf)
	if leaders, _ := s.State().Leaders(); !slices.Equal(signals.Names(g.Traces), []string{"A3-A4", "A4-A5", "F5-F6"}) || leaders != nil || len(g.Table().Rows) != 6 {
		t.Errorf("the chosen channels give %v, led by %v", signals.Names(g.Traces), leaders)
	}
	check(t, s.SetBad([]string{"A4"}, true))
	if err := s.State().Graph().Err; !errors.Is(err, components.NeedChannels) {
		t.Errorf("one good channel gives %v", err)
	}
}

func TestInterictalComponents(t *testing.T) {
	s := dipoles(t)
	decompose(t, s, 3)
	recipe := threeComponents()
	recipe.Span = span(15, 35)
	check(t, s.Decompose(t.Context(), s.State(), recipe, 0))
	wantTicks(t, s, "between seizures")
	if cards := await(t, s, cardsOf); !math.IsNaN(cards.Onset) || len(cards.Descriptions) != 3 || len(s.State().Decompositions) != 2 {
		t.Errorf("the cards have the onset %g", cards.Onset)
	}
	check(t, s.Tick(true, 1, 2))
	if g := await(t, s, graphOf); g.Ictal || g.Origin != 15 || g.Lag[0][1] != 1.0/32 {
		t.Errorf("the graph starts at %g s, with a lag of %g s", g.Origin, g.Lag[0][1])
	}
	place(t, s, casefile.Bad, 2, 3)
	wantTicks(t, s, "with a bad stretch elsewhere", 1, 2)
}

// cancelTasks cancels the session's long work as soon as it is listed.
func cancelTasks(s *review.Session) {
	for _, task := range s.Tasks() {
		task.Cancel()
	}
}

func TestCancelledDecomposition(t *testing.T) {
	s := dipoles(t)
	err := s.Run("ICA", func(ctx context.Context) error {
		return s.Decompose(engine.WithProgress(ctx, func(done float64) {
			if done > 0.05 { // the signals are read
				cancelTasks(s)
			}
		}), s.State(), threeComponents(), s.State().View.Seizure)
	})
	if files := fixture.Listing(t, casefile.DataDir(s.Path)); !errors.Is(err, engine.ErrCancelled) || len(s.State().Decompositions) > 0 {
		t.Errorf("got %v, leaving %s", err, files)
	}
}

func TestTicksAndPinsFollowAComponentThatChangesItsNumber(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	r := fixture.Recording{Signals: fixture.Contacts(1, 4, 128), Segments: []eeg.Span{{To: 60}}}
	for i := range r.Signals { // A1 is the strongest in the first half, and second to A2 after it
		r.Signals[i].At = func(at float64) float64 {
			return [2][4]float64{{50, 30, 10, 10}, {30, 50, 10, 10}}[int(at/30)][i] * (random.ExpFloat64() - random.ExpFloat64())
		}
	}
	s := open(t, r.Write(t, filepath.Join(t.TempDir(), "a.edf")))
	place(t, s, casefile.Onset, 10, 10)
	check(t, s.Decompose(t.Context(), s.State(), components.DefaultRecipe(span(0, 28), casefile.Depth), s.State().View.Seizure))
	check(t, s.Tick(true, 1))
	s.SelectComponent(1, casefile.Topography)
	_, err := s.Pin("brain", 0)
	check(t, err)
	check(t, s.Decompose(t.Context(), s.State(), components.DefaultRecipe(span(32, 60), casefile.Depth), s.State().View.Seizure))
	wantTicks(t, s, "computed again", 2)
	check(t, s.ShowPin(s.State().Pins[0]))
	c, err := s.State().Components()
	if check(t, err); s.State().View.Trace != "IC 2" || c.Strongest(s.State().View.Components.Selected) != "A1" {
		t.Errorf("the pin shows %q", s.State().View.Trace)
	}
}
