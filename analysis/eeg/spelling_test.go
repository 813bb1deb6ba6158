package eeg_test

import (
	"testing"

	"ictus/analysis/eeg"
)

func TestParseType(t *testing.T) {
	for written, want := range map[string]eeg.Type{
		"sEEG": eeg.SEEG, " Stereo-EEG ": eeg.SEEG, "ECoG": eeg.ECoG, "strip": eeg.ECoG, "scalp EEG": eeg.Scalp, "EKG": eeg.ECG, "VEOG": eeg.EOG,
		"TRIGGER": eeg.Trigger, "TRIG": eeg.Trigger, "OTHER": eeg.Other, "ICA": eeg.Component, "iEEG": "", "surface": "", "n/a": "", "": "",
	} {
		if got, ok := eeg.ParseType(written); got != want || ok != (want != "") {
			t.Errorf("%q: got %q, want %q", written, got, want)
		}
	}
}

func TestMicrovoltsPer(t *testing.T) {
	for unit, want := range map[string]float64{"uV": 1, "µV": 1, "μV": 1, "ƒÊV": 1, "Microvolts": 1, "mV": 1e3, "V": 1e6, "nV": 1e-3, "%": 0, "uS": 0, "": 0} {
		if got, ok := eeg.MicrovoltsPer(unit); got != want || ok != (want != 0) {
			t.Errorf("%q: got %g, want %g", unit, got, want)
		}
	}
}
