package host

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/casefile"
	"ictus/internal/review"
	"ictus/internal/signals"
)

// Destination is the folder and name of a file to write. Fyne's own save dialog
// is not used, because it empties the file before anything is written.
type Destination struct {
	host         *Host
	folder, name *Entry
	// agreed is the existing file that the user has been warned of.
	agreed string
}

// FileName turns a title into a name that every system accepts.
func FileName(title string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`<>:"/\|?* `, r) {
			return '-'
		}
		return r
	}, title)
}

// Destination adds the fields for a file's name and folder.
func (f *Form) Destination(name string) *Destination {
	h := f.host
	d := &Destination{host: h, name: f.NewEntry(name), folder: f.NewEntry(exportFolder(h.State()))}
	f.Row("Name", d.name)
	browse := widget.NewButton("Browse…", func() { h.AskFolder("Export to", d.folder.Text, d.folder.SetText) })
	f.Row("Folder", container.NewBorder(nil, nil, nil, browse, d.folder))
	return d
}

// exportFolder is never another case's, which may be another patient's.
func exportFolder(st *review.State) string {
	if st.ExportFolder != "" && casefile.Writable(st.ExportFolder) {
		return st.ExportFolder
	}
	beside := filepath.Dir(st.Recording().Path)
	if home, err := os.UserHomeDir(); err == nil && (st.Simulated || !casefile.Writable(beside)) {
		return home
	}
	return beside
}

// Name is the name as it stands in its field.
func (d *Destination) Name() string { return d.name.Text }

// Rename changes the name on offer.
func (d *Destination) Rename(name string) { d.name.SetText(name) }

// Path returns the file to export to, with the extension. The first time that it names a file
// which exists, it fails with a warning. The case then remembers the folder.
func (d *Destination) Path(extension string) (string, error) {
	path, err := d.NewPath(extension)
	if err != nil {
		return "", err
	}
	if _, err := os.Lstat(path); err == nil && d.agreed != path {
		d.agreed = path
		return "", fmt.Errorf("%s already exists. Export again to replace it, or choose another name", filepath.Base(path))
	}
	if folder, err := filepath.Abs(filepath.Dir(path)); err == nil {
		d.host.Session.SetExportFolder(folder)
	}
	return path, nil
}

// NewPath is Path for a caller that itself refuses to replace a file. It remembers nothing.
func (d *Destination) NewPath(extension string) (string, error) {
	folder, name := strings.TrimSpace(d.folder.Text), strings.TrimSpace(d.name.Text)
	switch {
	case name == "" || strings.ContainsAny(name, `/\`):
		return "", errors.New("give the file a name, with no folder in it")
	case !casefile.Writable(folder):
		return "", fmt.Errorf("the folder %s does not exist or is read-only: choose another", folder)
	case !strings.HasSuffix(strings.ToLower(name), extension):
		name += extension
	}
	path := filepath.Join(folder, name)
	if d.host.Session.UsesFile(path) {
		return "", fmt.Errorf("%s belongs to this case and is never written over: choose another name", name)
	}
	if signals.IsRecording(path) {
		return "", fmt.Errorf("%s is a recording, and Ictus never writes over one: choose another name", name)
	}
	return path, nil
}
