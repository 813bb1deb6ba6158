package forward_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/forward"
	"ictus/formats"
	"ictus/internal/fixture"
)

func clearance(m *anatomy.Mesh, p r3.Vec) float64 {
	return r3.Norm(r3.Sub(p, m.Vertices[forward.Space{Positions: m.Vertices}.Nearest([]r3.Vec{p}, 1000)[0]]))
}

// envelopes checks what holds of every head, and returns it with a model of contacts.
func envelopes(t *testing.T, brain *anatomy.Brain, contacts []r3.Vec) (*forward.Head, *forward.Model) {
	t.Helper()
	head, err := forward.Envelopes(brain)
	fixture.Check(t, err)
	inner := 0.0
	for _, m := range []*anatomy.Mesh{head.InnerSkull, head.OuterSkull, head.Scalp} {
		sharpest, normals, bend := 180.0, m.Normals(), 0.0
		for i, corners := range m.Triangles {
			y := m.Triangle(i)
			for k := range 3 {
				sharpest = min(sharpest, math.Acos(r3.Cos(r3.Sub(y[(k+1)%3], y[k]), r3.Sub(y[(k+2)%3], y[k])))*180/math.Pi)
				bend = max(bend, math.Acos(min(1, r3.Cos(y.Normal(), normals[corners[k]])))*180/math.Pi)
			}
		}
		litres := m.Enclosed() / 1e6
		t.Logf("%.2f l, sharpest corner %.0f°, greatest bend %.0f°", litres, sharpest, bend)
		if !m.Closed() || len(m.Vertices) != 2562 || litres <= inner || sharpest < 20 || bend > 40 {
			t.Error("the surface is not closed, nested, well shaped and smooth")
		}
		inner = litres
	}
	model := intracranial(t, head.InnerSkull, contacts)
	for _, s := range brain.Surfaces {
		for _, p := range s.Mesh.Vertices {
			if !model.Contains(p) {
				t.Fatalf("the %s %s sticks out at %v", s.Side, s.Structure, p)
			}
		}
	}
	return head, model
}

func TestTemplateEnvelopes(t *testing.T) {
	brain := template(t)
	var subdural []r3.Vec
	cortex := forward.Cortex(brain, 200, true)
	for i, p := range cortex.Positions {
		subdural = append(subdural, r3.Add(p, r3.Scale(3, cortex.Normals[i])))
	}
	head, model := envelopes(t, brain, subdural)
	if outside := model.Outside(); outside != nil {
		t.Errorf("subdural contacts %v are outside", outside)
	}
	if cerebellum, eye := (r3.Vec{X: 30, Y: -62, Z: -52}), (r3.Vec{X: 33, Y: 58, Z: -38}); !model.Contains(cerebellum) || model.Contains(eye) {
		t.Error("the inner skull must hold the cerebellum and not the eyes")
	}
	for _, name := range []string{"Fp1", "Fz", "Cz", "C3", "T7", "T8", "P4", "Oz"} {
		p, _ := anatomy.ScalpPosition(name)
		if mm := clearance(head.Scalp, p); mm > 5 {
			t.Errorf("%s is %.1f mm from the scalp's vertices", name, mm)
		}
	}
}

func TestPatientEnvelopesHoldEveryContact(t *testing.T) {
	brain, _, err := formats.OpenAnatomy(t.Context(), fixture.Shared(t, "ecog-anatomy"))
	fixture.Check(t, err)
	contacts := sharedPoints(t, "ecog-anatomy/contacts.tsv")
	for i, p := range contacts {
		contacts[i] = brain.FromSurface.Apply(p)
	}
	head, model := envelopes(t, brain, contacts)
	if outside := model.Outside(); outside != nil {
		t.Errorf("contacts %v are outside", outside)
	}
	for v := 0; v < 2562; v += 100 {
		if mm := clearance(head.InnerSkull, head.Scalp.Vertices[v]); mm < 10 || mm > 15 {
			t.Errorf("with a skull-stripped MRI the skin is %.1f mm out, want 12", mm)
		}
	}
	for _, part := range []*anatomy.Brain{{MRI: brain.MRI}, {Surfaces: brain.Surfaces}} {
		other, err := forward.Envelopes(part)
		fixture.Check(t, err)
		if ratio := other.InnerSkull.Enclosed() / head.InnerSkull.Enclosed(); ratio < 0.85 || ratio > 1.15 {
			t.Errorf("part of the anatomy gives %.2f times the volume", ratio)
		}
	}
}

func TestEnvelopesNeedAWholeBrain(t *testing.T) {
	brain := template(t)
	for _, part := range []*anatomy.Brain{nil, {}, {MRI: brain.MRI}, {Surfaces: brain.Surfaces[:1]}} {
		_, err := forward.Envelopes(part)
		fixture.Refused(t, err, "both hemispheres")
	}
	metres := &anatomy.Brain{}
	for _, s := range brain.Surfaces {
		s.Mesh = moved(s.Mesh, func(p r3.Vec) r3.Vec { return r3.Scale(1e-3, p) })
		metres.Surfaces = append(metres.Surfaces, s)
	}
	_, err := forward.Envelopes(metres)
	fixture.Refused(t, err, "in mm")
}
