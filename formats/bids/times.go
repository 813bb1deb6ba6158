package bids

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ictus/formats/internal/header"
	"ictus/internal/fileio/table"
	"ictus/internal/fileio/text"
)

// unit is what a heading or a cell says of a time.
type unit int

const (
	unstated unit = iota
	seconds
	milliseconds
	microseconds
	minutes
	hours
	minutesSeconds
	hoursMinutes
	hoursMinutesSeconds
	samples
	timeOfDay
)

var unitWords = func() map[string]unit {
	units := map[string]unit{}
	for u, words := range map[unit]string{
		seconds:             "s ss sec secs second seconds seconde secondes sek sekunden segundos secondi",
		milliseconds:        "ms msec msecs millisec millisecond milliseconds millisecondes millisekunden",
		microseconds:        "us µs μs usec microseconds",
		minutes:             "mm min mins minute minutes minuten",
		hours:               "h hh hr hrs hour hours",
		minutesSeconds:      "mmss",
		hoursMinutesSeconds: "hms hhmmss",
		samples:             "sample samples frame frames points",
		timeOfDay:           "clock day heure uhrzeit",
	} {
		for word := range strings.FieldsSeq(words) {
			units[word] = u
		}
	}
	return units
}()

// headingUnit reads "(ms)", "in seconds" or "h:mm:ss".
func headingUnit(heading string) unit {
	has, first := map[unit]bool{}, unstated
	for _, word := range headingWords(heading) {
		if u := unitWords[word]; u != unstated {
			if has[u] = true; first == unstated {
				first = u
			}
		}
	}
	switch {
	case has[timeOfDay]:
		return timeOfDay
	case has[hours] && has[seconds]:
		return hoursMinutesSeconds
	case has[hours] && has[minutes]:
		return hoursMinutes
	case has[minutes] && has[seconds]:
		return minutesSeconds
	}
	return first
}

var (
	withColons = regexp.MustCompile(`^(-?)(?:(\d{1,3}):)?(\d{1,4}):([0-5]\d(?:[.,]\d+)?)$`)
	withUnit   = regexp.MustCompile(`^(.*\d)[\s\p{Zs}]*(\pL+)$`)
	thousands  = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	digitsOnly = regexp.MustCompile(`^[^\pL#]*\d[^\pL#]*(?:[eE][-+]?\d+)?$`)
	// grouped numbers have a thousands separator that cannot be a decimal mark.
	grouped   = regexp.MustCompile(`^-?[1-9]\d{0,2}(?:(,)\d{3}(?:,\d{3})*\.\d+|(\.)\d{3}(?:\.\d{3})*,\d+|([\p{Zs}'’])\d{3}(?:[\p{Zs}'’]\d{3})*(?:[.,]\d+)?)$`)
	titleUnit = regexp.MustCompile(`(?i)(?:\b(?:in|en|units?)[ :=]+|[(\[])(?:ms|msec|millise\pL+|min|minutes|samples)\b`)
)

// columnError is a fault of one time that puts the others of its column in doubt.
type columnError string

func (e columnError) Error() string { return string(e) }

var errBeyondLimit = errors.New("is over the limit of 31 days: count from the start of the recording, and put the unit in the heading, as in \"onset (ms)\"")

// spoilsColumn reports whether an error of one row forbids trusting the others. One
// time beyond the limit is a slip, and several show that the unit is not seconds.
func (t *timeReader) spoilsColumn(err error) bool {
	if errors.Is(err, errBeyondLimit) {
		t.beyondLimit++
		return t.beyondLimit > 1
	}
	_, spoils := errors.AsType[columnError](err)
	return spoils
}

// timeReader reads the times of one table.
type timeReader struct {
	*sheet
	units map[int]unit
	// mixed is set where the table speaks of another unit than seconds, so that
	// a column with none cannot be taken as seconds.
	mixed bool
	// decimalMarks holds those that some cell uses beyond doubt.
	decimalMarks map[byte]bool
	// beyondLimit counts the times so far that are too large.
	beyondLimit int
}

func newTimeReader(s *sheet, columns ...int) *timeReader {
	t := &timeReader{sheet: s, units: map[int]unit{}, decimalMarks: map[byte]bool{}}
	for _, title := range s.titles {
		t.mixed = t.mixed || titleUnit.MatchString(strings.Join(title.Cells, " "))
	}
	for _, column := range columns {
		u := headingUnit(s.header.Cell(column))
		t.units[column], t.mixed = u, t.mixed || u > seconds && u <= hours
		for _, row := range s.rows {
			number, _ := cutUnit(value(row, column))
			if at := strings.LastIndexAny(number, ".,"); at >= 0 && digitsOnly.MatchString(number) && !thousands.MatchString(number) {
				t.decimalMarks[number[at]] = true
			}
		}
	}
	return t
}

func cutUnit(cell string) (number string, u unit) {
	if m := withUnit.FindStringSubmatch(cell); m != nil {
		if u := unitWords[strings.ToLower(m[2])]; u >= seconds && u <= hours {
			return m[1], u
		}
	}
	return cell, unstated
}

func (t *timeReader) note(warning string) {
	if !slices.Contains(t.warnings, warning) {
		t.warnings = append(t.warnings, warning)
	}
}

// at returns a cell's time in seconds, and 0 where it has none.
func (t *timeReader) at(row table.Row, column int) (v float64, err error) {
	cell := value(row, column)
	if cell == "" {
		return 0, nil
	}
	switch m := withColons.FindStringSubmatch(cell); {
	case t.units[column] == timeOfDay:
		err = columnError("is a time of day: give the seconds from the start of the recording")
	case m != nil:
		v, err = t.sexagesimal(m, t.units[column])
	default:
		v, err = t.decimal(cell, t.units[column])
	}
	if err == nil && math.Abs(v) > header.MaxDuration {
		err = errBeyondLimit
	}
	if err != nil {
		return 0, fmt.Errorf("line %d has %.30q under %.30q, which %w", row.Line, cell, t.header.Cell(column), err)
	}
	return v, nil
}

func (t *timeReader) sexagesimal(m []string, u unit) (float64, error) {
	h, _ := strconv.Atoi(m[2])
	middle, _ := strconv.Atoi(m[3])
	last, _ := text.Number(m[4])
	v := float64(3600*h+60*middle) + last
	switch three := m[2] != ""; {
	case three && middle > 59, three && h > 0 && u == minutesSeconds:
		return 0, errors.New("does not fit its heading or h:mm:ss: write it in seconds")
	case three:
		if h > 0 {
			t.note("Times written h:mm:ss are read as counted from the start of the recording, not as the time of day.")
		}
	case u == hoursMinutes:
		v *= 60
	case u != minutesSeconds && !strings.ContainsAny(m[4], ".,"):
		return 0, errors.New("could be hours and minutes, or minutes and seconds: write h:mm:ss, or add (mm:ss) to the heading")
	}
	if m[1] == "-" {
		v = -v
	}
	return v, nil
}

func (t *timeReader) decimal(cell string, u unit) (float64, error) {
	number, own := cutUnit(cell)
	if own != unstated {
		u = own
	}
	digits := number
	if m := grouped.FindStringSubmatch(number); m != nil {
		digits = strings.ReplaceAll(number, m[1]+m[2]+m[3], "")
	}
	v, ok := text.Number(digits)
	switch {
	case !ok:
		return 0, errors.New("is not a time from the start of the recording: write seconds with no thousands separator, or h:mm:ss")
	case v == 0:
		return 0, nil
	case u == samples:
		return 0, columnError("counts samples: give the time in seconds")
	case u > hours:
		return 0, columnError("does not have the form that its heading says: write h:mm:ss, or head the column (s)")
	case u == unstated && t.mixed:
		return 0, columnError("has no unit, in a table that is not all in seconds: add (s) or (ms) to the heading")
	}
	if thousands.MatchString(number) {
		switch mark := number[len(number)-4]; {
		case t.decimalMarks[mark]:
		case len(t.decimalMarks) > 0, u == milliseconds, u == microseconds:
			return 0, columnError("could hold a decimal mark or a thousands separator: write the times with one decimal mark and no thousands separator")
		case mark == ',':
			t.note("The commas in the times are read as decimal marks, not as thousands separators.")
		}
	}
	switch u {
	case milliseconds:
		v /= 1e3
	case microseconds:
		v /= 1e6
	case minutes:
		v *= 60
	case hours:
		v *= 3600
	}
	return v, nil
}
