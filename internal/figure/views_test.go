package figure_test

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"strings"
	"testing"

	"ictus/internal/engine"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/simulation/demo"
)

// drawEverywhere draws each view that has what it needs, and returns how many do.
func drawEverywhere(t *testing.T, s *review.Session) int {
	t.Helper()
	drawn := 0
	for _, view := range figure.Views() {
		t.Run(view.Name, func(t *testing.T) {
			f, err := figure.Await(s, view.Show)
			if _, waits := errors.AsType[review.Need](err); waits {
				return
			}
			fixture.Check(t, err)
			if drawn++; f.Caption() == "" {
				t.Error("it has no caption")
			}
			for _, size := range []struct {
				w, h  int
				scale float64
			}{{1, 1, 1}, {7, 300, 1}, {300, 7, 2}, {220, 50, 1}, {331, 257, 1.25}, {2561, 1441, 2}} {
				for _, theme := range []paint.Theme{paint.Light(), paint.Dark()} {
					img := image.NewRGBA(image.Rect(0, 0, size.w, size.h))
					c := paint.New(img, size.scale, theme)
					c.Screen = theme.Dark
					fixture.Check(t, f.Draw(t.Context(), c))
					if !img.Opaque() {
						t.Errorf("at %v it has holes", size)
					}
					background := like(theme.Background, 0)
					if size.w > 300 && (picture{img, size.scale}).extent(c.Bounds, func(c color.RGBA) bool { return !background(c) }).W < c.Bounds.W/2 {
						t.Errorf("at %v it is mostly blank", size)
					}
				}
			}
			_, err = figure.NewSheet(s.State(), f).Render(t.Context(), figure.Size{Width: figure.SmallestSide, Height: figure.SmallestSide, DPI: 96})
			fixture.Check(t, err)
			checkVector(t, view.Name, figure.NewSheet(s.State(), f))
		})
	}
	return drawn
}

func TestEveryViewOfTheDemo(t *testing.T) {
	path, err := demo.Write(t.Context(), t.TempDir(), demo.Seed)
	fixture.Check(t, err)
	s := open(t, path)
	source, err := s.State().Source()
	fixture.Check(t, err)
	recipe := review.DefaultRecipe(s.State().SeizureStretch(source), source.Modalities()[0])
	recipe.Components = 12
	fixture.Check(t, s.Decompose(t.Context(), s.State(), recipe, s.State().View.Seizure))
	fixture.Check(t, s.Tick(true, 1, 2, 3))
	if drawn := drawEverywhere(t, s); drawn < 15 {
		t.Errorf("only %d views have something to show", drawn)
	}
	for _, show := range []func(*review.State) figure.Shown{figure.ShowBrain, figure.ShowReview} {
		f := await[figure.Figure](t, s, show)
		for _, words := range []string{"not the patient's own", "60–100 Hz", "family-wise p < 0.05"} {
			if !strings.Contains(f.Caption(), words) {
				t.Errorf("the caption %q does not say %q", f.Caption(), words)
			}
		}
		if !figure.NewSheet(s.State(), f).Simulated {
			t.Error("the demo's sheet is not flagged as simulated")
		}
	}
	checkFilms(t, s)
}

func TestEveryViewOfAShortUnmarkedRecording(t *testing.T) {
	if drawn := drawEverywhere(t, record(t, fixture.Seizures(2))); drawn < 3 {
		t.Errorf("only %d views have something to show", drawn)
	}
}

// blank is a figure that is only its caption.
type blank string

func (blank) Draw(context.Context, paint.Canvas) error { return nil }
func (b blank) Caption() string                        { return string(b) }

func TestASheetCarriesItsNotices(t *testing.T) {
	render := func(s figure.Sheet) picture {
		img, err := s.Render(t.Context(), figure.Size{Width: 1100, Height: 620, DPI: 96})
		fixture.Check(t, err)
		return picture{img, 1}
	}
	whole, theme := paint.Rect{W: 1100, H: 620}, paint.Light()
	plain := render(figure.Sheet{Figure: blank("")})
	near(t, "the width of the only text", plain.extent(whole, like(theme.Muted, 110)).W, paint.Style{Size: 11}.Width(figure.Disclaimer), 4)
	if !bytes.Equal(plain.Pix, render(figure.Sheet{Figure: blank(figure.Disclaimer)}).Pix) {
		t.Error("the text on a sheet with no caption is not the disclaimer")
	}
	if plain.extent(whole, like(theme.Warning, 30)).W > 0 {
		t.Error("a real patient's sheet has a warning")
	}
	simulated := render(figure.Sheet{Figure: blank(""), Title: strings.Repeat("A long title ", 30), Simulated: true})
	near(t, "the width of the warning", simulated.extent(whole, like(theme.Warning, 30)).W, paint.Style{Bold: true}.Width(figure.Simulated), 4)
}

func TestWhatCannotBeExported(t *testing.T) {
	if _, err := (figure.Shown{Figure: blank(""), Stale: true}).Ready(); !errors.Is(err, engine.ErrStale) {
		t.Errorf("a stale figure gives %v", err)
	}
	for _, size := range [][2]int{{299, 600}, {600, 8001}, {-1, -1}} {
		_, err := figure.Sheet{Figure: blank("")}.Render(t.Context(), figure.Size{Width: size[0], Height: size[1], DPI: 96})
		fixture.Refused(t, err, "300 to 8000 pixels")
	}
}
