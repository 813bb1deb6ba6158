package ui

import (
	"errors"
	"fmt"
	"strings"

	"ictus/internal/figure"
	"ictus/ui/internal/host"
)

func (w *window) askTime() {
	h := w.Host
	montaged, err := h.State().Montaged()
	if !h.Try(err) {
		return
	}
	text := ""
	form := h.NewForm()
	form.Text("Time", &text)
	form.Note("Seconds from the start (83.5), from the onset (+2 or -10), or the clock (10:42:07).")
	form.Show("Go to time", "Go", func() error {
		t, err := parseTime(text, figure.NewTimeline(h.State(), montaged), montaged.Header().Duration())
		if err == nil {
			h.Session.GoTo(t)
		}
		return err
	})
}

// parseTime reads a time and returns it in seconds from the recording's start. In a
// recording of several days, a clock time is the one nearest to the page.
func parseTime(text string, line figure.Timeline, duration float64) (float64, error) {
	const day = 24 * 3600
	parts := strings.Split(text, ":")
	t := 0.0
	for i, part := range parts {
		value, err := host.ParseNumber(strings.TrimSuffix(part, "s"))
		if err != nil || len(parts) > 3 || (len(parts) > 1 && value < 0) {
			return 0, fmt.Errorf("%q is not a time", text)
		}
		if len(parts) > 1 {
			value *= []float64{3600, 60, 1}[i]
		}
		t += value
	}
	switch {
	case len(parts) > 1:
		for t -= line.SinceMidnight(); t < 0 || (t+day <= duration && t+day/2 < line.Page.From); {
			t += day
		}
	case strings.IndexAny(text, "+-−") == 0:
		if !line.HasOnset {
			return 0, errors.New("a signed time counts from the onset, and none is marked")
		}
		t += line.Origin
	}
	if t < 0 || t > duration {
		return 0, fmt.Errorf("the recording runs from %s to %s, which is %.6g s", line.Clock(0, 0), line.Clock(duration, 0), duration)
	}
	return t, nil
}
