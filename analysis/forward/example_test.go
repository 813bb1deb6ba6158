package forward_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/forward"
	"ictus/assets"
)

func Example() {
	brain, err := assets.Template()
	if err != nil {
		log.Fatal(err)
	}
	head, err := forward.Envelopes(brain)
	if err != nil {
		log.Fatal(err)
	}
	contacts := []r3.Vec{{X: -30, Z: 40}, {X: -30, Z: 0}, {X: -120}}
	model, err := forward.Intracranial(context.Background(), head, contacts, forward.Options{})
	if err != nil {
		log.Fatal(err)
	}

	// A dipole of 100 nA·m points up, halfway between the first two contacts.
	field := make([]float64, 3*len(contacts))
	model.At(field, r3.Vec{X: -30, Z: 20})
	fmt.Printf("%.2f mV between them; outside the skull: %v\n", 100e-9*(field[2]-field[5])*1e3, model.Outside())
	// Output: 0.13 mV between them; outside the skull: [2]
}
