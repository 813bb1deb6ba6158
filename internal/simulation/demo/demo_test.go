package demo_test

import (
	"encoding/json"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/formats/contacts"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/simulation/demo"
	"ictus/internal/study/onset"
)

func TestDemo(t *testing.T) {
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	path, err := demo.Ensure(t.Context())
	fixture.Check(t, err)
	dir := filepath.Dir(path)
	var truth demo.Truth
	fixture.Check(t, json.Unmarshal(fixture.Contents(t, filepath.Join(dir, demo.TruthName)), &truth))
	leader := casefile.Point(truth.Sources[0].Position).Vec()
	s, err := review.Open(t.Context(), path)
	fixture.Check(t, err)
	defer s.Close()

	t.Run("leader lies between the electrodes on the left", func(t *testing.T) {
		table, err := contacts.Read(filepath.Join(dir, demo.ContactsName))
		fixture.Check(t, err)
		nearest := math.Inf(1)
		for _, c := range table.Contacts {
			nearest = min(nearest, r3.Norm(r3.Sub(c.Position, leader)))
		}
		if nearest < 10 || nearest > 15 || leader.X > -30 {
			t.Errorf("the leader is at %v, %.1f mm from a contact", leader, nearest)
		}
	})
	t.Run("opens marked", func(t *testing.T) {
		st := s.State()
		if z := st.Seizure(); !st.Simulated || len(st.Seizures) != 3 || len(st.Marks) != 9 || !st.View.Traces.Page().Contains(z.Onset.From) {
			t.Errorf("it opens as %+v", st.Case)
		}
	})
	t.Run("best channels lie near the leader", func(t *testing.T) {
		for _, z := range s.State().Seizures {
			s.ShowSeizure(z.ID)
			checkRanking(t, s, leader)
		}
	})
	t.Run("the user's copy is kept", func(t *testing.T) {
		fixture.Check(t, s.SetLabel("Mine", false))
		fixture.Check(t, s.Flush())
		again, err := demo.Ensure(t.Context())
		if fixture.Check(t, err); !strings.Contains(string(fixture.Contents(t, again)), `"Mine"`) {
			t.Error("the demo was written again")
		}
	})
	t.Run("a real recording is never replaced", func(t *testing.T) {
		dir := t.TempDir()
		fixture.Put(t, filepath.Join(dir, "seizure2.edf"), []byte("real"))
		_, err := demo.Write(t.Context(), dir, demo.Seed)
		if fixture.Refused(t, err, "choose an empty folder"); fixture.Listing(t, dir) != "seizure2.edf" {
			t.Errorf("the folder holds %s", fixture.Listing(t, dir))
		}
	})
}

func checkRanking(t *testing.T, s *review.Session, leader r3.Vec) {
	const nearMM = 25
	_, _ = s.State().Ranking() // starts the work
	s.Wait()
	r, err := s.State().Ranking()
	fixture.Check(t, err)
	for s.State().Implant().Pending {
		s.Wait()
	}
	implant, err := s.State().Implant().Current()
	if fixture.Check(t, err); len(implant.Unmatched)+len(implant.Unplaced)+len(r.Warnings()) > 0 {
		t.Errorf("unmatched %v, unplaced %v, warnings %q", implant.Unmatched, implant.Unplaced, r.Warnings())
	}
	for _, column := range []casefile.Column{onset.T.Sort(), onset.EI.Sort()} {
		for _, row := range r.Sorted(column, false)[:2] {
			at, placed := implant.Position(row.Trace)
			mm := r3.Norm(r3.Sub(at, leader))
			if t.Logf("%s by %s: %s, %.0f mm", s.State().Seizure().Name, column, row.Trace.Name, mm); !placed || mm > nearMM {
				t.Errorf("%s is far from the leader", row.Trace.Name)
			}
		}
	}
}
