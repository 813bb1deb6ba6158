package host

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"
)

// openFolder is the preference that remembers the folder last used.
const openFolder = "openFolder"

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
