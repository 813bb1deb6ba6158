package review_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/inverse"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
	"ictus/internal/review"
	"ictus/internal/simulation/demo"
	"ictus/internal/simulation/demo/demotest"
	"ictus/internal/study/components"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
	"ictus/internal/study/summary"
)

func openDemo(tb testing.TB) (s *review.Session, operculum r3.Vec) {
	tb.Helper()
	tooSlowToRace(tb)
	path := demotest.Copy(tb)
	var truth demo.Truth
	check(tb, json.Unmarshal(fixture.Contents(tb, filepath.Join(filepath.Dir(path), demo.TruthName)), &truth))
	p := truth.Sources[0].Position
	return open(tb, path), r3.Vec{X: p[0], Y: p[1], Z: p[2]}
}

// tickBest decomposes the seizure as the window does, and ticks the best cards.
func tickBest(tb testing.TB, s *review.Session, modality casefile.Modality, count int) {
	tb.Helper()
	st := s.State()
	montaged, err := st.Montaged()
	check(tb, err)
	check(tb, s.Decompose(tb.Context(), st, components.DefaultRecipe(st.SeizureStretch(montaged), modality), st.View.Seizure))
	await(tb, s, cardsOf)
	check(tb, s.Tick(true, s.State().CardOrder()[:count]...))
}

func setSpace(t *testing.T, s *review.Session, space casefile.Space) {
	t.Helper()
	check(t, s.Configure("change source space", func(set *casefile.Settings) { set.Sources.Space = space }))
}

func blindSpots(second bool) func(*review.State) engine.Result[sources.BlindSpots] {
	return func(st *review.State) engine.Result[sources.BlindSpots] { return st.BlindSpots(second) }
}

func errorAt(t *testing.T, b *sources.BlindSpots, p r3.Vec) float32 {
	t.Helper()
	source, ok := b.Localizer.SourceAt(p)
	if !ok {
		t.Fatalf("no source lies at %v", p)
	}
	return b.ErrorMM[source]
}

func TestDemoLeaderLiesInTheOperculum(t *testing.T) {
	s, operculum := openDemo(t)
	tickBest(t, s, casefile.Depth, 4)
	await(t, s, graphOf)
	leaders, _ := s.State().Leaders()
	if len(leaders) != 1 {
		t.Fatalf("%v lead", leaders)
	}
	for _, space := range casefile.Spaces {
		setSpace(t, s, space)
		sources := await(t, s, sourcesOf)
		f, l := sources.Featured(0, leaders), sources.Localizer
		dipole, peak := distance(f.Dipole.Position, operculum), distance(f.Map.Position, operculum)
		t.Logf("%s: the dipole is %.1f mm off, and sLORETA %.1f mm", space, dipole, peak)
		if dipole > 10 || peak > 10 || f.Region != "Left Rolandic operculum" || len(f.Trust.Warnings) > 0 {
			t.Errorf("%s: %s, with %q", space, f.Region, f.Trust.Warnings)
		}
		if painted := l.Paint(f.Map.Values).Sampler()(f.Map.Position); painted < 0.7 {
			t.Errorf("%s: the peak is painted as %g", space, painted)
		}
	}
	for _, kind := range review.Tables() {
		if want := map[string]int{"components": 128, "h2": 12, "sources": 4}[kind.Name]; want > 0 {
			if table, err := kind.Make(s.State()); err != nil || len(table.Rows) != want || table.Write(new(bytes.Buffer)) != nil {
				t.Errorf("%s has %d rows: %v", kind.Name, len(table.Rows), err)
			}
		}
	}
	t.Run("summary", func(t *testing.T) {
		result := await(t, s, summaryOf)
		for _, p := range result.Rows {
			cell := p.Cells[summary.ComponentSources]
			if leads := cell.Evidence != nil && cell.Best().Leader; leads != (cell.SinglesOut && p.Region == "Left Rolandic operculum") {
				t.Errorf("%s has the sources %s", p.Name(), p.Text(summary.ComponentSources))
			}
		}
		if verdict := result.Verdict(); !strings.Contains(verdict, "component") || !slices.Contains(result.Computed, summary.ComponentSources) {
			t.Errorf("the verdict is %q", verdict)
		}
	})
	t.Run("scalp", func(t *testing.T) {
		setSpace(t, s, casefile.Grid7)
		tickBest(t, s, casefile.OnScalp, 1)
		sources := await(t, s, sourcesOf)
		l, f := sources.Localizer, sources.Findings[0]
		t.Logf("the best scalp component lies at %.0f", f.Dipole.Position)
		if !l.Problem.Scalp || len(l.Used) != 19 || f.Dipole.Position.X > 0 || f.Dipole.Fit < inverse.ConclusiveFit || len(s.State().Decompositions) != 2 {
			t.Errorf("%d electrodes give %+v", len(l.Used), f.Dipole.Position)
		}
	})
}

// inSphere gives the planted dipoles their contacts and their head.
func inSphere(t *testing.T) *review.Session {
	t.Helper()
	s := dipoles(t)
	bem := filepath.Join(filepath.Dir(s.Path), "bem")
	headtest.WriteSphere(t, bem, "inner_skull.surf", headtest.Radius)
	await(t, s, brainOf)
	refused(t, s.SetHead(t.TempDir()), "has no inner_skull.surf")
	check(t, s.SetHead(bem))
	check(t, s.SetContacts(casefile.NewImplantation("sphere", anatomy.MNI152, headtest.Contacts()), nil))
	return s
}

func TestHeadModelIsKept(t *testing.T) {
	s := inSphere(t)
	decompose(t, s, 1, 2, 3)
	reopened := func() {
		t.Helper()
		check(t, s.Close())
		s = open(t, s.Path)
		sources := await(t, s, sourcesOf)
		for i, f := range sources.Findings {
			if distance(f.Dipole.Position, planted[i]) > 3 || distance(f.Map.Position, planted[i]) > 8 || sources.Localizer.Inputs.Head.Estimated {
				t.Fatalf("source %d is found at %v and %v", i+1, f.Dipole.Position, f.Map.Position)
			}
		}
	}
	reopened()
	third := await(t, s, sourcesOf).Findings[2]
	check(t, s.Tick(false, 2))
	if left := await(t, s, sourcesOf).Findings; len(left) != 2 || left[1] != third {
		t.Error("a tick localized the other components again")
	}
	check(t, s.Tick(true, 2))
	files, _ := filepath.Glob(filepath.Join(casefile.DataDir(s.Path), "head-*"))
	if len(files) != 1 {
		t.Fatalf("the models are %v", files)
	}
	model, written := fixture.Contents(t, files[0]), time.Unix(1e9, 0)
	check(t, os.Chtimes(files[0], written, written))
	check(t, s.SetBad([]string{"A1"}, true))
	decompose(t, s)
	check(t, s.Close())
	moved := filepath.Join(t.TempDir(), "moved")
	check(t, os.Rename(filepath.Dir(s.Path), moved))
	s = open(t, filepath.Join(moved, filepath.Base(s.Path)))
	file := filepath.Join(casefile.DataDir(s.Path), filepath.Base(files[0]))
	reopened()
	if info, err := os.Stat(file); err != nil || !info.ModTime().Equal(written) {
		t.Errorf("the model was computed again (%v)", err)
	}
	damaged := slices.Clone(model)
	damaged[len(damaged)/2] ^= 0x40
	fixture.Put(t, file, damaged)
	if reopened(); !bytes.Equal(fixture.Contents(t, file), model) {
		t.Error("the damaged model was not replaced")
	}
}

func TestCancelledHeadModel(t *testing.T) {
	s := inSphere(t)
	await(t, s, (*review.State).Head)
	await(t, s, implantOf)
	for s.State().Localizer().Pending {
		cancelTasks(s)
		runtime.Gosched()
	}
	if err := s.State().Localizer().Err; !errors.Is(err, engine.ErrCancelled) {
		t.Fatalf("got %v", err)
	}
	s.Retry()
	if l := await(t, s, localizerOf); len(l.Used) != len(headtest.Contacts()) {
		t.Errorf("%d channels are used", len(l.Used))
	}
}

func TestBlindSpotsOfTwoImplantations(t *testing.T) {
	s := inSphere(t)
	left, right := r3.Vec{X: -35, Z: -12}, r3.Vec{X: 35, Z: -12} // 10 mm from electrode B, and its mirror image
	first := await(t, s, blindSpots(false))
	if near, far := errorAt(t, first, left), errorAt(t, first, right); near > inverse.LocalizableMM || far < inverse.BlindMM {
		t.Errorf("the error is %g mm among the electrodes, and %g mm far from them", near, far)
	}
	if err := s.State().BlindSpots(true).Err; !errors.Is(err, imaging.NeedSecondImplantation) {
		t.Errorf("with no second implantation: %v", err)
	}

	other := marked(t)
	check(t, other.Flush())
	refused(t, errOf(review.ReadSecondImplantation(other.Path)), "no contact positions")
	mirrored := headtest.Contacts()
	for i := range mirrored {
		mirrored[i].Position.X *= -1
	}
	check(t, other.SetContacts(casefile.NewImplantation("right", anatomy.MNI152, mirrored), nil))
	check(t, other.Flush())
	second, err := review.ReadSecondImplantation(other.Path)
	check(t, err)
	want := await(t, other, index)
	for i, score := range second.EI {
		if score.Trace != want.Traces[i].Name || score.Value != want.Indices[i] {
			t.Errorf("got %+v, want %g", score, want.Indices[i])
		}
	}
	if len(second.EI) != 6 || second.EI[0].Value != 1 {
		t.Fatalf("the second implantation's index is %v", second.EI)
	}
	check(t, s.SetSecondImplantation(second))
	check(t, s.Close())
	s = open(t, s.Path)
	if _, mm := await(t, s, (*review.State).SecondImplant).Nearest(mirrored[0].Position); mm > 1e-6 || len(s.State().SecondImplantation.EI) != 6 {
		t.Errorf("its first contact moved by %g mm", mm)
	}
	if b := await(t, s, blindSpots(true)); errorAt(t, b, right) > inverse.LocalizableMM || errorAt(t, b, left) < inverse.BlindMM {
		t.Errorf("the second implantation errs by %g mm among its electrodes", errorAt(t, b, right))
	}
}

// BenchmarkTick waits for the graph and the sources of ten of the demo's components
// over 30 s, with the head model ready. Each turn ticks a tenth that is new.
func BenchmarkTick(b *testing.B) {
	s, _ := openDemo(b)
	tickBest(b, s, casefile.Depth, 9)
	await(b, s, sourcesOf)
	rest := s.State().CardOrder()[9:]
	for i := 0; b.Loop(); i++ {
		check(b, s.Tick(true, rest[i%len(rest)]))
		s.State().Graph()
		await(b, s, sourcesOf)
		await(b, s, graphOf)
		check(b, s.Tick(false, rest[i%len(rest)]))
	}
}
