package cli_test

import (
	"bytes"
	"context"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/cmd/ictus-batch/internal/cli"
	"ictus/internal/fixture"
)

// workspace moves to a new folder that holds seizure.edf, with an onset at 30 s,
// and gaps.edf, of sinusoids at two rates.
func workspace(t *testing.T) {
	t.Helper()
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	t.Chdir(t.TempDir())
	fixture.Seizures(60, 30).Write(t, "seizure.edf")
	fixture.Recording{
		Signals: []fixture.Signal{
			{Label: "POL A'1", Rate: 512, At: fixture.Sine(40, 100)}, {Label: "POL A'2", Rate: 512, At: fixture.Sine(40, 30)},
			{Label: "ECG", Rate: 128, At: fixture.Sine(3, 500)},
		},
		Segments:    []eeg.Span{{To: 10}, {From: 15, To: 25}},
		Annotations: []eeg.Annotation{{Onset: 16.5, Duration: 2, Text: "arm jerks"}},
	}.Write(t, "gaps.edf")
}

func execute(ctx context.Context, line string) (code int, stdout, stderr string) {
	var out, log bytes.Buffer
	code = cli.Run(ctx, strings.Fields(line), &out, &log)
	return code, out.String(), log.String()
}

// succeed returns the output of a command that must work.
func succeed(t *testing.T, line string) string {
	t.Helper()
	code, stdout, stderr := execute(t.Context(), line)
	if code != 0 {
		t.Fatalf("%s: exit %d: %s", line, code, stderr)
	}
	return stdout
}

// rows returns a command's table as numbers, in which text counts as 0.
func rows(t *testing.T, line, header string) [][]float64 {
	t.Helper()
	lines := strings.Split(strings.TrimSuffix(succeed(t, line), "\n"), "\n")
	if got := strings.ReplaceAll(lines[0], "\t", " "); got != header {
		t.Fatalf("%s has the header %q", line, got)
	}
	values := make([][]float64, len(lines)-1)
	for i := range values {
		for cell := range strings.SplitSeq(lines[i+1], "\t") {
			v, _ := strconv.ParseFloat(cell, 64)
			values[i] = append(values[i], v)
		}
	}
	return values
}

// refuses runs command lines that must exit with a code and say some words.
func refuses(t *testing.T, code int, cases map[string]string) {
	t.Helper()
	for line, words := range cases {
		if got, stdout, stderr := execute(t.Context(), line); got != code || stdout != "" || !strings.Contains(stderr, words) {
			t.Errorf("%s: exit %d with %q and %q, want %d with %q", line, got, stdout, stderr, code, words)
		}
	}
}

func TestRefusals(t *testing.T) {
	workspace(t)
	source := fixture.Contents(t, "seizure.edf")
	fixture.Put(t, "cut.edf", source[:300])
	const tMap, power = "map seizure.edf --onset 30 --baseline 2:22 ", "timefreq seizure.edf --freqs 4:100:5 --out p.npy "
	for code, cases := range map[int]map[string]string{
		2: {
			"":                                                  "Usage:",
			"smaples seizure.edf":                               "samples",
			"info":                                              "takes one path",
			"info seizure.edf --nope":                           "unknown flag",
			"samples seizure.edf --from NaN":                    "not a finite number",
			"samples seizure.edf --to Inf":                      "not a finite number",
			"samples seizure.edf --to 1e300":                    "out of range",
			"samples seizure.edf --from -1":                     "out of range",
			"samples seizure.edf --from 5 --to 2":               "must come after",
			"samples seizure.edf --montage x":                   "choose recorded",
			"samples seizure.edf --channels ,":                  "at least one name",
			"samples seizure.edf --highpass 50 --lowpass 5":     "put the high-pass below",
			"map seizure.edf --onset 30":                        `"baseline" not set`,
			tMap + "--baseline 8:2":                             "must end after it starts",
			tMap + "--baseline 8":                               "write it as A:B",
			tMap + "--band 100:60":                              "HI must be above LO",
			tMap + "--latency 0:10:0":                           "step must be above 0",
			tMap + "--latency 0:10:1e-9":                        "lengthen the step",
			tMap + "--latency 10:0:1":                           "must not come before",
			tMap + "--mains 55":                                 "auto, 50, 60 or 0",
			"ei seizure.edf --threshold 0":                      "threshold above 0",
			power + "--freqs 100:4:5":                           "HI must be above LO",
			power + "--freqs 4:100:2.5":                         "whole number",
			power + "--rate 0":                                  "out of range",
			power + "--cycles -7":                               "out of range",
			"figure a.ictus --out a.png --view x":               "choose one of review",
			"figure a.ictus --out a.png --width 99999":          "300 to 8000",
			"figure a.ictus --out a.png --seizure 0":            "out of range",
			"table a.ictus --name ei --seizure 1 --recording 1": "none of the others",
			"figure a.ictus --out seizure.edf":                  ".png",
		},
		1: {
			"info none.edf":                        "cannot open none.edf",
			"info cut.edf":                         "cannot open cut.edf",
			"samples seizure.edf --from 60":        "lasts 60 s",
			"samples seizure.edf --channels A1-A2": "recorded montage has no channel or electrode A1-A2",
			"samples seizure.edf --highpass 200":   "cannot filter A1",
			tMap + "--bad Z9":                      "not a recorded channel",
			tMap + "--onset 600":                   "outside the recording",
			tMap + "--baseline 2:3":                "at least 2 s",
			tMap + "--channels ECG":                "no good brain channel",
			tMap + "--band 300:400":                "256 Hz",
			"ei gaps.edf":                          "crosses a gap from 10 to 15 s",
			"ei seizure.edf --from 3 --to 4":       "under 2 s",
			power + "--freqs 4:128:5":              "Nyquist",
			power + "--out seizure.edf":            "never overwrites",
			power + "--out gaps.edf":               "never overwrites",
			power + "--out none/p.npy":             "folder does not exist",
			"figure seizure.edf --out a.png":       "is not a case",
			"figure none.ictus --out a.png":        "cannot read the case",
		},
	} {
		refuses(t, code, cases)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if code, _, stderr := execute(ctx, power); code != 1 || !strings.Contains(stderr, "interrupted") {
		t.Errorf("interrupted, it exits %d with %q", code, stderr)
	}
	if got := fixture.Listing(t, "."); got != "cut.edf gaps.edf seizure.edf" || !bytes.Equal(source, fixture.Contents(t, "seizure.edf")) {
		t.Errorf("refusals changed the folder, which holds %s", got)
	}
}

func TestWarningsGoToStandardError(t *testing.T) {
	workspace(t)
	whole := fixture.Contents(t, "seizure.edf")
	fixture.Put(t, filepath.Join("odd", "unit.edf"), bytes.Replace(whole, []byte("uV      "), []byte("counts  "), 1))
	for line, words := range map[string]string{
		"samples odd/unit.edf --to 1":                 "unknown unit",
		"samples gaps.edf --from 11 --to 12":          "No sample",
		"samples gaps.edf --from 24 --to 99":          "ends at 25 s",
		"samples gaps.edf --to 1 --lowpass 300":       "does nothing",
		"map seizure.edf --onset 30 --baseline 29:33": "overlaps the seizure",
		"ei seizure.edf --to 20":                      "No fast discharge",
		"ei seizure.edf --channels A,ECG":             "left out",
	} {
		if code, stdout, stderr := execute(t.Context(), line); code != 0 || strings.Contains(stdout, words) || !strings.Contains(stderr, words) {
			t.Errorf("%s: exit %d with %q, want %q", line, code, stderr, words)
		}
	}
}

func TestVersion(t *testing.T) {
	if got := succeed(t, "--version"); !strings.HasPrefix(got, "ictus-batch version 0.") {
		t.Errorf("got %q", got)
	}
}
