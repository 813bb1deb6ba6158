package brainvision

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strings"

	"ictus/analysis/eeg"
	"ictus/formats/internal/frames"
	"ictus/formats/internal/header"
	"ictus/formats/internal/ini"
	"ictus/formats/internal/source"
	"ictus/internal/fileio/text"
)

const (
	common    = "Common Infos"
	binaryKey = "Binary Infos"
)

var signature = regexp.MustCompile(`(?m)^brain ?vision.*header file`)

// Recognize reports whether a file that starts with these bytes is a .vhdr.
func Recognize(head []byte) bool { return signature.MatchString(ini.Head(head)) }

// parser holds a set of files while its header is read.
type parser struct {
	*frames.Layout
	ini.File
	data       *source.File
	h          *eeg.Header
	vectorized bool
}

// Open reads a .vhdr file and its markers, and identifies its channels.
func Open(path string) (eeg.Recording, error) {
	if strings.EqualFold(filepath.Ext(path), ".ahdr") {
		return nil, errors.New("this is BrainVision's protected format, which Ictus does not read: export the recording as .vhdr or EDF+")
	}
	decoded, path, err := source.ReadText(path, 16)
	if err != nil {
		return nil, err
	}
	p := &parser{File: ini.File(decoded), h: &eeg.Header{Format: "BrainVision", Files: []string{path}}}
	if p.data, err = source.OpenMember(p.member("DataFile", ".eeg", ".dat"), path, ".eeg"); err != nil {
		return nil, err
	}
	return frames.Open(p.data, p.h, func(l *frames.Layout) error {
		p.Layout = l
		if err := p.readChannels(); err != nil {
			return err
		}
		offset, count, err := p.findSamples()
		if err != nil {
			return err
		}
		return p.readMarkers(offset, count)
	})
}

// member finds the file that a key names, in which $b stands for the header's stem.
func (p *parser) member(key string, extensions ...string) string {
	name := strings.ReplaceAll(p.Get(common, key), "$b", source.Stem(p.h.Files[0]))
	path, warning := source.Member(p.h.Files[0], name, extensions...)
	if warning != "" {
		p.h.Warnings = append(p.h.Warnings, warning)
	}
	if path != "" {
		p.h.Files = append(p.h.Files, path)
	}
	return path
}

func (p *parser) word(section, key string) string { return strings.ToUpper(p.Get(section, key)) }

func (p *parser) whole(section, key string) int64 {
	n, _ := text.Whole(p.Get(section, key))
	return n
}

// split returns at least n fields of an entry, in which \1 stands for a comma.
func split(entry string, n int) []string {
	fields := strings.SplitN(entry, ",", n+1)
	for i, f := range fields {
		fields[i] = strings.ReplaceAll(strings.TrimSpace(f), `\1`, ",")
	}
	return append(fields, make([]string, max(0, n-len(fields)))...)
}

func (p *parser) readChannels() error {
	if kind := p.word(common, "DataType"); kind != "" && kind != "TIMEDOMAIN" {
		return errors.New("this BrainVision file holds spectra or complex values: export the signal itself")
	}
	n, ok := text.Whole(p.Get(common, "NumberOfChannels"))
	if !ok {
		return header.Damaged("NumberOfChannels is unreadable")
	}
	if interval, _ := text.Number(p.Get(common, "SamplingInterval")); interval > 0 {
		// An interval such as 488.281 µs is that of 2048 Hz, rounded.
		if p.Rate = 1e6 / interval; math.Abs(p.Rate-math.Round(p.Rate)) < 2e-6*p.Rate {
			p.Rate = math.Round(p.Rate)
		}
	}
	if err := cmp.Or(header.CheckChannels(int(n)), header.CheckRate(p.Rate)); err != nil {
		return err
	}
	entries, uses := make([][]string, n), map[string]int64{}
	for key, entry := range p.Entries("Channel Infos") {
		number, ok := text.Whole(strings.TrimPrefix(strings.ToLower(key), "ch"))
		if !ok {
			continue
		}
		if number < 1 || number > n || entries[number-1] != nil {
			return header.Damaged("it announces %d channels and lists one more, Ch%d", n, number)
		}
		entries[number-1] = split(entry, 5)
		uses[entries[number-1][1]]++
	}
	for i, e := range entries {
		if e == nil {
			return header.Damaged("channel %d of %d is not described", i+1, n)
		}
		c, resolution, unit := eeg.Channel{Label: e[0]}, cmp.Or(e[2], "1"), e[3]
		// In a bipolar chain a contact is the reference of one or two others only.
		if reference := e[1]; reference != "" && uses[reference] <= 2 && uses[reference] < n {
			c.Label += "-" + reference
		}
		if _, ok := text.Number(resolution + "." + unit); ok && unit != "" { // a decimal comma
			resolution, unit = resolution+"."+unit, e[4]
		}
		gain, ok := text.Number(resolution)
		if c.Unit = cmp.Or(unit, eeg.Microvolts); !ok {
			c.Fault = "its resolution is unreadable"
		}
		p.Add(p.h, c, frames.Scale{Gain: gain})
	}
	return nil
}

var numbers = map[string]frames.Number{"INT_16": frames.Int16, "UINT_16": frames.Uint16, "INT_32": frames.Int32, "IEEE_FLOAT_32": frames.Float32}

// findSamples returns where the samples start, and how many each channel has.
func (p *parser) findSamples() (offset, count int64, err error) {
	unknown := func(key, value string) error {
		return fmt.Errorf("the header gives %s as %q, which Ictus does not read: export the recording as binary BrainVision or EDF+", key, value)
	}
	orientation := p.word(common, "DataOrientation")
	if p.vectorized = orientation == "VECTORIZED"; !p.vectorized && orientation != "MULTIPLEXED" && orientation != "" {
		return 0, 0, unknown("DataOrientation", orientation)
	}
	var size int64
	switch format := p.word(common, "DataFormat"); format {
	case "ASCII":
		if err := p.readText(); err != nil {
			return 0, 0, err
		}
		size = int64(len(p.Memory))
	case "BINARY", "":
		var known bool
		if p.Number, known = numbers[p.word(binaryKey, "BinaryFormat")]; !known {
			return 0, 0, unknown("BinaryFormat", p.Get(binaryKey, "BinaryFormat"))
		}
		for _, key := range []string{"ChannelOffset", "SegmentHeaderSize"} {
			if p.whole(binaryKey, key) != 0 {
				return 0, 0, unknown(key, p.Get(binaryKey, key))
			}
		}
		p.BigEndian = p.word(binaryKey, "UseBigEndianOrder") == "YES" && p.Number != frames.Float32
		offset = max(0, p.whole(binaryKey, "DataOffset"))
		size = max(0, p.data.Size-offset-max(0, p.whole(binaryKey, "TrailerSize")))
	default:
		return 0, 0, unknown("DataFormat", format)
	}
	claimed, present := p.whole(common, "DataPoints"), size/p.FrameBytes()
	if p.vectorized {
		// Channels follow each other, so a wrong length would shift all but the first.
		if size%p.FrameBytes() != 0 || claimed > 0 && claimed != present {
			return 0, 0, errors.New("the file of samples is cut short or is not this header's, so its channels cannot be told apart: copy or export it again")
		}
		p.Plane = present
	}
	if err := p.CheckWidth(claimed, size, filepath.Ext(p.data.Path)); err != nil && p.Memory == nil {
		return 0, 0, err
	}
	if claimed > 0 {
		return offset, header.Length(p.h, claimed, present, 1/p.Rate), nil
	}
	return offset, p.Count(p.h, size), nil
}
