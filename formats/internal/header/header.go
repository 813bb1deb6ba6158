// Package header holds the rules that every reader of recordings shares:
// limits, units, and which windows can be read.
package header

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/fileio/text"
)

// The limits of a recording.
const (
	MaxChannels    = 1024
	maxRate        = 32768 // Hz
	MaxDuration    = 31 * 24 * 3600
	MaxAnnotations = 1_000_000
)

// ErrAnnotations refuses a recording with more than MaxAnnotations.
var ErrAnnotations = errors.New("the recording has more annotations than the limit of 1,000,000: export a shorter stretch")

// CheckChannels refuses a number of channels that cannot be opened.
func CheckChannels(n int) error {
	switch {
	case n < 1:
		return errors.New("the file holds no signals: open the file that holds the recording itself")
	case n > MaxChannels:
		return fmt.Errorf("the recording has %d channels and the limit is 1,024: export fewer channels", n)
	}
	return nil
}

// CheckRate refuses a sampling rate in Hz that is missing or above the limit.
func CheckRate(rate float64) error {
	if rate <= 0 {
		return Damaged("it gives no valid sampling rate")
	}
	if rate > maxRate {
		return fmt.Errorf("the recording is sampled at %.6g Hz and the limit is 32 kHz: export it at a lower rate", rate)
	}
	return nil
}

// CheckDuration refuses a length in seconds above the limit.
func CheckDuration(seconds float64) error {
	if seconds > MaxDuration {
		return fmt.Errorf("the recording spans %.4g days and the limit is 31 days: export a shorter stretch", seconds/(24*3600))
	}
	return nil
}

// ErrShort refuses a file that does not hold its whole header.
var ErrShort = errors.New("the file ends inside its header: copy or export it again")

// Damaged refuses a header, saying what is wrong with it.
func Damaged(format string, values ...any) error {
	return fmt.Errorf("the header is damaged (%s): export the recording again", fmt.Sprintf(format, values...))
}

// Warn adds a warning.
func Warn(h *eeg.Header, format string, values ...any) {
	h.Warnings = append(h.Warnings, fmt.Sprintf(format, values...))
}

// Annotate adds an annotation, with its times in seconds rounded to a nanosecond.
func Annotate(h *eeg.Header, onset, duration float64, text string) error {
	if len(h.Annotations) == MaxAnnotations {
		return ErrAnnotations
	}
	round := func(t float64) float64 { return math.Round(t*1e9) / 1e9 }
	h.Annotations = append(h.Annotations, eeg.Annotation{Onset: round(onset), Duration: round(duration), Text: text})
	return nil
}

// Length returns how many records, each of that many seconds, are to be read,
// and warns where those present are not those that the header claims.
func Length(h *eeg.Header, claimed, present int64, seconds float64) int64 {
	switch held := float64(present) * seconds; {
	case claimed <= 0:
		Warn(h, "The header does not give the recording's length, as if it had not been closed. The %.10g s in the file are read.", held)
	case claimed > present:
		Warn(h, "The file is cut short: it holds %.10g s of the %.10g s that its header announces.", held, float64(claimed)*seconds)
	case claimed < present:
		Warn(h, "The file is longer than its header announces. The last %.10g s are not read.", float64(present-claimed)*seconds)
		return claimed
	}
	return present
}

// Unit returns the Unit of a channel whose file gives that text, and the
// factor that takes its values there.
func Unit(written string) (unit string, factor float64) {
	if factor, known := eeg.MicrovoltsPer(written); known {
		return eeg.Microvolts, factor
	}
	return written, 1
}

// Finish identifies the channels, keeping any Type that is set, sorts the annotations,
// and warns of what is odd about either.
func Finish(h *eeg.Header) {
	for i := range h.Channels {
		h.Channels[i].Declared = h.Channels[i].Type
	}
	eeg.Identify(h.Channels)
	slices.SortStableFunc(h.Annotations, func(a, b eeg.Annotation) int { return cmp.Compare(a.Onset, b.Onset) })
	var faulty, unscaled, repeated []string
	labels := map[string]bool{}
	for _, c := range h.Channels {
		switch {
		case c.Fault != "":
			faulty = append(faulty, fmt.Sprintf("%s (%s)", c.Name, c.Fault))
		case c.Unit != eeg.Microvolts && (c.Type.Brain() || c.Unit != "" && c.Type != eeg.Other && c.Type != eeg.Trigger):
			unscaled = append(unscaled, fmt.Sprintf("%s (%q)", c.Name, c.Unit))
		}
		if labels[c.Label] && c.Label != "" {
			repeated = append(repeated, c.Name)
		}
		labels[c.Label] = true
	}
	warn(h, "These channels are disabled", faulty)
	warn(h, "These channels have an unknown unit, so their amplitudes are as stored and not µV", unscaled)
	warn(h, "These channels repeat an earlier channel's label", repeated)
	var outside []string
	for _, a := range h.Annotations {
		if a.Onset+a.Duration < 0 || a.Onset > h.Duration() {
			outside = append(outside, fmt.Sprintf("%.10g s", a.Onset))
		}
	}
	warn(h, "The annotations at these times lie outside the recording", outside)
	if slices.ContainsFunc(h.Annotations, func(a eeg.Annotation) bool { return text.Garbled(a.Text) }) {
		Warn(h, "Some annotations seem to be in a code page that is not Western European, so their letters are wrong; their times are correct. Export the recording as EDF+ with UTF-8 text.")
	}
}

func warn(h *eeg.Header, what string, names []string) {
	if len(names) > 0 {
		Warn(h, "%s: %s.", what, text.List(names))
	}
}

// Possible reports whether an event's times lie within the limits.
func Possible(e eeg.Event) bool {
	return math.Abs(e.Onset) <= MaxDuration && e.Duration >= 0 && e.Duration <= 2*MaxDuration
}

// CheckEvent refuses to write an event that is not Possible.
func CheckEvent(e eeg.Event) error {
	if !Possible(e) {
		return fmt.Errorf("the mark %.30q has an impossible time (%g s, lasting %g s): move or delete it", e.Text, e.Onset, e.Duration)
	}
	return nil
}

// CheckWindow checks the arguments of eeg.Recording's Read.
func CheckWindow(h *eeg.Header, dst [][]float32, channels []int, segment int, first int64) error {
	if len(dst) != len(channels) {
		return fmt.Errorf("%d buffers were given for %d channels", len(dst), len(channels))
	}
	if segment < 0 || segment >= len(h.Segments) {
		return fmt.Errorf("there is no segment %d: the recording has %d", segment, len(h.Segments))
	}
	for i, c := range channels {
		if c < 0 || c >= len(h.Channels) {
			return fmt.Errorf("there is no channel %d: the recording has %d", c, len(h.Channels))
		}
		if lead := &h.Channels[channels[0]]; h.Channels[c].Rate != lead.Rate {
			return fmt.Errorf("%s and %s have different sampling rates: read them separately", lead.Name, h.Channels[c].Name)
		}
		if n := h.Samples(segment, c); first < 0 || first > n-int64(len(dst[i])) {
			return fmt.Errorf("%d samples from sample %d lie outside the segment, which has %d", len(dst[i]), first, n)
		}
	}
	return nil
}
