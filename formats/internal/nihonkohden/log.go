package nihonkohden

import (
	"fmt"
	"slices"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats/internal/frames"
	"ictus/formats/internal/header"
	"ictus/formats/internal/source"
	"ictus/internal/formats/text"
)

const (
	noteBytes = 45
	textBytes = 20
	// logBlocks is the number of blocks of notes. As many follow with the rest
	// of each note's text and the fraction of its second.
	logBlocks = 22
)

// readLog adds the notes. A log that is missing or damaged costs only a warning.
func readLog(l *frames.Layout, h *eeg.Header, path string) error {
	if path == "" {
		header.Warn(h, "The .LOG file with the recording's notes is missing: copy it into the same folder.")
		return nil
	}
	file, err := source.Open(path)
	if err != nil {
		header.Warn(h, "The .LOG file with the recording's notes cannot be read: %v.", err)
		return nil
	}
	defer file.Close()
	f, unreadable := &fields{file: file}, 0
	if !Recognize(f.bytes(0, 16)) {
		header.Warn(h, "The .LOG file is not Nihon Kohden's, so the recording has no notes.")
		return nil
	}
	count := f.u8(blockCountAt)
	for i := range count {
		notes, more := f.notes(i), []byte(nil)
		if count <= logBlocks {
			more = (&fields{file: file}).notes(i + logBlocks)
		}
		if len(more) != len(notes) {
			more = make([]byte, len(notes))
		}
		for at := 0; at < len(notes) && f.err == nil; at += noteBytes {
			note, rest := notes[at:], more[at:]
			words := text.Padded(slices.Concat(note[:textBytes], rest[:textBytes]))
			if seconds, ok := recordedTime(l, h, note, rest); !ok {
				unreadable++
			} else if words != "" {
				if err := l.Annotate(h, seconds*l.Rate, 0, words); err != nil {
					return err
				}
			}
		}
	}
	if f.err != nil || unreadable > 0 {
		header.Warn(h, "The .LOG file is damaged, so some of the recording's notes are left out.")
	}
	return nil
}

func (f *fields) notes(block int64) []byte {
	at := f.u32(blockCountAt + 1 + entryBytes*block)
	if at == 0 {
		return nil
	}
	return f.bytes(at+20, f.u8(at+18)*noteBytes)
}

// recordedTime returns the seconds of signal that precede a note. Among several
// blocks it goes by the note's clock time, which leaves no doubt about pauses.
func recordedTime(l *frames.Layout, h *eeg.Header, note, rest []byte) (float64, bool) {
	microseconds, _ := text.Whole(string(rest[24:30]))
	fraction := float64(max(0, microseconds)) / 1e6
	if clock, err := time.Parse(clockLayout, string(note[27:39])); err == nil && len(l.Runs) > 1 {
		at, before := clock.Sub(h.Start).Seconds()+fraction, 0.0
		for _, run := range l.Runs {
			length := float64(run.Frames) / l.Rate
			if at >= run.At && at < run.At+length {
				return before + at - run.At, true
			}
			before += length
		}
	}
	var hours, minutes, seconds uint
	_, err := fmt.Sscanf(string(note[textBytes:][:6]), "%2d%2d%2d", &hours, &minutes, &seconds)
	return float64(hours*3600+minutes*60+seconds) + fraction, err == nil
}
