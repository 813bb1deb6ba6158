package channelcheck

import (
	"fmt"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/electrodes/placement"
	"ictus/internal/numeric/order"
)

// Positions are the contacts' places in mm, by channel name.
type Positions struct {
	At map[string]r3.Vec
	// Brain, where there is one, is in their frame, and tells a straight strip from a shaft.
	// Without it they may be in any frame.
	Brain *anatomy.Brain
}

// ByPositions checks the channels that have positions, and those whose lack of one tells.
// declared has the channels whose type a side file or the user gave.
func ByPositions(channels []eeg.Channel, declared map[string]bool, p Positions) Result {
	c := newChecker(channels, declared)
	complete := c.nearlyAllPlaced(p)
	for _, e := range leftOut(channels) {
		placed, _ := c.placed(e, p)
		if len(placed.Numbers) >= 2 && !c.isDeclared(placed) {
			c.apply(placed, c.contactsAnswer())
			c.note(e, fmt.Sprintf("%s have positions, and so are contacts.", c.span(placed)))
		}
		if complete || len(placed.Numbers) >= 2 {
			c.Judged = append(c.Judged, c.names(e)...)
		}
	}
	var judged []Electrode
	for _, e := range Electrodes(c.Channels) {
		placed, points := c.placed(e, p)
		switch {
		case len(points) == 0 && complete && c.isNoElectrode(e):
			c.apply(e, spareAnswer)
			c.doubt(e, fmt.Sprintf("%s %s no position, unlike the other electrodes, and %s left out as a reference or a sensor.",
				c.span(e), verb(len(e.Numbers), "has", "have"), verb(len(e.Numbers), "is", "are")), Answer{Label: "Not contacts"}, c.contactsAnswer())
		case 2*len(points) >= len(e.Numbers) && spacing(placed, points, placement.Rows{}) > 0:
			c.shapeByPositions(e, placed, points, p.Brain)
			judged = append(judged, e)
		case len(points) == 0 && complete && !c.isDeclared(e):
			c.doubt(e, fmt.Sprintf("%s %s no position, unlike the other electrodes, and may be %s.",
				c.span(e), verb(len(e.Numbers), "has", "have"), verb(len(e.Numbers), "an unused input", "unused inputs")),
				Answer{Label: "Contacts"}, spareAnswer)
			if len(e.Numbers) >= smallestGrid { // any doubt about its rows still holds
				continue
			}
			judged = append(judged, e)
		default:
			continue
		}
		c.Judged = append(c.Judged, c.names(e)...)
	}
	c.checkUnpaired(judged)
	return c.Result
}

// placed returns the part of an electrode that has positions.
func (c *checker) placed(e Electrode, p Positions) (part Electrode, points []r3.Vec) {
	part.Name = e.Name
	for k, i := range e.Channels {
		if point, ok := p.At[c.Channels[i].Name]; ok {
			part.Channels, part.Numbers = append(part.Channels, i), append(part.Numbers, e.Numbers[k])
			points = append(points, point)
		}
	}
	return part, points
}

// nearlyAllPlaced reports whether the table is so complete that a gap in it means something.
func (c *checker) nearlyAllPlaced(p Positions) bool {
	contacts, placed := 0, 0
	for _, e := range Electrodes(c.Channels) {
		_, points := c.placed(e, p)
		contacts, placed = contacts+len(e.Numbers), placed+len(points)
	}
	return placed > 0 && 4*placed >= 3*contacts
}

// referenceName matches the strip that is turned to the skull to serve as the reference.
var referenceName = regexp.MustCompile(`(?i)^(R|REF\w*|GND|GROUND)$`)

// isNoElectrode is asked of channels that have no position.
func (c *checker) isNoElectrode(e Electrode) bool {
	return !c.isDeclared(e) && c.mistypedFor(e) == "" && (len(e.Numbers) <= 2 || referenceName.MatchString(e.Name))
}

// spacing is the usual distance between contacts that follow each other in a row. It is 0 for
// a single contact, and for microwires that were all given one position.
func spacing(e Electrode, points []r3.Vec, rows placement.Rows) float64 {
	var steps []float64
	for k := 1; k < len(points); k++ {
		if a, b := e.Numbers[k-1], e.Numbers[k]; rows.Same(a, b) {
			steps = append(steps, r3.Norm(r3.Sub(points[k], points[k-1]))/float64(max(1, b-a)))
		}
	}
	return order.Quantile(steps, 0.5, order.Lower)
}

func (c *checker) shapeByPositions(e, placed Electrode, points []r3.Vec, brain *anatomy.Brain) {
	before := c.first(e)
	rows := placement.FindRows(placed.Numbers, points)
	shape := Answer{Type: before.Type}
	switch {
	case rows.Length > 0:
		shape = gridAnswer(rows.Length)
	case before.Columns > 0 && placement.Rows{Length: before.Columns}.Same(placed.lowest(), placed.highest()):
		shape.Columns = before.Columns // one row says nothing against a grid
	case c.isDeclared(e) || len(points) < 3:
	case placement.Subdural(brain, points):
		shape = stripAnswer
	case brain != nil || spacing(placed, points, rows) < 7: // strips have 10 mm between contacts
		shape = shaftAnswer
	}
	if rows.Shift != 0 {
		shape.Columns = 0 // which counts rows from contact 1, so each row's end is marked instead
	}
	c.apply(e, shape)
	for k := 1; k < len(e.Numbers) && rows.Shift != 0; k++ {
		c.Channels[e.Channels[k-1]].EndsChain = !rows.Same(e.Numbers[k-1], e.Numbers[k])
	}
	switch {
	case shape.Type == before.Type && shape.Columns == before.Columns && rows.Shift == 0:
	case rows.Length > 0:
		c.note(e, fmt.Sprintf("By its positions, %s is a grid with rows of %d.", e.Name, rows.Length))
	case shape.Type == eeg.ECoG:
		c.note(e, fmt.Sprintf("By its positions, %s is a strip.", e.Name))
	default:
		c.note(e, fmt.Sprintf("By its positions, %s is a depth electrode.", e.Name))
	}
	c.breakLongPairs(e, placed, points, rows)
}

// breakLongPairs parts contacts that lie too far apart to be neighbours. Either a position is
// wrong, or two electrodes share a name.
func (c *checker) breakLongPairs(e, placed Electrode, points []r3.Vec, rows placement.Rows) {
	// Two contacts that lie 2.5 spacings apart have room for another between them, even where
	// each is off by several mm. No shaft is made with a gap of 25 mm.
	const spacings, shortest = 2.5, 25.0
	usual := spacing(placed, points, rows)
	var long []string
	for k := 1; k < len(points); k++ {
		a, b := placed.Numbers[k-1], placed.Numbers[k]
		mm := r3.Norm(r3.Sub(points[k], points[k-1]))
		follows := slices.Index(e.Channels, placed.Channels[k]) == slices.Index(e.Channels, placed.Channels[k-1])+1
		if !follows || b-a > 3 || !rows.Same(a, b) || mm < max(shortest, (spacings+float64(b-a-1))*usual) {
			continue
		}
		from, to := &c.Channels[placed.Channels[k-1]], c.Channels[placed.Channels[k]]
		from.EndsChain = true
		long = append(long, fmt.Sprintf("%s-%s (%.0f mm)", from.Name, to.Name, mm))
	}
	if long == nil {
		return
	}
	join := Answer{Label: "Pair them", Join: true}
	if rows.Shift != 0 {
		join = Answer{Label: "Pair all in one line", Join: true}
	}
	c.doubt(e, fmt.Sprintf("%s %s not paired, since contacts on %s are otherwise %.0f mm apart. A position may be wrong, or two electrodes may share this name.",
		inWords(long), verb(len(long), "is", "are"), e.Name, usual), Answer{Label: "Leave them apart"}, join)
}
