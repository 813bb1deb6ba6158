package bids

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"ictus/analysis/eeg"
	"ictus/formats/internal/header"
	"ictus/internal/formats/table"
)

// The headings of each kind of column, in order of preference and as eventKey gives them.
const (
	onsetKeys    = "onset start begin beginning debut beginn anfang inicio inizio from fromstart elapsed time timestamp t zeit temps tiempo tempo"
	durationKeys = "duration dur length duree dauer duracion durata"
	endKeys      = "end stop finish fin ende fine to until offset"
	textKeys     = `trialtype label event text annotation description name marker type note notes comment comments
		evenement ereignis evento libelle commentaire kommentar value code`
	targetKeys = "channel channels chnames chan contact contacts electrode electrodes canal canaux voie voies kanal kanale"
)

// eventKey drops a heading's unit and the words that say nothing.
func eventKey(heading string) string {
	words := slices.DeleteFunc(headingWords(heading), func(word string) bool { return unitWords[word] != unstated || among(word, "in en of de") })
	for _, filler := range []string{"event", "seizure", "time"} {
		if len(words) > 1 {
			words = slices.DeleteFunc(words, func(word string) bool { return word == filler })
		}
	}
	if len(words) == 0 && headingUnit(heading) == seconds {
		return "time"
	}
	return strings.Join(words, "")
}

// ReadEvents reads a BIDS events.tsv, or a like table as text or .xlsx, in the
// file's order. It needs a column of onsets, and uses those of duration or end,
// text and channels. Times are seconds unless the heading or the cell says
// otherwise, and an ambiguous one is an error. The warnings are for the user.
func ReadEvents(path string) (events []eeg.Event, warnings []string, err error) {
	return read(path, "events", parseEvents)
}

func parseEvents(r io.Reader) ([]eeg.Event, []string, error) {
	s, err := readSheet(r, eventKey, func(s *sheet) int {
		return s.count(onsetKeys) * s.count(onsetKeys, durationKeys, endKeys, textKeys, targetKeys)
	})
	switch {
	case err != nil:
		return nil, nil, err
	case s.keys == nil:
		return nil, nil, errors.New("no column is headed onset or start: head the columns onset, duration, trial_type")
	case len(s.rows) > header.MaxAnnotations:
		return nil, nil, errors.New("it has more events than the limit of 1,000,000: keep those of a shorter stretch")
	}
	onset, duration, end := s.column(onsetKeys), s.column(durationKeys), s.column(endKeys)
	texts, targets := s.columns(textKeys), s.column(targetKeys)
	if err := s.check(onset, duration, end); err != nil {
		return nil, nil, err
	}
	times := newTimeReader(s, onset, duration, end)
	var events []eeg.Event
	var skipped []string
	for _, row := range s.rows {
		if value(row, onset) == "" || isTotal(row) && (onset == 0 || len(texts) > 0 && texts[0] == 0) ||
			len(row.Cells) == 1 && len(s.keys) > 1 && !strings.ContainsAny(row.Cells[0][:1], "0123456789+-.,") {
			skipped = append(skipped, strconv.Itoa(row.Line))
			continue
		}
		e := eeg.Event{Text: eventText(row, texts)}
		if e.Onset, e.Duration, err = times.span(row, onset, duration, end); err != nil {
			return nil, nil, err
		}
		for name := range strings.FieldsFuncSeq(value(row, targets), func(r rune) bool { return strings.ContainsRune(",;|", r) }) {
			if name = strings.TrimSpace(name); name != "" && !strings.EqualFold(name, "all") {
				e.Channels = append(e.Channels, name)
			}
		}
		events = append(events, e)
	}
	s.warn("These lines have no onset and are left out", skipped)
	return events, s.warnings, nil
}

// eventText keeps "?" and "none", which are things that a reader may well note.
func eventText(row table.Row, columns []int) string {
	for _, column := range columns {
		if cell := row.Cell(column); cell != "" && cell != "n/a" {
			return cell
		}
	}
	return ""
}

// span returns an event's onset and duration.
func (t *timeReader) span(row table.Row, onset, duration, end int) (from, length float64, err error) {
	if from, err = t.at(row, onset); err != nil {
		return 0, 0, err
	}
	if value(row, duration) == "" && value(row, end) != "" {
		length, err = t.at(row, end)
		length = math.Round((length-from)*1e9) / 1e9
	} else {
		length, err = t.at(row, duration)
	}
	if err == nil && length < 0 {
		err = fmt.Errorf("the event on line %d ends before it starts: correct its end or duration", row.Line)
	}
	return from, length, err
}

// WriteEvents writes a BIDS events.tsv with the columns onset, duration,
// trial_type and channel. Times keep every digit. Text that a spreadsheet would
// take for a formula gets an apostrophe, which ReadEvents takes off again; tabs
// and line ends in it become spaces.
func WriteEvents(w io.Writer, events []eeg.Event) error {
	rows := make([][]string, len(events))
	for i, e := range events {
		if err := header.CheckEvent(e); err != nil {
			return err
		}
		rows[i] = []string{
			strconv.FormatFloat(e.Onset, 'f', -1, 64), strconv.FormatFloat(e.Duration, 'f', -1, 64),
			cmp.Or(table.Verbatim(e.Text), "n/a"), cmp.Or(table.Verbatim(strings.Join(e.Channels, ",")), "n/a"),
		}
	}
	return table.Write(w, []string{"onset", "duration", "trial_type", "channel"}, rows)
}
