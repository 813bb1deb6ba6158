package interictal

import (
	"math"
	"slices"
	"sort"

	"ictus/analysis/spikes/detect"
	"ictus/internal/casefile"
)

// leastScore is the score that a hit of the screened detector needs at a sensitivity.
// Each step admits spikes that are about 7 % smaller.
func leastScore(sensitivity int) float64 { return math.Pow(1.07, -float64(sensitivity)) }

// newDetector returns a recipe's detector. The screened one finds all that any sensitivity shows.
func newDetector(recipe casefile.SpikeRecipe, rate, mains float64) (*detect.Detector, error) {
	options := detect.Options{Mains: mains, Threshold: recipe.Threshold}
	switch recipe.Detector {
	case casefile.Screened:
		options.Threshold = leastScore(casefile.MostSensitive)
		return detect.NewScreened(rate, options)
	case casefile.TimeFrequency:
		return detect.NewTimeFrequency(rate, options)
	}
	return detect.NewEnvelope(rate, options)
}

// scoreOf is the score of a hit of the screened detector.
func scoreOf(hit detect.Hit) float64 { return hit.Strength * leastScore(casefile.MostSensitive) }

// mergeScored joins the screened detector's hits into events. Those that pass at the default
// sensitivity are joined first, so that a faint hit elsewhere never times or places their event.
func mergeScored(hits [][]detect.Hit) []detect.Event {
	sure, faint := make([][]detect.Hit, len(hits)), make([][]detect.Hit, len(hits))
	for channel, row := range hits {
		sure[channel] = slices.DeleteFunc(slices.Clone(row), func(h detect.Hit) bool { return scoreOf(h) < 1 })
	}
	events := detect.Merge(sure)
	for channel, row := range hits {
		for _, hit := range row {
			if scoreOf(hit) >= 1 {
				continue
			}
			i := sort.Search(len(events), func(i int) bool { return events[i].Time >= hit.Time-2*sameEvent })
			switch {
			case i == len(events) || events[i].Time > hit.Time+2*sameEvent:
				faint[channel] = append(faint[channel], hit)
			case !slices.Contains(events[i].Channels, channel):
				events[i].Channels = append(events[i].Channels, channel)
			}
		}
	}
	events = append(events, detect.Merge(faint)...)
	sort.SliceStable(events, func(a, b int) bool { return events[a].Time < events[b].Time })
	return events
}

// scoresOf returns the best score that each of some channels has in an event.
func scoresOf(e detect.Event, channels []int, hits [][]detect.Hit) []float32 {
	scores := make([]float32, len(channels))
	for i, channel := range channels {
		for _, hit := range hitsIn(e, hits[channel]) {
			scores[i] = max(scores[i], float32(math.Floor(1000*scoreOf(hit))/1000))
		}
	}
	return scores
}

// passes reports whether an event is shown at a sensitivity. One with no scores always is.
func (e Detected) passes(sensitivity int) bool {
	return len(e.Scores) == 0 || reaches(slices.Max(e.Scores), leastScore(sensitivity))
}

// reaches allows for the rounding of a stored score.
func reaches(score float32, least float64) bool { return float64(score) > least-0.0009 }

// applySensitivity leaves out the events that do not pass, unless they were accepted. It takes
// the channels that do not pass from the others, all but the dominant one.
func (s *Spikes) applySensitivity() {
	least := leastScore(s.Recipe.Sensitivity)
	s.Events = slices.DeleteFunc(s.Events, func(e Spike) bool { return e.Status != Accepted && !e.passes(s.Recipe.Sensitivity) })
	for i, e := range s.Events {
		if len(e.Scores) != len(e.Fired) {
			continue
		}
		var fired []int
		for k, trace := range e.Fired {
			if trace == e.Trace || reaches(e.Scores[k], least) {
				fired = append(fired, trace)
			}
		}
		s.Events[i].Fired, s.Events[i].Scores = fired, nil
	}
}

// Types returns the types that have a spike among the events, and those that the clinician made.
func (s *Spikes) Types() []SpikeType {
	present := map[int]bool{}
	for _, e := range s.Events {
		present[e.Type] = true
	}
	return slices.DeleteFunc(slices.Clone(s.Stored.Types), func(t SpikeType) bool { return !present[t.ID] && !t.Curated })
}
