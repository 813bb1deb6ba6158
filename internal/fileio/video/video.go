package video

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// ErrOutside is returned by Frame for a time before the first frame or after the last.
var ErrOutside = errors.New("there is no video at this time")

// Video is an open video file. Its methods are safe for concurrent use.
type Video struct {
	// Duration is the seconds from the first frame to the end of the last.
	// FrameRate is the frames a second that the file states; the true rate may vary.
	Duration, FrameRate float64
	// Width and Height are those of the images that Frame returns: upright, with
	// square pixels, and at most 960 wide.
	Width, Height int

	source source
	scale  string
	// open ends with Close.
	open  context.Context
	close context.CancelFunc
	// turn is a lock on stream that a waiter can give up.
	turn   chan struct{}
	stream *stream
}

// Open reads a video's size and duration. ctx bounds only this call. The caller
// must Close the video.
func Open(ctx context.Context, path string) (*Video, error) {
	ffmpeg, found := findFFmpeg()
	if !found {
		return nil, errors.New("showing video needs the free program ffmpeg, which was not found: " + advice() + ", then open the video again")
	}
	path, err := filepath.Abs(path)
	if err == nil {
		err = readable(path)
	}
	if err != nil {
		return nil, fmt.Errorf("the video cannot be opened, so choose its file again: %w", err)
	}
	v := &Video{source: source{ffmpeg: ffmpeg, path: path, syncOption: "-fps_mode"}, turn: make(chan struct{}, 1)}
	v.open, v.close = context.WithCancel(context.Background())
	if err := v.probe(ctx); err != nil {
		v.Close()
		return nil, err
	}
	return v, nil
}

func readable(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a file", path)
	}
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	return f.Close()
}

// Frame returns the picture that is on screen at a time from 0 up to, but not
// including, Duration: the last one that starts no later. The image is the
// caller's to keep or change.
//
// Times that rise in small steps are read from one running ffmpeg. Going back, or
// far ahead, starts another. Cancelling ctx leaves the running one usable.
func (v *Video) Frame(ctx context.Context, seconds float64) (*image.RGBA, error) {
	if !(seconds >= 0 && seconds < v.Duration) {
		return nil, ErrOutside
	}
	select {
	case v.turn <- struct{}{}:
		defer func() { <-v.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	// Times are rounded to microseconds, those of the first frame and of this one.
	f, err := v.find(ctx, fromSeconds(seconds)+2*time.Microsecond)
	switch {
	case v.open.Err() != nil:
		return nil, fmt.Errorf("the video is closed: %w", fs.ErrClosed)
	case err != nil:
		if ctx.Err() == nil {
			v.stop()
		}
		return nil, err
	}
	picture := *f.picture
	picture.Pix = slices.Clone(picture.Pix)
	return &picture, nil
}

// find starts ffmpeg ever earlier until it gives a frame at or before t. A file
// without an index is entered at an arbitrary place, and one of variable rate may
// hold a picture for long.
func (v *Video) find(ctx context.Context, t time.Duration) (*frame, error) {
	least := max(200*time.Millisecond, fromSeconds(2/v.FrameRate))
	for back := least; ; {
		if err := errors.Join(ctx.Err(), v.open.Err()); err != nil {
			return nil, err
		}
		if v.stream == nil || !v.stream.leadsTo(t) {
			v.stop()
			var err error
			// Decoding a frame costs far less than delivering it, so the seek retreats first.
			if v.stream, err = v.source.play(v.open, t-back, max(t-max(least, back/10), 0), v.scale); err != nil {
				return nil, err
			}
			back *= 10
		}
		if f, err := v.stream.advance(ctx, t); f != nil || err != nil {
			return f, err
		}
		if v.stream.from == 0 {
			return nil, errors.New("the video has changed since it was opened: open it again")
		}
		v.stop()
	}
}

func (v *Video) stop() {
	if v.stream != nil {
		v.stream.stop()
		v.stream = nil
	}
}

// Close ends ffmpeg and any call to Frame that is under way. It may be called twice.
func (v *Video) Close() {
	v.close()
	v.turn <- struct{}{}
	v.stop()
	<-v.turn
}
