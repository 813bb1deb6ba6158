package persyst

import (
	"math"
	"regexp"
	"strings"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats/internal/frames"
	"ictus/formats/internal/header"
	"ictus/formats/internal/ini"
	"ictus/internal/fileio/text"
)

const day = 24 * 3600 // seconds

// readTimes sets the start and the segments. A clip may keep the sample times
// of the recording that it was cut from, so only their differences are trusted.
func readTimes(lay ini.File, l *frames.Layout, h *eeg.Header, offset, count int64) error {
	var restarts []frames.Restart
	var days float64
	for key, value := range lay.Entries("SampleTimes") {
		frame, whole := text.Whole(key)
		at, valid := text.Number(ini.Value(value))
		if !whole || !valid || frame < 0 || frame >= count {
			continue
		}
		switch {
		case len(restarts) > header.MaxAnnotations:
			return header.ErrAnnotations
		case restarts == nil:
			restarts = append(restarts, frames.Restart{At: at - float64(frame)/l.Rate})
		default:
			// The clock starts again at midnight, but is set back by an hour at most.
			last := restarts[len(restarts)-1]
			if behind := last.At + float64(frame-last.Frame)/l.Rate - (at + days); behind > 2*3600 {
				days += day * math.Ceil((behind-2*3600)/day)
			}
		}
		restarts = append(restarts, frames.Restart{Frame: frame, At: at + days})
	}
	// The times are the computer's, to the millisecond, and drift from the amplifier's.
	l.Slack, l.Drift = 1e-3, 1e-4
	first := l.Split(offset, count, restarts)
	if h.Start = parseStart(lay.Get("Patient", "TestDate"), lay.Get("Patient", "TestTime")); !h.Start.IsZero() {
		switch ahead := first - h.Start.Sub(h.Start.Truncate(day*time.Second)).Seconds(); {
		case math.Abs(ahead) < 1:
			h.Start = h.Start.Add(time.Duration(math.Round(ahead*1e6)) * time.Microsecond)
		case first > 0:
			header.Warn(h, "The header gives two start times, as clips do. The test time, %s, is used.", h.Start.Format(time.TimeOnly))
		}
	}
	return l.Place(h)
}

// parseStart returns the zero time for a start that is unreadable or withheld.
func parseStart(date, clock string) time.Time {
	for _, d := range []string{"1/2/2006", "2-1-2006", "2006.1.2", "2006-1-2", "2006/1/2", "2.1.2006", "1/2/06"} {
		for _, c := range []string{"15:4:5", "15.4.5", "3:4:5 PM"} {
			if start, err := time.Parse(d+" "+c, date+" "+strings.ToUpper(clock)); err == nil {
				return start
			}
		}
	}
	return time.Time{}
}

// withDecimalCommas matches a comment's onset, duration, state and type where
// the first two have decimal commas, and the third digit of milliseconds shows it.
var withDecimalCommas = regexp.MustCompile(`^(-?\d+),(\d{3,}),(\d+),(\d+),(\d+,\d+,)`)

// readComments reads onset, duration, state, type and text. The times count
// seconds of signal, without the gaps.
func readComments(lay ini.File, l *frames.Layout, h *eeg.Header) error {
	unreadable := 0
	for line := range lay.Lines("Comments") {
		fields := strings.SplitN(withDecimalCommas.ReplaceAllString(line, "$1.$2,$3.$4,$5"), ",", 5)
		onset, ok := text.Number(fields[0])
		if !ok || len(fields) < 5 {
			unreadable++
			continue
		}
		duration, _ := text.Number(fields[1])
		if err := l.Annotate(h, onset*l.Rate, min(duration, header.MaxDuration)*l.Rate, strings.Clone(strings.TrimSpace(fields[4]))); err != nil {
			return err
		}
	}
	if unreadable > 0 {
		header.Warn(h, "%d comments have no readable time and are left out.", unreadable)
	}
	return nil
}
