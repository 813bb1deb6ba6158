package video

import (
	"bufio"
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

var (
	durationLine = regexp.MustCompile(`(?m)^  Duration: (\d+):(\d+):([\d.]+)`)
	rateLine     = regexp.MustCompile(`(?m)^ +Stream #0.*: Video: .*?, ([\d.]+)(k?) (?:fps|tbr)`)
)

// probe fills in the video's size, rate, start and duration.
func (v *Video) probe(ctx context.Context) error {
	first, log, err := v.source.firstFrame(ctx)
	if err == nil && first == nil && strings.Contains(log, "Unrecognized option 'fps_mode'") {
		v.source.syncOption = "-vsync"
		first, log, err = v.source.firstFrame(ctx)
	}
	if err != nil {
		return err
	}
	name := filepath.Base(v.source.path)
	if first == nil {
		return fmt.Errorf("%s is not a video that can be shown, or is damaged: choose the video file itself, or export it again as MP4 or AVI", name)
	}
	v.source.first, v.Width, v.Height = first.at, first.size.X, first.size.Y
	v.scale = fmt.Sprintf("%d:%d", v.Width, v.Height)
	v.FrameRate = 25
	if m := rateLine.FindStringSubmatch(log); m != nil && m[2] == "" && number(m[1]) > 0 {
		v.FrameRate = number(m[1])
	}
	// The stated duration may be that of the sound, an estimate, or missing. It
	// only says where to look for the last picture.
	var stated time.Duration
	if m := durationLine.FindStringSubmatch(log); m != nil {
		stated = fromSeconds(3600*number(m[1]) + 60*number(m[2]) + number(m[3]))
	}
	for back := 5 * time.Second; ; back *= 4 {
		v.Duration = v.source.end(ctx, stated-back, 1/v.FrameRate)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case v.Duration > 0:
			return v.decodeEnd(ctx)
		case back >= stated:
			return fmt.Errorf("the pictures of %s carry no times: export it again as MP4 or AVI", name)
		}
	}
}

// decodeEnd extends Duration to the last picture, which in AVI and MPEG files may
// be shown a few frames later than any packet says. A damaged end is left for
// Frame to report.
func (v *Video) decodeEnd(ctx context.Context) error {
	defer v.stop()
	end := fromSeconds(v.Duration)
	if _, err := v.find(ctx, end); err == nil {
		if last, err := v.stream.advance(ctx, end+time.Second); err == nil && last.at > end-time.Millisecond {
			v.Duration = last.at.Seconds() + 1/v.FrameRate
		}
	}
	return ctx.Err()
}

// firstFrame returns the first frame, with square pixels and upright, and ffmpeg's
// description of the file. The frame is nil where there is none.
func (s source) firstFrame(ctx context.Context) (*frame, string, error) {
	st, err := s.play(ctx, 0, 0, fmt.Sprintf("'min(%d,round(iw*sar))':'max(1,round(ow/dar))'", maxWidth))
	if err != nil {
		return nil, "", err
	}
	first, err := st.receive(ctx)
	st.stop()
	if ctx.Err() != nil {
		err = ctx.Err()
	}
	return first, st.log.String(), err
}

// end returns the seconds from the first picture to the end of the last, or 0
// where none is found after from. It lists the packets without decoding them.
func (s source) end(ctx context.Context, from time.Duration, period float64) float64 {
	cmd := s.command(ctx, from, "-c", "copy", "-copyinkf", "-f", "framecrc")
	out, err := cmd.StdoutPipe()
	if err != nil || cmd.Start() != nil {
		return 0
	}
	var tick, end float64
	for lines := bufio.NewScanner(out); lines.Scan(); {
		if base, ok := strings.CutPrefix(lines.Text(), "#tb 0:"); ok {
			numerator, denominator, _ := strings.Cut(base, "/")
			tick = number(numerator) / number(denominator)
		}
		// The fields are stream, decoding time, display time, duration, and others.
		if fields := strings.Split(lines.Text(), ","); len(fields) > 3 && fields[0] == "0" {
			shown := tick * number(fields[3])
			if shown <= tick {
				shown = period
			}
			end = max(end, tick*max(number(fields[1]), number(fields[2]))+shown-s.first.Seconds())
		}
	}
	_ = cmd.Wait() // a file that is cut short lasts as far as it can be read
	return end
}
