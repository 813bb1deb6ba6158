package edf

import (
	"bytes"
	"regexp"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/fileio/text"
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

func blank(raw []byte) bool { return bytes.Count(raw, []byte{0}) == len(raw) }

// bareStamp quickly reads what nearly every record of a long file holds: its time
// alone. Up to 15 digits, one division rounds as strconv does.
func bareStamp(raw []byte) (stamp float64, ok bool) {
	if len(raw) == 0 || raw[0] != '+' {
		return 0, false
	}
	var value, digits, scale int64 // scale is 0 before the point
	for i, b := range raw[1:] {
		switch {
		case b >= '0' && b <= '9' && digits < 15:
			value, digits, scale = 10*value+int64(b-'0'), digits+1, 10*scale
		case b == '.' && scale == 0:
			scale = 1
		default:
			rest, ended := bytes.CutPrefix(raw[1+i:], []byte(endOfField+endOfField))
			return float64(value) / float64(max(1, scale)), ended && digits > 0 && blank(rest)
		}
	}
	return 0, false
}

// parseNotes appends the annotations in raw to dst.
func parseNotes(dst []eeg.Annotation, raw []byte) ([]eeg.Annotation, recordNotes) {
	if stamp, ok := bareStamp(raw); ok {
		return dst, recordNotes{stamp: stamp, stamped: true}
	}
	if blank(raw) {
		return dst, recordNotes{}
	}
	return parseLists(dst, bytes.TrimRight(raw, "\x00 "))
}

func parseLists(dst []eeg.Annotation, raw []byte) ([]eeg.Annotation, recordNotes) {
	var notes recordNotes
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
