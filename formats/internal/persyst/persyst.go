package persyst

import (
	"cmp"
	"fmt"
	"strings"

	"ictus/analysis/eeg"
	"ictus/formats/internal/frames"
	"ictus/formats/internal/header"
	"ictus/formats/internal/ini"
	"ictus/formats/internal/source"
	"ictus/internal/fileio/text"
)

const info = "FileInfo"

// Recognize reports whether a file that starts with these bytes is a .lay.
func Recognize(head []byte) bool {
	start := ini.Head(head)
	return strings.Contains(start, "[fileinfo]") || strings.Contains(start, "[channelmap]")
}

// Open reads a .lay file, and identifies its channels.
func Open(path string) (eeg.Recording, error) {
	decoded, path, err := source.ReadText(path, 128)
	if err != nil {
		return nil, err
	}
	lay := ini.File(decoded)
	kind := strings.ToLower(lay.Get(info, "FileType"))
	if kind != "" && kind != "interleaved" && kind != "32bitinterleaved" {
		return nil, fmt.Errorf("this Persyst layout describes a recording of type %.40q: open that recording itself, or export it as EDF+", kind)
	}
	found, warning := source.Member(path, lay.Get(info, "File"), ".dat")
	f, err := source.OpenMember(found, path, ".dat")
	if err != nil {
		return nil, err
	}
	h := &eeg.Header{Format: "Persyst", Files: []string{path, f.Path}}
	if warning != "" {
		h.Warnings = append(h.Warnings, warning)
	}
	return frames.Open(f, h, func(l *frames.Layout) error {
		code, ok := text.Whole(lay.Get(info, "DataType"))
		switch {
		case !ok || code != 0 && code != 7:
			return fmt.Errorf("the header gives DataType as %.20q, which Ictus does not read: export the recording as EDF+", lay.Get(info, "DataType"))
		case code == 0 && kind == "32bitinterleaved":
			return header.Damaged("FileType gives samples of 32 bits, and DataType of 16")
		case code == 7:
			l.Number = frames.Int32
		}
		offset, ok := text.Whole(cmp.Or(lay.Get(info, "HeaderLength"), "0"))
		if !ok || offset < 0 {
			return header.Damaged("HeaderLength is unreadable")
		}
		if err := readChannels(lay, l, h); err != nil {
			return err
		}
		if err := checkNames(l, h, f.Size-offset); err != nil {
			return err
		}
		if err := readTimes(lay, l, h, offset, l.Count(h, f.Size-offset)); err != nil {
			return err
		}
		return readComments(lay, l, h)
	})
}

// checkNames refuses samples whose size in bytes fits the channels that have names, and
// not WaveformCount, which is then wrong.
func checkNames(l *frames.Layout, h *eeg.Header, size int64) error {
	named := len(h.Channels)
	for named > 0 && h.Channels[named-1].Label == "" {
		named--
	}
	if named > 0 && size%l.FrameBytes() != 0 && size%int64(named*l.Number.Bytes()) == 0 {
		return header.Damaged("it announces %d channels, and the names and the samples are those of %d", len(h.Channels), named)
	}
	return nil
}

func readChannels(lay ini.File, l *frames.Layout, h *eeg.Header) error {
	n, ok := text.Whole(lay.Get(info, "WaveformCount"))
	if !ok {
		return header.Damaged("WaveformCount is unreadable")
	}
	l.Rate, _ = text.Number(lay.Get(info, "SamplingRate"))
	if err := cmp.Or(header.CheckChannels(int(n)), header.CheckRate(l.Rate)); err != nil {
		return err
	}
	labels := make([]string, n)
	for line := range lay.Lines("ChannelMap") {
		at := strings.LastIndex(line, "=")
		number, ok := text.Whole(ini.Value(line[at+1:]))
		if at < 0 || !ok {
			continue
		}
		if number < 1 || number > n {
			return header.Damaged("it announces %d channels and names channel %d", n, number)
		}
		labels[number-1] = cmp.Or(labels[number-1], strings.TrimSpace(line[:at]))
	}
	unit, unnamed := eeg.Microvolts, 0
	gain, _ := text.Number(lay.Get(info, "Calibration"))
	if gain == 0 {
		unit, gain = "counts", 1
	}
	for _, label := range labels {
		if l.Add(h, eeg.Channel{Label: label, Unit: unit}, frames.Scale{Gain: gain}); label == "" {
			unnamed++
		}
	}
	if unnamed > 0 {
		header.Warn(h, "%d channels have no name in the header.", unnamed)
	}
	return nil
}
