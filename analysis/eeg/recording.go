package eeg

import (
	"math"
	"time"
)

// Header is all that a recording holds besides its samples. It has no field
// for the patient's name, id or birth date.
type Header struct {
	// Format names the kind of file, such as EDF+C.
	Format string
	// Files are the absolute paths of every file of the recording, which no
	// export may overwrite. The one that holds the header comes first.
	Files []string
	// Start is the wall clock at the first sample, and zero if it is unknown.
	// Files give no time zone, so its location is UTC and means nothing.
	Start    time.Time
	Channels []Channel
	// Segments are the continuous stretches in time order; the first starts at
	// 0. Sample i of a channel in segment k is at Segments[k].From + i/Rate.
	Segments []Span
	// Annotations are sorted by onset. Some may lie outside the recording.
	Annotations []Annotation
	// Warnings tell the user what was odd about the file.
	Warnings []string
	// Artefacts are the annotations that the format itself declares to be bad
	// stretches, each with the labels of the channels that it holds for.
	Artefacts []Event
}

// Duration is the time in seconds from the first sample to the end of the last
// segment, gaps included.
func (h *Header) Duration() float64 {
	if len(h.Segments) == 0 {
		return 0
	}
	return h.Segments[len(h.Segments)-1].To
}

// Gaps returns the stretches between segments, in which nothing was recorded.
func (h *Header) Gaps() []Span {
	var gaps []Span
	for k := 1; k < len(h.Segments); k++ {
		if gap := (Span{From: h.Segments[k-1].To, To: h.Segments[k].From}); gap.Duration() > 0 {
			gaps = append(gaps, gap)
		}
	}
	return gaps
}

// Samples counts a channel's samples in a segment.
func (h *Header) Samples(segment, channel int) int64 {
	return int64(math.Round(h.Segments[segment].Duration() * h.Channels[channel].Rate))
}

// Recording is an open recording, read by window. It is safe for concurrent use.
type Recording interface {
	// Header describes the recording. Callers must not change it.
	Header() *Header
	// Read fills each dst[i] wholly with channels[i], from its sample first of
	// the segment, in the channel's Unit. The channels of one call share one
	// rate. A window that leaves the segment is an error. A channel with a
	// Fault reads as zeros.
	Read(dst [][]float32, channels []int, segment int, first int64) error
	Close() error
}
