package figure_test

import (
	"image"
	"image/color"
	"math"
	"path/filepath"
	"testing"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/review"
)

func open(t *testing.T, path string) *review.Session {
	t.Helper()
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	s, err := review.Open(t.Context(), path)
	fixture.Check(t, err)
	t.Cleanup(func() { fixture.Check(t, s.Close()) })
	return s
}

func record(t *testing.T, r fixture.Recording) *review.Session {
	t.Helper()
	return open(t, r.Write(t, filepath.Join(t.TempDir(), "a.edf")))
}

func await[F figure.Figure](t *testing.T, s *review.Session, show func(*review.State) figure.Shown) F {
	t.Helper()
	f, err := figure.Await(s, show)
	fixture.Check(t, err)
	return f.(F)
}

// picture is a drawn figure, which is measured in units.
type picture struct {
	*image.RGBA
	scale float64
}

func draw(t *testing.T, f figure.Figure, bounds paint.Rect, scale float64) picture {
	t.Helper()
	img := image.NewRGBA(image.Rect(0, 0, int(bounds.W*scale), int(bounds.H*scale)))
	fixture.Check(t, f.Draw(t.Context(), paint.New(img, scale, paint.Light())))
	return picture{img, scale}
}

// extent returns the box around the pixels of an area that match, which is empty
// where none does.
func (p picture) extent(area paint.Rect, match func(color.RGBA) bool) paint.Rect {
	var box image.Rectangle
	for y := int(area.Y * p.scale); y < int(area.Bottom()*p.scale); y++ {
		for x := int(area.X * p.scale); x < int(area.Right()*p.scale); x++ {
			if match(p.RGBAAt(x, y)) {
				box = box.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return paint.Rect{X: float64(box.Min.X) / p.scale, Y: float64(box.Min.Y) / p.scale, W: float64(box.Dx()) / p.scale, H: float64(box.Dy()) / p.scale}
}

// like matches the colours within some levels of an ink in each channel.
func like(ink color.NRGBA, levels uint8) func(color.RGBA) bool {
	within := func(a, b uint8) bool { return max(a, b)-min(a, b) <= levels }
	return func(c color.RGBA) bool { return within(c.R, ink.R) && within(c.G, ink.G) && within(c.B, ink.B) }
}

// between returns the part of a plot between two times.
func between(a figure.Axis, from, to float64) paint.Rect {
	perSecond := a.Plot.W / a.Span.Duration()
	return paint.Rect{X: a.Plot.X + (from-a.Span.From)*perSecond, Y: a.Plot.Y, W: (to - from) * perSecond, H: a.Plot.H}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g ± %g", what, got, want, tolerance)
	}
}
