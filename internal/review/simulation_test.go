package review_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/simulate"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/simulation/demo/demotest"
	"ictus/internal/study/sources"
)

var operculum = r3.Vec{X: -47, Y: -9, Z: 15}

func TestWouldWeSeeIt(t *testing.T) {
	if testing.Short() {
		t.Skip("it solves a head model")
	}
	s := open(t, demotest.Copy(t))
	if err := s.State().Simulation().Err; !errors.Is(err, sources.NeedPosition) {
		t.Errorf("with no place: %v", err)
	}
	ask := func(at r3.Vec, view casefile.SimulationView) (*sources.Simulation, string) {
		s.PickPosition(at)
		s.UpdateView(func(v *casefile.View) { v.Simulation = view })
		p := await(t, s, (*review.State).Simulation)
		verdict, _ := p.Verdict()
		t.Logf("%s, %s: %s; %.0f µV and %.1f times the background on %s", p.Region, p.Asked.Activity, verdict, p.Traces[0].Microvolts, p.Traces[0].Ratio, p.Traces[0].Name)
		return p, verdict
	}
	for _, activity := range casefile.SimulationActivities {
		p, verdict := ask(operculum, casefile.SimulationView{Activity: activity})
		if p.Visibility() == sources.Unseen || p.PeakErrorMM() > sources.FoundMM || p.Region != "Left Rolandic operculum" || !strings.Contains(verdict, "localized within") {
			t.Errorf("amid three electrodes: %s", verdict)
		}
		if electrode := strings.Split(p.Traces[0].Name, "'")[0]; !slices.Contains([]string{"OF", "OP", "R", "T"}, electrode) {
			t.Errorf("it shows best on %s", p.Traces[0].Name)
		}
		if own := p.Traces[0].Own; activity != simulate.FastActivity && math.Abs(math.Abs(float64(own[len(own)/2]))/p.Traces[0].Microvolts-1) > 0.25 {
			t.Errorf("a spike of %g µV is drawn %g µV high", p.Traces[0].Microvolts, own[len(own)/2])
		}
	}
	if _, verdict := ask(r3.Vec{X: 25, Y: 60, Z: 15}, casefile.SimulationView{AreaCM2: 1}); !strings.HasPrefix(verdict, "No") {
		t.Errorf("far from every electrode: %s", verdict)
	}
	s.PickPosition(r3.Vec{X: 120})
	_, err := review.Await(s, (*review.State).Simulation)
	fixture.Refused(t, err, "no cortex within")
}

// BenchmarkSimulation waits for one answer on the demo: the first of a case, which solves the
// head model, and a further one.
func BenchmarkSimulation(b *testing.B) {
	path := demotest.Copy(b)
	for _, modality := range []casefile.Modality{casefile.Depth, casefile.OnScalp} {
		ask := func(b *testing.B, s *review.Session, draw uint64) {
			s.UpdateView(func(v *casefile.View) {
				v.Position, v.HasPosition, v.Simulation = casefile.Triple(operculum), true, casefile.SimulationView{Modality: modality, Draw: draw}
			})
			await(b, s, (*review.State).Simulation)
		}
		b.Run(modality.Title()+"/first", func(b *testing.B) {
			for b.Loop() {
				kept, _ := filepath.Glob(filepath.Join(casefile.DataDir(path), "head-*.bin"))
				for _, model := range kept {
					check(b, os.Remove(model))
				}
				s, err := review.Open(b.Context(), path)
				check(b, err)
				ask(b, s, 0)
				check(b, s.Close())
			}
		})
		b.Run(modality.Title()+"/further", func(b *testing.B) {
			s := open(b, path)
			ask(b, s, 0)
			for draw := uint64(1); b.Loop(); draw++ {
				ask(b, s, draw)
			}
		})
	}
}
