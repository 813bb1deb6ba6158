package ui

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"ictus/formats/anywave"
	"ictus/formats/bids"
	"ictus/internal/casefile"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/ui/internal/host"
)

// exchangeItems offers the files that other tools read, named as they look for them.
func (w *window) exchangeItems() []*fyne.MenuItem {
	h := w.Host
	item := func(label, extension string, name func(casefile.Recording) string, write func(io.Writer, *review.State, *signals.Montaged) error) *fyne.MenuItem {
		return fyne.NewMenuItem(label+"…", func() {
			form := h.NewForm()
			destination := form.Destination(name(h.State().Recording()) + extension)
			form.Note("The other tool finds this file by the recording's own name, so that is offered. It may hold the patient's.")
			form.Show("Export: "+label, "Export", func() error {
				st := h.State()
				montaged, err := st.Montaged()
				if err != nil {
					return err
				}
				path, err := destination.Path(extension)
				if err == nil {
					w.write(path, func() error {
						return atomicfile.Write(path, func(out io.Writer) error { return write(out, st, montaged) })
					})
				}
				return err
			})
		})
	}
	whole := func(r casefile.Recording) string { return filepath.Base(r.Path) }
	return []*fyne.MenuItem{
		fyne.NewMenuItem("A stretch as de-identified EDF+…", w.exportExcerpt),
		item("Marks as BIDS events.tsv", ".tsv", func(r casefile.Recording) string { return casefile.Stem(r.Path) + "_events" },
			func(out io.Writer, st *review.State, _ *signals.Montaged) error {
				return bids.WriteEvents(out, st.MarkEvents())
			}),
		item("Marks as AnyWave .mrk", ".mrk", whole,
			func(out io.Writer, st *review.State, _ *signals.Montaged) error {
				return anywave.WriteMarkers(out, st.AnyWaveEvents())
			}),
		item("Bad channels as AnyWave .bad", ".bad", whole,
			func(out io.Writer, _ *review.State, montaged *signals.Montaged) error {
				return anywave.WriteBad(out, montaged.BadLabels())
			}),
	}
}

func (w *window) exportExcerpt() {
	h := w.Host
	st := h.State()
	montaged, err := st.Montaged()
	if h.Fail("Cannot export a stretch", err) {
		return
	}
	span := st.View.Traces.Page()
	if st.Seizure().Onset != nil {
		span = st.SeizureStretch(montaged)
	}
	span.From, span.To = math.Floor(span.From), math.Ceil(span.To)
	form := h.NewForm()
	destination := form.Destination(host.FileName(cmp.Or(st.Seizure().Name, "excerpt")) + ".edf")
	form.Numbers("From, to (s)", &span.From, &span.To)
	fillGaps := true
	if len(montaged.Header().Segments) > 1 {
		host.Pick(form, "Gaps", []bool{true, false}, &fillGaps, func(fill bool) string {
			return phrase.If(fill, "Filled, flat and annotated", "Kept, as EDF+D, which many tools misread")
		})
	}
	form.Note("All channels are written unfiltered, with your marks. The header has no identity and its date is 1 January 1985. " +
		"The file's own annotations are left out; check that your notes name no one.")
	form.Show("Export a stretch as EDF+", "Export", func() error {
		if span.Duration() == 0 {
			return errors.New("the stretch must end after it starts")
		}
		if !slices.ContainsFunc(montaged.Header().Segments, span.Overlaps) {
			return errors.New("nothing was recorded in that stretch")
		}
		path, err := destination.Path(".edf")
		if err != nil {
			return err
		}
		h.Run("Exporting", func(ctx context.Context) error { return st.WriteExcerpt(ctx, path, span, fillGaps) }, func() { h.Say("Exported " + path) })
		return nil
	})
}
