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

// meanings explains each view, by its name: what it shows, then how to read it.
var meanings = map[string]string{
	"traces": "The signal in the chosen montage and display filters, with t and EI as small bars beside each name. " +
		"Check every finding here: a drag measures time, amplitude and frequency.",
	"timefreq": "The power of one channel at each frequency, against the baseline. " +
		"A seizure's onset is typically a bright band of fast activity over darkened low frequencies.",
	"overview": "How active all channels are through the whole recording, with its marks. A seizure usually stands out, and a click goes there.",
	"brain": "The electrodes in the brain, coloured by the result named at the top. " +
		"A map only covers tissue near contacts, so an untinted place was not sampled, and is not known to be healthy.",
	"slices": "The same result on three planes of the MRI, through the selected place. Use it for the insula and the mesial structures, which the cortex hides.",
	"strip":  "The map of t at each latency after the onset, on one colour scale. What lights first is nearest to the onset, and what follows is spread.",
	"ranking": "t says how far a channel's fast activity rises above its baseline, with p corrected for all channels, and the delay says when it first does. " +
		"EI, from 0 to 1, rewards a discharge that is both fast and early; 0.3 or more is by convention epileptogenic.",
	"latencies": "Each channel's t at each latency after the onset. Channels that are significant from the first column are at the onset, and a staircase is the spread.",
	"ratio": "The ratio of fast to slow energy on each channel, and the moment at which its rise was detected. " +
		"EI is made from these, so drag a detection that is wrong.",
	"regions": "The map's highest t in each anatomical region, with its delay and how much of the sampled part is significant. " +
		"A region with no contact near it cannot appear.",
	"trust": "Each channel's rank with the onset moved by a second, in other bands and against other baselines. " +
		"A channel that stays on top throughout does not owe its place to your marks.",
	"cards": "ICA separates the channels into components, each with its own time course and pattern over the contacts, and its share of the variance in %. " +
		"The score only suggests: tick those whose time course is the seizure's.",
	"graph": "An arrow means that one signal predicts a later stretch of another, linearly or not (h²). " +
		"The leader sends the most, and is the component to localize.",
	"sources": "The dipole that best explains each ticked component, which may lie where there is no contact; a fit under 75 % is inconclusive, and the ring holds the places that fit nearly as well. " +
		"Of sLORETA's map only the peak is a finding, since its extent is overestimated.",
	"rates": "How many spikes, or oscillations, each channel has in a minute. Spikes often cover more tissue than the onset zone does.",
	"event": "The event at the cursor, on the channels where it was detected and their neighbours. Accept or reject it, and the rates and averages follow.",
	"types": "Spikes are grouped by their field and shape, so that each type should have one source. " +
		"A type is in the onset zone if its dominant channel has a contact whose EI is 0.3 or more.",
	"average": "A type's mean over its single spikes, with each channel's amplitude and latency. " +
		"The dominant channel (max) is the largest, and the leader (1st) is the earliest of the large ones.",
	"spikesources": "The source of each type's average, by MUSIC and by sLORETA. The nearer the two peaks are, the more the place can be trusted.",
	"scalp": "The scalp EEG averaged on the intracranial spikes of one type. " +
		"The verdict says whether they show in single traces, only in the average, or not at all.",
	"patterns": "Types joined by how alike their scalp patterns are, with right-sided ones mirrored. Types that join low cannot be told apart from the scalp.",
	"depth": "How closely the power of each surface component follows that of each depth contact, in one band. " +
		"A marked pair is significant and simultaneous, so the surface sees the deep activity itself and not its spread.",
	"pair":      "One component over one depth contact, with their cross-correlation. A peak at zero lag means conduction from one source, and a later one means propagation.",
	"distances": "How far the components' dipoles lie from the depth contacts. Those that correlate should lie nearer, if the surface localizes deep activity.",
	"dipoles":   "Each surface component's dipole, with its fit and its distance from the depth contacts. Only fits of 75 % or more are compared.",
	"probe": "A source simulated where you click, recorded by this patient's electrodes and localized again. " +
		"It is a best case: a place that is missed or misplaced here would be in the patient too.",
	"summary": "All results by region and electrode, across seizures; a shaded cell singles its row out, and each dot is one seizure. " +
		"The measures are not independent, so agreement is a guide to reading and not a test.",
}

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
		if meanings[view.Name] == "" {
			continue
		}
		entry := []widget.RichTextSegment{
			&widget.TextSegment{Text: heading(view), Style: widget.RichTextStyleStrong},
			&widget.TextSegment{Text: meanings[view.Name], Style: widget.RichTextStyleParagraph},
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
