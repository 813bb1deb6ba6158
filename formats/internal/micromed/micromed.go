package micromed

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats/internal/frames"
	"ictus/formats/internal/header"
	"ictus/formats/internal/source"
	"ictus/internal/fileio/text"
)

const (
	fixedBytes     = 640
	electrodeBytes = 128
	mostZoneBytes  = 8 << 20
)

// The places of the zones' entries in the fixed header.
const (
	orderZone     = 176
	electrodeZone = 192
	noteZone      = 208
	flagZone      = 224
	segmentZone   = 240
	eventZoneA    = 368
	eventZoneB    = 384
	triggerZone   = 400
)

var (
	u16 = binary.LittleEndian.Uint16
	u32 = binary.LittleEndian.Uint32
)

// Recognize reports whether a file that starts with these bytes is a .TRC.
func Recognize(head []byte) bool {
	return bytes.HasPrefix(head, []byte("* MICROMED")) ||
		len(head) > electrodeZone+8 && text.Padded(head[orderZone:][:8]) == "ORDER" && text.Padded(head[electrodeZone:][:8]) == "LABCOD"
}

// parser holds a file while its header is read.
type parser struct {
	*frames.Layout
	file  *source.File
	h     *eeg.Header
	fixed []byte
	count int64 // of frames
}

// Open reads a file's header and annotations, and identifies its channels.
func Open(path string) (eeg.Recording, error) {
	f, err := source.Open(path)
	if err != nil {
		return nil, err
	}
	h := &eeg.Header{Format: "Micromed", Files: []string{f.Path}}
	return frames.Open(f, h, func(l *frames.Layout) error {
		p := &parser{Layout: l, file: f, h: h}
		steps := []func() error{
			p.readFixed, p.readChannels, p.checkZones, p.readSegments,
			p.readNotes, p.readFlags, p.readTriggers, p.readSelections, p.readEventFile,
		}
		for _, step := range steps {
			if err := step(); err != nil {
				return err
			}
		}
		return nil
	})
}

func (p *parser) readFixed() (err error) {
	if p.fixed, err = p.file.Bytes(0, fixedBytes); err != nil {
		return err
	}
	switch {
	case p.fixed == nil:
		return header.ErrShort
	case !Recognize(p.fixed):
		return errors.New("this is not a Micromed recording: choose a .TRC file")
	case p.fixed[175] != 4:
		return fmt.Errorf("this Micromed file has header type %d, and Ictus reads type 4: export the recording as EDF+", p.fixed[175])
	case u16(p.fixed[150:]) != 0:
		return errors.New("this Micromed file is compressed: export it without compression, or as EDF+")
	case u32(p.fixed[138:]) < fixedBytes:
		return header.Damaged("its samples start inside it")
	}
	var known bool
	if p.Number, known = map[uint16]frames.Number{1: frames.Uint8, 2: frames.Uint16, 4: frames.Uint32}[u16(p.fixed[148:])]; !known {
		return header.Damaged("its samples have %d bytes", u16(p.fixed[148:]))
	}
	d := p.fixed[128:]
	// The zero time stands for a date that was blanked.
	p.h.Start, _ = time.Parse("2 1 2006 15 4 5", fmt.Sprint(d[0], d[1], 1900+int(d[2]), d[3], d[4], d[5]))
	return nil
}

// zone returns a zone's bytes. One that lies outside the file is empty, with a warning.
func (p *parser) zone(entry int, holds string) ([]byte, error) {
	offset, length := p.zoneAt(entry)
	if length == 0 {
		return nil, nil
	}
	raw, err := p.file.Bytes(offset, min(length, mostZoneBytes))
	if raw == nil || offset < fixedBytes {
		header.Warn(p.h, "The file's list of %s is damaged and is left out.", holds)
		return nil, err
	}
	return raw, nil
}

func (p *parser) readChannels() error {
	n := int(u16(p.fixed[142:]))
	if err := header.CheckChannels(n); err != nil {
		return err
	}
	if int64(u32(p.fixed[138:])) > p.file.Size {
		return header.ErrShort
	}
	order, err := p.zone(orderZone, "channels")
	if err != nil {
		return err
	}
	electrodes, err := p.zone(electrodeZone, "electrodes")
	if err != nil {
		return err
	}
	described := map[uint16]int{}
	for i := range n {
		if len(order) < 2*n || (int(u16(order[2*i:]))+1)*electrodeBytes > len(electrodes) {
			return header.Damaged("channel %d is not described", i+1)
		}
		code := u16(order[2*i:])
		if earlier := described[code]; earlier > 0 {
			return header.Damaged("channels %d and %d are the same input", earlier, i+1)
		}
		described[code] = i + 1
		e := electrodes[int(code)*electrodeBytes:]
		rate := float64(u16(p.fixed[146:])) * float64(max(1, u16(e[44:])))
		if i > 0 && rate != p.Rate {
			// How such channels share a frame is not published.
			return fmt.Errorf("this Micromed file mixes sampling rates (%g and %g Hz), which Ictus does not read: export it as EDF+", p.Rate, rate)
		}
		p.Rate = rate
		p.Add(p.h, channel(e), scale(e))
	}
	if claimed := int64(u16(p.fixed[144:])); claimed != 0 && claimed != p.FrameBytes() {
		return header.Damaged("%d channels do not make frames of %d bytes", n, claimed)
	}
	return header.CheckRate(p.Rate)
}

var units = map[int16]string{-1: "nV", 0: "uV", 1: "mV", 2: "V", 100: "%", 101: "bpm", 102: ""}

func channel(e []byte) eeg.Channel {
	const bipolar, marker = 1, 2
	c := eeg.Channel{Label: text.Padded(e[2:8])}
	// G2 is the common reference, and ECG+ against ECG- is one lead.
	if negative := text.Padded(e[8:14]); e[1]&bipolar != 0 && negative != "" && negative != "G2" && !strings.HasSuffix(negative, "-") {
		c.Label += "-" + negative
	}
	if e[1]&marker != 0 {
		c.Type = eeg.Trigger
	}
	var known bool
	if c.Unit, known = units[int16(u16(e[34:]))]; !known {
		c.Unit = fmt.Sprintf("unit %d", int16(u16(e[34:])))
	}
	return c
}

func scale(e []byte) frames.Scale {
	signed := func(at int) float64 { return float64(int32(u32(e[at:]))) }
	low, high, ground := signed(14), signed(18), signed(22)
	if high < low { // samples of four bytes use the whole unsigned range
		low, high, ground = float64(u32(e[14:])), float64(u32(e[18:])), float64(u32(e[22:]))
	}
	if high <= low {
		return frames.Scale{}
	}
	return frames.Scale{Zero: ground, Gain: (signed(30) - signed(26)) / (high - low + 1)}
}
