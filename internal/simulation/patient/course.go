package patient

import (
	"math"
	"math/rand/v2"
	"time"

	"ictus/analysis/eeg"
	"ictus/internal/numeric/synth"
)

// episode is the outline of one recording.
type episode struct {
	start                  time.Time
	seconds                int
	onset, duration, tempo float64
	// notes are timed from onset, and afterNotes from the seizure's end.
	notes, afterNotes []eeg.Annotation
}

func note(at float64, text string) eeg.Annotation { return eeg.Annotation{Onset: at, Text: text} }

var episodes = []episode{
	{
		start: time.Date(2020, 1, 6, 10, 41, 25, 0, time.UTC), seconds: 100, onset: 42, duration: 36, tempo: 1,
		notes:      []eeg.Annotation{note(-36, "awake, reading"), note(3, "pt button"), note(7, "tingling R cheek, no speech"), note(19, "clonic R face + hand")},
		afterNotes: []eeg.Annotation{note(2, "jerks stop"), note(13, "answers, slurred")},
	},
	{
		start: time.Date(2020, 1, 7, 3, 17, 52, 0, time.UTC), seconds: 104, onset: 45, duration: 41, tempo: 1.08,
		notes:      []eeg.Annotation{note(-31, "drowsy"), note(6, "eyes open, swallowing"), note(11, "R mouth pulls"), note(23, "clonic R face")},
		afterNotes: []eeg.Annotation{note(4, "nurse in room")},
	},
	{
		start: time.Date(2020, 1, 8, 16, 5, 9, 0, time.UTC), seconds: 96, onset: 41, duration: 32, tempo: 0.92,
		notes:      []eeg.Annotation{note(2, "pt button"), note(9, "drooling, follows commands"), note(17, "clonic R face + hand")},
		afterNotes: []eeg.Annotation{note(8, "names objects")},
	},
}

func (e episode) header(implant *synth.Implant, c course) *eeg.Header {
	var annotations []eeg.Annotation
	for _, n := range e.notes {
		annotations = append(annotations, note(math.Round(10*(c.onset+n.Onset*c.tempo))/10, n.Text))
	}
	for _, n := range e.afterNotes {
		annotations = append(annotations, note(math.Round(10*(c.end+n.Onset))/10, n.Text))
	}
	return implant.Header(e.start, e.seconds, annotations...)
}

// course is the timing of one seizure, in seconds from the recording's start.
type course struct {
	samples             int
	spiking, onset, end float64
	// tempo stretches the times from onset to each later stage.
	tempo float64
}

func newCourse(e episode, random *rand.Rand) course {
	c := course{samples: e.seconds * rate, tempo: e.tempo + synth.Between(random, -0.03, 0.03)}
	c.onset = math.Round(8*(e.onset+synth.Between(random, -1, 1))) / 8
	c.end = math.Round(8*(c.onset+e.duration+synth.Between(random, -1.5, 1.5))) / 8
	c.spiking = c.onset - synth.Between(random, 7, 10)
	return c
}

func (c course) baseline() eeg.Span { return eeg.Span{From: 2, To: 27} }

// stage returns the time at which a usual seizure would be as far along as this
// one is at t, measured from onset.
func (c course) stage(t float64) float64 { return (t - c.onset) / c.tempo }

// postictal is 1 just after the seizure and fades as the brain recovers.
func (c course) postictal(t float64) float64 {
	return synth.Ramp(t, c.end-3, c.end) * math.Exp(-max(0, t-c.end-4)/16)
}
