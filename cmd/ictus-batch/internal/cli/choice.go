package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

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
