package cli_test

import (
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
	"ictus/internal/signals/artefact/artefacttest"
)

// cellsOf returns a table's cells by channel and column.
func cellsOf(table string) map[string]map[string]string {
	lines := strings.Split(strings.TrimSpace(table), "\n")
	cells := map[string]map[string]string{}
	for _, line := range lines[1:] {
		row := strings.Split(line, "\t")
		cells[row[0]] = map[string]string{}
		for i, column := range strings.Split(lines[0], "\t") {
			cells[row[0]][column] = row[i]
		}
	}
	return cells
}

var onsetCommands = map[string]string{
	"map":   "channel\tlatency\tt\tp\tsuspect\n",
	"ei":    "channel\tei\tdetection\tsuspect\n",
	"onset": "channel\trecruited\tpattern\trank\tsuspect\n",
	"cei":   "channel\tei\toutdegree\tcei\tsuspect\n",
}

func TestEveryOnsetCommandNamesAnArtefact(t *testing.T) {
	z := artefacttest.PT01(t)
	workspace(t)
	for planting, reason := range map[string]string{"tonic muscle": "muscle", "60 Hz": "line", "50 Hz, biphasic": "stimulation", "zeros": "disconnected"} {
		path := z.Plant(artefacttest.Named(planting), 300, eeg.Span{From: 10, To: 20}, 1, z.Channel("MLT4")).Write(t, reason)
		for command, header := range onsetCommands {
			code, out, log := execute(t.Context(), command+" "+path+" --onset 10 --baseline 0:8")
			if code != 0 || !strings.HasPrefix(out, header) {
				t.Fatalf("%s on %s: exit %d: %s%s", command, planting, code, log, out)
			}
			cells := cellsOf(out)
			if cells["MLT3-MLT4"]["suspect"] != reason || cells["AD1-AD2"]["suspect"] != "n/a" {
				t.Errorf("%s on %s gives\n%s", command, planting, out)
			}
			if command == "map" && !strings.Contains(log, " on MLT3-MLT4") {
				t.Errorf("map on %s warns of %q", planting, log)
			}
		}
	}
	if _, _, log := execute(t.Context(), "map muscle.ades --onset 10 --baseline 0:8 --keep MLT3-MLT4"); !strings.Contains(log, "Kept by the reviewer despite muscle") {
		t.Errorf("--keep gives %q", log)
	}
	refuses(t, 1, map[string]string{"onset muscle.ades --onset 10 --baseline 0:8 --keep Q1": "--keep names Q1"})
}

func TestOnsetTimesCountFromTheRecordingsStart(t *testing.T) {
	workspace(t)
	fixture.Seizures(60, 30).Write(t, "late.edf")
	cells := cellsOf(succeed(t, "onset late.edf --onset 31 --baseline 2:20"))
	for channel, want := range map[string]string{"A1-A2": "30 fast 1", "B1-B2": "34 fast 2", "A3-A4": "n/a n/a n/a"} {
		if got := cells[channel]["recruited"] + " " + cells[channel]["pattern"] + " " + cells[channel]["rank"]; got != want {
			t.Errorf("%s has %q, want %q", channel, got, want)
		}
	}
}

func TestNoOnsetCommandRanksTheScalp(t *testing.T) {
	path := fixture.Shared(t, "scalp/seizure.edf")
	for command := range onsetCommands {
		code, out, log := execute(t.Context(), command+" "+path+" --onset 20 --baseline 150:170")
		if code != 0 || !strings.Contains(log, "Not ranked: 22 scalp channels") {
			t.Fatalf("%s: exit %d: %s", command, code, log)
		}
		for column, cell := range cellsOf(out)["P7-O1"] {
			if cell != "n/a" && column != "channel" && column != "latency" && column != "suspect" {
				t.Errorf("%s gives P7-O1 the %s %s", command, column, cell)
			}
		}
	}
}
