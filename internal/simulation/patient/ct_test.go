package patient

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

var quarterTurn = anatomy.Affine{{0, -1, 0, 20}, {1, 0, 0, -150}, {0, 0, 1, 400}}

func TestCTShowsTissuesAndMetal(t *testing.T) {
	contacts := []anatomy.Contact{{Position: mni(-25, -22, -14)}, {Position: mni(0, 0, 5000)}}
	ct := CT(template(), contacts, quarterTurn, 1)
	toVoxel := quarterTurn.Then(ct.ToWorld.Inverse())
	hu := func(p r3.Vec) float32 { return ct.Sample(toVoxel.Apply(p)) }
	for name, c := range map[string]struct {
		at        r3.Vec
		low, high float32
	}{
		"contact":          {contacts[0].Position, 2500, 3071},
		"its mirror image": {mni(25, -22, -14), 0, 60},
		"white matter":     {mni(25, -10, 35), 15, 45},
		"air":              {mni(80, 70, 80), -1024, -980},
	} {
		if got := hu(c.at); got < c.low || got > c.high {
			t.Errorf("%s: %.0f HU", name, got)
		}
	}
	for _, outwards := range []r3.Vec{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {Z: 1}} {
		bone := 0
		for mm := range 110 {
			if hu(r3.Add(mni(5, -18, 25), r3.Scale(float64(mm), outwards))) > 600 {
				bone++
			}
		}
		if bone < 3 || bone > 15 {
			t.Errorf("%d mm of skull towards %v", bone, outwards)
		}
	}
	if !slices.Equal(ct.Data, CT(template(), contacts, quarterTurn, 1).Data) {
		t.Error("one seed gave two scans")
	}
	if CT(&anatomy.Brain{}, nil, quarterTurn, 1) != nil {
		t.Error("a scan without an MRI")
	}
}

func BenchmarkCT(b *testing.B) {
	brain, contacts := template(), newImplantation(electrodes, scalpNames).Contacts
	for b.Loop() {
		CT(brain, contacts, quarterTurn, 1)
	}
}
