package nihonkohden

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"

	"ictus/analysis/eeg"
	"ictus/formats/internal/frames"
	"ictus/formats/internal/header"
	"ictus/formats/internal/source"
)

const (
	extendedSignature = "EEG-1200"
	blockCountAt      = 0x91 // in .EEG and .LOG; the blocks' entries follow
	entryBytes        = 20
	clockLayout       = "060102150405"
)

// Recognize reports whether a file that starts with these bytes is Nihon
// Kohden's. The .LOG, .CMT and .PNT start as the .EEG does.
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

// u64 gives -1, which is no address, for a number that is too large to be one.
func (f *fields) u64(offset int64) int64 {
	v := binary.LittleEndian.Uint64(f.bytes(offset, 8))
	if v >= 1<<48 {
		return -1
	}
	return int64(v)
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
	for _, extension := range []string{".21E", ".LOG", ".CMT", ".PNT"} {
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
		if err := placeBlocks(l, h, blocks, f); err != nil {
			return err
		}
		return readLog(l, h, beside[".LOG"], beside[".CMT"])
	})
}
