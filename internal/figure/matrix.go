package figure

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/analysis/envelope"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/depth"
)

// Matrix is the correlation of each signal of a surface with each depth contact, over
// the selected pair.
type Matrix struct {
	Pair
	First int
}

// ShowMatrix returns the matrix of the band and the surface that are chosen.
func ShowMatrix(st *review.State) Shown {
	shown := ShowPair(st)
	if pair, ok := shown.Figure.(Pair); ok {
		shown.Figure = Matrix{pair, st.View.Depth.First}
	}
	return shown
}

// Caption implements Figure.
func (f Matrix) Caption() string {
	return sentences("Dots: significant at zero lag. Rings: significant, but delayed. Below: the selected pair.", f.Pair.Caption())
}

// CorrelationCaption gives the parameters of a result, and its warnings.
func CorrelationCaption(c *depth.Correlations) string {
	in, o := c.Inputs, c.Options
	of := fmt.Sprintf("Surface: %d %s channels against their average, %.0f to %.0f s.", len(c.Signals), in.Surface.Modality.Title(), in.Span.From, in.Span.To)
	if in.Surface.Components != nil {
		of = ICACaption(in.Surface.Components)
	}
	return sentences(append([]string{fmt.Sprintf("r: mean correlation of %s power envelopes over %d epochs of %s s, depth in the %s montage; "+
		"%d circular shifts, false discovery rate %s, zero lag within %s ms.",
		BandText(in.Band), c.Epochs, phrase.Plain(o.EpochSeconds), in.Montage, c.Shifts, phrase.Plain(o.FDR), phrase.Number(1e3*o.ToleranceSeconds, 3)), of}, c.Warnings...)...)
}

// MatrixLayout says where the parts of a Matrix are.
type MatrixLayout struct {
	// Rows hold the signals in this Order.
	Rows  Rows
	Order []int
	// Cells is the matrix itself, and Below the pair's place, which is empty with no room.
	Cells, Below paint.Rect
	column       float64
}

// Layout lays the figure out.
func (f Matrix) Layout(bounds paint.Rect) MatrixLayout {
	const header, leastRow, mostRow, mostColumn, bar = 30, 10.5, 30, 180, 52
	c := f.Result.Get()
	l, area := MatrixLayout{Order: c.Order()}, bounds.Inset(0, header, 0, 3)
	if bounds.H >= 170 {
		area.H -= max(84, 0.3*bounds.H)
	}
	l.Rows = FitRows(area, f.First, len(l.Order), leastRow, mostRow)
	names := 0.0
	for _, d := range c.Signals {
		names = max(names, paint.Style{Size: 10, Bold: true}.Width(d.Name))
	}
	l.Cells = area.Inset(min(names, 90)+10, 0, bar, 0)
	l.column = min(mostColumn, l.Cells.W/float64(len(c.Inputs.Contacts)))
	l.Cells.W, l.Cells.H = l.column*float64(len(c.Inputs.Contacts)), l.Rows.Height*float64(l.Rows.Count)
	if bounds.H >= 170 {
		l.Below = bounds.Inset(0, l.Cells.Bottom()+4, 0, 0)
	}
	return l
}

// Cell returns the box of a row, given by its place in the Order, and a contact.
func (l MatrixLayout) Cell(row, contact int) paint.Rect {
	return paint.Rect{X: l.Cells.X + float64(contact)*l.column, Y: l.Rows.Box(row).Y, W: l.column, H: l.Rows.Height}
}

// At returns the pair under a point. On a signal's name, the contact is -1.
func (l MatrixLayout) At(p paint.Point) (signal, contact int, ok bool) {
	row, ok := l.Rows.At(p.Y)
	if !ok || p.X >= l.Cells.Right() {
		return 0, 0, false
	}
	return l.Order[row], max(-1, int(math.Floor((p.X-l.Cells.X)/l.column))), true
}

// Draw implements Figure.
func (f Matrix) Draw(ctx context.Context, c paint.Canvas) error {
	result, l := f.Result.Get(), f.Layout(c.Bounds)
	top, correlating := 0.2, 0
	for i, row := range result.Pairs {
		for _, p := range row {
			if p.R > top {
				top = math.Ceil(10*p.R) / 10
			}
		}
		correlating += min(1, len(result.Partners(i)))
	}
	scale := paint.Scale{Ramp: paint.Weights, Low: -top, High: top, Unit: "r"}
	for row := l.Rows.First; l.Rows.Shows(row); row++ {
		i := l.Order[row]
		name := paint.Style{Size: 10, Align: paint.Right, Bold: result.Partners(i) != nil}
		if !name.Bold {
			name.Ink = c.Muted
		}
		c.Text(l.Cells.X-4, l.Rows.Box(row).Center().Y, name.Fit(result.Signals[i].Name, l.Cells.X-8), name)
		for j, p := range result.Pairs[i] {
			drawCorrelation(c, l.Cell(row, j), p, scale)
		}
	}
	drawContactNames(c, l, result.Inputs.Contacts)
	if row := slices.Index(l.Order, f.Signal); l.Rows.Shows(row) {
		c.Frame(l.Cell(row, f.Contact).Inset(-2, -2, -2, -2), 2, c.Ink)
	}
	c.ColorBar(paint.Rect{X: l.Cells.Right() + 6, Y: l.Cells.Y + 6, W: 8, H: min(140, max(20, l.Cells.H-12))}, scale)
	f.drawKey(c, l, correlating)
	l.Rows.DrawScrollBar(c)
	if l.Below.H == 0 {
		return nil
	}
	c.HLine(0, c.Bounds.W, l.Below.Y, 1, c.Grid)
	return f.Pair.Draw(ctx, c.Sub(l.Below))
}

func (f Matrix) drawKey(c paint.Canvas, l MatrixLayout, correlating int) {
	x, y := c.Bounds.W-6, 8.0
	for _, key := range []struct {
		text string
		pair envelope.Pair
	}{{"delayed", envelope.Pair{Discovery: true}}, {"zero lag", envelope.Pair{Significant: true}}} {
		c.Text(x, y, key.text, muted(c, smallRight))
		x -= small.Width(key.text) + 9
		c.Fill(paint.Rect{X: x - 5, Y: y - 5, W: 10, H: 10}, weightScale.Color(0.4))
		markPair(c, paint.Point{X: x, Y: y}, 3, key.pair)
		x -= 12
	}
	result, kind := f.Result.Get(), "components"
	if result.Inputs.Surface.Components == nil {
		kind = "channels"
	}
	text := fmt.Sprintf("%d of %d %s %s correlate, %s", correlating, len(l.Order), result.Inputs.Surface.Modality.Title(), kind, BandText(result.Inputs.Band))
	if !c.Screen && l.Rows.Count < l.Rows.Total {
		text += fmt.Sprintf(" (%d shown)", l.Rows.Count)
	}
	title := paint.Style{Size: 11, Bold: true}
	c.Text(6, y, title.Fit(text, x-6), title)
}

func drawCorrelation(c paint.Canvas, box paint.Rect, p envelope.Pair, scale paint.Scale) {
	if math.IsNaN(p.R) {
		return
	}
	plate, gap := scale.Color(p.R), 0.0
	if box.W >= 10 {
		gap = 1
	}
	c.Fill(box.Inset(0, 0, gap, 1), plate)
	at := box.Center()
	if box.W >= 42 {
		c.Text(at.X+5, at.Y, phrase.Fixed(p.R, 2), paint.Style{Size: min(10.5, box.H-2), Align: paint.Middle, Ink: inkOn(plate)})
		at.X = box.X + 7
	}
	markPair(c, paint.Point{X: at.X - gap/2, Y: at.Y - 0.5}, min(3, max(1.4, 0.4*box.W)), p)
}

// markPair draws a dot for a significant pair and a ring for a delayed one, in a cell.
func markPair(c paint.Canvas, at paint.Point, radius float64, p envelope.Pair) {
	ink := paint.RGB(0x101010)
	if p.Significant {
		c.Disc(at, radius, ink)
	} else if p.Discovery {
		c.Disc(at, radius, paint.RGB(0xffffff))
		c.Ring(at, radius, radius/4, paint.Alpha(ink, 0.7))
	}
}

// drawContactNames names each column where there is room, and otherwise each electrode.
func drawContactNames(c paint.Canvas, l MatrixLayout, contacts []eeg.Derivation) {
	style, y := paint.Style{Size: 10, Align: paint.Middle}, l.Cells.Y-7
	each := !slices.ContainsFunc(contacts, func(d eeg.Derivation) bool { return style.Width(d.Name)+3 > l.column })
	for first := 0; first < len(contacts); {
		end := first + 1
		for end < len(contacts) && contacts[end].Electrode == contacts[first].Electrode {
			end++
		}
		left, width := l.Cell(0, first).X, float64(end-first)*l.column
		if first > 0 {
			c.VLine(left, y-4, l.Cells.Bottom(), 1, c.Muted)
		}
		name := paint.Style{Size: 10, Bold: true, Align: paint.Middle}
		switch numbered := l.column >= 16 && l.column >= name.Width(contacts[first].Electrode)+13; {
		case each || numbered:
			for j := first; j < end; j++ {
				text := contacts[j].Name
				if !each {
					if text = contacts[j].Contacts[0]; j > first {
						text = strings.TrimPrefix(text, contacts[j].Electrode)
					}
				}
				c.Text(l.Cell(0, j).Center().X, y, style.Fit(text, l.column+4), style)
			}
		default:
			c.Text(left+width/2, y, name.Fit(contacts[first].Electrode, width+2), name)
		}
		first = end
	}
}
