package header

import (
	"fmt"
	"strconv"

	"ictus/internal/fileio/text"
)

// LostLines gathers the lines of a side file that cannot be read, so that each costs
// only itself.
type LostLines struct {
	// First is why the first of them was lost, or nil if none was.
	First   error
	numbers []string
}

// Add notes a line, whose number counts from 1.
func (l *LostLines) Add(line int, cause error) {
	if l.First == nil {
		l.First = cause
	}
	l.numbers = append(l.numbers, strconv.Itoa(line))
}

// Warnings tell the user which lines were left out, and why the first was.
func (l *LostLines) Warnings() []string {
	switch len(l.numbers) {
	case 0:
		return nil
	case 1:
		return []string{fmt.Sprintf("One line is left out: %v.", l.First)}
	}
	return []string{fmt.Sprintf("Lines %s cannot be read and are left out. For example, %v.", text.List(l.numbers), l.First)}
}
