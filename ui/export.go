package ui

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"ictus/internal/figure"
	"ictus/internal/review"
	"ictus/ui/internal/host"
)

// pictureSize is a size on offer, in pixels.
type pictureSize struct {
	name          string
	width, height float64
}

var pictureSizes = []pictureSize{
	{"Slide", 1920, 1080}, {"Slide, 4K", 3840, 2160}, {"Page at 300 dpi, upright", 2200, 3000}, {"Square", 2000, 2000}, {"Strip", 2400, 800},
}

func (w *window) exportName(what string) string {
	st := w.State()
	return host.FileName(strings.Join(slices.DeleteFunc([]string{st.Label, st.Seizure().Name, what}, func(s string) bool { return s == "" }), " "))
}

// exportFigure asks how to export a view, given by name, or "" for the first.
func (w *window) exportFigure(name string) {
	h, views := w.Host, figure.Views()
	chosen := max(0, slices.IndexFunc(views, func(v figure.View) bool { return v.Name == name }))
	size := pictureSizes[0]
	form := h.NewForm()
	list := host.Pick(form, "View", host.Indexes(views), &chosen, func(i int) string { return views[i].Title })
	destination := form.Destination(w.exportName(views[chosen].Name) + ".png")
	host.Then(list, func() {
		destination.Rename(w.exportName(views[chosen].Name) + ".png")
		w.Changed()
	})
	presets := host.Pick(form, "Size", pictureSizes, &size, func(s pictureSize) string { return s.name })
	sides := form.Numbers("Width, height (pixels)", &size.width, &size.height)
	host.Then(presets, func() {
		sides[0].SetText(fmt.Sprint(size.width))
		sides[1].SetText(fmt.Sprint(size.height))
	})
	form.Show("Export a figure as PNG", "Export", func() error {
		st := h.State()
		f, err := views[chosen].Show(st).Ready()
		if err == nil {
			err = figure.CheckSize(int(size.width), int(size.height))
		}
		if err != nil {
			return err
		}
		path, err := destination.Path(".png")
		if err == nil {
			w.write(path, func() error {
				return figure.NewSheet(st, f).WritePNG(context.Background(), path, int(size.width), int(size.height))
			})
		}
		return err
	})
	h.Watch(func(st *review.State) { views[chosen].Show(st) }) // so that it is computed meanwhile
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
			w.write(dir, func() error { return review.WriteOutputs(dir, outputs, h.Session.Holds) })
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
