package eegformat_test

import (
	"strings"
	"testing"

	"ictus/internal/fileio/eegformat"
)

func TestWhichExtensionsMarkARecording(t *testing.T) {
	for _, extension := range strings.Fields(".edf .BDF .TRC .eeg .21E .pnt .vhdr .vmrk .lay .ades .dat") {
		if !eegformat.IsRecordingExtension(extension) {
			t.Errorf("an output may replace a damaged %s file", extension)
		}
	}
	for _, extension := range []string{"", ".", ".log", ".evt", ".tsv", ".png"} {
		if eegformat.IsRecordingExtension(extension) {
			t.Errorf("every %q file counts as a recording", extension)
		}
	}
}

func TestAFileLeadsToItsHeaders(t *testing.T) {
	for extension, want := range map[string]string{".DAT": ".vhdr .lay .ades", ".eeg": ".vhdr", ".LOG": ".eeg", ".evt": ".trc", ".edf": ""} {
		if got := strings.Join(eegformat.HeadersOf(extension), " "); got != want {
			t.Errorf("%s may belong to %q, want %q", extension, got, want)
		}
	}
}

func TestNamesReadAsASentence(t *testing.T) {
	for count, want := range map[int]string{1: "EDF", 2: "EDF or BDF", 3: "EDF, BDF or Micromed"} {
		if got := eegformat.Names(eegformat.All()[:count]); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
