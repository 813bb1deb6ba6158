package conference

import (
	"context"
	"image"
	"slices"
	"time"

	"golang.org/x/image/draw"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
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

func (t *thumbnails) of(id int) figure.Ref[thumbnail] { return figure.RefTo(t.drawn[id]) }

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
		small, err := engine.Job[image.RGBA]{Run: func(ctx context.Context) (*image.RGBA, error) {
			return drawPin(ctx, st, st.Pins[i])
		}}.Do(ctx)
		return func() {
			if ctx.Err() != nil {
				return
			}
			cancel()
			drawn := &thumbnail{picture: small}
			if err != nil {
				drawn.problem = phrase.Sentence(err)
			}
			t.drawn[st.Pins[i].ID], t.cancel = drawn, nil
			t.host.Changed()
		}
	})
}

func drawPin(ctx context.Context, st *review.State, pin casefile.Pin) (*image.RGBA, error) {
	view, _ := figure.ViewNamed(pin.Figure)
	fork := st.ReadOnlyFork(ctx)
	if err := fork.ShowPin(pin); err != nil {
		return nil, err
	}
	f, err := figure.Await(fork, view.Show)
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
