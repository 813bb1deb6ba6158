package formats

import (
	"fmt"
	"path/filepath"

	"ictus/analysis/eeg"
	"ictus/formats/edf"
	"ictus/formats/internal/source"
)

// headBytes is how much of a file is looked at to recognize it.
const headBytes = 1024

// readers lists the formats that can be opened.
var readers = []struct {
	recognize func(head []byte) bool
	open      func(path string) (eeg.Recording, error)
}{
	{edf.Recognize, func(path string) (eeg.Recording, error) { return edf.Open(path) }},
}

// Open opens a recording for reading by window, with its channels identified.
// An error names the file, the cause and the cure.
func Open(path string) (eeg.Recording, error) {
	recording, err := open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot open %s: %w", filepath.Base(path), err)
	}
	return recording, nil
}

func open(path string) (eeg.Recording, error) {
	f, err := source.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	head := make([]byte, min(headBytes, f.Size))
	if err := source.Fill(f, head, 0); err != nil {
		return nil, err
	}
	for _, r := range readers {
		if r.recognize(head) {
			return r.open(path)
		}
	}
	return nil, unsupported(path, head)
}
