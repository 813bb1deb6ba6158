package assets_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/assets"
)

func ExampleTemplate() {
	brain, err := assets.Template()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(brain.Atlas.Region(r3.Vec{X: -36, Y: 8, Z: 2}))
	// Output: Left insula
}
