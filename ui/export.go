package ui

import (
	"slices"
	"strings"

	"ictus/internal/fileio/atomicfile"
	"ictus/internal/review"
	"ictus/ui/internal/host"
)

func (w *window) exportName(what string) string {
	st := w.State()
	return host.FileName(strings.Join(slices.DeleteFunc([]string{st.Label, st.Seizure().Name, what}, func(s string) bool { return s == "" }), " "))
}

func (w *window) exportTable(kind review.TableKind) {
	h := w.Host
	form := h.NewForm()
	destination := form.Destination(w.exportName(kind.Name) + ".tsv")
	form.Show("Export as TSV: "+kind.Title, "Export", func() error {
		table, err := kind.Make(h.State())
		if err != nil {
			return err
		}
		path, err := destination.Path(".tsv")
		if err == nil {
			w.write(path, func() error { return table.WriteFile(path) })
		}
		return err
	})
	h.Watch(func(st *review.State) { _, _ = kind.Make(st) }) // so that it is computed meanwhile
}

func (w *window) exportMaps() {
	h := w.Host
	form := h.NewForm()
	destination := form.Destination(w.exportName("maps"))
	form.Note("A folder of this name gets t and the delay as NIfTI in the MRI's scanner space, GIFTI surfaces with their overlays, the thresholds and the peaks.")
	form.Show("Export the maps", "Export", func() error {
		outputs, err := h.State().MapOutputs()
		if err != nil {
			return err
		}
		dir, err := destination.Path("")
		if err == nil {
			w.write(dir, func() error { return atomicfile.WriteOutputs(dir, outputs, h.Session.UsesFile) })
		}
		return err
	})
	h.Watch(func(st *review.State) { _, _ = st.MapOutputs() }) // so that they are computed meanwhile
}

// write runs an export off the UI goroutine, and says how it went.
func (w *window) write(path string, export func() error) {
	w.Say("Exporting…")
	w.Go(func() func() {
		err := export()
		return func() {
			if w.Say(""); !w.Fail("The export failed", err) {
				w.Say("Exported " + path)
			}
		}
	})
}
