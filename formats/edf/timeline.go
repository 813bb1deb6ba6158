package edf

import (
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats/internal/header"
	"ictus/formats/internal/source"
	"ictus/internal/together"
)

const (
	noteBatchBytes = 1 << 20
	maxNoteBytes   = 64 << 20 // in one record
	noteReaders    = 8        // overlap the waits of a cold disk or a network drive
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
		h.Warnings = append(h.Warnings, fmt.Sprintf(
			"%d data records have a missing or inconsistent time. Each is placed straight after the one before.", t.doubtful))
	}
	if !l.discontinuous && len(h.Segments) > 1 {
		h.Warnings = append(h.Warnings, "The file is declared continuous, but the times of its records show gaps. The times are followed.")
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

// scan reads the annotation signals of every record, and no other bytes.
func (t *timeline) scan(r io.ReaderAt, h *eeg.Header) error {
	var width int64
	for _, s := range t.notes {
		width += s.samples * t.sampleBytes
	}
	if width > maxNoteBytes {
		return header.Damaged("its annotation signals are impossibly long")
	}
	batch := min(t.records, max(1, noteBatchBytes/width))
	buffer := make([]byte, batch*width)
	unreadable := 0
	for first := int64(0); first < t.records; first += batch {
		count := min(batch, t.records-first)
		if err := t.fetch(r, buffer[:count*width], first, count); err != nil {
			return err
		}
		rest := buffer
		for record := first; record < first+count; record++ {
			for i, s := range t.notes {
				var notes recordNotes
				h.Annotations, notes = parseNotes(h.Annotations, rest[:s.samples*t.sampleBytes])
				rest, unreadable = rest[s.samples*t.sampleBytes:], unreadable+notes.unreadable
				if len(h.Annotations) > header.MaxAnnotations {
					return header.ErrAnnotations
				}
				if i > 0 {
					continue
				}
				if err := t.place(record, notes); err != nil {
					return err
				}
			}
		}
	}
	if unreadable > 0 {
		h.Warnings = append(h.Warnings, fmt.Sprintf("%d annotations have no readable time and are left out.", unreadable))
	}
	return nil
}

// fetch packs the annotation bytes of count records into dst.
func (t *timeline) fetch(r io.ReaderAt, dst []byte, first, count int64) error {
	var readers together.Fallible
	width := int64(len(dst)) / count
	for k := range int64(noteReaders) {
		readers.Go(func() error {
			for i := k * count / noteReaders; i < (k+1)*count/noteReaders; i++ {
				rest := dst[i*width:]
				for _, s := range t.notes {
					n := s.samples * t.sampleBytes
					if err := source.Fill(r, rest[:n], t.dataOffset+(first+i)*t.recordBytes+s.offset); err != nil {
						return err
					}
					rest = rest[n:]
				}
			}
			return nil
		})
	}
	return readers.Wait()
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
