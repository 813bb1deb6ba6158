package edf

import (
	"encoding/binary"
	"io"
	"sync"

	"ictus/analysis/eeg"
	"ictus/formats/internal/header"
	"ictus/formats/internal/source"
)

const (
	bufferBytes = 128 << 10 // stays in the processor's cache between reading and decoding
	skipBytes   = 4 << 10   // unwanted bytes that cost less to read than another system call
)

var buffers = sync.Pool{New: func() any { return new([bufferBytes]byte) }}

// reader implements eeg.Recording.
type reader struct {
	file         io.ReaderAt
	opened       *source.File // nil unless Open made the reader
	header       *eeg.Header
	layout       *layout
	firstRecords []int64 // of each segment
}

// Open reads a file's header and annotations, and identifies its channels.
func Open(path string) (eeg.Recording, error) {
	f, err := source.Open(path)
	if err != nil {
		return nil, err
	}
	r, err := newReader(f, f.Size)
	if err != nil {
		f.Close()
		return nil, err
	}
	r.opened, r.header.Files = f, []string{f.Path}
	return r, nil
}

// newReader is Open for a recording of size bytes that is held elsewhere.
func newReader(file io.ReaderAt, size int64) (*reader, error) {
	h, l, err := readHeader(file, size)
	if err != nil {
		return nil, err
	}
	firstRecords, err := readTimeline(file, h, l)
	if err != nil {
		return nil, err
	}
	header.Finish(h)
	return &reader{file: file, header: h, layout: l, firstRecords: firstRecords}, nil
}

func (r *reader) Header() *eeg.Header { return r.header }

func (r *reader) Close() error {
	if r.opened == nil {
		return nil
	}
	return r.opened.Close()
}

// Read is fastest for channels that are neighbours in file order.
func (r *reader) Read(dst [][]float32, channels []int, segment int, first int64) error {
	if err := header.CheckWindow(r.header, dst, channels, segment, first); err != nil || len(dst) == 0 {
		return err
	}
	if r.opened != nil {
		if err := r.opened.Check(); err != nil {
			return err
		}
	}
	buffer := buffers.Get().(*[bufferBytes]byte)
	defer buffers.Put(buffer)
	first += r.firstRecords[segment] * r.layout.signals[channels[0]].samples
	for len(channels) > 0 {
		n := r.layout.neighbours(dst, channels)
		if err := r.readNeighbours(dst[:n], channels[:n], first, buffer[:]); err != nil {
			return err
		}
		dst, channels = dst[n:], channels[n:]
	}
	return nil
}

// neighbours counts the leading channels that one read of a record can fetch.
func (l *layout) neighbours(dst [][]float32, channels []int) int {
	lead := l.signals[channels[0]]
	size := lead.samples * l.sampleBytes
	for n := 1; n < len(channels); n++ {
		offset := l.signals[channels[n]].offset
		skipped := offset - l.signals[channels[n-1]].offset - size
		if skipped < 0 || skipped > skipBytes || offset+size-lead.offset > bufferBytes || len(dst[n]) != len(dst[0]) {
			return n
		}
	}
	return len(channels)
}

// position is where in the file a signal's sample lies.
func (l *layout) position(s signal, sample int64) int64 {
	return l.dataOffset + sample/s.samples*l.recordBytes + s.offset + sample%s.samples*l.sampleBytes
}

func (r *reader) readNeighbours(dst [][]float32, channels []int, first int64, buffer []byte) error {
	l := r.layout
	lead, last := l.signals[channels[0]], l.signals[channels[len(channels)-1]]
	perRecord := lead.samples
	recordsAtOnce := int64(1)
	if wanted := last.offset - lead.offset + perRecord*l.sampleBytes; l.recordBytes-wanted <= skipBytes {
		recordsAtOnce = max(1, bufferBytes/l.recordBytes)
	}
	for at, end := first, first+int64(len(dst[0])); at < end; {
		stop := min(end, (at/perRecord+recordsAtOnce)*perRecord, at+bufferBytes/l.sampleBytes)
		from := l.position(lead, at)
		raw := buffer[:l.position(last, stop-1)+l.sampleBytes-from]
		if err := source.Fill(r.file, raw, from); err != nil {
			return err
		}
		for at < stop {
			n := min(stop-at, perRecord-at%perRecord)
			base := l.position(lead, at) - from - lead.offset
			for i, c := range channels {
				s := &l.signals[c]
				if out := dst[i][at-first:][:n]; l.sampleBytes == 2 {
					decode16(out, raw[base+s.offset:], float32(s.gain), float32(s.origin))
				} else {
					decode24(out, raw[base+s.offset:], s.gain, s.origin)
				}
			}
			at += n
		}
	}
	return nil
}

func decode16(dst []float32, raw []byte, gain, origin float32) {
	for len(dst) >= 8 && len(raw) >= 16 {
		dst[0] = float32(int16(binary.LittleEndian.Uint16(raw[0:2])))*gain + origin
		dst[1] = float32(int16(binary.LittleEndian.Uint16(raw[2:4])))*gain + origin
		dst[2] = float32(int16(binary.LittleEndian.Uint16(raw[4:6])))*gain + origin
		dst[3] = float32(int16(binary.LittleEndian.Uint16(raw[6:8])))*gain + origin
		dst[4] = float32(int16(binary.LittleEndian.Uint16(raw[8:10])))*gain + origin
		dst[5] = float32(int16(binary.LittleEndian.Uint16(raw[10:12])))*gain + origin
		dst[6] = float32(int16(binary.LittleEndian.Uint16(raw[12:14])))*gain + origin
		dst[7] = float32(int16(binary.LittleEndian.Uint16(raw[14:16])))*gain + origin
		dst, raw = dst[8:], raw[16:]
	}
	for i := range dst {
		dst[i] = float32(int16(binary.LittleEndian.Uint16(raw[2*i:])))*gain + origin
	}
}

// decode24 works in float64, since 24 bits leave float32 none to spare.
func decode24(dst []float32, raw []byte, gain, origin float64) {
	for i := range dst {
		b := raw[3*i : 3*i+3]
		dst[i] = float32(float64(int32(b[0])|int32(b[1])<<8|int32(int8(b[2]))<<16)*gain + origin)
	}
}
