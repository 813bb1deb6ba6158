package implant_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/implant"
	"ictus/internal/fixture"
)

func TestModelsHaveTheirCatalogueLengths(t *testing.T) {
	// From the centre of the first contact to that of the last.
	want := map[string]float64{
		"DIXI D08-05AM": 14, "DIXI D08-18AM": 59.5, "DIXI D08-15BM": 60, "DIXI D08-15CM": 68, "DIXI D08-18CM": 78.5,
		"Ad-Tech RD10R-SP03X": 27, "Ad-Tech SD10R-SP05X": 45, "Ad-Tech SD04R-SP10X": 30,
	}
	for _, m := range implant.Models() {
		if m.Offsets[0] != 0 || !slices.IsSorted(m.Offsets) {
			t.Errorf("%s: %v", m.Name, m.Offsets)
		}
		number, _, _ := strings.Cut(m.Name, " (")
		if m.Offsets[len(m.Offsets)-1] == want[number] {
			delete(want, number)
		}
	}
	if len(want) > 0 {
		t.Errorf("missing or of another length: %v", want)
	}
}

func TestRefusals(t *testing.T) {
	refused := func(want string) func(any, error) { // any: the result is not looked at
		return func(_ any, err error) {
			fixture.Refused(t, err, want)
		}
	}
	model := implant.Models()[0]
	refused("from 1 to 64")(implant.Uniform(0, 3.5))
	refused("from 1 to 64")(implant.Uniform(1<<30, 3.5))
	refused("centre to centre")(implant.Uniform(5, math.NaN()))
	refused("less than 2 mm apart")(model.Place(r3.Vec{}, r3.Vec{}))
	refused("no position")(model.Place(r3.Vec{}, r3.Vec{X: math.NaN()}))
	refused("choose a model")(implant.Model{}.Place(r3.Vec{}, r3.Vec{X: 50}))
}

func ExampleModel_Place() {
	model, _ := implant.Uniform(3, 5)
	contacts, _ := model.Place(r3.Vec{X: -20}, r3.Vec{X: -60, Z: 30})
	fmt.Printf("%s: %.1f\n", model.Name, contacts)
	// Output: 3 contacts, 5 mm: [{-20.0 0.0 0.0} {-24.0 0.0 3.0} {-28.0 0.0 6.0}]
}
