package ica

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/dsp"
	"ictus/assets"
	"ictus/formats"
	"ictus/internal/fixture"
	"ictus/internal/simulation/patient"
)

func highPass(t *testing.T, data [][]float32, rate float64) {
	t.Helper()
	filter, err := dsp.NewFilter(dsp.FilterSpec{HighPass: 1}, rate)
	fixture.Check(t, err)
	filter.Apply(data)
}

func TestRealSeizuresConverge(t *testing.T) {
	for _, name := range []string{"pt01/seizure.edf", "kramer/seizure3.edf"} {
		recording, err := formats.Open(fixture.Shared(t, name))
		fixture.Check(t, err)
		header := recording.Header()
		channels := make([]int, len(header.Channels))
		for i := range channels {
			channels[i] = i
		}
		data := signals(len(channels), int(header.Samples(0, 0)))
		fixture.Check(t, recording.Read(data, channels, 0, 0))
		fixture.Check(t, recording.Close())
		highPass(t, data, header.Channels[0].Rate)
		for _, method := range []Method{Infomax, Extended, FastICA} {
			if d := decompose(t, data, Options{Method: method}); !d.Converged || d.Rank != len(data) {
				t.Errorf("%s, %s: converged %v after %d iterations, rank %d", name, method, d.Converged, d.Iterations, d.Rank)
			}
		}
	}
}

// A patch's field is close to that of a dipole at its centre in an infinite medium.
func TestDemoSourcesGetAComponentEach(t *testing.T) {
	if testing.Short() {
		t.Skip("decomposes a whole seizure")
	}
	brain, err := assets.Template()
	fixture.Check(t, err)
	simulated, err := patient.New(brain, 1)
	fixture.Check(t, err)
	seizure := simulated.Seizures[0]
	data := seizure.Data[:len(simulated.Contacts)]
	highPass(t, data, seizure.Header.Channels[0].Rate)
	d := decompose(t, data, Options{})
	taken := map[int]bool{}
	for _, source := range simulated.Sources {
		var field []float64
		for _, contact := range simulated.Contacts {
			apart := r3.Sub(contact.Position, source.Position)
			field = append(field, r3.Dot(source.Orientation, apart)/math.Pow(r3.Norm(apart), 3))
		}
		component, cosine := best(d, field)
		t.Logf("%s, %.0f mm from a contact: component %d, cosine %.3f", source.Name, source.NearestContactMM, component, cosine)
		if taken[component] || (source.NearestContactMM > 10 && cosine < 0.9) {
			t.Errorf("%s has no component of its own", source.Name)
		}
		taken[component] = true
	}
}
