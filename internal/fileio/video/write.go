package video

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"iter"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// WriteMP4 has ffmpeg encode pictures of one size, each shown for some time, as a
// film that presentation programs play. An odd side gains a white line. It fails with
// the first error among the pictures. With no ffmpeg, it says how to get it.
func WriteMP4(ctx context.Context, w io.Writer, size image.Point, each time.Duration, pictures iter.Seq2[*image.RGBA, error]) error {
	ffmpeg, found := findFFmpeg()
	if !found {
		return errors.New("an MP4 needs the free program ffmpeg, which was not found, and a GIF does not: " + advice())
	}
	dir, err := os.MkdirTemp("", "ictus") // an MP4's index is written last, at its start
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	film := filepath.Join(dir, "film.mp4")
	// The codec is ffmpeg's choice, H.264 where it has it. One of the two qualities applies.
	cmd := exec.CommandContext(ctx, ffmpeg, "-hide_banner", "-loglevel", "error",
		"-f", "rawvideo", "-pixel_format", "rgba", "-video_size", fmt.Sprintf("%dx%d", size.X, size.Y),
		"-framerate", fmt.Sprintf("1000/%d", each.Milliseconds()), "-i", "pipe:0",
		"-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white,scale=out_color_matrix=bt709,format=yuv420p,fps=10",
		"-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "bt709",
		"-crf", "16", "-q:v", "2", "-movflags", "+faststart", "file:"+film)
	hideConsole(cmd)
	var said bytes.Buffer
	cmd.Stderr = &said
	input, err := cmd.StdinPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return fmt.Errorf("ffmpeg cannot be started: %w", err)
	}
	err = feed(input, size, pictures)
	_ = input.Close() // Wait reports what went wrong
	switch ended := cmd.Wait(); {
	case ctx.Err() != nil:
		return ctx.Err()
	case ended != nil && (err == nil || errors.Is(err, io.ErrClosedPipe)):
		return fmt.Errorf("ffmpeg could not make the film (%w): %.300s", ended, bytes.TrimSpace(said.Bytes()))
	case err != nil:
		return err
	}
	data, err := os.ReadFile(film)
	if err == nil {
		_, err = w.Write(data)
	}
	return err
}

func feed(w io.Writer, size image.Point, pictures iter.Seq2[*image.RGBA, error]) error {
	for img, err := range pictures {
		if err != nil {
			return err
		}
		if img.Rect.Size() != size {
			return fmt.Errorf("a picture's size is %v, and the film's is %v", img.Rect.Size(), size)
		}
		for y := range size.Y {
			if _, err := w.Write(img.Pix[y*img.Stride:][:4*size.X]); err != nil {
				return io.ErrClosedPipe
			}
		}
	}
	return nil
}
