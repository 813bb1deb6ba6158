package eeg

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var (
	brainPrefix  = regexp.MustCompile(`(?i)^(POL|[SI]?EEG|ECOG) +`)
	numberedName = regexp.MustCompile(`^(.+?)[ _]?(\d{1,4})$`)
)

// identify honours the channels' Declared types.
// The type goes before the label as in EDF+, so that it informs the judgement
// of the whole list, and prevails where that judgement still differs.
func (n naming) identify(channels []Channel) {
	declared := slices.Clone(channels)
	for i, c := range declared {
		bare := brainPrefix.ReplaceAllString(c.Label, "")
		switch {
		case !strings.ContainsFunc(bare, unicode.IsLetter):
		case c.Declared.Intracranial():
			channels[i].Label = string(c.Declared) + " " + bare
		case c.Declared != "" && c.Declared != Scalp && !strings.Contains(bare, " "):
			channels[i].Label = "MISC " + bare
		}
	}
	n.identifyLabels(channels)
	for i, d := range declared {
		c := &channels[i]
		c.Label, c.Declared = d.Label, d.Declared
		if d.Declared == "" || d.Declared == c.Type {
			continue
		}
		if !d.Declared.Intracranial() {
			c.Electrode, c.Number = "", 0
		} else if c.Electrode == "" {
			c.Electrode = c.Name
			if m := numberedName.FindStringSubmatch(c.Name); m != nil {
				c.Electrode = m[1]
				c.Number, _ = strconv.Atoi(m[2]) // at most four digits
			}
		}
		c.Type, c.Columns = d.Declared, 0
	}
}
