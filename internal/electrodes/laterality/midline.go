package laterality

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/numeric/order"
)

const (
	// midlineMM is how far beyond the midline an electrode between the hemispheres may be plotted.
	midlineMM = 10
	// originMM is the same where the midline is only estimated.
	originMM = 15
	// halfWidthMM is more than any contact lies from the midline.
	halfWidthMM = 100
	// apartMM is the least distance between the typical electrodes of two hemispheres.
	apartMM = 40
)

// band is the range of x that belongs to neither side.
type band struct{ low, high float64 }

func (b band) side(x float64) anatomy.Side {
	switch {
	case x < b.low:
		return anatomy.Left
	case x > b.high:
		return anatomy.Right
	}
	return ""
}

// estimateMidline spans the two estimates that there may be: the origin, where that
// lies in the head, and the middle between the left and the right names.
func estimateMidline(electrodes []Electrode, named []sided) band {
	var estimates []float64
	inHead := originInHead(electrodes)
	if inHead {
		estimates = append(estimates, 0)
	}
	left, right := xsNamed(named, anatomy.Left), xsNamed(named, anatomy.Right)
	if left != nil && right != nil && math.Abs(order.Median(left)-order.Median(right)) > apartMM {
		// Among one or two electrodes a misnamed one moves the median, so they do not overrule the origin.
		if !inHead || min(len(left), len(right)) > 2 {
			estimates = append(estimates, (order.Median(left)+order.Median(right))/2)
		}
	}
	if estimates == nil {
		return band{math.Inf(-1), math.Inf(1)}
	}
	return band{slices.Min(estimates) - originMM, slices.Max(estimates) + originMM}
}

// originInHead is false for positions that are measured from the corner of an image.
func originInHead(electrodes []Electrode) bool {
	var all []r3.Vec
	for _, e := range electrodes {
		all = append(all, e.Positions...)
	}
	if all == nil {
		return false
	}
	box := anatomy.Bounds(all)
	fromCorner := min(box.Min.X, box.Min.Y, box.Min.Z) > 0 && max(box.Max.Y, box.Max.Z) > halfWidthMM
	return !fromCorner && max(-box.Min.X, box.Max.X) < halfWidthMM
}

func xsNamed(named []sided, side anatomy.Side) []float64 {
	var xs []float64
	for _, e := range named {
		if e.side == side {
			xs = append(xs, e.x)
		}
	}
	return xs
}
