package demo_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/implant"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/simulation/demo"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

func current[T any](t *testing.T, s *review.Session, get func(*review.State) engine.Result[T]) *T {
	t.Helper()
	for get(s.State()).Pending {
		s.Wait()
	}
	value, err := get(s.State()).Current()
	fixture.Check(t, err)
	return value
}

func TestDemoOnItsAnatomy(t *testing.T) {
	dir := t.TempDir()
	path, err := demo.Write(t.Context(), dir, demo.Seed)
	fixture.Check(t, err)
	var truth demo.Truth
	fixture.Check(t, json.Unmarshal(fixture.Contents(t, filepath.Join(dir, demo.TruthName)), &truth))
	s, err := review.Open(t.Context(), path)
	fixture.Check(t, err)
	defer s.Close()
	t.Run("the map spreads on the surface", func(t *testing.T) { checkSpread(t, s, truth, false) })
	t.Run("the map spreads in the volume", func(t *testing.T) { checkSpread(t, s, truth, true) })
	t.Run("electrodes are placed on its CT", func(t *testing.T) { checkPlacing(t, s, dir) })
}

func checkSpread(t *testing.T, s *review.Session, truth demo.Truth, inVolume bool) {
	im := current(t, s, func(st *review.State) engine.Result[onset.Image] { return st.Image(inVolume) })
	away := func(place int, source demo.Source) float64 {
		return r3.Norm(r3.Sub(im.Sampling.Position(place), casefile.Point(source.Position).Vec()))
	}
	leader, motor := truth.Sources[0], truth.Sources[1]
	// No contact lies in the leader, so the map peaks at those around it. On the
	// surface the peak may lie anywhere within their reach.
	peak := im.Regions(0, 0.05)[0]
	t.Logf("the map peaks %.1f mm from the leader", away(peak.Place, leader))
	if peak.Delay != 0 || (inVolume && away(peak.Place, leader) > leader.NearestContactMM+10) {
		t.Errorf("the map starts at %+v", peak)
	}
	reached, nearest := math.Inf(1), math.Inf(1)
	for place, delay := range im.Delays(0.05) {
		if delay == 0 {
			nearest = min(nearest, away(place, leader))
		}
		if float64(delay) < reached && away(place, motor) < 8 {
			reached = float64(delay)
		}
		if delay == 0 && im.Sampling.Position(place).X > 0 {
			t.Fatalf("the seizure starts on the right, at %v", im.Sampling.Position(place))
		}
	}
	if t.Logf("it starts %.1f mm from the leader, and reaches the motor cortex at %g s", nearest, reached); nearest > 10 {
		t.Error("the map does not start beside the leader")
	}
	// A latency's stretch lasts 3 s, so the one before the recruitment may catch it.
	if reached == 0 || math.Abs(reached-motor.DelaySeconds) > 2 {
		t.Errorf("the motor cortex is reached at %g s, and truly at %g s", reached, motor.DelaySeconds)
	}
}

func checkPlacing(t *testing.T, s *review.Session, dir string) {
	const name = "OP'"
	contacts := func() []anatomy.Contact { return current(t, s, (*review.State).Implant).Contacts("") }
	positions := func() []r3.Vec {
		electrodes := current(t, s, (*review.State).Implant).Electrodes
		if i := slices.IndexFunc(electrodes, func(e imaging.Electrode) bool { return e.Name == name }); i >= 0 {
			return electrodes[i].Positions()
		}
		return nil
	}
	all, want := contacts(), positions()
	ct, err := demo.WriteCT(dir)
	fixture.Check(t, err)
	brain := current(t, s, (*review.State).Anatomy)
	fixture.Check(t, s.Run("Aligning", func(ctx context.Context) error { return s.LoadScan(ctx, brain, ct, false) }))
	fixture.Check(t, s.RemoveElectrode(name))

	model, err := implant.Uniform(len(want), 3.5)
	fixture.Check(t, err)
	clicked := review.Placement{ // each click misses by over 1 mm
		Electrode: name, Model: model, Snap: true,
		Tip: r3.Add(want[0], r3.Vec{X: 0.5, Y: 0.9, Z: -0.7}), Entry: r3.Add(want[len(want)-1], r3.Vec{X: -6, Y: -1, Z: 1.5}),
	}
	if _, err := s.PlaceElectrode(clicked); !errors.Is(err, imaging.NeedCheck) || positions() != nil {
		t.Fatalf("on an unchecked scan: %v", err)
	}
	fixture.Check(t, s.JudgeScan(true))
	onMetal, err := s.PlaceElectrode(clicked)
	fixture.Check(t, err)
	got := positions()
	if onMetal != len(want) || len(got) != len(want) || len(contacts()) != len(all) {
		t.Fatalf("%d of %d contacts are on metal, and the case has %d", onMetal, len(got), len(contacts()))
	}
	for i := range got {
		if miss := r3.Norm(r3.Sub(got[i], want[i])); !(miss <= 1) {
			t.Errorf("contact %d misses by %.2f mm", i+1, miss)
		}
	}

	if s.Undo(); positions() != nil {
		t.Error("undo leaves the electrode")
	}
	fixture.Check(t, s.JudgeScan(false))
	if scan := s.State().Scan(); scan.Value != nil || scan.Pending {
		t.Error("the rejected scan stays")
	}
	for range 3 { // the rejection, the approval and the removal
		s.Undo()
	}
	if !slices.Equal(contacts(), all) || current(t, s, (*review.State).Scan) == nil {
		t.Error("undo does not bring back the contacts and the scan")
	}
}
