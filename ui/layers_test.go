package ui

import (
	"testing"

	"ictus/internal/casefile"
	"ictus/internal/fixture/headtest"
	"ictus/internal/study/onset"
)

func TestTheBrainFollowsTheTabUnderIt(t *testing.T) {
	r, _ := headtest.Deep(60, 128, 32, false)
	u := opened(t, r)
	layers := func() [2]casefile.Layer { return [2]casefile.Layer{u.view().Brain.Layer, u.view().Slices.Layer} }
	u.menu("Analysis", "Depth and surface", "Correlations")
	u.click("Decompose the surface…")
	u.fill("Components", "6")
	u.submit()
	pair := [2]casefile.Layer{casefile.DepthPair, casefile.DepthPair}
	equal(t, "beside the new matrix", layers(), pair)
	u.Show("ranking", false)
	u.menu("Analysis", "Depth and surface", "Correlations")
	equal(t, "back beside the matrix", layers(), pair)

	u.look(func(v *casefile.View) { v.Slices.Layer = casefile.MapDelay })
	u.Show("ranking", false)
	equal(t, "beside the ranking", layers(), [2]casefile.Layer{onset.T.Layer(), casefile.MapDelay})
}
