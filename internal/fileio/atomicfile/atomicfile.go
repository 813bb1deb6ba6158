// Package atomicfile writes files so that a failure or a crash leaves what was
// there before.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Write has write fill a temporary file beside path, syncs it, and renames it
// over path. A file that is replaced keeps its permissions, and a symbolic link
// goes on pointing to it.
func Write(path string, write func(io.Writer) error) error {
	return replace(path, func(f *os.File) error {
		buffer := bufio.NewWriterSize(f, 1<<16)
		if err := write(buffer); err != nil {
			return err
		}
		return buffer.Flush()
	})
}

// WriteAt is Write for contents that come in another order than the file's.
func WriteAt(path string, write func(io.WriterAt) error) error {
	return replace(path, func(f *os.File) error { return write(f) })
}

// WriteBytes is Write for contents that are already in memory.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func replace(path string, fill func(*os.File) error) (err error) {
	defer func() {
		if err != nil {
			err = describe(path, err)
		}
	}()
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	old, statErr := os.Stat(target)
	if statErr == nil && !old.Mode().IsRegular() {
		return errors.New("it is a folder or a device, not a file: choose another name")
	}
	temporary := filepath.Join(filepath.Dir(target), fmt.Sprintf(".ictus-%016x.tmp", rand.Uint64()))
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return errors.New("its folder does not exist")
	} else if err != nil {
		return err
	}
	defer os.Remove(temporary) // it is gone already where all went well
	defer f.Close()
	if statErr == nil {
		_ = f.Chmod(old.Mode().Perm()) // some network drives have no permissions
	}
	if err := fill(f); err != nil {
		return err
	}
	if err := errors.Join(f.Sync(), f.Close()); err != nil {
		return err
	}
	if err := rename(temporary, target); err != nil {
		return err
	}
	syncFolder(filepath.Dir(target))
	return nil
}

// syncFolder makes a rename outlast a power cut, where the system can.
func syncFolder(path string) {
	if dir, err := os.Open(path); err == nil {
		_ = dir.Sync() // Windows cannot
		dir.Close()
	}
}

// describe names the file that the user asked for, not the temporary one.
func describe(path string, err error) error {
	if link, ok := errors.AsType[*os.LinkError](err); ok {
		err = link.Err
	} else if op, ok := errors.AsType[*fs.PathError](err); ok && filepath.Ext(op.Path) == ".tmp" {
		err = op.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
