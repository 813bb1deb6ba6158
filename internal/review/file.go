package review

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"ictus/analysis/eeg"
	"ictus/formats"
	"ictus/internal/casefile"
	"ictus/internal/fileio/eegformat"
	"ictus/internal/signals"
)

// File is an open recording: one file, or several consecutive ones.
type File struct {
	eeg.Recording
	Path   string // of the first
	serial int64  // tells apart two openings of one path

	paths []string        // as they were given
	parts []eeg.Recording // one for each
	watch overwriteWatch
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
	f := &File{Recording: parts[0], Path: absolute, serial: openings.Add(1), paths: append([]string{path}, following...), parts: parts}
	if len(parts) > 1 {
		if f.Recording, err = formats.Join(parts...); err != nil {
			return fail(err)
		}
	} else if files := f.Header().Files; len(files) > 1 { // whichever file of a set was chosen
		f.Path, err = filepath.Abs(files[0])
	}
	f.watch.opened = statAll(f.Header().Files)
	f.watch.infos = f.watch.opened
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
	signed, err := f.sign()
	if err != nil {
		return casefile.Recording{}, err
	}
	f.watch.expect(signed)
	mains, err := signals.Mains(ctx, f)
	return casefile.Recording{Path: f.Path, Fingerprint: f.fingerprint(), Signals: signed, Mains: mains}, err
}

type opening struct {
	file *File
	err  error
}

func fileKey(r casefile.Recording) string { return strings.Join(r.Paths(), "\x00") }

// file returns a recording of the case, which is opened on first use.
func (s *Session) file(r casefile.Recording) (*File, error) {
	o, ok := s.files[fileKey(r)]
	if !ok {
		o.file, o.err = OpenFile(r.Path, r.Following...)
		if o.err == nil {
			if err := o.file.verify(r); err != nil {
				_ = o.file.Close() // so that the right one can be put in its place
				o = opening{err: err}
			}
		}
		s.files[fileKey(r)] = o
	}
	if o.err != nil {
		return nil, o.err
	}
	if err := o.file.verify(r); err != nil {
		return nil, err
	}
	return o.file, nil
}

// Reconnect opens every recording afresh, as after a drive has come back.
func (s *Session) Reconnect() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.forgetFiles()
	next := *s.State()
	s.finishMigration(&next.Content)
	next.derived = s.derive(next.Content, nil)
	s.publish(&next)
	s.engine.Retry()
}

// forgetFiles keeps the old ones open until Close, since work may be reading them.
func (s *Session) forgetFiles() {
	for _, o := range s.files {
		if o.file != nil {
			s.retired = append(s.retired, o.file)
		}
	}
	clear(s.files)
}

// UsesFile reports whether the path is the case or one of its source files, which
// no export may replace.
func (s *Session) UsesFile(path string) bool {
	st := s.State()
	own := append(st.Files(), s.Path)
	for _, montaged := range st.montaged {
		if montaged != nil {
			own = append(own, montaged.Header().Files...)
		}
	}
	return slices.ContainsFunc(own, func(p string) bool { return SameFile(p, path) })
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
