package channels

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"ictus/analysis/eeg"
	"ictus/internal/electrodes/channelcheck"
	"ictus/internal/engine"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/ui/internal/host"
)

// OfferCheck shows the channel check in its turn, if the recording on screen then has a doubt.
func OfferCheck(h *host.Host) {
	h.Enqueue(func() {
		if montaged, err := h.State().Montaged(); err == nil && len(montaged.Doubts) > 0 && h.Session.ReadOnly == nil {
			Check(h)
		}
	})
}

// Check shows each electrode of the recording on screen as a diagram, with the doubts first
// and their likely answers as buttons.
func Check(h *host.Host) {
	const title = "Channel check"
	if _, err := h.State().Montaged(); h.Fail(title, err) {
		return
	}
	heading, list := host.Paragraph(""), container.NewVBox()
	var shown engine.Key
	update := func(st *review.State) {
		montaged, err := st.Montaged()
		if err != nil || montaged.Key == shown {
			return
		}
		shown = montaged.Key
		heading.SetText(checkHeading(len(montaged.Doubts)))
		list.Objects = checkRows(h, montaged)
		list.Refresh()
	}
	update(h.State())
	window := h.Window.Canvas().Size()
	content := container.NewBorder(heading, nil, nil, nil, host.Sized(0, min(480, window.Height-260), container.NewVScroll(list)))
	h.Tell(title, min(860, window.Width-40), content, host.Answer{Text: "Edit channels by hand…", Action: func() { Edit(h) }})
	h.Watch(update)
}

func checkHeading(doubts int) string {
	const legend = " A line joins the two contacts of each bipolar pair, and a hollow contact is in none."
	if doubts == 0 {
		return "Nothing is in doubt." + legend
	}
	return fmt.Sprintf("%s about these channels. The likeliest answer stands first.%s", phrase.Count(doubts, "question"), legend)
}

func checkRows(h *host.Host, montaged *signals.Montaged) []fyne.CanvasObject {
	pairs := bipolarPairs(montaged)
	var rows []fyne.CanvasObject
	var doubted []string
	for _, d := range montaged.Doubts {
		doubted = append(doubted, d.Channels...)
		rows = append(rows, doubtRow(h, montaged, d, pairs), widget.NewSeparator())
	}
	for _, e := range channelcheck.Electrodes(montaged.Channels) {
		own := pick(montaged.Channels, e.Channels)
		if !slices.ContainsFunc(own, func(c eeg.Channel) bool { return slices.Contains(doubted, c.Name) }) {
			rows = append(rows, labelled(e.Name, channelcheck.Shape(own[0]), diagram(own, e.Numbers, pairs)), widget.NewSeparator())
		}
	}
	var scalp, others []string
	for _, c := range montaged.Channels {
		if c.Type == eeg.Scalp {
			scalp = append(scalp, c.Name)
		} else if !c.Type.Brain() {
			others = append(others, c.Name)
		}
	}
	if scalp != nil {
		rows = append(rows, labelled("Scalp", "", host.Paragraph(strings.Join(scalp, ", "))))
	}
	if others != nil {
		rows = append(rows, labelled("Not of the brain", "left out of analyses", host.Paragraph(strings.Join(others, ", "))))
	}
	return rows
}

// bipolarPairs does not depend on the montage on screen, or on which channels are bad.
func bipolarPairs(montaged *signals.Montaged) (pairs [][2]string) {
	traces, _ := eeg.Derive(montaged.Channels, eeg.Bipolar, nil) // with none, the diagrams show no pair
	for _, d := range traces {
		if len(d.Contacts) == 2 {
			pairs = append(pairs, [2]string(d.Contacts))
		}
	}
	return pairs
}

func pick(channels []eeg.Channel, indexes []int) []eeg.Channel {
	picked := make([]eeg.Channel, len(indexes))
	for i, index := range indexes {
		picked[i] = channels[index]
	}
	return picked
}

func doubtRow(h *host.Host, montaged *signals.Montaged, d channelcheck.Doubt, pairs [][2]string) fyne.CanvasObject {
	concerned := slices.DeleteFunc(slices.Clone(montaged.Channels), func(c eeg.Channel) bool { return !slices.Contains(d.Channels, c.Name) })
	body := container.NewVBox(host.Caution(d.Text))
	for _, e := range channelcheck.Runs(concerned) {
		body.Add(container.NewPadded(diagram(pick(concerned, e.Channels), e.Numbers, pairs)))
	}
	answers := container.NewGridWithColumns(min(len(d.Answers), 3))
	for i, answer := range d.Answers {
		button := widget.NewButton(answer.Label, h.Guarded(func() { h.Fail("That answer cannot be applied", h.Session.AnswerDoubt(d, answer)) }))
		if i == 0 {
			button.Importance = widget.HighImportance
		}
		answers.Add(button)
	}
	body.Add(container.NewPadded(answers))
	return labelled(d.Electrode, "now "+channelcheck.Shape(concerned[0]), body)
}

// labelled puts a name and a line about it to the left of some content.
func labelled(name, about string, content fyne.CanvasObject) fyne.CanvasObject {
	const width = 170
	label := container.NewVBox(host.NewCaption(host.Fit(name, width-20), true), host.NewCaption(about, false))
	return container.NewBorder(nil, nil, host.Sized(width, 0, label), nil, content)
}
