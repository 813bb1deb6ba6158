package edf

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/formats/text"
)

// The separators of a time-stamped annotation list.
const (
	endOfField     = "\x14"
	beforeDuration = "\x15"
)

// parseTiming reads the "+onset" or "+onset\x15duration" that starts a list.
func parseTiming(raw []byte) (a eeg.Annotation, ok bool) {
	if len(raw) == 0 || raw[0] != '+' && raw[0] != '-' {
		return a, false
	}
	onset, duration, _ := strings.Cut(string(raw), beforeDuration)
	a.Onset, ok = text.Number(onset)
	if d, valid := text.Number(duration); valid && d > 0 {
		a.Duration = d
	}
	return a, ok
}

// gluedTiming is how Nihon Kohden starts a list with no NUL before it. A note
// such as "+5" or "-0.5" does not look like this.
var gluedTiming = regexp.MustCompile(`^[+-]\d+(\.\d{6,}|[\d.]*\x15[\d.]*)$`)

// recordNotes is what one annotation signal holds in one data record.
type recordNotes struct {
	stamp      float64 // the record's own time
	stamped    bool
	unreadable int
}

// bareStamp quickly reads what nearly every record of a long file holds: its time alone.
func bareStamp(raw []byte) (float64, bool) {
	digits, ok := bytes.CutSuffix(raw, []byte(endOfField+endOfField))
	if !ok || len(digits) < 2 || digits[0] != '+' || len(bytes.Trim(digits[1:], "0123456789.")) > 0 {
		return 0, false
	}
	stamp, err := strconv.ParseFloat(string(digits), 64)
	return stamp, err == nil
}

// parseNotes appends the annotations in raw to dst.
func parseNotes(dst []eeg.Annotation, raw []byte) ([]eeg.Annotation, recordNotes) {
	var notes recordNotes
	raw = bytes.TrimRight(raw, "\x00 ")
	if stamp, ok := bareStamp(raw); ok {
		return dst, recordNotes{stamp: stamp, stamped: true}
	}
	leading := true
	for list := range bytes.SplitSeq(raw, []byte{0}) {
		if len(list) == 0 {
			continue
		}
		fields := bytes.Split(bytes.TrimSuffix(list, []byte(endOfField)), []byte(endOfField))
		a, ok := parseTiming(fields[0])
		if leading && ok && (len(fields) == 1 || len(fields[1]) == 0) {
			notes.stamp, notes.stamped = a.Onset, true
		}
		if leading = false; !ok {
			notes.unreadable++
			continue
		}
		for i := 1; i < len(fields); i++ {
			afterStamp := len(fields[i-1]) == 0 && i+1 < len(fields)
			if next, ok := parseTiming(fields[i]); ok && (afterStamp || gluedTiming.Match(fields[i])) {
				a = next
			} else if a.Text = strings.TrimSpace(text.Field(fields[i])); a.Text != "" {
				dst = append(dst, a)
			}
		}
	}
	return dst, notes
}
