package figure

import (
	"context"
	"errors"
	"image"
	"io"
	"math"
	"time"

	"ictus/internal/engine"
	"ictus/internal/figure/paint"
	"ictus/internal/fileio/video"
	"ictus/internal/phrase"
	"ictus/viewer3d"
)

// AnimatedView names the view that can be exported as an animation.
const AnimatedView = "strip"

// frameTime is how long an animation shows each latency. The last stays twice as long.
const frameTime = 800 * time.Millisecond

// still is one frame of the propagation: the map at a latency, over a time axis.
type still struct {
	Strip
	renderer *viewer3d.Renderer
}

// Draw implements Figure.
func (f still) Draw(ctx context.Context, c paint.Canvas) error {
	brain, field := f.Brain, f.Brain.Field.(mapField)
	field.latency = f.Current
	brain.Field = field
	brain.Render(c.Sub(c.Bounds.Inset(0, 0, 0, 34)), f.renderer, viewer3d.Fine)

	latencies, axis := f.Latencies(), c.Bounds.Inset(96, c.Bounds.H-24, 30, 0)
	step := axis.W / float64(max(1, len(latencies)-1))
	c.Text(6, axis.Y+14, "s from onset", muted(c, small))
	c.HLine(axis.X, axis.Right(), axis.Y, 3, c.Grid)
	c.HLine(axis.X, axis.X+float64(f.Current)*step, axis.Y, 3, c.Accent)
	for k := 0; k < len(latencies); k += int(math.Ceil(36 / step)) {
		c.VLine(axis.X+float64(k)*step, axis.Y+1.5, axis.Y+6, 1, c.Muted)
		c.Text(axis.X+float64(k)*step, axis.Y+14, phrase.Signed(phrase.Plain(latencies[k])), smallMid)
	}
	c.Disc(paint.Point{X: axis.X + float64(f.Current)*step, Y: axis.Y}, 6, c.Accent)
	return ctx.Err()
}

// film returns the number of frames, and the function that draws one.
func (s Sheet) film(ctx context.Context, size Size) (int, func(k int) (*image.RGBA, error), error) {
	strip, ok := s.Figure.(Strip)
	if !ok {
		return 0, nil, errors.New("only the propagation can be animated: choose that view")
	}
	renderer := new(viewer3d.Renderer)
	return len(strip.Latencies()), func(k int) (*image.RGBA, error) {
		strip.Current = k
		s.Figure = still{strip, renderer}
		return s.Render(ctx, size)
	}, nil
}

func (s Sheet) writeGIF(ctx context.Context, w io.Writer, size Size) error {
	frames, draw, err := s.film(ctx, size)
	if err != nil {
		return err
	}
	var samples []*image.RGBA
	for _, k := range []int{0, frames / 2, frames - 1} {
		img, err := draw(k)
		if err != nil {
			return err
		}
		samples = append(samples, img)
	}
	animation := paint.NewGIF(samples...)
	for k := range frames {
		img, err := draw(k)
		if err != nil {
			return err
		}
		animation.Add(img, frameTime*time.Duration(1+(k+1)/frames))
		engine.Progress(ctx)(float64(k+1) / float64(frames))
	}
	return animation.Write(w)
}

func (s Sheet) writeMP4(ctx context.Context, w io.Writer, size Size) error {
	frames, draw, err := s.film(ctx, size)
	if err != nil {
		return err
	}
	return video.WriteMP4(ctx, w, image.Pt(size.Width, size.Height), frameTime, func(yield func(*image.RGBA, error) bool) {
		for k := 0; k <= frames && yield(draw(min(k, frames-1))); k++ {
			engine.Progress(ctx)(float64(k) / float64(frames))
		}
	})
}
