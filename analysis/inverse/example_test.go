package inverse_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/forward"
	"ictus/analysis/inverse"
	"ictus/assets"
)

func Example() {
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	ctx := context.Background()
	brain, err := assets.Template()
	check(err)
	head, err := forward.Envelopes(brain)
	check(err)

	// Three electrodes of ten contacts, all in use.
	var contacts []r3.Vec
	var electrodes []string
	var use []int
	for e, tip := range []r3.Vec{{X: -25, Y: 5, Z: 10}, {X: -25, Y: -25, Z: 10}, {X: -25, Y: -10, Z: 38}} {
		for i := range 10 {
			contacts = append(contacts, r3.Add(tip, r3.Vec{X: -3.5 * float64(i)}))
			electrodes, use = append(electrodes, string(rune('A'+e))), append(use, len(use))
		}
	}
	model, err := forward.Intracranial(ctx, head, contacts, forward.Options{})
	check(err)
	problem, err := inverse.NewProblem(ctx, model, forward.Grid(head.InnerSkull, 10), contacts, electrodes, use)
	check(err)
	solver, err := inverse.NewSolver(ctx, problem, inverse.Options{})
	check(err)

	// The topography of a vertical dipole between them.
	field, topography := make([]float64, 3*len(use)), make([]float64, len(use))
	model.At(field, r3.Vec{X: -44, Y: -8, Z: 17})
	for i := range topography {
		topography[i] = 100e-9 * field[3*i+2]
	}
	dipole, err := solver.Dipole(topography)
	check(err)
	fmt.Printf("%.0f mm, %.0f nA·m, fit %.2f, %d electrodes around\n", dipole.Position, 1e9*r3.Norm(dipole.Moment), dipole.Fit, problem.Trust(dipole).Electrodes)
	// Output: {-44 -8 17} mm, 100 nA·m, fit 1.00, 3 electrodes around
}
