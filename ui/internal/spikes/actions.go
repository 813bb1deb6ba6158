// Package spikes holds the views of interictal spikes: their rates, the review of
// single events, and each type's average, source and scalp correlate.
package spikes

import (
	"context"
	"errors"
	"fmt"

	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/internal/phrase"
	"ictus/internal/study/interictal"
	"ictus/ui/internal/host"
	"ictus/ui/internal/traces"
)

const taskTitle = "Detecting spikes"

var detectors = map[casefile.Detector]string{
	casefile.Screened:      "Screened: spikes, without rhythms and artefacts",
	casefile.Envelope:      "Envelope: spikes, as published",
	casefile.TimeFrequency: "Time-frequency: spikes and oscillations",
}

// Ask asks how to detect on the recording on screen, and starts it.
func Ask(h *host.Host) {
	const title = "Cannot detect spikes"
	st := h.State()
	montaged, err := st.Montaged()
	if h.Fail(title, err) || h.Fail(title, h.Session.ReadOnly) {
		return
	}
	recipe := st.Recording().Spikes.SpikeRecipe
	if recipe.Span.Duration() == 0 {
		recipe = casefile.DefaultSpikeRecipe(montaged.Header().Duration(), st.Settings.Montage)
	}
	recipe.Montage = st.Settings.AnalysisMontage
	form := h.NewForm()
	form.Numbers("From, to (s)", &recipe.Span.From, &recipe.Span.To)
	choices := []casefile.Detector{casefile.Screened, casefile.Envelope, casefile.TimeFrequency}
	host.Pick(form, "Detector", choices, &recipe.Detector, host.Lookup(detectors))
	form.Numbers("Threshold", &recipe.Threshold)
	withoutSeizures := []bool{recipe.WithoutSeizures}
	form.Ticks("Leave out", []string{"Marked seizures, and a margin"}, withoutSeizures)
	form.Note("The screened detector needs no threshold: move its sensitivity afterwards. For the others, 0 is the published one " +
		"(3.65 and 40). The montage is the one on screen (" + traces.MontageName(recipe.Montage) +
		"). Bad channels and stretches are left out. Your verdicts, added spikes and named types are kept.")
	form.Show("Detect spikes", "Detect", func() error {
		switch {
		case recipe.Span.Duration() == 0:
			return errors.New("the stretch must end after it starts")
		case recipe.Threshold < 0:
			return errors.New("the threshold cannot be negative")
		case recipe.Threshold > 0 && recipe.Detector == casefile.Screened:
			return errors.New("the screened detector takes no threshold: set it to 0, or choose a published detector")
		case h.Running(taskTitle):
			return errors.New("a detection is already under way")
		}
		recipe.WithoutSeizures = withoutSeizures[0]
		h.Show("rates", false)
		h.Run(taskTitle, func(ctx context.Context) error { return h.Session.DetectSpikes(ctx, st, recipe) }, func() {
			if found, err := h.State().Spikes(); err == nil {
				showRates(h)
				h.Say(fmt.Sprintf("%d events in %s, of %d types. J steps through them", len(found.Events), phrase.Duration(60*found.Minutes()), len(found.Types())))
			}
		})
		return nil
	})
}

func showRates(h *host.Host) {
	h.UpdateView(func(v *casefile.View) { v.Spikes.Rates = true })
	h.ShowLayer(interictal.SpikeRate.Layer())
}

// Step goes to the next event, or the previous one.
func Step(h *host.Host, forward bool) {
	if h.Show("event", false); !h.Session.StepSpike(forward) {
		h.Say("No more events that way")
	}
}

// First goes to the next event, or failing that to the last.
func First(h *host.Host) {
	if !h.Session.StepSpike(true) {
		h.Session.StepSpike(false)
	}
}

func current(h *host.Host) (interictal.Spike, bool) {
	if q := h.State().Queue().Value; q != nil {
		if i := q.Current(h.State().View); i >= 0 {
			return q.Events[i], true
		}
	}
	h.Try(interictal.NeedEvent)
	return interictal.Spike{}, false
}

// Judge accepts or rejects the event at the cursor, and goes on to the next.
func Judge(h *host.Host, status interictal.Status) {
	if e, ok := current(h); ok && h.Try(h.Session.Judge(status, e)) {
		h.Say(fmt.Sprintf("The event at %.3f s is %s", e.Time, status))
		h.Session.StepSpike(true)
	}
}

// FindLike keeps to the spikes that resemble the one at the cursor, or goes back to all.
func FindLike(h *host.Host) {
	if h.State().View.Spikes.Like > 0 {
		h.Session.SelectType(0, "")
	} else if e, ok := current(h); ok {
		h.UpdateView(func(v *casefile.View) { v.Spikes.Like = e.Time })
		h.Show("event", false)
	}
}

func judgeAll(h *host.Host, status interictal.Status) {
	if q := h.State().Queue().Value; q != nil && h.Try(h.Session.Judge(status, q.Events...)) {
		h.Say(fmt.Sprintf("%d events are %s", len(q.Events), status))
	}
}

// listItems offers what can be done to all the events that are being stepped through.
func listItems(h *host.Host) []*fyne.MenuItem {
	return []*fyne.MenuItem{
		fyne.NewMenuItem("Accept all in this list", func() { judgeAll(h, interictal.Accepted) }),
		fyne.NewMenuItem("Reject all in this list", func() { judgeAll(h, interictal.Rejected) }),
		fyne.NewMenuItem("Take back their verdicts", func() { judgeAll(h, interictal.Unreviewed) }),
	}
}
