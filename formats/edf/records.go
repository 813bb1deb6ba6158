package edf

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"ictus/analysis/eeg"
)

// decimal writes v in at most 8 characters, rounding with round.
func decimal(v float64, round func(float64) float64) (written string, value float64, ok bool) {
	for scale := 1e6; scale >= 1; scale /= 10 {
		value = round(v*scale) / scale
		if written = strconv.FormatFloat(value, 'f', -1, 64); len(written) <= 8 {
			return written, value, true
		}
	}
	return "", 0, false
}

func nearlyWhole(v float64) bool { return v > 0.5 && math.Abs(v-math.Round(v)) <= 1e-10*v }

// recordDuration chooses the length of a data record: one that the header can
// state exactly and that holds whole samples of every channel. It prefers the
// longest up to 1 s that divides every segment, and else pads least.
func recordDuration(h *eeg.Header) (float64, error) {
	const longest = 60 // seconds
	slowest := 0
	for i, c := range h.Channels {
		if c.Rate < h.Channels[slowest].Rate {
			slowest = i
		}
	}
	var shortest, best float64
	rate := h.Channels[slowest].Rate
	for n := int64(1); float64(n) <= longest*rate && (best == 0 || float64(n) <= rate); n++ {
		_, seconds, fits := decimal(float64(n)/rate, math.Round)
		for i := 0; fits && i < len(h.Channels); i++ {
			fits = nearlyWhole(seconds * h.Channels[i].Rate)
		}
		if fits && shortest == 0 {
			shortest = seconds
		}
		for k := 0; fits && k < len(h.Segments); k++ {
			fits = h.Samples(k, slowest)%n == 0
		}
		if fits {
			best = seconds
		}
	}
	switch {
	case best > 0:
		return best, nil
	case shortest > 0:
		return shortest, nil
	}
	return 0, fmt.Errorf("EDF cannot state a sampling rate of %v Hz exactly: resample the recording", rate)
}

// record is one data record to write.
type record struct {
	segment int
	index   int64 // within the segment
	notes   string
}

// planRecords lists the records, with the annotations spread evenly over them.
func planRecords(h *eeg.Header, seconds float64) ([]record, error) {
	origin := float64(h.Start.Nanosecond()) / 1e9
	var records []record
	for k, segment := range h.Segments {
		var count int64
		for c, channel := range h.Channels {
			perRecord := int64(math.Round(seconds * channel.Rate))
			count = max(count, (h.Samples(k, c)+perRecord-1)/perRecord)
		}
		if k+1 < len(h.Segments) && segment.From+float64(count)*seconds > h.Segments[k+1].From+1e-9 {
			return nil, errors.New("two segments are too close for whole EDF records: write them as separate files")
		}
		for i := range count {
			stamp := signed(origin + segment.From + float64(i)*seconds)
			records = append(records, record{k, i, stamp + endOfField + endOfField + "\x00"})
		}
	}
	separators := strings.NewReplacer("\x00", " ", endOfField, " ", beforeDuration, " ")
	lists := make([][]string, len(records))
	for i, a := range h.Annotations {
		if sum := a.Onset + a.Duration; math.IsNaN(sum) || math.IsInf(sum, 0) {
			return nil, fmt.Errorf("annotation %d has no valid time", i+1)
		}
		timing := signed(origin + a.Onset)
		if a.Duration > 0 {
			timing += beforeDuration + signed(a.Duration)[1:]
		}
		at := i * len(records) / len(h.Annotations)
		lists[at] = append(lists[at], timing+endOfField+separators.Replace(a.Text)+endOfField+"\x00")
	}
	for i, list := range lists {
		records[i].notes += strings.Join(list, "")
	}
	return records, nil
}

func signed(seconds float64) string {
	written := strconv.FormatFloat(math.Abs(toNanosecond(seconds)), 'f', -1, 64)
	if seconds < 0 {
		return "-" + written
	}
	return "+" + written
}
