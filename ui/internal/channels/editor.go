// Package channels holds the dialogs in which channels are corrected and a montage
// is built.
package channels

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"ictus/analysis/eeg"
	"ictus/analysis/quality"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
	"ictus/ui/internal/traces"
)

// editor lists the recorded channels. Its buttons act on those selected, at once.
type editor struct {
	host      *host.Host
	plot      *plot.Plot
	message   *host.Caption
	table     table
	anchor    int
	recording int
	// needy are the buttons that need a selection.
	needy []*widget.Button
}

// Edit opens the channel editor.
func Edit(h *host.Host) {
	montaged, err := h.State().Montaged()
	if h.Fail("Cannot edit the channels", err) {
		return
	}
	e := &editor{host: h, plot: plot.New(h), message: host.NewCaption("Click a channel; with Shift a run of them, with Ctrl one more. A click in the Electrode column takes its electrode.", false)}
	e.table.montaged = figure.RefTo(montaged)
	e.plot.OnTap = e.tap
	e.plot.ScrollOwn(e.rows, &e.table.first)
	onSelection := func(label string, act func([]eeg.Channel)) fyne.CanvasObject {
		e.needy = append(e.needy, widget.NewButton(label, func() { act(e.selected()) }))
		return e.needy[len(e.needy)-1]
	}
	buttons := container.NewHBox(
		onSelection("Rename…", func(c []eeg.Channel) { rename(h, c) }),
		onSelection("Type, electrode, grid…", func(c []eeg.Channel) { traces.Retype(h, c) }),
		onSelection("Unit…", func(c []eeg.Channel) { e.setUnit(c) }),
		onSelection("Bad or good", e.toggleBad),
		onSelection("Reset", func(c []eeg.Channel) { e.report(h.Session.ResetChannels(signals.ChannelNames(c))) }),
		widget.NewSeparator(),
		widget.NewButton("Suggest bad channels", e.suggest),
		widget.NewButton("Undo", func() { e.message.Set("Undone: " + cmp.Or(h.Session.Undo(), "nothing")) }),
	)
	size := h.Window.Canvas().Size()
	h.Tell("Channels", min(860, size.Width-40), container.NewBorder(buttons, e.message, nil, nil, host.Sized(0, min(560, size.Height-220), e.plot)))
	h.Watch(e.update)
}

func (e *editor) update(st *review.State) {
	montaged, err := st.Montaged()
	if err != nil || st.View.Recording != e.recording { // an undo can take the recording away
		e.table.selected, e.table.suspects, e.recording = nil, nil, st.View.Recording
	}
	if err != nil {
		e.plot.Set(figure.Shown{Err: err}, "")
	} else {
		e.table.montaged, e.table.units = figure.RefTo(montaged), st.Recording().Microvolts
		e.plot.Set(figure.Shown{Figure: e.table}, "")
	}
	for _, b := range e.needy {
		if len(e.table.selected) == 0 {
			b.Disable()
		} else {
			b.Enable()
		}
	}
}

func (e *editor) report(err error) {
	if err != nil {
		e.message.Set(phrase.Sentence(err))
	}
}

func (e *editor) rows() figure.Rows { return e.table.layout(e.plot.Bounds()) }

func (e *editor) selected() []eeg.Channel {
	var channels []eeg.Channel
	for _, i := range slices.Sorted(maps.Keys(e.table.selected)) {
		channels = append(channels, e.table.montaged.Get().Channels[i])
	}
	return channels
}

func (e *editor) tap(at paint.Point, held fyne.KeyModifier) {
	row, ok := e.rows().At(at.Y)
	if !ok {
		return
	}
	channels := e.table.montaged.Get().Channels
	selected := map[int]bool{}
	for i, c := range channels {
		var in bool
		switch {
		case held&fyne.KeyModifierShift != 0:
			in = i >= min(row, e.anchor) && i <= max(row, e.anchor)
		case held&fyne.KeyModifierShortcutDefault != 0:
			in = e.table.selected[i] != (i == row)
		case columnAt(e.plot.Bounds(), at.X) == electrodeColumn && c.Electrode != "":
			in = c.Electrode == channels[row].Electrode
		default:
			in = i == row
		}
		if in {
			selected[i] = true
		}
	}
	if e.table.selected = selected; held&fyne.KeyModifierShift == 0 {
		e.anchor = row
	}
	e.host.Changed()
}

func (e *editor) toggleBad(channels []eeg.Channel) {
	bad := e.table.montaged.Get().Bad
	e.report(e.host.Session.SetBad(signals.ChannelNames(channels), slices.ContainsFunc(channels, func(c eeg.Channel) bool { return !bad[c.Name] })))
}

// suggest selects the suspects, and leaves the decision to the user.
func (e *editor) suggest() {
	st := e.host.State()
	e.message.Set("Looking at the signals…")
	e.host.Go(func() func() {
		suspects, err := st.Suspects(context.Background())
		return func() {
			if e.report(err); err == nil {
				e.showSuspects(suspects)
			}
		}
	})
}

func (e *editor) showSuspects(suspects map[string]quality.Verdict) {
	e.table.suspects, e.table.selected = suspects, map[int]bool{}
	for i, c := range slices.Backward(e.table.montaged.Get().Channels) {
		if suspects[c.Name] != "" {
			e.table.selected[i], e.table.first = true, max(0, i-2)
		}
	}
	e.message.Set("No good channel looks flat, noisy or saturated.")
	if len(suspects) > 0 {
		text := fmt.Sprintf("Selected as suspect; “Bad or good” marks them: %s.", phrase.List(signals.ChannelNames(e.selected())))
		e.message.Set(paint.Style{}.Fit(text, e.plot.Bounds().W-10))
	}
	e.host.Changed()
}

// rename renames one channel, or moves several to another electrode's name.
func rename(h *host.Host, channels []eeg.Channel) {
	if len(channels) == 1 {
		h.AskText("Rename "+channels[0].Name, "Name", channels[0].Name, func(name string) error {
			return h.Session.RenameChannels(map[string]string{channels[0].Name: name})
		})
		return
	}
	h.AskText(fmt.Sprintf("Rename %d channels, keeping their numbers", len(channels)), "Electrode", channels[0].Electrode, func(electrode string) error {
		if electrode == "" {
			return errors.New("give the electrode a name, such as A'")
		}
		return h.Session.RenameChannels(review.OnElectrode(channels, electrode))
	})
}

var unitNames = map[float64]string{0: "What the file says", 1e-3: "1 nV", 1: "1 µV", 1e3: "1 mV", 1e6: "1 V"}

func (e *editor) setUnit(channels []eeg.Channel) {
	h, first := e.host, slices.Min(slices.Collect(maps.Keys(e.table.selected)))
	microvolts := e.table.units[e.table.montaged.Get().Header().Channels[first].Name]
	form := h.NewForm()
	host.Pick(form, "One unit is really", []float64{0, 1e-3, 1, 1e3, 1e6}, &microvolts, host.Lookup(unitNames))
	form.Note("Use this where the file gives no unit, or a wrong one. A signal that reads 1,000 times too small has 1 mV for each µV read. " +
		"It holds for this recording only.")
	form.Show("Unit of "+phrase.Few(signals.ChannelNames(channels)), "OK", func() error { return h.Session.SetUnit(signals.ChannelNames(channels), microvolts) })
}
