package cli_test

import (
	"bytes"
	"image/png"
	"math"
	"os"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
)

func TestMapAndIndexFindThePlantedOnset(t *testing.T) {
	workspace(t)
	m := rows(t, "map seizure.edf --onset 30 --baseline 2:22", "channel latency t p suspect")
	if len(m) != 6 || m[0][1] != 0 || m[0][3] > 1e-6 || m[3][3] < 0.05 {
		t.Errorf("the map is %v", m)
	}
	m = rows(t, "map seizure.edf --onset 30 --baseline 2:22 --latency -4:4:4 --channels B1-B2", "channel latency t p suspect")
	if len(m) != 3 || m[0][1] != -4 || m[0][2] > 3 || m[2][3] > 1e-6 {
		t.Errorf("the map of one channel is %v", m)
	}
	x := rows(t, "ei seizure.edf --from 10 --to 50", "channel ei detection suspect")
	if len(x) != 6 || x[0][1] != 1 || math.Abs(x[0][2]-30) > 1 || math.Abs(x[3][2]-34) > 1 {
		t.Errorf("the index is %v", x)
	}
	if got := fixture.Listing(t, "."); got != "gaps.edf seizure.edf" {
		t.Errorf("the folder holds %s", got)
	}
}

func TestBatchAgreesWithTheWindow(t *testing.T) {
	workspace(t)
	s, err := review.Open(t.Context(), "seizure.edf")
	fixture.Check(t, err)
	defer s.Close()
	if code, _, stderr := execute(t.Context(), "figure seizure.ictus --view latencies --out a.png"); code != 1 || !strings.Contains(stderr, "onset") {
		t.Errorf("an unmarked case exits %d with %q", code, stderr)
	}
	for kind, span := range map[casefile.Kind]eeg.Span{casefile.Onset: {From: 29.9}, casefile.Baseline: {From: 2, To: 24}, casefile.Bad: {From: 19, To: 21}} {
		fixture.Check(t, s.PlaceMark(casefile.Mark{Kind: kind, Span: span}))
	}
	fixture.Check(t, s.SetBad([]string{"B4"}, true))
	_, _ = s.State().Ranking() // starts the work
	s.Wait()
	lines := map[string]string{
		"map": "map seizure.edf --onset 29.9 --baseline 2:24 --latency 0:20:2",
		"ei":  "ei seizure.edf --from 19.9 --to 59.9",
	}
	for _, kind := range review.Tables() {
		if line, ok := lines[kind.Name]; ok {
			table, err := kind.Make(s.State())
			fixture.Check(t, err)
			var want strings.Builder
			fixture.Check(t, table.Write(&want))
			if got := succeed(t, line+" --bad B4 --exclude 19:21"); got != want.String() {
				t.Errorf("%s gives\n%s\nand the window\n%s", line, got, &want)
			}
		}
	}
}

func TestDemoAndItsFigures(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "demo patient")
	const path = "patient/demo.ictus"
	before, listing := fixture.Contents(t, path), fixture.Listing(t, "patient")
	draw := func(flags string) []byte {
		succeed(t, "figure "+path+" --width 640 --height 400 --out a.png "+flags)
		data := fixture.Contents(t, "a.png")
		if size, err := png.DecodeConfig(bytes.NewReader(data)); err != nil || size.Width != 640 || size.Height != 400 {
			t.Errorf("%s gives %+v, %v", flags, size, err)
		}
		fixture.Check(t, os.Remove("a.png"))
		return data
	}
	draw("")
	if bytes.Equal(draw("--view ranking"), draw("--view ranking --seizure 2")) {
		t.Error("two seizures give the same picture")
	}
	if code, _, stderr := execute(t.Context(), "figure "+path+" --seizure 4 --out a.png"); code != 1 || !strings.Contains(stderr, "the case has 3") {
		t.Errorf("a fourth seizure exits %d with %q", code, stderr)
	}
	if !bytes.Equal(before, fixture.Contents(t, path)) || listing != fixture.Listing(t, "patient") {
		t.Error("drawing changed the case")
	}
}
