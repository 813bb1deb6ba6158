package placement

import (
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/tissue/segment"
)

var nearestGrey derived[anatomy.Atlas, *anatomy.Volume]

// Locator returns a function that names the nearest grey-matter region within
// 10 mm, or "". The first call for an atlas builds a table, after which each
// position is one look-up. The function is safe for concurrent use.
func Locator(a *anatomy.Atlas) func(p r3.Vec) string {
	const reachMM = 10
	var table *anatomy.Volume
	if a != nil && a.Labels != nil {
		table = nearestGrey.of(a, func() *anatomy.Volume { return segment.NearestGrey(a, reachMM) })
	}
	if table == nil {
		return func(r3.Vec) string { return "" }
	}
	toIndex := table.ToWorld.Inverse()
	return func(p r3.Vec) string {
		if label := int(table.Nearest(toIndex.Apply(p))); label != 0 {
			return a.Names[label]
		}
		return ""
	}
}
