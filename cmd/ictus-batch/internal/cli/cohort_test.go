package cli_test

import (
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ictus/internal/fixture"
)

// cohortFolder moves to a folder with the tables of testdata/cohort.R, and returns
// the lines of the distances.
func cohortFolder(t *testing.T) []string {
	t.Helper()
	tables := os.DirFS("testdata")
	dir := t.TempDir()
	fixture.Check(t, os.CopyFS(dir, tables))
	t.Chdir(dir)
	return slices.Collect(strings.Lines(string(fixture.Contents(t, "distances.tsv"))))
}

func putLines(t *testing.T, name string, lines ...string) {
	t.Helper()
	fixture.Put(t, name, []byte(strings.Join(lines, "")))
}

func withText(lines []string, text string) (kept []string) {
	for _, line := range lines {
		if strings.Contains(line, text) {
			kept = append(kept, line)
		}
	}
	return kept
}

// The expected rows are what testdata/cohort.R prints with R 4.2.2, lme4 1.1.31 and
// lmerTest 3.1.3: lmer(distance ~ x + (1|patient) + (1|band) + (1|epoch) + (1|montage))
// with contest1D, and wilcox.test(conf.int = TRUE). SciPy 1.10.1's mannwhitneyu gives
// the same U and p.
func TestCohortMatchesR(t *testing.T) {
	cohortFolder(t)
	for line, want := range map[string][]string{
		"cohort distances.tsv types.tsv": {
			"28 58 44.8872 69.6177 -24.7305 -29.3595 -20.1015 4.73667e-17 -10.6291 81.3756 9.5449 2.9101 3.1383 0.9164 1.1986",
			"46 58 56.7466 77.9543 -21.2078 -25.2549 -17.1607 1.65352e-17 -10.3991 97.9787 9.6591 5.8924 3.887 1.8429 0",
			"28 46 44.3218 56.4197 -12.0979 -16.4668 -7.72901 5.53678e-07 -5.52493 68.5049 9.1 1.5872 4.5029 0 0",
			"13 9 6 3 2.99998 1.99992 4.00004 0.000424141 111",
			"13 9 11.363 6.876 5.48 1.891 9.629 0.0025572 102",
		},
		"cohort distances.tsv --per-component": {
			"28 58 45.45 68.9778 -23.5278 -27.9836 -19.072 1.30965e-16 -10.5122 78.0544 8.8188 0.7916 2.9986 0.8209 1.0518 4.5421",
			"46 58 56.3151 77.7464 -21.4313 -25.1978 -17.6648 5.50761e-19 -11.3035 90.3992 8.6944 4.2374 3.8398 1.4984 0 5.6166",
			"28 46 44.1282 56.151 -12.0229 -17.333 -6.71279 5.87133e-05 -4.60684 32.9288 7.8216 0 4.8825 1.2357 0 4.657",
		},
	} {
		got := rows(t, line, "test subset measure group reference n_group n_reference centre_group centre_reference estimate low high p statistic df method "+
			"sd_residual sd_patient sd_band sd_epoch sd_montage sd_component")
		if len(got) != len(want) {
			t.Fatalf("%s gives %d rows", line, len(got))
		}
		for i, row := range got {
			numbers := slices.Concat(row[5:15], row[16:])
			for k, cell := range strings.Fields(want[i]) {
				if v, _ := strconv.ParseFloat(cell, 64); math.Abs(numbers[k]-v) > 2e-4*math.Abs(v) {
					t.Errorf("%s: number %d of row %d is %v, and R's is %v", line, k+1, i+1, numbers[k], v)
				}
			}
		}
	}
}

func TestCohortPoolsFilesHoweverTheyWereSaved(t *testing.T) {
	lines := cohortFolder(t)
	want := succeed(t, "cohort distances.tsv")
	header, first := lines[0], 1+len(withText(lines, "P1\t"))
	putLines(t, "a.tsv", lines[:first]...)
	french := strings.NewReplacer("\t", ";", ".", ",", "\n", "\r\n", "yes", "Yes", "ecog", "ECoG", "theta", "Theta", "\t5\t", ";5,0;", "distance", "Distance (mm)")
	putLines(t, "b.csv", "\ufeffOur cohort\r\n", french.Replace(header+strings.Join(lines[first:], "")), "P2;ecog;bipolar;beta;5;IC9;no;n/a\r\n")
	putLines(t, "none.tsv", header)
	code, got, log := execute(t.Context(), "cohort a.tsv none.tsv b.csv")
	if code != 0 || got != want {
		t.Errorf("exit %d, %s\n%s", code, log, got)
	}
	for _, words := range []string{"none.tsv has no rows", "b.csv for want of a distance: 1 of", `Rows by band: "alpha" `, "montage (a boundary fit)", "--per-component"} {
		if !strings.Contains(log, words) {
			t.Errorf("the warnings lack %q:\n%s", words, log)
		}
	}
}

func TestCohortTakesTheOtherDistance(t *testing.T) {
	lines := cohortFolder(t)
	for i, line := range lines {
		lines[i] = "1\t" + line
	}
	lines[0] = strings.NewReplacer("1", "distance", "distance", "distance_all").Replace(lines[0])
	putLines(t, "both.tsv", lines...)
	if got := succeed(t, "cohort both.tsv --measure distance_all"); strings.ReplaceAll(got, "distance_all", "distance") != succeed(t, "cohort distances.tsv") {
		t.Error(got)
	}
}

func TestCohortSaysWhatItCannotDo(t *testing.T) {
	lines := cohortFolder(t)
	header := lines[0]
	for name, body := range map[string][]string{
		"one.tsv":      withText(lines, "P6\t"),
		"again.tsv":    withText(lines, "P6\tecog"),
		"others.tsv":   withText(lines, "\tno\t"),
		"apart.tsv":    append(withText(lines, "P5\tecog"), withText(lines, "P6\tscalp")...),
		"meg.tsv":      {"P1\tmeg\tbipolar\tbeta\t5\tIC1\tno\t3\n"},
		"maybe.tsv":    {"P1\tecog\tbipolar\tbeta\t5\tIC1\tmaybe\t3\n"},
		"negative.tsv": {"P1\tecog\tbipolar\tbeta\t5\tIC1\tno\t-3\n"},
		"nobody.tsv":   {"\tecog\tbipolar\tbeta\t5\tIC1\tno\t3\n"},
	} {
		putLines(t, name, append([]string{header}, body...)...)
	}
	for _, c := range []struct {
		args  string
		code  int
		words string
	}{
		{"one.tsv", 0, "patient has one level, and is left out"},
		{"one.tsv again.tsv", 0, "counts as one"},
		{"apart.tsv", 0, "each side of the comparison is one patient"},
		{"others.tsv", 1, "there are 0 rows against 58"},
		{"types.tsv ./types.tsv", 1, "count twice"},
		{"meg.tsv", 1, `line 2 of meg.tsv has "meg" for modality`},
		{"maybe.tsv", 1, "write yes or no"},
		{"negative.tsv", 1, "cannot be negative"},
		{"nobody.tsv", 1, "has no patient"},
		{"one.tsv --measure distance_all", 1, "has no column distance_all"},
		{"cohort.R", 1, "needs a header"},
		{"a.ictus", 1, "ictus-batch table"},
		{"", 2, "takes the tables"},
	} {
		if code, _, log := execute(t.Context(), "cohort "+c.args); code != c.code || !strings.Contains(log, c.words) {
			t.Errorf("cohort %s exits %d with %q", c.args, code, log)
		}
	}
}
