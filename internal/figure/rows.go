package figure

import (
	"math"

	"ictus/internal/figure/paint"
)

// Rows is the part of a list that fits an area.
type Rows struct {
	Area paint.Rect
	// First and Count say which of the Total rows are shown.
	First, Count, Total int
	Height              float64
}

// FitRows shows as many rows as fit at the least height, and stretches them up to
// the most.
func FitRows(area paint.Rect, first, total int, least, most float64) Rows {
	count := min(total, max(1, int(area.H/least+1e-6)))
	return Rows{area, max(0, min(first, total-count)), count, total, min(most, area.H/float64(max(1, count)))}
}

// Box returns the area of a row, given by its place in the whole list.
func (r Rows) Box(row int) paint.Rect {
	return paint.Rect{X: r.Area.X, Y: r.Area.Y + float64(row-r.First)*r.Height, W: r.Area.W, H: r.Height}
}

// At returns the row at the height y.
func (r Rows) At(y float64) (row int, ok bool) {
	row = r.First + int(math.Floor((y-r.Area.Y)/r.Height))
	return row, r.Shows(row)
}

// Shows reports whether a row is among those shown.
func (r Rows) Shows(row int) bool { return row >= r.First && row < r.First+r.Count }

// Scrolled returns First after moving by some rows.
func (r Rows) Scrolled(rows int) int { return max(0, min(r.First+rows, r.Total-r.Count)) }

// Centered returns the First that puts a row in the middle.
func (r Rows) Centered(row int) int { return r.Scrolled(row - r.Count/2 - r.First) }

const scrollWidth = 10

// Track returns the scroll bar's area, which is empty where all rows are shown.
func (r Rows) Track() paint.Rect {
	if r.Count >= r.Total {
		return paint.Rect{}
	}
	return paint.Rect{X: r.Area.Right() - scrollWidth, Y: r.Area.Y, W: scrollWidth, H: r.Area.H}
}

// Dragged returns First with the scroll bar held at the height y.
func (r Rows) Dragged(y float64) int {
	return r.Centered(int((y - r.Area.Y) / r.Area.H * float64(r.Total)))
}

// DrawScrollBar draws the scroll bar, in the window and where rows are hidden.
func (r Rows) DrawScrollBar(c paint.Canvas) {
	track := r.Track()
	if track.H == 0 || !c.Screen {
		return
	}
	track = track.Inset(3, 0, 1, 0)
	c.Fill(track, c.Panel)
	length := max(16, track.H*float64(r.Count)/float64(r.Total))
	top := track.Y + (track.H-length)*float64(r.First)/float64(r.Total-r.Count)
	c.Fill(paint.Rect{X: track.X, Y: top, W: track.W, H: length}, paint.Alpha(c.Muted, 0.6))
}

// DrawSelection highlights a row.
func (r Rows) DrawSelection(c paint.Canvas, row int) {
	c.Fill(r.Box(row).Inset(0, 0, r.Track().W, 0), paint.Alpha(c.Accent, 0.13))
}
