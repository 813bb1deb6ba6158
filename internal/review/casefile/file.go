package casefile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"ictus/internal/atomicfile"
)

// Extension ends the name of every case file.
const Extension = ".ictus"

// DataDir returns the folder beside a case that holds its lock, its previous
// version and what is slow to recompute.
func DataDir(path string) string { return path + "-data" }

// Previous returns where the version before the last save is kept.
func Previous(path string) string { return filepath.Join(DataDir(path), "previous.json") }

// Load reads a case.
func Load(path string) (Case, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return Case{}, fmt.Errorf("cannot read the case: %w", err)
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff")) // as Windows editors save it
	var head struct {
		Format int `json:"format"`
	}
	c := New("")
	if err = json.Unmarshal(data, &head); err == nil {
		switch {
		case head.Format > Version:
			return Case{}, fmt.Errorf("%s was saved by a newer Ictus (case format %d; this one reads up to %d): update Ictus to open it",
				filepath.Base(path), head.Format, Version)
		case head.Format < 1:
			err = errors.New("it has no format version")
		default:
			if err = json.Unmarshal(data, &c); err == nil {
				err = c.check()
			}
		}
	}
	if err != nil {
		cure := ""
		if _, statErr := os.Stat(Previous(path)); statErr == nil {
			cure = ". To go back one save, copy " + Previous(path) + " over it"
		}
		return Case{}, fmt.Errorf("%s is damaged or is not an Ictus case: %w%s", filepath.Base(path), err, cure)
	}
	c.mapPaths(func(p string) string {
		if p = filepath.FromSlash(p); filepath.IsAbs(p) {
			return p
		}
		return filepath.Join(filepath.Dir(path), p)
	})
	return c, nil
}

// Save writes the case by write, sync and rename, and keeps what it replaces.
func Save(path string, c Case) error {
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
	if err := encoder.Encode(c); err != nil {
		return fmt.Errorf("cannot save the case: %w", err)
	}
	old, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return fmt.Errorf("cannot save the case: %w", err)
	case bytes.Equal(old, text.Bytes()):
		return nil
	default:
		if err := os.MkdirAll(DataDir(path), 0o777); err != nil {
			return fmt.Errorf("cannot save the case: %w", err)
		}
		if err := atomicfile.WriteBytes(Previous(path), old); err != nil {
			return err
		}
	}
	return atomicfile.WriteBytes(path, text.Bytes())
}

// mapPaths replaces the path of every file that the case refers to.
func (c *Content) mapPaths(replace func(string) string) {
	c.Recordings, c.Anatomy = slices.Clone(c.Recordings), slices.Clone(c.Anatomy)
	paths := []*string{&c.Scan.Path, &c.Head, &c.Resection.Mask, &c.Second.Path, &c.Implantation.Path}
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
