package ui

import (
	"context"
	"errors"
	"slices"
	"strings"

	"ictus/internal/figure/report"
	"ictus/ui/internal/host"
)

const reportTask = "Report"

// exportReport asks where to write the report. The dialog needs no more than Enter.
func (w *window) exportReport() {
	h, label := w.Host, w.State().Label
	names := []string{"PDF and PowerPoint", "PDF", "PowerPoint"}
	choices, chosen := [][]string{{report.PDF, report.Deck}, {report.PDF}, {report.Deck}}, 0
	form := h.NewForm()
	host.Pick(form, "Format", host.Indexes(names), &chosen, func(i int) string { return names[i] })
	pdf := form.Destination(host.FileName(label + " report"))
	// Each file has its own warning that it exists.
	destinations := map[string]*host.Destination{report.PDF: pdf, report.Deck: new(*pdf)}
	form.Text("Label on each page", &label)
	form.Note("It holds every result of the case, the summary, the pinned figures and the methods. No name is taken from a recording's header.")
	form.Show("Export the report", "Export", func() error {
		if h.Running(reportTask) {
			return errors.New("a report is being made: wait for it, or cancel it")
		}
		formats := choices[chosen]
		if typed, err := report.FormatOf(strings.TrimSpace(pdf.Name())); err == nil {
			formats = []string{typed}
		}
		var paths, notes []string
		var refusals []error
		for _, format := range formats {
			path, err := destinations[format].Path(format)
			if paths = append(paths, path); err != nil && (refusals == nil || refusals[0].Error() != err.Error()) {
				refusals = append(refusals, err)
			}
		}
		if refusals != nil {
			return errors.Join(refusals...)
		}
		st := h.State()
		h.Run(reportTask, func(ctx context.Context) (err error) {
			notes, err = report.Write(ctx, st, label, paths...)
			return err
		}, func() {
			w.Say("Exported " + strings.Join(slices.Concat(paths[:1], formats[1:]), " and "))
			h.Inform("The report lacks some results", notes...)
		})
		return nil
	})
}
