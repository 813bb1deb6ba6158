package figure_test

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
	"ictus/internal/review"
	"ictus/internal/simulation/demo/demotest"
	"ictus/internal/study/components"
)

// The views that each case must be able to draw.
var (
	viewsOfAnUnmarkedRecording = strings.Fields("review traces timefreq overview brain slices")
	viewsOfASeizure            = strings.Fields("review traces timefreq overview brain slices strip ranking recruitment latencies ratio regions trust " +
		"rhythm cards graph sources summary probe")
	viewsOfSpikes          = strings.Fields("rates event types average spikesources scalp patterns")
	viewsOfDepthAndSurface = strings.Fields("depth pair distances dipoles")
)

func TestEveryViewIsExpectedOfSomeCase(t *testing.T) {
	expected := slices.Concat(viewsOfAnUnmarkedRecording, viewsOfASeizure, viewsOfSpikes, viewsOfDepthAndSurface)
	for _, view := range figure.Views() {
		if !slices.Contains(expected, view.Name) {
			t.Errorf("no test has to draw the view %s: name it in one of this file's lists", view.Name)
		}
	}
}

// drawNamed draws some views, each of which must have what it needs.
func drawNamed(t *testing.T, s *review.Session, names []string) {
	t.Helper()
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			view, ok := figure.ViewNamed(name)
			if !ok {
				t.Fatal("there is no such view")
			}
			drawAtEverySize(t, s, view)
		})
	}
}

// drawEverywhere draws the expected views, and any other that has what it needs.
func drawEverywhere(t *testing.T, s *review.Session, expected []string) {
	t.Helper()
	drawNamed(t, s, expected)
	for _, view := range figure.Views() {
		_, err := figure.Await(s, view.Show)
		if _, waits := errors.AsType[engine.Need](err); !waits && !slices.Contains(expected, view.Name) {
			t.Run(view.Name, func(t *testing.T) { drawAtEverySize(t, s, view) })
		}
	}
}

func drawAtEverySize(t *testing.T, s *review.Session, view figure.View) {
	f, err := figure.Await(s, view.Show)
	fixture.Check(t, err)
	if f.Caption() == "" {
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
}

func TestEveryViewOfTheDemo(t *testing.T) {
	s := open(t, demotest.Copy(t))
	montaged, err := s.State().Montaged()
	fixture.Check(t, err)
	recipe := components.DefaultRecipe(s.State().SeizureStretch(montaged), montaged.Modalities()[0])
	recipe.Components = 12
	fixture.Check(t, s.Decompose(t.Context(), s.State(), recipe, s.State().View.Seizure))
	fixture.Check(t, s.Tick(true, 1, 2, 3))
	s.SelectTrace(montaged.Traces[0].Name)
	s.PickPosition(r3.Vec{X: -47, Y: -9, Z: 15})
	drawEverywhere(t, s, viewsOfASeizure)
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

	// The spikes share this session, whose head model is solved by now.
	s.ShowRecording(s.State().Recordings[3].ID)
	detection := casefile.SpikeRecipe{Span: eeg.Span{To: 120}, Montage: eeg.Bipolar, Detector: casefile.Envelope}
	fixture.Check(t, s.DetectSpikes(t.Context(), s.State(), detection))
	spikes, err := s.State().Spikes()
	fixture.Check(t, err)
	s.GoTo(spikes.Events[0].Time)
	drawNamed(t, s, viewsOfSpikes)
}

func TestEveryViewOfDepthAndSurface(t *testing.T) {
	recording, contacts := headtest.Deep(60, 128, 32, false)
	s, head := record(t, recording), t.TempDir()
	headtest.WriteSphere(t, head, "inner_skull.surf", headtest.Radius)
	fixture.Check(t, s.DecomposeSurfaces(t.Context(), s.State(), 4))
	_, err := review.Await(s, (*review.State).Anatomy)
	fixture.Check(t, err)
	fixture.Check(t, s.SetHead(head))
	fixture.Check(t, s.SetContacts(casefile.NewImplantation("", anatomy.MNI152, contacts), nil))
	drawNamed(t, s, viewsOfDepthAndSurface)
}

func TestEveryViewOfAShortUnmarkedRecording(t *testing.T) {
	drawEverywhere(t, record(t, fixture.Seizures(2)), viewsOfAnUnmarkedRecording)
}

// blank is a figure that is only its caption.
type blank string

func (blank) Draw(context.Context, paint.Canvas) error { return nil }

func (b blank) Caption() string { return string(b) }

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
