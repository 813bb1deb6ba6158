// Package laterality checks the sides that electrodes' names give against their
// positions. Positions are mm in a frame whose x grows towards the patient's right.
package laterality

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/numeric/order"
)

// Electrode is an intracranial electrode. One with no position still shows how the
// implantation is named.
type Electrode struct {
	Name      string
	Positions []r3.Vec
}

// Doubt says that a name and a position disagree on the side.
type Doubt struct {
	// Electrode is empty where the whole table seems mirrored.
	Electrode string
	Text      string
	// Twin is the electrode of the same name on the other side, where it too is on the wrong side.
	Twin string
}

// Mirrored reports whether the doubt concerns the whole table.
func (d Doubt) Mirrored() bool { return d.Electrode == "" }

// Doubts checks electrodes whose frame has an unknown origin.
func Doubts(electrodes []Electrode) []Doubt {
	return check(electrodes, func(named []sided) band { return estimateMidline(electrodes, named) })
}

// DoubtsAbout checks electrodes on a brain whose midline lies at some x.
func DoubtsAbout(electrodes []Electrode, midlineX float64) []Doubt {
	return check(electrodes, func([]sided) band { return band{midlineX - midlineMM, midlineX + midlineMM} })
}

// sided is a placed electrode whose name gives a side.
type sided struct {
	name string
	sign
	// x is the median of its contacts', since a shaft's tip may cross the midline.
	x float64
}

func check(electrodes []Electrode, midlineOf func([]sided) band) []Doubt {
	for _, c := range conventionsOf(electrodes) {
		named := c.placed(electrodes)
		midline := midlineOf(named)
		if c.needsBothSides && !separated(named, midline) {
			continue
		}
		return c.doubts(named, midline)
	}
	return nil
}

func (c usage) placed(electrodes []Electrode) []sided {
	var named []sided
	for _, e := range electrodes {
		s := c.read(e.Name)
		if s.side == "" || len(e.Positions) == 0 {
			continue
		}
		xs := make([]float64, len(e.Positions))
		for i, p := range e.Positions {
			xs[i] = p.X
		}
		named = append(named, sided{name: e.Name, sign: s, x: order.Median(xs)})
	}
	return named
}

// separated reports whether the two kinds of name lie in opposite hemispheres, whichever way round.
func separated(named []sided, midline band) bool {
	left, right := xsNamed(named, anatomy.Left), xsNamed(named, anatomy.Right)
	if left == nil || right == nil {
		return false
	}
	ofLeft, ofRight := midline.side(order.Median(left)), midline.side(order.Median(right))
	return ofLeft != "" && ofRight != "" && ofLeft != ofRight
}

func (c usage) doubts(named []sided, midline band) []Doubt {
	var wrong []sided
	agreeing := 0
	for _, e := range named {
		switch midline.side(e.x) {
		case "":
		case e.side:
			agreeing++
		default:
			wrong = append(wrong, e)
		}
	}
	if len(wrong) > 1 && len(wrong) > 3*agreeing {
		return []Doubt{{Text: mirroredText(wrong)}}
	}
	if c.partial {
		return nil
	}
	var doubts []Doubt
	for _, e := range wrong {
		d := Doubt{Electrode: e.name, Text: fmt.Sprintf("%s is named as a %s electrode, but lies on the %s.", e.name, e.side, opposite(e.side))}
		if e.unmarked {
			d.Text = e.name + " has no prime, which here means the right side, but lies on the left."
		}
		twin := slices.IndexFunc(wrong, func(other sided) bool { return other.rest == e.rest && other.side != e.side })
		if twin >= 0 {
			d.Twin = wrong[twin].name
		}
		doubts = append(doubts, d)
	}
	return doubts
}

func mirroredText(wrong []sided) string {
	const mostNames = 3
	var clauses []string
	for _, side := range []anatomy.Side{anatomy.Left, anatomy.Right} {
		var names []string
		for _, e := range wrong {
			if e.side == side {
				names = append(names, e.name)
			}
		}
		if len(names) > mostNames {
			names = append(names[:mostNames], "…")
		}
		if names != nil {
			clauses = append(clauses, fmt.Sprintf("%s names (%s) lie on the %s", side, strings.Join(names, ", "), opposite(side)))
		}
	}
	return "Left and right may be swapped: " + strings.Join(clauses, ", and ") + "."
}

func opposite(side anatomy.Side) anatomy.Side {
	if side == anatomy.Left {
		return anatomy.Right
	}
	return anatomy.Left
}
