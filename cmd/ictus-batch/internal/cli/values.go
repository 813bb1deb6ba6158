package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"ictus/analysis/eeg"
)

const (
	longestRecording = 31 * 24 * 3600 // s
	highestRate      = 32768          // Hz
	mostChannels     = 1024
)

// value is a flag that is checked as it is parsed.
type value struct {
	form, text string
	parse      func(text string) error
}

func (v *value) String() string { return v.text }
func (v *value) Type() string   { return v.form }

func (v *value) Set(text string) error {
	v.text = text
	return v.parse(text)
}

// define adds a flag whose value is written as form. Its default is parsed as if
// it had been typed, unless it is empty.
func define(cmd *cobra.Command, name, form, preset, usage string, parse func(text string) error) {
	v := &value{form: form, parse: parse}
	if preset != "" {
		cobra.CheckErr(v.Set(preset))
	}
	cmd.Flags().Var(v, name, usage)
}

// numbers parses text that has a number for each part of form, such as A:B, from
// least to most.
func numbers(text, form string, least, most float64) ([]float64, error) {
	parts := strings.Split(text, ":")
	if len(parts) != strings.Count(form, ":")+1 {
		return nil, fmt.Errorf("write it as %s", form)
	}
	values := make([]float64, len(parts))
	for i, part := range parts {
		v, err := strconv.ParseFloat(strings.TrimSpace(part), 64)
		switch {
		case err != nil || math.IsNaN(v) || math.IsInf(v, 0):
			return nil, fmt.Errorf("%q is not a finite number", part)
		case v < least || v > most:
			return nil, fmt.Errorf("%s is out of range: choose from %s to %s", part, plain(least), plain(most))
		}
		values[i] = v
	}
	return values, nil
}

func plain(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// number returns the parser of a flag that holds one number.
func number(dst *float64, least, most float64) func(string) error {
	return func(text string) error {
		v, err := numbers(text, "one number", least, most)
		if err == nil {
			*dst = v[0]
		}
		return err
	}
}

func seconds(dst *float64) func(string) error { return number(dst, 0, longestRecording) }

func parseSpan(text string) (eeg.Span, error) {
	v, err := numbers(text, "A:B", 0, longestRecording)
	if err != nil {
		return eeg.Span{}, err
	}
	if v[1] <= v[0] {
		return eeg.Span{}, errors.New("a stretch must end after it starts")
	}
	return eeg.Span{From: v[0], To: v[1]}, nil
}

// band returns the parser of a flag that holds LO:HI in Hz.
func band(dst *eeg.Band, least float64) func(string) error {
	return func(text string) error {
		v, err := numbers(text, "LO:HI", least, highestRate/2)
		if err != nil {
			return err
		}
		if *dst = (eeg.Band{Low: v[0], High: v[1]}); v[1] <= v[0] {
			return errors.New("HI must be above LO")
		}
		return nil
	}
}

// progression parses A:B:STEP, or one number, which stands for itself alone.
func progression(text string, least, most float64) (first, last, step float64, err error) {
	if !strings.Contains(text, ":") {
		text += ":" + text + ":1"
	}
	v, err := numbers(text, "A:B:STEP", least, most)
	if err != nil {
		return 0, 0, 0, err
	}
	return v[0], v[1], v[2], nil
}

// names returns the parser of a list that may be given in several parts.
func names(dst *[]string) func(string) error {
	return func(text string) error {
		before := len(*dst)
		for name := range strings.SplitSeq(text, ",") {
			if name = strings.TrimSpace(name); name != "" {
				*dst = append(*dst, name)
			}
		}
		if len(*dst) == before {
			return errors.New("give at least one name, with commas between several")
		}
		return nil
	}
}

// oneOf returns the parser of a flag that holds one of some words.
func oneOf[T ~string](dst *T, words ...T) func(string) error {
	return func(text string) error {
		if *dst = T(strings.ToLower(text)); slices.Contains(words, *dst) {
			return nil
		}
		listed := make([]string, len(words))
		for i, word := range words {
			listed[i] = string(word)
		}
		return fmt.Errorf("choose %s or %s", strings.Join(listed[:len(words)-1], ", "), listed[len(words)-1])
	}
}

// whole returns the parser of a flag that holds a count.
func whole(dst *int, least, most float64) func(string) error {
	return func(text string) error {
		var v float64
		if err := number(&v, least, most)(text); err != nil {
			return err
		}
		if *dst = int(v); v != math.Floor(v) {
			return fmt.Errorf("%s is not a whole number", text)
		}
		return nil
	}
}
