package figure

import (
	"slices"

	"ictus/internal/review"
)

// View is a kind of figure.
type View struct {
	// Name goes into file names and command lines, and Title into menus.
	Name, Title string
	// Help says what the view shows, and then how to read it. It is empty for a sheet of other views.
	Help string
	Show func(st *review.State) Shown
}

// Views lists what can be exported.
func Views() []View {
	return []View{
		{
			Name: "review", Title: "Traces, brain and ranking", Show: ShowReview,
		},
		{
			Name: "traces", Title: "Traces", Show: ShowTraces,
			Help: "The signal in the chosen montage and display filters, with t and EI as small bars beside each name. " +
				"Check every finding here: a drag measures time, amplitude and frequency.",
		},
		{
			Name: "timefreq", Title: "Time-frequency map", Show: ShowTimeFreq,
			Help: "The power of one channel at each frequency, against the baseline. " +
				"A seizure's onset is typically a bright band of fast activity over darkened low frequencies.",
		},
		{
			Name: "overview", Title: "Overview of the recording", Show: ShowOverview,
			Help: "How active all channels are through the whole recording, with its marks. A seizure usually stands out, and a click goes there.",
		},
		{
			Name: "brain", Title: "3D brain", Show: ShowBrain,
			Help: "The electrodes in the brain, coloured by the result named at the top. " +
				"A map only covers tissue near contacts, so an untinted place was not sampled, and is not known to be healthy.",
		},
		{
			Name: "slices", Title: "MRI slices", Show: ShowSlices,
			Help: "The same result on three planes of the MRI, through the selected place. Use it for the insula and the mesial structures, which the cortex hides.",
		},
		{
			Name: "strip", Title: "Propagation", Show: ShowStrip,
			Help: "The map of t at each latency after the onset, on one colour scale. What lights first is nearest to the onset, and what follows is spread.",
		},
		{
			Name: "ranking", Title: "Ranking", Show: ShowRanking,
			Help: "t says how far a channel's fast activity rises above its baseline, with p corrected for all channels, and a tag such as \"muscle?\" names an artefact that may have made it. " +
				"EI, from 0 to 1, rewards a discharge that is both fast and early; 0.3 or more is by convention epileptogenic.",
		},
		{
			Name: "recruitment", Title: "Order of recruitment", Show: ShowRecruitment,
			Help: "When each channel leaves its baseline and stays away, whatever the pattern, with a suggestion of that pattern. " +
				"It finds the slow onsets that t and EI miss, and a triangle on each trace can be dragged to correct it.",
		},
		{
			Name: "latencies", Title: "Latencies", Show: ShowHeatMap,
			Help: "Each channel's t at each latency after the onset. Channels that are significant from the first column are at the onset, and a staircase is the spread.",
		},
		{
			Name: "ratio", Title: "Energy ratio and detections", Show: ShowRatioMap,
			Help: "The ratio of fast to slow energy on each channel, and the moment at which its rise was detected. " +
				"EI is made from these, so drag a detection that is wrong.",
		},
		{
			Name: "regions", Title: "Peaks by region", Show: ShowRegions,
			Help: "The map's highest t in each anatomical region, with its delay and how much of the sampled part is significant. " +
				"A region with no contact near it cannot appear.",
		},
		{
			Name: "trust", Title: "Robustness", Show: ShowRobustness,
			Help: "Each channel's rank with the onset moved by a second, in other bands and against other baselines. " +
				"A channel that stays on top throughout does not owe its place to your marks.",
		},
		{
			Name: "rhythm", Title: "Rhythm on the scalp", Show: ShowRhythms,
			Help: "The seizure's first rhythms on the scalp: their frequency, when they appear, and where their voltage is largest. " +
				"Fast activity is not ranked there, since it is mostly muscle, and a click goes to the rhythm in the traces.",
		},
		{
			Name: "cards", Title: "Components", Show: ShowCards,
			Help: "ICA separates the channels into components, each with its own time course and pattern over the contacts, and its share of the variance in %. " +
				"The score only suggests: tick those whose time course is the seizure's.",
		},
		{
			Name: "graph", Title: "h² graph", Show: ShowGraph,
			Help: "An arrow means that one signal predicts a later stretch of another, linearly or not (h²). " +
				"The leader sends the most, and is the component to localize.",
		},
		{
			Name: "sources", Title: "Table of sources", Show: ShowSources,
			Help: "The dipole that best explains each ticked component, which may lie where there is no contact; a fit under 75 % is inconclusive, and the ring holds the places that fit nearly as well. " +
				"Of sLORETA's map only the peak is a finding, since its extent is overestimated.",
		},
		{
			Name: "rates", Title: "Spike rates", Show: ShowRates,
			Help: "How many spikes, or oscillations, each channel has in a minute, which is often high in more tissue than the onset zone. " +
				"The sensitivity admits fainter or only clearer spikes, and a right click says whether marked seizures count.",
		},
		{
			Name: "event", Title: "Review of a spike", Show: ShowEvent,
			Help: "The event at the cursor, on the channels where it was detected and their neighbours. Accept or reject it, and the rates and averages follow.",
		},
		{
			Name: "types", Title: "Types of spike", Show: ShowTypes,
			Help: "Spikes are grouped by their field and shape, so that each type should have one source. " +
				"A type is in the onset zone if its dominant channel has a contact whose EI is 0.3 or more.",
		},
		{
			Name: "average", Title: "A type's average", Show: ShowAverage,
			Help: "A type's mean over its single spikes, with each channel's amplitude and latency. " +
				"The dominant channel (max) is the largest, and the leader (1st) is the earliest of the large ones.",
		},
		{
			Name: "spikesources", Title: "Sources of spikes", Show: ShowSpikeSources,
			Help: "The source of each type's average, by MUSIC and by sLORETA. The nearer the two peaks are, the more the place can be trusted.",
		},
		{
			Name: "scalp", Title: "A type on the scalp", Show: ShowScalp,
			Help: "The scalp EEG averaged on the intracranial spikes of one type. " +
				"The verdict says whether they show in single traces, only in the average, or not at all.",
		},
		{
			Name: "patterns", Title: "Patterns on the scalp", Show: ShowPatterns,
			Help: "Types joined by how alike their scalp patterns are, with right-sided ones mirrored. Types that join low cannot be told apart from the scalp.",
		},
		{
			Name: "summary", Title: "Summary", Show: ShowSummary,
			Help: "All results by region and electrode, across seizures; a shaded cell singles its row out, and each dot is one seizure. " +
				"The measures are not independent, so agreement is a guide to reading and not a test.",
		},
		{
			Name: "depth", Title: "Depth and surface: correlations", Show: ShowMatrix,
			Help: "How closely the power of each surface component follows that of each depth contact, in one band. " +
				"A marked pair is significant and simultaneous, so the surface sees the deep activity itself and not its spread.",
		},
		{
			Name: "pair", Title: "Depth and surface: one pair", Show: ShowPair,
			Help: "One component over one depth contact, with their cross-correlation. A peak at zero lag means conduction from one source, and a later one means propagation.",
		},
		{
			Name: "distances", Title: "Depth and surface: distances", Show: ShowDistances,
			Help: "How far the components' dipoles lie from the depth contacts. Those that correlate should lie nearer, if the surface localizes deep activity.",
		},
		{
			Name: "dipoles", Title: "Depth and surface: table of dipoles", Show: ShowDistanceTable,
			Help: "Each surface component's dipole, with its fit and its distance from the depth contacts. Only fits of 75 % or more are compared.",
		},
		{
			Name: "probe", Title: "Would we see it?", Show: showSimulation,
			Help: "A source simulated where you click, recorded by this patient's electrodes and localized again. " +
				"It is a best case: a place that is missed or misplaced here would be in the patient too.",
		},
	}
}

// ViewNamed returns the view of that name, or else the first, and false.
func ViewNamed(name string) (View, bool) {
	views := Views()
	i := slices.IndexFunc(views, func(v View) bool { return v.Name == name })
	return views[max(i, 0)], i >= 0
}
