package video

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"time"
)

// advice says how to get ffmpeg on this operating system.
func advice() string {
	switch runtime.GOOS {
	case "windows":
		return "download a Windows build from ffmpeg.org/download.html, unzip it, and copy ffmpeg.exe from its bin folder into the folder that holds Ictus (this needs no administrator rights)"
	case "darwin":
		return `run "brew install ffmpeg" in Terminal, or download it from ffmpeg.org/download.html and copy it to /usr/local/bin`
	}
	return `install the package ffmpeg (on Debian or Ubuntu, "sudo apt install ffmpeg"), or copy the program into the folder that holds Ictus`
}

func findFFmpeg() (path string, found bool) {
	var places []string
	if self, err := os.Executable(); err == nil {
		places = append(places, filepath.Join(filepath.Dir(self), "ffmpeg"))
	}
	places = append(places, "ffmpeg")
	if runtime.GOOS == "darwin" {
		// A program started from the Finder does not get the shell's PATH.
		places = append(places, "/opt/homebrew/bin/ffmpeg", "/usr/local/bin/ffmpeg")
	}
	for _, place := range places {
		if path, err := exec.LookPath(place); err == nil {
			return path, true
		}
	}
	return "", false
}

// containers leaves out playlists, which name other files, and the pictures and
// text that ffmpeg would also show as video.
const containers = "mov,matroska,avi,asf,mpegts,mpeg,flv,ogg,mxf,dv,nut,rm,wtv,dhav,h264,hevc,m4v,mpegvideo"

// source is a video file and the means to read it.
type source struct {
	ffmpeg, path string
	// syncOption is -fps_mode, or -vsync before ffmpeg 5.1.
	syncOption string
	// first is the first frame's time on the file's own clock.
	first time.Duration
}

// command returns an ffmpeg that reads the video with its own timestamps. Where
// from is positive, it starts near that time after the first frame.
func (s source) command(ctx context.Context, from time.Duration, output ...string) *exec.Cmd {
	args := []string{"-nostdin", "-hide_banner", "-nostats", "-loglevel", "info", "-copyts",
		"-protocol_whitelist", "file", "-format_whitelist", containers}
	if from > 0 {
		args = append(args, "-noaccurate_seek", "-seek_timestamp", "1", "-ss", decimal(s.first+from))
	}
	args = append(args, "-i", "file:"+s.path, "-map", "0:V:0")
	cmd := exec.CommandContext(ctx, s.ffmpeg, append(append(args, output...), "pipe:1")...)
	cmd.Env = append(os.Environ(), "AV_LOG_FORCE_NOCOLOR=1")
	hideConsole(cmd)
	return cmd
}

func decimal(t time.Duration) string { return strconv.FormatFloat(t.Seconds(), 'f', 6, 64) }

func fromSeconds(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }
