package channelcheck_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/internal/electrodes/channelcheck"
	"ictus/internal/fixture"
)

// run names the contacts of an electrode from one number to another.
func run(electrode string, from, to int) []string {
	var names []string
	for n := from; n <= to; n++ {
		names = append(names, fmt.Sprint(electrode, n))
	}
	return names
}

func channelsOf(labels ...[]string) []eeg.Channel {
	var channels []eeg.Channel
	for _, label := range slices.Concat(labels...) {
		channels = append(channels, eeg.Channel{Label: label, Rate: 256, Unit: eeg.Microvolts})
	}
	eeg.Identify(channels)
	return channels
}

func pairsOf(channels []eeg.Channel) []string {
	var pairs []string
	for _, d := range fixture.Must(eeg.Derive(channels, eeg.Bipolar, nil)) {
		if len(d.Contacts) == 2 {
			pairs = append(pairs, d.Name)
		}
	}
	return pairs
}

// inRows lists the pairs of a grid with rows of some length, or of one line where that is 0.
func inRows(electrode string, from, to, length int) []string {
	var pairs []string
	for n := from; n < to; n++ {
		if length == 0 || (n-from+1)%length != 0 {
			pairs = append(pairs, fmt.Sprint(electrode, n, "-", electrode, n+1))
		}
	}
	return pairs
}

// layOut puts contacts 10 mm apart in rows, and each electrode at a height of its own.
func layOut(at map[string]r3.Vec, names []string, length int) {
	z := float64(len(at))
	for i, name := range names {
		at[name] = r3.Vec{X: -60, Y: 10 * float64(i%length), Z: z + 10*float64(i/length)}
	}
}

// field gives each channel the sum of sources near its place, as the brain does, and a
// reference that all share. A channel with no place gets only noise and the reference.
func field(channels []eeg.Channel, at map[string]r3.Vec) *channelcheck.Signal {
	const length, reachMM = 1500, 8
	random := rand.New(rand.NewPCG(13, 4))
	noise := func() []float64 {
		x := make([]float64, length)
		for t := range x {
			x[t] = random.NormFloat64()
		}
		return x
	}
	sources := make([][]float64, len(channels))
	for i := range sources {
		sources[i] = noise()
	}
	reference := noise()
	samples := make([][]float32, len(channels))
	var common []int
	for i, c := range channels {
		samples[i] = make([]float32, length)
		for k, other := range channels {
			own, placed := at[c.Name]
			source, placedToo := at[other.Name]
			if k != i && (!placed || !placedToo) {
				continue
			}
			weight := math.Exp(-r3.Norm2(r3.Sub(own, source)) / (2 * reachMM * reachMM))
			for t := range length {
				samples[i][t] += float32(weight * sources[k][t])
			}
		}
		for t := range length {
			samples[i][t] += float32(3 * reference[t])
		}
		if c.Type.Intracranial() {
			common = append(common, i)
		}
	}
	return channelcheck.NewSignal(samples, common)
}

// shafts adds three electrodes of 10 contacts that lie far from all others.
func shafts(at map[string]r3.Vec) []string {
	var names []string
	for e, electrode := range []string{"LA", "LH", "LP"} {
		for i, name := range run(electrode, 1, 10) {
			at[name] = r3.Vec{X: -20 - 5*float64(i), Y: -50 * float64(e+1), Z: -50}
			names = append(names, name)
		}
	}
	return names
}

func onlyDoubt(t *testing.T, r channelcheck.Result, phrase string) channelcheck.Doubt {
	t.Helper()
	if len(r.Doubts) != 1 || !strings.Contains(r.Doubts[0].Text, phrase) {
		t.Fatalf("the doubts are %+v, want one that says %q", r.Doubts, phrase)
	}
	return r.Doubts[0]
}

// answered returns the channels after the answer with a label.
func answered(t *testing.T, r channelcheck.Result, d channelcheck.Doubt, label string) []eeg.Channel {
	t.Helper()
	at := slices.IndexFunc(d.Answers, func(a channelcheck.Answer) bool { return a.Label == label })
	if at < 0 {
		t.Fatalf("%q is not among the answers %+v", label, d.Answers)
	}
	channels := slices.Clone(r.Channels)
	for i, c := range channels {
		if slices.Contains(d.Channels, c.Name) {
			channels[i] = d.Answers[at].Apply(c)
		}
	}
	return channels
}

func wantPairs(t *testing.T, channels []eeg.Channel, want ...[]string) {
	t.Helper()
	if got := pairsOf(channels); !slices.Equal(got, slices.Concat(want...)) {
		t.Errorf("the pairs are %v, want %v", got, want)
	}
}

func TestAnOrdinaryImplantationRaisesNoDoubt(t *testing.T) {
	at := map[string]r3.Vec{}
	channels := channelsOf(shafts(at), []string{"ECG1", "ECG2", "DC01", "DC02"})
	for name, r := range map[string]channelcheck.Result{
		"names":     channelcheck.ByNames(channels, nil, nil),
		"signal":    channelcheck.ByNames(channels, nil, field(channels, at)),
		"positions": channelcheck.ByPositions(channels, nil, channelcheck.Positions{At: at}),
	} {
		if r.Doubts != nil || r.Notes != nil || !slices.Equal(r.Channels, channels) {
			t.Errorf("by %s: %+v and %+v", name, r.Doubts, r.Notes)
		}
	}
}

func TestOneAnswerSettlesAGridsRows(t *testing.T) {
	for _, grid := range []struct{ size, length int }{{16, 8}, {16, 4}, {20, 5}, {24, 6}, {24, 8}, {32, 8}, {32, 4}, {36, 6}, {48, 8}} {
		r := channelcheck.ByNames(channelsOf(run("T", 1, grid.size)), nil, nil)
		channels := answered(t, r, onlyDoubt(t, r, "grid"), fmt.Sprint("Grid with rows of ", grid.length))
		wantPairs(t, channels, inRows("T", 1, grid.size, grid.length))
	}
}

func TestTheSignalShowsAGridsRows(t *testing.T) {
	for _, grid := range []struct{ size, length int }{{16, 8}, {16, 4}, {20, 5}, {24, 6}, {24, 8}, {32, 4}, {48, 6}, {64, 8}} {
		at := map[string]r3.Vec{}
		layOut(at, run("T", 1, grid.size), grid.length)
		layOut(at, run("S", 1, 8), 8)
		channels := channelsOf(run("T", 1, grid.size), run("S", 1, 8))
		r := channelcheck.ByNames(channels, nil, field(channels, at))
		wantPairs(t, r.Channels, inRows("T", 1, grid.size, grid.length), inRows("S", 1, 8, 0))
	}
}

func TestTheSignalShowsALongShaft(t *testing.T) {
	at := map[string]r3.Vec{}
	layOut(at, run("T", 1, 16), 16)
	channels := channelsOf(run("T", 1, 16))
	r := channelcheck.ByNames(channels, nil, field(channels, at))
	wantPairs(t, r.Channels, inRows("T", 1, 16, 0))
	if r.Doubts != nil {
		t.Errorf("%+v", r.Doubts)
	}
}

func TestTheSignalShowsUnusedInputs(t *testing.T) {
	at := map[string]r3.Vec{}
	channels := channelsOf(shafts(at), run("RX", 1, 10))
	r := channelcheck.ByNames(channels, nil, field(channels, at))
	channels = answered(t, r, onlyDoubt(t, r, "RX1 to RX10 are no more alike"), "Not contacts")
	wantPairs(t, channels, inRows("LA", 1, 10, 0), inRows("LH", 1, 10, 0), inRows("LP", 1, 10, 0))
}

func TestTheSignalShowsContactsUnderDefaultNames(t *testing.T) {
	at := map[string]r3.Vec{}
	layOut(at, run("C", 31, 40), 10)
	channels := channelsOf(shafts(at), run("C", 31, 40))
	r := channelcheck.ByNames(channels, nil, field(channels, at))
	d := onlyDoubt(t, r, "their neighbours are alike")
	if pairs := pairsOf(answered(t, r, d, d.Answers[0].Label)); !slices.Contains(pairs, "C31-C32") {
		t.Errorf("the first answer gives %v", pairs)
	}
}

func TestPositionsShowAGridsRowsHoweverItIsNumbered(t *testing.T) {
	for _, grid := range []struct{ from, to, length int }{{1, 16, 8}, {1, 16, 4}, {49, 64, 8}, {1, 24, 6}, {21, 44, 8}, {1, 20, 5}} {
		at := map[string]r3.Vec{}
		layOut(at, run("F", grid.from, grid.to), grid.length)
		r := channelcheck.ByPositions(channelsOf(run("F", grid.from, grid.to)), nil, channelcheck.Positions{At: at})
		wantPairs(t, r.Channels, inRows("F", grid.from, grid.to, grid.length))
		if r.Doubts != nil {
			t.Errorf("%+v: %+v", grid, r.Doubts)
		}
	}
}

func TestContactsFarApartAreNotPaired(t *testing.T) {
	at := map[string]r3.Vec{}
	for i, name := range run("A", 1, 11) {
		at[name] = r3.Vec{X: 3.5 * float64(i%7), Y: 50 * float64(i/7)}
	}
	r := channelcheck.ByPositions(channelsOf(run("A", 1, 11)), nil, channelcheck.Positions{At: at})
	wantPairs(t, r.Channels, inRows("A", 1, 7, 0), inRows("A", 8, 11, 0))
	wantPairs(t, answered(t, r, onlyDoubt(t, r, "A7-A8 (54 mm)"), "Pair them"), inRows("A", 1, 11, 0))
}

func TestAContactInNoPairIsNamed(t *testing.T) {
	r := channelcheck.ByNames(channelsOf(run("A", 1, 4), []string{"A7"}), nil, nil)
	d := onlyDoubt(t, r, "A7 has no recorded neighbour")
	wantPairs(t, answered(t, r, d, "Pair across the missing contacts"), inRows("A", 1, 4, 0), []string{"A4-A7"})

	r = channelcheck.ByNames(channelsOf(run("ALEX", 1, 2), []string{"LAEX3"}, run("ALEX", 4, 6)), nil, nil)
	wantPairs(t, answered(t, r, onlyDoubt(t, r, "LAEX3"), "It is ALEX3"), inRows("ALEX", 1, 6, 0))
}

func TestACommaIsAPrimeOrTheContactsThatAnElectrodeLacks(t *testing.T) {
	r := channelcheck.ByNames(channelsOf(run("g,", 1, 2), run("G", 3, 8)), nil, nil)
	d := onlyDoubt(t, r, "the contacts that G lacks")
	wantPairs(t, answered(t, r, d, d.Answers[0].Label), inRows("G", 1, 8, 0))

	r = channelcheck.ByNames(channelsOf(run("B,", 1, 4), run("B", 1, 4)), nil, nil)
	d = onlyDoubt(t, r, "typed for a prime")
	wantPairs(t, answered(t, r, d, d.Answers[0].Label), inRows("B'", 1, 4, 0), inRows("B", 1, 4, 0))
}

func TestWhatTheUserSettledIsQuestionedAndNotChanged(t *testing.T) {
	at := map[string]r3.Vec{}
	layOut(at, run("F", 1, 16), 8)
	channels := channelsOf(run("F", 1, 16))
	r := channelcheck.ByPositions(channels, nil, channelcheck.Positions{At: at}).Hold(channels, func(string) bool { return true })
	wantPairs(t, r.Channels, inRows("F", 1, 16, 0))
	d := onlyDoubt(t, r, "looks like a grid with rows of 8")
	wantPairs(t, answered(t, r, d, "Grid with rows of 8"), inRows("F", 1, 16, 8))
}

func TestAnElectrodeThatAloneHasNoPositionIsDoubtedOnce(t *testing.T) {
	at := map[string]r3.Vec{}
	layOut(at, run("G", 1, 64), 8)
	channels := channelsOf(run("G", 1, 64), run("T", 1, 16))
	r := channelcheck.ByNames(channels, nil, nil)
	for range 2 {
		r = r.Then(channelcheck.ByPositions(r.Channels, nil, channelcheck.Positions{At: at}))
	}
	if len(r.Doubts) != 2 || !strings.Contains(r.Doubts[0].Text, "rows of 8") || !strings.Contains(r.Doubts[1].Text, "T1 to T16 have no position") {
		t.Errorf("%+v", r.Doubts)
	}
}
