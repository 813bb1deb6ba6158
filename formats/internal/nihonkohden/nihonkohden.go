package nihonkohden

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats/internal/frames"
	"ictus/formats/internal/header"
	"ictus/formats/internal/source"
)

const (
	extendedSignature = "EEG-1200A"
	blockCountAt      = 0x91 // in .EEG and .LOG; the blocks' entries follow
	entryBytes        = 20
	clockLayout       = "060102150405"
)

// Recognize reports whether a file that starts with these bytes is Nihon
// Kohden's. The .LOG and .PNT start as the .EEG does.
func Recognize(head []byte) bool {
	return slices.ContainsFunc([]string{"EEG-1100", "EEG-2100", "QI-403A", "DAE-2100", extendedSignature},
		func(signature string) bool { return bytes.HasPrefix(head, []byte(signature)) })
}

// fields reads parts of a file. After a failure it gives zeros and keeps the error.
type fields struct {
	file *source.File
	err  error
}

func (f *fields) bytes(offset, n int64) []byte {
	if f.err == nil {
		raw, err := f.file.Bytes(offset, n)
		if raw != nil {
			return raw
		}
		f.err = cmp.Or(err, header.ErrShort)
	}
	return make([]byte, n)
}

func (f *fields) u8(offset int64) int64 { return int64(f.bytes(offset, 1)[0]) }
func (f *fields) u16(offset int64) int64 {
	return int64(binary.LittleEndian.Uint16(f.bytes(offset, 2)))
}
func (f *fields) u32(offset int64) int64 {
	return int64(binary.LittleEndian.Uint32(f.bytes(offset, 4)))
}

// block is one uninterrupted stretch of recording.
type block struct {
	start  time.Time
	rate   float64
	codes  []int // of each channel's input
	offset int64 // of the samples
	// claimed is the header's number of frames, or -1 where they run to the file's end.
	claimed int64
}

// Open reads the header of an .EEG file and the files beside it, and identifies
// its channels.
func Open(path string) (eeg.Recording, error) {
	f, err := source.Open(path)
	if err != nil {
		return nil, err
	}
	h := &eeg.Header{Format: "Nihon Kohden", Files: []string{f.Path}}
	beside := map[string]string{}
	for _, extension := range []string{".21E", ".LOG", ".PNT"} {
		if found := source.Beside(f.Path, source.Stem(f.Path)+extension); found != "" {
			beside[extension], h.Files = found, append(h.Files, found)
		}
	}
	return frames.Open(f, h, func(l *frames.Layout) error {
		blocks, err := readBlocks(&fields{file: f}, h)
		if err != nil {
			return err
		}
		// A frame ends in a word of event bits, and the clock has whole seconds.
		l.Number, l.Spare, l.Rate, l.Slack = frames.Uint16, 1, blocks[0].rate, 0.999
		if err := header.CheckRate(l.Rate); err != nil {
			return err
		}
		addChannels(l, h, blocks[0].codes, readNames(h, beside[".21E"]))
		if err := placeBlocks(l, h, blocks, f.Size); err != nil {
			return err
		}
		return readLog(l, h, beside[".LOG"])
	})
}

var errNoWaveforms = errors.New("this Nihon Kohden file holds no samples: open the .EEG file of the same name")

func readBlocks(f *fields, h *eeg.Header) ([]block, error) {
	signature := f.bytes(0, 16)
	if f.err == nil && !Recognize(signature) {
		return nil, errors.New("this is not a Nihon Kohden recording: choose its .EEG file")
	}
	var addresses []int64
	for i := range f.u8(blockCountAt) {
		control := f.u32(blockCountAt + 1 + entryBytes*i)
		for j := range f.u8(control + 17) {
			addresses = append(addresses, f.u32(control+18+entryBytes*j))
		}
	}
	if f.err != nil || len(addresses) == 0 || f.u8(addresses[0]) != 1 {
		return nil, cmp.Or(f.err, errNoWaveforms)
	}
	extended := bytes.HasPrefix(signature, []byte(extendedSignature))
	if extended && len(addresses) > 1 {
		return nil, errors.New("this EEG-1200A file has several parts, and Ictus reads only those with one: export the recording as EDF+")
	}
	var blocks []block
	for k, at := range addresses {
		b, err := readBlock(f, at, extended)
		switch {
		case k > 0 && errors.Is(err, header.ErrShort):
			header.Warn(h, "The file is cut short: it holds %d of the recording's %d parts.", k, len(addresses))
			return blocks, nil
		case err != nil:
			return nil, err
		case k > 0 && (b.rate != blocks[0].rate || !slices.Equal(b.codes, blocks[0].codes)):
			return nil, fmt.Errorf("the channels or the sampling rate change in part %d of the recording: export the parts as separate EDF+ files", k+1)
		case k > 0 && at < blocks[k-1].offset:
			return nil, header.Damaged("its parts are out of order")
		case k > 0:
			b.codes = blocks[0].codes
		}
		blocks = append(blocks, b)
	}
	return blocks, nil
}

func readBlock(f *fields, at int64, extended bool) (block, error) {
	b := block{rate: float64(f.u16(at+0x1A) & 0x3FFF)}
	// Decimal digits, two to a byte. A blanked date gives the zero time.
	b.start, _ = time.Parse(clockLayout, fmt.Sprintf("%x", f.bytes(at+0x14, 6)))
	b.claimed = f.u32(at+0x1C) * int64(b.rate) / 10
	n, list, code := f.u8(at+0x26), at+0x27, f.u8
	if extended {
		third := f.u32(f.u32(f.u32(0x3EE)+18) + 20)
		n, list, code, b.claimed = f.u16(third+68), third+72, f.u16, -1
	}
	if err := cmp.Or(f.err, header.CheckChannels(int(n))); err != nil {
		return b, err
	}
	for c := range n {
		b.codes = append(b.codes, int(code(list+10*c)))
	}
	b.offset = list + 10*n
	return b, f.err
}

func placeBlocks(l *frames.Layout, h *eeg.Header, blocks []block, size int64) error {
	for k, b := range blocks {
		run, room := frames.Run{Offset: b.offset, At: math.NaN()}, size-b.offset
		if k+1 < len(blocks) {
			room = blocks[k+1].offset - b.offset - 0x27 - 10*int64(len(b.codes))
		}
		switch present := max(0, room) / l.FrameBytes(); {
		case b.claimed < 0:
			run.Frames = l.Count(h, room)
		case b.claimed > 0 && b.claimed <= present && (k+1 < len(blocks) || float64(present-b.claimed) < l.Rate):
			run.Frames = b.claimed // what follows is padding
		case present > 0 || b.claimed > 0:
			run.Frames = header.Length(h, b.claimed, present, 1/l.Rate)
		}
		if len(l.Runs) == 0 {
			h.Start = b.start
		}
		if !b.start.IsZero() && !h.Start.IsZero() {
			run.At = b.start.Sub(h.Start).Seconds()
		}
		if run.Frames > 0 {
			l.Runs = append(l.Runs, run)
		}
	}
	return l.Place(h)
}
