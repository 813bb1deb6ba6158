package ui

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/widget"

	"ictus/internal/figure"
	"ictus/internal/review"
	"ictus/ui/internal/host"
)

// sizePreset is a size on offer.
type sizePreset struct {
	name string
	figure.Size
}

var sizePresets = []sizePreset{
	{"Slide", figure.Slide},
	{"Slide, 4K", figure.Size{Width: 3840, Height: 2160, DPI: 288}},
	{"Journal, one column", figure.Size{Width: 2102, Height: 2102, DPI: 600}},
	{"Journal, two columns", figure.Size{Width: 4252, Height: 2835, DPI: 600}},
	{"Page, upright", figure.Size{Width: 2200, Height: 3000, DPI: 300}},
	{"Square", figure.Size{Width: 2000, Height: 2000, DPI: 300}},
	{"Strip", figure.Size{Width: 2400, Height: 800, DPI: 180}},
}

// exportFigure asks how to export a view, given by name, or "" for the first.
func (w *window) exportFigure(name string) { w.askFigure(name, figure.Formats()[0]) }

// exportPropagation asks how to export the map through its latencies, as an animation.
func (w *window) exportPropagation() {
	formats := figure.Formats()
	w.askFigure(figure.AnimatedView, formats[slices.IndexFunc(formats, func(f figure.Format) bool { return f.Animated })])
}

func (w *window) askFigure(name string, format figure.Format) {
	h, views := w.Host, figure.Views()
	chosen := max(0, slices.IndexFunc(views, func(v figure.View) bool { return v.Name == name }))
	offer := func() string {
		if format.Animated {
			return w.exportName("propagation")
		}
		return w.exportName(views[chosen].Name)
	}
	form := h.NewForm()
	list := host.Pick(form, "View", host.Indexes(views), &chosen, func(i int) string { return views[i].Title })
	formats := host.Pick(form, "Format", figure.Formats(), &format, func(f figure.Format) string { return f.Title })
	offered := offer()
	destination := form.Destination(offered + format.Extension)
	size := sizeFields(form)
	rename := func() {
		stem := figureStem(destination.Name())
		if stem == offered { // a name that was typed is kept
			stem = offer()
		}
		offered = offer()
		destination.Rename(stem + format.Extension)
		w.Changed()
	}
	list.Then(func() {
		if format.Animated && chosen != format.FirstView() {
			formats.SetSelectedIndex(0)
		}
		rename()
	})
	formats.Then(func() {
		if format.Animated && chosen != format.FirstView() {
			list.SetSelectedIndex(format.FirstView())
		}
		rename()
	})
	form.Show("Export a figure", "Export", func() error {
		if typed, err := figure.FormatOf(strings.TrimSpace(destination.Name())); err == nil && typed != format {
			if typed.Animated && chosen != typed.FirstView() {
				return errors.New("only the propagation is animated: choose it under Format")
			}
			formats.SetSelected(typed.Title)
		}
		st := h.State()
		f, err := views[chosen].Show(st).Ready()
		if err == nil {
			err = format.Check(size())
		}
		if err != nil {
			return err
		}
		path, err := destination.Path(format.Extension)
		if err == nil {
			sheet, size := figure.NewSheet(st, f), size()
			h.Run("Export", func(ctx context.Context) error { return sheet.Write(ctx, path, size) }, func() { w.Say("Exported " + path) })
		}
		return err
	})
	h.Watch(func(st *review.State) { views[chosen].Show(st) }) // so that it is computed meanwhile
}

// figureStem returns a name without the extension of a figure's format.
func figureStem(name string) string {
	name = strings.TrimSpace(name)
	if format, err := figure.FormatOf(name); err == nil {
		return name[:len(name)-len(format.Extension)]
	}
	return name
}

// sizeFields adds the fields of a size, and returns what reads them.
func sizeFields(form *host.Form) func() figure.Size {
	preset := sizePresets[0]
	presets := host.Pick(form, "Size", sizePresets, &preset, func(s sizePreset) string { return s.name })
	fields := slices.Concat(form.Numbers("Width, height (pixels)", new(0.0), new(0.0)), form.Numbers("Resolution (dpi)", new(0.0)))
	paper := widget.NewLabel("")
	form.Row("On paper", paper)
	read := func() figure.Size {
		var values [3]int
		for i, field := range fields {
			value, _ := host.ParseNumber(field.Text) // the form refuses what is no number
			values[i] = int(math.Round(min(max(value, 0), math.MaxInt32)))
		}
		return figure.Size{Width: values[0], Height: values[1], DPI: values[2]}
	}
	for _, field := range fields {
		field.OnChanged = func(string) {
			if size := read(); size.Check() == nil {
				mm := 25.4 * size.Inches()
				paper.SetText(fmt.Sprintf("%.0f × %.0f mm", mm, mm*float64(size.Height)/float64(size.Width)))
			} else {
				paper.SetText("–")
			}
		}
	}
	fill := func() {
		for i, value := range []int{preset.Width, preset.Height, preset.DPI} {
			fields[i].SetText(strconv.Itoa(value))
		}
	}
	presets.Then(fill)
	fill()
	return read
}
