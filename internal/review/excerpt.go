package review

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats/edf"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/signals"
)

// commonStep returns the shortest time, from a second up, in which every channel has a
// whole number of samples.
func commonStep(channels []eeg.Channel) float64 {
	slowest := slices.MinFunc(channels, func(a, b eeg.Channel) int { return cmp.Compare(a.Rate, b.Rate) }).Rate
	for n := math.Ceil(slowest); n <= 60*slowest; n++ {
		if !slices.ContainsFunc(channels, func(c eeg.Channel) bool { return math.Abs(math.Remainder(n*c.Rate/slowest, 1)) > 1e-6 }) {
			return n / slowest
		}
	}
	return 1
}

// fill makes one segment of several, in which every sample is within half a sample of
// its time. A gap holds the last value before it, and is annotated as MNE-Python does.
func fill(h *eeg.Header, data [][]float32, step float64) {
	whole := eeg.Span{To: step * math.Ceil(h.Duration()/step-1e-9)}
	for c, channel := range h.Channels {
		var filled []float32
		holdUntil := func(t float64) {
			for n := int(math.Round(t * channel.Rate)); len(filled) > 0 && len(filled) < n; {
				filled = append(filled, filled[len(filled)-1])
			}
		}
		for k, segment := range h.Segments {
			holdUntil(segment.From)
			n := min(int(h.Samples(k, c)), len(data[c]))
			filled, data[c] = append(filled, data[c][:n]...), data[c][n:]
		}
		holdUntil(whole.To)
		data[c] = filled[:min(len(filled), int(math.Round(whole.To*channel.Rate)))]
	}
	for _, gap := range whole.Without(h.Segments) {
		h.Annotations = append(h.Annotations, eeg.Annotation{Onset: gap.From, Duration: gap.Duration(), Text: "BAD_ACQ_SKIP"})
	}
	slices.SortStableFunc(h.Annotations, func(a, b eeg.Annotation) int { return cmp.Compare(a.Onset, b.Onset) })
	h.Segments = []eeg.Span{whole}
}

// WriteExcerpt writes a stretch of the recording on screen as EDF+, widened to whole
// seconds, with its channels as edited and its marks as annotations. It carries no
// identity: the date becomes 1 January 1985, and the file's own annotations are left out.
// Gaps make it EDF+D, which many tools misread, unless they are filled.
func (st *State) WriteExcerpt(ctx context.Context, path string, span eeg.Span, fillGaps bool) error {
	montaged, err := st.Montaged()
	if err != nil {
		return err
	}
	var parts []eeg.Span
	step := commonStep(montaged.Channels)
	for _, segment := range montaged.Header().Segments {
		if part := span.Intersect(segment); part.Duration() > 0 {
			whole := eeg.Span{
				From: segment.From + step*math.Floor((part.From-segment.From)/step),
				To:   segment.From + step*math.Ceil((part.To-segment.From)/step),
			}
			parts = append(parts, whole.Intersect(segment))
		}
	}
	if parts == nil {
		return fmt.Errorf("nothing was recorded between %g and %g s", span.From, span.To)
	}
	traces, err := eeg.Derive(montaged.Channels, eeg.Recorded, nil)
	if err != nil {
		return err
	}
	traces = slices.DeleteFunc(traces, func(d eeg.Derivation) bool { return d.Bad })
	if len(traces) == 0 { // those with a fault
		return errors.New("the recording has no channel that can be read")
	}
	data, err := signals.Load(ctx, montaged.Reader(traces), parts)
	if err != nil {
		return err
	}
	origin, end := parts[0].From, parts[len(parts)-1].To
	clock := montaged.Header().Start.Add(time.Duration(origin * float64(time.Second)))
	header := &eeg.Header{Start: time.Date(1985, 1, 1, clock.Hour(), clock.Minute(), clock.Second(), clock.Nanosecond(), time.UTC)}
	for _, d := range traces {
		header.Channels = append(header.Channels, eeg.Channel{Label: d.Name, Name: d.Name, Rate: d.Rate, Unit: d.Unit})
	}
	for _, part := range parts {
		header.Segments = append(header.Segments, eeg.Span{From: part.From - origin, To: part.To - origin})
	}
	for _, e := range st.markEvents() {
		if from, to := max(e.Onset, origin), min(e.Onset+e.Duration, end); to > from || (e.Duration == 0 && to == from && from < end) {
			text := strings.Join(append([]string{e.Text}, e.Channels...), " ")
			header.Annotations = append(header.Annotations, eeg.Annotation{Onset: from - origin, Duration: to - from, Text: text})
		}
	}
	if fillGaps && len(parts) > 1 {
		if err := signals.CheckMemory(traces, []eeg.Span{{From: origin, To: end}}, 1); err != nil {
			return err
		}
		fill(header, data, step)
	}
	return atomicfile.Write(path, func(w io.Writer) error { return edf.Write(w, header, data) })
}
