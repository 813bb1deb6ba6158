package signals

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"sync/atomic"

	"ictus/analysis/eeg"
	"ictus/formats"
	"ictus/internal/casefile"
	"ictus/internal/fileio/eegformat"
)

// File is an open recording: one file, or several consecutive ones.
type File struct {
	eeg.Recording
	Path   string // of the first
	Serial int64  // tells apart two openings of one path

	paths []string        // as they were given
	parts []eeg.Recording // one for each
	Watch overwriteWatch
}

var openings atomic.Int64

// OpenFile opens a recording for reading. Further paths are joined to it as one
// timeline.
func OpenFile(path string, following ...string) (*File, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	var parts []eeg.Recording
	fail := func(err error) (*File, error) {
		for _, part := range parts {
			_ = part.Close() // it was only read
		}
		return nil, err
	}
	for _, p := range append([]string{path}, following...) {
		part, err := formats.Open(p)
		if err != nil {
			return fail(err)
		}
		parts = append(parts, part)
	}
	f := &File{Recording: parts[0], Path: absolute, Serial: openings.Add(1), paths: append([]string{path}, following...), parts: parts}
	if len(parts) > 1 {
		f.Recording, err = formats.Join(parts...)
		if err != nil {
			return fail(err)
		}
	} else if files := f.Header().Files; len(files) > 1 { // whichever file of a set was chosen
		f.Path, err = filepath.Abs(files[0])
	}
	f.Watch.Opened = statAll(f.Header().Files)
	f.Watch.infos = f.Watch.Opened
	return f, err
}

// ReadError says that an open recording could no longer be read, as when a network
// drive goes away.
type ReadError struct{ Cause error }

func (e *ReadError) Error() string { return e.Cause.Error() }

func (e *ReadError) Unwrap() error { return e.Cause }

// Read implements eeg.Recording.
func (f *File) Read(dst [][]float32, channels []int, segment int, first int64) error {
	err := f.Recording.Read(dst, channels, segment, first)
	if err := cmp.Or(f.checkUnchanged(), err); err != nil {
		return &ReadError{err}
	}
	return nil
}

// Entry describes the file for a case, with its mains frequency detected.
func (f *File) Entry(ctx context.Context) (casefile.Recording, error) {
	signed, err := f.Sign()
	if err != nil {
		return casefile.Recording{}, err
	}
	f.Watch.expect(signed)
	mains, err := Mains(ctx, f)
	return casefile.Recording{Path: f.Path, Fingerprint: f.Fingerprint(), Signals: signed, Mains: mains}, err
}

// IsRecording reports whether the path is a recording's file, even a damaged one.
func IsRecording(path string) bool {
	if info, err := os.Stat(path); err != nil || info.IsDir() {
		return false
	}
	if f, err := OpenFile(path); err == nil {
		_ = f.Close() // it was only read
		return true
	}
	return eegformat.IsRecordingExtension(filepath.Ext(path))
}

// scaled is a recording in which some channels' units were overridden.
type scaled struct {
	eeg.Recording
	factors map[int]float32
}

func (s scaled) Read(dst [][]float32, channels []int, segment int, first int64) error {
	if err := s.Recording.Read(dst, channels, segment, first); err != nil {
		return err
	}
	for i, channel := range channels {
		if factor, ok := s.factors[channel]; ok {
			for k := range dst[i] {
				dst[i][k] *= factor
			}
		}
	}
	return nil
}

// SameFile reports whether two paths lead to one existing file.
func SameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
