// Package source opens the user's files for reading, and words what can go
// wrong with them. Only Decode and Load name the file in their errors.
package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"
)

// File is a regular file, open for reading only.
type File struct {
	*os.File
	// Size is the length in bytes when it was opened.
	Size int64
	// Path is absolute.
	Path string
	seen atomic.Pointer[time.Time]
}

// Open opens a file, and refuses folders, devices and empty files.
func Open(path string) (*File, error) {
	// Opening a named pipe would wait for ever, so look first.
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, explain(err)
	case info.IsDir():
		return nil, errors.New("this is a folder: choose a file inside it")
	case !info.Mode().IsRegular():
		return nil, errors.New("this is not an ordinary file: save its contents to a file and open that")
	case info.Size() == 0:
		return nil, errors.New("the file is empty: copy or export it again")
	}
	if path, err = filepath.Abs(path); err != nil {
		return nil, explain(err)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, explain(err)
	}
	return &File{File: f, Size: info.Size(), Path: path}, nil
}

// trusted is how long a file is taken to be as it was last seen, since asking
// a network drive is slow.
const trusted = 100 * time.Millisecond

// Check fails if the file has vanished or shrunk, which an open handle or a
// cache would hide.
func (f *File) Check() error {
	if seen := f.seen.Load(); seen != nil && time.Since(*seen) < trusted {
		return nil
	}
	info, err := os.Stat(f.Path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return failure{"the file has been moved or deleted, or its drive disconnected: restore it and open it again", fs.ErrNotExist}
	case err != nil:
		return explain(err)
	case info.Size() < f.Size:
		return explain(io.EOF)
	}
	f.seen.Store(new(time.Now()))
	return nil
}

// Fill reads exactly len(dst) bytes that the file is known to have held.
func Fill(r io.ReaderAt, dst []byte, offset int64) error {
	n, err := r.ReadAt(dst, offset)
	if n == len(dst) {
		return nil
	}
	return explain(err)
}

// ErrClosed answers a read after Close.
var ErrClosed error = failure{"the file has been closed: open it again", fs.ErrClosed}

// failure is a message for the user that keeps its cause for errors.Is.
type failure struct {
	message string
	cause   error
}

func (f failure) Error() string { return f.message }
func (f failure) Unwrap() error { return f.cause }

func explain(err error) error {
	var inPath *fs.PathError
	if errors.As(err, &inPath) {
		err = inPath.Err
	}
	switch {
	case errors.Is(err, io.EOF):
		return failure{"the file has become shorter since it was opened: restore it and open it again", io.ErrUnexpectedEOF}
	case errors.Is(err, fs.ErrNotExist):
		return failure{"the file does not exist: check its name, and that its drive is connected", err}
	case errors.Is(err, fs.ErrPermission):
		return failure{"you have no permission to read the file: ask for access, or for a copy", err}
	case errors.Is(err, fs.ErrClosed):
		return ErrClosed
	}
	return fmt.Errorf("the file cannot be read (%w): check that its drive is connected and open it again", err)
}
