package simulate

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"ictus/analysis/eeg"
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

func (e episode) header(channels []eeg.Channel, c course) *eeg.Header {
	annotations := []eeg.Annotation{note(0, "Simulated recording")}
	for _, n := range e.notes {
		annotations = append(annotations, note(math.Round(10*(c.onset+n.Onset*c.tempo))/10, n.Text))
	}
	for _, n := range e.afterNotes {
		annotations = append(annotations, note(math.Round(10*(c.end+n.Onset))/10, n.Text))
	}
	return &eeg.Header{
		Format: "Simulated", Start: e.start, Channels: slices.Clone(channels),
		Segments: []eeg.Span{{To: float64(e.seconds)}}, Annotations: annotations,
	}
}

// course is the timing of one seizure, in seconds from the recording's start.
type course struct {
	samples             int
	spiking, onset, end float64
	// tempo stretches the times from onset to each later stage.
	tempo float64
}

func newCourse(e episode, random *rand.Rand) course {
	c := course{samples: e.seconds * rate, tempo: e.tempo + between(random, -0.03, 0.03)}
	c.onset = math.Round(8*(e.onset+between(random, -1, 1))) / 8
	c.end = math.Round(8*(c.onset+e.duration+between(random, -1.5, 1.5))) / 8
	c.spiking = c.onset - between(random, 7, 10)
	return c
}

func (c course) baseline() eeg.Span { return eeg.Span{From: 2, To: 27} }

// stage returns the time at which a usual seizure would be as far along as this
// one is at t, measured from onset.
func (c course) stage(t float64) float64 { return (t - c.onset) / c.tempo }

// postictal is 1 just after the seizure and fades as the brain recovers.
func (c course) postictal(t float64) float64 {
	return ramp(t, c.end-3, c.end) * math.Exp(-max(0, t-c.end-4)/16)
}

func between(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }

// ramp rises smoothly from 0 at from to 1 at to.
func ramp(t, from, to float64) float64 {
	x := min(max((t-from)/(to-from), 0), 1)
	return x * x * (3 - 2*x)
}

// bump is a Gaussian of height 1.
func bump(t, centre, width float64) float64 {
	x := (t - centre) / width
	return math.Exp(-x * x / 2)
}

// wander is Gaussian noise of variance 1 that forgets its past in some time.
type wander struct {
	value, keep, fresh float64
}

func newWander(steps float64) wander {
	keep := math.Exp(-1 / steps)
	return wander{keep: keep, fresh: math.Sqrt(1 - keep*keep)}
}

func (w *wander) next(random *rand.Rand) float64 {
	w.value = w.keep*w.value + w.fresh*random.NormFloat64()
	return w.value
}
