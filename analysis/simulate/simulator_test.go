package simulate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/analysis/forward"
	"ictus/analysis/implant"
	"ictus/analysis/internal/sphere"
	"ictus/assets"
	"ictus/internal/fixture"
	"ictus/internal/numeric/synth"
)

var motor = r3.Vec{X: -39, Y: -16, Z: 50}

// contacts returns three shafts through the left opercula.
func contacts() (all []anatomy.Contact) {
	for _, e := range []struct {
		name       string
		tip, entry r3.Vec
		contacts   int
	}{
		{"OF'", r3.Vec{X: -29, Y: 8, Z: 8}, r3.Vec{X: -62, Y: 5, Z: 14}, 10},
		{"OP'", r3.Vec{X: -33, Y: -20, Z: 16}, r3.Vec{X: -65, Y: -20, Z: 19}, 10},
		{"R'", r3.Vec{X: -37, Y: -9, Z: 31}, r3.Vec{X: -62, Y: -7, Z: 28}, 8},
	} {
		for i, p := range fixture.Must(fixture.Must(implant.Uniform(e.contacts, 3.5)).Place(e.tip, e.entry)) {
			all = append(all, anatomy.Contact{Name: fmt.Sprint(e.name, i+1), Position: p})
		}
	}
	return all
}

// inBall simulates a piece of the left cortex over the contacts and one
// outside the head, through boundary elements on a sphere.
func inBall(t *testing.T) (*Simulator, *anatomy.Mesh) {
	cortex := fixture.Must(assets.Template()).Surfaces[0].Mesh
	piece := &anatomy.Mesh{Vertices: cortex.Vertices}
	for _, i := range cortex.Patch(motor, 3000) {
		piece.Triangles = append(piece.Triangles, cortex.Triangles[i])
	}
	skull := sphere.Mesh(3, synth.HeadRadiusMM)
	for i, v := range skull.Vertices {
		skull.Vertices[i] = r3.Add(v, synth.HeadCentre)
	}
	sensors := Sensors{Positions: []r3.Vec{{Z: 200}}, Channels: []eeg.Channel{{Name: "Out", Type: eeg.SEEG}}}
	for _, c := range contacts() {
		sensors.Positions, sensors.Channels = append(sensors.Positions, c.Position), append(sensors.Channels, eeg.Channel{Name: c.Name, Type: eeg.SEEG})
	}
	sensors.Model = fixture.Must(forward.Intracranial(t.Context(), &forward.Head{InnerSkull: skull}, sensors.Positions, forward.Options{}))
	return fixture.Must(New(t.Context(), &anatomy.Brain{Surfaces: []anatomy.Surface{{Structure: anatomy.Cortex, Mesh: piece}}}, sensors)), piece
}

func TestAScenarioIsRecordedAsItsTruthSays(t *testing.T) {
	s, piece := inBall(t)
	channels := make([]int, 28)
	for i := range channels {
		channels[i] = i
	}
	for _, activity := range []Activity{SporadicSpikes, FastActivity} {
		scenario := Scenario{Patches: []Patch{{Centre: motor, AreaCM2: 10, Activity: activity, From: 20}}, Seconds: 80, Seed: 1}
		r := fixture.Must(s.Run(t.Context(), scenario))
		truth := r.Truth[0]
		if len(r.Data) != 28 || r.Header.Channels[0].Name != "OF'1" || math.Abs(truth.Source.AreaCM2-10) > 0.1 {
			t.Fatalf("%d channels, and %g cm²", len(r.Data), truth.Source.AreaCM2)
		}
		grown, _ := synth.PatchOf(piece, piece.Patch(motor, 1000), &synth.Implant{Field: synth.Sphere{Contacts: contacts(), Channels: 28}.Field})
		closed := grown.Field
		floats.Scale(-massDensity, closed)
		if miss := floats.Distance(truth.Field, closed, 2) / floats.Norm(closed, 2); miss > 0.03 {
			t.Errorf("the field is %.3f off the sphere's closed form", miss)
		}
		topography, spikes, err := r.Topography(0, channels)
		if err != nil {
			t.Fatal(err)
		}
		match := stat.Correlation(topography, truth.Field, nil)
		if activity == FastActivity {
			match = math.Abs(match)
		} else if mv := floats.Norm(topography, 2) / floats.Norm(truth.Field, 2); spikes != 20 || mv < 8 || mv > 14 || truth.Spikes[0] < 20 {
			t.Errorf("%d spikes of %.1f mV, from %g s", spikes, mv, truth.Spikes[0])
		}
		if match < 0.95 {
			t.Errorf("%s: the topography correlates %.2f with the field", activity, match)
		}
		if again := fixture.Must(s.Run(t.Context(), scenario)); !slices.EqualFunc(r.Data, again.Data, slices.Equal) {
			t.Error("one seed gives two recordings")
		}
	}

	at := motor
	for words, p := range map[string]Patch{
		"no cortex within":      {Centre: r3.Vec{X: 60}, AreaCM2: 5, Activity: Background},
		"needs an area":         {Centre: at, AreaCM2: math.NaN(), Activity: Background},
		"unknown activity":      {Centre: at, AreaCM2: 5},
		"outside the recording": {Centre: at, AreaCM2: 5, Activity: Ictal, From: 9},
		"as its driver":         {Centre: at, AreaCM2: 5, Activity: Ictal, Inputs: []Link{{3, 100}}},
	} {
		_, err := s.Run(t.Context(), Scenario{Patches: []Patch{p}, Seconds: 2})
		fixture.Refused(t, err, words)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.Run(ctx, Scenario{Seconds: 2}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
