package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"

	"ictus/internal/engine"
)

// console is where a command prints: results on out, and all else on log.
type console struct{ out, log io.Writer }

func (c console) warn(warnings ...string) {
	for _, w := range warnings {
		fmt.Fprintln(c.log, "warning:", w)
	}
}

// progress returns what shows a share of the work, from 0 to 1, as done. It
// shows nothing in a log file, or for work that is over within a second.
func (c console) progress(what string) func(done float64) {
	if !terminal(c.log) {
		return func(float64) {}
	}
	const steps = 1000
	bar := progressbar.NewOptions(steps, progressbar.OptionSetWriter(c.log), progressbar.OptionSetDescription(what),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	start := time.Now()
	return func(done float64) {
		if time.Since(start) > time.Second {
			_ = bar.Set(int(done * steps)) // the work goes on without its bar
		}
	}
}

// watch shows the progress of the work that is given its context, until done is called.
func (c console) watch(ctx context.Context, what string) (watched context.Context, done func()) {
	progress := c.progress(what)
	return engine.WithProgress(ctx, progress), func() { progress(1) }
}

func terminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := f.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}
