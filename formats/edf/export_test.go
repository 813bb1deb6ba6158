package edf

import (
	"bytes"

	"ictus/analysis/eeg"
)

// OpenBytes spares a test its file.
func OpenBytes(raw []byte) (eeg.Recording, error) {
	return newReader(bytes.NewReader(raw), int64(len(raw)))
}
