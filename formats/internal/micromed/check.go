package micromed

import (
	"strings"

	"ictus/formats/internal/frames"
	"ictus/formats/internal/header"
	"ictus/internal/fileio/text"
)

// zoneNames are those of the zones that are read, by the places of their entries.
var zoneNames = map[int]string{
	orderZone: "ORDER", electrodeZone: "LABCOD", noteZone: "NOTE", flagZone: "FLAGS",
	segmentZone: "TRONCA", eventZoneA: "EVENT A", eventZoneB: "EVENT B", triggerZone: "TRIGGER",
}

const zoneEntryBytes = 16

// zoneAt returns a zone's place in the file, in bytes.
func (p *parser) zoneAt(entry int) (offset, length int64) {
	return int64(u32(p.fixed[entry+8:])), int64(u32(p.fixed[entry+12:]))
}

// checkZones holds the table of zones against the address of the samples, which follow
// the last zone. An address that is off would give each channel another's samples.
func (p *parser) checkZones() error {
	samples, zonesEnd := int64(u32(p.fixed[138:])), int64(fixedBytes)
	for entry := orderZone; entry < fixedBytes; entry += zoneEntryBytes {
		offset, length := p.zoneAt(entry)
		if length == 0 || offset+length > p.file.Size {
			continue
		}
		name := text.Padded(p.fixed[entry:][:8])
		if name != "" {
			zonesEnd = max(zonesEnd, offset+length)
		}
		switch want, read := zoneNames[entry]; {
		case !read:
		case name != "" && !strings.EqualFold(name, want):
			return header.Damaged("another list stands in the place of %s", want)
		case offset+length > samples:
			return header.Damaged("its samples start inside its list %s", want)
		}
	}
	wholeFrom := func(offset int64) bool { return (p.file.Size-offset)%p.FrameBytes() == 0 }
	if !wholeFrom(samples) && wholeFrom(zonesEnd) && zonesEnd > fixedBytes {
		return header.Damaged("it ends at byte %d, and gives byte %d for its samples", zonesEnd, samples)
	}
	return nil
}

// checkSegments refuses a list of segments that no cut of one recording can give.
func (p *parser) checkSegments(restarts []frames.Restart) error {
	const slack = 1 // second; a smaller overlap costs a warning
	for k := 1; k < len(restarts); k++ {
		stored := restarts[k].Frame - restarts[k-1].Frame
		if stored < 0 || restarts[k].At-restarts[k-1].At < float64(stored)/p.Rate-slack {
			return header.Damaged("its segments overlap or are out of order, so the times are unknown")
		}
	}
	return nil
}
