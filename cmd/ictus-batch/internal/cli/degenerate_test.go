package cli_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"ictus/internal/fixture"
)

func TestDegenerateRecordingsGiveAResultOrAReason(t *testing.T) {
	notPlain := regexp.MustCompile(`NaN|\b[+-]?[Ii]nf\b|fault in Ictus|runtime error|%!|mat: `)
	for _, d := range fixture.Degenerates(t) {
		t.Run(d.Name, func(t *testing.T) {
			t.Setenv("XDG_DATA_HOME", t.TempDir())
			t.Chdir(t.TempDir())
			around := fmt.Sprintf("--from %g --to %g", max(0, d.Onset-5), d.Onset+10)
			tMap := fmt.Sprintf("map --onset %g --baseline %g:%g --latency 0:4:2", d.Onset, d.Baseline.From, d.Baseline.To)
			for _, line := range []string{
				"info --json", fmt.Sprintf("samples --highpass 1 --montage average --from %g --to %g", d.Onset, d.Onset+1),
				"timefreq --freqs 4:45:3 --cycles 5 --rate 10 --out p.npy " + around, tMap, tMap + " --montage laplacian", "ei " + around,
				"ica --out infomax", "ica --method fastica --out fastica", "h2 " + around, "spikes", "spikes --detector timefreq",
				"correlate --surface B --depth A --band 4:8 --epoch 5",
			} {
				command, flags, _ := strings.Cut(line, " ")
				code, stdout, stderr := execute(t.Context(), command+" "+d.Path+" "+flags)
				if code != 0 {
					t.Logf("%s: %s", line, stderr)
				}
				if code > 1 || notPlain.MatchString(stdout+stderr) || (code == 0 && stdout == "") || (code == 1 && !strings.Contains(stderr, "ictus-batch: ")) {
					t.Errorf("%s: exit %d: %s%.300s", line, code, stderr, stdout)
				}
			}
		})
	}
}
