package review

import (
	"context"
	"fmt"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/electrodes/channelcheck"
	"ictus/internal/signals"
)

// finishMigration does the part of a migration that needs a recording's file, for each that
// can now be opened, and reports whether there was any.
func (s *Session) finishMigration(c *casefile.Content) (changed bool) {
	for i, r := range c.Recordings {
		if !r.FirstNames && r.Signals != nil {
			continue
		}
		f, err := s.file(r)
		if err != nil {
			continue
		}
		c.Recordings = slices.Clone(c.Recordings)
		if r.FirstNames {
			r = keepFirstNames(c, r, f)
		}
		if r.Signals == nil {
			r.Signals, _ = f.Sign() // one that cannot be read now is signed at its next opening
		}
		c.Recordings[i] = r
		changed = true
	}
	return changed
}

// keepFirstNames migrates a recording that was marked under the first release's names for its
// channels. Marks, bad channels and stored results refer to those names and types, so each
// channel that is now read differently gets an edit that keeps it as it was. A doubt then
// offers the new reading.
func keepFirstNames(c *casefile.Content, r casefile.Recording, f *signals.File) casefile.Recording {
	r = keepNames(c, r, f.Header().Channels)
	var asked []string
	for _, d := range c.Doubts {
		asked = append(asked, d.Channels...)
	}
	signal, _ := signals.SampleSignal(context.Background(), f) // without it, the names still tell
	c.Doubts = append(slices.Clip(c.Doubts), channelcheck.WithoutDoubtsOn(signals.NewDoubts(c, f, signal), asked)...)
	return r
}

func keepNames(c *casefile.Content, r casefile.Recording, now []eeg.Channel) casefile.Recording {
	then := slices.Clone(now)
	eeg.IdentifyAsFirstRelease(then)
	saved, bad, microvolts := c.Channels, r.Bad, r.Microvolts
	r.FirstNames, r.Bad, r.Microvolts = false, slices.Clone(bad), nil
	for i, was := range then {
		is := now[i]
		r.Microvolts = casefile.With(r.Microvolts, microvolts[was.Name], is.Name)
		if at := slices.Index(bad, was.Name); at >= 0 {
			r.Bad[at] = is.Name
		}
		if was == is || saved[is.Name].Kept {
			continue
		}
		e := saved[was.Name]
		if e.Type == "" {
			e = e.Describing(was)
			e.Kept = true
		}
		if e.Name == "" && was.Name != is.Name {
			e.Name = was.Name
		}
		// The edit under the former name stays, since another recording may still need it.
		c.Channels = casefile.With(c.Channels, e, is.Name)
		if e.Kept || e.Name != is.Name && e.Name == was.Name {
			offerNewReading(c, was, is)
		}
	}
	slices.Sort(r.Bad)
	return r
}

// offerNewReading adds a channel to the doubt about its electrode, or starts that doubt.
func offerNewReading(c *casefile.Content, was, is eeg.Channel) {
	stem, _ := signals.SplitName(is.Name)
	electrode := stem
	if is.Electrode != "" {
		electrode = is.Electrode
	}
	c.Doubts = slices.Clone(c.Doubts)
	if last := len(c.Doubts) - 1; last >= 0 && c.Doubts[last].Electrode == electrode && c.Doubts[last].Answers[0].Reset {
		c.Doubts[last].Channels = append(slices.Clip(c.Doubts[last].Channels), is.Name)
		return
	}
	reading := func(c eeg.Channel) string {
		if c.Type.Intracranial() {
			return fmt.Sprintf("%s on %s, %s", c.Name, c.Electrode, channelcheck.Shape(c))
		}
		if c.Type == eeg.Scalp {
			return "a scalp channel"
		}
		return "no contact"
	}
	c.Doubts = append(c.Doubts, channelcheck.Doubt{
		Electrode: electrode,
		Channels:  []string{is.Name},
		Text: fmt.Sprintf(
			"This case was saved when Ictus read the label %s as %s. It now reads it as %s. If you change it, components must be computed again.",
			is.Label,
			reading(was),
			reading(is),
		),
		Answers: []channelcheck.Answer{{Label: "Use the new reading", Reset: true}, {Label: "Keep as it is"}},
	})
}
