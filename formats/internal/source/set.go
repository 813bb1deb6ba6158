package source

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"ictus/internal/fileio/text"
)

// Stem is a file's name without its folder and extension.
func Stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// IsFolder reports whether path is a folder, or a link to one.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Beside returns the path of the file of that name, in any case, in the folder
// of path, or "" if there is none. Any folder in the name is ignored, since it
// is that of the computer that recorded.
func Beside(path, name string) string {
	folder := filepath.Dir(path)
	if name = name[strings.LastIndexAny(name, `/\`)+1:]; name == "" {
		return ""
	}
	if info, err := os.Stat(filepath.Join(folder, name)); err == nil && !info.IsDir() {
		return filepath.Join(folder, name)
	}
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed offers no other spelling
	for _, e := range entries {
		if strings.EqualFold(e.Name(), name) && !e.IsDir() {
			return filepath.Join(folder, e.Name())
		}
	}
	return ""
}

// Member finds the file that a header names, or else the one with the header's
// own stem and one of the extensions, as after renaming a set. The warning is
// empty unless the choice could be doubted.
func Member(headerPath, name string, extensions ...string) (path, warning string) {
	named, own := Beside(headerPath, name), ""
	if named != "" && strings.EqualFold(Stem(named), Stem(headerPath)) {
		return named, ""
	}
	for _, extension := range append([]string{filepath.Ext(name)}, extensions...) {
		if own == "" && extension != "" {
			own = Beside(headerPath, Stem(headerPath)+extension)
		}
	}
	switch {
	case own == "" || own == headerPath:
		return named, ""
	case named != "":
		return named, fmt.Sprintf("The header names %s, which is read, although %s lies beside it.", filepath.Base(named), filepath.Base(own))
	case name == "":
		return own, ""
	}
	// The old name is not repeated: files are renamed to hide the patient's.
	return own, fmt.Sprintf("The file that the header names is missing, so %s is read.", filepath.Base(own))
}

// OpenMember opens the file of samples that Member or Beside found for a header.
func OpenMember(path, headerPath, extension string) (*File, error) {
	if path == "" {
		return nil, fmt.Errorf("the file with its samples (%s) is missing: copy it into the same folder", Stem(headerPath)+extension)
	}
	f, err := Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	return f, nil
}

// Bytes reads n bytes at an offset, and returns nil if the file ends before.
func (f *File) Bytes(offset, n int64) ([]byte, error) {
	if offset < 0 || n < 0 || n > f.Size-offset {
		return nil, nil
	}
	raw := make([]byte, n)
	if err := Fill(f, raw, offset); err != nil {
		return nil, err
	}
	return raw, nil
}

// Text decodes the whole file, if it is within a limit in megabytes.
func (f *File) Text(megabytes int64) (string, error) {
	if f.Size > megabytes<<20 {
		return "", fmt.Errorf("the text is over the limit of %d MB: export the recording as EDF+", megabytes)
	}
	raw, err := f.Bytes(0, f.Size)
	decoded, _ := text.File(raw)
	return decoded, err
}

// ReadText returns a file's Text and absolute path.
func ReadText(path string, megabytes int64) (decoded, absolute string, err error) {
	f, err := Open(path)
	if err != nil {
		return "", "", err
	}
	defer f.Close()
	decoded, err = f.Text(megabytes)
	return decoded, f.Path, err
}
