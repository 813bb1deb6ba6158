package nihonkohden

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats/internal/header"
)

const (
	// blockMark starts the header of a block of either layout.
	blockMark = "\x01TIME"
	// codeBytes is the size of a channel's entry in a block's header.
	codeBytes       = 10
	longClockLayout = "20060102150405"
)

// block is one uninterrupted stretch of recording. Each pause starts another.
type block struct {
	start time.Time
	rate  float64
	codes []int // of each channel's input
	// address is that of the header, offset that of the samples, and end that of
	// whatever follows them: another block, a list of blocks, or the file's end.
	address, offset, end int64
	// claimed is the header's number of frames.
	claimed int64
	// extended is set in the layout of the EEG-1200, whose claimed is wrong in some files.
	extended bool
}

// directory holds the addresses that a file lists.
type directory struct{ blocks, lists []int64 }

// readDirectory reads the lists that every file has. In the extended layout they
// lead only to a stub of one channel and one second.
func readDirectory(f *fields) (d directory) {
	for i := range f.u8(blockCountAt) {
		list := f.u32(blockCountAt + 1 + entryBytes*i)
		d.lists = append(d.lists, list)
		for j := range f.u8(list + 17) {
			d.blocks = append(d.blocks, f.u32(list+18+entryBytes*j))
		}
	}
	return d
}

// readExtendedDirectory reads the lists of the EEG-1200. It takes a count of 0 for 1,
// and leaves it to the block's own header to prove that wrong.
func readExtendedDirectory(f *fields) (d directory, err error) {
	const rootAt, wideEntryBytes, mostBlocks = 0x3EE, 24, 1 << 16
	root := f.u64(rootAt)
	if root <= 0 {
		return d, header.Damaged("it does not say where its parts are listed")
	}
	for i := range max(1, f.u8(root+17)) {
		list := f.u64(root + 18 + wideEntryBytes*i)
		d.lists = append(d.lists, list)
		for j := range max(1, f.u16(list+17)) {
			at := f.u64(list + 20 + wideEntryBytes*j)
			if f.err != nil && len(d.blocks) > 0 {
				d.blocks, f.err = append(d.blocks, f.file.Size), nil // the file is cut before this list
				return d, nil
			}
			if at <= 0 || len(d.blocks) == mostBlocks {
				return d, cmp.Or(f.err, header.Damaged("it gives no address for part %d", len(d.blocks)+1))
			}
			d.blocks = append(d.blocks, at)
		}
	}
	return d, f.err
}

var errNoWaveforms = errors.New("this Nihon Kohden file holds no samples: open the .EEG file of the same name")

func readBlocks(f *fields, h *eeg.Header) ([]block, error) {
	signature := f.bytes(0, 16)
	if f.err == nil && !Recognize(signature) {
		return nil, errors.New("this is not a Nihon Kohden recording: choose its .EEG file")
	}
	d := readDirectory(f)
	if f.err != nil || len(d.blocks) == 0 || f.u8(d.blocks[0]) != 1 {
		return nil, cmp.Or(f.err, errNoWaveforms)
	}
	if !bytes.HasPrefix(signature, []byte(extendedSignature)) {
		return d.read(f, h, readBlock)
	}
	stub := readClockAndRate(f, d.blocks[0])
	d, err := readExtendedDirectory(f)
	if err != nil {
		return nil, err
	}
	blocks, err := d.read(f, h, func(f *fields, at int64) (block, error) { return readExtendedBlock(f, at, stub.rate) })
	if err != nil {
		return nil, err
	}
	first := &blocks[0]
	if first.start.IsZero() {
		first.start = stub.start
	}
	// The stub has 14 bits for the rate. A length that fits the samples settles a dispute.
	if stub.rate != float64(int64(first.rate)&0x3FFF) && first.claimed*first.frameBytes() != first.end-first.offset {
		return nil, header.Damaged("it gives sampling rates of both %g and %g Hz", stub.rate, first.rate)
	}
	return blocks, nil
}

// read reads the header of each block, and checks that together they are one recording.
func (d directory) read(f *fields, h *eeg.Header, readOne func(*fields, int64) (block, error)) ([]block, error) {
	if !slices.IsSorted(d.blocks) {
		return nil, header.Damaged("its parts are out of order")
	}
	bounds := slices.Sorted(slices.Values(slices.Concat(d.blocks, d.lists)))
	var blocks []block
	for k, at := range d.blocks {
		b, err := readOne(f, at)
		switch {
		case k > 0 && errors.Is(err, header.ErrShort):
			header.Warn(h, "The file is cut short: it holds %d of the recording's %d parts.", k, len(d.blocks))
			return blocks, nil
		case err != nil:
			return nil, err
		case k > 0 && (b.rate != blocks[0].rate || !slices.Equal(b.codes, blocks[0].codes)):
			return nil, fmt.Errorf("the channels or the sampling rate change in part %d of the recording: export the parts as separate EDF+ files", k+1)
		case k > 0 && at < blocks[k-1].offset:
			return nil, header.Damaged("its parts overlap")
		case k > 0:
			b.codes = blocks[0].codes
		}
		b.end = f.file.Size
		if next, _ := slices.BinarySearch(bounds, at+1); next < len(bounds) {
			b.end = min(b.end, bounds[next])
		}
		blocks = append(blocks, b)
	}
	return blocks, nil
}

// readClockAndRate reads the start of a header of the older layout.
func readClockAndRate(f *fields, at int64) block {
	b := block{address: at, rate: float64(f.u16(at+0x1A) & 0x3FFF)}
	// Decimal digits, two to a byte. A blanked date gives the zero time.
	b.start, _ = time.Parse(clockLayout, fmt.Sprintf("%x", f.bytes(at+0x14, 6)))
	return b
}

func readBlock(f *fields, at int64) (block, error) {
	b := readClockAndRate(f, at)
	b.claimed = f.u32(at+0x1C) * int64(b.rate) / 10
	err := b.readCodes(f, f.u8(at+0x26), at+0x27, f.u8)
	return b, err
}

// readExtendedBlock takes the stub's rate in Hz where the block gives none.
func readExtendedBlock(f *fields, at int64, stubRate float64) (block, error) {
	const mostTenths = 10 * header.MaxDuration
	b := block{address: at, extended: true, rate: cmp.Or(float64(f.u32(at+40)), stubRate)}
	b.start, _ = time.Parse(longClockLayout, string(f.bytes(at+20, int64(len(longClockLayout)))))
	if tenths := f.u64(at + 44); tenths > 0 && tenths <= mostTenths {
		b.claimed = tenths * int64(b.rate) / 10
	}
	err := b.readCodes(f, f.u16(at+68), at+72, f.u16)
	return b, err
}

// readCodes reads the list of n channels that ends a block's header.
func (b *block) readCodes(f *fields, n, list int64, code func(offset int64) int64) error {
	// Above every amplifier's inputs, and far below the value of a sample near 0 µV.
	const codeLimit = 1 << 13
	mark := f.bytes(b.address, int64(len(blockMark)))
	if f.err != nil {
		return f.err
	}
	if written := bytes.TrimRight(mark, "\x00"); !bytes.HasPrefix([]byte(blockMark), written) {
		return header.Damaged("no part of the recording starts at byte %d, where it lists one", b.address)
	}
	if err := header.CheckChannels(int(n)); err != nil {
		return err
	}
	for c := range n {
		b.codes = append(b.codes, int(code(list+codeBytes*c)))
	}
	b.offset = list + codeBytes*n
	if f.err == nil && slices.Max(b.codes) >= codeLimit {
		return header.Damaged("it announces %d channels and describes fewer", n)
	}
	return f.err
}

// frameBytes counts the word of event bits that ends each frame.
func (b *block) frameBytes() int64 { return 2 * int64(len(b.codes)+1) }
