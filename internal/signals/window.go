package signals

import (
	"context"
	"math"
	"slices"
	"sync"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/numeric/kernel"
)

// window is a run of samples of one segment, counted at one rate.
type window struct {
	recording eeg.Recording
	segment   int
	rate      float64
	first     int64
	length    int
}

// derive fills dst[i] with r.Traces[group[i]], and returns where each is held.
func (w window) derive(dst [][]float32, r Reader, group []int, reference []float32) ([]Held, error) {
	traces, held := r.Traces, make([]Held, len(group))
	var channels []int
	for _, trace := range group {
		for _, term := range traces[trace].Terms {
			channels = append(channels, term.Channel)
		}
	}
	slices.Sort(channels)
	channels = slices.Compact(channels)
	raw := newRows(len(channels), w.length)
	defer raw.release()
	if err := w.read(raw.rows, channels); err != nil {
		return nil, err
	}
	for i, trace := range group {
		clear(dst[i])
		for _, term := range traces[trace].Terms {
			row, _ := slices.BinarySearch(channels, term.Channel)
			kernel.AddScaled(dst[i], term.Weight, raw.rows[row])
		}
		if reference != nil {
			kernel.AddScaled(dst[i], -1, reference)
		}
		if r.FindHeld {
			held[i] = w.held(traces[trace], channels, raw.rows)
		}
	}
	return held, nil
}

// mean returns the mean of the channels, read size at a time, or nil for none.
func (w window) mean(ctx context.Context, channels []int, size int) ([]float32, error) {
	if len(channels) == 0 {
		return nil, nil
	}
	mean := make([]float32, w.length)
	raw := newRows(size, w.length)
	defer raw.release()
	for group := range slices.Chunk(channels, size) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := w.read(raw.rows[:len(group)], group); err != nil {
			return nil, err
		}
		for _, row := range raw.rows[:len(group)] {
			kernel.AddScaled(mean, 1/float32(len(channels)), row)
		}
	}
	return mean, nil
}

// read fills dst[i] with recorded channel channels[i].
func (w window) read(dst [][]float32, channels []int) error {
	var rows [][]float32
	var direct []int
	for i, c := range channels {
		if w.recording.Header().Channels[c].Rate == w.rate {
			rows, direct = append(rows, dst[i]), append(direct, c)
		} else if err := w.resample(dst[i], c); err != nil {
			return err
		}
	}
	if len(direct) == 0 {
		return nil
	}
	return w.recording.Read(rows, direct, w.segment, w.first)
}

func (w window) resample(dst []float32, channel int) error {
	header := w.recording.Header()
	step := header.Channels[channel].Rate / w.rate
	position := float64(w.first) * step
	pad := int64(dsp.ResamplePadding(step))
	first := max(0, int64(position)-pad)
	end := min(header.Samples(w.segment, channel), int64(math.Ceil(position+float64(len(dst))*step))+pad)
	if end <= first {
		clear(dst)
		return nil
	}
	raw := newRows(1, int(end-first))
	defer raw.release()
	if err := w.recording.Read(raw.rows, []int{channel}, w.segment, first); err != nil {
		return err
	}
	dsp.Resample(dst, raw.rows[0], position-float64(first), step)
	return nil
}

// scratch is a pooled set of rows, with arbitrary contents.
type scratch struct {
	data []float32
	rows [][]float32
}

var scratchPool = sync.Pool{New: func() any { return new(scratch) }}

func newRows(count, length int) *scratch {
	s := scratchPool.Get().(*scratch)
	s.data = slices.Grow(s.data[:0], count*length)[:count*length]
	s.rows = slices.AppendSeq(s.rows[:0], slices.Chunk(s.data, length))
	return s
}

func (s *scratch) release() { scratchPool.Put(s) }
