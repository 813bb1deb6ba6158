package review_test

import (
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/implant"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
)

func openNamed(t *testing.T, names string) *review.Session {
	t.Helper()
	return open(t, recordingOf(strings.Fields(names)).Write(t, filepath.Join(t.TempDir(), "a.edf")))
}

func TestPlacingWarnsOfSideOverlapAndDirection(t *testing.T) {
	s, model := openNamed(t, "A'1 A'2 A'3 A'4 B'1 B'2 B'3 B'4 A1 A2 A3 A4"), fixture.Must(implant.Uniform(10, 3.5))
	await(t, s, brainOf)
	put := func(name string, tip, entry r3.Vec) string {
		_, err := s.PlaceElectrode(review.Placement{Electrode: name, Model: model, Tip: tip, Entry: entry})
		check(t, err)
		return strings.Join(await(t, s, implantOf).Misplacements(name), " ")
	}
	across := func(x float64) r3.Vec { return r3.Vec{X: x, Y: -25, Z: -10} }
	front := func(x float64) r3.Vec { return r3.Vec{X: x, Y: -5, Z: -20} }
	if said := put("A'", front(-22), front(-65)); said != "" {
		t.Errorf("a well placed electrode draws %q", said)
	}
	for _, c := range []struct {
		tip, entry r3.Vec
		want       string
	}{
		{across(-25), across(-68), ""},
		{r3.Vec{X: -35, Y: 10}, r3.Vec{X: -25, Y: 5, Z: 70}, ""}, // from above, into the insula
		{across(25), across(68), "B' is named as a left electrode, but lies on the right."},
		{front(-24), front(-65), "B' lies on top of A'."},
		{across(-65), across(-25), "Tip and entry of B' seem swapped: its first contact is the outermost."},
	} {
		if said := put("B'", c.tip, c.entry); said != c.want {
			t.Errorf("from %v to %v: got %q, want %q", c.tip, c.entry, said, c.want)
		}
	}
}

func TestAMirroredTableIsDoubtedUntilItIsSwapped(t *testing.T) {
	montaged := fixture.Must(openNamed(t, "LA1 LA2 LA3 LA4 LH1 LH2 LH3 LH4 RA1 RA2 RA3 RA4").State().Montaged())
	rows := shaftRows("LA", r3.Vec{X: 22}, 4) + shaftRows("LH", r3.Vec{X: 25, Y: -25}, 4) + shaftRows("RA", r3.Vec{X: -22}, -4)
	a, in := importOn(t, bidsTable(t, t.TempDir(), `{"iEEGCoordinateSystem": "MNI152Lin"}`, rows))
	im := fixture.Must(imaging.NewImplant(a, montaged, in.Implantation))
	if len(im.SideDoubts) != 1 || !im.SideDoubts[0].Mirrored() {
		t.Fatalf("the doubts are %+v", im.SideDoubts)
	}
	in.Mirror()
	im = fixture.Must(imaging.NewImplant(a, montaged, in.Implantation))
	if p := im.Electrodes[0].Contacts[0].Position; im.Warning() != "" || p.X != -22 {
		t.Errorf("after the swap LA1 is at %v, with %q", p, im.Warning())
	}
}
