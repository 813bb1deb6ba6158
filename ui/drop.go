package ui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/ui/internal/anatomy"
	"ictus/ui/internal/channels"
	"ictus/ui/internal/host"
	"ictus/ui/internal/sidebar"
	"ictus/ui/internal/video"
)

// drop opens dropped files. With a case open, tables, anatomy and videos go into
// it, and the user says whether a recording belongs to it.
func (w *window) drop(files []fyne.URI) {
	var paths []string
	for _, file := range files {
		paths = append(paths, filepath.FromSlash(file.Path()))
	}
	if len(paths) == 0 || w.Window.Canvas().Overlays().Top() != nil {
		return
	}
	is := func(extensions ...string) bool {
		return slices.Contains(extensions, strings.ToLower(filepath.Ext(paths[0])))
	}
	switch info, err := os.Stat(paths[0]); {
	case w.Session == nil || is(casefile.Extension) || isDataset(paths[0]):
		w.open(paths...)
	case is(".mrk") || strings.Contains(filepath.Base(paths[0]), "events."):
		w.importMarks(paths[0])
	case is(".bad") || strings.Contains(filepath.Base(paths[0]), "channels."):
		w.importChannels(paths[0])
	case is(".mtg"):
		channels.LoadMontage(w.Host, paths[0])
	case is(".tsv", ".csv", ".txt", ".fcsv", ".json", ".xlsx"):
		anatomy.LoadContacts(w.Host, paths[0])
	case is(".nii", ".gz", ".mgz", ".mgh", ".gii", ".pial") || (err == nil && info.IsDir()):
		anatomy.Open(w.Host, paths...)
	case is(".mp4", ".avi", ".mov", ".mkv", ".mpg", ".mpeg", ".wmv", ".webm", ".m2t", ".asf"):
		video.Load(w.Host, paths[0])
	default:
		w.Choose(filepath.Base(paths[0]), "Is this a recording of the same patient as the open case, "+w.State().Label+"?",
			host.Answer{Text: "No, open it as its own case", Action: func() { w.open(paths...) }},
			host.Answer{Text: "Yes, add it", Action: func() { sidebar.AddPaths(w.Host, paths...) }})
	}
}

func isDataset(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "dataset_description.json"))
	return err == nil
}
