package brainvision

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"

	"ictus/formats/internal/frames"
	"ictus/formats/internal/header"
	"ictus/internal/fileio/text"
)

// readText converts samples that are stored as text, which cannot be read by
// window. A line is a frame, or in a vectorized file a channel.
func (p *parser) readText() error {
	const section, megabytes = "ASCII Infos", 128
	decoded, err := p.data.Text(megabytes)
	if err != nil {
		return err
	}
	p.Number, p.Memory = frames.Float32, []byte{}
	skipLines, skipColumns := p.whole(section, "SkipLines"), max(0, p.whole(section, "SkipColumns"))
	width, rows, number := len(p.Scales), 0, int64(0)
	for line := range strings.Lines(decoded) {
		if number++; number <= skipLines || strings.TrimSpace(line) == "" {
			continue
		}
		before, column := len(p.Memory), int64(0)
		for field := range strings.FieldsSeq(line) {
			if column++; column <= skipColumns {
				continue
			}
			v, ok := text.Number(field)
			if strings.EqualFold(field, "NaN") {
				v = math.NaN()
			} else if !ok {
				return fmt.Errorf("line %d of the samples holds %.20q, which is not a number: export the recording as binary", number, field)
			}
			p.Memory = binary.LittleEndian.AppendUint32(p.Memory, math.Float32bits(float32(v)))
		}
		values := (len(p.Memory) - before) / 4
		if rows++; rows == 1 && p.vectorized {
			width = values
		}
		if !p.vectorized && !strings.HasSuffix(line, "\n") && values < width {
			break // cut short, which the count of frames reports
		}
		if values != width {
			return fmt.Errorf("line %d of the samples holds %d values and not %d: export the recording as binary", number, values, width)
		}
	}
	if p.vectorized && rows != len(p.Scales) {
		return header.Damaged("it lists %d channels and the samples have %d", len(p.Scales), rows)
	}
	return nil
}
