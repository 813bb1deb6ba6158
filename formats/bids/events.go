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
	"ictus/internal/fileio/table"
)

// The headings of each kind of column, in order of preference and as eventKey gives them.
const (
	onsetKeys    = "onset start begin beginning debut beginn anfang inicio inizio from fromstart elapsed time timestamp t zeit temps tiempo tempo"
	durationKeys = "duration dur length duree dauer duracion durata"
	endKeys      = "end stop finish fin ende fine to until offset"
	textKeys     = `trialtype label event text annotation description name marker type note notes comment comments
		evenement ereignis evento libelle commentaire kommentar value code`
	targetKeys = `channel channels chnames chname channelname channelnames channellabel channellabels chan chans
		electrodesinvolved electrodesinvolvedonset channelsinvolved contactsinvolved involvedelectrodes involvedchannels
		affectedchannels contact contacts electrode electrodes canal canaux voie voies kanal kanale elektrode elektroden
		canale canali elettrodi canales electrodos kanaal kanalen`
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
// otherwise, and one that puts its whole column in doubt is an error. Any other
// cell that cannot be read costs its row. The warnings are for the user.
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
	texts, targets := s.columns(textKeys), s.columns(targetKeys)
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
		e := eeg.Event{Text: eventText(row, texts), Channels: eventChannels(row, targets)}
		e.Onset, e.Duration, err = times.span(row, onset, duration, end)
		switch {
		case times.spoilsColumn(err):
			return nil, nil, err
		case err != nil:
			s.lost.Add(row.Line, err)
		default:
			events = append(events, e)
		}
	}
	if events == nil && s.lost.First != nil {
		return nil, nil, s.lost.First
	}
	s.warn("These lines have no onset and are left out", skipped)
	return events, append(s.warnings, s.lost.Warnings()...), nil
}

// eventChannels reads the first list that a row has, which may also be written as
// Python and JSON write one. It returns none for "all".
func eventChannels(row table.Row, columns []int) (names []string) {
	var list string
	for _, column := range columns {
		list = cmp.Or(list, value(row, column))
	}
	bracketed := len(list) > 1 && (list[0] == '[' && list[len(list)-1] == ']' || list[0] == '(' && list[len(list)-1] == ')')
	if bracketed {
		list = list[1 : len(list)-1]
	}
	for name := range strings.FieldsFuncSeq(list, func(r rune) bool { return strings.ContainsRune(",;|", r) }) {
		name = strings.TrimSpace(name)
		if bracketed && len(name) > 1 && name[0] == name[len(name)-1] && strings.ContainsAny(name[:1], `'"`) {
			name = name[1 : len(name)-1]
		}
		if among(strings.ToLower(name), "all tous toutes alle tutti todos") {
			return nil
		}
		if name != "" {
			names = append(names, name)
		}
	}
	return names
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
