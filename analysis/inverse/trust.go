package inverse

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// The limits beyond which a dipole gets a warning.
const (
	// ConclusiveFit is the least Fit at which one dipole accounts for a topography.
	ConclusiveFit = 0.75
	// reachMM is how far intracranial contacts see.
	reachMM = 40.0
	// wideMM is the RegionMM above which a confidence region is wide.
	wideMM = 20.0
)

// Trust says how well the contacts constrain a dipole.
type Trust struct {
	// NearestContact indexes the problem's Contacts. It is -1 where there are none.
	NearestContact int
	NearestMM      float64
	// Electrodes counts those with a contact within 40 mm.
	Electrodes int
	// Warnings holds whole sentences for the clinician.
	Warnings []string
}

// Trust judges a dipole. Distance and the number of electrodes are held against it
// only inside the skull, and the number not under a grid, which surrounds it alone.
func (p *Problem) Trust(d Dipole) Trust {
	var t Trust
	t.NearestContact, t.NearestMM = nearest(p.Contacts, d.Position)
	around := map[string][]r3.Vec{}
	for i, c := range p.Contacts {
		if i < len(p.Electrodes) && distance(c, d.Position) <= reachMM {
			around[p.Electrodes[i]] = append(around[p.Electrodes[i]], c)
		}
	}
	t.Electrodes = len(around)
	grid := false
	for _, contacts := range around {
		grid = grid || spread(contacts)
	}

	if d.Fit < ConclusiveFit {
		t.Warnings = append(t.Warnings, fmt.Sprintf("Inconclusive: one dipole explains only %.0f %% of this topography, and %.0f %% is needed. The source may be extended, multiple or an artefact.", math.Floor(100*d.Fit), 100*ConclusiveFit))
	}
	switch {
	case p.Scalp || t.NearestContact < 0:
	case t.NearestMM > reachMM:
		t.Warnings = append(t.Warnings, fmt.Sprintf("The nearest contact is %.0f mm away. Beyond %.0f mm, a source's position is unreliable.", math.Ceil(t.NearestMM), reachMM))
	case grid:
	case t.Electrodes == 1:
		t.Warnings = append(t.Warnings, fmt.Sprintf("Only one electrode passes within %.0f mm. The source could lie on any side of it.", reachMM))
	case t.Electrodes == 2:
		t.Warnings = append(t.Warnings, fmt.Sprintf("Only two electrodes pass within %.0f mm. It takes three to tell on which side of them the source lies.", reachMM))
	}
	if d.RegionMM > wideMM {
		t.Warnings = append(t.Warnings, fmt.Sprintf("The confidence region is wide: places up to %.0f mm away fit nearly as well.", math.Ceil(d.RegionMM)))
	}
	return t
}

// spread reports whether contacts cover an area, and not a line or a gentle curve.
func spread(contacts []r3.Vec) bool {
	farthest := func(from r3.Vec) r3.Vec {
		return slices.MaxFunc(contacts, func(a, b r3.Vec) int { return cmp.Compare(distance(a, from), distance(b, from)) })
	}
	a := farthest(contacts[0])
	along := r3.Sub(farthest(a), a)
	return len(contacts) >= 9 && slices.ContainsFunc(contacts, func(c r3.Vec) bool {
		return r3.Norm(r3.Cross(r3.Sub(c, a), along)) > 0.3*r3.Norm2(along)
	})
}
