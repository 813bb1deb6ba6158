//go:build sweep

package register_test

import (
	"math/rand/v2"
	"testing"

	"ictus/analysis/anatomy"
	"ictus/analysis/register"
	"ictus/assets"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"

	"gonum.org/v1/gonum/spatial/r3"
)

// TestSweep measures the accuracy that docs/methods/placing.md reports.
func TestSweep(t *testing.T) {
	for name, fixed := range map[string]*anatomy.Volume{"head": fixture.Must(assets.Template()).MRI, "stripped": stripped()} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(4) {
				random := rand.New(rand.NewPCG(seed, uint64(len(name))))
				degrees := 15 + 5*float64(seed)
				toScan := motion(degrees, headtest.Direction(random), r3.Scale(500, headtest.Direction(random)))
				align := func(scan *anatomy.Volume) float64 {
					return worst(toScan, fixture.Must(register.Rigid(t.Context(), fixed, scan, register.Options{})))
				}
				alignment, contact := placeAll(t, fixed, toScan, seed)
				thick, mri := align(hospitalCT(toScan, 5)), align(otherMRI(toScan))
				t.Logf("%.0f°: CT %.2f mm, contacts %.2f mm, thick CT %.2f mm, MRI %.2f mm", degrees, alignment, contact, thick, mri)
				if !(contact <= 1) {
					t.Error("a contact is more than 1 mm off")
				}
			}
		})
	}
}
