package edf

import (
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats/internal/header"
)

// timeline places data records in time, from their stamps.
type timeline struct {
	*layout
	tolerance    float64 // seconds by which a stamp may miss without making a gap
	origin       float64 // the first record's stamp
	previous     float64
	starts       []float64 // of each segment
	firstRecords []int64
	doubtful     int // records whose stamp is missing or was overruled
	unreadable   int // annotations
}

// readTimeline fills the header's segments and annotations, and returns the
// first record of each segment.
func readTimeline(r io.ReaderAt, h *eeg.Header, l *layout) ([]int64, error) {
	t := &timeline{layout: l, tolerance: math.Inf(1), starts: []float64{0}, firstRecords: []int64{0}}
	for _, c := range h.Channels {
		t.tolerance = min(t.tolerance, 0.5/c.Rate)
	}
	if len(l.notes) > 0 {
		if err := t.scan(r, h); err != nil {
			return nil, err
		}
	} else if l.discontinuous {
		return nil, errors.New("the recording is declared to have gaps but does not say where: export it again as EDF+")
	}
	for k, from := range t.starts {
		end := l.records
		if k+1 < len(t.starts) {
			end = t.firstRecords[k+1]
		}
		h.Segments = append(h.Segments, eeg.Span{From: from, To: toNanosecond(from + float64(end-t.firstRecords[k])*l.recordSeconds)})
	}
	for i := range h.Annotations {
		h.Annotations[i].Onset = toNanosecond(h.Annotations[i].Onset - t.origin)
	}
	if !h.Start.IsZero() {
		h.Start = h.Start.Add(time.Duration(math.Round(t.origin * 1e9)))
	}
	if t.doubtful > 0 {
		header.Warn(h, "%d data records have a missing or inconsistent time. Each is placed straight after the one before.", t.doubtful)
	}
	if !l.discontinuous && len(h.Segments) > 1 {
		header.Warn(h, "The file is declared continuous, but the times of its records show gaps. The times are followed.")
	}
	return t.firstRecords, header.CheckDuration(h.Duration())
}

// toNanosecond removes the rounding error of sums of decimals.
func toNanosecond(seconds float64) float64 {
	if math.Abs(seconds) > header.MaxDuration {
		return seconds
	}
	return math.Round(seconds*1e9) / 1e9
}

// place starts a new segment where a record does not follow the one before.
func (t *timeline) place(record int64, notes recordNotes) error {
	last := len(t.starts) - 1
	expected := t.starts[last] + float64(record-t.firstRecords[last])*t.recordSeconds
	if !notes.stamped {
		t.doubtful++
		t.previous = expected
		return nil
	}
	if record == 0 {
		if t.origin = notes.stamp; math.Abs(t.origin) > 100*header.MaxDuration {
			return header.Damaged("the time of its first record is impossible")
		}
	}
	at := toNanosecond(notes.stamp - t.origin)
	late, step := at-expected, at-t.previous-t.recordSeconds
	t.previous = at
	switch {
	case math.Abs(late) <= t.tolerance:
	case math.Abs(late) < 1e-3 && wholeMilliseconds(notes.stamp) && !wholeMilliseconds(t.recordSeconds):
		// The stamps are rounded more coarsely than the records' duration.
	case late > 0 && (t.discontinuous || step >= max(1, t.recordSeconds)):
		t.starts, t.firstRecords = append(t.starts, at), append(t.firstRecords, record)
		return header.CheckDuration(at)
	case t.discontinuous && -late > t.recordSeconds/2:
		return fmt.Errorf("the recording's clock runs backwards at %.3f s: export the parts before and after as separate files", expected)
	default:
		t.doubtful++
	}
	return nil
}

func wholeMilliseconds(seconds float64) bool { return math.Round(seconds*1e3)/1e3 == seconds }
