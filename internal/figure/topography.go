package figure

import (
	"math"
	"slices"

	"ictus/internal/figure/paint"
)

// drawTopography draws a component's weights: on a head for the scalp, and
// otherwise electrode by electrode.
func drawTopography(c paint.Canvas, box paint.Rect, w componentWeights) {
	if w.onScalp() {
		drawHead(c, box, w.Components.Get().Channels, w.relative(), false)
	} else {
		drawElectrodes(c, box, w)
	}
}

// block is an electrode's cells: a column for a shaft or a strip, with contact 1 at
// the top, or a grid's own rows.
type block struct {
	name          string
	columns, rows int
	cells         map[int]float64 // by contact number, from 0
}

func blocksOf(w componentWeights) []*block {
	components := w.Components.Get()
	var blocks []*block
	for i, weight := range w.relative() {
		channel := components.Montaged.Channels[components.Recorded[i].Terms[0].Channel]
		k := slices.IndexFunc(blocks, func(b *block) bool { return b.name == channel.Electrode })
		if k < 0 {
			k, blocks = len(blocks), append(blocks, &block{name: channel.Electrode, columns: max(1, channel.Columns), cells: map[int]float64{}})
		}
		b, cell := blocks[k], max(0, channel.Number-1)
		b.cells[cell], b.rows = weight, max(b.rows, cell/b.columns+1)
	}
	return blocks
}

func drawElectrodes(c paint.Canvas, box paint.Rect, w componentWeights) {
	const gap = 0.25 // of a cell, between electrodes
	blocks := blocksOf(w)
	across, down, square := -gap, 1, false
	for _, b := range blocks {
		across, down, square = across+float64(b.columns)+gap, max(down, b.rows), square || b.columns > 1
	}
	width, height := min(box.W/across, 24), (box.H-9)/float64(down)
	if square {
		width = min(width, height)
		height = width
	}
	style := paint.Style{Size: min(10, max(8, 0.6*width)), Align: paint.Middle}
	type label struct {
		name              string
		x, foot, strength float64
	}
	var labels []label
	var taken []paint.Rect
	x := box.X
	for _, b := range blocks {
		strength := 0.0
		for cell, weight := range b.cells {
			c.Fill(paint.Rect{X: x + float64(cell%b.columns)*width, Y: box.Y + 9 + float64(cell/b.columns)*height, W: width, H: height}, weightScale.Color(weight))
			strength = max(strength, math.Abs(weight))
		}
		cells := paint.Rect{X: x, Y: box.Y + 9, W: float64(b.columns) * width, H: float64(b.rows) * height}
		labels, taken = append(labels, label{b.name, cells.Center().X, cells.Bottom() + 6, strength}), append(taken, cells)
		x += (float64(b.columns) + gap) * width
	}
	// Where names would collide, the electrodes that weigh most keep theirs on top,
	// and the others go under their columns if there is room.
	slices.SortStableFunc(labels, func(a, b label) int { return int(1000 * (b.strength - a.strength)) })
	for _, l := range labels {
		if style.Ink = c.Ink; l.strength < 0.3 {
			style.Ink = c.Muted
		}
		for _, y := range []float64{box.Y + 3.5, l.foot} {
			at := paint.Rect{X: l.x - style.Width(l.name)/2 - 1, Y: y - 4, W: style.Width(l.name) + 2, H: 8}
			if at.Bottom() <= box.Bottom()+2 && !slices.ContainsFunc(taken, at.Overlaps) {
				taken = append(taken, at)
				c.Text(l.x, y, l.name, style)
				break
			}
		}
	}
}
