package casefile

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"syscall"

	"ictus/internal/fileio/atomicfile"
)

// Extension ends the name of every case file.
const Extension = ".ictus"

// DataDir returns the folder beside a case that holds its lock, its previous
// version and what is slow to recompute.
func DataDir(path string) string { return path + "-data" }

// Previous returns where the version before the last save is kept.
func Previous(path string) string { return filepath.Join(DataDir(path), "previous.json") }

// File is a case's file, which is read and saved again and again.
type File struct {
	Path string
	// sound is the hash of the text last read or saved, which need not be parsed to be
	// trusted. Until a save, read is the case that it holds.
	sound [sha256.Size]byte
	read  *Case
	// format is that of the same text.
	format int
}

// Load reads a case.
func Load(path string) (Case, error) { return (&File{Path: path}).Load() }

// Load is like the function.
func (f *File) Load() (Case, error) {
	path := f.Path
	data, err := os.ReadFile(path)
	if err != nil {
		return Case{}, fmt.Errorf("cannot read the case: %w", err)
	}
	sum := sha256.Sum256(data)
	if f.read != nil && sum == f.sound {
		return *f.read, nil
	}
	c, err := decode(data)
	switch {
	case c.Format > Version:
		return Case{}, fmt.Errorf("%s was saved by a newer Ictus (case format %d; this one reads up to %d): update Ictus to open it",
			filepath.Base(path), c.Format, Version)
	case err != nil:
		return Case{}, damaged(path, err)
	}
	c.mapPaths(func(p string) string {
		p = filepath.FromSlash(p)
		if filepath.IsAbs(p) {
			return p
		}
		return filepath.Join(filepath.Dir(path), p)
	})
	c.migrate()
	f.sound, f.read, f.format = sum, &c, cmp.Or(c.MigratedFrom, Version)
	return c, nil
}

// decode refuses a newer case too, of which it gives the format alone.
func decode(data []byte) (Case, error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff")) // as Windows editors save it
	c := New("")
	c.Format = 0
	// A field of another type, as a newer case may have, does not stop the others being read.
	switch err := json.Unmarshal(data, &c); {
	case errors.As(err, new(*json.SyntaxError)):
		return Case{}, errors.New("its text is cut short or garbled")
	case err != nil:
		return Case{Format: c.Format}, err
	case c.Format < 1 || c.Format > Version:
		return Case{Format: c.Format}, errors.New("it has no format version")
	}
	err := c.check()
	return c, err
}

// Save writes the case by write, sync and rename, and keeps what it replaces.
func Save(path string, c Case) error { return (&File{Path: path}).Save(c) }

// Save is like the function. A damaged file never becomes the previous version.
func (f *File) Save(c Case) error {
	text, err := encode(f.Path, c)
	if err != nil { // a NaN in the view must not keep the marks from being saved
		c.View = DefaultView()
		text, err = encode(f.Path, c)
		if err != nil {
			return unsaved(err)
		}
	}
	old, err := os.ReadFile(f.Path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return unsaved(err)
	case bytes.Equal(old, text):
		return nil
	default:
		if err := f.keep(old); err != nil {
			return unsaved(err)
		}
	}
	f.sound, f.read, f.format = sha256.Sum256(text), nil, Version
	return unsaved(atomicfile.Replace(f.Path, DataDir(f.Path), text))
}

// unsaved puts a failure's cause before any path, since the status line is short.
func unsaved(err error) error {
	if cause, ok := errors.AsType[syscall.Errno](err); ok {
		return fmt.Errorf("cannot save the case (%s): %w", cause.Error(), err)
	} else if err != nil {
		return fmt.Errorf("cannot save the case: %w", err)
	}
	return nil
}

func (f *File) keep(old []byte) error {
	if err := os.MkdirAll(DataDir(f.Path), 0o777); err != nil {
		return err
	}
	format := f.format
	if sha256.Sum256(old) != f.sound {
		c, err := decode(old)
		if err != nil {
			return atomicfile.WriteBytes(asidePath(f.Path, old), old)
		}
		format = c.Format
	}
	if format < Version {
		if err := atomicfile.WriteBytes(Original(f.Path, format), old); err != nil {
			return err
		}
	}
	return atomicfile.WriteBytes(Previous(f.Path), old)
}

func encode(path string, c Case) ([]byte, error) {
	c.Format = Version
	c.mapPaths(func(p string) string {
		if relative, err := filepath.Rel(filepath.Dir(path), p); err == nil {
			p = relative
		}
		return filepath.ToSlash(p)
	})
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(c)
	return text.Bytes(), err
}

// mapPaths replaces every path in the case.
func (c *Case) mapPaths(replace func(string) string) {
	c.Content.mapPaths(replace)
	if c.ExportFolder != "" {
		c.ExportFolder = replace(c.ExportFolder)
	}
}

// mapPaths replaces the path of every file that the case refers to.
func (c *Content) mapPaths(replace func(string) string) {
	c.Recordings, c.Anatomy = slices.Clone(c.Recordings), slices.Clone(c.Anatomy)
	paths := []*string{
		&c.Scan.Path,
		&c.Head,
		&c.Resection.Mask,
		&c.SecondImplantation.Path,
		&c.Implantation.Path,
		&c.Implantation.Image,
		&c.SecondImplantation.Image,
	}
	c.Orientations = slices.Clone(c.Orientations)
	for i := range c.Orientations {
		paths = append(paths, &c.Orientations[i].Path)
	}
	for i := range c.Recordings {
		paths = append(paths, &c.Recordings[i].Path, &c.Recordings[i].Video.Path)
		c.Recordings[i].Following = slices.Clone(c.Recordings[i].Following)
		for k := range c.Recordings[i].Following {
			paths = append(paths, &c.Recordings[i].Following[k])
		}
	}
	for i := range c.Anatomy {
		paths = append(paths, &c.Anatomy[i])
	}
	for _, path := range paths {
		if *path != "" {
			*path = replace(*path)
		}
	}
}

// Files returns the path of every file that the case refers to.
func (c Content) Files() []string {
	var paths []string
	c.mapPaths(func(p string) string {
		paths = append(paths, p)
		return p
	})
	return paths
}
