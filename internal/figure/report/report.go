// Package report gathers a case's results into pages, and writes them as a PDF or
// as a PowerPoint deck. Both have the same pages in the same layout.
package report

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"ictus/internal/engine"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/parallel"
	"ictus/internal/review"
)

// The extensions of the two formats.
const (
	PDF  = ".pdf"
	Deck = ".pptx"
)

// FormatOf returns PDF or Deck, as a file's name asks.
func FormatOf(path string) (string, error) {
	if extension := strings.ToLower(filepath.Ext(path)); extension == PDF || extension == Deck {
		return extension, nil
	}
	return "", errors.New("name a .pdf or a .pptx file")
}

// document is a report that is laid out.
type document struct {
	label     string
	simulated bool
	made      time.Time
	pages     []page
}

// Write writes the case's report under a label, to each path in the format of its
// extension. It leaves the state's session as it is, and a failure leaves an existing
// file as it was. The notes say which results are missing from it, and why.
func Write(ctx context.Context, st *review.State, label string, paths ...string) (notes []string, err error) {
	for _, path := range paths {
		if _, err := FormatOf(path); err != nil {
			return nil, err
		}
	}
	const gathering = 0.4 // of the work
	d, notes, err := gather(engine.Part(ctx, 0, gathering), st, label)
	if err != nil {
		return nil, err
	}
	share := (1 - gathering) / float64(len(paths))
	for i, path := range paths {
		write := d.writePDF
		if format, _ := FormatOf(path); format == Deck {
			write = d.writeDeck
		}
		part := engine.Part(ctx, gathering+share*float64(i), gathering+share*float64(i+1))
		if err := atomicfile.Write(path, func(w io.Writer) error { return write(part, w) }); err != nil {
			return nil, err
		}
	}
	return notes, nil
}

// eachPage draws the pages side by side.
func (d *document) eachPage(ctx context.Context, draw func(ctx context.Context, i int) error) (err error) {
	const workers = 4 // each may hold a renderer's buffers
	defer engine.Recover(&err)
	var done atomic.Int32
	err = parallel.TryEach(ctx, len(d.pages), workers, func(working context.Context, i int) error {
		err := draw(working, i)
		engine.Progress(ctx)(float64(done.Add(1)) / float64(len(d.pages)))
		return err
	})
	return cmp.Or(err, ctx.Err())
}
