package cli_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ictus/analysis/anatomy"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
	"ictus/internal/review"
)

// correlation is a row of correlate's table.
type correlation struct {
	component, contact string
	r, lag             float64
	significant        bool
}

func correlate(t *testing.T, arguments string) []correlation {
	t.Helper()
	lines := strings.Split(strings.TrimSpace(succeed(t, "correlate "+arguments)), "\n")
	if !strings.HasPrefix(lines[0], "component\tcontact\tr\tlag\tp\tsignificant\t") {
		t.Fatalf("the header is %q", lines[0])
	}
	found := make([]correlation, len(lines)-1)
	for i := range found {
		cells := strings.Split(lines[i+1], "\t")
		r, _ := strconv.ParseFloat(cells[2], 64)
		lag, _ := strconv.ParseFloat(cells[3], 64)
		found[i] = correlation{cells[0], cells[1], r, lag, cells[5] == "yes"}
	}
	return found
}

func bestOn(found []correlation, contact string) (best correlation) {
	for _, c := range found {
		if c.contact == contact && c.r > best.r {
			best = c
		}
	}
	return best
}

func TestCorrelateReportsOnlyWhatArrivesAtOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	r, _ := headtest.Deep(120, 200, 24, false) // too few contacts to pass for a grid
	r.Write(t, "rest.edf")
	found := correlate(t, "rest.edf --surface g --depth H --band 4:8 --epoch 10 --components 6")
	prompt, late := bestOn(found, "H2"), bestOn(found, "H8")
	if len(found) != 6*8 || !prompt.significant || prompt.r < 0.8 || math.Abs(prompt.lag) > 0.01 {
		t.Errorf("%d rows, and on H2 %+v", len(found), prompt)
	}
	if late.significant || math.Abs(late.lag-0.4) > 0.03 {
		t.Errorf("on H8: %+v", late)
	}
	for _, c := range found {
		if c.significant && c.component != prompt.component {
			t.Errorf("%+v is reported", c)
		}
	}
	if pairs := correlate(t, "rest.edf --surface G1,G2,G12 --depth H1,H2,H3 --montage bipolar --raw"); len(pairs) != 6 || pairs[5].component != "G12" || pairs[5].contact != "H2-H3" {
		t.Errorf("named channels give %+v", pairs)
	}
}

func TestCorrelateIsNotFooledByASharedReference(t *testing.T) {
	t.Chdir(t.TempDir())
	r := fixture.Seizures(60)
	for i, s := range r.Signals {
		reference := fixture.Background(99)
		r.Signals[i].At = func(at float64) float64 { return s.At(at) + 3*reference(at) }
	}
	r.Signals[3].At, r.Signals[7].At = fixture.Sine(0, 0), fixture.Sine(0, 0)
	r.Write(t, "rest.edf")
	for _, arguments := range []string{"rest.edf --surface A --depth B --epoch 5", "rest.edf --surface A --raw"} {
		if found := correlate(t, arguments); slices.ContainsFunc(found, func(c correlation) bool { return c.significant }) {
			t.Errorf("%s: %+v", arguments, found)
		}
		if _, _, log := execute(t.Context(), "correlate "+arguments); !strings.Contains(log, "Not tested") || !strings.Contains(log, "B4") {
			t.Errorf("%s does not name the flat contact: %s", arguments, log)
		}
	}
}

func TestCorrelateRefusals(t *testing.T) {
	workspace(t)
	const both = "seizure.edf --surface A --depth B "
	for arguments, want := range map[string]struct {
		code  int
		words string
	}{
		"seizure.edf":                            {1, "name the surface among A, B"},
		"seizure.edf --surface X":                {1, "no electrode or channel X"},
		"seizure.edf --surface A --depth A2":     {1, "both"},
		"seizure.edf --surface A,B":              {1, "no good depth channel"},
		both + "--band 100:200":                  {1, "under 128 Hz"},
		both + "--band 8:4":                      {2, "HI must be above LO"},
		both + "--epoch 0":                       {2, "out of range"},
		both + "--raw --to 8":                    {1, "too few"},
		both + "--raw --epoch 30 --exclude 9:50": {1, "no epoch of 30 s"},
		both + "--distances":                     {2, "for a case"},
		"a.ictus --surface A":                    {2, "for a recording"},
		"a.ictus --distances --raw":              {2, "only components"},
	} {
		if code, out, log := execute(t.Context(), "correlate "+arguments); code != want.code || out != "" || !strings.Contains(log, want.words) {
			t.Errorf("%s: exit %d: %s", arguments, code, log)
		}
	}
}

func TestCorrelateGivesACasesDistances(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	workspace(t)
	r, contacts := headtest.Deep(60, 128, 32, false)
	s, err := review.Open(t.Context(), r.Write(t, "P7.edf"))
	fixture.Check(t, err)
	defer s.Close()
	fixture.Check(t, s.SetLabel("P7", false))
	fixture.Check(t, s.DecomposeSurfaces(t.Context(), s.State(), 6))
	fixture.Check(t, s.Flush())
	if _, _, log := execute(t.Context(), "correlate P7.ictus --distances"); !strings.Contains(log, "contacts' positions") {
		t.Errorf("with no contacts: %s", log)
	}
	fixture.Check(t, s.SetContacts(casefile.NewImplantation("test", anatomy.MNI152, contacts), nil))
	fixture.Check(t, s.Flush())
	if found := correlate(t, "P7.ictus --montage recorded"); len(found) != 6*8 || !bestOn(found, "H2").significant {
		t.Errorf("the case's components give %+v", found)
	}
	table := succeed(t, "correlate P7.ictus --distances --epoch 5")
	for _, words := range []string{"patient\tmodality\tmontage\tband\tepoch\tcomponent\tcorrelating\tdistance\t", "\nP7\tecog\taverage\ttheta\t5\tIC", "\nP7\tecog\tbipolar\tbeta\t5\tIC", "\tyes\t", "\tno\t"} {
		if !strings.Contains(table, words) {
			t.Errorf("the table lacks %q", words)
		}
	}
}
