package cli_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
)

const backgroundSD = 30 // µV

func bell(t, sd float64) float64 { return math.Exp(-t * t / (2 * sd * sd)) }

// pinkWithAlpha is 1/f noise with a 10 Hz rhythm that holds a fifth of the power.
func pinkWithAlpha(random *rand.Rand, seconds, rate float64) []float64 {
	n := 1 << int(math.Ceil(math.Log2(seconds*rate)))
	pink, alpha, z := 0.0, 0.0, make([]complex128, n/2+1)
	for k := range z {
		hz := float64(k) * rate / float64(n)
		pink, alpha = pink+1/max(hz, 0.5), alpha+bell(hz-10, 0.5)
	}
	for k := 1; k < len(z); k++ {
		hz := float64(k) * rate / float64(n)
		a := math.Sqrt(4/max(hz, 0.5)/pink + bell(hz-10, 0.5)/alpha)
		z[k] = complex(a*random.NormFloat64(), a*random.NormFloat64())
	}
	x := fourier.NewFFT(n).Sequence(nil, z)
	scale := backgroundSD / stat.StdDev(x, nil)
	for i := range x {
		x[i] *= scale
	}
	return x
}

// plantedTypes are a spike and a broader sharp wave, with their weight by channel.
var plantedTypes = []struct {
	shape func(t float64) float64
	field []float64
	// step is the largest difference between neighbours.
	step float64
}{
	{func(t float64) float64 { return 0.3*bell(t-0.12, 0.045) - bell(t, 0.008) }, []float64{0.3, 1, 0.15, 0, 0, 0, 0, 0}, 0.85},
	{func(t float64) float64 { return bell(t, 0.013) - 0.35*bell(t-0.15, 0.05) }, []float64{0, 0, 0, 0, 0, 0.2, 1, 0.4}, 0.8},
}

var shafts = strings.Fields("A1 A2 A3 A4 B1 B2 B3 B4")

// plantSpikes writes a.edf with a spike about every 2 s, one of them at each multiple of
// 120 s, where a detection's chunks meet. On its dominant channel in the montage, each is
// 8-16 times that channel's SD. It returns their types by time.
func plantSpikes(t *testing.T, labels []string, montage eeg.Montage, seed uint64, rate float64, segments ...eeg.Span) map[float64]int {
	t.Helper()
	t.Chdir(t.TempDir())
	random, planted := rand.New(rand.NewPCG(seed, 6)), map[float64]int{}
	data, r := make([][]float64, len(labels)), fixture.Recording{Segments: segments}
	for c, label := range labels {
		data[c] = pinkWithAlpha(random, segments[len(segments)-1].To, rate)
		r.Signals = append(r.Signals, fixture.Signal{Label: label, Rate: rate, At: func(at float64) float64 { return data[c][int(math.Round(at*rate))] }})
	}
	for _, segment := range segments {
		for step := 2; float64(step) < segment.Duration()-1; step += 2 {
			at, kind, height := segment.From+float64(step), random.IntN(2), backgroundSD*(8+8*random.Float64())
			if montage == eeg.Bipolar {
				height *= math.Sqrt2 / plantedTypes[kind].step
			}
			if step%120 == 0 {
				at += float64(int(seed%3)-1) / rate
			} else {
				at += random.Float64() - 0.5
			}
			planted[at] = kind
			for i := int((at - 0.4) * rate); i < int((at+0.4)*rate); i++ {
				for c, row := range data {
					row[i] += height * plantedTypes[kind].field[c] * plantedTypes[kind].shape(float64(i)/rate-at)
				}
			}
		}
	}
	r.Write(t, "a.edf")
	return planted
}

func spikeRows(t *testing.T, line string) (cells [][]string) {
	t.Helper()
	text := succeed(t, line)
	if !strings.HasPrefix(text, "time\tchannel\ttype\t") {
		t.Fatalf("%s starts with %.40q", line, text)
	}
	for row := range strings.Lines(text) {
		cells = append(cells, strings.Split(strings.TrimSpace(row), "\t"))
	}
	return cells[1:]
}

// score checks a table against what was planted. A spike listed twice is once false.
func score(t *testing.T, line string, planted map[float64]int, minutes float64) {
	t.Helper()
	found, others, poly, byType := map[float64]bool{}, 0, 0, map[string][2]int{}
	for _, row := range spikeRows(t, line) {
		at, err := strconv.ParseFloat(row[0], 64)
		fixture.Check(t, err)
		if others++; row[len(row)-1] == "yes" {
			poly++
		}
		for truth, kind := range planted {
			if math.Abs(at-truth) < 0.03 && !found[truth] {
				counts := byType[row[2]]
				counts[kind]++
				found[truth], others, byType[row[2]] = true, others-1, counts
			}
		}
	}
	if 50*poly > len(found) {
		t.Errorf("%d single spikes of %d are taken for polyspikes", poly, len(found))
	}
	var pure int
	var largest [2]int // the most of each planted type that share one label
	for _, counts := range byType {
		pure += max(counts[0], counts[1])
		largest = [2]int{max(largest[0], counts[0]), max(largest[1], counts[1])}
	}
	t.Logf("%d of %d found, %d false, %d polyspikes, %d pure, %d in the two main types", len(found), len(planted), others, poly, pure, largest[0]+largest[1])
	if 10*len(found) < 9*len(planted) || float64(others) > 2*minutes || 100*min(pure, largest[0]+largest[1]) < 95*len(found) {
		t.Errorf("%s misses its targets: %v", line, byType)
	}
	for at := range planted {
		if math.Abs(math.Remainder(at, 120)) < 0.01 && !found[at] {
			t.Errorf("the spike at %g s, between two chunks, is lost", at)
		}
	}
}

func TestSpikesFindsAndTypesWhatWasPlanted(t *testing.T) {
	for _, rate := range []float64{256, 512, 1024} {
		for seed := range uint64(3) {
			t.Run(fmt.Sprint(rate, "Hz/", seed), func(t *testing.T) {
				segments := []eeg.Span{{To: 250}}
				if seed == 2 {
					segments = []eeg.Span{{To: 130}, {From: 137, To: 170}, {From: 171, To: 250}}
				}
				score(t, "spikes a.edf", plantSpikes(t, shafts, eeg.Bipolar, seed+uint64(3*rate), rate, segments...), 4)
				score(t, "spikes a.edf --montage recorded", plantSpikes(t, shafts, eeg.Recorded, seed+uint64(3*rate), rate, segments...), 4)
			})
		}
	}
}

func TestSpikesTakesAnyLabels(t *testing.T) {
	for labels, montage := range map[string]eeg.Montage{
		"one two three four five six seven eight": eeg.Recorded, "A1 B1 D1 E1 G1 H1 K1 L1": eeg.Recorded, "left right": eeg.Recorded, "Fp1 F7 T7 P7 Fp2 F8 T8 P8": eeg.Bipolar,
	} {
		planted := plantSpikes(t, strings.Fields(labels), montage, 1, 256, eeg.Span{To: 100})
		for at, kind := range planted {
			if kind == 1 && labels == "left right" { // these have no channel
				delete(planted, at)
			}
		}
		score(t, "spikes a.edf", planted, 100.0/60)
	}
}

func TestSpikesFlags(t *testing.T) {
	planted := plantSpikes(t, shafts, eeg.Bipolar, 1, 512, eeg.Span{To: 100})
	all := spikeRows(t, "spikes a.edf")
	count := func(keep func(at float64, channel string) bool) (n int) {
		for _, row := range all {
			if at, _ := strconv.ParseFloat(row[0], 64); keep(at, row[1]) {
				n++
			}
		}
		return n
	}
	for flags, want := range map[string]int{
		"--from 21 --to 61 --exclude 31:41": count(func(at float64, _ string) bool { return at > 21 && at < 31 || at > 41 && at < 61 }),
		"--channels B --mains 0":            count(func(_ float64, channel string) bool { return channel[0] == 'B' }),
		"--bad A2":                          count(func(_ float64, channel string) bool { return channel[0] == 'B' }),
		"--threshold 1000":                  0,
	} {
		if got := len(spikeRows(t, "spikes a.edf "+flags)); got != want {
			t.Errorf("%s gives %d events, want %d", flags, got, want)
		}
	}
	first := 0.0
	for at, kind := range planted {
		if kind == 0 && at > 21 {
			first++
		}
	}
	if rates := rows(t, "spikes a.edf --rates --montage recorded --exclude 0:21", "channel spikes suspect"); math.Abs(rates[1][1]-first*60/79) > 0.01 || rates[3][1] != 0 {
		t.Errorf("%g spikes in 79 s give the rates %v", first, rates)
	}
	score(t, "spikes a.edf --detector timefreq --montage recorded", planted, 100.0/60)
	rows(t, "spikes a.edf --detector timefreq --to 20 --rates", "channel spikes gamma ripples fast_ripples suspect")
	var singles []string
	for _, row := range spikeRows(t, "spikes a.edf --from 1 --to 5") {
		singles = append(singles, row[2])
	}
	if !slices.Equal(singles, []string{"single1", "single2"}) {
		t.Errorf("two lone spikes have the types %v", singles)
	}
	refuses(t, 2, map[string]string{
		"spikes a.edf --detector x": "envelope or timefreq", "spikes a.edf --threshold -1": "out of range", "spikes a.edf --oscillations": "needs --detector",
		"spikes a.edf --sensitivity 6": "out of range", "spikes a.edf --detector screened --threshold 4": "takes --sensitivity",
		"spikes a.edf --detector envelope --sensitivity 1": "take --threshold",
	})
	refuses(t, 1, map[string]string{
		"spikes a.edf --from 200": "outside the recording", "spikes a.edf --exclude 1:100": "under 2 s", "spikes a.edf --bad " + strings.Join(shafts, ","): "no good brain channel",
	})
}

func TestMUSICSeparatesSimultaneousSources(t *testing.T) {
	placed, random := sphericalHead(t), rand.New(rand.NewPCG(4, 4))
	text, courses := "channel", make([][2]float64, 60)
	for k := range courses {
		text, courses[k] = text+fmt.Sprint("\t", float64(k)/100), [2]float64{random.NormFloat64(), random.NormFloat64()}
	}
	var size float64
	for _, c := range placed {
		size += (math.Pow(potential(c, 0), 2) + math.Pow(potential(c, 1), 2)) / float64(len(placed))
	}
	for _, c := range placed {
		text += "\n" + c.Name
		for _, course := range courses {
			text += fmt.Sprint("\t", course[0]*potential(c, 0)+course[1]*potential(c, 1)+0.1*math.Sqrt(size)*random.NormFloat64())
		}
	}
	fixture.Put(t, "t.tsv", []byte(text+"\n"))
	const line = "localize --topography t.tsv --contacts contacts.tsv --head bem --method "
	found := rows(t, line+"music --dipoles 2", sourceColumns)
	for _, want := range buried {
		miss := math.Inf(1)
		for _, r := range found {
			miss = min(miss, r3.Norm(r3.Sub(r3.Vec{X: r[1], Y: r[2], Z: r[3]}, want.position)))
		}
		if t.Logf("%.1f mm", miss); len(found) != 2 || miss > 5 {
			t.Errorf("%v is not among %v", want.position, found)
		}
	}
	refuses(t, 2, map[string]string{line + "dipole --dipoles 2": "needs --method music", line + "music --dipoles 1.5": "whole number"})
	refuses(t, 1, map[string]string{line + "music --dipoles 61": "as many columns", line + "music --dipoles 30": "can tell apart"})
}

func TestSpikesOfAnnotatedSeizuresAreLeftOut(t *testing.T) {
	workspace(t)
	r := fixture.Spiking(120)
	r.Annotations = []eeg.Annotation{{Onset: 40, Text: "Seizure onset"}, {Onset: 60, Text: "Seizure end"}}
	r.Write(t, "a.edf")
	for flags, want := range map[string]int{
		"": 30, "--seizures count": 60, "--detector envelope": 60, "--detector envelope --seizures omit": 30, "--from 40 --to 60": 10,
	} {
		if got := len(spikeRows(t, "spikes a.edf "+flags)); got != want {
			t.Errorf("%q gives %d events, want %d", flags, got, want)
		}
	}
}

func TestPopsAreNamedAndMakeNoFinding(t *testing.T) {
	workspace(t)
	pops := func(t, v float64) float64 { return v + 900*math.Exp(-math.Mod(t+1, 5)/0.2) }
	fixture.Spiking(60).Alter(pops, 0).Write(t, "a.edf")
	for flags, want := range map[string][2]string{
		"":                    {"A1-A2\t0\tpop\n", "may hide spikes on A1-A2"},
		"--detector envelope": {"A1-A2\t12\tpop\n", "not counted as findings: electrode pop on A1-A2"},
	} {
		_, rates, warnings := execute(t.Context(), "spikes a.edf --rates "+flags)
		if !strings.Contains(rates, want[0]) || !strings.Contains(rates, "B3-B4\t30\tn/a\n") || !strings.Contains(warnings, want[1]) {
			t.Errorf("%q gives\n%s%s", flags, rates, warnings)
		}
	}
}
