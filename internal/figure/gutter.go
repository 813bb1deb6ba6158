package figure

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/figure/paint"
	"ictus/internal/measure"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/internal/study/onset"
)

// GroupColor returns the colour of an electrode, the same in every montage.
func GroupColor(t paint.Theme, montaged *signals.Montaged, group string) color.NRGBA {
	if group == signals.GroupOf(eeg.Other, "") {
		return t.Muted
	}
	return t.Series(slices.Index(montaged.Groups, group))
}

// abbreviations shorten a region's name as radiologists do.
var abbreviations = strings.NewReplacer(
	"Left ", "L ", "Right ", "R ", " gyrus", "", " lobule", "", " cortex", "", "superior", "sup.", "inferior", "inf.", "middle", "mid.",
	"anterior", "ant.", "posterior", "post.", "lateral", "lat.", "medial", "med.", "operculum", "operc.", "Rolandic", "Rol.",
	"supplementary motor area", "SMA", "parahippocampal", "parahippoc.", "pars ", "",
	"frontal gyrus, ", "fr. ", "medial part", "med.", "opercular part", "operc.", "triangular part", "triang.", "orbital part", "orb.",
)

// drawLabels names the traces. Where rows are too thin for every name, it names
// the selected ones, then the first of each electrode, then what still fits.
func (f Traces) drawLabels(c paint.Canvas, l TraceLayout, lines []paint.Trace) {
	size := min(12, max(8.5, math.Floor(2*l.Rows.Height)/2-1))
	traces := f.Traces[l.Rows.First:][:l.Rows.Count]
	named := make([]bool, len(traces))
	apart := int(math.Ceil(size/l.Rows.Height)) - 1
	for _, wanted := range []func(int) bool{
		func(i int) bool { return f.Selected[traces[i].Name] },
		func(i int) bool { return i == 0 || lines[i].Ink != lines[i-1].Ink },
		func(int) bool { return true },
	} {
		for i := range traces {
			named[i] = named[i] || (wanted(i) && !slices.Contains(named[max(0, i-apart):min(len(named), i+apart+1)], true))
		}
	}
	width := nameWidth(f.Montaged.Get().Traces)
	for i, d := range traces {
		if !named[i] {
			continue
		}
		style := paint.Style{Size: size, Bold: f.Selected[d.Name] && c.Screen, Ink: lines[i].Ink}
		name := style.Fit(d.Name, width)
		if d.Bad {
			style.Ink = c.Muted
			c.HLine(5, 7+style.Width(name), lines[i].Y, 1, c.Muted)
		}
		c.Text(6, lines[i].Y, name, style)
		if implant := f.Implant.Get(); implant != nil {
			style = muted(c, paint.Style{Size: min(size, 10)})
			c.Text(width+12, lines[i].Y, style.Fit(abbreviations.Replace(implant.Regions[d.Name]), regionWidth-1), style)
		}
	}
}

// drawBars puts the measures that have bars beside each label.
func (f Traces) drawBars(c paint.Canvas, l TraceLayout) {
	r := f.Results.Ranking()
	if r.Empty() {
		return
	}
	if !f.showsResults() {
		c.Text(f.Gutter-5, l.Plot.Y-7, "t, EI: "+string(r.Montage())+" only", muted(c, smallRight))
		return
	}
	barred := slices.DeleteFunc(slices.Clone(onset.Measures), func(m *measure.Measure) bool { return !m.Bar || m.Slow })
	step, left := barsWidth/float64(len(barred)), f.Gutter-barsWidth-3
	for k, m := range barred {
		if scores := r.Of(m); scores != nil {
			x := left + float64(k)*step
			c.Text(x+math.Floor((step-2)/2), l.Plot.Y-7, m.Unit, muted(c, smallMid))
			f.drawScoreBars(c, l, scores, x, step-2)
		}
	}
	if r.Stale {
		c.Fill(paint.Rect{X: left, Y: l.Plot.Y, W: barsWidth, H: l.Plot.H}, paint.Alpha(c.Background, 0.7))
	}
}

func (f Traces) drawScoreBars(c paint.Canvas, l TraceLayout, scores *measure.Scores, x, width float64) {
	height := min(8, 0.7*l.Rows.Height)
	for i := l.Rows.First; l.Rows.Shows(i); i++ {
		drawScore(c, paint.Rect{X: x, Y: l.Rows.Box(i).Center().Y - height/2, W: width, H: height}, scores, scores.Of(f.Traces[i].Name))
	}
}

// drawScales fills the right margin. A trace with a gain or a unit of its own has
// it written beside it. Each type gets a bar a centimetre tall, from the foot up.
func (f Traces) drawScales(c paint.Canvas, l TraceLayout, traces []eeg.Derivation) {
	x := l.Plot.Right() + 5
	style := paint.Style{Size: 9.5}
	var types []eeg.Type
	var taken []paint.Rect
	for i, d := range traces {
		if f.View.Gain(d) != f.View.TypeGain(d.Type) || (d.Unit != eeg.Microvolts && d.Type != eeg.Component) {
			y := l.Rows.Box(l.Rows.First + i).Center().Y
			f.drawOwnScale(c, l, d, paint.Point{X: x, Y: y})
			taken = append(taken, paint.Rect{X: x, Y: y - 9, W: 1, H: 18})
		} else if !slices.Contains(types, d.Type) {
			types = append(types, d.Type)
		}
	}
	box := paint.Rect{X: x, Y: l.Plot.Bottom() - paint.CM, W: 1, H: paint.CM}
	for _, t := range slices.Backward(types) {
		for slices.ContainsFunc(taken, box.Overlaps) {
			box.Y -= 4
		}
		if box.Y < l.Plot.Y {
			break
		}
		up := "− up"
		if f.UnitsPerValue(eeg.Derivation{Type: t}) < 0 {
			up = "+ up"
		}
		c.VLine(x, box.Y, box.Bottom(), 2, c.Ink)
		c.Text(x+4, box.Y+7, TypeName(t), muted(c, style))
		c.Text(x+4, box.Y+19, GainText(t, f.View.TypeGain(t)), style)
		c.Text(x+4, box.Y+31, up, muted(c, style))
		box.Y -= paint.CM + 10
	}
	_, step := l.ticks(0, 36)
	length := l.X(f.Page.From+step) - l.Plot.X
	c.HLine(l.Plot.Right()-length, l.Plot.Right(), l.Plot.Bottom()-1, 2, c.Ink)
	c.Tag(l.Plot.Right()-length/2, l.Plot.Bottom()-10, phrase.Duration(step), smallMid, paint.Alpha(c.Background, 0.8))
}

// drawOwnScale gives the gain of one trace. An export is shown at any size, where
// "per cm" would be false, so it gets a bar that is scaled with it.
func (f Traces) drawOwnScale(c paint.Canvas, l TraceLayout, d eeg.Derivation, at paint.Point) {
	style := paint.Style{Size: 9.5}
	if c.Screen {
		c.Text(at.X, at.Y-4.5, style.Fit(phrase.Number(f.View.Gain(d), 3)+" "+Unit(d), rightMargin-5-l.Rows.Track().W), style)
		c.Text(at.X, at.Y+4.5, "per cm", muted(c, style))
		return
	}
	gain := math.Abs(f.UnitsPerValue(d))
	value := paint.Step(0.38 * min(18, l.Rows.Height) / gain) // a step is at most 2.5 times that
	text := phrase.Number(value, 3) + " " + Unit(d)
	if d.Type == eeg.Component || d.Unit == eeg.Microvolts {
		text = GainText(d.Type, value)
	}
	c.VLine(at.X, at.Y-value*gain/2, at.Y+value*gain/2, 2, c.Ink)
	c.Text(at.X+4, at.Y, style.Fit(text, rightMargin-9), style)
}
