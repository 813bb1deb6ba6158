package video

import (
	"context"
	"errors"
	"fmt"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fileio/video"
	"ictus/internal/phrase"
)

// frame is the picture at a time of the video.
type frame struct {
	video   figure.Ref[video.Video]
	seconds float64
	of      string
	playing bool
}

func (frame) Caption() string { return "" }

func (f frame) Draw(ctx context.Context, c paint.Canvas) error {
	style := paint.Style{Size: 10.5, Ink: c.Muted}
	c.Text(6, c.Bounds.H-8, fmt.Sprintf("At %s: %s s of the video's %.2f s", f.of, phrase.Fixed(f.seconds, 2), f.video.Get().Duration), style)
	if f.playing {
		// The next frame outdates this one at once. On a slow machine, giving each up
		// would start ffmpeg again and again, and show nothing.
		ctx = context.WithoutCancel(ctx)
	}
	img, err := f.video.Get().Frame(ctx, f.seconds)
	switch {
	case errors.Is(err, video.ErrOutside):
		c.Text(c.Bounds.W/2, c.Bounds.H/2, phrase.Sentence(err), paint.Style{Align: paint.Middle})
	case err != nil:
		return &Error{err}
	default:
		c.Picture(c.Bounds.Inset(0, 0, 0, 16), img)
	}
	return nil
}
