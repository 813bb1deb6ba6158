package formats

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// vendors describes recordings that are recognized but not read. Those with no
// signature to go by are known by their extensions.
var vendors = []struct {
	name       string
	signatures []string
	extensions []string
}{
	{"Micromed", []string{"* MICROMED"}, []string{".trc"}},
	{"Nihon Kohden", []string{"EEG-1100", "EEG-1200", "EEG-2100", "QI-403A", "DAE-2100"}, []string{".21e"}},
	{"BrainVision", []string{"Brain Vision", "BrainVision"}, []string{".vhdr", ".vmrk"}},
	{"Persyst", []string{"[FileInfo]"}, []string{".lay"}},
	{"AnyWave", []string{"#ADES"}, []string{".ades"}},
	{"Natus (XLTEK)", nil, []string{".erd", ".ent", ".etc", ".stc", ".snc"}},
	{"Natus (Nicolet)", nil, []string{".e"}},
	{"Blackrock", []string{"NEURALCD", "NEURALSG", "NEURALEV", "BRSMPGRP"}, nil},
	{"Neuralynx", []string{"######## Neuralynx"}, []string{".ncs"}},
	{"GDF", []string{"GDF 1", "GDF 2"}, nil},
	{"MATLAB or EEGLAB", []string{"MATLAB "}, []string{".set", ".fdt"}},
	{"HDF5 or NWB", []string{"\x89HDF"}, nil},
	{"Cadwell", nil, []string{".ezdata"}},
	{"Compumedics", nil, []string{".sdy", ".rda"}},
	{"Neuroscan or ANT", nil, []string{".cnt"}},
	{"MEF", nil, []string{".mef", ".tdat"}},
	{"FIF", nil, []string{".fif"}},
}

// unsupported says what a file that no reader recognizes seems to be.
func unsupported(path string, head []byte) error {
	const cure = "export the recording as EDF+ from the software that made it"
	start := strings.TrimLeft(string(head), "\ufeff \r\n")
	starts := func(signature string) bool { return strings.HasPrefix(start, signature) }
	if slices.ContainsFunc([]string{"PK\x03\x04", "\x1f\x8b", "7z\xbc\xaf", "Rar!"}, starts) {
		return errors.New("this is a compressed archive: unpack it and open the recording inside")
	}
	extension := strings.ToLower(filepath.Ext(path))
	if extension == ".eeg" || extension == ".dat" {
		extension = companion(path, extension)
	}
	likely := ""
	for _, v := range vendors {
		if slices.ContainsFunc(v.signatures, starts) {
			return fmt.Errorf("this is in %s format, which Ictus does not read: %s", v.name, cure)
		}
		if slices.Contains(v.extensions, extension) {
			likely = v.name
		}
	}
	switch {
	case likely != "":
		return fmt.Errorf("this seems to be in %s format, which Ictus does not read: %s", likely, cure)
	case extension == ".edf" || extension == ".bdf":
		return errors.New("despite its name this is not an EDF or BDF file, or its header is damaged: " + cure)
	}
	return errors.New("this is not an EDF or BDF recording: " + cure)
}

// companion returns the extension of the header file that lies beside a file
// of bare samples, or else the file's own.
func companion(path, own string) string {
	for _, extension := range []string{".vhdr", ".lay", ".ades"} {
		if _, err := os.Stat(strings.TrimSuffix(path, filepath.Ext(path)) + extension); err == nil {
			return extension
		}
	}
	return own
}
