package plot

import (
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
)

// Scroller moves the rows of a plot's figure.
type Scroller struct {
	rows     func() figure.Rows
	first    func() int
	setFirst func(int)
	rest     float64 // of a row, left over from a touch pad
}

// ScrollWith makes the rows on screen scroll: by their bar, which comes before OnTap and
// OnDrag, and by the wheel where there is no OnScroll. first reads the top row.
func (p *Plot) ScrollWith(rows func() figure.Rows, first func() int, setFirst func(int)) *Scroller {
	p.scroller = &Scroller{rows: rows, first: first, setFirst: setFirst}
	return p.scroller
}

// Scroll is ScrollWith for a top row that is kept in the case's view.
func (p *Plot) Scroll(rows func() figure.Rows, first func(*casefile.View) *int) *Scroller {
	return p.ScrollWith(rows,
		func() int { return *first(new(p.host.State().View)) },
		func(row int) { p.host.UpdateView(func(v *casefile.View) { *first(v) = row }) })
}

// ScrollOwn is ScrollWith for a top row that the case does not keep.
func (p *Plot) ScrollOwn(rows func() figure.Rows, first *int) {
	p.ScrollWith(rows, func() int { return *first }, func(row int) {
		*first = row
		p.host.Changed()
	})
}

// Wheel scrolls by some clicks of the wheel.
func (s *Scroller) Wheel(clicks float64) {
	s.rest += clicks * float64(min(3, max(1, s.rows().Count/4)))
	whole := int(s.rest)
	s.rest -= float64(whole)
	s.By(whole)
}

// By scrolls by some rows. The rows on screen may lag behind the case, so it
// counts from the case.
func (s *Scroller) By(count int) {
	rows := s.rows()
	rows.First = min(s.first(), rows.Total-rows.Count)
	s.setFirst(rows.Scrolled(count))
}

// Reveal brings a row into view.
func (s *Scroller) Reveal(row int) {
	if rows := s.rows(); row >= 0 && !rows.Shows(row) {
		s.setFirst(rows.Centered(row))
	}
}

// grab returns the drag of the scroll bar, or nil where the point is on none.
func (s *Scroller) grab(from paint.Point) Drag {
	if s == nil {
		return nil
	}
	rows := s.rows()
	if !rows.Track().Contains(from) {
		return nil
	}
	return func(to paint.Point, _ bool) { s.setFirst(rows.Dragged(to.Y)) }
}
