package header

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"ictus/analysis/eeg"
)

var (
	brainPrefix  = regexp.MustCompile(`(?i)^(POL|[SI]?EEG|ECOG) +`)
	numberedName = regexp.MustCompile(`^(.+?)[ _]?(\d{1,4})$`)
)

// identify is eeg.Identify for channels of which some have a declared Type.
// The type goes before the label as in EDF+, so that it informs the judgement
// of the whole list, and prevails where that judgement still differs.
func identify(channels []eeg.Channel) {
	declared := slices.Clone(channels)
	for i, c := range declared {
		bare := brainPrefix.ReplaceAllString(c.Label, "")
		switch {
		case !strings.ContainsFunc(bare, unicode.IsLetter):
		case c.Type.Intracranial():
			channels[i].Label = string(c.Type) + " " + bare
		case c.Type != "" && c.Type != eeg.Scalp && !strings.Contains(bare, " "):
			channels[i].Label = "MISC " + bare
		}
	}
	eeg.Identify(channels)
	for i, d := range declared {
		c := &channels[i]
		if c.Label = d.Label; d.Type == "" || d.Type == c.Type {
			continue
		}
		if !d.Type.Intracranial() {
			c.Electrode, c.Number = "", 0
		} else if c.Electrode == "" {
			c.Electrode = c.Name
			if m := numberedName.FindStringSubmatch(c.Name); m != nil {
				c.Electrode = m[1]
				c.Number, _ = strconv.Atoi(m[2]) // at most four digits
			}
		}
		c.Type, c.Columns = d.Type, 0
	}
}
