package conference

import (
	"context"
	"fmt"
	"image"
	"slices"
	"time"

	"golang.org/x/image/draw"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/internal/review/engine"
	"ictus/ui/internal/host"
)

// thumbnail is a pin's figure in small, or why it has none. It is immutable.
type thumbnail struct {
	picture *image.RGBA
	problem string
}

// thumbnails draws the pins' figures one at a time, again after each edit of the case.
type thumbnails struct {
	host     *host.Host
	revision engine.Key
	drawn    map[int]*thumbnail // by pin
	cancel   func()             // set while one is being drawn
}

// rest lets a drag or a burst of edits end before a thumbnail is drawn for it.
const rest = 250 * time.Millisecond

func (t *thumbnails) of(id int) figure.Same[thumbnail] { return figure.Refer(t.drawn[id]) }

func (t *thumbnails) stop() {
	if t.cancel != nil {
		t.cancel()
	}
}

func (t *thumbnails) update(st *review.State) {
	wait := time.Duration(0)
	if revision := st.Revision(); revision != t.revision {
		t.stop()
		t.revision, t.drawn, t.cancel, wait = revision, map[int]*thumbnail{}, nil, rest
	}
	i := slices.IndexFunc(st.Pins, func(pin casefile.Pin) bool { return t.drawn[pin.ID] == nil })
	if i < 0 || t.cancel != nil {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	t.cancel = cancel
	t.host.Go(func() func() {
		select {
		case <-ctx.Done():
		case <-time.After(wait):
		}
		small, err := engine.Job[image.RGBA]{Err: st.Orphaned(st.Pins[i]), Run: func(ctx context.Context) (*image.RGBA, error) {
			return drawPin(ctx, st, st.Pins[i])
		}}.Do(ctx)
		return func() {
			if ctx.Err() != nil {
				return
			}
			cancel()
			drawn := &thumbnail{picture: small}
			if err != nil {
				drawn.problem = host.Sentence(err)
			}
			t.drawn[st.Pins[i].ID], t.cancel = drawn, nil
			t.host.Changed()
		}
	})
}

func drawPin(ctx context.Context, st *review.State, pin casefile.Pin) (*image.RGBA, error) {
	view, _ := viewNamed(pin.Figure)
	aside := st.Aside(ctx)
	if err := aside.ShowPin(pin); err != nil {
		return nil, err
	}
	f, err := figure.Await(aside, view.Show)
	if err != nil {
		return nil, err
	}
	large, small := image.NewRGBA(image.Rect(0, 0, 880, 495)), image.NewRGBA(image.Rect(0, 0, 352, 198))
	if err := f.Draw(ctx, paint.New(large, 1, paint.Light())); err != nil {
		return nil, err
	}
	draw.CatmullRom.Scale(small, small.Rect, large, large.Rect, draw.Src, nil)
	return small, nil
}

// shelf is the picture of the tray.
type shelf struct {
	Slides          []slide
	First, Selected int
}

type slide struct {
	ID        int
	Title     string
	Thumbnail figure.Same[thumbnail]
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
