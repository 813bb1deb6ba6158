package video

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const (
	maxWidth, maxHeight = 960, 8192
	patience            = time.Minute
)

// frame is a picture with its time after the first frame.
type frame struct {
	at      time.Duration
	size    image.Point
	picture *image.RGBA
}

// stream is one run of ffmpeg. Pictures come on its output and their times in its log.
type stream struct {
	// from is the earliest time that the stream was asked for.
	from          time.Duration
	frames        chan *frame
	kill          context.CancelFunc
	current, next *frame
	// log and failure may be read once frames is closed.
	log     strings.Builder
	failure error
}

// play decodes from seek and delivers the frames from from, with the given
// arguments for ffmpeg's scale filter. The first comes late where the seek overshoots.
func (s source) play(ctx context.Context, seek, from time.Duration, scale string) (*stream, error) {
	filters := "settb=AVTB,scale=" + scale + ":flags=bilinear,format=rgba,showinfo=checksum=0"
	if from > 0 {
		// After a seek, pictures are only whole from a key frame on.
		filters = "select='st(0,ld(0)+key)*gte(t," + decimal(s.first+from) + ")'," + filters
	}
	ctx, kill := context.WithCancel(ctx)
	// Renumbering keeps the encoder from refusing equal or negative times.
	cmd := s.command(ctx, seek, "-vf", filters+",setpts=N/TB", s.syncOption, "passthrough", "-f", "rawvideo")
	pixels, outErr := cmd.StdoutPipe()
	log, logErr := cmd.StderrPipe()
	err := errors.Join(outErr, logErr)
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		kill()
		return nil, fmt.Errorf("%s does not start, so install ffmpeg again: %w", s.ffmpeg, err)
	}
	st := &stream{from: from, frames: make(chan *frame, 1), kill: kill}
	announced := make(chan *frame, 256)
	go st.readLog(log, s.first, announced)
	go func() {
		defer close(st.frames)
		for f := range announced {
			if f.size.X > maxWidth || f.size.Y > maxHeight {
				kill()
				continue
			}
			f.picture = image.NewRGBA(image.Rectangle{Max: f.size})
			if _, err := io.ReadFull(pixels, f.picture.Pix); err == nil {
				st.frames <- f
			}
		}
		st.failure = cmd.Wait()
	}()
	return st, nil
}

var frameLine = regexp.MustCompile(`\bn: *\d+ pts: *(-?\d+) .* s:(\d+)x(\d+) `)

// readLog announces each frame, and keeps the start of the rest of the log.
func (st *stream) readLog(log io.Reader, first time.Duration, announced chan<- *frame) {
	defer close(announced)
	lines := bufio.NewScanner(log)
	for lines.Scan() {
		line := lines.Text()
		// The file's name and its tags are echoed, and may say anything.
		echoed := strings.HasPrefix(line, "  ") || strings.HasPrefix(line, "Input")
		if m := frameLine.FindStringSubmatch(line); m != nil && !echoed {
			announced <- &frame{
				at:   time.Duration(number(m[1]))*time.Microsecond - first,
				size: image.Pt(int(number(m[2])), int(number(m[3]))),
			}
		} else if st.log.Len() < 1<<16 {
			st.log.WriteString(line + "\n")
		}
	}
	if lines.Err() != nil {
		st.kill()
	}
}

// number reads a figure that ffmpeg printed, or 0 where there is none.
func number(text string) float64 {
	x, _ := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return x
}

// receive returns the next frame, or nil after the last.
func (st *stream) receive(ctx context.Context) (*frame, error) {
	select {
	case f := <-st.frames:
		return f, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-time.After(patience):
		st.kill()
		return nil, errors.New("the video gave no picture for a minute: if it is on a network drive, copy it to this computer")
	}
}

// advance returns the last frame at or before t, or nil where the stream has none.
func (st *stream) advance(ctx context.Context, t time.Duration) (*frame, error) {
	for {
		if st.next == nil {
			var err error
			if st.next, err = st.receive(ctx); err != nil {
				return nil, err
			}
			if st.next == nil && st.failure != nil {
				return nil, fmt.Errorf("the video cannot be read at %.1f s: check that the file is still there and is not damaged (ffmpeg: %w)", t.Seconds(), st.failure)
			}
		}
		if st.next == nil || st.next.at > t {
			return st.current, nil
		}
		st.current, st.next = st.next, nil
	}
}

// leadsTo reports whether reading on reaches t, and sooner than a seek would.
func (st *stream) leadsTo(t time.Duration) bool {
	earliest, reached := st.from, st.from
	if st.current != nil {
		earliest, reached = st.current.at, st.current.at
	}
	if st.next != nil {
		reached = st.next.at
	}
	return t >= earliest && t <= reached+1500*time.Millisecond
}

// stop returns when the process has ended.
func (st *stream) stop() {
	st.kill()
	for range st.frames {
		continue // draining lets the reader finish
	}
}
