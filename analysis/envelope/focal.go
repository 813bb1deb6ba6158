package envelope

import (
	"math"
	"slices"

	"ictus/internal/numeric/order"
)

// Focal reports whether a subdural topography lies on at most two contacts, as opposed
// to being diffuse. A contact counts where it departs from the median, which stands for
// the reference, by at least half as much as the farthest.
func Focal(topography []float64) bool {
	if len(topography) == 0 {
		return false
	}
	sorted := slices.Sorted(slices.Values(topography))
	n := len(sorted)
	median := order.Median(sorted)
	half := max(sorted[n-1]-median, median-sorted[0]) / 2
	return half > 0 && len(slices.DeleteFunc(sorted, func(w float64) bool { return math.Abs(w-median) < half })) <= 2
}
