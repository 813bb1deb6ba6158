package source

import (
	"errors"
	"fmt"
	"path/filepath"
)

// Decode opens a file for a decoder, and names it in any error.
func Decode[T any](path string, decode func(*File) (T, error)) (result T, err error) {
	f, err := Open(path)
	if err == nil {
		defer f.Close()
		result, err = decode(f)
	}
	if err != nil {
		var none T
		return none, fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	return result, nil
}

// Load is Decode for the whole of a file of at most 512 MB.
func Load[T any](path string, decode func([]byte) (T, error)) (T, error) {
	return Decode(path, func(f *File) (none T, err error) {
		if f.Size > 512<<20 {
			return none, errors.New("the file is over the limit of 512 MB: check that it is the right one")
		}
		raw, err := f.Bytes(0, f.Size)
		if err != nil {
			return none, err
		}
		return decode(raw)
	})
}
