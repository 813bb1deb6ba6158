package review

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/formats"
	"ictus/formats/anywave"
	"ictus/formats/bids"
	"ictus/internal/casefile"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

// ReadEvents reads AnyWave's markers, or a table of events.
func ReadEvents(path string) (events []eeg.Event, warnings []string, err error) {
	if hasExtension(path, ".mrk") {
		return anywave.ReadMarkers(path)
	}
	return bids.ReadEvents(path)
}

// kindWords recognizes only what cannot mean anything else. The rest are notes.
var kindWords = map[casefile.Kind]*regexp.Regexp{
	casefile.Onset:    regexp.MustCompile(`(?i)^(onset|(sz|seizure|eeg)[ _-]*(onset|start))$`),
	casefile.End:      regexp.MustCompile(`(?i)^(end|offset|(sz|seizure|eeg)[ _-]*(offset|end))$`),
	casefile.Baseline: regexp.MustCompile(`(?i)^baseline$`),
	casefile.Bad:      regexp.MustCompile(`(?i)^(bad([ _].*)?|art[ie]fact)$`),
	casefile.Spike:    regexp.MustCompile(`(?i)^spike$`),
}

// markOf makes a mark of an event. Its text stays, in case it has to become a note.
func markOf(e eeg.Event, traces map[string]string) casefile.Mark {
	m := casefile.Mark{Kind: casefile.Note, Span: eeg.Span{From: e.Onset, To: e.Onset + max(0, e.Duration)}, Text: e.Text}
	for kind, words := range kindWords {
		if words.MatchString(strings.TrimSpace(e.Text)) && (e.Duration > 0 || !kind.Stretch()) {
			m.Kind = kind
			if !kind.Stretch() {
				m.To = m.From
			}
		}
	}
	if len(e.Channels) > 0 {
		m.Trace = traces[e.Channels[0]]
	}
	return m
}

// tracesOf gives the case's name for the first channel of each event.
func tracesOf(events []eeg.Event, filed []eeg.Channel, edits map[string]casefile.ChannelEdit) map[string]string {
	channels, _ := signals.EditedChannels(filed, edits) // with none, the names stay as written
	traces := map[string]string{}
	for _, e := range events {
		if len(e.Channels) == 0 || traces[e.Channels[0]] != "" {
			continue
		}
		name := e.Channels[0]
		// A match sets a reference aside, and so would take C3-A1 for C3.
		if i := matchChannels(e.Channels[:1], channels)[0]; i >= 0 &&
			(channels[i].Label == name || channels[i].Pair[0] != "" || len(signals.ContactsIn(name)) == 1) {
			name = channels[i].Name
		}
		traces[e.Channels[0]] = name
	}
	return traces
}

// identity is what makes an imported mark the same as one in the case.
type identity struct {
	kind        casefile.Kind
	from, to    float64 // ms
	text, trace string
	channels    string
}

func identify(m casefile.Mark) identity {
	if m.Kind != casefile.Note {
		m.Text = ""
	}
	return identity{m.Kind, math.Round(m.From * 1e3), math.Round(m.To * 1e3), m.Text, m.Trace, strings.Join(m.Channels, ",")}
}

// importEvents adds events as marks, except those that are already there.
func importEvents(c *casefile.Content, recording int, h *eeg.Header, events []eeg.Event) (added int, notes []string) {
	present := map[identity]bool{}
	for _, m := range c.Marks {
		present[identify(m)] = present[identify(m)] || m.Recording == recording
	}
	c.Marks = slices.Clone(c.Marks)
	traces, duration := tracesOf(events, h.Channels, c.Channels), h.Duration()
	finder := newChannelFinder(h.Channels, c.Channels)
	first, outside := len(c.Marks), 0
	for _, e := range events {
		m := markOf(e, traces)
		if m.Kind == casefile.Bad {
			m.Trace, m.Channels = "", finder.channels(e.Channels)
		}
		m.To = min(m.To, duration)
		if m.To > 0 { // a stretch that began earlier
			m.From = max(m.From, 0)
		}
		note := m
		switch note.Kind = casefile.Note; {
		case !(m.From >= 0 && m.From <= duration) || (m.Kind.Stretch() && m.Duration() == 0) || len(c.Marks) >= casefile.MaxMarks:
			outside++
		case !present[identify(m)] && !present[identify(note)]:
			m.ID, m.Recording, present[identify(m)] = c.NewID(), recording, true
			c.Marks = append(c.Marks, m)
		}
	}
	formSeizures(c, recording)
	for i := first; i < len(c.Marks); i++ {
		if c.Marks[i].Kind != casefile.Note {
			c.Marks[i].Text = ""
		}
	}
	added = len(c.Marks) - first
	slices.SortFunc(c.Marks, compareMarks)
	if outside > 0 {
		notes = append(notes, fmt.Sprintf("Left out as outside the recording, or beyond the limit of marks: %s.", phrase.Count(outside, "event")))
	}
	return added, append(notes, finder.notes()...)
}

// formSeizures starts a seizure at each new onset, in time order, and gives it the baseline
// before and the end after. What is left over becomes a note, as does an onset
// within a second of another.
func formSeizures(c *casefile.Content, recording int) {
	const most = 3000 // no patient has so many, and matching them would take long
	var marks []*casefile.Mark
	for i := range c.Marks {
		switch m := &c.Marks[i]; {
		case m.Recording != recording || !m.Kind.OfSeizure():
		case m.Seizure == 0 && len(marks) >= most:
			m.Kind = casefile.Note
		default:
			marks = append(marks, m)
		}
	}
	slices.SortFunc(marks, func(a, b *casefile.Mark) int { return compareMarks(*a, *b) })
	for _, m := range marks {
		if m.Kind != casefile.Onset || m.Seizure != 0 {
			continue
		}
		if slices.ContainsFunc(marks, func(o *casefile.Mark) bool { return o.Kind == m.Kind && o.Seizure != 0 && math.Abs(o.From-m.From) < 1 }) {
			m.Kind = casefile.Note
		} else {
			m.Seizure = addSeizure(c, recording)
		}
	}
	for _, m := range marks {
		if m.Seizure == 0 && m.Kind != casefile.Note {
			attach(m, marks)
		}
	}
}

// attach gives a baseline to the next onset's seizure, or failing that the last
// one's, and an end to the last one's. The marks are in time order.
func attach(m *casefile.Mark, marks []*casefile.Mark) {
	for _, onset := range marks {
		if onset.Kind != casefile.Onset {
			continue
		}
		if onset.From < m.From || m.Kind == casefile.Baseline {
			m.Seizure = onset.Seizure
		}
		if onset.From >= m.From {
			break
		}
	}
	if m.Seizure == 0 || slices.ContainsFunc(marks, func(o *casefile.Mark) bool { return o != m && o.Seizure == m.Seizure && o.Kind == m.Kind }) {
		m.Kind, m.Seizure = casefile.Note, 0
	}
}

// eventOrigin returns the time on the recording on screen from which a file's events count,
// with a note unless that is its start. A side file counts from the start of its own recording.
func (st *State) eventOrigin(montaged *signals.Montaged, path string) (origin float64, notes []string, err error) {
	for _, part := range st.Recording().Following {
		if filepath.Base(path) == filepath.Base(part)+".mrk" || signals.SameFile(path, bids.SideFiles(part).Events) {
			origin, err = formats.Offset(montaged.File.Recording, part)
			return origin, []string{fmt.Sprintf("Its times are counted from the start of %s.", filepath.Base(part))}, err
		}
	}
	return 0, nil, nil
}

// CountingInDoubt reports whether a table of events could be read with the gaps of the recording
// on screen or without them, to different effect.
func (st *State) CountingInDoubt(path string) bool {
	montaged, err := st.Montaged()
	if err != nil || hasExtension(path, ".mrk") {
		return false
	}
	events, _, readErr := ReadEvents(path)
	origin, _, originErr := st.eventOrigin(montaged, path)
	if readErr != nil || originErr != nil {
		return false // the import itself reports it
	}
	found := signals.StoredTimeOf(montaged.Header()).Evidence(events, origin)
	return found.Affected > 0 && found.Beyond == 0
}

// ImportEvents adds a file's events to the recording on screen as marks, and returns
// what it did.
func (s *Session) ImportEvents(path string, counting Counting) ([]string, error) {
	events, notes, err := ReadEvents(path)
	if err != nil {
		return nil, err
	}
	err = s.edit("import marks", func(st *State) error {
		montaged, err := st.Montaged()
		if err != nil {
			return err
		}
		origin, onOrigin, err := st.eventOrigin(montaged, path)
		if err != nil {
			return err
		}
		placed, onGaps := placeEvents(montaged.Header(), path, events, origin, counting)
		added, own := importEvents(&st.Content, st.View.Recording, montaged.Header(), placed)
		summary := fmt.Sprintf("Added %s, from %s in the file.", phrase.Count(added, "mark"), phrase.Count(len(events), "event"))
		notes = slices.Concat([]string{summary}, own, onGaps, notes, onOrigin)
		return nil
	})
	return notes, err
}

// AnyWaveEvents is MarkEvents with the times that AnyWave counts, which skip the gaps.
func (st *State) AnyWaveEvents() []eeg.Event {
	montaged, err := st.Montaged()
	if err != nil {
		return st.MarkEvents()
	}
	return signals.StoredTimeOf(montaged.Header()).WithoutGaps(st.MarkEvents())
}

// MarkEvents returns the marks of the recording on screen as other tools take them, with
// recorded channels under their labels in the file.
func (st *State) MarkEvents() []eeg.Event {
	events, labels := st.markEvents(), map[string]string{}
	if montaged, err := st.Montaged(); err == nil {
		for _, c := range montaged.Channels {
			labels[c.Name] = c.Label
		}
	}
	for _, e := range events {
		for i, name := range e.Channels {
			e.Channels[i] = cmp.Or(labels[name], name)
		}
	}
	return events
}

func (st *State) markEvents() []eeg.Event {
	var events []eeg.Event
	for _, m := range st.RecordingMarks() {
		e := eeg.Event{Onset: m.From, Duration: math.Round(m.Duration()*1e6) / 1e6, Text: m.Kind.Title()}
		if m.Kind == casefile.Note {
			e.Text = m.Title()
		}
		if m.Trace != "" {
			e.Channels = []string{m.Trace}
		} else if len(m.ChannelNames) > 0 {
			e.Channels = slices.Clone(m.ChannelNames)
		}
		events = append(events, e)
	}
	return events
}
