package phrase_test

import (
	"math"
	"testing"

	"ictus/internal/phrase"
)

func TestNumbers(t *testing.T) {
	for _, c := range [][2]string{
		{phrase.Number(0, 3), "0"}, {phrase.Number(100, 3), "100"}, {phrase.Number(1234.5678, 3), "1235"}, {phrase.Number(99.96, 3), "100"},
		{phrase.Number(-412.3, 3), "−412"}, {phrase.Number(0.012345, 3), "0.0123"}, {phrase.Number(2.5, 7), "2.5"}, {phrase.Number(0.1+0.2, 7), "0.3"},
		{phrase.Number(2e7, 3), "20000000"}, {phrase.Number(-1e-12, 3), "0"}, {phrase.Number(math.NaN(), 3), "–"},
		{phrase.Fixed(1.5, 2), "1.50"}, {phrase.Fixed(-1.26, 1), "−1.3"}, {phrase.Fixed(-0.004, 2), "0.00"}, {phrase.Fixed(math.NaN(), 1), "–"},
		{phrase.Signed("1.25"), "+1.25"}, {phrase.Signed("0.00"), "0.00"}, {phrase.Signed("−3"), "−3"}, {phrase.Signed("–"), "–"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
