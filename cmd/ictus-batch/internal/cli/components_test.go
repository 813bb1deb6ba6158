package cli_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"ictus/analysis/eeg"
	"ictus/analysis/ica"
	"ictus/internal/fixture"
)

const mixtureRate = 256

// mixture writes mix.edf in a new folder: Laplacian sources mixed into channels.
func mixture(t *testing.T, segments []eeg.Span, labels ...string) *mat.Dense {
	t.Helper()
	t.Chdir(t.TempDir())
	random, n := rand.New(rand.NewPCG(4, 1)), len(labels)
	mixing, sources := mat.NewDense(n, n, nil), mat.NewDense(n, int(segments[len(segments)-1].To*mixtureRate), nil)
	mixing.Apply(func(int, int, float64) float64 { return 20 * random.NormFloat64() }, mixing)
	sources.Apply(func(int, int, float64) float64 { return random.ExpFloat64() - random.ExpFloat64() }, sources)
	var data mat.Dense
	data.Mul(mixing, sources)
	sampled(labels, segments, data.At).Write(t, "mix.edf")
	return mixing
}

func sampled(labels []string, segments []eeg.Span, value func(channel, i int) float64) fixture.Recording {
	r := fixture.Recording{Segments: segments}
	for c, label := range labels {
		r.Signals = append(r.Signals, fixture.Signal{Label: label, Rate: mixtureRate, At: func(at float64) float64 {
			return value(c, int(math.Round(at*mixtureRate)))
		}})
	}
	return r
}

// matrixOf returns the numbers of a table, without its header and first column.
func matrixOf(t *testing.T, text, header string) *mat.Dense {
	t.Helper()
	lines := strings.Split(strings.TrimSpace(text), "\n")
	if got := strings.ReplaceAll(lines[0], "\t", " "); got != header {
		t.Fatalf("the header is %q, want %q", got, header)
	}
	m := mat.NewDense(len(lines)-1, strings.Count(header, " "), nil)
	m.Apply(func(i, j int, v float64) float64 {
		_, err := fmt.Sscan(strings.Split(lines[i+1], "\t")[j+1], &v)
		fixture.Check(t, err)
		return v
	}, m)
	return m
}

func TestICAUndoesAPlantedMixture(t *testing.T) {
	planted := mixture(t, []eeg.Span{{To: 60}}, "A1", "A2", "A3", "B1")
	for _, method := range []string{"infomax", "extended", "fastica", "icasso"} {
		summary := rows(t, "ica mix.edf --highpass 0 --out out --method "+method, "component variance stability")
		mixing := matrixOf(t, string(fixture.Contents(t, "out/mixing.tsv")), "channel IC1 IC2 IC3 IC4")
		unmixing := matrixOf(t, string(fixture.Contents(t, "out/unmixing.tsv")), "component A1 A2 A3 B1")
		var product mat.Dense
		if product.Mul(mixing, unmixing); !mat.EqualApprox(&product, mat.NewDiagDense(4, []float64{1, 1, 1, 1}), 1e-6) {
			t.Errorf("%s: mixing x unmixing is %v", method, mat.Formatted(&product))
		}
		if amari := ica.Amari(unmixing, planted); !(amari < 0.02) {
			t.Errorf("%s: the Amari distance is %g", method, amari)
		}
		if len(summary) != 4 || summary[0][1] < summary[3][1] || (summary[0][2] > 0.9) != (method == "icasso") {
			t.Errorf("%s: the summary is %v", method, summary)
		}
	}
}

func TestComponentsKeepTheStretchAndItsGaps(t *testing.T) {
	mixture(t, []eeg.Span{{To: 20}, {From: 25, To: 50}}, "A1", "A2", "A3")
	for _, filter := range []string{" --highpass 0", " --highpass 1 --lowpass 40"} {
		succeed(t, "ica mix.edf --from 4 --to 40.5 --exclude 30:32 --out out"+filter)
		if info := succeed(t, "info out/components.edf"); !strings.Contains(info, "EDF+D\t36.5\n") || !strings.Contains(info, "\n16\t21\n") {
			t.Fatalf("the components' file is\n%s", info)
		}
		var rebuilt mat.Dense
		rebuilt.Mul(matrixOf(t, succeed(t, "samples out/components.edf"), "time IC1 IC2 IC3"),
			matrixOf(t, string(fixture.Contents(t, "out/mixing.tsv")), "channel IC1 IC2 IC3").T())
		rebuilt.Sub(&rebuilt, matrixOf(t, succeed(t, "samples mix.edf --from 4 --to 40.5"+filter), "time A1 A2 A3"))
		if worst := max(mat.Max(&rebuilt), -mat.Min(&rebuilt)); worst > 0.05 {
			t.Errorf("%s: the components miss the recording by %g µV", filter, worst)
		}
	}
	if pairs := rows(t, "h2 out/components.edf", "from to h2 lag direction"); len(pairs) != 6 || pairs[0][2] <= 0 || pairs[0][2] > 0.2 {
		t.Errorf("independent components have the h² %v", pairs)
	}
}

func TestICAChoosesItsChannels(t *testing.T) {
	for _, c := range []struct{ labels, flags, channels, says string }{
		{"A1 A2 A3 Fz Cz ECG", "", "A1 A2 A3", "Fz, Cz, ECG"},
		{"A1 A2 A3 Fz Cz ECG", "--modality eeg", "Fz Cz", "A1, A2, A3, ECG"},
		{"Fz Cz Pz ECG", "", "Fz Cz Pz", "ECG"},
		{"A1 A2 A3 X", "--bad A2", "A1 A3", "A2, X"},
		{"A1 A2 A3 B1 B2", "--montage bipolar --channels A", "A1-A2 A2-A3", ""},
		{"A1 A2 A3", "--montage average", "A1 A2 A3", "independent"},
		{"A1 A2 A3", "--montage laplacian", "A1 A2 A3", "cannot be localized"},
		{"X Y sig1 ECG", "", "X Y SIG1", "X, Y"},
		{"X Y sig1 sig2", "", "X Y SIG1 SIG2", "X, Y"},
	} {
		mixture(t, []eeg.Span{{To: 10}}, strings.Fields(c.labels)...)
		if code, _, stderr := execute(t.Context(), "ica mix.edf --out . "+c.flags); code != 0 || !strings.Contains(stderr, c.says) {
			t.Fatalf("%+v: exit %d with %q", c, code, stderr)
		}
		matrixOf(t, string(fixture.Contents(t, "unmixing.tsv")), "component "+c.channels)
	}
}

func TestH2FindsADelayedSquare(t *testing.T) {
	t.Chdir(t.TempDir())
	const delay = 8 // samples
	random, noise := rand.New(rand.NewPCG(2, 3)), make([][3]float64, 30*mixtureRate+delay)
	for i := range noise {
		noise[i] = [3]float64{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}
	}
	sampled([]string{"X", "Y", "sig1"}, []eeg.Span{{To: 30}}, func(channel, i int) float64 {
		return 30 * []float64{noise[i+delay][0], noise[i][0]*noise[i][0] + 0.3*noise[i][1], noise[i][2]}[channel]
	}).Write(t, "square.edf")
	const header = "from to h2 lag direction"
	pairs := rows(t, "h2 square.edf", header)
	if xy := pairs[0]; len(pairs) != 6 || xy[2] < 0.85 || math.Abs(xy[3]-float64(delay)/mixtureRate) > 1e-6 || xy[4] < 0.5 {
		t.Errorf("from X to Y: %v", xy)
	}
	if yx := pairs[2]; yx[2] > 0.3 || yx[4] != -pairs[0][4] || pairs[1][2] > 0.15 {
		t.Errorf("from Y to X: %v, and from X to noise: %v", yx, pairs[1])
	}
	if picked := rows(t, "h2 square.edf --channels Y,X", header); len(picked) != 2 || !slices.Equal(picked[1], pairs[0]) {
		t.Errorf("two channels alone give %v", picked)
	}
	if narrow := rows(t, "h2 square.edf --band 10:30 --from 5 --to 20", header); narrow[0][2] > 0.4 {
		t.Errorf("a band, which breaks the coupling, leaves %v", narrow[0])
	}
}

func TestComponentRefusals(t *testing.T) {
	mixture(t, []eeg.Span{{To: 10}}, "A1", "A2", "A3", "ECG")
	const decompose = "ica mix.edf --out out "
	succeed(t, "ica mix.edf --out first")
	recording := fixture.Contents(t, "mix.edf")
	fixture.Put(t, "real/components.edf", recording)
	refuses(t, 2, map[string]string{
		"ica mix.edf":                  `"out" not set`,
		decompose + "--method pca":     "choose infomax",
		decompose + "--modality meg":   "choose intracranial",
		decompose + "--components 2.5": "whole number",
		decompose + "--highpass -1":    "out of range",
		decompose + "--lowpass 0.5":    "put the high-pass below",
		decompose + "--seed -1":        "invalid argument",
		"h2 mix.edf --band 30:10":      "HI must be above LO",
		"h2 mix.edf --from 5 --to 5":   "must come after",
	})
	refuses(t, 1, map[string]string{
		"ica none.edf --out out":               "cannot open",
		decompose + "--channels A1,ECG":        "at least two",
		decompose + "--modality eeg":           "at least two good scalp",
		decompose + "--exclude 0:10":           "no good signal",
		decompose + "--highpass 200":           "cannot filter",
		"ica mix.edf --out mix.edf":            "needs a folder",
		"ica mix.edf --out real":               "never overwrites",
		"ica first/components.edf --out first": "never overwrites",
		"h2 mix.edf --channels A1":             "at least two",
		"h2 mix.edf --to 1":                    "stretch",
		"h2 mix.edf --band 200:300":            "cannot filter",
	})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if code, _, stderr := execute(ctx, decompose); code != 1 || !strings.Contains(stderr, "interrupted") {
		t.Errorf("interrupted, it exits %d with %q", code, stderr)
	}
	if got := fixture.Listing(t, "."); got != "first mix.edf real" || !bytes.Equal(recording, fixture.Contents(t, "real/components.edf")) {
		t.Errorf("refusals changed the folder, which holds %s", got)
	}
}
