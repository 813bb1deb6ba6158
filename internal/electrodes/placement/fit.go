package placement

import (
	"cmp"
	"math"
	"regexp"
	"slices"

	"ictus/analysis/anatomy"

	"gonum.org/v1/gonum/spatial/r3"
)

// FrameFit says how well contacts lie on a brain if they are in some frame.
type FrameFit struct {
	Frame anatomy.Frame
	// Inside is the share of contacts in the brain or within 5 mm of it.
	Inside float64
	// DistanceMM is the contacts' mean distance from where they could be: on
	// the brain's envelope for a grid, anywhere inside it for the others.
	DistanceMM float64

	// same and mirrored compare the positions with those of the best fit.
	same, mirrored bool
}

// misfit is in mm. A tenth of the contacts outside weighs as much as 1 mm.
func (f FrameFit) misfit() float64 { return f.DistanceMM + 10*(1-f.Inside) }

// Fits tries the contacts in every frame that the brain can take, best first.
// No outline tells the two MNI frames apart, so the commoner MNI152 always comes
// before MNI305. Nor does one tell left from right, so LPS, which mirrors, is always
// last. It is empty without contacts or without anatomy.
func Fits(b *anatomy.Brain, contacts []anatomy.Contact) []FrameFit {
	e := envelopeOf(b)
	if e == nil || len(contacts) == 0 {
		return nil
	}
	const nearMM, buriedMM = 5, 15
	onGrid, midline := gridContacts(contacts), e.top.Center().X
	frames := []anatomy.Frame{anatomy.ScannerRAS, anatomy.SurfaceRAS, anatomy.MNI152, anatomy.MNI305, anatomy.ScannerLPS}
	if b.Template {
		frames[0], frames[2] = anatomy.MNI152, anatomy.ScannerRAS
	}
	var fits []FrameFit
	placed := map[anatomy.Frame][]r3.Vec{}
	for _, frame := range frames {
		toScanner, err := b.From(frame)
		if err != nil {
			continue
		}
		fit := FrameFit{Frame: frame}
		for i, c := range contacts {
			p := toScanner.Apply(c.Position)
			placed[frame] = append(placed[frame], p)
			height := e.above(p)
			if height <= nearMM {
				fit.Inside++
			}
			if height > 0 {
				fit.DistanceMM += height
			} else if onGrid[i] {
				fit.DistanceMM += min(-height, math.Abs(p.X-midline), buriedMM)
			}
		}
		fit.Inside /= float64(len(contacts))
		fit.DistanceMM /= float64(len(contacts))
		fits = append(fits, fit)
	}
	rank := map[anatomy.Frame]float64{}
	for _, fit := range fits {
		rank[fit.Frame] = fit.misfit()
	}
	rank[anatomy.MNI305] = max(rank[anatomy.MNI305], rank[anatomy.MNI152])
	rank[anatomy.ScannerLPS] = math.Inf(1)
	slices.SortStableFunc(fits, func(f, g FrameFit) int { return cmp.Compare(rank[f.Frame], rank[g.Frame]) })

	for i := range fits {
		var shift, mirrorShift float64
		for k, p := range placed[fits[i].Frame] {
			best := placed[fits[0].Frame][k]
			shift += r3.Norm(r3.Sub(p, best)) / float64(len(contacts))
			p.X = 2*midline - p.X
			mirrorShift += r3.Norm(r3.Sub(p, best)) / float64(len(contacts))
		}
		swapsSides := fits[i].Frame == anatomy.ScannerLPS
		fits[i].same = shift < 3 && !swapsSides
		fits[i].mirrored = swapsSides && (mirrorShift < 15 || oneSided(b))
	}
	return fits
}

// Decisive reports whether the first of Fits' results is good, and clearly better
// than every frame that would move the contacts by 3 mm or more. A brain is too
// symmetrical to rule out a frame that only swaps left and right.
func Decisive(fits []FrameFit) bool {
	if len(fits) == 0 || fits[0].Inside < 0.9 {
		return false
	}
	best := fits[0].misfit()
	return !slices.ContainsFunc(fits[1:], func(f FrameFit) bool {
		return !f.same && (f.mirrored || f.misfit() < max(best+1, 1.4*best))
	})
}

var contactNumber = regexp.MustCompile(`\d+\D*$`)

// gridContacts marks the contacts of electrodes that are laid out as grids.
func gridContacts(contacts []anatomy.Contact) []bool {
	electrodes := map[string][]r3.Vec{}
	for _, c := range contacts {
		name := contactNumber.ReplaceAllString(c.Name, "")
		electrodes[name] = append(electrodes[name], c.Position)
	}
	grids := map[string]bool{}
	for name, points := range electrodes {
		grids[name] = FindRows(counting(len(points)), points).Length > 0
	}
	onGrid := make([]bool, len(contacts))
	for i, c := range contacts {
		onGrid[i] = grids[contactNumber.ReplaceAllString(c.Name, "")]
	}
	return onGrid
}
