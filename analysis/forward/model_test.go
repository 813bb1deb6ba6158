package forward_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/forward"
	"ictus/analysis/internal/sphere"
	"ictus/internal/fixture"
)

var (
	someContacts = []r3.Vec{{X: 30, Z: -20}, {Y: 83}, {X: -50, Y: 9}}
	someSources  = []r3.Vec{{X: -10, Y: 40, Z: 25}, {}, {X: 5, Y: 75}}
)

func TestWhatIsOutsideHasNoField(t *testing.T) {
	model := intracranial(t, sphere.Mesh(3, radius), append([]r3.Vec{{X: radius + 1}}, someContacts...))
	if outside := model.Outside(); !slices.Equal(outside, []int{0}) {
		t.Errorf("contacts %v are outside, want the first", outside)
	}
	sources := append([]r3.Vec{{Z: radius + 1}, {X: math.NaN()}}, someSources...)
	lead, one := leadField(t, model, sources), make([]float64, 12)
	for j, source := range sources {
		model.At(one, source)
		for i, v := range one {
			if many := lead.At(i/3, 3*j+i%3); math.IsNaN(v) != (i < 3 || j < 2) || math.IsNaN(many) != math.IsNaN(v) || math.Abs(v-many) > 1e-8 {
				t.Errorf("source %d, value %d: At gives %g and LeadField %g", j, i, v, many)
			}
		}
	}
}

func TestInsideOutSurfaceIsRighted(t *testing.T) {
	right, wrong := sphere.Mesh(2, radius), sphere.Mesh(2, radius)
	for i := range wrong.Triangles {
		slices.Reverse(wrong.Triangles[i][:])
	}
	if !mat.EqualApprox(leadField(t, intracranial(t, right, someContacts), someSources), leadField(t, intracranial(t, wrong, someContacts), someSources), 1e-6) {
		t.Error("the winding changes the lead field")
	}
	if wrong.Enclosed() > 0 {
		t.Error("the caller's mesh was changed")
	}
}

func TestBadHeadsAreRefused(t *testing.T) {
	ctx, good := t.Context(), sphere.Mesh(2, radius)
	for words, skull := range map[string]*anatomy.Mesh{
		"no inner skull": nil,
		"damaged":        {Vertices: good.Vertices[1:], Triangles: good.Triangles},
		"not closed":     {Vertices: good.Vertices, Triangles: good.Triangles[1:]},
		"in mm":          sphere.Mesh(2, 0.085),
		"too coarse":     sphere.Mesh(1, radius),
		"through itself": moved(good, func(p r3.Vec) r3.Vec {
			if p.Z > 70 {
				p.Z = -p.Z - 20
			}
			return p
		}),
	} {
		_, err := forward.Intracranial(ctx, &forward.Head{InnerSkull: skull}, someContacts, forward.Options{})
		fixture.Refused(t, err, words)
	}
	skin := sphere.Mesh(2, 100)
	for words, skull := range map[string]*anatomy.Mesh{
		"no outer skull":          nil,
		"inner skull surface tou": good,
		"crosses":                 moved(sphere.Mesh(2, 90), func(p r3.Vec) r3.Vec { return r3.Add(p, r3.Vec{X: 8}) }),
		"outside the scalp":       sphere.Mesh(2, 110),
	} {
		_, err := forward.Scalp(ctx, &forward.Head{InnerSkull: good, OuterSkull: skull, Scalp: skin}, skin.Vertices, forward.Options{})
		fixture.Refused(t, err, words)
	}

	head := &forward.Head{InnerSkull: good, OuterSkull: sphere.Mesh(2, 92), Scalp: skin}
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	for _, build := range []func(context.Context, *forward.Head, []r3.Vec, forward.Options) (*forward.Model, error){forward.Intracranial, forward.Scalp} {
		_, err := build(ctx, head, nil, forward.Options{})
		fixture.Refused(t, err, "1 to 1024 contacts")
		_, err = build(ctx, head, []r3.Vec{{Y: math.NaN()}}, forward.Options{})
		fixture.Refused(t, err, "no valid position")
		_, err = build(ctx, head, skin.Vertices, forward.Options{Conductivity: forward.Conductivity{Skull: 0.01}})
		fixture.Refused(t, err, "S/m")
		if _, err = build(cancelled, head, skin.Vertices, forward.Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled work gave %v", err)
		}
	}
	_, err := forward.Scalp(ctx, head, []r3.Vec{{Z: 0.1}}, forward.Options{})
	fixture.Refused(t, err, "from the skin")
}

func TestModelSurvivesStorage(t *testing.T) {
	model := intracranial(t, sphere.Mesh(2, radius), append([]r3.Vec{{X: 200}}, someContacts...))
	data, err := model.MarshalBinary()
	fixture.Check(t, err)
	var again forward.Model
	fixture.Check(t, again.UnmarshalBinary(data))
	if !floats.Same(leadField(t, model, someSources).RawMatrix().Data, leadField(t, &again, someSources).RawMatrix().Data) {
		t.Error("the stored model gives another lead field")
	}
	for at := 0; at < len(data); at += 1 + at/20 {
		fixture.Refused(t, again.UnmarshalBinary(data[:at]), "damaged")
		data[at] ^= 4
		fixture.Refused(t, again.UnmarshalBinary(data), "damaged")
		data[at] ^= 4
	}
}
