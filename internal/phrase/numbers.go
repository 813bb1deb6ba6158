package phrase

import (
	"math"
	"strconv"
	"strings"
)

// Number writes a value to some significant digits, with no exponent, no trailing
// zeros and a true minus sign.
func Number(value float64, digits int) string {
	if value == 0 {
		return "0"
	}
	decimals := min(max(digits-1-int(math.Floor(math.Log10(math.Abs(value)))), 0), 9)
	text := Fixed(value, decimals)
	if strings.Contains(text, ".") {
		text = strings.TrimRight(strings.TrimRight(text, "0"), ".")
	}
	return text
}

// Fixed writes a value to some decimals with a true minus sign, and NaN as a dash.
func Fixed(value float64, decimals int) string {
	if math.IsNaN(value) {
		return "–"
	}
	text := strconv.FormatFloat(math.Abs(value), 'f', decimals, 64)
	if value < 0 && strings.Trim(text, "0.") != "" {
		return "−" + text
	}
	return text
}

// Signed puts a plus sign before a written number that is above zero.
func Signed(number string) string {
	if number[0] >= '0' && number[0] <= '9' && strings.Trim(number, "0.") != "" {
		return "+" + number
	}
	return number
}

// Plain writes a parameter as it was typed.
func Plain(value float64) string { return Number(value, 7) }

// Seconds writes a time from the onset to some decimals, such as "+1.25 s".
func Seconds(t float64, decimals int) string { return Signed(Fixed(t, decimals)) + " s" }

// Duration writes a length of time in the unit that keeps it short.
func Duration(seconds float64) string {
	switch {
	case seconds < 0.5:
		return Number(seconds*1000, 3) + " ms"
	case seconds >= 7200:
		return Number(seconds/3600, 3) + " h"
	case seconds >= 600 || (seconds >= 60 && math.Mod(seconds, 60) == 0):
		return Number(seconds/60, 3) + " min"
	}
	return Number(seconds, 3) + " s"
}

// PText writes a p value.
func PText(p float64) string {
	if p < 0.001 {
		return "<0.001"
	}
	return Fixed(p, 3)
}
