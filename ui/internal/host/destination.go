package host

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/review"
	"ictus/internal/review/casefile"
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
	folder := fyne.CurrentApp().Preferences().String(exportFolder)
	if !casefile.Writable(folder) {
		folder = filepath.Dir(h.State().Recording().Path)
	}
	if home, err := os.UserHomeDir(); err == nil && (h.State().Simulated || !casefile.Writable(folder)) &&
		folder != fyne.CurrentApp().Preferences().String(exportFolder) {
		folder = home
	}
	d := &Destination{host: h, name: f.NewEntry(name), folder: f.NewEntry(folder)}
	f.Row("Name", d.name)
	browse := widget.NewButton("Browse…", func() { h.AskFolder("Export to", d.folder.Text, d.folder.SetText) })
	f.Row("Folder", container.NewBorder(nil, nil, nil, browse, d.folder))
	return d
}

// Name is the name as it stands in its field.
func (d *Destination) Name() string { return d.name.Text }

// Rename changes the name on offer.
func (d *Destination) Rename(name string) { d.name.SetText(name) }

// Path returns the file to write, with the extension. The first time that it names
// a file which exists, it fails with a warning.
func (d *Destination) Path(extension string) (string, error) {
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
	if d.host.Session.Holds(path) {
		return "", fmt.Errorf("%s belongs to this case and is never written over: choose another name", name)
	}
	if review.IsRecording(path) {
		return "", fmt.Errorf("%s is a recording, and Ictus never writes over one: choose another name", name)
	}
	if _, err := os.Lstat(path); err == nil && d.agreed != path {
		d.agreed = path
		return "", fmt.Errorf("%s already exists. Export again to replace it, or choose another name", name)
	}
	fyne.CurrentApp().Preferences().SetString(exportFolder, folder)
	return path, nil
}
