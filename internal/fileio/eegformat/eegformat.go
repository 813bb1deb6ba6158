// Package eegformat describes the recording formats that Ictus reads: their names and the
// extensions of their files. Package formats holds a reader for each.
package eegformat

import (
	"slices"
	"strings"
)

// Format describes one format. Its extensions are in lower case, with their dot.
type Format struct {
	Name string
	// Header is the extension of the file that a reader opens.
	Header string
	// Parts are the extensions of other files that are taken for a recording's by name alone,
	// so that no output replaces them even where the recording is damaged.
	Parts []string
	// Extras are the extensions of further files that may belong to a header. They count
	// as a recording's only where a header that lists them can be opened.
	Extras []string
	// NamesParts is set where the header names its other files, whose names may then differ from its own.
	NamesParts bool
}

// The formats that can be read.
var (
	EDF         = Format{Name: "EDF", Header: ".edf"}
	BDF         = Format{Name: "BDF", Header: ".bdf"}
	Micromed    = Format{Name: "Micromed", Header: ".trc", Extras: []string{".evt"}}
	NihonKohden = Format{Name: "Nihon Kohden", Header: ".eeg", Parts: []string{".21e", ".pnt"}, Extras: []string{".log", ".cmt"}}
	BrainVision = Format{
		Name: "BrainVision", Header: ".vhdr", NamesParts: true,
		Parts: []string{".eeg", ".vmrk", ".dat"}, Extras: []string{".seg", ".avg"},
	}
	Persyst = Format{Name: "Persyst", Header: ".lay", Parts: []string{".dat"}, NamesParts: true}
	AnyWave = Format{Name: "AnyWave", Header: ".ades", Parts: []string{".dat"}}
)

// All lists the formats in the order in which they are named to the user.
func All() []Format {
	return append([]Format{EDF, BDF}, Vendors()...)
}

// Vendors lists the formats besides EDF and BDF.
func Vendors() []Format {
	return []Format{Micromed, NihonKohden, BrainVision, Persyst, AnyWave}
}

// Names gives the names of one or more formats as alternatives, such as "EDF, BDF or Micromed".
func Names(formats []Format) string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.Name
	}
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

// WithHeader returns the format whose header has an extension, which may be in any case.
func WithHeader(extension string) (Format, bool) {
	for _, f := range All() {
		if strings.EqualFold(f.Header, extension) {
			return f, true
		}
	}
	return Format{}, false
}

// HeadersOf lists the extensions of the headers to which a file with some extension may belong.
func HeadersOf(extension string) []string {
	extension = strings.ToLower(extension)
	var headers []string
	for _, f := range All() {
		if slices.Contains(f.Parts, extension) || slices.Contains(f.Extras, extension) {
			headers = append(headers, f.Header)
		}
	}
	return headers
}

// IsRecordingExtension reports whether an extension alone marks a file as a recording's.
func IsRecordingExtension(extension string) bool {
	extension = strings.ToLower(extension)
	return slices.ContainsFunc(All(), func(f Format) bool {
		return f.Header == extension || slices.Contains(f.Parts, extension)
	})
}
