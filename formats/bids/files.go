package bids

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
)

var errUnfetched = errors.New("only a git-annex or Git LFS link is here, not the data: fetch it with \"datalad get\" or \"git lfs pull\", or download the files themselves")

// unfetched reports whether a path only stands for data that is kept elsewhere.
// Where there are no symbolic links, as on Windows, that is a small text file.
func unfetched(path string) bool {
	info, err := os.Stat(path)
	if err != nil {
		target, _ := os.Readlink(path)
		return strings.Contains(filepath.ToSlash(target), "annex/objects/")
	}
	if !info.Mode().IsRegular() || info.Size() > 1024 {
		return false
	}
	head := string(readSmall(path))
	return strings.HasPrefix(head, "version https://git-lfs") || strings.HasPrefix(strings.TrimPrefix(strings.TrimLeft(head, "./"), "git/"), "annex/objects/")
}

// readSmall returns the first megabyte of an ordinary file, or nothing.
func readSmall(path string) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer f.Close()
	raw, _ := io.ReadAll(io.LimitReader(f, 1<<20))
	return raw
}
