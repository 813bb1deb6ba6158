package paint_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"ictus/internal/figure/paint"
)

func TestStepsAndTicks(t *testing.T) {
	for least, want := range map[float64]float64{0.011: 0.02, 1: 1, 1.01: 2, 3: 5, 5.1: 10, 200: 200} {
		if got := paint.Step(least); got != want {
			t.Errorf("the step of at least %g is %g, want %g", least, got, want)
		}
	}
	if got := paint.Ticks(-2.5, 4, 2); !slices.Equal(got, []float64{-2, 0, 2, 4}) {
		t.Errorf("the ticks are %v", got)
	}
	for _, step := range []float64{0, 1e-9, math.NaN()} {
		if got := paint.Ticks(0, 1, step); got != nil {
			t.Errorf("a step of %g gives %d ticks", step, len(got))
		}
	}
}

func TestFitKeepsTheStartThatFits(t *testing.T) {
	const text = "OP'1-OP'2 à −412 µV"
	style := paint.Style{Bold: true}
	for width := -1.0; width < style.Width(text); width++ {
		got := style.Fit(text, width)
		start, cut := strings.CutSuffix(got, "…")
		if (got != "" && (!cut || style.Width(got) > width)) || !strings.HasPrefix(text, start) || !utf8.ValidString(got) || style.Width(got) < width-25 {
			t.Errorf("in %g units it is %q, which takes %g", width, got, style.Width(got))
		}
	}
	if got := style.Fit(text, style.Width(text)); got != text {
		t.Errorf("with just enough room it is %q", got)
	}
}

func TestWrapFillsLinesAndLosesNoWord(t *testing.T) {
	const text = "Mark the seizure's onset: click on it and press O"
	var style paint.Style
	for width := 60.0; width < 320; width += 7 {
		lines := style.Wrap(text, width)
		if strings.Join(lines, " ") != text {
			t.Errorf("in %g units it is %q", width, lines)
		}
		for i, line := range lines {
			if style.Width(line) > width || (i > 0 && style.Width(lines[i-1]+" "+strings.Fields(line)[0]) <= width) {
				t.Errorf("in %g units, line %d of %q is too long or broken early", width, i, lines)
			}
		}
	}
	if got := style.Wrap("electroencephalography", 40); len(got) != 1 || style.Width(got[0]) > 40 {
		t.Errorf("a long word becomes %q", got)
	}
	if got := style.Wrap(" \n", 40); got != nil {
		t.Errorf("spaces become %q", got)
	}
}
