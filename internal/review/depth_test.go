package review_test

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
	"ictus/internal/review"
	"ictus/internal/study/components"
	"ictus/internal/study/depth"
)

func deepCase(t *testing.T, scalp bool) *review.Session {
	t.Helper()
	r, contacts := headtest.Deep(90, 128, 32, scalp)
	s := open(t, r.Write(t, filepath.Join(t.TempDir(), "rest.edf")))
	check(t, s.SetContacts(casefile.NewImplantation("test", anatomy.MNI152, contacts), nil))
	return s
}

func correlationsNeed(t *testing.T, s *review.Session, need engine.Need) {
	t.Helper()
	if _, err := review.Await(s, (*review.State).Correlations); !errors.Is(err, need) {
		t.Errorf("got %v, want %q", err, need)
	}
}

func TestTheSurfaceIsStoredWithTheCase(t *testing.T) {
	tooSlowToRace(t)
	correlationsNeed(t, marked(t), depth.NeedDepthAndSurface)
	s := deepCase(t, false)
	correlationsNeed(t, s, depth.NeedSurfaceICA)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := s.DecomposeSurfaces(ctx, s.State(), 6); !errors.Is(err, context.Canceled) || len(s.State().Decompositions) > 0 {
		t.Fatalf("cancelling gives %v", err)
	}
	check(t, s.DecomposeSurfaces(t.Context(), s.State(), 6))
	if _, err := s.State().Components(); !errors.Is(err, components.NeedComponents) {
		t.Errorf("the Components tab took the surface's: %v", err)
	}
	want := depth.CorrelationTable(await(t, s, (*review.State).Correlations))
	check(t, s.Flush())
	again, err := review.OpenReadOnly(s.Path)
	check(t, err)
	defer again.Close()
	if got := depth.CorrelationTable(await(t, again, (*review.State).Correlations)); len(got.Rows) != 6*7 || !slices.EqualFunc(got.Rows, want.Rows, slices.Equal) {
		t.Errorf("the reopened case gives %d other rows", len(got.Rows))
	}

	check(t, s.SetBad([]string{"H1"}, true))
	if c := await(t, s, (*review.State).Correlations); len(c.Inputs.Contacts) != 6 {
		t.Errorf("%d contacts are compared", len(c.Inputs.Contacts))
	}
	check(t, s.SetBad([]string{"G1"}, true))
	correlationsNeed(t, s, depth.NeedSurfaceAgain)
	check(t, s.ConfigureDepth(func(d *casefile.DepthStudy) { d.Channels = true }))
	place(t, s, casefile.Bad, 41, 49)
	if c := await(t, s, (*review.State).Correlations); len(c.Signals) != 31 || c.Epochs != 2*16 {
		t.Errorf("%d channels in %d epochs", len(c.Signals), c.Epochs)
	}
	refused(t, s.ConfigureDepth(func(d *casefile.DepthStudy) { d.Epoch = 0.1 }), "from 1 s")
}

func TestTheDipoleOfADeepSourceLiesNearItsContacts(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	s := deepCase(t, true)
	check(t, s.Configure("coarser", func(set *casefile.Settings) { set.Sources.Space = casefile.Grid7 }))
	check(t, s.DecomposeSurfaces(t.Context(), s.State(), 6))
	d := await(t, s, (*review.State).Distances)
	implant, montaged := await(t, s, (*review.State).Implant), await(t, s, (*review.State).Correlations).Inputs.Montaged
	for modality, within := range map[casefile.Modality]float64{casefile.Subdural: 20, casefile.OnScalp: 30} {
		s.UpdateView(func(v *casefile.View) { v.Depth.Modality = modality })
		c := await(t, s, (*review.State).Correlations)
		best := c.Order()[0]
		i := slices.IndexFunc(d.Rows, func(row depth.Distance) bool {
			return row.Modality == modality && row.Band == casefile.Theta && row.Finding.Component == best+1
		})
		if i < 0 {
			t.Fatalf("%s: the strongest component has no row", modality)
		}
		row, sum := d.Rows[i], 0.0
		for _, j := range c.Partners(best) {
			p, _ := implant.Position(c.Inputs.Contacts[j])
			sum += r3.Norm(r3.Sub(p, row.Finding.Dipole.Position))
		}
		off := r3.Norm(r3.Sub(row.Finding.Dipole.Position, headtest.DeepSource))
		if t.Logf("%s: %.1f mm from the truth", modality, off); off > within || !(math.Abs(row.MM-sum/float64(row.Partners)) < 1e-9) {
			t.Errorf("%s: the dipole is %.0f mm from the truth, and %.1f mm from %d contacts", modality, off, row.MM, row.Partners)
		}
	}
	if slices.ContainsFunc(d.Rows, func(row depth.Distance) bool {
		return row.Finding.Dipole.Fit < 0.75 || (row.Partners == 0 && row.MM != row.AllMM) || row.Montage != montaged.Montage
	}) {
		t.Error("a row has a poor fit, another montage or the wrong contacts")
	}
	if got := strings.Join(d.Table("P1").Header[:8], " "); got != "patient modality montage band epoch component correlating distance" {
		t.Errorf("the table starts with %s", got)
	}
	check(t, s.ConfigureDepth(func(d *casefile.DepthStudy) { d.Sweep = true }))
	sweep := await(t, s, (*review.State).Distances)
	check(t, s.SetMontage(eeg.Average))
	if len(sweep.Rows) != 8*len(d.Rows) || await(t, s, (*review.State).Distances) != sweep {
		t.Errorf("the sweep has %d rows for %d, or did not outlive the montage", len(sweep.Rows), len(d.Rows))
	}
}

// BenchmarkDepthAndSurface runs from the file to the three bands' matrices. All but six
// of the surface's dimensions are Gaussian noise, on which Icasso is slowest.
func BenchmarkDepthAndSurface(b *testing.B) {
	r, _ := headtest.Deep(180, 1024, 52, false)
	for i, signal := range r.Signals {
		own := fixture.Background(uint64(i))
		r.Signals[i].At = func(t float64) float64 { return signal.At(t) + own(t)/10 }
	}
	s := open(b, r.Write(b, filepath.Join(b.TempDir(), "rest.edf")))
	montaged, err := s.State().Montaged()
	check(b, err)
	for b.Loop() {
		surfaces, contacts, err := depth.SplitDepth(montaged, []string{"G"}, []string{"H"}, eeg.Average)
		check(b, err)
		in := depth.Inputs{Montaged: montaged, Contacts: contacts, Montage: eeg.Average, Span: span(0, 180)}
		in.Surface, err = surfaces[0].Decompose(b.Context(), montaged, depth.SurfaceRecipe(in.Span, casefile.Subdural, casefile.Theta), nil)
		if check(b, err); in.Surface.Components.Count() != 51 {
			b.Fatalf("only %d components", in.Surface.Components.Count())
		}
		for _, in.Band = range depth.PublishedPlan().Bands {
			_, err := in.Correlate(b.Context())
			check(b, err)
		}
	}
}
