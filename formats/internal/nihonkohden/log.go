package nihonkohden

import (
	"fmt"
	"slices"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats/internal/frames"
	"ictus/formats/internal/header"
	"ictus/formats/internal/source"
	"ictus/internal/fileio/text"
)

const (
	noteBytes = 45
	textBytes = 20
	// logBlocks is the number of blocks of notes. As many follow with the rest
	// of each note's text and the fraction of its second.
	logBlocks = 22
)

// note is an entry of the log.
type note struct {
	onset float64   // seconds
	clock time.Time // in whole seconds, or zero
	text  string
}

// readLog adds the notes, with the long ones' text from the file of comments.
func readLog(l *frames.Layout, h *eeg.Header, path, commentsPath string) error {
	notes := readNotes(l, h, path)
	fillComments(h, notes, commentsPath)
	for _, n := range notes {
		if err := header.Annotate(h, n.onset, 0, n.text); err != nil {
			return err
		}
	}
	return nil
}

// readNotes returns the log's entries. A log that is missing or damaged costs only a warning.
func readNotes(l *frames.Layout, h *eeg.Header, path string) (notes []note) {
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
		entries, more := f.entries(i), []byte(nil)
		if count <= logBlocks {
			more = (&fields{file: file}).entries(i + logBlocks)
		}
		if len(more) != len(entries) {
			more = make([]byte, len(entries))
		}
		for at := 0; at < len(entries) && f.err == nil; at += noteBytes {
			if n, ok := parseNote(l, h, entries[at:], more[at:]); !ok {
				unreadable++
			} else if n.text != "" {
				notes = append(notes, n)
			}
		}
	}
	if f.err != nil || unreadable > 0 {
		header.Warn(h, "The .LOG file is damaged, so some of the recording's notes are left out.")
	}
	return notes
}

func (f *fields) entries(block int64) []byte {
	at := f.u32(blockCountAt + 1 + entryBytes*block)
	if at == 0 {
		return nil
	}
	return f.bytes(at+20, f.u8(at+18)*noteBytes)
}

// parseNote reads an entry and its continuation. Among several blocks it goes by the
// note's clock time, since the elapsed time includes the pauses in some files only.
func parseNote(l *frames.Layout, h *eeg.Header, entry, rest []byte) (n note, ok bool) {
	n.text = text.Padded(slices.Concat(entry[:textBytes], rest[:textBytes]))
	n.clock, _ = time.Parse(clockLayout, string(entry[27:39]))
	microseconds, _ := text.Whole(string(rest[24:30]))
	fraction := float64(max(0, microseconds)) / 1e6
	if !n.clock.IsZero() && len(l.Runs) > 1 {
		n.onset, ok = timeOfClock(l, n.clock.Sub(h.Start).Seconds()+fraction)
		if ok {
			return n, true
		}
	}
	var hours, minutes, seconds uint
	_, err := fmt.Sscanf(string(entry[textBytes:][:6]), "%2d%2d%2d", &hours, &minutes, &seconds)
	n.onset = l.Time((float64(hours*3600+minutes*60+seconds) + fraction) * l.Rate)
	return n, err == nil
}

// timeOfClock places a time on the clock of the runs, if it lies in a run or in a pause.
func timeOfClock(l *frames.Layout, at float64) (seconds float64, ok bool) {
	var first int64
	for _, run := range l.Runs {
		if at >= run.At && at < run.At+float64(run.Frames)/l.Rate {
			return l.Time(float64(first)) + at - run.At, true
		}
		first += run.Frames
	}
	first = l.Runs[0].Frames
	for k, run := range l.Runs[1:] {
		if at >= l.Runs[k].At && at < run.At {
			return l.Time(float64(first)) + at - run.At, true
		}
		first += run.Frames
	}
	return 0, false
}
