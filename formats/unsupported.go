package formats

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"ictus/internal/fileio/eegformat"
)

// vendors describes recordings that are recognized but not read. Those with no
// signature to go by are known by their extensions.
var vendors = []struct {
	name       string
	signatures []string
	extensions []string
}{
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
	likely := ""
	for _, v := range vendors {
		if slices.ContainsFunc(v.signatures, starts) {
			return fmt.Errorf("this is in %s format, which Ictus does not read: %s", v.name, cure)
		}
		if slices.Contains(v.extensions, extension) {
			likely = v.name
		}
	}
	headers := eegformat.HeadersOf(extension)
	format, isHeader := eegformat.WithHeader(extension)
	switch {
	case likely != "":
		return fmt.Errorf("this seems to be in %s format, which Ictus does not read: %s", likely, cure)
	case headers != nil:
		return fmt.Errorf("this seems to be one file of a recording, without its %s: copy all of the recording's files into one folder, or %s",
			strings.Join(headers, " or "), cure)
	case format.Name == eegformat.EDF.Name || format.Name == eegformat.BDF.Name:
		return errors.New("despite its name this is not an EDF or BDF file, or its header is damaged: " + cure)
	case isHeader:
		return fmt.Errorf("despite its name this is not a recording in %s format, or its header is damaged: %s", strings.ToUpper(extension[1:]), cure)
	}
	return fmt.Errorf("this is not an EDF or BDF recording, nor one of %s: %s", eegformat.Names(eegformat.Vendors()), cure)
}
