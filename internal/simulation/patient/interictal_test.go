package patient

import (
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ictus/analysis/anatomy"
	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/analysis/spikes"
	"ictus/analysis/spikes/detect"
	"ictus/internal/fixture"
	"ictus/internal/numeric/kernel"
	"ictus/internal/numeric/synth"
)

var rest = sync.OnceValue(func() *Rest { return fixture.Must(Interictal(template(), 1)) })

func TestInterictalIsTheSamePatient(t *testing.T) {
	r, p := rest(), demo()
	if diff := cmp.Diff(p.Seizures[0].Header.Channels, r.Header.Channels); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff(p.Sources[0], r.Types[2].Source); diff != "" {
		t.Error(diff)
	}
	for i, region := range []string{"Left hippocampus", "Left middle temporal gyrus", "Left Rolandic operculum"} {
		s := r.Types[i]
		t.Logf("%s: %+.1f, %d spikes, %d polyspikes, %d ripples", s.Name, []float64{s.Source.Position.X, s.Source.Position.Y, s.Source.Position.Z}, len(s.Times), len(s.Polyspikes), len(s.Ripples))
		if s.Source.Region != region || len(s.Times) < 60 || len(s.Times) > 100 || !slices.IsSorted(s.Times) || len(s.Polyspikes) == 0 {
			t.Errorf("%+v", s)
		}
	}
	_, err := Interictal(&anatomy.Brain{}, 1)
	fixture.Refused(t, err, "use the template")
}

func TestInterictalIsRepeatableAndSeamless(t *testing.T) {
	again := fixture.Must(Interictal(template(), 1))
	// Each channel's step at a block's start, against its steps just before.
	steps := func(at int) (sum float64) {
		for _, x := range again.Data[:128] {
			sum += math.Abs(float64(x[at] - 2*x[at-1] + x[at-2]))
		}
		return sum
	}
	if seam := len(again.Data[0]) / 2; steps(seam) > 1.5*steps(seam-8) {
		t.Errorf("the halves meet with a bend of %.0f, against %.0f elsewhere", steps(seam), steps(seam-8))
	}
	if !slices.EqualFunc(again.Data, rest().Data, slices.Equal) {
		t.Error("one seed gives two recordings")
	}
}

// depthEvents runs a detector over the bipolar depth channels whose names start with prefix.
func depthEvents(r *Rest, d *detect.Detector, prefix string) (events []detect.Event, names []string) {
	var hits [][]detect.Hit
	for _, p := range bipolar(demo(), Seizure{Header: r.Header, Data: r.Data}) {
		if !math.IsInf(p.leaderMM, 0) && strings.HasPrefix(p.name, prefix) {
			hits, names = append(hits, d.Find(nil, p.signal)), append(names, p.name)
		}
	}
	return detect.Merge(hits), names
}

func eventAt(events []detect.Event, kind detect.Kind, at float64) int {
	return slices.IndexFunc(events, func(e detect.Event) bool { return e.Kind == kind && math.Abs(e.Time-at) < 0.12 })
}

func TestInterictalSpikesAreDetected(t *testing.T) {
	r := rest()
	events, names := depthEvents(r, fixture.Must(detect.NewEnvelope(rate, detect.Options{Mains: synth.MainsHz})), "")
	others := len(events)
	for i, s := range r.Types {
		found, onPeak, dominant := 0, 0, map[string]int{}
		for _, at := range s.Times {
			if e := eventAt(events, detect.Spike, at); e >= 0 {
				found++
				name := names[events[e].Channel]
				dominant[name]++
				if math.Abs(events[e].Time-at) < 0.008 {
					onPeak++
				}
				if opercular := slices.Contains([]string{"OF", "OP", "R", "T"}, strings.Split(name, "'")[0]); opercular != (i == 2) {
					t.Errorf("the %s spike at %.2f s is put on %s", s.Name, at, name)
				}
			}
		}
		others -= found
		t.Logf("%s: %d of %d, %d within 8 ms, on %v", s.Name, found, len(s.Times), onPeak, dominant)
		if 10*onPeak < 9*len(s.Times) {
			t.Errorf("%s: %d of %d found on their peak", s.Name, onPeak, len(s.Times))
		}
	}
	t.Logf("%d other events", others)
	if others > 2*restSeconds/60 {
		t.Errorf("%d false events", others)
	}
}

func TestInterictalRipplesAreDetected(t *testing.T) {
	events, _ := depthEvents(rest(), fixture.Must(detect.NewTimeFrequency(rate, detect.Options{Mains: synth.MainsHz})), "B'3")
	mesial := rest().Types[0]
	found, invented := 0, 0
	for _, at := range mesial.Times {
		switch {
		case eventAt(events, detect.Ripple, at) < 0:
		case slices.Contains(mesial.Ripples, at):
			found++
		default:
			invented++
		}
	}
	t.Logf("%d of %d ripples, and %d on spikes that have none", found, len(mesial.Ripples), invented)
	if 10*found < 8*len(mesial.Ripples) || found == 0 || invented > 0 {
		t.Error("the ripples are not told from the spikes")
	}
}

func TestOnlyAveragingShowsTheMesialTypeOnTheScalp(t *testing.T) {
	for _, r := range []*Rest{rest(), fixture.Must(Interictal(template(), 2))} {
		var scalp [][]float32
		var names []string
		for i, c := range r.Header.Channels {
			if c.Type == eeg.Scalp {
				scalp, names = append(scalp, slices.Clone(r.Data[i])), append(names, c.Name)
			}
		}
		mean := make([]float32, len(scalp[0]))
		for _, x := range scalp {
			kernel.AddScaled(mean, 1/float32(len(scalp)), x)
		}
		for _, x := range scalp {
			kernel.AddScaled(x, -1, mean)
		}
		fixture.Must(dsp.NewFilter(dsp.FilterSpec{HighPass: 1.5, LowPass: 30}, rate)).Apply(scalp)
		for i, want := range []spikes.Verdict{spikes.Averaged, spikes.Visible, spikes.Visible} {
			var epochs []spikes.Epoch
			for _, at := range r.Types[i].Times {
				var epoch spikes.Epoch
				for _, x := range scalp {
					epoch = append(epoch, x[int(at*rate)-rate/2:][:rate+1])
				}
				epochs = append(epochs, epoch)
			}
			s := fixture.Must(spikes.Correlate(t.Context(), epochs, rate, 1))
			t.Logf("%s: %s; %.1f µV on %s, SNR %.1f dB, averaged %.1f dB, p %.3f, signs %v", r.Types[i].Name, s.Verdict, s.Amplitudes[s.Best], names[s.Best], s.SNRBefore, s.SNRAfter, s.P, s.Signs)
			if s.Verdict != want || s.Signs[s.Best] == 0 || want == spikes.Averaged && s.SNRBefore > 3 {
				t.Errorf("%s should be %s", r.Types[i].Name, want)
			}
		}
	}
}

func BenchmarkInterictal(b *testing.B) {
	brain := template()
	for b.Loop() {
		fixture.Must(Interictal(brain, 1))
	}
}
