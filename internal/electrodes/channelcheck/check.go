// Package channelcheck works out each electrode's shape, and says what stays in doubt.
//
// A bipolar pair must be two neighbours on one electrode, and a label does not say
// where a grid's row ends or whether an input was in use. ByNames judges that from the
// names and the signal when a recording arrives, and ByPositions judges it again once
// the contacts have positions.
package channelcheck

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ictus/analysis/eeg"
)

// Result is what a check found.
type Result struct {
	// Channels are those that were checked, as they most likely are.
	Channels []eeg.Channel
	// Judged names the channels of which it supersedes an earlier check.
	Judged []string
	// Notes say what was corrected beyond doubt.
	Notes  []Note
	Doubts []Doubt
}

// Note is a correction of one electrode, in words.
type Note struct{ Electrode, Text string }

// Then returns the outcome of this check and a later one of its channels.
func (r Result) Then(later Result) Result {
	later.Notes = slices.Concat(r.Notes, later.Notes)
	later.Doubts = Superseded(r.Doubts, later.Judged, later.Doubts)
	later.Judged = slices.Concat(r.Judged, later.Judged)
	return later
}

// Superseded returns the doubts that remain after a later check, which judged some channels
// afresh and raised some doubts. None is there twice.
func Superseded(earlier []Doubt, judged []string, later []Doubt) []Doubt {
	kept := slices.DeleteFunc(WithoutDoubtsOn(earlier, judged), func(d Doubt) bool {
		return slices.ContainsFunc(later, func(again Doubt) bool { return again.Text == d.Text })
	})
	return append(kept, later...)
}

// WithoutDoubtsOn returns the doubts that concern none of these channels.
func WithoutDoubtsOn(doubts []Doubt, names []string) []Doubt {
	var kept []Doubt
	for _, d := range doubts {
		if !d.Concerns(names) {
			kept = append(kept, d)
		}
	}
	return kept
}

// Doubt is a question about one electrode, or about a run of like inputs.
type Doubt struct {
	Electrode string   `json:"electrode"`
	Channels  []string `json:"channels"`
	Text      string   `json:"text"`
	// Answers has the most likely first.
	Answers []Answer `json:"answers"`
}

// Concerns reports whether the doubt is about any of these channels.
func (d Doubt) Concerns(names []string) bool {
	return slices.ContainsFunc(d.Channels, func(name string) bool { return slices.Contains(names, name) })
}

// Answer is one way to settle a doubt. One with only a label keeps things as they are.
type Answer struct {
	Label string `json:"label"`
	// Type, where set, gives the channels that type and rows of Columns contacts, and
	// joins their chain where it was broken.
	Type    eeg.Type `json:"type,omitempty"`
	Columns int      `json:"columns,omitempty"`
	// Join joins the chain, and changes nothing else.
	Join bool `json:"join,omitempty"`
	// Reach, where set, is the largest difference in number that a pair may span.
	Reach int `json:"reach,omitempty"`
	// Electrode, where set, moves the contacts to that electrode, and renames them.
	Electrode string `json:"electrode,omitempty"`
	// Reset takes back every edit of the channels.
	Reset bool `json:"reset,omitempty"`
}

// Apply returns a channel as the answer has it. Reset is left to the caller.
func (a Answer) Apply(c eeg.Channel) eeg.Channel {
	if a.Type != "" {
		c.Type, c.Columns, c.EndsChain = a.Type, a.Columns, false
	}
	if !c.Type.Intracranial() {
		c.Electrode, c.Number, c.Columns, c.Reach = "", 0, 0, 0
		return c
	}
	if c.Electrode == "" {
		c.Electrode, c.Number = splitNumber(c.Name)
	}
	c.EndsChain = c.EndsChain && !a.Join
	c.Reach = cmp.Or(a.Reach, c.Reach)
	if a.Electrode != "" {
		c.Electrode, c.Name = a.Electrode, a.Electrode+strconv.Itoa(c.Number)
	}
	return c
}

var numbered = regexp.MustCompile(`^(.*?)[ _]?(\d{1,4})(\D*)$`)

// splitNumber takes the last number out of a name. It is 0 where there is none.
func splitNumber(name string) (stem string, number int) {
	m := numbered.FindStringSubmatch(name)
	if m == nil {
		return name, 0
	}
	number, _ = strconv.Atoi(m[2]) // at most four digits
	return cmp.Or(m[1]+m[3], "Ch"), number
}

// Electrode is the referential channels that share an electrode's name, or for channels
// that are not contacts the stem of their names.
type Electrode struct {
	Name string
	// Channels are places in the list, in the order of their Numbers.
	Channels, Numbers []int
}

// Electrodes groups the contacts, in the order of the file.
func Electrodes(channels []eeg.Channel) []Electrode {
	return group(channels, func(c eeg.Channel) (string, int, bool) {
		return c.Electrode, c.Number, c.Type.Intracranial()
	})
}

// leftOut groups the numbered channels that are not of the brain, and of no known sensor.
func leftOut(channels []eeg.Channel) []Electrode {
	return group(channels, func(c eeg.Channel) (string, int, bool) {
		stem, number := splitNumber(c.Name)
		return stem, number, number > 0 && (c.Type == eeg.Other || c.Type == eeg.DC) && !strings.HasPrefix(stem, "$")
	})
}

func group(channels []eeg.Channel, place func(eeg.Channel) (name string, number int, ok bool)) []Electrode {
	var electrodes []Electrode
	for i, c := range channels {
		name, number, ok := place(c)
		if !ok || c.Pair[0] != "" {
			continue
		}
		k := slices.IndexFunc(electrodes, func(e Electrode) bool { return e.Name == name })
		if k < 0 {
			k, electrodes = len(electrodes), append(electrodes, Electrode{Name: name})
		}
		e := &electrodes[k]
		at, _ := slices.BinarySearch(e.Numbers, number+1)
		e.Channels, e.Numbers = slices.Insert(e.Channels, at, i), slices.Insert(e.Numbers, at, number)
	}
	return electrodes
}

func (e Electrode) lowest() int  { return e.Numbers[0] }
func (e Electrode) highest() int { return e.Numbers[len(e.Numbers)-1] }

// checker holds a result while it is being made.
type checker struct {
	Result
	// declared has the channels whose type a side file or the user gave.
	declared map[string]bool
}

func newChecker(channels []eeg.Channel, declared map[string]bool) *checker {
	return &checker{Result{Channels: slices.Clone(channels)}, declared}
}

func (c *checker) first(e Electrode) eeg.Channel { return c.Channels[e.Channels[0]] }

func (c *checker) isDeclared(e Electrode) bool { return c.declared[c.first(e).Name] }

func (c *checker) names(e Electrode) []string {
	names := make([]string, len(e.Channels))
	for k, i := range e.Channels {
		names[k] = c.Channels[i].Name
	}
	return names
}

// span names an electrode's first and last channel.
func (c *checker) span(e Electrode) string {
	names := c.names(e)
	if len(names) <= 2 {
		return inWords(names)
	}
	return names[0] + " to " + names[len(names)-1]
}

func (c *checker) apply(e Electrode, a Answer) {
	for _, i := range e.Channels {
		c.Channels[i] = a.Apply(c.Channels[i])
	}
}

func (c *checker) doubt(e Electrode, text string, answers ...Answer) {
	c.Doubts = append(c.Doubts, Doubt{Electrode: e.Name, Channels: c.names(e), Text: text, Answers: answers})
}

func (c *checker) note(e Electrode, text string) { c.Notes = append(c.Notes, Note{e.Name, text}) }

func gridAnswer(columns int) Answer {
	return Answer{Label: fmt.Sprintf("Grid with rows of %d", columns), Type: eeg.ECoG, Columns: columns}
}

var (
	shaftAnswer = Answer{Label: "Depth electrode", Type: eeg.SEEG}
	stripAnswer = Answer{Label: "Strip", Type: eeg.ECoG}
	spareAnswer = Answer{Label: "Not contacts", Type: eeg.Other}
)

// contactsAnswer makes contacts of the kind that most others are.
func (c *checker) contactsAnswer() Answer {
	subdural := 0
	for _, channel := range c.Channels {
		switch channel.Type {
		case eeg.ECoG:
			subdural++
		case eeg.SEEG:
			subdural--
		}
	}
	if subdural > 0 {
		return Answer{Label: "Contacts", Type: eeg.ECoG}
	}
	return Answer{Label: "Contacts", Type: eeg.SEEG}
}

// inWords joins a few names as in a sentence.
func inWords(names []string) string {
	last := len(names) - 1
	if last < 1 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// verb chooses the form of a verb that suits a count.
func verb(count int, one, several string) string {
	if count == 1 {
		return one
	}
	return several
}

// Runs is Electrodes for channels of any type. Those that are not contacts are grouped by
// the stems of their names.
func Runs(channels []eeg.Channel) []Electrode {
	return group(channels, func(c eeg.Channel) (string, int, bool) {
		if c.Type.Intracranial() {
			return c.Electrode, c.Number, true
		}
		stem, number := splitNumber(c.Name)
		return stem, number, true
	})
}
