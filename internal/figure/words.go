package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
)

var (
	small      = paint.Style{Size: 10.5}
	smallMid   = paint.Style{Size: 10.5, Align: paint.Middle}
	smallRight = paint.Style{Size: 10.5, Align: paint.Right}
)

func muted(c paint.Canvas, s paint.Style) paint.Style {
	s.Ink = c.Muted
	return s
}

// sentences joins those that are not empty, each once.
func sentences(parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" && !slices.Contains(kept, part) {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, " ")
}

// FitLines wraps paragraphs into at most some lines.
func FitLines(style paint.Style, text string, width float64, most int) []string {
	var lines []string
	for paragraph := range strings.Lines(text) {
		lines = append(lines, style.Wrap(paragraph, width)...)
	}
	if most = max(most, 1); len(lines) > most {
		lines[most-1] = style.Fit(lines[most-1]+" "+lines[most]+" …", width)
		lines = lines[:most]
	}
	return lines
}

// TypeName names a type of channel for the user.
func TypeName(t eeg.Type) string {
	switch t {
	case eeg.ECoG:
		return "ECoG"
	case eeg.Scalp:
		return "Scalp"
	case eeg.Trigger:
		return "Trigger"
	case eeg.Other:
		return "Other"
	}
	return string(t)
}

// GainText writes the height of a centimetre for a type of channel.
func GainText(t eeg.Type, gain float64) string {
	if t == eeg.Component {
		return phrase.Number(gain, 3) + " SD"
	}
	return voltage(gain)
}

// voltage writes a round number of µV in the unit that keeps it short.
func voltage(microvolts float64) string {
	switch {
	case microvolts >= 1e6:
		return phrase.Number(microvolts/1e6, 3) + " V"
	case microvolts >= 1e3:
		return phrase.Number(microvolts/1e3, 3) + " mV"
	}
	return phrase.Number(microvolts, 3) + " µV"
}

// BandText names a band. The zero one is the whole signal.
func BandText(b eeg.Band) string {
	if b == (eeg.Band{}) {
		return "broadband"
	}
	return phrase.Plain(b.Low) + "–" + phrase.Plain(b.High) + " Hz"
}

// percent writes a fraction, rounded down so that it never seems to reach a threshold.
func percent(fraction float64) string { return fmt.Sprintf("%.0f %%", math.Floor(100*fraction)) }

// FilterText describes a display filter.
func FilterText(spec dsp.FilterSpec) string {
	var parts []string
	switch {
	case spec.HighPass > 0 && spec.LowPass > 0:
		parts = append(parts, phrase.Plain(spec.HighPass)+"–"+phrase.Plain(spec.LowPass)+" Hz")
	case spec.HighPass > 0:
		parts = append(parts, "above "+phrase.Plain(spec.HighPass)+" Hz")
	case spec.LowPass > 0:
		parts = append(parts, "below "+phrase.Plain(spec.LowPass)+" Hz")
	}
	if spec.Notch > 0 {
		parts = append(parts, "notch "+phrase.Plain(spec.Notch))
	}
	if parts == nil {
		return "unfiltered"
	}
	return strings.Join(parts, ", ")
}

// Unit names the unit of a trace's values.
func Unit(d eeg.Derivation) string {
	switch d.Unit {
	case eeg.Microvolts:
		return "µV"
	case "":
		return "units"
	}
	return d.Unit
}

func positionText(p r3.Vec) string {
	return phrase.Fixed(p.X, 0) + ", " + phrase.Fixed(p.Y, 0) + ", " + phrase.Fixed(p.Z, 0)
}
