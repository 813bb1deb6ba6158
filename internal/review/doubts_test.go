package review_test

import (
	"slices"
	"testing"

	"ictus/internal/casefile"
	"ictus/internal/fixture"
)

func TestResultsNameTheContactsThatTheyLackAndTheOpenDoubts(t *testing.T) {
	s := openNamed(t, "A1 A2 A3 A4 B1 B2 B3 B4 B7")
	place(t, s, casefile.Onset, 26, 26)
	place(t, s, casefile.Baseline, 2, 22)
	const want = "Not in these results: B7. The channel check has an open doubt about B."
	if warnings := ranking(t, s).Warnings(); !slices.Contains(warnings, want) {
		t.Errorf("the warnings are %q", warnings)
	}

	doubt := fixture.Must(s.State().Montaged()).Doubts[0]
	check(t, s.AnswerDoubt(doubt, doubt.Answers[0]))
	if cautions := ranking(t, s).Cautions; cautions != "" {
		t.Errorf("with B7 paired, the cautions are %q", cautions)
	}
	row(t, s, "B4-B7")

	check(t, s.SetBad([]string{"A2"}, true))
	if cautions := ranking(t, s).Cautions; cautions != "Not in these results: A1." {
		t.Errorf("with A1's only neighbour bad, the cautions are %q", cautions)
	}
}
