package conference

import (
	"context"
	"fmt"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
)

// shelf is the picture of the tray.
type shelf struct {
	Slides          []slide
	First, Selected int
}

type slide struct {
	ID        int
	Title     string
	Thumbnail figure.Ref[thumbnail]
}

const captionHeight = 38

func (f shelf) Caption() string { return "" }

func (f shelf) layout(bounds paint.Rect) figure.Rows {
	height := min(bounds.W-18, 352)*9/16 + captionHeight
	return figure.FitRows(bounds, f.First, len(f.Slides), height, height)
}

func (f shelf) Draw(_ context.Context, c paint.Canvas) error {
	rows, style := f.layout(c.Bounds), paint.Style{Size: 11}
	for i := rows.First; rows.Shows(i); i++ {
		s, box := f.Slides[i], rows.Box(i)
		if s.ID == f.Selected {
			rows.DrawSelection(c, i)
		}
		frame := paint.Rect{X: 6, Y: box.Y + 5, W: min(box.W-18, 352), H: box.H - captionHeight}
		write := func(text string, y float64, most int, style paint.Style) {
			for k, line := range figure.FitLines(style, text, frame.W-4, most) {
				c.Text(frame.X+2, y+13*float64(k), line, style)
			}
		}
		c.Fill(frame, c.Panel)
		switch t := s.Thumbnail.Get(); {
		case t == nil:
			write("Drawing…", frame.Center().Y, 1, paint.Style{Size: 11, Ink: c.Muted})
		case t.picture == nil:
			write(t.problem, frame.Y+10, int(frame.H/13)-1, paint.Style{Size: 11, Ink: c.Warning})
		default:
			c.Picture(frame, t.picture)
		}
		c.Frame(frame, 1, c.Grid)
		write(fmt.Sprintf("%d. %s", i+1, s.Title), frame.Bottom()+10, 2, style)
	}
	rows.DrawScrollBar(c)
	return nil
}
