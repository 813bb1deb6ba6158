package dsp

import (
	"math"
	"slices"
	"sync"

	"ictus/internal/numeric/kernel"
)

const (
	// blockFrames samples of all lanes stay in the first-level cache while
	// every section passes over them.
	blockFrames = 128
	// A state under faint is cleared before it decays into denormal numbers,
	// which are many times slower.
	faint = 1e-25
)

// Filter is a zero-phase filter: a cascade of second-order sections, with
// float64 state, run forward and then backward. It is safe for concurrent use.
type Filter struct {
	sections        []kernel.Section
	gain            float64
	blocksDC        bool
	padding, mirror int // samples
}

// Padding is the number of samples of real signal to add on each side of a
// stretch so that its edges show no transient. It is 0 for an empty filter.
func (f *Filter) Padding() int { return f.padding }

// Apply filters the rows in place. It is fastest on multiples of 16 rows of
// equal length.
//
// Each end is extended by a short reflection and each pass starts in steady
// state, so an offset causes no transient. NaN and infinite samples are gaps:
// they stay as they are, and the stretches between them are filtered apart.
func (f *Filter) Apply(rows [][]float32) {
	if len(f.sections) == 0 {
		return
	}
	b := batches.Get().(*batch)
	b.filter = f
	for _, row := range rows {
		if kernel.Finite(kernel.Dot(row, 0, row)) {
			b.add(row)
			continue
		}
		start := 0
		for i, v := range row {
			if !kernel.Finite(v) {
				b.add(row[start:i])
				start = i + 1
			}
		}
		b.add(row[start:])
	}
	b.flush()
	batches.Put(b)
}

// reflect reuses dst for the continuation, past a row's end value, of the samples
// next to it. A high-pass is disturbed by a change of level, which a mirror image
// avoids; other filters by a change of slope, which a half-turn about the end avoids.
func (f *Filter) reflect(dst, near []float32, end float32) []float32 {
	dst = append(dst[:0], near...)
	slices.Reverse(dst)
	if !f.blocksDC {
		for i, v := range dst {
			dst[i] = 2*end - v
		}
	}
	return dst
}

type lanes = [kernel.Lanes][]float32

// batch collects rows of one length and filters them together.
type batch struct {
	frames           [blockFrames]kernel.Frame
	level, restore   kernel.Frame // taken from the input; added to the output
	states           []kernel.State
	filter           *Filter
	head, rows, tail lanes
	count            int
}

var batches = sync.Pool{New: func() any { return new(batch) }}

func (b *batch) add(row []float32) {
	if len(row) == 0 {
		return
	}
	if b.count == kernel.Lanes || len(row) != len(b.rows[0]) {
		b.flush()
	}
	b.rows[b.count] = row
	b.count++
}

func (b *batch) flush() {
	if b.count == 0 {
		return
	}
	// Spare lanes repeat the first row, and write the same values back to it.
	for lane := b.count; lane < kernel.Lanes; lane++ {
		b.rows[lane] = b.rows[0]
	}
	n := len(b.rows[0])
	mirror, skip := max(1, min(b.filter.mirror, n-1)), min(1, n-1)
	for lane, row := range b.rows {
		b.head[lane] = b.filter.reflect(b.head[lane], row[skip:skip+mirror], row[0])
		b.tail[lane] = b.filter.reflect(b.tail[lane], row[n-skip-mirror:n-skip], row[n-1])
	}

	b.start(&b.head)
	b.run(&b.head, false)
	b.run(&b.rows, false)
	b.run(&b.tail, false)

	b.start(&b.tail)
	if b.filter.blocksDC {
		b.level = kernel.Frame{} // the forward pass has removed it
	}
	b.run(&b.tail, true)
	b.run(&b.rows, true)
	b.rows, b.count = lanes{}, 0
}

// start puts the filter in the steady state of each lead-in's mean, by
// filtering departures from that mean from a state of rest.
func (b *batch) start(leadIn *lanes) {
	b.states = slices.Grow(b.states[:0], len(b.filter.sections))[:len(b.filter.sections)]
	clear(b.states)
	for lane, row := range leadIn {
		var sum float64
		for _, v := range row {
			sum += float64(v)
		}
		b.level[lane] = sum / float64(len(row))
	}
	b.restore = b.level
	if b.filter.blocksDC {
		b.restore = kernel.Frame{}
	}
}

// run continues the present pass over rows.
func (b *batch) run(rows *lanes, backward bool) {
	n := len(rows[0])
	for done := 0; done < n; done += blockFrames {
		frames, at := b.frames[:min(blockFrames, n-done)], done
		if backward {
			at = n - done - len(frames)
		}
		kernel.Gather(frames, rows, at, &b.level)
		for s := range b.states {
			state := &b.states[s]
			kernel.Biquad(frames, &b.filter.sections[s], state, backward)
			for lane := range kernel.Lanes {
				if math.Abs(state[0][lane])+math.Abs(state[1][lane]) < faint {
					state[0][lane], state[1][lane] = 0, 0
				}
			}
		}
		kernel.Scatter(frames, rows, at, &b.restore, b.filter.gain)
	}
}
