package cli_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
)

const sourceColumns = "name x y z fit confidence moment_x moment_y moment_z apart nearest distance"

// buried lie 15 mm or more from every contact. Their moments are in nA·m.
var buried = []struct{ position, moment r3.Vec }{
	{r3.Vec{X: -31, Y: -13, Z: -8}, r3.Vec{X: 30, Y: 80, Z: -50}},
	{r3.Vec{X: -42, Y: 17, Z: 8}, r3.Vec{X: -70, Y: 10, Z: 60}},
}

// sphericalHead moves to a folder with bem/inner_skull.surf and contacts.tsv.
func sphericalHead(t *testing.T) []anatomy.Contact {
	t.Helper()
	t.Chdir(t.TempDir())
	headtest.WriteSphere(t, "bem", "inner_skull.surf", headtest.Radius)
	writeTable(t, "contacts.tsv", headtest.Contacts(), anatomy.Identity())
	return headtest.Contacts()
}

func potential(c anatomy.Contact, source int) float64 {
	return headtest.Potential(c.Position, buried[source].position, buried[source].moment)
}

// readArray reads a .npy file of floats with two axes.
func readArray(t *testing.T, path string, rows, columns int) *mat.Dense {
	t.Helper()
	header, body, _ := bytes.Cut(fixture.Contents(t, path)[10:], []byte("\n"))
	if !bytes.Contains(header, fmt.Appendf(nil, "(%d, %d", rows, columns)) || !bytes.Contains(header, []byte("<f4")) {
		t.Fatalf("%s has the header %s", path, header)
	}
	m, byColumns := mat.NewDense(rows, columns, nil), bytes.Contains(header, []byte("'fortran_order': True"))
	m.Apply(func(i, j int, _ float64) float64 {
		at := i*columns + j
		if byColumns {
			at = j*rows + i
		}
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(body[4*at:])))
	}, m)
	return m
}

// mismatch is the relative error of a topography, in the average reference.
func mismatch(got, want []float64) float64 {
	floats.AddConst(-stat.Mean(got, nil), got)
	floats.AddConst(-stat.Mean(want, nil), want)
	return floats.Distance(got, want, 2) / floats.Norm(want, 2)
}

func TestLeadFieldInASphere(t *testing.T) {
	placed := sphericalHead(t)
	writeTable(t, "contacts.tsv", append(placed, anatomy.Contact{Name: "Z1", Position: r3.Vec{Z: 90}}), anatomy.Identity())
	fixture.Put(t, "sources.csv", []byte("\ufeffSources\r\nZ;X (mm);Y\r\n-8,0;-31,0;-13,0\r\n200;0;0\r\n"))
	code, stdout, stderr := execute(t.Context(), "leadfield --head bem --contacts contacts.tsv --sources sources.csv --kind intracranial --out l.npy")
	if code != 0 || !strings.HasPrefix(stdout, "name\nA1\n") || !strings.Contains(stderr, "rows are NaN: Z1") || !strings.Contains(stderr, "columns are NaN: line 4") {
		t.Fatalf("exit %d with %q", code, stderr)
	}
	lead := readArray(t, "l.npy", len(placed)+1, 6)
	if !math.IsNaN(lead.At(len(placed), 0)) || !math.IsNaN(lead.At(0, 3)) {
		t.Error("what lies outside the skull has a value")
	}
	var got, want []float64
	for i, c := range placed {
		got = append(got, 1e-3*r3.Dot(buried[0].moment, r3.Vec{X: lead.At(i, 0), Y: lead.At(i, 1), Z: lead.At(i, 2)}))
		want = append(want, potential(c, 0))
	}
	if e := mismatch(got, want); !(e < 0.01) {
		t.Errorf("the lead field misses the closed form by %g", e)
	}
}

func TestScalpAgainstMNE(t *testing.T) {
	sources := fixture.Shared(t, "head/sources.tsv")
	reference := readArray(t, fixture.Shared(t, "head/leadfield-mne.npy"), 64, 180)
	head := fmt.Sprintf(" --head %s --contacts %s", filepath.Dir(sources), fixture.Shared(t, "head/scalp.tsv"))
	t.Chdir(t.TempDir())
	succeed(t, "leadfield --kind scalp --out l.npy --sources "+sources+head)
	lead, misses := readArray(t, "l.npy", 64, 180), make([]float64, 180)
	for j := range misses {
		misses[j] = mismatch(mat.Col(nil, j, lead), mat.Col(nil, j, reference))
	}
	slices.Sort(misses)
	if t.Logf("the median error is %.2f %%", 100*misses[90]); !(misses[90] <= 0.02) {
		t.Fail()
	}
}

func TestLocalizeInASphere(t *testing.T) {
	placed := sphericalHead(t)
	referential, bipolar := "channel\tone\ttwo\tflat\nECG\t1\t2\t7\n", "channel\tone\ttwo\tflat\nZ1-Z2\t1\t2\t0\n"
	for i, c := range slices.Backward(placed) {
		referential += fmt.Sprintf("POL %s-Ref\t%g\t%g\t7\n", strings.ToLower(c.Name), 50+potential(c, 0), potential(c, 1))
		if i%8 < 7 {
			next := placed[i+1]
			bipolar += fmt.Sprintf("%s-%s\t%g\t%g\t0\n", c.Name, next.Name, potential(c, 0)-potential(next, 0), potential(c, 1)-potential(next, 1))
		}
	}
	for montage, text := range map[string]string{"referential": referential, "bipolar": bipolar} {
		fixture.Put(t, "t.tsv", []byte(text))
		for method, within := range map[string]float64{"dipole": 3, "music": 3, "sloreta": 8} {
			found := rows(t, "localize --topography t.tsv --contacts contacts.tsv --head bem --method "+method, sourceColumns)
			for i, want := range buried {
				r := found[i]
				miss := r3.Norm(r3.Sub(r3.Vec{X: r[1], Y: r[2], Z: r[3]}, want.position))
				if t.Logf("%s, %s: %.2f mm", montage, method, miss); !(miss <= within) || r[4] < 0.99 || r3.Norm(r3.Sub(r3.Vec{X: r[6], Y: r[7], Z: r[8]}, want.moment)) > 5 {
					t.Errorf("%s, %s: got %v, want %v", montage, method, r, want)
				}
			}
		}
	}
	code, stdout, stderr := execute(t.Context(), "localize --topography t.tsv --contacts contacts.tsv --head bem --space grid7 --snr 0")
	if code != 0 || !strings.Contains(stdout, "flat\tn/a\tn/a") || !strings.Contains(stderr, "flat: the topography is the same") || !strings.Contains(stderr, "no position") {
		t.Errorf("exit %d with %q and %q", code, stdout, stderr)
	}
}

func TestLocalizeRecognizesTheScalp(t *testing.T) {
	placed := sphericalHead(t)[:2]
	headtest.WriteSphere(t, "bem", "outer_skull.surf", 86)
	headtest.WriteSphere(t, "bem", "outer_skin.surf", 93)
	for i := range 32 {
		z, turn := 1-(float64(i)+0.5)/26, 2.4*float64(i)
		ring := math.Sqrt(1 - z*z)
		placed = append(placed, anatomy.Contact{Name: fmt.Sprint("S", i+1), Position: r3.Scale(93, r3.Vec{X: ring * math.Cos(turn), Y: ring * math.Sin(turn), Z: z})})
	}
	writeTable(t, "contacts.tsv", placed, anatomy.Identity())
	writeTable(t, "scalp.tsv", placed[2:], anatomy.Identity())
	fixture.Put(t, "sources.tsv", []byte("x y z\n-42 17 33\n"))
	succeed(t, "leadfield --head bem --contacts scalp.tsv --sources sources.tsv --kind scalp --out l.npy")
	lead, text := readArray(t, "l.npy", len(placed)-2, 3), "channel\tspike\tRemarks\nA1\t900\tdepth\nA2\t-900\n"
	for i, c := range placed[2:] {
		text += fmt.Sprintf("%s\t%g\n", c.Name, lead.At(i, 1))
	}
	fixture.Put(t, "t.tsv", []byte(text))
	code, stdout, stderr := execute(t.Context(), "localize --topography t.tsv --contacts contacts.tsv --head bem --method dipole --space grid7")
	var p r3.Vec
	_, err := fmt.Sscanf(stdout[strings.Index(stdout, "\n")+1:], "spike %g %g %g", &p.X, &p.Y, &p.Z)
	if code != 0 || err != nil || r3.Norm(r3.Sub(p, r3.Vec{X: -42, Y: 17, Z: 33})) > 1 || !strings.Contains(stderr, "not on the skin, and are not used: A1, A2.") {
		t.Errorf("exit %d with %q and %q", code, stdout, stderr)
	}
}

func TestFromARecordingToARegion(t *testing.T) {
	placed := sphericalHead(t)
	random, noise := rand.New(rand.NewPCG(8, 8)), make([][2]float64, 20*mixtureRate)
	for i := range noise {
		noise[i] = [2]float64{3 * (random.ExpFloat64() - random.ExpFloat64()), random.ExpFloat64() - random.ExpFloat64()}
	}
	var labels []string
	var gains [][2]float64
	for _, c := range placed {
		labels, gains = append(labels, c.Name), append(gains, [2]float64{potential(c, 0), potential(c, 1)})
	}
	sampled(labels, []eeg.Span{{To: 20}}, func(c, i int) float64 { return floats.Dot(gains[c][:], noise[i][:]) + random.NormFloat64() }).Write(t, "a.edf")
	succeed(t, "ica a.edf --components 2 --out ica")
	const line = "localize --topography ica/mixing.tsv --contacts contacts.tsv --method dipole --space grid7 "
	for i, r := range rows(t, line+"--head bem", sourceColumns) {
		if r3.Norm(r3.Sub(r3.Vec{X: r[1], Y: r[2], Z: r[3]}, buried[i].position)) > 3 {
			t.Errorf("component %d lies at %v", i+1, r[1:4])
		}
	}
	if lines := strings.Split(succeed(t, line+"--frame mni"), "\n"); !strings.HasSuffix(lines[0], "\tregion\tframe") || !strings.Contains(lines[1], "\tLeft ") || !strings.HasSuffix(lines[1], "\tmni") {
		t.Errorf("on the template: %q", lines)
	}
}

func TestSourceRefusals(t *testing.T) {
	sphericalHead(t)
	fixture.Seizures(2).Write(t, "a.edf")
	for name, text := range map[string]string{
		"s.tsv": "x\ty\tz\n1\t2\t3\n", "cm.tsv": "x (cm)\ty (cm)\tz (cm)\n1\t2\t3\n", "word.tsv": "x\ty\tz\n#DIV/0!\t2\t3\n1\t2\t3\n",
		"far.tsv": "x\ty\tz\n100\t2\t3\n", "hole.tsv": "x\ty\tz\n1\tn/a\t3\n", "lps.tsv": "name\tL\tP\tS\nA1\t10\t20\t30\n",
		"few.tsv": "channel\ta\nA1\t1\nA2\t2\n", "twice.tsv": "channel\ta\nA1\t1\nA01\t2\n", "other.tsv": "channel\ta\nQ1\t1\n",
		"long.tsv": "channel\ta\nA1\t1\t2\n", "empty.tsv": "channel\ta\n",
	} {
		fixture.Put(t, name, []byte(text))
	}
	before := fixture.Listing(t, ".")
	const lead = "leadfield --head bem --contacts contacts.tsv --sources s.tsv --kind intracranial --out l.npy "
	const find = "localize --contacts contacts.tsv --head bem --topography few.tsv "
	refuses(t, 2, map[string]string{
		"leadfield --head bem":  "not set",
		lead + "--kind meg":     "choose intracranial or scalp",
		lead + "a.edf":          "takes only flags",
		find + "--method mne":   "choose sloreta, dipole or music",
		find + "--snr -1":       "out of range",
		find + "--space cortex": "needs --anatomy",
		find + "--frame mni":    "needs --anatomy",
		find + "--head=":        "give --head or --anatomy",
	})
	refuses(t, 1, map[string]string{
		lead + "--head .":                   "has no inner_skull.surf",
		lead + "--kind scalp":               "outer_skull.surf",
		lead + "--sources none.tsv":         "cannot open none.tsv",
		lead + "--sources cm.tsv":           "in mm",
		lead + "--sources word.tsv":         "line 2",
		lead + "--sources hole.tsv":         "has no position",
		lead + "--sources far.tsv":          "every source lies outside",
		lead + "--contacts far.tsv":         "outside the inner skull",
		lead + "--out s.tsv":                "one of the inputs",
		lead + "--out bem/inner_skull.surf": "one of the inputs",
		lead + "--out a.edf":                "never overwrites",
		find:                                "at least 8 channels",
		find + "--contacts lps.tsv":         "swap left and right",
		find + "--topography twice.tsv":     "one channel twice",
		find + "--topography other.tsv":     "no channel of the topography has a position",
		find + "--topography long.tsv":      "more cells",
		find + "--topography empty.tsv":     "no rows",
		find + "--topography s.tsv":         "needs a header",
		find + "--topography a.edf":         "not a text table",
	})
	if got := fixture.Listing(t, "."); got != before {
		t.Errorf("refusals left %s", got)
	}
}
