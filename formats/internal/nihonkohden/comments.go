package nihonkohden

import (
	"slices"
	"strings"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats/internal/header"
	"ictus/formats/internal/source"
	"ictus/internal/fileio/text"
)

// placeholder is the text of a log entry whose own is in the .CMT file.
const placeholder = "P_COMMENT"

// The layout of a .CMT file, in bytes.
const (
	firstCommentAt   = 0x429
	commentBytes     = 0x230
	commentClockAt   = 8
	commentTextAt    = 52
	commentTextBytes = 384
	mostComments     = 1 << 16 // more than a log has entries
)

// fillComments gives the placeholders among the notes their text. Where it is not
// certain which comment is whose, none is given: it could put an onset at another's time.
func fillComments(h *eeg.Header, notes []note, path string) {
	var waiting []*note
	for i := range notes {
		if notes[i].text == placeholder {
			waiting = append(waiting, &notes[i])
		}
	}
	if waiting == nil {
		return
	}
	if path == "" {
		header.Warn(h, "The .CMT file with the text of the notes named %s is missing: copy it into the same folder.", placeholder)
		return
	}
	comments := readComments(path)
	if timed := matchClocks(waiting, comments); timed != nil {
		comments = timed
	}
	for len(comments) > len(waiting) && comments[len(comments)-1].text == "" {
		comments = comments[:len(comments)-1]
	}
	if len(comments) != len(waiting) {
		header.Warn(h, "The .CMT file does not fit the .LOG (comments: %d, notes named %s: %d), so those notes have no text. "+
			"Copy both files again, or export the recording as EDF+.", len(comments), placeholder, len(waiting))
		return
	}
	for i, n := range waiting {
		if comments[i].text != "" { // a comment may be only a picture
			n.text = comments[i].text
		}
	}
}

// matchClocks returns the comment of each note, if each has exactly one at its own time.
func matchClocks(waiting []*note, comments []note) (matched []note) {
	byClock := map[time.Time][]note{}
	for _, c := range comments {
		byClock[c.clock] = append(byClock[c.clock], c)
	}
	for _, n := range waiting {
		if n.clock.IsZero() || len(byClock[n.clock]) != 1 {
			return nil
		}
		matched = append(matched, byClock[n.clock][0])
		delete(byClock, n.clock)
	}
	return matched
}

// readComments returns nothing for a file that cannot be read, or is not Nihon Kohden's.
func readComments(path string) (comments []note) {
	file, err := source.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	f := &fields{file: file}
	if !Recognize(f.bytes(0, 16)) {
		return nil
	}
	records := f.bytes(firstCommentAt, min(max(0, file.Size-firstCommentAt), mostComments*commentBytes))
	for record := range slices.Chunk(records, commentBytes) {
		if f.err != nil || len(record) < commentTextAt+commentTextBytes {
			break
		}
		words := strings.Fields(text.Padded(record[commentTextAt:][:commentTextBytes]))
		clock, _ := time.Parse(longClockLayout, string(record[commentClockAt:][:len(longClockLayout)]))
		comments = append(comments, note{clock: clock, text: strings.Join(words, " ")})
	}
	return comments
}
