package frames

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sort"

	"ictus/analysis/eeg"
	"ictus/formats/internal/header"
)

// Run is frames that follow each other in the file and in time.
type Run struct {
	Offset, Frames int64
	// At is the time of the first frame in seconds, from any origin that the
	// runs share, or NaN if it is unknown.
	At float64
}

// placed is a run on the recording's timeline.
type placed struct {
	Run
	first int64   // counted through all runs
	from  float64 // seconds
}

// Restart is a frame at which the file gives the time anew, as in Run.
type Restart struct {
	Frame int64
	At    float64
}

// Split sets the runs of count frames that lie one after another from offset.
// It returns the time of the first frame, or NaN if no restart gives it.
func (l *Layout) Split(offset, count int64, restarts []Restart) float64 {
	slices.SortStableFunc(restarts, func(a, b Restart) int { return cmp.Compare(a.Frame, b.Frame) })
	l.Runs = []Run{{offset, count, math.NaN()}}
	var first int64
	for _, r := range restarts {
		switch last := &l.Runs[len(l.Runs)-1]; {
		case r.Frame < 0 || r.Frame >= count:
		case r.Frame > first:
			last.Frames, first = r.Frame-first, r.Frame
			l.Runs = append(l.Runs, Run{offset + first*l.FrameBytes(), count - first, r.At})
		case !math.IsNaN(r.At):
			last.At = r.At
		}
	}
	return l.Runs[0].At
}

// Place sets the header's segments from the runs.
func (l *Layout) Place(h *eeg.Header) error {
	var first int64
	origin, doubtful := math.NaN(), 0
	for _, run := range l.Runs {
		if run.Frames <= 0 {
			continue
		}
		end, continues := h.Duration(), false
		from := end
		if first > 0 {
			slack := max(l.Slack, 0.5/l.Rate) + l.Drift*h.Segments[len(h.Segments)-1].Duration()
			switch late := run.At - origin - end; {
			case late > slack:
				from = math.Round((run.At-origin)*1e9) / 1e9
			case late >= -max(slack, 1.5/l.Rate):
				continues = true
			default: // also where a time is NaN
				doubtful++
				if late < 0 {
					origin = math.NaN()
				}
			}
		}
		if math.IsNaN(origin) {
			origin = run.At - from
		}
		if !continues {
			h.Segments, l.segments = append(h.Segments, eeg.Span{From: from}), append(l.segments, first)
		}
		l.placed = append(l.placed, placed{run, first, from})
		first += run.Frames
		last := len(h.Segments) - 1
		h.Segments[last].To = h.Segments[last].From + float64(first-l.segments[last])/l.Rate
		if err := header.CheckDuration(h.Duration()); err != nil {
			return err
		}
	}
	if first == 0 {
		return errors.New("the file ends before its first samples: copy or export it again")
	}
	if doubtful > 0 {
		header.Warn(h, "The recording restarts %d times at a time that is missing or runs backwards. Each such part is placed straight after the one before, so later clock times may be wrong.", doubtful)
	}
	return nil
}

func (l *Layout) runAt(frame int64) placed {
	return l.placed[max(0, sort.Search(len(l.placed), func(k int) bool { return l.placed[k].first > frame })-1)]
}

// Time returns the seconds at which a frame lies. Frames count from 0 through
// all runs, and need not be whole or inside the recording.
func (l *Layout) Time(frame float64) float64 {
	frame = max(-1<<53, min(frame, 1<<53))
	run := l.runAt(int64(frame + 1e-6))
	return run.from + (frame-float64(run.first))/l.Rate
}

// Annotate adds an annotation that lasts for a length in frames.
func (l *Layout) Annotate(h *eeg.Header, frame, length float64, text string) error {
	onset, duration := l.Span(frame, length)
	return header.Annotate(h, onset, duration, text)
}

// Span returns the onset and the duration in seconds of a length in frames.
func (l *Layout) Span(frame, length float64) (onset, duration float64) {
	onset = math.Round(l.Time(frame)*1e9) / 1e9
	if length > 0 {
		// The end belongs to the last frame, and not to one after a gap.
		last := min(length, 1)
		duration = math.Round((l.Time(frame+length-last)+last/l.Rate-onset)*1e9) / 1e9
	}
	return onset, duration
}
