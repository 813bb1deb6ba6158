package review

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/formats/anywave"
	"ictus/formats/bids"
	"ictus/internal/review/casefile"
)

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

// ReadEvents reads AnyWave's markers, or a table of events.
func ReadEvents(path string) (events []eeg.Event, warnings []string, err error) {
	if hasExtension(path, ".mrk") {
		events, err = anywave.ReadMarkers(path)
		return events, nil, err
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

func markOf(e eeg.Event) casefile.Mark {
	m := casefile.Mark{Kind: casefile.Note, Span: eeg.Span{From: e.Onset, To: e.Onset + max(0, e.Duration)}, Text: e.Text}
	for kind, words := range kindWords {
		if words.MatchString(strings.TrimSpace(e.Text)) && (e.Duration > 0 || !kind.Stretch()) {
			if m.Kind, m.Text = kind, ""; !kind.Stretch() {
				m.To = m.From
			}
		}
	}
	if len(e.Channels) > 0 {
		m.Trace = e.Channels[0]
	}
	return m
}

// importEvents adds events as marks, except those that are already there. Each onset
// starts a seizure, which takes the baseline before it and the end after it.
func importEvents(c *casefile.Content, recording int, duration float64, events []eeg.Event) (added int, notes []string) {
	type identity struct {
		kind        casefile.Kind
		from, to    float64
		text, trace string
	}
	identify := func(m casefile.Mark) identity {
		return identity{m.Kind, math.Round(m.From * 1e3), math.Round(m.To * 1e3), m.Text, m.Trace}
	}
	present := map[identity]bool{}
	for _, m := range c.Marks {
		present[identify(m)] = present[identify(m)] || m.Recording == recording
	}
	c.Marks = slices.Clone(c.Marks)
	first, outside := len(c.Marks), 0
	for _, e := range events {
		m := markOf(e)
		switch m.To = min(m.To, duration); {
		case !(m.From >= 0 && m.From <= duration) || len(c.Marks) >= casefile.MaxMarks:
			outside++
		case !present[identify(m)]:
			if m.ID, m.Recording, present[identify(m)] = c.NewID(), recording, true; m.Kind == casefile.Onset {
				m.Seizure = addSeizure(c, recording)
			}
			c.Marks = append(c.Marks, m)
		}
	}
	var ofSeizures []*casefile.Mark
	for i := range c.Marks {
		if m := &c.Marks[i]; m.Recording == recording && m.Kind.OfSeizure() {
			ofSeizures = append(ofSeizures, m)
		}
	}
	for _, m := range ofSeizures {
		if m.Seizure == 0 {
			attach(m, ofSeizures)
		}
	}
	added = len(c.Marks) - first
	slices.SortFunc(c.Marks, compareMarks)
	if outside > 0 {
		notes = append(notes, fmt.Sprintf("%d events lie outside the recording, or beyond the limit of marks, and were left out.", outside))
	}
	return added, notes
}

// attach gives a baseline to the next onset's seizure, or failing that the last
// one's, and an end to the last one's. With no such seizure free, it becomes a note.
func attach(m *casefile.Mark, others []*casefile.Mark) {
	nearest := math.Inf(1)
	for _, onset := range others {
		distance := m.From - onset.From
		switch {
		case onset.Kind != casefile.Onset || (m.Kind == casefile.End && distance <= 0):
			continue
		case m.Kind == casefile.Baseline && distance > 0:
			distance += math.MaxFloat32
		}
		if distance = math.Abs(distance); distance < nearest {
			m.Seizure, nearest = onset.Seizure, distance
		}
	}
	if m.Seizure == 0 || slices.ContainsFunc(others, func(o *casefile.Mark) bool { return o != m && o.Seizure == m.Seizure && o.Kind == m.Kind }) {
		m.Kind, m.Text, m.Seizure = casefile.Note, m.Kind.Title(), 0
	}
}

// ImportEvents adds a file's events to the recording on screen as marks, and returns
// what it did.
func (s *Session) ImportEvents(path string) ([]string, error) {
	events, notes, err := ReadEvents(path)
	if err != nil {
		return nil, err
	}
	err = s.edit("import marks", func(st *State) error {
		source, err := st.Source()
		if err != nil {
			return err
		}
		added, own := importEvents(&st.Content, st.View.Recording, source.Header().Duration(), events)
		notes = slices.Concat([]string{fmt.Sprintf("%d of the file's %d events were added as marks.", added, len(events))}, own, notes)
		return nil
	})
	return notes, err
}

// MarkEvents returns the marks of the recording on screen as other tools take them.
func (st *State) MarkEvents() []eeg.Event {
	var events []eeg.Event
	for _, m := range st.RecordingMarks() {
		e := eeg.Event{Onset: m.From, Duration: math.Round(m.Duration()*1e6) / 1e6, Text: m.Kind.Title()}
		if m.Kind == casefile.Note {
			e.Text = m.Title()
		}
		if m.Trace != "" {
			e.Channels = []string{m.Trace}
		}
		events = append(events, e)
	}
	return events
}

// BadLabels returns the bad channels by their labels in the file, as AnyWave names them.
func (s *Source) BadLabels() []string {
	var labels []string
	for _, c := range s.Channels {
		if s.Bad[c.Name] {
			labels = append(labels, c.Label)
		}
	}
	return labels
}
