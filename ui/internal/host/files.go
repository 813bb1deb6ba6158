package host

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/review"
	"ictus/internal/review/casefile"
)

// The preferences that remember the folders last used.
const (
	openFolder   = "openFolder"
	exportFolder = "exportFolder"
)

func (h *Host) browse(d *dialog.FileDialog, title, folder string) {
	if folder == "" && h.Session != nil {
		folder = filepath.Dir(h.State().Recording().Path)
	}
	if start, err := storage.ListerForURI(storage.NewFileURI(folder)); err == nil && folder != "" {
		d.SetLocation(start)
	}
	d.SetTitleText(title)
	d.SetView(dialog.ListView)
	d.Show()
	h.opened(&modal{escape: d.Hide})
	size := h.Window.Canvas().Size()
	d.Resize(fyne.NewSize(min(860, size.Width-40), min(600, size.Height-40)))
}

// BrowseFrom makes the next file dialog start beside a recording, and not in the
// folder last used, which may be another patient's.
func BrowseFrom(recording string) {
	fyne.CurrentApp().Preferences().SetString(openFolder, filepath.Dir(recording))
}

// AskFile has the user pick a file to read.
func (h *Host) AskFile(title string, picked func(path string)) {
	preferences := fyne.CurrentApp().Preferences()
	h.browse(dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		if h.Fail("Cannot open that file", err) || file == nil {
			return
		}
		_ = file.Close() // only its name is wanted
		path := filepath.FromSlash(file.URI().Path())
		preferences.SetString(openFolder, filepath.Dir(path))
		h.Guard(func() { picked(path) })
	}, h.Window), title, preferences.String(openFolder))
}

// AskFolder has the user pick a folder, starting from one or from the last used.
func (h *Host) AskFolder(title, start string, picked func(path string)) {
	if start == "" {
		start = fyne.CurrentApp().Preferences().String(openFolder)
	}
	h.browse(dialog.NewFolderOpen(func(folder fyne.ListableURI, err error) {
		if !h.Fail("Cannot open that folder", err) && folder != nil {
			h.Guard(func() { picked(filepath.FromSlash(folder.Path())) })
		}
	}, h.Window), title, start)
}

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
