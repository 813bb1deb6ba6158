package figure

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"ictus/analysis/anatomy"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
)

// drawTopography draws a component's weights: on a head for the scalp, and
// otherwise electrode by electrode.
func drawTopography(c paint.Canvas, box paint.Rect, w Weights) {
	if w.onScalp() {
		drawHead(c, box, w.Components.Get().Channels, w.relative())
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

func blocksOf(w Weights) []*block {
	components := w.Components.Get()
	var blocks []*block
	for i, weight := range w.relative() {
		channel := components.Source.Channels[components.Recorded[i].Terms[0].Channel]
		k := slices.IndexFunc(blocks, func(b *block) bool { return b.name == channel.Electrode })
		if k < 0 {
			k, blocks = len(blocks), append(blocks, &block{name: channel.Electrode, columns: max(1, channel.Columns), cells: map[int]float64{}})
		}
		b, cell := blocks[k], max(0, channel.Number-1)
		b.cells[cell], b.rows = weight, max(b.rows, cell/b.columns+1)
	}
	return blocks
}

func drawElectrodes(c paint.Canvas, box paint.Rect, w Weights) {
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

// onHead returns where a scalp electrode lies in a head of radius 1, seen from above.
func onHead(name string) (x, y float64, ok bool) {
	const behind, rim = 18, 0.6 * math.Pi // the head's centre, in mm; the polar angle of the outline
	p, ok := anatomy.ScalpPosition(strings.TrimSuffix(name, review.ScalpSuffix))
	flat := math.Hypot(p.X, p.Y+behind)
	reach := min(1, math.Atan2(flat, p.Z)/rim) / max(flat, 1e-9)
	return p.X * reach, -(p.Y + behind) * reach, ok
}

// drawHead shows the head from above, nose up, with weights from -1 to 1 interpolated.
// It returns where the electrodes that it knows were drawn, by index.
func drawHead(c paint.Canvas, box paint.Rect, names []string, weights []float64) map[int]paint.Point {
	type site struct {
		x, y, weight float64
		index        int
	}
	var sites []site
	for i, name := range names {
		if x, y, ok := onHead(name); ok {
			sites = append(sites, site{x, y, weights[i], i})
		}
	}
	radius, center := min(box.W/2-10, box.H/2-2), box.Center()
	center.Y += 2
	square := paint.Rect{X: center.X - radius, Y: center.Y - radius, W: 2 * radius, H: 2 * radius}
	c.Polygon([]paint.Point{{X: center.X - 4, Y: square.Y + 2}, {X: center.X, Y: square.Y - 4}, {X: center.X + 4, Y: square.Y + 2}}, c.Muted)
	c.Shade(square, func(v float64) func(float64) color.NRGBA {
		return func(u float64) color.NRGBA {
			x, y := 2*u-1, 2*v-1
			if x*x+y*y > 1 || sites == nil {
				return color.NRGBA{}
			}
			sum, total := 0.0, 0.0
			for _, s := range sites {
				near := (x-s.x)*(x-s.x) + (y-s.y)*(y-s.y) + 0.02
				sum, total = sum+s.weight/(near*near), total+1/(near*near)
			}
			return weightScale.Color(sum / total)
		}
	})
	c.Ring(center, radius, 1.2, c.Muted)
	places := map[int]paint.Point{}
	for _, s := range sites {
		places[s.index] = paint.Point{X: center.X + s.x*radius, Y: center.Y + s.y*radius}
		c.Disc(places[s.index], 0.8, paint.RGB(0x202020))
	}
	c.Text(square.X-3, center.Y, "L", smallRight)
	c.Text(square.Right()+3, center.Y, "R", small)
	return places
}
