package video_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"ictus/internal/fileio/video"
	"ictus/internal/fixture"
)

func open(tb testing.TB, path string) *video.Video {
	tb.Helper()
	v, err := video.Open(tb.Context(), path)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(v.Close)
	return v
}

func clock(tb testing.TB, seconds float64) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "clock.mp4")
	fixture.Clock(tb, path, seconds, 25)
	return path
}

func convert(tb testing.TB, from, name, options string) string {
	tb.Helper()
	if strings.Contains(options, "libx264") {
		if list, _ := exec.Command("ffmpeg", "-encoders").Output(); !strings.Contains(string(list), "libx264") {
			tb.Skip("this ffmpeg cannot write H.264")
		}
	}
	path := filepath.Join(tb.TempDir(), name)
	fixture.FFmpeg(tb, nil, append(append([]string{"-i", from}, strings.Fields(options)...), path)...)
	return path
}

func expect(t *testing.T, v *video.Video, seconds float64, want int) {
	t.Helper()
	img, err := v.Frame(t.Context(), seconds)
	if err != nil {
		t.Errorf("at %g s: %v", seconds, err)
	} else if got := fixture.ReadClock(img); got != want {
		t.Errorf("at %g s: frame %d, want %d", seconds, got, want)
	}
}

func TestFramesAreExact(t *testing.T) {
	t.Parallel()
	source := clock(t, 12)
	const h264 = "-c:v libx264 -preset ultrafast -bf 2 -g 130 "
	for name, options := range map[string]string{
		"h264.avi":     h264,
		"late.mp4":     h264 + "-output_ts_offset 7.3",
		"late.ts":      h264 + "-output_ts_offset 5000",
		"mpeg2.mpg":    "-c:v mpeg2video -q:v 4 -g 100 -bf 2",
		"unsealed.mkv": "-c copy -live 1",
		"sound.mkv":    "-f lavfi -i sine=d=25:r=8000 -vf setpts=PTS+2/TB -vsync passthrough -c:a pcm_u8 " + h264,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			v := open(t, convert(t, source, name, options))
			if math.Abs(v.Duration-12) > 0.002 || v.FrameRate != 25 || v.Width != 320 || v.Height != 180 {
				t.Errorf("%g s at %g Hz, %d x %d", v.Duration, v.FrameRate, v.Width, v.Height)
			}
			for _, n := range []int{0, 1, 249, 250, 251, 299, 259} {
				expect(t, v, float64(n)/25, n)
				expect(t, v, float64(n)/25+0.039, n)
			}
			for _, seconds := range []float64{-0.001, 12.01, math.NaN()} {
				if _, err := v.Frame(t.Context(), seconds); !errors.Is(err, video.ErrOutside) {
					t.Errorf("at %g s: %v", seconds, err)
				}
			}
		})
	}
}

func TestVariableRateHoldsThePicture(t *testing.T) {
	t.Parallel()
	v := open(t, convert(t, clock(t, 12), "gaps.mkv", `-vf select=lt(n\,50)+gte(n\,200)*not(mod(n\,3)) -vsync passthrough -c:v mpeg4 -q:v 3`))
	for _, c := range [][2]float64{{7.9, 49}, {8.04, 201}, {8.15, 201}, {8.16, 204}, {1, 25}} {
		expect(t, v, c[0], int(c[1]))
	}
}

func TestShape(t *testing.T) {
	t.Parallel()
	source := clock(t, 1)
	for options, want := range map[string][2]int{
		"-vf scale=160:180,setsar=2 -c:v mpeg4":    {320, 180},
		"-vf scale=720:576,setdar=16/9 -c:v mpeg4": {960, 540},
	} {
		v := open(t, convert(t, source, "shape.mp4", options))
		if [2]int{v.Width, v.Height} != want {
			t.Errorf("%s: %d x %d", options, v.Width, v.Height)
		}
		expect(t, v, 0.85, 21)
	}
}

func TestRotationIsUndone(t *testing.T) {
	t.Parallel()
	path := convert(t, clock(t, 1), "sideways.mp4", "-vf transpose=cclock -c:v mpeg4 -q:v 3")
	data := fixture.Contents(t, path)
	// The track header's matrix asks for a quarter turn clockwise.
	matrix := data[strings.LastIndex(string(data), "tkhd")+44:]
	copy(matrix, "\x00\x00\x00\x00\x00\x01\x00\x00\x00\x00\x00\x00\xff\xff\x00\x00\x00\x00\x00\x00")
	fixture.Put(t, path, data)
	v := open(t, path)
	if v.Width != 320 || v.Height != 180 {
		t.Errorf("%d x %d", v.Width, v.Height)
	}
	expect(t, v, 0.85, 21)
}

func TestWithoutFFmpeg(t *testing.T) {
	if runtime.GOOS == "darwin" {
		t.Skip("on macOS, ffmpeg is also found outside the PATH")
	}
	t.Setenv("PATH", t.TempDir())
	_, err := video.Open(t.Context(), "any.mp4")
	fixture.Refused(t, err, "needs the free program ffmpeg")
}

func TestSharingCancellingAndClosing(t *testing.T) {
	v := open(t, clock(t, 4))
	var group sync.WaitGroup
	for worker := range 3 {
		group.Go(func() {
			for n := 30 * worker; n < 30*worker+3; n++ {
				expect(t, v, float64(n)/25, n)
			}
		})
	}
	group.Wait()

	img, err := v.Frame(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	clear(img.Pix)
	expect(t, v, 1, 25)

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := v.Frame(cancelled, 3); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	expect(t, v, 1.2, 30)

	v.Close()
	if _, err := v.Frame(t.Context(), 1); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("closed: %v", err)
	}
	// Linux lists each thread's child processes.
	lists, _ := filepath.Glob("/proc/self/task/*/children")
	for _, list := range lists {
		if children, _ := os.ReadFile(list); len(children) > 0 {
			t.Errorf("processes left: %s", children)
		}
	}
}

func BenchmarkFrame(b *testing.B) {
	v := open(b, convert(b, clock(b, 12), "hd.mp4", "-vf scale=1920:1080 -c:v libx264 -preset ultrafast -g 50"))
	for name, step := range map[string]int{"play": 1, "seek": 113} {
		b.Run(name, func(b *testing.B) {
			for n := 0; b.Loop(); n += step {
				if _, err := v.Frame(b.Context(), float64(n%300)/25); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func Example() {
	v, err := video.Open(context.Background(), "seizure.mp4")
	if err != nil {
		fmt.Println(err)
		return
	}
	defer v.Close()
	if picture, err := v.Frame(context.Background(), 12.5); err == nil {
		fmt.Println(picture.Bounds())
	}
}
