package eeg

import "strings"

var typeSpellings = func() map[string]Type {
	spellings := map[string]Type{}
	for t, words := range map[Type]string{
		SEEG:      "SEEG STEREOEEG DEPTH DBS",
		ECoG:      "ECOG ELECTROCORTICOGRAPHY GRID STRIP SUBDURAL",
		Scalp:     "EEG SCALP SCALPEEG",
		ECG:       "ECG EKG",
		EMG:       "EMG",
		EOG:       "EOG HEOG VEOG",
		DC:        "DC ADC",
		Trigger:   "TRIG TRIGGER STIM MARKER",
		Component: "ICA COMPONENT",
		Other: `MISC OTHER AUX BIO AUDIO PD EYEGAZE PUPIL SYSCLOCK DAC REF REFERENCE GSR PPG RESP TEMP SPO2 SAO2
			SOURCE MEG GRAD MEGMAG MEGGRADAXIAL MEGGRADPLANAR MEGREFMAG MEGREFGRADAXIAL MEGREFGRADPLANAR MEGOTHER`,
	} {
		for word := range strings.FieldsSeq(words) {
			spellings[word] = t
		}
	}
	return spellings
}()

// ParseType reads a channel type as BIDS, AnyWave or a person spells it, in any
// case. "iEEG" and "surface" could each mean two types, and are not known.
func ParseType(written string) (Type, bool) {
	t, ok := typeSpellings[foldKey(strings.ReplaceAll(tidy(written), "-", ""))]
	return t, ok
}

// MicrovoltsPer returns the µV in one of a unit of voltage, and false for any other text.
func MicrovoltsPer(unit string) (float64, bool) {
	switch strings.TrimSuffix(strings.ToLower(strings.TrimSpace(unit)), "s") {
	// The last is a Shift-JIS µ, decoded as Windows-1252.
	case "uv", "µv", "μv", "microv", "microvolt", "uvolt", "ƒêv":
		return 1, true
	case "mv", "milliv", "millivolt":
		return 1e3, true
	case "v", "volt":
		return 1e6, true
	case "nv", "nanov", "nanovolt":
		return 1e-3, true
	}
	return 0, false
}
