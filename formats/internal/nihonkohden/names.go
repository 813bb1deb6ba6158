package nihonkohden

import (
	"fmt"

	"ictus/analysis/eeg"
	"ictus/formats/internal/frames"
	"ictus/formats/internal/header"
	"ictus/formats/internal/ini"
	"ictus/formats/internal/source"
	"ictus/internal/fileio/text"
)

// µV per count.
const (
	electrodeGain = 3200.0 / 32768
	directGain    = 366.3
)

// readNames returns the name of each input. There is no falling back on the
// headbox's usual names: hospitals swap its left and right inputs.
func readNames(h *eeg.Header, path string) map[int]string {
	if path == "" {
		header.Warn(h, "The .21E file with the channels' names is missing: copy it into the same folder.")
		return nil
	}
	decoded, _, err := source.ReadText(path, 16)
	if err != nil {
		header.Warn(h, "The .21E file with the channels' names cannot be read: %v.", err)
	}
	names := map[int]string{}
	for _, section := range []string{"REFERENCE", "ELECTRODE"} {
		for key, name := range ini.File(decoded).Entries(section) {
			if code, ok := text.Whole(key); ok && name != "" {
				names[int(code)] = ini.Value(name)
			}
		}
	}
	return names
}

func addChannels(l *frames.Layout, h *eeg.Header, codes []int, names map[int]string) {
	unnamed := 0
	for _, code := range codes {
		c, gain := eeg.Channel{Label: names[code], Unit: eeg.Microvolts}, electrodeGain
		direct, mark := code >= 42 && code <= 73, code == 76 || code == 77
		if direct || mark {
			gain = directGain
		}
		if c.Label == "" {
			c.Label = fmt.Sprint("Ch", code+1)
			unnamed++
		}
		// These inputs never carry the brain's signal, whatever they are called.
		alone := []eeg.Channel{c}
		if direct || mark {
			if eeg.Identify(alone); alone[0].Type.Brain() {
				c.Type = eeg.DC
			}
		}
		l.Add(h, c, frames.Scale{Zero: 1 << 15, Gain: gain})
	}
	if unnamed > 0 {
		header.Warn(h, "%d channels have no name, and are numbered as the amplifier's inputs.", unnamed)
	}
}
