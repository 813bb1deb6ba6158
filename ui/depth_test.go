package ui

import (
	"math"
	"slices"
	"testing"

	"ictus/analysis/anatomy"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/fixture/headtest"
)

func TestACellLeadsToItsPairAndItsDipole(t *testing.T) {
	r, contacts := headtest.Deep(60, 128, 32, false)
	u := opened(t, r)
	u.menu("Analysis", "Depth and surface", "Correlations")
	says(t, u.notice("depth"), "Separate the surface")
	u.click("Decompose the surface…")
	u.fill("Components", "6")
	u.submit()

	p, f := shown[figure.Matrix](u, "depth")
	l, c := f.Layout(p.Bounds()), f.Result.Get()
	delayed := slices.IndexFunc(l.Order, func(i int) bool { return math.Abs(c.Pairs[i][6].Lag-0.4) < 0.03 })
	at := l.Cell(delayed, 6).Center()
	says(t, u.hover(spotAt(p, at.X, at.Y)), "H7-H8", "lag +")
	at = l.Cell(0, 0).Center()
	u.tap(spotAt(p, at.X, at.Y))
	_, f = shown[figure.Matrix](u, "depth")
	equal(t, "pair", [2]int{f.Signal, f.Contact}, [2]int{l.Order[0], 0})
	equal(t, "trace", u.view().Trace, "H1-H2")
	says(t, u.notice("brain"), "positions")
	if testing.Short() {
		return // the head model is slow
	}

	u.must(u.Session.SetContacts(casefile.NewImplantation("test", anatomy.MNI152, contacts), nil))
	_, brain := shown[figure.Brain](u, "brain")
	says(t, brain.Caption(), "Weights of "+c.Signals[l.Order[0]].Name, "mm to H1-H2", "its dipole")
	u.menu("Analysis", "Depth and surface", "Distances of the dipoles")
	p, plots := shown[figure.Distances](u, "distances")
	other := plots.Layout(p.Bounds())[1]
	says(t, u.hover(spotAt(p, other.Dot(0).X, other.Dot(0).Y)), "from all contacts")
	u.menu("Analysis", "Depth and surface", "Table of distances")
	p, table := shown[figure.DistanceTable](u, "dipoles")
	u.tap(spotAt(p, 20, table.Layout(p.Bounds()).Box(1).Center().Y))
	row := table.Sorted()[1]
	equal(t, "signal", u.view().Depth.Signal, row.Finding.Name)
	equal(t, "band", u.State().Depth.Filled().Band, row.Band)
}
