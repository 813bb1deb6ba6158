package edf

import (
	"io"

	"ictus/analysis/eeg"
	"ictus/formats/internal/header"
	"ictus/formats/internal/strided"
)

const (
	noteBatchBytes = 1 << 20
	maxNoteBytes   = 64 << 20 // in one record
)

// noteRun is annotation signals that follow each other in a record, and are read as one.
type noteRun struct {
	offset, width int64
	signals       []signal
	batch         []byte // its bytes in some records
}

// noteRuns also returns their bytes in one record.
func (l *layout) noteRuns() (runs []noteRun, width int64) {
	for _, s := range l.notes {
		if n := len(runs); n == 0 || runs[n-1].offset+runs[n-1].width != s.offset {
			runs = append(runs, noteRun{offset: s.offset})
		}
		run := &runs[len(runs)-1]
		run.signals, run.width = append(run.signals, s), run.width+s.samples*l.sampleBytes
		width += s.samples * l.sampleBytes
	}
	return runs, width
}

// scan reads the annotation signals of every record, since any may hold a note or
// follow a gap.
func (t *timeline) scan(file io.ReaderAt, h *eeg.Header) error {
	runs, width := t.noteRuns()
	if width > maxNoteBytes {
		return header.Damaged("its annotation signals are impossibly long")
	}
	batch := min(t.records, max(1, noteBatchBytes/width))
	for i := range runs {
		runs[i].batch = make([]byte, batch*runs[i].width)
	}
	r := strided.New(file, t.recordBytes, t.records)
	defer r.Close()
	for first := int64(0); first < t.records; first += batch {
		count := min(batch, t.records-first)
		for _, run := range runs {
			if err := r.Read(run.batch[:count*run.width], run.width, t.dataOffset+first*t.recordBytes+run.offset); err != nil {
				return err
			}
		}
		for i := range count {
			if err := t.takeRecord(h, runs, first+i, i); err != nil {
				return err
			}
		}
	}
	if t.unreadable > 0 {
		header.Warn(h, "%d annotations have no readable time and are left out.", t.unreadable)
	}
	return nil
}

// takeRecord adds the notes of a record, the ith of its batch, and places it by the
// stamp of its first annotation signal.
func (t *timeline) takeRecord(h *eeg.Header, runs []noteRun, record, i int64) error {
	var leading recordNotes
	for r := range runs {
		rest := runs[r].batch[i*runs[r].width:]
		for k, s := range runs[r].signals {
			var notes recordNotes
			h.Annotations, notes = parseNotes(h.Annotations, rest[:s.samples*t.sampleBytes])
			rest, t.unreadable = rest[s.samples*t.sampleBytes:], t.unreadable+notes.unreadable
			if len(h.Annotations) > header.MaxAnnotations {
				return header.ErrAnnotations
			}
			if r == 0 && k == 0 {
				leading = notes
			}
		}
	}
	return t.place(record, leading)
}
