package figure_test

import (
	"image"
	"slices"
	"testing"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
	"ictus/internal/study/depth"
	"ictus/internal/study/sources"
)

func TestTheMatrixMarksOnlyZeroLagPairs(t *testing.T) {
	r, _ := headtest.Deep(60, 128, 32, false)
	s := record(t, r)
	fixture.Check(t, s.DecomposeSurfaces(t.Context(), s.State(), 6))
	f, bounds := await[figure.Matrix](t, s, figure.ShowMatrix), paint.Rect{W: 300, H: 400}
	l, p, dots := f.Layout(bounds), draw(t, f, bounds, 2), 0
	for row, i := range l.Order {
		for j, pair := range f.Result.Get().Pairs[i] {
			at := l.Cell(row, j).Center()
			if signal, contact, ok := l.At(at); !ok || signal != i || contact != j {
				t.Errorf("the cell of %d and %d is taken for %d and %d", i, j, signal, contact)
			}
			if dotted := like(paint.RGB(0x101010), 10)(p.RGBAAt(int(2*at.X), int(2*at.Y))); dotted != pair.Significant {
				t.Errorf("%s: dotted is %v", f.Describe(i, j), dotted)
			} else if dotted {
				dots++
			}
		}
	}
	if dots == 0 {
		t.Error("no pair is marked")
	}

	// The delayed pair's curve peaks to the right of zero, 400 ms on.
	pair := f.Pair
	for i, row := range f.Result.Get().Pairs {
		if slices.Max(row[6].Curve) > 0.6 {
			pair.Signal, pair.Contact = i, 6
		}
	}
	_, lags := pair.Layout(bounds)
	p = draw(t, pair, bounds, 2)
	ink := like(paint.Light().Ink, 12)
	summit := p.extent(lags.Plot, ink)
	summit.H = 2
	near(t, "the drawn peak's lag", lags.Time(p.extent(summit, ink).Center().X), 0.4, 0.04)

	drawTiny(t, f, pair)
}

func drawTiny(t *testing.T, figures ...figure.Figure) {
	t.Helper()
	for _, f := range figures {
		for _, size := range []image.Point{{1, 1}, {7, 300}, {300, 7}, {220, 50}} {
			if p := draw(t, f, paint.Rect{W: float64(size.X), H: float64(size.Y)}, 1); !p.Opaque() {
				t.Errorf("%T has holes at %v", f, size)
			}
		}
	}
}

func TestDistancesCompareGroups(t *testing.T) {
	d := &depth.Distances{}
	f := figure.Distances{Result: figure.RefTo(d)}
	drawTiny(t, f, figure.DistanceTable{Distances: f})
	for modality, mm := range map[casefile.Modality][]float64{casefile.Subdural: {10, 20, 60, 70}, casefile.OnScalp: {30, 40, 44, 90}} {
		for i := range mm {
			d.Rows = append(d.Rows, depth.Distance{Modality: modality, MM: mm[i], Partners: min(1, 3-i), Finding: &sources.Finding{}})
		}
	}
	bounds := paint.Rect{W: 600, H: 400}
	strips, p := f.Layout(bounds), draw(t, f, bounds, 2)
	for i, median := range []float64{20, 70, 40, 90, 20, 40} {
		near(t, strips[i].Title+" "+strips[i].Name, strips[i].Time(p.extent(strips[i].Plot, like(paint.Light().Ink, 5)).Center().X), median, 0.5)
	}
	drawTiny(t, f, figure.DistanceTable{Distances: f})
}
