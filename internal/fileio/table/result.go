package table

import (
	"cmp"
	"io"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/fileio/atomicfile"
	"ictus/internal/phrase"
)

// Table is a result as rows of text. Times are in seconds from the recording's
// start, except latencies and delays, which are from the onset.
type Table struct {
	Header []string
	Rows   [][]string
	// Warnings say what weakens the result. They are no part of the file.
	Warnings []string
}

// Write writes the table as TSV.
func (t Table) Write(w io.Writer) error { return Write(w, t.Header, t.Rows) }

// WriteFile exports the table. A failure leaves an existing file as it was.
func (t Table) WriteFile(path string) error { return atomicfile.Write(path, t.Write) }

// OrNone writes a text, or n/a where it is empty.
func OrNone(text string) string { return cmp.Or(text, "n/a") }

// YesNo writes a truth value as a cell.
func YesNo(yes bool) string { return phrase.If(yes, "yes", "no") }

// Coordinates writes a position as the cells x, y and z.
func Coordinates(p r3.Vec) []string {
	return []string{Number(p.X), Number(p.Y), Number(p.Z)}
}
