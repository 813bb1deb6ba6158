package casefile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/epileptogenicity"
)

const maxLatencies = 200

// latestTime bounds every time in a case, in s. It is a year, which no recording reaches.
const latestTime = 366 * 24 * 3600

func possible(times ...float64) bool {
	return !slices.ContainsFunc(times, func(t float64) bool { return !(math.Abs(t) <= latestTime) })
}

// Check returns what is wrong with the settings, in the user's words.
func (s Settings) Check() error {
	for _, montage := range []eeg.Montage{s.Montage, s.AnalysisMontage} {
		if _, err := eeg.ParseMontage(string(montage)); err != nil && montage != Custom {
			return err
		}
	}
	switch {
	case !(s.Band.Low > 0 && s.Band.High > s.Band.Low):
		return errors.New("the band must run from a frequency above 0 to a higher one")
	case !(s.LatencyStep >= 0.1 && s.LastLatency >= 0):
		return errors.New("latencies need a step of at least 0.1 s and a last one of 0 s or more")
	case !(s.FirstLatency <= 0 && s.FirstLatency >= -3600):
		return errors.New("the first latency must lie at the onset, or within an hour before it")
	case (s.LastLatency-s.FirstLatency)/s.LatencyStep > maxLatencies:
		return fmt.Errorf("that makes more than %d latencies: lengthen the step", maxLatencies)
	case s.LastLatency > 3600:
		return errors.New("the last latency must lie within an hour of the onset")
	case !(s.Alpha > 0 && s.Alpha <= 0.5):
		return errors.New("the significance level must lie between 0 and 0.5")
	case !(s.Detector.Bias >= 0 && s.Detector.Threshold > 0):
		return errors.New("the index needs a bias of 0 or more and a threshold above 0")
	case !(s.EIStretch.Duration() >= 2 && s.EIStretch.Duration() <= 3600 && possible(s.EIStretch.From)):
		return errors.New("the index needs a stretch of 2 s to an hour")
	case !(s.Cycles >= 2 && s.Cycles <= 30):
		return errors.New("wavelets need 2 to 30 cycles")
	}
	return cmp.Or(epileptogenicity.CheckIctalSeconds(s.WindowSeconds), s.Graph.check(), s.Sources.check())
}

// check finds what would make a case that was edited by other means unusable.
func (c *Content) check() error {
	if len(c.Recordings) == 0 {
		return errors.New("it lists no recording")
	}
	if len(c.Marks) > MaxMarks {
		return fmt.Errorf("it has %d marks, and the limit is %d", len(c.Marks), MaxMarks)
	}
	recordings, seizures := map[int]bool{}, map[int]int{}
	for _, r := range c.Recordings {
		if !possible(r.Spikes.Span.From, r.Spikes.Span.To, r.Video.Offset) ||
			slices.ContainsFunc(r.Signals, func(s Signal) bool { return !possible(s.Seconds) }) {
			return fmt.Errorf("recording %d has a time that no recording reaches", r.ID)
		}
		if err := CheckSensitivity(r.Spikes.Sensitivity); err != nil {
			return err
		}
		recordings[r.ID] = true
		c.LastID = max(c.LastID, r.ID)
	}
	for _, s := range c.Seizures {
		if !recordings[s.Recording] {
			return fmt.Errorf("the seizure %q belongs to no recording", s.Name)
		}
		if slices.ContainsFunc(slices.Concat(s.EIDetections, s.Recruitments), func(d EditedTime) bool { return !possible(d.Time) }) {
			return fmt.Errorf("a detection of the seizure %q lies at a time that no recording reaches", s.Name)
		}
		seizures[s.ID] = s.Recording
		c.LastID = max(c.LastID, s.ID)
	}
	for _, m := range c.Marks {
		switch {
		case m.Kind.Title() == "":
			return fmt.Errorf("mark %d is of the unknown kind %q", m.ID, m.Kind)
		case !recordings[m.Recording] || (m.Kind.OfSeizure() && seizures[m.Seizure] != m.Recording):
			return fmt.Errorf("mark %d belongs to no recording or seizure", m.ID)
		case !possible(m.From, m.To):
			return fmt.Errorf("mark %d runs from %g to %g s, which no recording reaches", m.ID, m.From, m.To)
		case m.To < m.From:
			return fmt.Errorf("mark %d ends before it starts", m.ID)
		}
		c.LastID = max(c.LastID, m.ID)
	}
	for _, d := range c.Decompositions {
		if !recordings[d.Recording] {
			return fmt.Errorf("decomposition %d belongs to no recording", d.ID)
		}
		if !possible(d.Span.From, d.Span.To) {
			return fmt.Errorf("decomposition %d lies at a time that no recording reaches", d.ID)
		}
		c.LastID = max(c.LastID, d.ID)
	}
	for _, span := range c.Depth.Stretches {
		if !possible(span.From, span.To) {
			return errors.New("a stretch of its depth study lies at a time that no recording reaches")
		}
	}
	for _, p := range c.Pins {
		c.LastID = max(c.LastID, p.ID)
	}
	for _, d := range c.Doubts {
		if len(d.Channels) == 0 || len(d.Answers) == 0 {
			return fmt.Errorf("its doubt about %q has no channel or no answer", d.Electrode)
		}
	}
	if c.Scan.Path != "" && c.Scan.ToBrain.Determinant() <= 0 {
		return errors.New("its scan's alignment is not a rotation and a shift")
	}
	return cmp.Or(c.Settings.Check(), c.Depth.Check())
}
