package cli_test

import (
	"bytes"
	"strings"
	"testing"

	"ictus/internal/fixture"
)

func TestACaseIsMadeWithNoWindow(t *testing.T) {
	workspace(t)
	succeed(t, "case new cases/p.ictus seizure.edf gaps.edf --label P07")
	succeed(t, "case mark cases/p.ictus --recording 2 --onset 17")
	succeed(t, "case mark cases/p.ictus --recording 1 --onset 31 --baseline 1:9")
	succeed(t, "case mark cases/p.ictus --recording 1 --onset 30 --baseline 2:22 --end 45")
	saved := fixture.Contents(t, "cases/p.ictus")
	refuses(t, 1, map[string]string{
		"case new cases/p.ictus seizure.edf":                                "never written over",
		"case new q.ictus seizure.edf seizure.edf":                          "given twice",
		"case new q.ictus nothing.edf":                                      "nothing.edf",
		"case mark seizure.edf --onset 3":                                   "is not a case",
		"case mark cases/p.ictus --onset 3":                                 "say which",
		"case mark cases/p.ictus --recording 3 --onset 3":                   "no recording 3",
		"case mark cases/p.ictus --recording 2 --onset 12":                  "in a gap",
		"case mark cases/p.ictus --recording 1 --onset 50 --baseline 55:70": "outside the recording",
		"case mark cases/p.ictus --recording 1 --onset 50 --end 40":         "after its onset",
	})
	refuses(t, 2, map[string]string{
		"case": "takes new or mark", "case new seizure.edf gaps.edf": "takes a .ictus file", "case mark cases/p.ictus": `"onset" not set`,
		"case mark cases/p.ictus --onset 1e18": "out of range",
	})
	if !bytes.Equal(saved, fixture.Contents(t, "cases/p.ictus")) {
		t.Error("a refused command changed the case")
	}
	want := "recording\tseizure\tkind\tonset\tduration\tchannel\ttext\n" +
		"Recording 1\tSeizure 1\tbaseline\t2\t20\tn/a\tn/a\n" +
		"Recording 1\tSeizure 1\tonset\t30\t0\tn/a\tn/a\n" +
		"Recording 1\tSeizure 1\tend\t45\t0\tn/a\tn/a\n" +
		"Recording 2\tSeizure 2\tonset\t17\t0\tn/a\tn/a\n"
	if got := succeed(t, "table cases/p.ictus --name marks"); got != want {
		t.Errorf("the marks are\n%s", got)
	}
	if got := succeed(t, "table cases/p.ictus --name ranking"); !strings.HasPrefix(strings.Split(got, "\n")[1], "A1-A2") {
		t.Errorf("the ranking is\n%s", got)
	}
}
