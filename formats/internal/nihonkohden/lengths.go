package nihonkohden

import (
	"bytes"
	"math"

	"ictus/analysis/eeg"
	"ictus/formats/internal/frames"
	"ictus/formats/internal/header"
	"ictus/formats/internal/source"
)

// placeBlocks puts each block at its own time.
func placeBlocks(l *frames.Layout, h *eeg.Header, blocks []block, file *source.File) error {
	for k, b := range blocks {
		count, err := b.countFrames(l, h, file, k+1)
		if err != nil {
			return err
		}
		if len(l.Runs) == 0 {
			h.Start = b.start
		}
		run := frames.Run{Offset: b.offset, Frames: count, At: math.NaN()}
		if !b.start.IsZero() && !h.Start.IsZero() {
			run.At = b.start.Sub(h.Start).Seconds()
		}
		if run.Frames > 0 {
			l.Runs = append(l.Runs, run)
		}
	}
	return l.Place(h)
}

// countFrames holds a block's stored length against the room that it has, and refuses
// every disagreement that could put samples under another channel's name. Part counts from 1.
func (b *block) countFrames(l *frames.Layout, h *eeg.Header, file *source.File, part int) (int64, error) {
	room, last := max(0, b.end-b.offset), b.end == file.Size
	present, whole := room/b.frameBytes(), room%b.frameBytes() == 0
	if whole && present == b.claimed {
		return present, nil
	}
	if held := b.channelsHeld(); held > 0 {
		return 0, header.Damaged("part %d lists %d channels and holds %d", part, len(b.codes), held)
	}
	if !b.extended && b.claimed > 0 && b.claimed <= present {
		if last && float64(present-b.claimed) >= b.rate {
			return header.Length(h, b.claimed, present, 1/b.rate), nil
		}
		return b.claimed, nil // what follows is padding
	}
	unlisted, err := holdsHeader(file, b.offset, b.end)
	switch {
	case err != nil:
		return 0, err
	case unlisted:
		return 0, header.Damaged("the recording was paused in part %d, and its list of parts does not say so", part)
	case !last && !whole:
		return 0, header.Damaged("part %d ends part way through the channels", part)
	case b.extended && !last:
		return present, nil
	case b.extended && b.claimed <= present:
		return l.Count(h, room), nil
	}
	return header.Length(h, b.claimed, present, 1/b.rate), nil
}

// channelsHeld returns the number of channels with which the stored length would fill
// the block exactly, or 0 if there is none.
func (b *block) channelsHeld() int64 {
	// Each channel takes an entry in the header and a word in each frame.
	room := b.end - b.offset + codeBytes*int64(len(b.codes)) - 2*b.claimed
	if each := codeBytes + 2*b.claimed; b.claimed > 0 && room > 0 && room%each == 0 {
		return room / each
	}
	return 0
}

// holdsHeader reports whether the header of a block lies among those bytes of a file.
func holdsHeader(file *source.File, from, to int64) (bool, error) {
	const version, versionAt, headBytes = "\x02\x02", 18, 20
	buffer := make([]byte, min(max(0, to-from), 1<<20))
	for ; to-from >= headBytes; from += int64(len(buffer)) - headBytes + 1 {
		rest := buffer[:min(int64(len(buffer)), to-from)]
		if err := source.Fill(file, rest, from); err != nil {
			return false, err
		}
		for {
			at := bytes.Index(rest, []byte(blockMark))
			if at < 0 || at+headBytes > len(rest) {
				break
			}
			if string(rest[at+versionAt:at+headBytes]) == version {
				return true, nil
			}
			rest = rest[at+1:]
		}
	}
	return false, nil
}
