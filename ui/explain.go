package ui

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/figure"
	"ictus/ui/internal/host"
)

// heading runs into a view's explanation.
func heading(view figure.View) string {
	if strings.HasSuffix(view.Title, "?") {
		return view.Title + " "
	}
	return view.Title + ". "
}

// explain lists the meanings, starting with those of the views on screen.
func (w *window) explain() {
	var visible, others []widget.RichTextSegment
	for _, view := range figure.Views() {
		if view.Help == "" {
			continue
		}
		entry := []widget.RichTextSegment{
			&widget.TextSegment{Text: heading(view), Style: widget.RichTextStyleStrong},
			&widget.TextSegment{Text: view.Help, Style: widget.RichTextStyleParagraph},
		}
		if w.work != nil && slices.Contains(w.VisibleViews(), view.Name) {
			visible = append(visible, entry...)
		} else {
			others = append(others, entry...)
		}
	}
	text := widget.NewRichText(append(visible, others...)...)
	text.Wrapping = fyne.TextWrapWord
	w.Tell("What each result means", 760, host.Sized(0, 460, container.NewVScroll(text)))
}
