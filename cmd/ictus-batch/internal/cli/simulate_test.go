package cli_test

import (
	"strings"
	"testing"

	"ictus/internal/fixture"
)

func TestSimulatorRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	for line, words := range map[string]string{
		"simulate":                            "takes one folder",
		"simulate a --out b":                  "takes one folder",
		"simulate a --patch 1,2":              "X,Y,Z",
		"simulate a --patch 1,2,3:0":          "out of range",
		"simulate a --patch 1,2,3:5:hum":      "choose background, spikes",
		"simulate a --patch 1,2,3:5:fast:200": "lengthen --duration",
		"simulate a --couple 1:2:100":         "two different patches",
		"simulate a --frame mni":              "give both",
		"evaluate --areas 5,x":                "not a finite number",
		"evaluate --threshold 90:10:5":        "rise from A to B",
	} {
		if code, _, stderr := execute(t.Context(), line); code != 2 || !strings.Contains(stderr, words) {
			t.Errorf("%s: exit %d: %s", line, code, stderr)
		}
	}
}

func TestSimulateCoupledPatches(t *testing.T) {
	if testing.Short() {
		t.Skip("it solves a head model")
	}
	t.Chdir(t.TempDir())
	fixture.Put(t, "in.tsv", []byte("name\tx\ty\tz\nA1\t-40\t26\t30\nA2\t-44\t26\t32\nA3\t-48\t26\t34\n"))
	got := rows(t, "simulate --out out --contacts in.tsv --frame mni --no-scalp --duration 10 --patch -46,26,40:5:sustained --patch 46,26,40 --couple 1:2:300",
		"patch activity x y z area spikes region")
	if len(got) != 2 || got[0][2] > -40 || got[1][2] < 35 || got[0][6] < 40 || got[1][6] < 15 || got[1][5] < 10 || got[1][5] > 10.1 {
		t.Errorf("the patches are %v", got)
	}
	if samples := rows(t, "samples out/simulated.edf --from 0 --to 10", "time A1 A2 A3"); len(samples) != 5120 {
		t.Errorf("%d samples", len(samples))
	}
	if code, _, stderr := execute(t.Context(), "simulate out --contacts out/contacts.tsv"); code != 1 || !strings.Contains(stderr, "one of the inputs") {
		t.Errorf("over its own input: exit %d: %s", code, stderr)
	}
}
