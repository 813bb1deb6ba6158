package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats/internal/header"
)

// Join presents the consecutive files of one monitoring as one recording. They
// may come in any order, and are placed by their start times. A file that starts
// within a sample of the end of the one before, or within less than a second
// where a header gives whole seconds, continues its segment; otherwise the gap is
// kept. Files that overlap, or differ in their channels or rates, are refused.
//
// Join takes over the parts: it closes them if it fails, and with the result.
func Join(parts ...eeg.Recording) (eeg.Recording, error) {
	switch len(parts) {
	case 0:
		return nil, errors.New("there are no recordings to join: choose the files of one monitoring")
	case 1:
		return parts[0], nil
	}
	j := &joined{parts: slices.Clone(parts)}
	if err := j.arrange(); err != nil {
		j.Close()
		return nil, fmt.Errorf("cannot join the recordings: %w", err)
	}
	return j, nil
}

// Offset returns the time in seconds at which a file starts in a recording that Join
// made of it. Add it to the times in that file's own table of events.
func Offset(whole eeg.Recording, path string) (float64, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return 0, err
	}
	if !slices.Contains(whole.Header().Files, path) {
		return 0, fmt.Errorf("%s is not a part of the joined recording", filepath.Base(path))
	}
	if j, ok := whole.(*joined); ok {
		for segment, pieces := range j.pieces {
			for _, p := range pieces {
				if slices.Contains(p.part.Header().Files, path) {
					within, err := Offset(p.part, path)
					return j.header.Segments[segment].From + p.from + within, err
				}
			}
		}
	}
	return 0, nil
}

// joined is a recording made of several.
type joined struct {
	header eeg.Header
	parts  []eeg.Recording
	pieces [][]piece // by segment
}

// piece is one segment of one part.
type piece struct {
	part    eeg.Recording
	segment int
	from    float64 // seconds into the joined segment
}

func nameOf(h *eeg.Header) string {
	switch {
	case len(h.Files) > 0:
		return filepath.Base(h.Files[0])
	case h.Start.IsZero():
		return "one recording"
	}
	return "the recording of " + h.Start.Format(time.DateTime)
}

func (j *joined) arrange() error {
	slices.SortStableFunc(j.parts, func(a, b eeg.Recording) int { return a.Header().Start.Compare(b.Header().Start) })
	first, h := j.parts[0].Header(), &j.header
	if first.Start.IsZero() {
		return fmt.Errorf("%s does not say when it starts: open it by itself, or export it with its date and time", nameOf(first))
	}
	h.Format, h.Start, h.Channels = first.Format, first.Start, slices.Clone(first.Channels)
	var moved float64
	for i, part := range j.parts {
		p := part.Header()
		if err := j.matchChannels(first, p); err != nil {
			return err
		}
		var offset float64
		if i > 0 {
			var err error
			if offset, err = j.place(j.parts[i-1].Header(), p); err != nil {
				return err
			}
		}
		if err := header.CheckDuration(offset + p.Duration()); err != nil {
			return fmt.Errorf("from %s to %s, %w", nameOf(first), nameOf(p), err)
		}
		if len(h.Annotations)+len(p.Annotations) > header.MaxAnnotations {
			return header.ErrAnnotations
		}
		moved = max(moved, math.Abs(offset-p.Start.Sub(h.Start).Seconds()))
		j.add(part, offset)
	}
	slices.SortStableFunc(h.Annotations, func(a, b eeg.Annotation) int { return cmp.Compare(a.Onset, b.Onset) })
	if moved > j.sampleSlack() {
		header.Warn(h, "The files are joined end to end, which moves some by up to %.3g s from the start times in their headers.", moved)
	}
	j.gatherWarnings()
	return nil
}

// matchChannels refuses a part whose channels are not the first's. One that is
// faulty in any part is disabled throughout, so that no analysis meets its zeros.
func (j *joined) matchChannels(first, p *eeg.Header) error {
	differ := func(format string, values ...any) error {
		return fmt.Errorf("%s and %s differ (%s): open them separately", nameOf(first), nameOf(p), fmt.Sprintf(format, values...))
	}
	if len(p.Channels) != len(first.Channels) {
		return differ("%d channels and %d", len(first.Channels), len(p.Channels))
	}
	for i, b := range p.Channels {
		switch a := &j.header.Channels[i]; {
		case a.Name != b.Name:
			return differ("channel %d is %s in one and %s in the other", i+1, a.Name, b.Name)
		case a.Rate != b.Rate:
			return differ("%s has sampling rates of %.10g Hz and %.10g Hz", a.Name, a.Rate, b.Rate)
		case a.Fault != "":
		case b.Fault != "":
			a.Fault = b.Fault + " in " + nameOf(p)
		case a.Unit != b.Unit:
			return differ("%s has the units %q and %q", a.Name, a.Unit, b.Unit)
		}
	}
	return nil
}

// sampleSlack is a sample of the fastest channel and a margin, in seconds.
func (j *joined) sampleSlack() float64 {
	return 1.5 / slices.MaxFunc(j.header.Channels, func(a, b eeg.Channel) int { return cmp.Compare(a.Rate, b.Rate) }).Rate
}

// place returns the time at which p starts, given the part before it.
func (j *joined) place(before, p *eeg.Header) (float64, error) {
	const second = 1 - 1e-6
	slack := j.sampleSlack()
	if before.Start.Nanosecond() == 0 || p.Start.Nanosecond() == 0 {
		slack = max(slack, second)
	}
	// The amplifier's clock drifts from the headers', so step and late come to differ.
	end, at := j.header.Duration(), p.Start.Sub(j.header.Start).Seconds()
	late, step := at-end, p.Start.Sub(before.Start).Seconds()-before.Duration()
	switch {
	case math.Abs(late) < slack, math.Abs(step) < slack && late < second:
		return end, nil
	case step <= -slack:
		return 0, fmt.Errorf("%s and %s overlap by %.10g s: leave one out, or open them separately",
			nameOf(before), nameOf(p), math.Round(min(-step, p.Duration())*1e6)/1e6)
	case late < 0:
		return end + step, nil
	}
	return at, nil
}

func (j *joined) add(part eeg.Recording, offset float64) {
	h, p := &j.header, part.Header()
	for k, s := range p.Segments {
		if k > 0 || len(h.Segments) == 0 || offset > h.Duration() {
			h.Segments, j.pieces = append(h.Segments, eeg.Span{From: offset + s.From, To: offset + s.From}), append(j.pieces, nil)
		}
		last := len(h.Segments) - 1
		j.pieces[last] = append(j.pieces[last], piece{part, k, h.Segments[last].Duration()})
		h.Segments[last].To = offset + s.To
	}
	for _, a := range p.Annotations {
		a.Onset += offset
		h.Annotations = append(h.Annotations, a)
	}
	for _, a := range p.Artefacts {
		a.Onset += offset
		h.Artefacts = append(h.Artefacts, a)
	}
	h.Files = append(h.Files, p.Files...)
}

// gatherWarnings gives each of the parts' warnings once, with where it arose.
func (j *joined) gatherWarnings() {
	var warnings []string
	files := map[string][]string{}
	for _, part := range j.parts {
		for _, w := range part.Header().Warnings {
			if files[w] == nil {
				warnings = append(warnings, w)
			}
			files[w] = append(files[w], nameOf(part.Header()))
		}
	}
	for _, w := range warnings {
		where := files[w][0]
		if others := len(files[w]) - 1; others > 0 {
			where += fmt.Sprintf(" and %d more", others)
		}
		j.header.Warnings = append(j.header.Warnings, where+": "+w)
	}
}

func (j *joined) Header() *eeg.Header { return &j.header }

func (j *joined) Close() error {
	var failures []error
	for _, part := range j.parts {
		failures = append(failures, part.Close())
	}
	return errors.Join(failures...)
}

func (j *joined) Read(dst [][]float32, channels []int, segment int, first int64) error {
	if err := header.CheckWindow(&j.header, dst, channels, segment, first); err != nil || len(dst) == 0 {
		return err
	}
	pieces, rate := j.pieces[segment], j.header.Channels[channels[0]].Rate
	start := func(p piece) int64 { return int64(math.Round(p.from * rate)) }
	k, exact := slices.BinarySearchFunc(pieces, first, func(p piece, sample int64) int { return cmp.Compare(start(p), sample) })
	if !exact {
		k--
	}
	for ; k < len(pieces); k++ {
		p, end := pieces[k], int64(math.MaxInt64)
		if k+1 < len(pieces) {
			end = start(pieces[k+1])
		}
		from := max(first, start(p))
		var windows [][]float32
		var wanted []int
		for i, d := range dst {
			if to := min(end-first, int64(len(d))); to > from-first {
				windows, wanted = append(windows, d[from-first:to]), append(wanted, channels[i])
			}
		}
		if windows == nil {
			break
		}
		if err := p.part.Read(windows, wanted, p.segment, from-start(p)); err != nil {
			return fmt.Errorf("%s: %w", nameOf(p.part.Header()), err)
		}
	}
	for i, c := range channels {
		if j.header.Channels[c].Fault != "" {
			clear(dst[i])
		}
	}
	return nil
}
