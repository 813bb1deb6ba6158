package channelcheck

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ictus/analysis/eeg"
)

// ByNames checks the channels by their names and their signal, which may be nil.
// declared has those whose type a side file or the user gave.
func ByNames(channels []eeg.Channel, declared map[string]bool, signal *Signal) Result {
	c := newChecker(channels, declared)
	electrodes := Electrodes(channels)
	setting := settingOf(channels, electrodes)
	for _, e := range electrodes {
		if signal.looksUnused(e, electrodes) {
			c.doubt(e, fmt.Sprintf("The neighbours among %s are no more alike than distant contacts, unlike those of the other electrodes. "+
				"They may be unused inputs, or out of order.", c.span(e)), Answer{Label: "Contacts"}, spareAnswer)
		}
		c.shapeByName(e, setting, signal)
		c.checkName(e)
	}
	for _, e := range leftOut(channels) {
		c.checkLeftOut(e, signal)
	}
	c.checkUnpaired(Electrodes(c.Channels))
	return c.Result
}

// setting is what the whole list says about an electrode that could be either kind.
type setting int

const (
	unknownSetting setting = iota
	subduralSetting
	depthSetting
)

func settingOf(channels []eeg.Channel, electrodes []Electrode) setting {
	found := unknownSetting
	for _, e := range electrodes {
		if channels[e.Channels[0]].Columns > 0 {
			return subduralSetting
		}
		// Shafts are made in these lengths, and grids and strips seldom are.
		if slices.Contains([]int{10, 12, 14, 15, 18}, e.highest()) || strings.HasSuffix(e.Name, "'") {
			found = depthSetting
		}
	}
	return found
}

var (
	// gridName also matches gyri, such as STG, so alone it makes no grid of a shaft.
	gridName  = regexp.MustCompile(`(?i)GRID|GRD?$|G$`)
	depthName = regexp.MustCompile(`(?i)^[LR]?D|D$|DEPTH`)
	// bankName matches the banks of a headbox, into which anything may be plugged.
	bankName = regexp.MustCompile(`(?i)^([A-E]|CH|CHAN|CHANNEL|POL|IEEG|EL)$`)
)

const (
	smallestGrid = 12 // contacts
	longestShaft = 18
	fewestPads   = 25 // from which an electrode is surely no shaft
)

// size is the number of contacts that the electrode was made with. One that is numbered
// on from another, as F49 to F64, starts after a multiple of 8.
func (e Electrode) size() int {
	if e.lowest() <= 16 {
		return e.highest()
	}
	return e.highest() - (e.lowest()-1)/8*8
}

// usualRows lists the row lengths of the grids that are made with that many contacts, the
// commonest first.
func usualRows(size int) []int {
	switch {
	case size == 12:
		return []int{6, 4}
	case size <= 16:
		return []int{8, 4}
	case size <= 20:
		return []int{5, 4, 10}
	case size <= 24:
		return []int{6, 8, 4, 12}
	case size == 25:
		return []int{5, 8}
	case size == 30, size == 36:
		return []int{6, 5, 8}
	case size <= 32:
		return []int{8, 4, 16}
	case size <= 64:
		return []int{8, 6, 16}
	}
	return []int{16, 8}
}

// shapeByName gives an electrode its likeliest shape, and asks unless that is sure.
func (c *checker) shapeByName(e Electrode, in setting, signal *Signal) {
	size, first := e.size(), c.first(e)
	if size < smallestGrid || len(e.Numbers) < 8 {
		return
	}
	declaredShaft := c.isDeclared(e) && first.Type == eeg.SEEG
	subdural := c.isDeclared(e) && first.Type == eeg.ECoG || strings.Contains(strings.ToUpper(e.Name), "GRID")
	named := gridName.MatchString(e.Name)
	var grid, possible bool
	switch {
	case size >= fewestPads:
		grid, possible = true, true
	case declaredShaft:
		possible = size > longestShaft
	case size > longestShaft:
		grid, possible = subdural || named || !depthName.MatchString(e.Name) && (size > 20 || in == subduralSetting), true
	case size == 16:
		grid = subdural || e.lowest() > 16 || in == subduralSetting && !depthName.MatchString(e.Name)
		possible = grid || in != depthSetting
	case size == 12:
		grid = named && (subdural || in == subduralSetting)
		possible = grid || subdural
	}
	rows := usualRows(size)
	if size > 64 && bankName.MatchString(e.Name) {
		rows = []int{8, 16}
	}
	columns, shown := signal.rowLength(e)
	switch {
	case shown && columns > 0 && possible:
		c.apply(e, gridAnswer(columns))
		if columns == rows[0] && grid {
			c.noteRows(e, first.Columns, "By its signal")
			return
		}
		c.doubt(e, fmt.Sprintf("%s is taken for a grid with rows of %d, because those contacts' signals are most alike.", e.Name, columns),
			c.shapeAnswers(append([]int{columns}, rows...))...)
	case shown && columns > 0:
		c.doubt(e, fmt.Sprintf("%s is paired as one line, but its signal looks like that of a grid with rows of %d.", e.Name, columns),
			c.shapeAnswers([]int{0, columns})...)
	case !possible, shown && !grid:
	case shown && size <= longestShaft:
		c.doubt(e, fmt.Sprintf("%s is paired as one line, as its signal suggests, but may be a grid.", e.Name), c.shapeAnswers(append([]int{0}, rows...))...)
	case !grid:
		c.doubt(e, fmt.Sprintf("%s is paired as one line of %d contacts. If it is a grid, some pairs join one row's end to the next row's start.", e.Name, size),
			c.shapeAnswers(append([]int{0}, rows...))...)
	case size == 64 && named && !shown:
		c.apply(e, gridAnswer(8))
	default:
		c.apply(e, gridAnswer(rows[0]))
		text := fmt.Sprintf("%s is taken for a grid with rows of %d, from its number of contacts alone.", e.Name, rows[0])
		if bankName.MatchString(e.Name) && size >= fewestPads {
			text += " The name may be that of a bank of inputs, which holds several electrodes: if so, rename them in the channel table."
		}
		c.doubt(e, text, c.shapeAnswers(rows)...)
	}
}

// noteRows says that an electrode has become a grid, or has other rows than it had.
func (c *checker) noteRows(e Electrode, before int, evidence string) {
	if now := c.first(e).Columns; now != before {
		c.note(e, fmt.Sprintf("%s, %s is a grid with rows of %d.", evidence, e.Name, now))
	}
}

// shapeAnswers offers each row length once. A line is offered where 0 stands, or else last.
func (c *checker) shapeAnswers(rows []int) []Answer {
	var answers []Answer
	rows = append(slices.Clone(rows), 0)
	for i, columns := range rows {
		switch {
		case slices.Contains(rows[:i], columns):
		case columns == 0:
			answers = append(answers, shaftAnswer, stripAnswer)
		default:
			answers = append(answers, gridAnswer(columns))
		}
	}
	return answers
}

// checkName asks about a name that may mean another side, or no electrode at all.
func (c *checker) checkName(e Electrode) {
	if base, ok := strings.CutSuffix(e.Name, ","); ok {
		c.checkComma(e, base)
	}
	if e.Name == "DC" && e.highest() <= 16 && !c.isDeclared(e) {
		c.doubt(e, fmt.Sprintf("%s are taken for contacts, but an amplifier's DC inputs have the same names.", c.span(e)),
			Answer{Label: "Contacts"}, Answer{Label: "DC inputs", Type: eeg.DC})
	}
}

// checkComma asks about a name with a comma. It may be a mistyped prime, or may set contacts
// apart from names that the recorder keeps for itself, as Micromed does G1 and G2.
func (c *checker) checkComma(e Electrode, base string) {
	answers := []Answer{{Label: "Rename to " + base + "'", Electrode: base + "'"}, {Label: "Keep the name"}}
	for _, other := range Electrodes(c.Channels) {
		shared := slices.ContainsFunc(e.Numbers, func(n int) bool { return slices.Contains(other.Numbers, n) })
		if other.Name == base && !shared {
			text := fmt.Sprintf("%s may be the contacts that %s lacks. If the comma was typed for a prime, it usually means the left side.", c.span(e), base)
			c.doubt(e, text, slices.Insert(answers, 0, Answer{Label: "Part of " + base, Electrode: base})...)
			return
		}
	}
	c.doubt(e, fmt.Sprintf("The comma in %s may have been typed for a prime, which usually means the left side.", c.first(e).Name), answers...)
}

// sensorName matches numbered channels that are surely no contacts.
var sensorName = regexp.MustCompile(`(?i)^(AUX|MISC|REF|GND|RESP|AIN|AINP|DIN|TEMP|FLOW|THOR|ABDO?|PULSE?|UNNAMED)$|\+`)

// checkLeftOut asks about a run of channels that no analysis takes.
func (c *checker) checkLeftOut(e Electrode, signal *Signal) {
	first := c.first(e)
	if len(e.Numbers) < 4 || c.isDeclared(e) || first.Unit != eeg.Microvolts || sensorName.MatchString(e.Name) {
		return
	}
	keep, contacts := Answer{Label: "Not contacts"}, c.contactsAnswer()
	switch {
	case signal.showsNeighbours(e):
		c.doubt(e, fmt.Sprintf("%s are left out for their names, but their neighbours are alike, as on an electrode.", c.span(e)), contacts, keep)
	case first.Type != eeg.DC:
		c.doubt(e, fmt.Sprintf("%s look like unused inputs, and are left out of the montages and analyses.", c.span(e)), keep, contacts)
	case first.Name == "DC1" && !slices.Contains([]int{4, 12, 16}, e.highest()):
		c.doubt(e, fmt.Sprintf("%s are taken for the amplifier's DC inputs and left out, but an electrode may be called DC.", c.span(e)), keep, contacts)
	}
}
