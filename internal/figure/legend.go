package figure

import (
	"image/color"

	"ictus/internal/figure/paint"
)

// legend explains the colours of a picture of the brain.
type legend struct {
	title       string
	scale, also paint.Scale // with no Ramp, no bar is drawn
	note        string
	keys        []key
}

// key is a colour that is not on the scale.
type key struct {
	ink  color.NRGBA
	text string
}

// draw puts the title at the top left of the area, the bar at the top right, and
// the keys at the bottom right.
func (l legend) draw(c paint.Canvas, area paint.Rect) {
	title := paint.Style{Bold: true}
	c.Text(area.X+6, area.Y+11, title.Fit(l.title, area.W-50), title)
	bar := paint.Rect{X: area.Right() - 40, Y: area.Y + 26, W: 10, H: min(150, max(24, area.H/2-48))}
	for _, scale := range []paint.Scale{l.scale, l.also} {
		if scale.Ramp != nil {
			c.ColorBar(bar, scale)
			bar.Y, bar.H = bar.Bottom()+30, max(20, bar.H/2)
		}
	}
	note := muted(c, smallRight)
	lines := note.Wrap(l.note, area.W-10)
	under := len(l.keys)
	if note.Width(l.note) > area.W-18-small.Width(templateNotice) { // which has the left of the last line
		under = max(1, under)
	}
	for i, line := range lines {
		c.Tag(area.Right()-6, area.Bottom()-9-13*float64(under+len(lines)-1-i), line, note, paint.Alpha(c.Background, 0.85))
	}
	for i, k := range l.keys {
		y := area.Bottom() - 9 - 13*float64(len(l.keys)-1-i)
		c.Text(area.Right()-17, y, k.text, muted(c, smallRight))
		c.Disc(paint.Point{X: area.Right() - 9, Y: y}, 4.5, c.Muted)
		c.Disc(paint.Point{X: area.Right() - 9, Y: y}, 3.8, k.ink)
	}
}
