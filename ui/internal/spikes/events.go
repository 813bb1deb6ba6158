package spikes

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"ictus/analysis/spikes/detect"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/interictal"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

func newRates(h *host.Host) host.View {
	v, p := tab{name: "rates", title: "Rates", show: figure.ShowRates}, plot.New(h)
	summary := host.NewCaption("", false)
	sensitivity := newSensitivity(h)
	detectButton := h.NewButton("Detect…", theme.SearchIcon(), "Detect spikes and oscillations over a stretch", func() { Ask(h) })
	v.controls = []fyne.CanvasObject{detectButton, sensitivity.box, summary}
	v.follow = func(st *review.State) {
		text := ""
		if found, err := st.Spikes(); err == nil {
			text = fmt.Sprintf("%d events in %s", len(found.Events), phrase.Duration(60*found.Minutes()))
		}
		summary.Set(text)
		sensitivity.follow(st)
	}
	p.OnMenu = func(paint.Point) []*fyne.MenuItem { return countingItems(h) }
	v.raised = func() { showRates(h) }
	shown := func() figure.Rates { return p.Figure().(figure.Rates) }
	// A rate leads back to the signal: to the next spike on that channel.
	list(p, func() figure.Rows { return shown().Layout(p.Bounds()) }, func(row int) {
		found, trace := shown().Spikes.Get(), shown().Sorted()[row].InMap
		on := slices.DeleteFunc(slices.Clone(found.Events), func(e interictal.Spike) bool {
			return e.Status == interictal.Rejected || !slices.Contains(e.Fired, trace)
		})
		if len(on) > 0 {
			h.Session.GoTo(on[max(0, slices.IndexFunc(on, func(e interictal.Spike) bool { return e.Time > h.State().View.Cursor }))].Time)
		}
		selectTrace(h, found.Traces[trace])
	})
	return v.on(h, p)
}

func newEvent(h *host.Host) host.View {
	v, p := tab{name: "event", title: "Review", show: figure.ShowEvent}, plot.New(h)
	which := h.NewChoice("", "The events to step through", func() []*fyne.MenuItem { return queueItems(h) })
	v.controls = []fyne.CanvasObject{
		which,
		h.NewButton("", theme.NavigateBackIcon(), "Previous event (K)", func() { Step(h, false) }),
		h.NewButton("", theme.NavigateNextIcon(), "Next event (J)", func() { Step(h, true) }),
		h.NewButton("Accept", nil, "Accept it and go on (Y)", func() { Judge(h, interictal.Accepted) }),
		h.NewButton("Reject", nil, "Reject it and go on (R)", func() { Judge(h, interictal.Rejected) }),
		h.NewButton("Like this", nil, "Find the others like this one, or go back to all (L)", func() { FindLike(h) }),
	}
	v.follow = func(st *review.State) {
		title := "All spikes"
		switch view := st.View.Spikes; {
		case view.Like > 0:
			title = "Look-alikes"
		case view.Type == casefile.Oscillations:
			title = "Oscillations"
		case view.Type > 0:
			if found, err := st.Spikes(); err == nil {
				title = found.TypeOf(interictal.Spike{Detected: interictal.Detected{Kind: detect.Spike, Type: view.Type}})
			}
		}
		which.Label(host.Fit(title, 110))
	}
	p.OnMenu = func(paint.Point) []*fyne.MenuItem { return listItems(h) }
	return v.on(h, p)
}

func queueItems(h *host.Host) []*fyne.MenuItem {
	found, err := h.State().Spikes()
	if err != nil {
		return nil
	}
	view := h.State().View.Spikes
	item := func(label string, id int) *fyne.MenuItem {
		return host.Item(label, view.Like == 0 && view.Type == id, func() {
			if h.Session.SelectType(id, ""); h.State().Queue().Value.Current(h.State().View) < 0 {
				First(h)
			}
		})
	}
	items := []*fyne.MenuItem{item("All spikes", 0)}
	const most = 14
	types := found.Types()
	for _, t := range types[:min(most, len(types))] {
		items = append(items, item(t.Title(), t.ID))
	}
	if len(found.Rates) > 1 {
		items = append(items, item("Oscillations", casefile.Oscillations))
	}
	return slices.Concat(items, []*fyne.MenuItem{fyne.NewMenuItemSeparator()}, listItems(h))
}
