package figure_test

import (
	"image"
	"image/color"
	"math"
	"testing"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/viewer3d"
)

// letter finds where a side's letter is written, by its shape.
func letter(t *testing.T, p picture, text string) paint.Point {
	t.Helper()
	theme := paint.Light()
	stamp := image.NewRGBA(image.Rect(0, 0, 16, 18))
	paint.New(stamp, 1, theme).Text(8, 9, text, paint.Style{Size: 17, Bold: true, Align: paint.Middle})
	best, at := math.Inf(1), paint.Point{}
	for y := range p.Rect.Dy() - 17 {
		for x := range p.Rect.Dx() - 15 {
			sum := 0.0
			for i := 0; i < 16*18 && sum < best; i++ {
				sum += math.Abs(float64(stamp.Pix[4*i+1]) - float64(p.Pix[p.PixOffset(x+i%16, y+i/16)+1]))
			}
			if sum < best {
				best, at = sum, paint.Point{X: float64(x + 8), Y: float64(y + 9)}
			}
		}
	}
	if best > 16*18*12 {
		t.Fatalf("the letter %s is not in the picture", text)
	}
	return at
}

func TestTheOnsetLightsUpOnItsOwnSide(t *testing.T) {
	s := record(t, fixture.Seizures(60, 30))
	fixture.Check(t, s.PlaceMark(casefile.Mark{Kind: casefile.Onset, Span: eeg.Span{From: 30, To: 30}}))
	fixture.Check(t, s.PlaceMark(casefile.Mark{Kind: casefile.Baseline, Span: eeg.Span{From: 2, To: 22}}))
	// The seizure starts on A1, where x is negative: on the left.
	fixture.Check(t, s.SetContacts(casefile.Implantation{Frame: anatomy.MNI152, Contacts: []casefile.Contact{
		{Name: "A1", Position: casefile.Point{-40, -15, 20}}, {Name: "A2", Position: casefile.Point{-45, -15, 20}},
		{Name: "B1", Position: casefile.Point{40, -15, 20}}, {Name: "B2", Position: casefile.Point{45, -15, 20}},
	}}, nil))
	bounds := paint.Rect{W: 420, H: 360}
	yellow := func(c color.RGBA) bool { return int(c.R) > int(c.B)+70 && int(c.G) > int(c.B)+55 }
	for view, leftIsLeft := range map[viewer3d.View]bool{viewer3d.Front: false, viewer3d.Back: true, viewer3d.Top: true, viewer3d.Bottom: false} {
		t.Run(view.String(), func(t *testing.T) {
			s.UpdateView(func(v *casefile.View) { v.Brain.Camera, v.Brain.HideLabels = view.Camera(), true })
			p := draw(t, await[figure.Brain](t, s, figure.ShowBrain), bounds, 1)
			left, right := letter(t, p, "L"), letter(t, p, "R")
			ball := p.extent(bounds.Inset(0, 0, 50, 0), yellow) // without the colour bar
			if ball.W == 0 || ball.W > 30 {
				t.Fatalf("the hottest colour covers %v, want one ball", ball)
			}
			if x := ball.Center().X; math.Abs(x-left.X)+40 > math.Abs(x-right.X) {
				t.Errorf("the left contact is at x = %g, L at %g and R at %g", x, left.X, right.X)
			}
			if (left.X < right.X) != leftIsLeft {
				t.Errorf("L is at x = %g and R at %g, which is a mirror image", left.X, right.X)
			}
		})
	}
	for view, text := range map[viewer3d.View]string{viewer3d.Left: "L", viewer3d.Right: "R"} {
		t.Run(view.String(), func(t *testing.T) {
			s.UpdateView(func(v *casefile.View) { v.Brain.ChooseCamera(view.Camera()) })
			letter(t, draw(t, await[figure.Brain](t, s, figure.ShowBrain), bounds, 1), text)
		})
	}
}
