package micromed

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"ictus/formats/internal/frames"
	"ictus/formats/internal/header"
	"ictus/internal/fileio/text"
)

// readSegments places the parts of a file that was cut from a longer recording,
// whose start the header still gives.
func (p *parser) readSegments() error {
	raw, err := p.zone(segmentZone, "segments")
	if err != nil {
		return err
	}
	if _, length := p.zoneAt(segmentZone); raw == nil && length > 0 {
		return header.Damaged("its list of segments lies outside it, so the times are unknown")
	}
	restarts := []frames.Restart{{}}
	for at := 0; at+8 <= len(raw) && (at == 0 || u32(raw[at:]) != 0); at += 8 {
		if original := u32(raw[at:]); original != 0 {
			restarts = append(restarts, frames.Restart{Frame: int64(u32(raw[at+4:])), At: float64(original) / p.Rate})
		}
	}
	if err := p.checkSegments(restarts); err != nil {
		return err
	}
	offset := int64(u32(p.fixed[138:]))
	p.count = p.Count(p.h, p.file.Size-offset)
	if first := p.Split(offset, p.count, restarts); !p.h.Start.IsZero() && p.count > 0 {
		p.h.Start = p.h.Start.Add(time.Duration(math.Round(first * 1e9)))
	}
	return p.Place(p.h)
}

// each calls visit with the records of a zone.
func (p *parser) each(entry int, holds string, size int, visit func(record []byte) error) error {
	raw, err := p.zone(entry, holds)
	for ; err == nil && len(raw) >= size; raw = raw[size:] {
		err = visit(raw[:size])
	}
	return err
}

func (p *parser) readNotes() error {
	return p.each(noteZone, "notes", 44, func(r []byte) error {
		if note := text.Padded(r[4:]); u32(r) != 0 && note != "" {
			return p.Annotate(p.h, float64(u32(r)), 0, note)
		}
		return nil
	})
}

func (p *parser) readFlags() error {
	number := 0
	return p.each(flagZone, "flags", 8, func(r []byte) error {
		number++
		if begin, end := float64(u32(r)), float64(u32(r[4:])); begin+end > 0 && begin != math.MaxUint32 {
			return p.Annotate(p.h, begin, min(end, float64(p.count))-begin, fmt.Sprint("Flag ", number))
		}
		return nil
	})
}

// readSelections reads the lists Event A and Event B: a name, then pairs of frames.
func (p *parser) readSelections() error {
	const nameBytes = 64
	for _, entry := range []int{eventZoneA, eventZoneB} {
		raw, err := p.zone(entry, "events")
		if err != nil {
			return err
		}
		for at := nameBytes; at+8 <= len(raw); at += 8 {
			begin, end := int64(u32(raw[at:])), int64(u32(raw[at+4:]))
			if end == 0 || end < begin || begin >= p.count {
				continue
			}
			name := cmp.Or(text.Padded(raw[:nameBytes]), zoneNames[entry])
			if err := p.Annotate(p.h, float64(begin), float64(min(end, p.count)-begin), name); err != nil {
				return err
			}
		}
	}
	return nil
}

// readTriggers passes over the unused entries, which hold zeros, ones or leftovers.
func (p *parser) readTriggers() error {
	first := int64(-1)
	return p.each(triggerZone, "triggers", 6, func(r []byte) error {
		frame, code := int64(u32(r)), u16(r[4:])
		if first < 0 {
			first = frame
		}
		if frame < first || frame >= p.count || frame == 0 && code == 0 {
			return nil
		}
		return p.Annotate(p.h, float64(frame), 0, fmt.Sprint("Trigger ", code))
	})
}
