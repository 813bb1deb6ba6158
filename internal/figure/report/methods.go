package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/analysis/ica"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/internal/study/components"
	"ictus/internal/study/imaging"
	"ictus/internal/study/interictal"
	"ictus/internal/study/onset"
	"ictus/internal/study/sources"
)

// methods gathers what was done. Its parameters come from the results that are shown.
type methods struct {
	topics     []string
	sentences  map[string][]string
	references []string
}

// add says something under a topic, unless it has been said.
func (m *methods) add(topic, sentence string, references ...string) {
	if m.sentences == nil {
		m.sentences = map[string][]string{}
	}
	m.topics, m.sentences[topic] = withNew(m.topics, topic), withNew(m.sentences[topic], sentence)
	for _, reference := range references {
		m.references = withNew(m.references, reference)
	}
}

func (g *gatherer) methodsPages() {
	const size = 12.5
	m := &g.methods
	if g.missing != nil {
		m.add("Missing results", "Some results could not be computed or were out of date, and are left out: "+strings.Join(g.missing, "; ")+".")
	}
	m.add("Software", figure.Program()+". "+figure.Disclaimer)
	var words []paragraph
	for _, topic := range m.topics {
		words = append(words, subheading(topic, size), plain(strings.Join(m.sentences[topic], " "), size))
	}
	var cited []paragraph
	for _, reference := range slices.Sorted(slices.Values(m.references)) {
		cited = append(cited, plain(reference, size))
	}
	g.section("Methods", flow("Methods", words), flow("References", cited))
}

func (m *methods) recording(name string, montaged *signals.Montaged, marks []casefile.Mark, id int) {
	words := fmt.Sprintf("%s: %d channels at %s Hz for %s, %s montage", name, len(montaged.Channels), phrase.Plain(signals.TopRate(montaged.Traces)),
		phrase.Duration(montaged.Header().Duration()), montaged.Montage)
	if montaged.Mains > 0 {
		words += ", mains at " + phrase.Plain(montaged.Mains) + " Hz"
	}
	var bad []string
	for _, c := range montaged.Channels {
		if montaged.Bad[c.Name] {
			bad = append(bad, c.Name)
		}
	}
	if bad != nil {
		words += "; left out as bad: " + strings.Join(bad, ", ")
	}
	if analysed, err := montaged.Analysed(); err == nil && montaged.Absent(analysed) != nil {
		words += "; in no good trace of that montage: " + strings.Join(montaged.Absent(analysed), ", ")
	}
	if doubted := montaged.DoubtedElectrodes(); doubted != nil {
		words += "; the channel check has an open doubt about " + strings.Join(doubted, ", ")
	}
	var stretches []eeg.Span
	for _, mark := range marks {
		if mark.Recording == id && mark.Kind == casefile.Bad && len(mark.Channels) == 0 {
			stretches = append(stretches, mark.Span)
		}
	}
	if stretches != nil {
		whole := eeg.Span{To: montaged.Header().Duration()}
		seconds := whole.Duration()
		for _, good := range whole.Without(stretches) { // they may overlap
			seconds -= good.Duration()
		}
		words += "; stretches of " + phrase.Duration(math.Round(seconds*1e6)/1e6) + " in all are marked bad"
	}
	m.add("Recordings", words+".")
}

func (m *methods) anatomy(implant *imaging.Implant) {
	if a := implant.Anatomy; a.Template {
		m.add("Anatomy", "Contacts and results are shown on the "+a.Name+" (Holmes 1998) with the AAL atlas (Tzourio-Mazoyer 2002), not on the patient's own brain.", holmes, tzourio)
	} else {
		m.add("Anatomy", "Contacts and results are shown on the patient's own anatomy.")
	}
	if warning := implant.Warning(); warning != "" {
		m.add("Anatomy", warning)
	}
}

func (m *methods) traces(traces, spectrum figure.Figure) {
	const topic = "Traces and time-frequency maps"
	if f, ok := traces.(figure.Traces); ok {
		m.add(topic, "Traces are those recruited first, and those ranked highest by t and by EI, shown "+phrase.If(f.View.PositiveUp, "positive", "negative")+" up.")
		m.add(topic, "Display filter, with no phase shift: "+figure.FilterText(f.Filter)+".")
	}
	if f, ok := spectrum.(figure.TimeFreq); ok {
		m.add(topic, fmt.Sprintf("Time-frequency power is from Morlet wavelets of %s cycles, in dB against the baseline, or the page's median where none is marked.", phrase.Plain(f.Result.Get().Inputs.Cycles)))
	}
}

// ranking describes each measure, and then what is particular to this seizure.
func (m *methods) ranking(seizure string, r onset.Ranking) {
	for _, scores := range r.Scores {
		m.add(scores.Measure.Topic, scores.Method, scores.Measure.References...)
	}
	if !r.Empty() {
		m.add("Artefacts", "Each channel is checked for line noise, muscle, pops, disconnection, clipping, stimulation and a noisy reference, "+
			"in the stretches that a result used. A suspect stays in the tables, with its reason, and is no finding unless the reviewer keeps it. "+
			"Line noise is subtracted where none is then left. The rules are Ictus's own, and miss some artefacts.")
	}
	for _, scores := range r.Scores {
		if scores.Applied != "" {
			m.add(scores.Measure.Topic, seizure+": "+scores.Applied)
		}
	}
}

func (m *methods) group(group *onset.Map) {
	var names []string
	for _, z := range group.Inputs.Seizures {
		names = append(names, z.Name)
	}
	m.add(onset.T.Topic, "The group joins "+strings.Join(names, ", ")+" as fixed effects, so it describes these seizures alone.")
}

func (m *methods) image() {
	m.add("Maps on the anatomy", "Each vertex, or voxel of 3 mm, takes the channels within 10 mm, weighted by inverse distance; elsewhere nothing is sampled. "+
		"The volume is smoothed by 5 mm FWHM, and its t fades beyond 3 mm from a channel. Suspect channels take no part. "+
		"The threshold is the lower of Bonferroni's and the random field's (Worsley 1996), widened for the drift of real background.", worsley)
}

func (m *methods) components(of string, c *components.Components, ticked []int) {
	const topic = "Independent components"
	m.add(topic, "The channels are separated into components, among which the clinician chooses (Medina Villalon 2024). The ictal score only suggests.", medina)
	switch c.Entry.Method {
	case ica.Infomax, ica.Extended:
		m.add(topic, "Infomax follows Bell 1995.", bell)
	case ica.Icasso:
		m.add(topic, "Icasso follows Himberg 2004.", himberg)
	}
	var names []string
	for _, n := range ticked {
		names = append(names, components.ComponentName(n))
	}
	m.add(topic, fmt.Sprintf("%s: %s Seed %d. Ticked: %s.", of, strings.TrimPrefix(figure.ICACaption(c), "ICA: "), c.Entry.Seed, cmp.Or(strings.Join(names, ", "), "none")))
}

func (m *methods) graph(of string, graph figure.Figure) {
	if graph != nil {
		m.add("Connectivity", "Links are found by nonlinear regression (Wendling 2001). A leader has at least 80 % of the highest out-strength.", wendling)
		m.add("Connectivity", of+": "+graph.Caption())
	}
}

func (m *methods) sources(of string, l *sources.Localizer, music bool) {
	const topic = "Source localization"
	m.add(topic, "Lead fields come from a boundary element model, in the average reference. Each source is mapped by sLORETA (Pascual-Marqui 2002) and fitted by one dipole.", pascual)
	if music {
		m.add(topic, "A spike's dipole is found by MUSIC (Mosher 1992).", mosher)
	}
	head, surfaces, regular := "one compartment", "given", "cross-validation"
	if l.Inputs.Scalp {
		head = "three compartments, skull at 1:" + phrase.If(l.Inputs.Settings.Skull80, "80", "40")
	}
	if l.Inputs.Head.Estimated {
		surfaces = "estimated"
	}
	if snr := l.Inputs.Settings.SNR; snr > 0 {
		regular = "an SNR of " + phrase.Plain(snr)
	}
	m.add(topic, fmt.Sprintf("%s: %d channels; %s, on %s surfaces; %s; regularized by %s.", of, len(l.Used), head, surfaces, strings.ToLower(l.Inputs.Settings.Space.Title()), regular))
}

func (m *methods) spikes(of string, s *interictal.Spikes) {
	counts := map[interictal.Status]int{}
	for _, e := range s.Events {
		counts[e.Status]++
	}
	m.add("Spikes", strings.TrimSpace(fmt.Sprintf(
		"%s: %s, %s montage, %s of good signal. Of %d events, %d are unreviewed, and %d were rejected and do not count. %s",
		phrase.Capital(of), s.DetectorText(), s.Recipe.Montage, phrase.Duration(60*s.Minutes()),
		len(s.Events), counts[interictal.Unreviewed], counts[interictal.Rejected], s.SeizureMethod())))
	switch s.Recipe.Detector {
	case casefile.Screened:
		m.add("Spikes", "The screened detector is Ictus's own, and has not been validated against experts' marks. It scores each peak against "+
			"the background and the activity around it, and passes over rhythmic trains, pops, muscle and stimulation.")
	case casefile.TimeFrequency:
		m.add("Spikes", "The time-frequency detector is that of Roehri 2016.", roehri)
	default:
		m.add("Spikes", "The envelope detector is that of Janca 2015.", janca)
	}
}

func (m *methods) types(onScalp bool) {
	m.add("Types of spike", "Spikes are grouped by their shape and field, realigned, and averaged over ±500 ms (Ramantani 2018).", ramantani)
	if onScalp {
		m.add("Types of spike", "The scalp EEG is averaged on the same spikes, and each electrode is tested by Walsh's test at 5 %.")
	}
}
