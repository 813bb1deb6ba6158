// Package frames reads the samples of every format that stores them as frames,
// with one value of each channel in a frame.
package frames

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"sync/atomic"

	"ictus/analysis/eeg"
	"ictus/formats/internal/header"
	"ictus/formats/internal/source"
)

// Scale takes a stored number to a channel's unit: (stored - Zero) * Gain.
// Floating-point numbers have no Zero.
type Scale struct{ Zero, Gain float64 }

// Layout says where a recording's samples are and what they mean.
type Layout struct {
	Number Number
	// BigEndian numbers have their bytes reversed.
	BigEndian bool
	// Rate is in Hz.
	Rate float64
	// Spare counts the numbers in a frame that follow the last channel's.
	Spare int
	// Plane is 0 for frames. Where whole channels follow each other instead, it
	// is the number of samples from the start of one to the next.
	Plane int64
	// Scales has one element a channel.
	Scales []Scale
	Runs   []Run
	// Slack is the error in seconds that a run's time may have without making a
	// gap, and at least half a sample. Drift adds that much for each second of a segment.
	Slack, Drift float64
	// Memory, if set, holds the samples in place of the file.
	Memory []byte

	placed   []placed
	segments []int64 // the first frame of each
}

// Add appends a channel whose gain is in the unit as written.
func (l *Layout) Add(h *eeg.Header, c eeg.Channel, s Scale) {
	unit, factor := header.Unit(c.Unit)
	c.Unit, c.Rate, s.Gain = unit, l.Rate, s.Gain*factor
	switch size := math.Abs(s.Gain); {
	case c.Fault != "":
	case size == 0:
		c.Fault = "its range is empty"
	case !(size > 1e-20 && size < 1e20):
		c.Fault = "its range is impossible"
	}
	h.Channels, l.Scales = append(h.Channels, c), append(l.Scales, s)
}

// FrameBytes is the size of one frame.
func (l *Layout) FrameBytes() int64 { return int64((len(l.Scales) + l.Spare) * l.Number.Bytes()) }

// Count returns the whole frames in that many bytes, for a format whose header
// gives no length, and warns of a broken last one.
func (l *Layout) Count(h *eeg.Header, size int64) int64 {
	n := max(0, size) / l.FrameBytes()
	if size%l.FrameBytes() > 0 {
		header.Warn(h, "The file is cut short, or its header is not its own: it ends part way through the channels. The %.10g s before are read.", float64(n)/l.Rate)
	}
	return n
}

// CheckWidth refuses samples whose size in bytes fits the header's number of frames
// only with another number of channels, since every channel would get another's samples.
func (l *Layout) CheckWidth(claimed, size int64, extension string) error {
	width, listed := int64(l.Number.Bytes()), int64(len(l.Scales))
	if claimed <= 0 || size == 0 || size%(width*claimed) != 0 {
		return nil
	}
	// Fewer channels may also be a file that was cut at a round fraction of its length.
	held := size / (width * claimed)
	if held > listed || size%l.FrameBytes() != 0 || held == listed-1 && listed > 2 {
		return fmt.Errorf("the header lists %d channels and the %s file holds %d: correct the header, or export the recording again", listed, extension, held)
	}
	return nil
}

// Reader implements eeg.Recording.
type Reader struct {
	file   *source.File
	data   io.ReaderAt
	header *eeg.Header
	layout *Layout
	closed atomic.Bool
}

// Open makes a recording of a file. The function describe fills the header and
// the layout, and calls Place. The file is closed on failure.
func Open(f *source.File, h *eeg.Header, describe func(*Layout) error) (eeg.Recording, error) {
	l := &Layout{}
	if err := describe(l); err != nil {
		f.Close()
		return nil, err
	}
	header.Finish(h)
	r := &Reader{file: f, data: f, header: h, layout: l}
	if l.Memory != nil {
		r.data = bytes.NewReader(l.Memory)
	}
	return r, nil
}

// Header describes the recording.
func (r *Reader) Header() *eeg.Header { return r.header }

// Close releases the file.
func (r *Reader) Close() error {
	r.closed.Store(true)
	blocks.forget(r)
	return r.file.Close()
}

// Read fills each dst[i] with channels[i], from its sample first of the
// segment. It is fastest for channels that are neighbours in file order.
func (r *Reader) Read(dst [][]float32, channels []int, segment int, first int64) error {
	if err := header.CheckWindow(r.header, dst, channels, segment, first); err != nil {
		return err
	}
	if r.closed.Load() {
		return source.ErrClosed
	}
	read := r.readFrames
	if r.layout.Plane > 0 {
		read = r.readPlanes
	}
	err := r.file.Check()
	if err == nil {
		err = read(dst, channels, r.layout.segments[segment]+first)
	}
	for i := 0; i < len(dst) && err == nil && r.layout.Number == Float32; i++ {
		err = mend(dst[i], first, r.header.Samples(segment, channels[i]), r.layout.Rate, func(wide []float32, first int64) error {
			return read([][]float32{wide}, channels[i:i+1], r.layout.segments[segment]+first)
		})
	}
	if err != nil && r.file.Path != r.header.Files[0] {
		return fmt.Errorf("%s: %w", filepath.Base(r.file.Path), err)
	}
	for i, c := range channels {
		if r.header.Channels[c].Fault != "" {
			clear(dst[i])
		}
	}
	return err
}

func (r *Reader) fill(raw []byte, offset int64) error {
	err := source.Fill(r.data, raw, offset)
	if r.layout.BigEndian {
		r.layout.Number.reverse(raw)
	}
	return err
}

func (r *Reader) readFrames(dst [][]float32, channels []int, first int64) error {
	l, length := r.layout, 0
	for _, d := range dst {
		length = max(length, len(d))
	}
	frameBytes := l.FrameBytes()
	perBlock := blockBytes / frameBytes
	for done := 0; done < length; {
		run := l.runAt(first + int64(done))
		at := first + int64(done) - run.first
		start := at - at%perBlock
		count := min(perBlock, run.Frames-start)
		b, err := blocks.take(blockKey{r, run.Offset + start*frameBytes, count * frameBytes})
		if err != nil {
			return err
		}
		n := min(length-done, int(start+count-at))
		l.decodeFrames(dst, channels, done, done+n, b.raw[(at-start)*frameBytes:])
		blocks.release(b)
		done += n
	}
	return nil
}

// readPlanes needs no cache, since no byte is read for another channel's sake.
func (r *Reader) readPlanes(dst [][]float32, channels []int, first int64) error {
	l, width := r.layout, r.layout.Number.Bytes()
	buffer := buffers.Get().(*buffer)
	defer buffers.Put(buffer)
	for i, c := range channels {
		offset := l.Runs[0].Offset + (int64(c)*l.Plane+first)*int64(width)
		for out := dst[i]; len(out) > 0; {
			n := min(len(out), blockBytes/width)
			if err := r.fill(buffer[:n*width], offset); err != nil {
				return err
			}
			l.Number.decode(out[:n], buffer[:], width, l.Scales[c])
			out, offset = out[n:], offset+int64(n*width)
		}
	}
	return nil
}
