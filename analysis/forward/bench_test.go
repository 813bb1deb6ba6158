package forward_test

import (
	"testing"

	"ictus/analysis/forward"
	"ictus/internal/fixture"
)

func BenchmarkScalpAndGrid(b *testing.B) {
	head, electrodes, grid := sharedHead(b), sharedPoints(b, "head/scalp.tsv"), sharedPoints(b, "head/grid.tsv")
	for b.Loop() {
		model, err := forward.Scalp(b.Context(), head, electrodes, forward.Options{})
		fixture.Check(b, err)
		leadField(b, model, grid)
	}
}

func BenchmarkTemplate(b *testing.B) {
	brain := template(b)
	head, err := forward.Envelopes(brain)
	fixture.Check(b, err)
	contacts, cortex := forward.Grid(head.InnerSkull, 22).Positions[:128], forward.Cortex(brain, 15000, false)
	model, points := intracranial(b, head.InnerSkull, contacts), forward.Grid(head.InnerSkull, 1.9).Positions
	one := make([]float64, 3*len(contacts))
	for _, c := range []struct {
		name string
		run  func()
	}{
		{"Envelopes", func() { _, _ = forward.Envelopes(brain) }},
		{"Intracranial", func() { intracranial(b, head.InnerSkull, contacts) }},
		{"Grid", func() { forward.Grid(head.InnerSkull, 5) }},
		{"Cortex", func() { forward.Cortex(brain, 15000, true) }},
		{"LeadField", func() { leadField(b, model, cortex.Positions) }},
		{"At", func() { model.At(one, cortex.Positions[0]) }},
		{"Nearest", func() { cortex.Nearest(points, 5) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				c.run()
			}
		})
	}
}
