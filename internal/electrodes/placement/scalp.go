package placement

import (
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// templateTop is envelope.top of the template, on whose scalp the positions lie.
var templateTop = r3.NewBox(-70, -104, -18, 70, 72, 82)

// ScalpPosition carries a built-in position to this brain: through FromMNI, or
// else by matching the width, length and top of the two brains. It is an
// estimate, good to a centimetre or two.
func ScalpPosition(b *anatomy.Brain, name string) (r3.Vec, bool) {
	p, ok := anatomy.ScalpPosition(name)
	if !ok || b == nil {
		return p, ok
	}
	if b.FromMNI != nil {
		return b.FromMNI.Apply(p), true
	}
	e := envelopeOf(b)
	if e == nil || oneSided(b) {
		return r3.Vec{}, false
	}
	wide, long := e.top.Size().X/templateTop.Size().X, e.top.Size().Y/templateTop.Size().Y
	from, to := templateTop.Center(), e.top.Center()
	return r3.Vec{X: to.X + wide*(p.X-from.X), Y: to.Y + long*(p.Y-from.Y), Z: e.top.Max.Z + (wide+long)/2*(p.Z-templateTop.Max.Z)}, true
}

// Mirror gives the index of each 10-10 electrode's opposite across the midline,
// or its own where it is on the midline, is unknown, or has no opposite among
// names. Case is ignored, and T3 to T6 pair with their newer names too.
func Mirror(names []string) []int {
	opposites := make([]int, len(names))
	for i, name := range names {
		opposites[i] = i
		stem := strings.TrimRight(name, "0123456789")
		number, err := strconv.Atoi(name[len(stem):])
		if _, known := anatomy.ScalpPosition(name); err != nil || !known {
			continue
		}
		twin := stem + strconv.Itoa(number+2*(number%2)-1)
		wanted, _ := anatomy.ScalpPosition(twin)
		for j, other := range names {
			if p, known := anatomy.ScalpPosition(other); known && p == wanted && (opposites[i] == i || strings.EqualFold(other, twin)) {
				opposites[i] = j
			}
		}
	}
	return opposites
}
