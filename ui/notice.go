package ui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/ui/internal/anatomy"
	"ictus/ui/internal/channels"
	"ictus/ui/internal/host"
	"ictus/ui/internal/traces"
)

// notice is a bar under the toolbar. It shows the most pressing thing that waits for
// the user's decision, with the buttons that settle it, and is hidden where there is none.
type notice struct {
	window  *window
	content *fyne.Container
	text    *widget.Label
	buttons [mostAnswers]*widget.Button
}

// mostAnswers is how many buttons the bar has.
const mostAnswers = 3

func newNotice(w *window) *notice {
	n := &notice{window: w, text: &widget.Label{Truncation: fyne.TextTruncateEllipsis, Importance: widget.WarningImportance}}
	row := container.NewHBox()
	for i := range n.buttons {
		n.buttons[i] = &widget.Button{}
		row.Add(n.buttons[i])
	}
	icon := widget.NewIcon(theme.NewWarningThemedResource(theme.WarningIcon()))
	margins := layout.NewCustomPaddedLayout(0, 0, theme.InnerPadding(), theme.Padding())
	bar := container.New(margins, container.NewBorder(nil, nil, icon, row, n.text))
	n.content = container.NewBorder(nil, widget.NewSeparator(), nil, nil, bar)
	n.content.Hidden = true
	return n
}

// update reports whether the bar came or went.
func (n *notice) update(st *review.State) (resized bool) {
	text, answers := n.pressing(st)
	for i, answer := range answers {
		n.buttons[i].OnTapped = n.window.Guarded(answer.Action)
	}
	if text != n.text.Text {
		n.text.SetText(text)
		for i, button := range n.buttons {
			button.Hidden = i >= len(answers)
			if !button.Hidden {
				button.Text = answers[i].Text
			}
		}
		n.content.Refresh()
	}
	resized = n.content.Hidden != (text == "")
	host.Visible(n.content, text != "")
	return resized
}

func (n *notice) pressing(st *review.State) (string, []host.Answer) {
	h := n.window.Host
	if _, err := h.Session.Saved(); err != nil {
		return "The case is not saved. " + phrase.Sentence(err), []host.Answer{{Text: "Save the case elsewhere…", Action: func() { n.window.saveElsewhere(nil) }}}
	}
	montaged, err := st.Montaged()
	if err != nil || h.Session.ReadOnly != nil {
		return "", nil
	}
	if suspect, _ := st.SelectedSuspect(); suspect.IsOpen() {
		return fmt.Sprintf("%s may be an artefact (%s). %s Times are from the onset.", suspect.Trace.Name, suspect.Noun(), suspect.Evidence), []host.Answer{
			{Text: "Keep (V)", Action: func() { traces.Keep(h, suspect) }},
			{Text: "Exclude " + suspect.AtFault() + " here (Q)", Action: func() { traces.Exclude(h, suspect) }},
			{Text: "Exclude everywhere (Z)", Action: func() { traces.ExcludeForGood(h, suspect) }},
		}
	}
	if implant := st.Implant().Value; implant != nil && len(implant.SideDoubts) > 0 && !h.Placing {
		return implant.SideDoubts[0].Text, []host.Answer{{Text: "Check the sides…", Action: func() { anatomy.CheckContacts(h) }}}
	}
	if doubted := montaged.DoubtedElectrodes(); doubted != nil {
		return fmt.Sprintf("The pairs or the type of %s are in doubt.", phrase.List(doubted)), []host.Answer{{Text: "Check the channels…", Action: func() { channels.Check(h) }}}
	}
	return "", nil
}
