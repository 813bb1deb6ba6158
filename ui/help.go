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

// keyGroup is a part of the list of keys: each line has the keys and what they do.
type keyGroup struct {
	title string
	lines [][2]string
}

var gestures = keyGroup{"Mouse", [][2]string{
	{"Click", "Set the cursor, select the channel"},
	{"Ctrl, Shift + click", "Select more channels"},
	{"Drag", "Measure ms, µV and Hz"},
	{"Drag a mark", "Move it, or one end of it"},
	{"Right-click", "Marks, bad channels and gains"},
	{"Wheel", "Scroll; with Shift, in time"},
	{"Ctrl + wheel", "Zoom about the pointer"},
	{"Drag the Hz axis", "Set the band of t"},
}}

// keyGroups returns the keys of each menu that has some, and then the gestures.
func (w *window) keyGroups() (groups []keyGroup) {
	for _, m := range w.menus() {
		group := keyGroup{title: m.title}
		for _, c := range m.commands {
			var keys []string
			for _, k := range c.keys[:min(2, len(c.keys))] {
				keys = append(keys, k.String())
			}
			label := c.label
			if verb, _, _ := strings.Cut(label, " "); verb == "Undo" || verb == "Redo" {
				label = verb
			}
			if keys != nil {
				group.lines = append(group.lines, [2]string{strings.Join(keys, " or "), label})
			}
		}
		if group.lines != nil {
			groups = append(groups, group)
		}
	}
	return append(groups, gestures)
}

func (w *window) showKeys() {
	const mostLines = 27 // in a column, for a screen of 768 pixels
	columns := container.New(layout.NewCustomPaddedHBoxLayout(24))
	var column *fyne.Container
	for _, group := range w.keyGroups() {
		if column == nil || len(column.Objects)/2+1+len(group.lines) > mostLines {
			column = container.New(layout.NewFormLayout())
			columns.Add(column)
		}
		title := host.NewCaption(group.title, true)
		title.Color = theme.ColorNamePrimary
		column.Add(host.Sized(0, 24, container.NewVBox(layout.NewSpacer(), title)))
		column.Add(host.NewCaption("", false))
		for _, line := range group.lines {
			column.Add(host.NewCaption(line[0], true))
			column.Add(host.Sized(0, 17, host.NewCaption(line[1], false)))
		}
	}
	w.Tell("Keys and mouse", 0, columns)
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
