package cli_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
)

func numbered(layout string, from, to int) []string {
	var labels []string
	for n := from; n <= to; n++ {
		labels = append(labels, fmt.Sprintf(layout, n))
	}
	return labels
}

// chain gives the pairs along some contacts.
func chain(layout string, from, to int) []string {
	var pairs []string
	for n := from; n < to; n++ {
		pairs = append(pairs, fmt.Sprintf(layout+"-"+layout, n, n+1))
	}
	return pairs
}

func writeLabels(t *testing.T, path string, labels []string) {
	t.Helper()
	r := fixture.Recording{Segments: []eeg.Span{{To: 16}}}
	for i, label := range labels {
		r.Signals = append(r.Signals, fixture.Signal{Label: label, Rate: 256, At: fixture.Background(uint64(i))})
	}
	r.Write(t, path)
}

// rowsOfEight is a table of positions for a grid with 10 mm between its contacts.
func rowsOfEight(from, to int) string {
	table := "name\tx\ty\tz\n"
	for n := from; n <= to; n++ {
		table += fmt.Sprintf("F%d\t-60\t%d\t%d\n", n, 10*((n-from)%8), 10*((n-from)/8))
	}
	return table
}

func typesOf(labels []string, kind string) string {
	return "name\ttype\n" + strings.Join(labels, "\t"+kind+"\n") + "\t" + kind + "\n"
}

func TestHospitalsNamesGiveTheRightPairs(t *testing.T) {
	join := slices.Concat[[]string]
	lh, lhPairs := numbered("LH%d", 1, 4), chain("LH%d", 1, 4)
	shuffled, shaftTable := []string{"OF1", "OF10", "OF2", "OF9", "OF3", "OF8", "OF4", "OF7", "OF5", "OF6"}, "name\tx\ty\tz\n"
	for _, name := range shuffled {
		shaftTable += fmt.Sprintf("%s\t%d\t30\t-10\n", name, -10-4*slices.Index(numbered("OF%d", 1, 10), name))
	}
	rowsOfC := join(chain("C%d", 1, 8), chain("C%d", 9, 16), chain("C%d", 17, 24), chain("C%d", 25, 32))
	for _, c := range []struct {
		name             string
		labels, pairs    []string
		positions, types string
		doubted          string
	}{
		{name: "every second contact", labels: []string{"LH1", "LH3", "LH5", "LH7"}, pairs: []string{"LH1-LH3", "LH3-LH5", "LH5-LH7"}},
		{name: "a hyphen", labels: join(numbered("RF-A%d", 1, 4), lh), pairs: join(chain("RF-A%d", 1, 4), lhPairs)},
		{name: "an underscore", labels: numbered("_HL%d", 1, 4), pairs: chain("HL%d", 1, 4)},
		{name: "a number for a name", labels: join(numbered("12_%d", 1, 4), lh), pairs: join(chain("12_%d", 1, 4), lhPairs)},
		{name: "a table of types", labels: join(numbered("RX%d", 1, 4), lh), types: typesOf(numbered("RX%d", 1, 4), "MISC"), pairs: lhPairs},
		{name: "an oximeter's name", labels: numbered("SPO%d", 1, 6), pairs: chain("SPO%d", 1, 6)},
		{
			name: "the name of DC inputs", labels: join(numbered("DC%d", 1, 6), numbered("DF%d", 1, 6)),
			pairs: join(chain("DC%d", 1, 6), chain("DF%d", 1, 6)), doubted: "DC",
		},
		{
			name: "respelled as scalp sites", labels: join(numbered("Fp%d", 1, 2), numbered("FP%d", 3, 6), numbered("F%d", 1, 4)),
			pairs: join(chain("FP%d", 1, 6), chain("F%d", 1, 4)),
		},
		{name: "a shaft or two rows", labels: numbered("T%d", 1, 16), pairs: chain("T%d", 1, 16), doubted: "T"},
		{
			name: "four rows of six", labels: numbered("TG%d", 1, 24), doubted: "TG",
			pairs: join(chain("TG%d", 1, 6), chain("TG%d", 7, 12), chain("TG%d", 13, 18), chain("TG%d", 19, 24)),
		},
		{name: "a grid called C", labels: numbered("C%d", 1, 32), pairs: rowsOfC, doubted: "C"},
		{name: "a declared grid called C", labels: numbered("C%d", 1, 32), types: typesOf(numbered("C%d", 1, 32), "ECOG"), pairs: rowsOfC, doubted: "C"},
		{name: "a placed grid", labels: numbered("F%d", 1, 16), positions: rowsOfEight(1, 16), pairs: join(chain("F%d", 1, 8), chain("F%d", 9, 16))},
		{name: "numbered on", labels: numbered("F%d", 49, 64), positions: rowsOfEight(49, 64), pairs: join(chain("F%d", 49, 56), chain("F%d", 57, 64))},
		{
			name: "a grid with a hole", labels: join(numbered("F%d", 1, 2), numbered("F%d", 4, 16)), positions: rowsOfEight(1, 16),
			pairs: join(chain("F%d", 1, 2), chain("F%d", 4, 8), chain("F%d", 9, 16)),
		},
		{name: "a shaft out of order", labels: shuffled, positions: shaftTable, types: typesOf(shuffled, "SEEG"), pairs: chain("OF%d", 1, 10)},
		{
			name: "spare inputs of Natus", labels: join(numbered("LA%d", 1, 8), numbered("LH%d", 1, 8), numbered("C%d", 17, 32)),
			pairs: join(chain("LA%d", 1, 8), chain("LH%d", 1, 8)), doubted: "C",
		},
		{name: "spare inputs of Micromed", labels: join(lh, numbered("el%03d", 33, 64)), pairs: lhPairs, doubted: "el"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			writeLabels(t, "a.edf", c.labels)
			args := []string{"a.edf"}
			if c.types != "" {
				fixture.Put(t, "a_channels.tsv", []byte(c.types))
			}
			if c.positions != "" {
				fixture.Put(t, "a.tsv", []byte(c.positions))
				args = append(args, "--contacts", "a.tsv")
			}
			d := describe(t, args...)
			doubted := ""
			for _, doubt := range d.Doubts {
				doubted += doubt.Electrode
			}
			if !slices.Equal(d.Pairs, c.pairs) || len(d.Unpaired) > 0 || doubted != c.doubted {
				t.Errorf("the pairs are %v, with %v unpaired and the doubts %v", d.Pairs, d.Unpaired, d.Doubts)
			}
			if c.positions != "" {
				return
			}
			var mapped []string
			for _, line := range strings.Split(strings.TrimSpace(succeed(t, "map a.edf --onset 10 --baseline 0:8")), "\n")[1:] {
				mapped = append(mapped, strings.Fields(line)[0])
			}
			if !slices.Equal(mapped, c.pairs) {
				t.Errorf("the map has %v", mapped)
			}
		})
	}
}

func TestEveryContactThatAnAnalysisLacksIsNamed(t *testing.T) {
	t.Chdir(t.TempDir())
	writeLabels(t, "a.edf", append(numbered("A%d", 1, 5), "K1"))
	code, _, said := execute(t.Context(), "map a.edf --onset 10 --baseline 0:8 --bad A2")
	if code != 0 || !strings.Contains(said, "leaves out K1.") || !strings.Contains(said, "their neighbours are bad: A1.") {
		t.Errorf("exit %d: %s", code, said)
	}
	if d := describe(t, "a.edf"); !slices.Equal(d.Unpaired, []string{"K1"}) {
		t.Errorf("%v are unpaired", d.Unpaired)
	}
}
