package sidebar

import (
	"fmt"

	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/ui/internal/host"
)

// OfferNotedSeizures shows NotedSeizures in its turn, if the notes of some recordings then speak
// of a seizure that is not marked. With no recording given, it looks at all.
func OfferNotedSeizures(h *host.Host, recordings ...int) {
	h.Enqueue(func() {
		if noted := h.State().NotedSeizures(recordings...); len(noted) > 0 && h.Session.ReadOnly == nil {
			askNoted(h, noted)
		}
	})
}

// NotedSeizures lists the seizures that notes and annotations speak of, for the user to mark.
func NotedSeizures(h *host.Host) {
	noted := h.State().NotedSeizures()
	if len(noted) == 0 {
		h.Inform(notedTitle, "No note or annotation speaks of a seizure that is not marked.")
		return
	}
	askNoted(h, noted)
}

const notedTitle = "Seizures in the notes"

func askNoted(h *host.Host, noted []review.NotedSeizure) {
	names, ticked := make([]string, len(noted)), make([]bool, len(noted))
	for i, n := range noted {
		names[i], ticked[i] = notedText(h.State(), n), n.Doubt == ""
	}
	form := h.NewForm()
	form.Width = 720
	form.Ticks("", names, ticked)
	form.Note("Each ticked one becomes a seizure with its onset at the note. A note is often written late, so check each onset on the traces.")
	form.Show(notedTitle, "Mark them", func() error {
		var chosen []review.NotedSeizure
		for i, n := range noted {
			if ticked[i] {
				chosen = append(chosen, n)
			}
		}
		return h.Session.AcceptSeizures(chosen)
	})
}

func notedText(st *review.State, n review.NotedSeizure) string {
	text := fmt.Sprintf("“%s” at %.1f s", host.Fit(n.Text, 220), n.From)
	if n.Duration() > 0 {
		text += ", for " + phrase.Duration(n.Duration())
	}
	for _, r := range st.Recordings {
		if r.ID == n.Recording && len(st.Recordings) > 1 {
			text += ", in " + host.Fit(r.Name(), 140)
		}
	}
	if n.Doubt != "" {
		text += " (" + n.Doubt + ")"
	}
	return text
}
