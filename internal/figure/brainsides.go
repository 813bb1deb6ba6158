package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/study/imaging"
)

// sideLetter is L or R.
func sideLetter(side anatomy.Side) string { return side.Title()[:1] }

// sideways reports whether left and right lie one behind the other, too nearly to have
// a letter each.
func (f Brain) sideways() bool {
	right, up, _ := f.View.Camera.Axes()
	return math.Hypot(right.X, up.X) < 0.5
}

// pointOfView says, of a sideways picture, which hemisphere is seen and from where.
func (f Brain) pointOfView() (seen anatomy.Side, from string) {
	side := f.View.CameraSide()
	if _, onSkin := f.Field.(skinField); !onSkin && f.View.Only == opposite(side) {
		return f.View.Only, string(f.View.Only) + " hemisphere, from the midline"
	}
	return side, "from the " + string(side)
}

// drawSides labels left and right, and front and back, where they lie in the picture,
// and says what lies on the far side. It returns the room that this takes, and the box
// of the far side's notice, which is empty where there is none.
func (f Brain) drawSides(c paint.Canvas, area paint.Rect) (taken []paint.Rect, notice paint.Rect) {
	right, up, _ := f.View.Camera.Axes()
	letter := func(direction r3.Vec, text string, style paint.Style) {
		x, y := r3.Dot(direction, right), -r3.Dot(direction, up)
		length := math.Hypot(x, y)
		if length < 0.5 {
			return
		}
		style.Align = paint.Middle
		x, y = area.Center().X+x/length*min(area.W/2+3, 0.74*area.H), area.Center().Y+y/length*min(area.H/2-7, 0.74*area.W)
		c.Text(x, y, text, style)
		taken = append(taken, style.Box(x, y, text))
	}
	// The letters grow with the picture, to be read from the back of a room or in a thumbnail.
	side := paint.Style{Size: 17, Bold: true}
	if area.W > 500 && area.H > 400 {
		side.Size = 28
	}
	letter(r3.Vec{Y: 1}, "A", muted(c, paint.Style{}))
	letter(r3.Vec{Y: -1}, "P", muted(c, paint.Style{}))
	letter(r3.Vec{X: 1}, "R", side)
	letter(r3.Vec{X: -1}, "L", side)
	top := 23.0
	if f.sideways() {
		seen, from := f.pointOfView()
		y, x := top+side.Size/2, 11+side.Width(sideLetter(seen))
		c.Text(6, y, sideLetter(seen), side)
		c.Text(x, y+1, from, small)
		taken = append(taken, side.Box(6, y, sideLetter(seen)), small.Box(x, y+1, from))
		top += side.Size + 2
	}
	notice = f.drawFarNotice(c, top, taken)
	return append(taken, notice), notice
}

// farNotice says what lies in the hemisphere that is behind the other, or left out.
type farNotice struct {
	// heading names the hemisphere. It is empty where there is nothing to say.
	heading string
	// findings names the results there.
	findings []string
}

// unseenSide returns the hemisphere that is behind the other or left out, or "".
func (f Brain) unseenSide() anatomy.Side {
	if _, onSkin := f.Field.(skinField); onSkin {
		return ""
	}
	return cmp.Or(f.FarSide(), opposite(f.View.Only))
}

func (f Brain) farNotice() farNotice {
	side := f.unseenSide()
	if side == "" {
		return farNotice{}
	}
	n := farNotice{side.Title() + " side, behind", f.findingsOn(side)}
	if f.View.Only != "" {
		n.heading = side.Title() + " side, not shown"
	}
	implanted := slices.ContainsFunc(f.electrodes(), func(e imaging.Electrode) bool {
		return slices.ContainsFunc(e.Contacts, func(c imaging.Contact) bool { return f.isFarContact(e.Type, c.Position) })
	})
	if n.findings == nil && !implanted {
		return farNotice{}
	}
	return n
}

// farCaption is the notice in a sentence or two.
func (f Brain) farCaption() string {
	n := f.farNotice()
	key := ""
	if far := f.FarSide(); far != "" && n.heading != "" {
		key = "Hollow, dashed or striped: on the " + string(far) + ", behind the hemisphere in view."
	}
	if n.findings == nil {
		return key
	}
	return sentences(n.heading+": "+phrase.Few(n.findings)+".", key)
}

// drawFarNotice writes the notice at the left edge, below top and clear of the letters.
// It stands out where a result lies on that side.
func (f Brain) drawFarNotice(c paint.Canvas, top float64, letters []paint.Rect) paint.Rect {
	const indent, lineHeight = 19, 13.0
	n := f.farNotice()
	if n.heading == "" {
		return paint.Rect{}
	}
	style, lines := muted(c, small), []string{n.heading}
	if n.findings != nil {
		style.Bold, style.Ink = true, c.Warning
		lines = append([]string{n.heading + ":"}, FitLines(style, phrase.Few(n.findings), max(style.Width(n.heading), c.Bounds.W/5), 2)...)
	}
	box := paint.Rect{X: 3, Y: top, H: lineHeight*float64(len(lines)) + 2}
	for _, line := range lines {
		box.W = max(box.W, indent+style.Width(line))
	}
	for _, letter := range letters {
		if box.Inset(0, 2, 0, 0).Overlaps(letter) {
			box.Y = letter.Bottom()
		}
	}
	c.Fill(box, paint.Alpha(c.Background, 0.8))
	drawDiamond(c, paint.Point{X: 11, Y: box.Y + 7.5}, 4.2, 1.2, style.Ink)
	for i, line := range lines {
		c.Text(indent, box.Y+7.5+lineHeight*float64(i), line, style)
	}
	return box
}
