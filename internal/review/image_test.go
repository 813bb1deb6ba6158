package review_test

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

func inVolume(st *review.State) engine.Result[onset.Image] { return st.Image(true) }

func onSurface(st *review.State) engine.Result[onset.Image] { return st.Image(false) }

// shafts places the contacts of fixture.Seizures: A1 at a point, and B1 25 mm behind it.
func shafts(tip r3.Vec) casefile.Implantation {
	var placed []anatomy.Contact
	for i := range 8 {
		step := r3.Vec{X: 3.5 * float64(i%4), Y: -25 * float64(i/4)}
		placed = append(placed, anatomy.Contact{Name: fmt.Sprintf("%c%d", 'A'+i/4, i%4+1), Position: r3.Add(tip, step)})
	}
	return casefile.NewImplantation("test", anatomy.ScannerRAS, placed)
}

func TestImagesAreStaleWhileTheirInputsChange(t *testing.T) {
	s := marked(t)
	if _, err := review.Await(s, inVolume); !errors.Is(err, imaging.NeedContacts) {
		t.Fatalf("with no contacts: %v", err)
	}
	t1, surface := ball(t, t.TempDir())
	_, err := s.SetAnatomy(t.Context(), t1, surface)
	check(t, err)
	check(t, s.SetContacts(shafts(r3.Vec{X: 50}), nil))
	for name, edit := range map[string]func() error{
		"onset":       func() error { return s.MoveMark(s.State().Seizure().Onset.ID, span(31, 31)) },
		"contacts":    func() error { return s.SetContacts(shafts(r3.Vec{X: 52}), nil) },
		"bad channel": func() error { return s.SetBad([]string{"B4"}, true) },
		"band":        func() error { return s.Configure("", func(set *casefile.Settings) { set.Band.Low = 70 }) },
	} {
		old := await(t, s, inVolume)
		await(t, s, onSurface)
		check(t, edit())
		if got := inVolume(s.State()); !got.Pending || got.Value != old {
			t.Errorf("%s: the old image is not shown as stale", name)
		}
		if _, err := s.State().MapOutputs(); !errors.Is(err, engine.ErrStale) {
			t.Errorf("%s: the export gives %v", name, err)
		}
		if await(t, s, inVolume) == old {
			t.Errorf("%s: the image is not recomputed", name)
		}
	}
	_, err = s.SetAnatomy(t.Context())
	check(t, err)
	for got := onSurface(s.State()); got.Pending; got = onSurface(s.State()) {
		if got.Value != nil && !got.Value.Implant.Anatomy.Template {
			t.Fatal("the image of the old anatomy is shown on the new one")
		}
		s.Wait()
	}
}

func TestGroupOfChosenSeizures(t *testing.T) {
	s := open(t, fixture.SharedCopy(t, "kramer/seizure3.edf"))
	var single []*onset.Map
	var ids []int
	for _, name := range []string{"", "kramer/seizure4.edf", "kramer/seizure5.edf"} {
		if name != "" {
			check(t, add(t, s, fixture.SharedCopy(t, name)))
		}
		place(t, s, casefile.Onset, 10.5, 10.5)
		place(t, s, casefile.Baseline, 0, 9.5)
		single, ids = append(single, await(t, s, tMap)), append(ids, s.State().Seizure().ID)
	}
	check(t, s.SetGroup(map[int]bool{ids[0]: true}))
	if _, err := review.Await(s, tMap); !errors.Is(err, onset.NeedGroup) {
		t.Errorf("a group of one: %v", err)
	}
	check(t, s.SetGroup(map[int]bool{ids[0]: true, ids[1]: true, ids[2]: true}))
	all := await(t, s, tMap)
	for _, m := range single {
		if len(all.Samples) != 3 || !(slices.Max(all.T[0]) > slices.Max(m.T[0])) {
			t.Errorf("%d seizures peak at t = %g, and one at %g", len(all.Samples), slices.Max(all.T[0]), slices.Max(m.T[0]))
		}
	}

	bad := all.Traces[slices.Index(all.T[0], slices.Max(all.T[0]))].Contacts[0]
	check(t, s.SetBad([]string{bad}, true)) // in the last seizure
	s.ShowSeizure(ids[0])
	less := await(t, s, tMap)
	var want []float64
	for i, d := range all.Traces {
		if !slices.Contains(d.Contacts, bad) {
			want = append(want, all.T[0][i])
		}
	}
	if !slices.Equal(less.T[0], want) || !strings.Contains(strings.Join(less.Warnings, " "), "left out") {
		t.Errorf("with %s bad, %d of %d traces are left, with the warnings %q", bad, len(less.Traces), len(all.Traces), less.Warnings)
	}
	check(t, s.SetGroup(map[int]bool{ids[0]: true, ids[1]: true}))
	if two := await(t, s, tMap); len(two.Samples) != 2 || len(two.Traces) != len(all.Traces) {
		t.Errorf("without the last seizure, %d seizures have %d traces", len(two.Samples), len(two.Traces))
	}
}

func TestRobustnessKeepsThePlantedChannelOnTop(t *testing.T) {
	s := open(t, fixture.Seizures(30, 6).Write(t, filepath.Join(t.TempDir(), "a.edf")))
	place(t, s, casefile.Onset, 6, 6)
	place(t, s, casefile.Baseline, 0, 5)
	trust := await(t, s, (*review.State).Robustness)
	order := trust.Order(0.05)
	onTop, of := trust.Count(order[0], 0.05)
	if name := trust.Map.Traces[order[0]].Name; name != "A1-A2" || onTop < of-2 || of != len(trust.Variants)-1 {
		t.Errorf("%s is on top in %d of %d variants", name, onTop, of)
	}
	for i, v := range trust.Variants {
		switch {
		case v.Choice == "late": // 15 to 5 s before the onset holds 1 s of the recording
			refused(t, v.Err, "the baseline holds 1.0 s")
		case v.Choice == "30–60" || strings.HasPrefix(v.Choice, "100–"): // the discharge is at 80 Hz
			if trust.OnTop(i, order[0], 0.001) {
				t.Errorf("the discharge shows at %s Hz", v.Choice)
			}
		case v.Ranks[order[0]] != 1 || math.IsNaN(v.T[order[0]]):
			t.Errorf("%s %s ranks it %d", v.Kind, v.Choice, v.Ranks[order[0]])
		}
	}
	if rows := trust.Table().Rows; len(rows) != of*len(order) {
		t.Errorf("the table has %d rows for %d variants", len(rows), of)
	}
}
