package detect

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"ictus/analysis/eeg"
	"ictus/formats"
	"ictus/internal/fixture"
	"ictus/internal/numeric/kernel"
)

func TestTwoTypesOverManyChannels(t *testing.T) {
	const rate, minutes, channels = 512, 3, 40
	random := rand.New(rand.NewPCG(1, 1))
	data := make([][]float32, channels)
	for c := range data {
		data[c] = background(random, 60*minutes, rate)
	}
	var times []float64
	for at := 1.0; at < 60*minutes-1; at += 0.8 + 1.4*random.Float64() {
		centre, s, height := 8, spikeWave, -backgroundSD*(8+8*random.Float64())
		if random.IntN(2) == 0 {
			centre, s, height = 25, sharpWave, -height
		}
		for off := -3; off <= 3; off++ {
			plant(data[centre+off], rate, at, height*bell(float64(off), 1.2), s)
		}
		times = append(times, at)
	}
	for name, d := range detectors(rate, 50) {
		hits := make([][]Hit, channels)
		for c, x := range data {
			hits[c] = streamed(d, x, rate, 60)
		}
		var events []Hit
		for _, e := range Merge(hits) {
			events = append(events, e.Hit)
		}
		found, worst := 0, 0.0
		for _, at := range times {
			if hit, ok := near(events, Spike, at); ok {
				found, worst = found+1, max(worst, math.Abs(hit.Time-at))
			}
		}
		report := fmt.Sprintf("%s: %d of %d found, at most %.1f ms off; %d false in %d minutes", name, found, len(times), 1000*worst, len(events)-found, minutes)
		t.Log(report)
		if 10*found < 9*len(times) || len(events)-found > 2*minutes || worst > 0.015 {
			t.Error(report)
		}
	}
}

// sensitivity plants spikes of both shapes in each trace, 3 s apart, and logs the
// percentage found against their height in SDs of the trace. It returns those from 8 SDs on.
func sensitivity(t *testing.T, name string, d *Detector, traces [][]float32, rate float64) []float64 {
	var shares []float64
	report := name
	for _, height := range []float64{2, 4, 6, 8, 12, 16} {
		found, planted := 0, 0
		for c, trace := range traces {
			values := make([]float64, len(trace))
			for i, v := range trace {
				values[i] = float64(v)
			}
			x, sd := slices.Clone(trace), stat.StdDev(values, nil)
			var times []float64
			for at := 1 + math.Mod(0.37*float64(c), 2); at < float64(len(x))/rate-1; at += 3 {
				plant(x, rate, at, -height*sd, []shape{spikeWave, sharpWave}[planted%2])
				times, planted = append(times, at), planted+1
			}
			hits := d.Find(nil, x)
			for _, at := range times {
				if _, ok := near(hits, Spike, at); ok {
					found++
				}
			}
		}
		share := 100 * float64(found) / float64(planted)
		report += fmt.Sprintf("  %g SD: %.0f %% of %d", height, share, planted)
		if height >= 8 {
			shares = append(shares, share)
		}
	}
	t.Log(report)
	return shares
}

func TestSensitivityInNoise(t *testing.T) {
	const rate = 512
	random := rand.New(rand.NewPCG(2, 1))
	traces := make([][]float32, 10)
	for i := range traces {
		traces[i] = background(random, 62, rate)
	}
	for name, d := range detectors(rate, 50) {
		if shares := sensitivity(t, name, d, traces, rate); stat.Mean(shares, nil) < 90 {
			t.Errorf("%s finds %.0f %% at 8, 12 and 16 SDs", name, shares)
		}
	}
}

func TestHugeSpikesAreFoundOnce(t *testing.T) {
	const rate, planted = 512, 60
	for _, height := range []float64{30, 100, 300} {
		x := background(rand.New(rand.NewPCG(10, 1)), 3*planted+3, rate)
		for i := range planted {
			plant(x, rate, float64(3+3*i), height*backgroundSD, []shape{spikeWave, sharpWave}[i%2])
		}
		for name, d := range detectors(rate, 50) {
			if hits := d.Find(nil, x); len(hits) != planted {
				t.Errorf("%s: %d hits for %d spikes of %g SDs: %.4v", name, len(hits), planted, height, hits[:8])
			}
		}
	}
}

func TestSensitivityInRealBackground(t *testing.T) {
	recording := fixture.Must(formats.Open(fixture.Shared(t, "pt01/interictal.edf")))
	defer recording.Close()
	header := recording.Header()
	seconds := header.Segments[0].To - header.Segments[0].From
	var traces [][]float32
	var rate float64
	for _, d := range fixture.Must(eeg.Derive(header.Channels, eeg.Bipolar, nil)) {
		if !d.Type.Brain() || d.Bad || len(d.Terms) != 2 {
			continue
		}
		rate = d.Rate
		pair := [][]float32{make([]float32, int(seconds*rate)), make([]float32, int(seconds*rate))}
		if err := recording.Read(pair, []int{d.Terms[0].Channel, d.Terms[1].Channel}, 0, 0); err != nil {
			t.Fatal(err)
		}
		kernel.AddScaled(pair[0], -1, pair[1])
		traces = append(traces, pair[0])
	}
	for name, d := range detectors(rate, 60) {
		hits := make([][]Hit, len(traces))
		for c, x := range traces {
			hits[c] = d.Find(nil, x)
		}
		kinds := map[Kind]int{}
		for _, e := range Merge(hits) {
			kinds[e.Kind]++
		}
		t.Logf("%s: before planting, %v in %d traces of %.1f s at %.0f Hz", name, kinds, len(traces), seconds, rate)
		if shares := sensitivity(t, name, d, traces, rate); stat.Mean(shares, nil) < 90 {
			t.Errorf("%s finds %.0f %% at 8, 12 and 16 SDs", name, shares)
		}
	}
}
