package ui

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"ictus/internal/figure"
	"ictus/internal/version"
	"ictus/ui/internal/host"
)

var gestures = [][2]string{
	{"Click", "Set the cursor and select the channel"},
	{"Ctrl, Shift + click", "Select more channels"},
	{"Drag", "Measure ms, µV and Hz"},
	{"Drag a mark", "Move it, or one end of it"},
	{"Right-click", "Marks, bad channels and gains"},
	{"Wheel", "Scroll; with Shift, in time"},
	{"Ctrl + wheel", "Zoom about the pointer"},
	{"Drag the Hz axis", "Set the band of t"},
}

func (w *window) showKeys() {
	var lines [][2]string
	for _, m := range w.menus() {
		for _, c := range m.commands {
			var keys []string
			for _, k := range c.keys[:min(2, len(c.keys))] {
				keys = append(keys, k.String())
			}
			label := strings.TrimSuffix(c.label, "…")
			if verb, _, _ := strings.Cut(label, " "); verb == "Undo" || verb == "Redo" {
				label = verb
			}
			// These lean on their menu's title.
			if verb := map[string]string{"Time": "Go to a ", "Figure": "Export a ", "Channels": "Edit the "}[label]; verb != "" {
				label = verb + strings.ToLower(label)
			}
			if keys != nil {
				lines = append(lines, [2]string{strings.Join(keys, " or "), label})
			}
		}
	}
	lines = append(lines, gestures...)
	columns := container.NewGridWithColumns(2)
	for _, half := range [][][2]string{lines[:(len(lines)+1)/2], lines[(len(lines)+1)/2:]} {
		column := container.New(layout.NewFormLayout())
		for _, line := range half {
			column.Add(host.NewCaption(line[0], true))
			column.Add(host.Sized(0, 17, host.NewCaption(line[1], false)))
		}
		columns.Add(column)
	}
	w.Tell("Keys and mouse", 820, columns)
}

func (w *window) showAbout() {
	warning := centered(figure.Disclaimer)
	warning.TextStyle = fyne.TextStyle{Bold: true}
	credits := host.Paragraph("Methods: epileptogenicity mapping (David et al. 2011; Ayoubian, Tadel and David 2020) and the epileptogenicity index " +
		"(Bartolomei, Chauvel and Wendling 2008); sources of components (Medina Villalon et al. 2024); spikes and simulation (Ramantani 2018); " +
		"deep activity at the surface (Fahimi Hnazaee et al. 2020).\n\nTemplate brain: Colin27, © 1993–2009 Louis Collins, McConnell Brain Imaging Centre, " +
		"Montreal Neurological Institute, with the AAL atlas (Tzourio-Mazoyer et al. 2002).\n\nIctus is free software under the BSD 3-Clause licence. " +
		"It makes no network connection.")
	credits.SizeName = theme.SizeNameCaptionText
	w.Tell("About Ictus", 480, container.NewVBox(logo(64), centered("Ictus "+version.String()), warning, credits))
}
